"""Checking a life model against the records that its fit had to leave out."""

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, quiet
from reliability_core.life_model.distributions import LifeModels

# A count is at odds with the model when it is off by this ratio and by this many standard deviations: the first
# spares large fleets, where any slight misfit is significant, and the second small ones.
RATIO, DEVIATIONS = 1.25, 2.5


@quiet
def expected_in_records(
    models: LifeModels, fitted: FloatArray, recorded: IntArray, group: IntArray, length: FloatArray
) -> FloatArray:
    """The count nearest to all of a group's `recorded` failures that its model allows.

    The lives of known age, with their `fitted` failures, begin at a repair, so they over-represent the positions that
    keep failing. And failures that name no position are in no life at all.

    Each part of unknown age has a `group`, and was watched for a `length` x. It adds -ln R(x) expected failures if it
    was new when the records began, and -ln(1 - M(x) / mean life) if its position had long been renewing, where M is
    the integral of the survival R. Any count between those two totals agrees with the model.
    """
    hazards = np.zeros((2, group.size))
    for rows, life in models.lives(group):
        lasting = np.maximum(1 - life.integrated_survival(length[rows]) / life.mean(), 1e-12)
        hazards[:, rows] = life.cumulative_hazard(length[rows]), -np.log(lasting)
    extremes = np.array([np.bincount(group, hazard, fitted.size) for hazard in hazards])
    return np.clip(recorded, *(fitted + np.sort(extremes, axis=0))).astype(np.float64)


@quiet
def far_apart(expected: FloatArray, recorded: FloatArray, ratio: float = RATIO) -> BoolArray:
    """Whether a count is far more, or far fewer, than expected."""
    significant = np.abs(recorded - expected) > DEVIATIONS * expected**0.5
    return significant & (np.abs(np.log(recorded / expected)) > np.log(ratio))
