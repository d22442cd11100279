"""results.duckdb, written table by table while the analysis goes on."""

import contextlib
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import duckdb

from wearout.tasks.foundations.database import SESSION, Connection, identifier, literal
from wearout.tasks.foundations.site import Site
from wearout.tasks.foundations.tables import RUN_COLUMNS, TABLES, Column, Table
from wearout.tasks.pipeline.publish.manifest import RunRecord
from wearout.tasks.pipeline.publish.views import write_views

RESULTS_FILE = "results.duckdb"
STORAGE_VERSION = "v1.0.0"
"""BI drivers lag behind DuckDB, and cannot open its newest format."""

FollowUp = Callable[[Connection, str, int], None]
"""Is given a written table's name and rows, unless the database is to be finished before its turn comes."""


class ResultsDatabase:
    """The declared columns of `db`'s tables, in the order of their keys. Each table is sorted once, here."""

    def __init__(self, db: Connection, folder: Path, site: Site, record: RunRecord, follow_up: FollowUp) -> None:
        self._follow_up = follow_up
        self._site, self._record, self._path = site, record, folder / RESULTS_FILE
        ((schema,),) = db.execute("select current_schema()").fetchall()
        self._db = db.cursor()
        self._db.execute(f"{SESSION}; set preserve_insertion_order = true; use {identifier(schema)}")
        self._writer = ThreadPoolExecutor(1)
        self._writes: dict[str, Future[int]] = {}
        self._follow_ups: list[Future[None]] = []
        self._attached = self._closed = False

    def add(self, names: Iterable[str]) -> None:
        """Begin to write those of these tables that are published. They must not change afterwards."""
        new = [name for name in names if name in TABLES and name not in self._writes and not self._closed]
        for name in new:
            self._writes[name] = self._writer.submit(self._write, TABLES[name])
        self._follow_ups += [self._writer.submit(self._follow, name) for name in new]

    def finish(self) -> dict[str, int]:
        """Write what is left, and close the file. Returns the rows of each table."""
        self.add(TABLES)
        begun = [follow_up for follow_up in reversed(self._follow_ups) if not follow_up.cancel()]
        row_counts = {name: self._writes[name].result() for name in TABLES}
        for follow_up in begun:
            follow_up.result()
        write_views(self._db, "results")
        # Detaching would hide a failure to write.
        self._db.execute("checkpoint results")
        self.close()
        return row_counts

    def close(self) -> None:
        """Let go of the file, finished or not."""
        self._closed = True
        with contextlib.suppress(duckdb.Error):
            self._db.interrupt()
        self._writer.shutdown(cancel_futures=True)
        with contextlib.suppress(duckdb.Error):
            self._db.execute("detach database if exists results")
        self._db.close()

    def _follow(self, name: str) -> None:
        self._follow_up(self._db, name, self._writes[name].result())

    def _write(self, table: Table) -> int:
        if not self._attached:
            # An unfinished file is thrown away, so it needs no log to recover from.
            options = f"storage_version {literal(STORAGE_VERSION)}, recovery_mode 'no_wal_writes'"
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._db.execute(f"attach {literal(self._path)} as results ({options})")
            self._attached = True
        ((count,),) = self._db.execute(f"create table results.{table.name} as {self._rows(table)}").fetchall()
        comments = [f"comment on table results.{table.name} is {literal(f'One row per {table.row}.')}"]
        comments += [
            f"comment on column results.{table.name}.{identifier(column.name)} is {literal(column.comment)}"
            for column in RUN_COLUMNS + table.columns
        ]
        self._db.execute(";".join(["begin", *comments, "commit"]))
        return count

    def _rows(self, table: Table) -> str:
        run_values = (self._site.name, self._record.run_id, str(self._site.local(self._record.as_of)))
        columns = [
            f"{literal(value)}::{column.type} as {column.name}"
            for column, value in zip(RUN_COLUMNS, run_values, strict=True)
        ]
        columns += [f"{_published_value(column, self._site)} as {identifier(column.name)}" for column in table.columns]
        key = ", ".join(f"source.{identifier(name)}" for name in table.order + table.key)
        return f"select {', '.join(columns)} from {table.name} as source order by {key}"


def _published_value(column: Column, site: Site) -> str:
    value = f"source.{identifier(column.name)}::{column.type}"
    if column.type == "TIMESTAMP" and site.settings.site.timezone != "UTC":
        value = f"timezone({literal(site.settings.site.timezone)}, timezone('UTC', {value}))"
    if column.type in ("DOUBLE", "TIMESTAMP", "DATE"):
        return f"case when isfinite(source.{identifier(column.name)}::{column.type}) then {value} end"
    return value
