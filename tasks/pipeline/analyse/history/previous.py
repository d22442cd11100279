"""Reading an earlier run's tables. The Parquet files are used, since a reader may hold results.duckdb locked."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from wearout.tasks.foundations.database import identifier, literal
from wearout.tasks.foundations.tables import TABLES
from wearout.tasks.pipeline.analyse.workspace import Workspace


def load_previous(work: Workspace, table: str, columns: Sequence[str] = (), run: Path | None = None) -> bool:
    """Make `previous_<table>` from `run`, or else the last run, and say whether that could be read.

    Its timestamps are on the site's clock. A column that an older version did not publish is NULL.
    """
    names = list(columns or [column.name for column in TABLES[table].columns])
    selected = ", ".join(map(identifier, names))
    work.db.execute(f"create or replace temp table previous_{table} as select {selected} from {table} limit 0")
    run = run or work.previous
    if run is None:
        return False
    try:
        with (run / f"{table}.parquet").open("rb") as file:
            parquet = pq.ParquetFile(file)
            rows = parquet.read([name for name in names if name in parquet.schema_arrow.names])
    except (OSError, pa.ArrowException):
        return False
    work.db.register("previous_rows", rows)
    work.db.execute(f"insert into previous_{table} by name select * from previous_rows")
    work.db.unregister("previous_rows")
    return True


def load_latest_readable(work: Workspace, table: str) -> None:
    """Like `load_previous`, but goes back through older runs rather than lose what a damaged one carried forward."""
    if load_previous(work, table) or work.previous is None:
        return
    older = sorted(run for run in work.previous.parent.iterdir() if run.name < work.previous.name)
    source = next((run for run in reversed(older) if load_previous(work, table, run=run)), None)
    outcome = f"It goes on from run {source.name}." if source else "It starts again."
    work.notice("warning", "history", f"{table} of run {work.previous.name} could not be read. {outcome}")


def site_today(work: Workspace) -> date:
    """The run's date at the site. Also defines the SQL macro `site_date`, which does the same for any timestamp."""
    zone = literal(work.settings.site.timezone)
    work.db.execute(f"create or replace temp macro site_date(t) as timezone({zone}, timezone('UTC', t))::DATE")
    return work.site.local(work.as_of).date()
