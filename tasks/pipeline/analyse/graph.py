"""Stages declare the tables that they read and write. Their order follows from that, and a run holds them to it."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from graphlib import TopologicalSorter
from pathlib import Path

from wearout.sql import query
from wearout.tasks.foundations.database import SESSION, Connection, identifier, literal
from wearout.tasks.foundations.site import Site
from wearout.tasks.foundations.tables import TABLES
from wearout.tasks.pipeline.analyse.batches import BatchMap, map_locally
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.warehouse.store import working_database


@dataclass(frozen=True)
class Stage:
    """One step of the analysis.

    It is the only writer of its `writes`. A table in `adds` is a log, such as `quarantine`: each stage writes its own
    part, and a reader waits for them all. Every stage may add to `notices`.
    """

    name: str
    reads: tuple[str, ...]
    writes: tuple[str, ...]
    adds: tuple[str, ...]
    function: Callable[[Workspace], None]

    def __call__(self, analysis: "Analysis") -> None:
        """Run this stage, after any that it still needs."""
        with analysis.make(*analysis.graph.makers.keys() & self.reads).workspace(self) as work:
            self.function(work)


def stage(
    name: str, *, reads: str = "", writes: str = "", adds: str = ""
) -> Callable[[Callable[[Workspace], None]], Stage]:
    """Declare a stage. Each list is of table names with spaces between."""
    tables = tuple(reads.split()), tuple(writes.split()), (*adds.split(), "notices")
    return lambda function: Stage(name, *tables, function)


class Graph:
    """Stages, and which must wait for which."""

    def __init__(self, *stages: Stage) -> None:
        self.makers: dict[str, list[Stage]] = {}
        for each in stages:
            for table in each.writes + each.adds:
                self.makers.setdefault(table, []).append(each)
        for each in stages:
            if shared := [table for table in each.writes if len(self.makers[table]) > 1]:
                raise ValueError(f"{each.name} is not the only writer of {', '.join(shared)}.")
            if unmade := [table for table in each.reads if table not in self.makers]:
                raise ValueError(f"{each.name} reads {', '.join(unmade)}, which no stage writes.")
        self.stages = list(TopologicalSorter({each: self.before(each) for each in stages}).static_order())

    def before(self, stage: Stage) -> list[Stage]:
        """The stages whose tables this one reads."""
        return list(dict.fromkeys(maker for table in stage.reads for maker in self.makers[table]))

    def needed_for(self, tables: Iterable[str]) -> list[Stage]:
        """The part of the graph that makes these tables, in order."""
        needed = {maker for table in tables for maker in self.makers[table]}
        for each in reversed(self.stages):
            needed.update(self.before(each) if each in needed else ())
        return [each for each in self.stages if each in needed]


@dataclass
class Analysis:
    """One run of a graph, on one site and date. `db` shows what the finished stages made, and the caller closes it.

    Each stage has a DuckDB schema and a connection of its own. That schema holds a view of each table that the stage
    reads, so it can neither change those nor see any other.
    """

    graph: Graph
    site: Site
    as_of: datetime
    previous: Path | None = None
    map_batches: BatchMap = map_locally
    warehouse: Path | None = None
    on_final: Callable[[Iterable[str]], None] | None = None
    """Is told of tables as soon as the last stage that writes them has ended."""
    db: Connection = field(init=False)
    done: list[Stage] = field(init=False, default_factory=list)
    _parts: dict[str, list[str]] = field(init=False, default_factory=dict)
    """The schemas that hold each table's rows."""
    _under_views: set[str] = field(init=False, default_factory=set)
    _lock: threading.Lock = field(init=False, default_factory=threading.Lock)

    def __post_init__(self) -> None:
        self.db = working_database(self.site)
        self.db.execute(f"""
            create macro as_of() as {literal(str(self.as_of))}::TIMESTAMP;
            create macro site_zone() as {literal(self.site.settings.site.timezone)};
            {query("macros")};
            create schema finished; use finished""")

    def make(self, *tables: str) -> "Analysis":
        """Run whichever stages these tables still need."""
        for each in self.graph.needed_for(tables):
            if each not in self.done:
                each(self)
        return self

    def reading(self, *tables: str) -> AbstractContextManager[Workspace]:
        """A workspace for a command that goes on from a part of the graph, such as the backtest."""
        return self.make(*tables).workspace(Stage("command", tables, (), ("notices",), lambda _: None))

    def free_unneeded(self) -> None:
        """Drop the unpublished tables that no stage is still to read."""
        with self._lock:
            wanted = {table for each in self.graph.stages if each not in self.done for table in each.reads}
            for table in self._parts.keys() - TABLES.keys() - wanted - self._under_views:
                for schema in self._parts.pop(table):
                    self.db.execute(f"drop table {schema}.{table}")
                self.db.execute(f"drop view {table}")

    @contextmanager
    def workspace(self, stage: Stage) -> Iterator[Workspace]:
        """Its published tables exist from the start, empty. What it did not declare is dropped at the end."""
        schema, outputs = f"stage_{stage.name}", stage.writes + stage.adds
        with self._lock:
            db, inputs = self.db.cursor(), {table: self._whole(table) for table in stage.reads if table in self._parts}
        with closing(db):
            statements = [f"drop schema if exists {schema} cascade; create schema {schema}; use {schema}"]
            statements += [f"create view {table} as {rows}" for table, rows in inputs.items()]
            statements += [_empty_table(table) for table in outputs if table in TABLES]
            db.execute(";".join([SESSION, "set python_enable_replacements = false", *statements]))
            yield Workspace(db, self.site, self.as_of, self.previous, self.map_batches, self.warehouse)
            made = _contents(db, schema)
            db.execute(";".join(f"drop {made[name]} {name}" for name in made.keys() - {*outputs, *inputs}))
            with self._lock:
                for table in made.keys() & outputs:
                    self._parts[table] = sorted({*self._parts.get(table, ()), schema})
                    db.execute(f"create or replace view finished.{table} as {self._whole(table)}")
                    self._under_views.update((*inputs, *outputs) if made[table] == "view" else ())
                self.done.append(stage)
                if self.on_final:
                    self.on_final(table for table in outputs if set(self.graph.makers[table]) <= set(self.done))

    def _whole(self, table: str) -> str:
        return " union all by name ".join(f"from {schema}.{table}" for schema in self._parts[table])


def _contents(db: Connection, schema: str) -> dict[str, str]:
    """Each name in a schema, and whether it is a `table` or a `view`."""
    listed = "select {0}_name, '{0}' from duckdb_{0}s() where schema_name = $1 and database_name = 'memory'"
    return dict(db.execute(f"{listed.format('table')} union all {listed.format('view')}", [schema]).fetchall())


def _empty_table(name: str) -> str:
    columns = ", ".join(f"{identifier(column.name)} {column.type}" for column in TABLES[name].columns)
    return f"create table {name} ({columns})"
