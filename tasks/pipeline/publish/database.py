"""results.duckdb, written table by table while the analysis goes on."""

import contextlib
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import duckdb

from wearout.tasks.foundations.database import SESSION, Connection, identifier, literal
from wearout.tasks.foundations.site import Site
from wearout.tasks.foundations.tables import TABLES, Column, Table
from wearout.tasks.pipeline.publish.blank import OPTIONS, write_blank

RESULTS_FILE = "results.duckdb"

FollowUp = Callable[[Connection, str, int], None]
"""Is given a written table's name and rows, unless the database is to be finished before its turn comes."""


class ResultsDatabase:
    """The declared columns of `db`'s tables, after those of the `run`, in the order of their keys."""

    def __init__(self, db: Connection, folder: Path, site: Site, run: Mapping[str, str], follow_up: FollowUp) -> None:
        self._follow_up = follow_up
        self._site, self._run, self._path = site, run, folder / RESULTS_FILE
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
            self._path.parent.mkdir(parents=True, exist_ok=True)
            write_blank(self._site, self._path)
            self._db.execute(f"attach {literal(self._path)} as results ({OPTIONS})")
            self._attached = True
        ((count,),) = self._db.execute(f"insert into results.{table.name} {self._rows(table)}").fetchall()
        return int(count)

    def _rows(self, table: Table) -> str:
        columns = [*map(literal, self._run.values()), *(_published_value(each, self._site) for each in table.columns)]
        key = ", ".join(f"source.{identifier(name)}" for name in table.order + table.key)
        return f"select {', '.join(columns)} from {table.name} as source order by {key}"


def _published_value(column: Column, site: Site) -> str:
    value = f"source.{identifier(column.name)}::{column.type}"
    if column.type == "TIMESTAMP" and site.settings.site.timezone != "UTC":
        value = f"timezone({literal(site.settings.site.timezone)}, timezone('UTC', {value}))"
    if column.type in ("DOUBLE", "TIMESTAMP", "DATE"):
        return f"case when isfinite(source.{identifier(column.name)}::{column.type}) then {value} end"
    return value
