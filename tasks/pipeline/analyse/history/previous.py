"""Reading an earlier run's tables. The Parquet files are used, since a reader may hold results.duckdb locked."""

from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from wearout.tasks.foundations.tables import TABLES
from wearout.tasks.pipeline.analyse.workspace import Workspace


def read_previous(work: Workspace, table: str, *, or_older: bool = False) -> bool:
    """Make `previous_<table>` from the last run, and say whether it could be read. If not, it is empty.

    Its timestamps are on the site's clock. A column that an older version did not publish is NULL.
    """
    _, rows = last_readable(work, table, or_older=or_older)
    work.store(f"previous_{table}", as_declared(rows, table), **column_types(table))
    return rows is not None


def last_readable(work: Workspace, table: str, *, or_older: bool) -> tuple[Path | None, pa.Table | None]:
    """The last run, and its rows of a table if they can be read.

    `or_older` is for a table that carries rows forward: rather than lose them to a damaged run, it goes back through
    the older runs, with a warning.
    """
    last = work.previous
    rows = read_rows(last, table) if last else None
    if last is None or rows is not None or not or_older:
        return last, rows
    problem = f"{table} of run {last.name} could not be read."
    for run in sorted((run for run in last.parent.iterdir() if run.name < last.name), reverse=True):
        if (rows := read_rows(run, table)) is not None:
            work.notice("warning", "history", f"{problem} It goes on from run {run.name}.")
            return run, rows
    work.notice("warning", "history", f"{problem} It starts again.")
    return last, None


def read_rows(run: Path, table: str) -> pa.Table | None:
    """A run's rows of a table; None if they cannot be read."""
    try:
        with (run / f"{table}.parquet").open("rb") as file:
            return pq.ParquetFile(file).read(list(column_types(table)))
    except (OSError, pa.ArrowException):
        return None


def as_declared(rows: pa.Table | None, table: str) -> pa.Table:
    """The rows with every column that the table has in this release."""
    found = pa.table({}) if rows is None else rows
    names = column_types(table)
    return pa.table({name: found[name] if name in found.column_names else pa.nulls(len(found)) for name in names})


def column_types(table: str) -> dict[str, str]:
    return {column.name: column.type for column in TABLES[table].columns}
