"""Age replacement beside planned work that comes at no set age, such as on condition."""

import numpy as np

from reliability_core.arrays import FloatArray, quiet
from reliability_core.distributions import Lifetime

# A cumulative hazard that too few parts outlast to matter.
LAST_HAZARD = 10.0
# Gauss-Legendre points on (0, 1). They are squared, which crowds them where a low shape makes the density steep.
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(12)
SHARES, WEIGHTS = ((_POINTS + 1) / 2) ** 2, _WEIGHTS * (_POINTS + 1) / 2


@quiet
def cycle_beside_other_work(life: Lifetime, interval: FloatArray, other: Lifetime) -> tuple[FloatArray, FloatArray]:
    """A new part's chance of failing, and its mean life, where `other` is the age at which that work would come.

    The two compete. With S the chance that neither has come, a cycle lasts the integral of S up to the interval, and
    ends in a failure with the chance that is the integral of h S, where h is the hazard of `life`. That holds even
    where the work is prompted by wear, since an age limit changes nothing before it.
    """
    end = np.minimum(interval, np.minimum(life.age_at_hazard(LAST_HAZARD), other.age_at_hazard(LAST_HAZARD)))
    ages = np.multiply.outer(SHARES, end)
    lasts = np.multiply.outer(WEIGHTS, end) * np.exp(-life.cumulative_hazard(ages) - other.cumulative_hazard(ages))
    return np.minimum(np.nan_to_num((lasts * life.hazard(ages)).sum(axis=0)), 1), lasts.sum(axis=0)
