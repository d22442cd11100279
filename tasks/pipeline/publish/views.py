"""The views of results.duckdb."""

from wearout.sql import query
from wearout.tasks.foundations.database import Connection, identifier, literal
from wearout.tasks.foundations.tables.views import VIEWS


def write_views(db: Connection, database: str) -> None:
    """Add the views to an attached database. Each reads the tables beside it, whatever name that is opened under."""
    statements = []
    for view in VIEWS:
        name = f"{database}.{view.name}"
        statements.append(f"create view {name} as {query(f'views/{view.name}')}")
        statements.append(f"comment on view {name} is {literal(f'One row per {view.row}.')}")
        statements += [
            f"comment on column {name}.{identifier(column.name)} is {literal(column.comment)}"
            for column in view.columns
        ]
    db.execute(";".join(statements))
