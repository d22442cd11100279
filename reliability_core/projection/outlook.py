"""What lies ahead of each part in service if it is left alone."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, quiet
from reliability_core.distributions import Lifetime
from reliability_core.renewal.equation import solve_renewal

LIFE_LEFT_LEVELS = np.array([0.1, 0.5, 0.9])
"""The lower end, the middle and the upper end of an 80% range."""
# The renewal function is solved over this many median lives. Beyond them it is straight.
RENEWAL_REACH, RENEWAL_STEPS = 6.0, 48
FIRST_FAILURE_POINTS = 4


@dataclass(frozen=True)
class Outlook:
    """One row for each part."""

    failure_probability: FloatArray
    expected_failures: FloatArray
    life_left: FloatArray
    """The further age at each of `LIFE_LEFT_LEVELS`."""


@quiet
def look_ahead(life: Lifetime, group: IntArray, age: FloatArray, ahead: FloatArray, minimal: BoolArray) -> Outlook:
    """Each part's chance of failing while it gains the age `ahead`, its failures in that time, and its life left.

    The chance is 1 - exp(H(age) - H(age + ahead)). Under `minimal` repair the expected failures are that rise in H.
    Otherwise they are the integral of 1 + M(ahead - t) over the time t of the first, with M the renewal function.
    The lives of one `group` may differ in scale alone.
    """
    reached = life.cumulative_hazard(age)
    rise = np.maximum(np.nan_to_num(life.cumulative_hazard(age + ahead) - reached, nan=np.inf, posinf=np.inf), 0.0)
    rise[np.isnan(ahead)] = np.nan
    chance = -np.expm1(-rise)

    def further_age(share_failed: FloatArray) -> FloatArray:
        ages = life[:, None].age_at_hazard(reached[:, None] - np.log1p(-share_failed))
        return np.where(np.isfinite(ages), np.maximum(ages - age[:, None], 0.0), 0.0)

    points, weights = np.polynomial.legendre.leggauss(FIRST_FAILURE_POINTS)
    first_failure = further_age(chance[:, None] * (points + 1) / 2)
    later = _renewals(life, group, np.maximum(ahead[:, None] - first_failure, 0.0)) @ (weights / 2)
    expected = np.where(minimal, rise, chance * (1 + later))
    return Outlook(chance, expected, further_age(LIFE_LEFT_LEVELS[None, :]))


def _renewals(life: Lifetime, group: IntArray, age: FloatArray) -> FloatArray:
    """M(age) for a row of ages of each part. It is solved once for a group, and stretched to each part's scale."""
    _, first, kind = np.unique(group, return_index=True, return_inverse=True)
    typical = life[first, None]
    step = typical.quantile(0.5) * RENEWAL_REACH / RENEWAL_STEPS
    ages = step * np.arange(RENEWAL_STEPS + 2)
    failed = typical.failure_probability(ages[:, :-1])
    # First failures are known exactly, so only the smoother rest is interpolated.
    repeats = np.maximum(solve_renewal(failed, typical.integrated_survival(ages) / step) - failed, 0.0)
    position = np.nan_to_num(age * (typical.scale[kind] / life.scale[:, None]) / step[kind])
    below = np.minimum(position, RENEWAL_STEPS - 1).astype(np.int64)
    low, high = repeats[kind[:, None], below], repeats[kind[:, None], below + 1]
    within = low + np.minimum(position - below, 1) * (high - low)
    beyond = np.maximum(position - RENEWAL_STEPS, 0) * (step / typical.mean())[kind]
    return life[:, None].failure_probability(age) + within + beyond
