"""The three-parameter Weibull, whose threshold is an age before which nothing fails.

Its likelihood is infinite where the threshold meets the first failure and the shape is below 1. The estimate is the
first peak on the way there from a threshold of zero, and many samples have none.
"""

from dataclasses import replace

import numpy as np

from reliability_core.arrays import FloatArray, IntArray
from reliability_core.distributions.weibull import WEIBULL
from reliability_core.fitting.maximum import MaximumLikelihood, maximise_weibull
from reliability_core.fitting.solve import find_root
from reliability_core.sample import Rows, Sample


def best_threshold(weibull: MaximumLikelihood, *, roughly: bool = False) -> FloatArray:
    """Each group's threshold; NaN where there is no peak. `roughly` searches a condensed sample."""
    sample, known_shape = weibull.sample, _known_shape(weibull)
    first = np.exp(np.minimum(*(rows.segments.min(rows.log_age) for rows in (sample.failures, sample.uppers))))
    rising, steepness = _slope_in_threshold(weibull) > 0, weibull.steepness.copy()
    if roughly:
        sample = replace(sample.condensed, failures=sample.failures.condensed(fine_start=True))

    def slope(part: Sample, closeness: FloatArray, at: IntArray) -> tuple[FloatArray, FloatArray]:
        """`closeness` is -ln(1 - threshold / first failure)."""
        peak = maximise_weibull(_beyond(part, -np.expm1(-closeness) * first[at]), known_shape[at], steepness[at])
        steepness[at] = np.where(np.isnan(peak.steepness), steepness[at], peak.steepness)
        # Below a shape of 1 the likelihood only rises to its pole, so the search need go no further.
        value = np.where(peak.steepness > 0, _slope_in_threshold(peak) * np.exp(-closeness) * first[at], np.inf)
        return value, np.full(value.size, np.nan)

    start = np.where(rising & (weibull.steepness > 0), 0.7, np.nan)
    closeness = np.where(rising, find_root(slope, sample, start, (0.0, 9.0), 1e-3 if roughly else 1e-6)[0], 0.0)
    return np.where(np.isnan(weibull.level), np.nan, -np.expm1(-closeness) * first * sample.pivot)


def maximise_beyond(weibull: MaximumLikelihood, threshold: FloatArray) -> MaximumLikelihood:
    """The Weibull of the ages beyond a threshold."""
    sample = _beyond(weibull.sample, threshold / weibull.sample.pivot)
    return maximise_weibull(sample, _known_shape(weibull), np.where(np.isnan(threshold), np.nan, weibull.steepness))


def _known_shape(weibull: MaximumLikelihood) -> FloatArray:
    return np.where(weibull.shape_is_free, np.nan, np.exp(weibull.steepness))


def _beyond(sample: Sample, threshold: FloatArray) -> Sample:
    """The sample with each age less the threshold, which is in units of the pivot."""

    def shifted(rows: Rows, drop_earlier: bool = False) -> Rows:
        ages = np.exp(rows.log_age) - rows.segments.spread(threshold)
        if not drop_earlier:
            return replace(rows, log_age=np.log(np.maximum(ages, 0.0)))
        kept = ages > 0
        return Rows(np.log(ages[kept]), rows.count[kept], rows.segments.where(kept))

    suspensions, entries = shifted(sample.suspensions, True), shifted(sample.entries, True)
    lowers, uppers = shifted(sample.lowers), shifted(sample.uppers)
    return Sample(shifted(sample.failures), suspensions, entries, lowers, uppers, sample.pivot)


def _slope_in_threshold(peak: MaximumLikelihood) -> FloatArray:
    """Of the log-likelihood. Raising the threshold lowers each age, and with it each cumulative hazard."""
    sample, shape = peak.sample, np.exp(peak.steepness)

    def hazard(rows: Rows) -> FloatArray:
        spread = rows.segments.spread
        return np.exp(spread(shape - 1) * rows.log_age + spread(peak.level + peak.steepness))

    slope = (1 - shape) * sample.failures.total(np.exp(-sample.failures.log_age))
    for rows, sign in ((sample.failures, 1.0), (sample.suspensions, 1.0), (sample.entries, -1.0)):
        slope += sign * rows.total(hazard(rows))
    if sample.uppers.count.size:
        low, high = (WEIBULL.log_survival(rows, peak.steepness, peak.level) for rows in (sample.lowers, sample.uppers))
        at_lower = np.where(np.isinf(sample.lowers.log_age), 0.0, hazard(sample.lowers))
        slope += sample.uppers.total(at_lower + (at_lower - hazard(sample.uppers)) / np.expm1(low.value - high.value))
    return slope
