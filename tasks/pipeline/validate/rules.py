"""What a sound row looks like, for each kind of input."""

from dataclasses import dataclass
from typing import Any

from wearout.tasks.foundations.database import identifier, literal
from wearout.tasks.foundations.kinds import KINDS, Kind

EXPORT_AGAIN = "correct it in the CMMS and export again"
EDIT_FILE = "correct it in the file"
METER_UNITS = ("hours", "km", "miles", "cycles")
STRUCTURES = ("series", "parallel", "standby", "alternating")
LARGEST_NUMBER = 1e30
LARGEST_COUNT = 1e9


@dataclass(frozen=True)
class Rule:
    """A range that one measure of a row must lie in. NULL passes.

    `measure` is SQL, so that Great Expectations (for a run) and DuckDB (for a quick preview) test the same numbers.
    In `cause`, `{column}` stands for the row's value.
    """

    name: str
    measure: str
    cause: str
    fix: str
    columns: tuple[str, ...]
    low: float | None = None
    high: float | None = None
    above_low: bool = False

    def arguments(self) -> dict[str, Any]:
        """The rule as the arguments of `ExpectColumnValuesToBeBetween`, on a column of the rule's name."""
        return {"column": self.name, "min_value": self.low, "max_value": self.high, "strict_min": self.above_low}

    def broken(self) -> str:
        """SQL that is true for a row that breaks the rule."""
        tests = [] if self.low is None else [f"({self.measure}) {'<=' if self.above_low else '<'} {self.low}"]
        tests += [] if self.high is None else [f"({self.measure}) > {self.high}"]
        return " or ".join(tests)


def _holds(name: str, condition: str, cause: str, fix: str, *columns: str) -> Rule:
    return Rule(name, f"({condition})::INTEGER", cause, fix, columns, low=1)


def _present(column: str, fix: str) -> Rule:
    return _holds(f"missing_{column}", f"{identifier(column)} is not null", f"{column} is blank", fix)


def _one_of(column: str, allowed: tuple[str, ...]) -> Rule:
    condition = f"{identifier(column)} in ({', '.join(map(literal, allowed))})"
    cause = f"{column} ({{{column}}}) is not known"
    return _holds(f"unknown_{column}", condition, cause, f"use one of {', '.join(allowed)}", column)


def _real_date(column: str, fix: str, earliest: int = 1950) -> Rule:
    cause = f"{column} ({{{column}}}) is not between the years {earliest} and 2200"
    return Rule(f"impossible_{column}", f"year({column})", cause, fix, (column,), earliest, 2200)


def _in_order(name: str, earlier: str, later: str) -> Rule:
    cause = f"{later} ({{{later}}}) is before {earlier} ({{{earlier}}})"
    return Rule(name, f"epoch({later}) - epoch({earlier})", cause, EXPORT_AGAIN, (earlier, later), low=0)


def _within(column: str, low: float, high: float, wanted: str, fix: str, *, above_low: bool = False) -> Rule:
    cause = f"{column} ({{{column}}}) is not {wanted}"
    return Rule(f"impossible_{column}", identifier(column), cause, fix, (column,), low, high, above_low)


def _amount(column: str, fix: str) -> Rule:
    return _within(column, 0, LARGEST_NUMBER, "a possible amount of 0 or more", fix)


def _whole(column: str) -> Rule:
    name = identifier(column)
    condition = f"{name} = floor({name}) and {name} between 1 and {LARGEST_COUNT}"
    cause = f"{column} ({{{column}}}) is not a whole number from 1 to {LARGEST_COUNT:,.0f}"
    return _holds(f"impossible_{column}", condition, cause, EDIT_FILE, column)


_VALUE_RULES: dict[Kind, tuple[Rule, ...]] = {
    "assets": (
        _real_date("installed_at", EXPORT_AGAIN, earliest=1901),
        _in_order("retired_before_installed", "installed_at", "retired_at"),
        _within("operating_hours_per_year", 0, 8784, "between 0 and the 8,784 hours of a leap year", EXPORT_AGAIN),
        _amount("downtime_cost_per_hour", EXPORT_AGAIN),
    ),
    "work_orders": (
        _real_date("reported_at", EXPORT_AGAIN),
        _in_order("completed_before_reported", "reported_at", "completed_at"),
        _amount("downtime_hours", EXPORT_AGAIN),
        _within("cost", -1e15, 1e15, "a possible cost", EXPORT_AGAIN),
    ),
    "inspections": (
        _real_date("inspected_at", EDIT_FILE),
        _holds("no_result", "value is not null or finding is not null", "there is no value or finding", "add one"),
        _one_of("finding", ("ok", "fault")),
        _within("value", -LARGEST_NUMBER, LARGEST_NUMBER, "a possible reading", EDIT_FILE),
    ),
    "meters": (_real_date("read_at", EXPORT_AGAIN), _amount("reading", EXPORT_AGAIN), _one_of("unit", METER_UNITS)),
    "lifetimes": (
        _within("age", 0, LARGEST_NUMBER, "a possible age above 0", EDIT_FILE, above_low=True),
        _holds(
            "impossible_entry_age",
            "entry_age >= 0 and entry_age < age",
            "entry_age ({entry_age}) is not from 0 up to, but below, age ({age})",
            EDIT_FILE,
            "entry_age",
        ),
        _holds(
            "impossible_age_lower",
            "age_lower between 0 and age",
            "age_lower ({age_lower}) is not between 0 and age ({age})",
            EDIT_FILE,
            "age_lower",
        ),
        _whole("count"),
    ),
    "systems": (_one_of("structure", STRUCTURES), _whole("required"), _whole("crews")),
}


def rules_for(kind: Kind) -> tuple[Rule, ...]:
    """The rules of a kind. A row that breaks several is set aside for the first."""
    fix = EXPORT_AGAIN if kind in ("assets", "work_orders", "meters") else EDIT_FILE
    # A registered asset with a blank class is kept, as `unclassified`.
    required = [column for column in KINDS[kind].required if (kind, column) != ("assets", "asset_class")]
    return (*(_present(column, fix) for column in required), *_VALUE_RULES[kind])
