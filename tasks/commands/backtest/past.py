"""All that was known at the cutoff. Predictions draw on nothing else but how long each asset was then watched."""

from dataclasses import dataclass, fields, replace

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, TextArray
from reliability_core.distributions import Weibull
from reliability_core.fitting import fit_weibull
from reliability_core.lives import Lives
from wearout.tasks.pipeline.analyse.decisions.groups import Models
from wearout.tasks.pipeline.analyse.workspace import Workspace

# Fewer planned replacements than this show no habit.
HABIT_FROM = 3
# Stands for replacement at one exact age, which has no finite fit.
CLOCKWORK_SHAPE = 200.0


@dataclass(frozen=True)
class Past:
    """One value for each group, and then for each part in service."""

    models: Models
    planned: Weibull
    """The age at which the site replaces a part that has not failed; NaN if it does not."""
    minimal_repair: BoolArray
    asset_class: TextArray
    component: TextArray
    age_unit: TextArray
    failures: IntArray
    known_from: FloatArray
    constant_rate: FloatArray

    group: IntArray
    asset_id: TextArray
    age: FloatArray
    usage_per_hour: FloatArray


def read_past(before: Workspace) -> Past:
    groups = before.arrays("""
        select distribution::VARCHAR as distribution, shape, scale, threshold, asset_class, component, age_unit,
               observed_failures as failures,
               case when evidence = 'fixed' then 'inf'::DOUBLE else greatest(observed_failures, 1) end
                   as known_from,
               coalesce(observed_failures / nullif(operating_time, 0), 0) as constant_rate
        from components join forecast_models using (group_id)
        join (select group_id, evidence from life_models) using (group_id)
        order by group_id
    """)
    models = Models(*(groups.pop(part.name) for part in fields(Models)))
    parts = before.arrays("""
        select group_id as "group", asset_id, age, coalesce(usage_per_hour, 0) as usage_per_hour
        from parts_in_service order by group_id, life_id
    """)
    minimal = np.array([settings.repair == "minimal" for settings in before.group_settings()], dtype=bool)
    return Past(models, _planned_ages(before, minimal.size), minimal, **groups, **parts)


def _planned_ages(before: Workspace, groups: int) -> Weibull:
    """A Weibull fit with the roles turned round: a planned replacement ends a life, and a failure suspends it."""
    rows = before.arrays("""
        select group_id, age, entry_age, ended_by in ('replacement', 'overhaul') as planned
        from lives where used and asset_id is not null order by all
    """)
    lives = Lives.of(rows["age"], rows["planned"], entry_age=rows["entry_age"], group=rows["group_id"], groups=groups)
    lives = replace(lives, failed=lives.failed & (lives.failures >= HABIT_FROM)[lives.group])
    fit = fit_weibull(lives)
    oldest = lives.segments.max(np.where(lives.failed, lives.age, -np.inf))
    scale = np.where(fit.found, fit.scale, np.where(lives.failures > 0, oldest, np.nan))
    return Weibull(np.where(fit.found, np.minimum(fit.shape, CLOCKWORK_SHAPE), CLOCKWORK_SHAPE), scale)
