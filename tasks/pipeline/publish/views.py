"""The views of results.duckdb."""

from collections.abc import Iterable

from wearout.sql import query
from wearout.tasks.foundations.database import identifier, literal
from wearout.tasks.foundations.tables import Column
from wearout.tasks.foundations.tables.views import VIEWS


def view_statements(database: str) -> list[str]:
    """They add the views to a database. Each reads the tables beside it, whatever name that is opened under."""
    statements = []
    for view in VIEWS:
        name = f"{database}.{view.name}"
        statements += [f"create view {name} as {query(f'views/{view.name}')}"]
        statements += comments("view", name, view.row, view.columns)
    return statements


def comments(kind: str, name: str, row: str, columns: Iterable[Column]) -> list[str]:
    """The statements that describe a `table` or a `view`."""
    return [
        f"comment on {kind} {name} is {literal(f'One row per {row}.')}",
        *(f"comment on column {name}.{identifier(column.name)} is {literal(column.comment)}" for column in columns),
    ]
