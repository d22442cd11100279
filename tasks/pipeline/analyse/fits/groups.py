"""Moving groups between the database and the mathematics."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from reliability_core.arrays import BoolArray, FloatArray, IntArray, floats
from reliability_core.fitting.study import FitSpec
from reliability_core.lives import Lives
from reliability_core.sample import condense
from reliability_core.segments import Segments
from wearout.sql import query
from wearout.tasks.foundations.tables import Table
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

# Large enough to spread Python's overhead, and small enough to keep the working arrays in the processor's cache.
BATCH_ROWS = 150_000


@dataclass(frozen=True, eq=False)
class UsedLives:
    """Every life that is fit to use, with what else is known of each."""

    lives: Lives
    stress: FloatArray
    from_test: BoolArray
    began: FloatArray
    """Seconds from the start of its asset's observation to its own start; NaN without an asset."""
    failure_mode: pa.ChunkedArray


def as_lives(work: Workspace, columns: Columns) -> Lives:
    """From columns in order of group."""
    age, entry_age, age_lower, count = (floats(columns[name]) for name in ("age", "entry_age", "age_lower", "count"))
    failed, group = np.asarray(columns["failed"], bool), np.asarray(columns["group_id"], np.int64)
    return Lives(age, failed, entry_age, age_lower, count, group, len(work.group_settings()))


def service_lives(analysis: Workspace) -> Lives:
    """The lives in use, less those of accelerated tests, with `group_id` as their group and large groups condensed."""
    return condense(as_lives(analysis, analysis.arrays("from service_lives order by group_id, age")))


def in_order_of_life(columns: Columns) -> Columns:
    """Sorts in place by group, asset, position and time. DuckDB takes several times as long over such wide rows."""
    life_id = columns["life_id"]
    order = np.argsort(columns["group_id"].astype(np.int64) * (life_id.max(initial=0) + 1) + life_id)
    for name in columns:
        columns[name] = columns[name][order]
    return columns


def read_lives(work: Workspace) -> UsedLives:
    """In order of group and age."""
    rows = work.db.sql(query("fits/used_lives")).to_arrow_table()
    keys = {name: rows[name].to_numpy() for name in ("group_id", "life_id", "age")}
    keys = in_order_of_life(keys | {"row": np.arange(rows.num_rows)})
    order = keys["row"][Segments.of(keys["group_id"], len(work.group_settings())).order(keys["age"])]
    columns, rows = {}, rows.drop_columns("life_id")
    del keys
    for name in rows.column_names[:-1]:
        # One at a time, so that the lives are never in memory twice.
        columns[name], rows = rows[name].to_numpy()[order], rows.drop_columns(name)
    lives, stress = as_lives(work, columns), floats(columns["stress"])
    tested_groups = work.arrays("select group_id from test_estimates")["group_id"]
    from_test = ~np.isnan(stress) & lives.segments.spread(np.isin(np.arange(lives.groups), tested_groups))
    return UsedLives(lives, stress, from_test, floats(columns["began"]), rows["failure_mode"].take(order))


def spec_of(work: Workspace) -> FitSpec:
    settings = work.group_settings()
    return FitSpec(
        np.array([group.distribution for group in settings], dtype=object),
        np.array([group.fixed and group.fixed.shape for group in settings], dtype=float),
        np.array([group.fixed and group.fixed.scale for group in settings], dtype=float),
        np.array([group.repair == "minimal" for group in settings], dtype=bool),
    )


def end_to_end(results: Sequence[Any], batches: Sequence[IntArray]) -> Columns:
    """The fields of each batch's result, end to end, with `group` numbered as in the site again."""
    columns = {name: np.concatenate([getattr(result, name) for result in results]) for name in vars(results[0])}
    columns["group"] = np.concatenate([batch[result.group] for result, batch in zip(results, batches, strict=True)])
    return columns


def store_by_group(work: Workspace, table: Table, columns: Mapping[str, Any], name: str = "") -> None:
    """Fill a table whose rows each have a `group`, adding that group's names, age unit and `group_id`.

    With a `name`, make a working table of the same columns instead.
    """
    groups = work.db.sql("select group_id, asset_class, component, age_unit from components order by group_id")
    rows = groups.to_arrow_table().take(pa.array(columns["group"], pa.int64()))
    for column in table.columns:
        if column.name not in rows.column_names:
            values = columns[column.name]
            if name and column.type == "DOUBLE":
                values = np.where(np.isfinite(values), values, np.nan)
            rows = rows.append_column(column.name, pa.array(values, from_pandas=True))
    types = {column.name: column.type for column in table.columns}
    work.store(name or table.name, rows.select([*types, "group_id"]) if name else rows, **types)


def first_that_holds(*cases: tuple[BoolArray, str]) -> pa.Array:
    """For each row, the text of the first case that is true of it, or NULL."""
    which = np.select([holds for holds, _ in cases], range(len(cases)), len(cases))
    return pa.DictionaryArray.from_arrays(pa.array(which, mask=which == len(cases)), [text for _, text in cases])
