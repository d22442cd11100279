"""The level that a failure rate has reached, where it has changed with the calendar."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.arrays import BoolArray, FloatArray, log_sum, quiet
from reliability_core.thresholds import TO_DIFFER

CHANGE_CHANCE = 0.1
"""Before the records are seen: that the level changes between one period and the next."""
LEVEL_SHAPE = 1.5
"""A new level is gamma distributed about the long-run one, with the weight of this many failures."""


@dataclass(frozen=True)
class Drift:
    """One row for each series. Levels are ratios to the long-run rate, and 1 where no change is `found`."""

    found: BoolArray
    by_period: FloatArray
    latest: FloatArray


@quiet
def find_drift(failures: FloatArray, expected: FloatArray) -> Drift:
    """Average over every way of cutting the periods (columns) into runs of constant level.

    This is Barry and Hartigan's product partition model, with Poisson counts. The counts are first divided by their
    dispersion, so that failures which come in bursts are not taken for a change.
    """
    expected = expected * np.nan_to_num(failures.sum(axis=1) / expected.sum(axis=1), posinf=0.0)[:, None]
    dispersion = _dispersion(failures, expected)[:, None]
    counts, means = failures / dispersion, expected / dispersion
    # The Bayes factor is below this even if every failure came at one instant, so a few failures need no search.
    total = counts.sum(axis=1)
    rows = np.flatnonzero((LEVEL_SHAPE + total) * np.log1p(total / LEVEL_SHAPE) > TO_DIFFER)
    log_factor, latest = np.zeros((2, total.size))
    if rows.size:
        log_factor[rows], latest[rows] = _over_partitions(counts[rows].T, means[rows].T)
    found, by_period = log_factor > TO_DIFFER, (LEVEL_SHAPE + failures) / (LEVEL_SHAPE + expected)
    return Drift(found, np.where(found[:, None], by_period, 1.0), np.where(found, latest, 1.0))


def _over_partitions(failures: FloatArray, expected: FloatArray) -> tuple[FloatArray, FloatArray]:
    """For each series (columns): the log Bayes factor for any change, and the mean of the latest level."""
    periods, series = failures.shape
    counts, means = np.zeros((2, periods + 1, series))
    counts[1:], means[1:] = failures.cumsum(axis=0), expected.cumsum(axis=0)
    log_stay, log_change = np.log1p(-CHANGE_CHANCE), np.log(CHANGE_CHANCE)

    # `before[p]` is the log chance of the periods before p, and of a new run starting at p.
    before = np.zeros((periods + 1, series))
    for end in range(1, periods + 1):
        shape, rate = LEVEL_SHAPE + counts[end] - counts[:end], LEVEL_SHAPE + means[end] - means[:end]
        run = special.gammaln(shape) - shape * np.log(rate)
        run += LEVEL_SHAPE * np.log(LEVEL_SHAPE) - special.gammaln(LEVEL_SHAPE)
        by_start = before[:end] + run + log_stay * np.arange(end - 1, -1, -1)[:, None]
        before[end] = log_sum(by_start, axis=0) + log_change

    prior_odds = np.expm1(-log_stay * (periods - 1))
    log_odds = log_sum(by_start[1:], axis=0) - by_start[0]
    return log_odds - np.log(prior_odds), (special.softmax(by_start, axis=0) * shape / rate).sum(axis=0)


def _dispersion(failures: FloatArray, expected: FloatArray) -> FloatArray:
    """Variance over mean, at least 1, from how neighbouring periods share their failures.

    The largest difference is left out, as it may be the change itself. That takes about a fifth off the mean.
    """
    both = failures[:, 1:] + failures[:, :-1]
    share = expected[:, 1:] / (expected[:, 1:] + expected[:, :-1])
    variance = both * share * (1 - share)
    informative = variance > 0.1
    squares = np.where(informative, (failures[:, 1:] - both * share) ** 2 / variance, 0.0)
    mean = (squares.sum(axis=1) - squares.max(axis=1)) / np.maximum(informative.sum(axis=1) - 1, 1)
    return np.maximum(mean / 0.8, 1.0)
