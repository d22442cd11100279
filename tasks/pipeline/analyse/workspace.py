"""What a stage works with: the tables that it declared, the settings and the date."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, Literal

import duckdb
import numpy as np
import pyarrow as pa

from wearout.sql import query
from wearout.tasks.foundations.database import Connection, identifier, limit_memory
from wearout.tasks.foundations.settings import GroupSettings, Settings
from wearout.tasks.foundations.site import Site
from wearout.tasks.foundations.tables import TABLES, Column
from wearout.tasks.pipeline.analyse.batches import BatchMap

Columns = dict[str, np.ndarray[Any, Any]]
Row = dict[str, Any]

ARRAY_BYTES_PER_LIFE = 100
"""What the fits and the decisions hold of one life in numpy, outside DuckDB's limit."""
LEAST_SHARE_FOR_DUCKDB = 0.45
"""With less of `memory_mb` than this, DuckDB cannot sort the lives of the largest sites."""


@dataclass
class Workspace:
    """Through `db`, the tables that the stage reads are read-only, and no other stage's tables exist."""

    db: Connection
    site: Site
    as_of: datetime
    """In UTC, like every timestamp in `db`."""
    previous: Path | None
    """The folder of the published run that this one follows."""
    map_batches: BatchMap
    warehouse: Path | None = None
    """A copy to read in place of the site's own."""
    _group_settings: list[GroupSettings] | None = field(default=None, init=False, repr=False)

    @property
    def settings(self) -> Settings:
        return self.site.settings

    def group_settings(self, groups: str = "components") -> list[GroupSettings]:
        """The settings of each class and component in the table `groups`, indexed by `group_id`."""
        if self._group_settings is None:
            names = self.db.execute(f"select asset_class, component from {groups} order by group_id").fetchall()
            self._group_settings = [self.settings.for_group(*group) for group in names]
        return self._group_settings

    def make(self, *files: str, view: bool = False, **parameters: Any) -> None:
        """Make a table, or a view, from each SQL file: `lives/events` makes `events`. A view takes no parameters."""
        for file in files:
            name = file.rpartition("/")[2]
            if view:
                self.db.execute(f"drop table if exists {name}")
            self._run(f"create or replace {'view' if view else 'table'} {name} as {query(file)}", parameters)

    def add(self, table: str, *files: str, **parameters: Any) -> None:
        """Add the rows of each SQL file to a table. Columns match by name, and those left out are NULL."""
        for file in files:
            self._run(f"insert into {table} by name {query(file)}", parameters)

    def drop(self, *tables: str) -> None:
        """Free large private tables before the stage ends."""
        self.db.execute(";".join(f"drop table {table}" for table in tables))

    def has_rows(self, table: str) -> bool:
        """False too of a working table whose stage had nothing to do, and so never made it."""
        try:
            return bool(self.db.execute(f"select 1 from {table} limit 1").fetchall())
        except duckdb.CatalogException:
            return False

    def rows(self, sql: str) -> list[Row]:
        return list(self.db.sql(sql).to_arrow_table().to_pylist())

    def arrays(self, sql: str, parameters: Any = None) -> Columns:
        """A query's columns. NULL is NaN among numbers, NaT among times and None otherwise."""
        result = self.db.sql(sql, params=parameters).to_arrow_table()
        return {name: result[name].to_numpy() for name in result.column_names}

    def store(self, table: str, columns: Mapping[str, Any] | pa.Table, **types: str) -> None:
        """Make a table from arrays or lists, with NULL for NaN.

        A published table gets its declared types, and NULL for infinity too; further columns stay, unpublished.
        `types` gives the SQL type of any other column whose values may not show it, as when there are none.
        """
        if not isinstance(columns, pa.Table):
            columns = pa.table({name: pa.array(columns[name], from_pandas=True) for name in columns})
        selected = {column.name: _conformed(column) for column in TABLES[table].columns} if table in TABLES else {}
        for name in columns.column_names:
            selected.setdefault(name, identifier(name) + (f"::{types[name]}" if name in types else ""))
        listed = ", ".join(f"{value} as {identifier(name)}" for name, value in selected.items())
        self.db.register("stored_rows", columns)
        self.db.execute(f"create or replace table {table} as select {listed} from stored_rows")
        self.db.unregister("stored_rows")

    def notice(self, level: Literal["warning", "info"], topic: str, message: str) -> None:
        """Tell the user something that belongs to no single row. The run prints warnings."""
        self.db.execute("insert into notices values (?, ?, ?)", [level, topic, message])

    @contextmanager
    def room_for_arrays(self, lives: str = "lives") -> Iterator[None]:
        """The lives of a very large site fill much memory as arrays, so DuckDB spills its idle tables meanwhile."""
        ((count,),) = self.db.execute(f"select count(*) from {lives}").fetchall()
        usual = self.settings.loading.memory_mb
        limit_memory(self.db, max(usual - count * ARRAY_BYTES_PER_LIFE / 1e6, usual * LEAST_SHARE_FOR_DUCKDB))
        yield
        limit_memory(self.db, usual)

    def _run(self, sql: str, parameters: Mapping[str, Any]) -> None:
        """DuckDB refuses a parameter that the query does not use."""
        self.db.execute(sql, {name: value for name, value in parameters.items() if re.search(rf"\${name}\b", sql)})


def _conformed(column: Column) -> str:
    name = identifier(column.name)
    if column.type in ("DOUBLE", "BIGINT"):
        return f"(case when isfinite({name}::DOUBLE) then {name} end)::{column.type}"
    return f"{name}::{column.type}"
