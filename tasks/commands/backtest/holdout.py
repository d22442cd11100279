"""What happened after the cutoff, in the terms of what was known before it."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray
from wearout.sql import query
from wearout.tasks.commands.backtest.training import Training
from wearout.tasks.foundations.names import name_key
from wearout.tasks.pipeline.analyse.lives import clock_sql
from wearout.tasks.pipeline.analyse.workspace import Workspace


@dataclass(frozen=True)
class Holdout:
    end: datetime
    all_failures: int
    failures: IntArray
    scored: BoolArray
    """Both for each of the earlier groups. One is scored if it had a life model, in the unit that it still has."""
    hours_watched: FloatArray
    """For each part that was in service."""

    # For each life that ran after the cutoff.
    group: IntArray
    part: IntArray
    """The part that was in its place at the cutoff, or -1."""
    from_age: FloatArray
    to_age: FloatArray
    failed: BoolArray
    usage_per_hour: FloatArray
    is_first: BoolArray
    """Whether it was running at the cutoff."""
    failed_age: FloatArray
    """The age of the failed life whose repair began it; NaN for a part fitted new."""


def read_holdout(training: Training, cutoff: datetime, after: Workspace) -> Holdout:
    db = after.db
    matched = _matched_groups(training, after)
    after.store(
        "matched_groups",
        {"group_id": [*matched], "earlier_group": [*matched.values()]},
        group_id="BIGINT",
        earlier_group="BIGINT",
    )
    parts = {
        "part": np.arange(training.age.size),
        "asset_id": training.asset_id,
        "earlier_group": training.group,
        "position": training.position,
        "usage_per_hour": training.usage_per_hour,
    }
    after.store("earlier_parts", parts, asset_id="VARCHAR", position="VARCHAR")
    after.make("backtest/followed_assets", "backtest/later_failures", "backtest/later_lives", cutoff=cutoff)
    hours = after.arrays("select hours from earlier_parts left join followed_assets using (asset_id) order by part")
    failures = after.arrays("select earlier_group from later_failures where earlier_group is not null")["earlier_group"]
    db.execute(f"create table clocked_starts as {clock_sql('later_lives', 'counted_from', 'first_clock')}")
    db.execute(f"create view clocked_lives as {clock_sql('clocked_starts', 'ended_at')}")
    lives = after.arrays(query("backtest/holdout_lives"))
    [(end,)] = db.execute("select max(followed_until) from followed_assets").fetchall()
    [(count,)] = db.execute("select count(*) from later_failures").fetchall()
    scored = np.isin(np.arange(training.failures.size), [*matched.values()])
    actual = np.bincount(failures, minlength=scored.size)
    return Holdout(end or after.as_of, count, actual, scored, np.nan_to_num(hours["hours"]), **lives)


def _matched_groups(training: Training, after: Workspace) -> dict[int, int]:
    """Each later group's earlier number. Later records can change the numbering, and a name's usual spelling."""
    names = zip(map(name_key, training.asset_class), map(name_key, training.component), strict=True)
    earlier = {name: group for group, name in enumerate(names) if training.has_model[group]}
    later = after.db.execute("select group_id, asset_class, component, age_unit from components").fetchall()
    return {
        group: earlier[key]
        for group, asset_class, component, unit in later
        if (key := (name_key(asset_class), name_key(component))) in earlier and training.age_unit[earlier[key]] == unit
    }
