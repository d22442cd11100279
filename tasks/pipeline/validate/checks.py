"""The expectations that rules are made of, each with the same test in SQL.

A run uses Great Expectations, and a quick preview DuckDB. A `column` is a column's name, or SQL such as
`year(read_at)`, and appears as written in validations.json. Only `not_null` fails on NULL.
"""

from dataclasses import dataclass
from typing import Any

from wearout.tasks.foundations.database import literal

NOT_NULL = "expect_column_values_to_not_be_null"


@dataclass(frozen=True)
class Check:
    """An expectation's type and arguments, the columns that it reads, and SQL that is true for a row that fails it."""

    type: str
    kwargs: dict[str, Any]
    columns: tuple[str, ...]
    broken: str


def not_null(column: str) -> Check:
    return Check(NOT_NULL, {"column": column}, (column,), f"{column} is null")


def either_not_null(column: str, other: str) -> Check:
    other_is_null = {"type": "nullity", "column": {"name": other}, "is_null": True}
    kwargs = {"column": column, "row_condition": other_is_null}
    return Check(NOT_NULL, kwargs, (column, other), f"{column} is null and {other} is null")


def in_set(column: str, allowed: tuple[str, ...]) -> Check:
    broken = f"{column} not in ({', '.join(map(literal, allowed))})"
    return Check("expect_column_values_to_be_in_set", {"column": column, "value_set": list(allowed)}, (column,), broken)


def between(column: str, low: float, high: float, *, above_low: bool = False) -> Check:
    kwargs = {"column": column, "min_value": low, "max_value": high, "strict_min": above_low}
    broken = f"{column} {'<=' if above_low else '<'} {low} or {column} > {high}"
    return Check("expect_column_values_to_be_between", kwargs, (column,), broken)


def greater(larger: str, smaller: str, *, or_equal: bool) -> Check:
    kwargs = {"column_A": larger, "column_B": smaller, "or_equal": or_equal, "ignore_row_if": "either_value_is_missing"}
    broken = f"{larger} {'<' if or_equal else '<='} {smaller}"
    return Check("expect_column_pair_values_a_to_be_greater_than_b", kwargs, (larger, smaller), broken)
