"""Checking a life model against the records that its fit had to leave out."""

import numpy as np

from reliability_core.arrays import BoolArray, quiet
from reliability_core.life_models import LifeModels
from wearout.tasks.pipeline.analyse.decisions.groups import Groups
from wearout.tasks.pipeline.analyse.decisions.posteriors import Posteriors
from wearout.tasks.pipeline.analyse.workspace import Workspace

# A count is at odds with the model when it is off by this ratio and by this many standard deviations.
RATIO, DEVIATIONS = 1.25, 2.5


@quiet
def at_odds_with_records(work: Workspace, groups: Groups, posteriors: Posteriors, models: LifeModels) -> BoolArray:
    """Whether all of a group's recorded failures are far more, or far fewer, than its model expects.

    The lives of known age begin at a repair, so they over-represent the positions that keep failing. And failures that
    name no position are in no life at all.
    """
    stretches = work.arrays("select group_id, age from lives where is_observed and not age_known order by all")
    group, length = stretches["group_id"], stretches["age"]
    hazards = np.zeros((2, group.size))
    for rows, life in models.lives(group):
        # At one extreme the part was new when the records began; at the other, its position had long been renewing.
        lasting = np.maximum(1 - life.integrated_survival(length[rows]) / life.mean(), 1e-12)
        hazards[:, rows] = life.cumulative_hazard(length[rows]), -np.log(lasting)
    extremes = np.array([np.bincount(group, hazard, len(groups)) for hazard in hazards])
    actual = groups.observed_failures
    expected = np.clip(actual, *(posteriors.failures + np.sort(extremes, axis=0)))
    far = (np.abs(np.log(actual / expected)) > np.log(RATIO)) & (np.abs(actual - expected) > DEVIATIONS * expected**0.5)
    return far & (groups.mtbf > 0) & np.isin(posteriors.evidence, ("data", "pooled", "typical"))
