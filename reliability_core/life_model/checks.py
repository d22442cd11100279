"""Holding a count of failures against what the life model allows."""

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, quiet
from reliability_core.life_model.distributions import LifeModels
from reliability_core.thresholds import COUNT_RATIO, DEVIATIONS


@quiet
def unknown_age_failures(models: LifeModels, first: FloatArray, last: FloatArray) -> FloatArray:
    """Two counts for each part of unknown age that was watched between two lower bounds of its age.

    By a bound x it adds -ln R(x) expected failures if it was new when the records began, and -ln(1 - M(x) / mean life)
    if its place had long been renewing, where M is the integral of the survival R. Any count between the two agrees.
    """
    counts = np.zeros((2, last.size))
    for rows, life in models.lives():
        ages = np.array([first[rows], last[rows]])
        lasting = np.maximum(1 - life.integrated_survival(ages) / life.mean(), 1e-12)
        counts[:, rows] = np.diff([life.cumulative_hazard(ages), -np.log(lasting)], axis=1)[:, 0]
    return np.nan_to_num(counts, posinf=1e12)


@quiet
def far_apart(expected: FloatArray, recorded: FloatArray, ratio: float = COUNT_RATIO) -> BoolArray:
    """Whether a count is far more, or far fewer, than expected."""
    significant = np.abs(recorded - expected) > DEVIATIONS * expected**0.5
    return significant & (np.abs(np.log(recorded / expected)) > np.log(ratio))
