"""Testing an idle spare for failures that nobody would otherwise see."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_core.arrays import FloatArray, floats, quiet


@quiet
def hidden_unavailability(failure_rate: ArrayLike, interval: ArrayLike) -> FloatArray:
    """The mean share of time spent failed between tests: 1 - (1 - exp(-rate T)) / (rate T)."""
    return 1 - special.exprel(-floats(failure_rate) * floats(interval))


@quiet
def linear_failure_finding_interval(failure_rate: ArrayLike, target_unavailability: ArrayLike) -> FloatArray:
    """The usual rule, 2 x target x MTBF. It errs on the short side."""
    return 2 * floats(target_unavailability) / floats(failure_rate)


@quiet
def failure_finding_interval(failure_rate: ArrayLike, target_unavailability: ArrayLike) -> FloatArray:
    """The time between tests that leaves a spare failed for the target share of time, at a constant failure rate.

    It is the T that solves 1 - (1 - exp(-rate T)) / (rate T) = target, in the unit of time of `failure_rate`.
    """
    target = floats(target_unavailability)
    # Newton's method on a concave, rising curve, which climbs to the root from the linear rule below it.
    x = 2 * target
    for _ in range(60):
        slope = np.where(x < 1e-4, 0.5, (special.exprel(-x) - np.exp(-x)) / x)
        x = x + (target - hidden_unavailability(x, 1.0)) / slope
    return x / floats(failure_rate)
