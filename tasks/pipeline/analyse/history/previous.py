"""Reading an earlier run's tables. The Parquet files are used, since a reader may hold results.duckdb locked."""

from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from wearout.tasks.foundations.tables import TABLES
from wearout.tasks.pipeline.analyse.workspace import Workspace


def read_previous(work: Workspace, table: str, *, or_older: bool = False) -> bool:
    """Make `previous_<table>` from the last run, and say whether it could be read. If not, it is empty.

    Its timestamps are on the site's clock. A column that an older version did not publish is NULL.
    `or_older` is for a table that carries rows forward: rather than lose them to a damaged run, it goes back through
    the older runs, with a warning.
    """
    types = {column.name: column.type for column in TABLES[table].columns}
    last = work.previous
    rows = _rows(last, table) if last else None
    if last and rows is None and or_older:
        outcome = "It starts again."
        for run in sorted((run for run in last.parent.iterdir() if run.name < last.name), reverse=True):
            if (rows := _rows(run, table)) is not None:
                outcome = f"It goes on from run {run.name}."
                break
        work.notice("warning", "history", f"{table} of run {last.name} could not be read. {outcome}")
    found = pa.table({}) if rows is None else rows
    columns = {name: found[name] if name in found.column_names else pa.nulls(len(found)) for name in types}
    work.store(f"previous_{table}", pa.table(columns), **types)
    return rows is not None


def _rows(run: Path, table: str) -> pa.Table | None:
    try:
        with (run / f"{table}.parquet").open("rb") as file:
            return pq.ParquetFile(file).read([column.name for column in TABLES[table].columns])
    except (OSError, pa.ArrowException):
        return None
