"""A group's Weibull likelihood at a given shape, boiled down to three numbers."""

from typing import NamedTuple

import numpy as np

from reliability_core.arrays import FloatArray, quiet
from reliability_core.lives import Lives

# The shapes that a posterior covers, unless its prior lies near or beyond them.
LOG_SHAPES = (np.log(0.05), np.log(150.0))


class Summary(NamedTuple):
    """ln L = failures y - exp(log_exposure + y) + constant, where exp(y) is the cumulative hazard at the oldest age."""

    failures: FloatArray
    log_exposure: FloatArray
    constant: FloatArray


def oldest_age(lives: Lives) -> FloatArray:
    """Each group's greatest age; 1 where it has no lives."""
    return np.where(lives.segments.sizes > 0, lives.segments.max(lives.age), 1.0)


def censoring_allowance(failures: FloatArray, suspensions: FloatArray) -> FloatArray:
    """The power of the shape by which to multiply a prior that is flat in log scale, as a column.

    That prior spends one failure on the scale, which is right for a complete sample. Where most parts survive it
    favours low shapes, with scales far beyond any age seen, and over many thin groups the error adds up.
    """
    return (suspensions / np.maximum(failures + suspensions, 1e-300))[:, None]


@quiet
def summarise(lives: Lives, log_shape: FloatArray) -> Summary:
    """The summary at a row of log shapes for each group. It is exact unless a failure is known only to an interval."""
    oldest = lives.segments.spread(oldest_age(lives))
    in_interval = ~np.isnan(lives.age_lower)
    exact = lives.count * (lives.failed & ~in_interval)
    log_age = np.log(lives.age / oldest)
    log_survived = np.log(np.where(in_interval, lives.age_lower, lives.age) / oldest)
    late = np.flatnonzero(lives.entry_age > 0)
    log_entry = np.log(lives.entry_age[late] / oldest[late])

    shape = np.exp(log_shape)
    exposure = np.empty(shape.shape)
    for column in range(shape.shape[1]):
        power = lives.segments.spread(shape[:, column])
        hazard = np.exp(power * log_survived)
        hazard[late] -= np.exp(power[late] * log_entry)
        exposure[:, column] = lives.segments.sum(lives.count * hazard)
    failures = lives.segments.sum(exact)[:, None] + np.zeros(shape.shape)
    constant = failures * log_shape + shape * lives.segments.sum(exact * log_age)[:, None]

    if in_interval.any():
        intervals, log_end = lives.where(in_interval), log_age[in_interval]
        log_ratio = np.log(intervals.age_lower / intervals.age)
        for column in range(shape.shape[1]):
            power = intervals.segments.spread(shape[:, column])
            log_width = power * log_end + np.log(-np.expm1(power * log_ratio))
            more = _interval_terms(intervals, log_width, failures[:, column], exposure[:, column])
            for total, part in zip((failures, exposure, constant), more, strict=True):
                total[:, column] += part
    return Summary(failures, np.log(np.maximum(exposure, 1e-300)), constant)


def _interval_terms(
    intervals: Lives, log_width: FloatArray, failures: FloatArray, exposure: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Further failures, exposure and constant that match the sum of ln(1 - exp(-width exp(y))) at the best y."""

    def total(values: FloatArray) -> FloatArray:
        return intervals.segments.sum(intervals.count * values)

    # The start puts each failure in the middle of its interval.
    more_failures, more_exposure = intervals.failures, total(np.exp(log_width) / 2)
    for _ in range(5):
        y = np.clip(np.nan_to_num(np.log((failures + more_failures) / (exposure + more_exposure))), -600, 600)
        log_hazard = log_width + intervals.segments.spread(y)
        hazard = np.exp(np.clip(log_hazard, -30, 4))
        slope = hazard / np.expm1(hazard)
        curvature = total(slope * (slope + hazard - 1))
        more_failures, more_exposure = total(slope) + curvature, curvature * np.exp(-y)
    value = total(np.where(log_hazard < -30, log_hazard, np.log(-np.expm1(-hazard))))
    return more_failures, more_exposure, value - more_failures * y + curvature
