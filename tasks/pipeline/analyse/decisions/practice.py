"""`current_practice`: what the plant does today, as its lives show it."""

import numpy as np

from reliability_core.arrays import FloatArray, floats, quiet
from reliability_core.distributions import Weibull
from reliability_core.life_model.baseline.prior import STARTING_SHAPE, Prior
from reliability_core.life_model.baseline.weibull import locates_scale, weibull_posterior
from reliability_core.life_model.checks import far_apart
from reliability_core.life_model.distributions import at_ratio
from reliability_core.lives import Lives
from reliability_core.sample import condense
from reliability_core.thresholds import LEAST_EVIDENCE, MODERATE_EVIDENCE
from wearout.sql import query
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage("current_practice", reads="lives components", writes="current_practice")
@quiet
def describe_practice(work: Workspace) -> None:
    """Planned work at no regular age is fitted as a life is. Where none came at a known age, its rate is constant."""
    work.make("decisions/habits", least=LEAST_EVIDENCE, moderate=MODERATE_EVIDENCE)
    habits = work.arrays("select irregular, mean_planned_age from habits order by group_id")
    groups = habits["irregular"].size
    shape, scale = np.ones(groups), np.where(habits["irregular"], habits["mean_planned_age"], np.nan)
    rows = work.arrays(query("decisions/other_work"))
    lives = condense(Lives(**rows, age_lower=np.full(rows["age"].size, np.nan), groups=groups))
    if (aged := np.flatnonzero(locates_scale(lives))).size:
        typical = weibull_posterior(lives.take(aged), Prior.around(np.full(aged.size, STARTING_SHAPE))).typical
        shape[aged], scale[aged] = typical.shape, typical.scale
    scale = _at_recent_level(work, Weibull(shape, scale))
    work.store("other_work", {"group_id": np.arange(groups), "irregular_shape": shape, "irregular_scale": scale})
    work.db.execute("""
        create table current_practice as
        select * exclude (mean_planned_age) from habits join other_work using (group_id)""")


def _at_recent_level(work: Workspace, planned_at: Weibull) -> FloatArray:
    """The scale, moved where the fit is far from the last two years' count.

    Its lives began at an earlier job, so a few busy places can pass for a habit of the whole fleet.
    """
    lives, groups = work.arrays(query("decisions/recent_other_work")), planned_at.scale.size
    each = planned_at[lives["group_id"]]
    rise = each.cumulative_hazard(lives["age"]) - each.cumulative_hazard(lives["first_age"])
    expected, recorded = (floats(np.bincount(lives["group_id"], values, groups)) for values in (rise, lives["planned"]))
    return at_ratio(planned_at, np.where(far_apart(expected, recorded), (recorded + 0.5) / (expected + 0.5), 1.0)).scale
