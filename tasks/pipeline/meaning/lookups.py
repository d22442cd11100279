"""Handing small tables from Python to DuckDB without pandas or Arrow, whose import alone takes half a second."""

import json
from collections.abc import Iterable, Sequence

from wearout.tasks.foundations.database import Connection, literal


def create_lookup(db: Connection, name: str, columns: dict[str, str], rows: Iterable[Sequence[object]]) -> None:
    """A temporary table with the given columns and SQL types."""
    records = json.dumps([dict(zip(columns, row, strict=True)) for row in rows], default=str)
    db.execute(
        f"create or replace temp table {name} as "
        f"select unnest(from_json(?, {literal(json.dumps([columns]))}), max_depth := 2)",
        [records],
    )
