"""What every analysis stage is given: the tables so far, the settings and the date."""

import os
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, Literal, Protocol, TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa

from wearout.tasks.foundations.database import Connection, identifier
from wearout.tasks.foundations.settings import GroupSettings, Settings
from wearout.tasks.foundations.site import Site
from wearout.tasks.foundations.tables import TABLES, Column, Table

Result = TypeVar("Result")

MOST_THREADS = 4
"""Each holds a batch in memory, and more would mostly wait for each other."""


class BatchMap(Protocol):
    """Calls a function on each tuple of arguments, here or on a cluster, and returns the results in order.

    The function is one of `reliability_core`'s, and gets all that it needs in its arguments.
    """

    def __call__(self, function: Callable[..., Result], batches: Iterable[tuple[Any, ...]]) -> list[Result]: ...


def map_locally(function: Callable[..., Result], batches: Iterable[tuple[Any, ...]]) -> list[Result]:
    """On this machine's cores. numpy and the compiled simulation leave Python's lock while they work."""
    threads = min(os.cpu_count() or 1, MOST_THREADS)
    futures: list[Future[Result]] = []
    with ThreadPoolExecutor(threads) as pool:
        for batch in batches:
            futures.append(pool.submit(function, *batch))
            # Batches may be made as they are drawn, and then only a few are in memory at once.
            if len(futures) > 2 * threads:
                futures[-2 * threads].result()
    return [future.result() for future in futures]


@dataclass
class Analysis:
    """One run's working database. Every declared table exists in it from the start, empty until a stage fills it."""

    db: Connection
    site: Site
    as_of: datetime
    """In UTC, like every timestamp in `db`."""
    previous: Path | None = None
    """The folder of the published run that this one follows."""
    map_batches: BatchMap = map_locally
    _group_settings: list[GroupSettings] | None = field(default=None, init=False, repr=False)

    def __post_init__(self) -> None:
        for table in TABLES.values():
            columns = ", ".join(f"{identifier(column.name)} {column.type}" for column in table.columns)
            self.db.execute(f"create table if not exists {table.name} ({columns})")

    @property
    def settings(self) -> Settings:
        return self.site.settings

    def group_settings(self) -> list[GroupSettings]:
        """The settings of each row of `components`, indexed by its `group_id`."""
        if self._group_settings is None:
            groups = self.db.execute("select asset_class, component from components order by group_id").fetchall()
            self._group_settings = [self.settings.for_group(*group) for group in groups]
        return self._group_settings

    def arrays(self, sql: str, parameters: Any = None) -> dict[str, np.ndarray[Any, Any]]:
        """A query's columns. NULL is NaN among numbers, NaT among times and None otherwise."""
        result = self.db.sql(sql, params=parameters).to_arrow_table()
        return {name: result[name].to_numpy() for name in result.column_names}

    def store(self, table: Table, rows: Mapping[str, Any] | pd.DataFrame | pa.Table) -> None:
        """Fill a declared table from columns. NaN and infinity become NULL; further columns stay, unpublished."""
        if not isinstance(rows, pa.Table):
            rows = pa.table({name: pa.array(rows[name], from_pandas=True) for name in rows})
        declared = {column.name for column in table.columns}
        columns = [_conformed(column) for column in table.columns]
        columns += [identifier(name) for name in rows.column_names if name not in declared]
        self.db.register("stored_rows", rows)
        self.db.execute(f"create or replace table {table.name} as select {', '.join(columns)} from stored_rows")
        self.db.unregister("stored_rows")

    def notice(self, level: Literal["warning", "info"], topic: str, message: str) -> None:
        """Tell the user something that belongs to no single row. The run prints warnings."""
        self.db.execute("insert into notices values (?, ?, ?)", [level, topic, message])


def _conformed(column: Column) -> str:
    name = identifier(column.name)
    if column.type in ("DOUBLE", "BIGINT"):
        return f"(case when isfinite({name}::DOUBLE) then {name} end)::{column.type} as {name}"
    return f"{name}::{column.type} as {name}"
