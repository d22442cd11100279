"""All that was known at the cutoff. Predictions draw on nothing else but how long each asset was then watched."""

from dataclasses import dataclass, replace

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, TextArray
from reliability_core.distributions import Weibull
from reliability_core.fitting import fit_weibull
from reliability_core.lives import Lives
from reliability_core.thresholds import LEAST_EVIDENCE
from wearout.sql import query
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

FIXED_AGE_SHAPE = 200.0
"""Stands for replacement at one exact age, which has no finite fit."""


@dataclass(frozen=True)
class Training:
    """One value for each group, and then for each part in service."""

    planned: Weibull
    """The age at which the site replaces a part that has not failed; NaN if it does not."""
    has_model: BoolArray
    unplaced_rate: FloatArray
    asset_class: TextArray
    component: TextArray
    age_unit: TextArray
    failures: IntArray
    known_from: FloatArray
    constant_rate: FloatArray

    parts: Columns
    """Of sql/backtest/training_parts.sql, which `PartModels` reads."""
    horizon_days: float
    group: IntArray
    position: TextArray
    asset_id: TextArray
    age: FloatArray
    usage_per_hour: FloatArray


def read_training(before: Workspace) -> Training:
    groups = before.arrays(query("backtest/training_groups"))
    parts, days = before.arrays(query("backtest/training_parts")), before.settings.site.horizon_days
    facts = {name: parts[name] for name in ("position", "asset_id", "age", "usage_per_hour")}
    planned = _planned_ages(before, groups["failures"].size)
    return Training(planned, **groups, parts=parts, horizon_days=days, group=parts["group_id"], **facts)


def _planned_ages(before: Workspace, groups: int) -> Weibull:
    """A Weibull fit with the roles turned round: a planned replacement ends a life, and a failure suspends it."""
    rows = before.arrays(query("backtest/training_lives"))
    lives = Lives.of(rows["age"], rows["planned"], entry_age=rows["entry_age"], group=rows["group_id"], groups=groups)
    lives = replace(lives, failed=lives.failed & (lives.failures >= LEAST_EVIDENCE)[lives.group])
    fit = fit_weibull(lives)
    oldest = lives.segments.max(np.where(lives.failed, lives.age, -np.inf))
    scale = np.where(fit.found, fit.scale, np.where(lives.failures > 0, oldest, np.nan))
    return Weibull(np.where(fit.found, np.minimum(fit.shape, FIXED_AGE_SHAPE), FIXED_AGE_SHAPE), scale)
