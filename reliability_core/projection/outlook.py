"""What lies ahead of each part in service if it is left alone."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, quiet
from reliability_core.distributions import Exponential, Lifetime
from reliability_core.life_model.part_models import PartModels, Repairs, early_share
from reliability_core.renewal.equation import solve_renewal

LIFE_LEFT_LEVELS = np.array([0.1, 0.5, 0.9])
"""The lower end, the middle and the upper end of an 80% range."""
# The renewal function is solved over this many median lives. Beyond them it is straight.
RENEWAL_REACH, RENEWAL_STEPS = 6.0, 48
FIRST_FAILURE_POINTS = 4
MOST_FRAILTY = 100.0


@dataclass(frozen=True)
class Outlook:
    """One row for each part."""

    failure_probability: FloatArray
    life_left: FloatArray
    """The further age at each of `LIFE_LEFT_LEVELS`."""


@quiet
def look_ahead(parts: PartModels, ahead: FloatArray, frailty: FloatArray | float = 1.0) -> Outlook:
    """Each part's chance of failing while it gains the age `ahead`, and its life left.

    The chance is 1 - exp(-rise), with the rise in cumulative hazard that the model gives, times a `frailty` that lasts
    just so long.
    """
    rise = frailty * np.where(np.isnan(ahead), np.nan, np.nan_to_num(parts.present.hazard_ahead(ahead), posinf=np.inf))
    wanted, frailty = -np.log1p(-LIFE_LEFT_LEVELS), (frailty + 0 * ahead)[:, None]
    within = np.minimum(wanted, rise[:, None])
    life_left = parts.present[:, None].further_age(np.nan_to_num(within / frailty - within) + wanted)
    return Outlook(-np.expm1(-rise), life_left)


@quiet
def failures_ahead(parts: PartModels, group: IntArray, ahead: FloatArray) -> FloatArray:
    """The failures to expect in each part's place while it gains the age `ahead`, if nothing is replaced on purpose.

    Under minimal repair that is the rise in cumulative hazard. Otherwise it is the integral of 1 + M(ahead - t) over
    the time t of the first, with M the renewal function, and the early failures that follow each repair.
    The lives of one `group` may differ in scale alone.
    """
    rise, repairs = parts.present.hazard_ahead(ahead), parts.repairs
    chance = -np.expm1(-rise)
    points, weights = np.polynomial.legendre.leggauss(FIRST_FAILURE_POINTS)
    first_failure = parts.present[:, None].further_age(-np.log1p(-chance[:, None] * (points + 1) / 2))
    left = np.maximum(ahead[:, None] - first_failure, 0.0)
    none = np.zeros(ahead.size)
    repaired = Repairs(none, none, none, repairs.retained).as_renewal(parts.wear, none * np.nan)
    with_early = np.exp(repairs.early_after_repair[:, None] * early_share(left, repairs.window[:, None]))
    # At a constant rate a new part is no better than a mended one, and that count is exact.
    constant = isinstance(parts.wear, Exponential) & ~repairs.matter & (parts.present.wear.scale == parts.wear.scale)
    renewing = chance * ((with_early * (1 + _renewals(repaired, group, left))) @ (weights / 2))
    return np.where(parts.minimal_repair | constant, rise, renewing)


@quiet
def moving_frailties(failures: FloatArray, wears: BoolArray, asset: IntArray, wanted: FloatArray) -> FloatArray:
    """For each part that does not wear, the multiple at which such parts' `failures` add up to their asset's `wanted`.

    It is 1 for the rest, and where `wanted` is NaN.
    """
    ratio = wanted / np.bincount(asset, np.nan_to_num(failures) * ~wears)[asset]
    return np.where(wears | ~np.isfinite(ratio), 1.0, np.clip(ratio, 1 / MOST_FRAILTY, MOST_FRAILTY))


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
