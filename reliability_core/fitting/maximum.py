"""The highest point of each group's likelihood."""

from dataclasses import dataclass, replace

import numpy as np

from reliability_core.arrays import BoolArray, Curve, FloatArray, IntArray
from reliability_core.distributions._family import Family, LocationScale
from reliability_core.distributions.weibull import WEIBULL, power_sums
from reliability_core.fitting.solve import find_root, newton_ascent
from reliability_core.sample import Sample

# A shape outside 0.01 to a million is a likelihood running away, not an estimate.
STEEPNESS_LIMITS = (float(np.log(0.01)), float(np.log(1e6)))


@dataclass(frozen=True, eq=False)
class MaximumLikelihood:
    """Each group's maximum in its family's coordinates; NaN where it has none."""

    family: Family
    sample: Sample
    steepness: FloatArray
    level: FloatArray
    shape_is_free: BoolArray

    def take(self, groups: IntArray) -> "MaximumLikelihood":
        parameters = self.steepness[groups], self.level[groups], self.shape_is_free[groups]
        return MaximumLikelihood(self.family, self.sample.take(groups), *parameters)

    def condensed(self) -> "MaximumLikelihood":
        return replace(self, sample=self.sample.condensed)


def maximise_weibull(sample: Sample, shape: FloatArray, near: FloatArray | None = None) -> MaximumLikelihood:
    """`shape` is NaN where it is to be fitted. `near` is a steepness to start from."""
    free = np.isnan(shape)
    possible = (sample.all_failures > 0) & ~(free & sample.fits_one_instant())
    exact = sample.uppers.segments.sizes == 0
    near = _rough_steepness(sample) if near is None else near
    guess = np.where(possible, np.where(free, near, np.log(shape)), np.nan)
    root, _ = find_root(_profile_score, sample, np.where(free & exact, guess, np.nan), STEEPNESS_LIMITS, 1e-6)
    steepness = np.where(free & exact, root, guess)

    # At a given shape the best scale has a closed form. With intervals, that at their upper ends is a start.
    uppers = sample.uppers
    exposure = power_sums(sample, np.exp(steepness))[0]
    exposure += uppers.total(np.exp(uppers.segments.spread(np.exp(steepness)) * uppers.log_age))
    level = np.log(sample.all_failures / exposure)
    if not exact.all():
        iterated = maximise(MaximumLikelihood(WEIBULL, sample, np.where(exact, np.nan, steepness), level, free))
        steepness, level = np.where(exact, steepness, iterated.steepness), np.where(exact, level, iterated.level)
    return MaximumLikelihood(WEIBULL, sample, steepness, level, free)


def _rough_steepness(sample: Sample) -> FloatArray:
    """From the scatter of the failures, held down by the oldest life."""
    squares = sum(rows.total(rows.log_age**2) for rows in (sample.failures, sample.uppers))
    scatter = np.sqrt((squares + sample.uppers.counts / 4) / sample.all_failures)
    oldest = sample.suspensions.segments.max(sample.suspensions.log_age)
    return np.log(1.2 / np.maximum(scatter, oldest / 2))


def _profile_score(sample: Sample, steepness: FloatArray, _: IntArray) -> tuple[FloatArray, FloatArray]:
    """The slope of the Weibull log-likelihood per failure, with the scale at its best. It crosses zero at most once."""
    shape = np.exp(steepness)
    total, first, second = power_sums(sample, shape)
    excess = shape * sample.failures.total_log_age / sample.failures.counts - first / total
    return 1 + excess, excess - second / total + (first / total) ** 2


def maximise_from_weibull(family: Family, weibull: MaximumLikelihood, shape: FloatArray) -> MaximumLikelihood:
    """Another family's maximum, starting from the member that matches the Weibull at the pivot age."""
    z = np.clip(weibull.level, -30, 2)
    failed_by_pivot = -np.expm1(-np.exp(z))
    if isinstance(family, LocationScale):
        matching_z = family.standard_quantile(failed_by_pivot)
        guess = weibull.steepness + WEIBULL.standard_density(z)[0] - family.standard_density(matching_z)[0]
    else:
        # A gamma's shape equals the Weibull's in the lower tail, and is nearer its square over a whole life.
        guess = weibull.steepness * (1 + np.minimum(1.3 * failed_by_pivot**0.4, 0.85))
    # A Weibull's lower tail is long. Another family's may give the earliest failure no chance at all at that slope.
    earliest = np.minimum(
        *(rows.segments.min(rows.log_age) for rows in (weibull.sample.failures, weibull.sample.uppers))
    )
    guess = np.minimum(
        guess, np.log(20 / np.clip(-earliest, 1e-9, 20)) * (1 if isinstance(family, LocationScale) else 2)
    )
    free = np.isnan(shape)
    steepness = np.where(free, guess, family.steepness(shape))
    level = family.level(steepness, np.zeros_like(z), failed_by_pivot)
    return maximise(MaximumLikelihood(family, weibull.sample, steepness, level, free))


def maximise(start: MaximumLikelihood) -> MaximumLikelihood:
    """The maximum of the likelihood, by Newton's method from a starting point."""

    def log_likelihood(sample: Sample, point: FloatArray) -> Curve:
        return start.family.log_likelihood(sample, point[:, 0], point[:, 1]).curve()

    free = np.stack([start.shape_is_free, np.ones_like(start.shape_is_free)], axis=1)
    point, _, _, peaked = newton_ascent(
        log_likelihood, start.sample, np.stack([start.steepness, start.level], axis=1), free
    )
    point[~peaked | (start.shape_is_free & (point[:, 0] < STEEPNESS_LIMITS[0]))] = np.nan
    return replace(start, steepness=point[:, 0].copy(), level=point[:, 1].copy())
