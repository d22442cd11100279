"""What happened after the cutoff, in the terms of what was known before it."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
import pyarrow as pa

from reliability_core.arrays import BoolArray, FloatArray, IntArray
from wearout.sql import query
from wearout.tasks.commands.backtest.past import Past
from wearout.tasks.foundations.names import name_key
from wearout.tasks.pipeline.analyse.lives import clock_sql
from wearout.tasks.pipeline.analyse.workspace import Workspace


@dataclass(frozen=True)
class Sequel:
    end: datetime
    all_failures: int
    failures: IntArray
    scored: BoolArray
    """Both for each of the earlier groups. One is scored if it had a life model, in the unit that it still has."""
    hours_watched: FloatArray
    """For each part that was in service."""

    # For each life that ran after the cutoff.
    group: IntArray
    from_age: FloatArray
    to_age: FloatArray
    failed: BoolArray
    usage_per_hour: FloatArray


def follow(past: Past, before: Workspace, after: Workspace) -> Sequel:
    db = after.db
    assets = before.db.sql("select asset_id, max(usage_per_hour) as usage_then from parts_in_service group by all")
    db.register("known_assets", assets.to_arrow_table())
    matched = _matched_groups(past, after)
    db.register("known_groups_then", matched)
    db.register(
        "known_parts", pa.table({"part": np.arange(past.age.size), "asset_id": pa.array(past.asset_id, pa.string())})
    )
    db.execute("set variable cutoff = ?::TIMESTAMP", [before.as_of])
    db.execute(query("backtest/followed"))
    hours = after.arrays(
        "select coalesce(hours, 0) as hours from known_parts left join followed_assets using (asset_id) order by part"
    )
    failures = after.arrays("select earlier_group from later_failures where earlier_group is not null")["earlier_group"]
    db.execute(f"create table clocked_starts as {clock_sql('later_lives', 'counted_from', 'first_clock')}")
    lives = after.arrays(f"""
        select earlier_group as "group", least(greatest(age - (clock - first_clock), entry_age), age) as from_age,
               age as to_age, failed, usage_then as usage_per_hour
        from ({clock_sql("clocked_starts", "ended_at")}) order by life_id
    """)
    end, count = db.execute(
        "select (select max(observed_until) from followed_assets), count(*) from later_failures"
    ).fetchall()[0]
    scored = np.isin(np.arange(past.failures.size), matched["earlier_group"].to_numpy())
    actual = np.bincount(failures, minlength=scored.size)
    return Sequel(end or after.as_of, count, actual, scored, hours["hours"], **lives)


def _matched_groups(past: Past, after: Workspace) -> pa.Table:
    """Later records can change a name's usual spelling, and the numbering of the groups."""
    names = zip(map(name_key, past.asset_class), map(name_key, past.component), strict=True)
    earlier = {name: group for group, name in enumerate(names) if past.models.known[group]}
    pairs = [
        (later, earlier[key])
        for later, asset_class, component, unit in after.db.execute(
            "select group_id, asset_class, component, age_unit from components"
        ).fetchall()
        if (key := (name_key(asset_class), name_key(component))) in earlier and past.age_unit[earlier[key]] == unit
    ]
    columns = np.array(pairs, dtype=np.int64).reshape(-1, 2)
    return pa.table({"group_id": columns[:, 0], "earlier_group": columns[:, 1]})
