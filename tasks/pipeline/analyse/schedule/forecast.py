"""`forecast`: each group's failures, planned replacements, spares and cost, month by month."""

from datetime import date

import numpy as np

from reliability_core.arrays import FloatArray, floats
from reliability_core.forecast import Fleet, forecast, spares_needed
from reliability_core.life_models import LifeModels
from reliability_core.segments import Segments
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

MONTHS = 12
# A batch holds about this many parts, with a group's own overhead counted as parts.
BATCH_PARTS, GROUP_OVERHEAD = 20_000, 40


def store_forecast(work: Workspace, groups: Columns, models: LifeModels, parts: Columns) -> None:
    """`groups` holds the columns of sql/schedule/groups.sql, and `parts` those of `parts_in_service`."""
    today = work.site.local(work.as_of)
    firsts = [
        date(today.year + month // 12, month % 12 + 1, 1) for month in range(today.month - 1, today.month + MONTHS)
    ]
    ends = np.array([(work.site.start_of(day) - work.as_of).total_seconds() / 3600 for day in firsts[1:]])
    totals = _totals(work, groups, models, parts, ends)
    failures, replacements = np.maximum(np.diff(totals, prepend=0.0), 0.0)
    service_level = floats([settings.spares_service_level for settings in work.group_settings()])
    spread = groups["known_from"][:, None], service_level[:, None]
    values = {
        "expected_failures": failures,
        "expected_replacements": replacements,
        "spares_needed": spares_needed(failures, replacements, *spread),
        "cumulative_spares_needed": np.maximum.accumulate(spares_needed(totals[0], totals[1], *spread), axis=1),
        "expected_cost": failures * groups["failure_cost"][:, None] + replacements * groups["planned_cost"][:, None],
    }
    listed = np.unique(parts["group_id"])
    columns = {name: groups[name][listed].repeat(MONTHS) for name in ("asset_class", "component", "reason")}
    columns["month"] = np.tile(np.array(firsts[:-1], dtype="datetime64[D]"), listed.size)
    columns["days"] = np.tile(np.diff(ends, prepend=0.0) / 24, listed.size)
    work.store("forecast", columns | {name: column[listed].ravel() for name, column in values.items()})


def _totals(work: Workspace, groups: Columns, models: LifeModels, parts: Columns, ends: FloatArray) -> FloatArray:
    """Expected failures, and expected replacements, of each group by the end of each month."""
    interval, practices, usage = groups["recommended_interval"], groups["practice"], parts["usage_per_hour"]
    by_group = Segments.of(parts["group_id"], interval.size)
    usage = np.nan_to_num(np.where(np.isnan(usage), groups["usage_per_hour"][parts["group_id"]], usage))
    age = np.where((practices == "block")[parts["group_id"]], parts["cycle_age"], parts["age"])
    batches, jobs = [], []
    for practice in sorted(set(practices)):
        chosen = np.flatnonzero((practices == practice) & (by_group.sizes > 0))
        for places, life in models.lives(chosen):
            for batch in Segments(by_group.sizes[chosen[places]] + GROUP_OVERHEAD).batches(BATCH_PARTS):
                rows = chosen[places[batch]]
                own = by_group.rows(rows)
                fleet = Fleet(Segments(by_group.sizes[rows]).group, age[own], usage[own], np.ones(own.size))
                batches.append(rows)
                jobs.append((life[batch], interval[rows], fleet, ends, practice))
    totals = np.full((2, interval.size, MONTHS), np.nan)
    for rows, result in zip(batches, work.map_batches(forecast, jobs), strict=True):
        totals[:, rows] = result.failures, result.replacements
    return totals
