"""One health index from all of a component's parameters, and what its path shows at a visit."""

import numpy as np

from reliability_core.arrays import FloatArray, IntArray
from reliability_core.prognosis.histories import Histories
from reliability_core.prognosis.regimes import find_regimes

WEAR_SPAN = 0.25
"""The index is fitted to exp(-time left / this share of a typical life): 0 when sound, and 1 at failure."""
RIDGE = 1e-3
WINDOWS = (0.06, 0.18, 0.45)
"""The shares of a typical life over which the level and pace of the index are taken."""
WILDEST = 0.002
"""So large a share of the readings at each end is taken to show the range. Any far beyond are held near it."""


def standard_scores(histories: Histories) -> FloatArray:
    """Each reading in deviations from the mean of its operating regime. One not read is as it was last read."""
    scores = _standardised(histories.values)
    regimes = find_regimes(scores)
    for regime in np.unique(regimes) if regimes.any() else ():
        scores[regimes == regime] = _standardised(histories.values[regimes == regime])
    read = np.isfinite(scores)
    read[histories.first] = True
    latest = np.maximum.accumulate(np.where(read, np.arange(len(scores))[:, None], 0), axis=0)
    scores = np.take_along_axis(scores, latest, 0)
    return np.where(np.isnan(scores), np.nan_to_num(scores[histories.first]).mean(0), scores)


def _standardised(values: FloatArray) -> FloatArray:
    scores = np.full(values.shape, np.nan)
    for number, column in enumerate(values.T):
        if len(read := column[np.isfinite(column)]):
            low, high = np.quantile(read, [WILDEST, 1 - WILDEST], method="nearest")
            held = np.clip(column, low - (high - low) / 2, high + (high - low) / 2)
            scores[:, number] = (held - np.nanmean(held)) / np.nanstd(held) if high > low else 0 * column
    return scores


def index_weights(histories: Histories, scores: FloatArray, visits: IntArray) -> FloatArray:
    """Ridge regression of wear on the `scores` at some visits. The signs say which way is worse.

    A life that has not failed counts only where it went on for long enough to have been sound.
    """
    left = histories.time_left[visits] / (WEAR_SPAN * histories.typical_life)
    failed = histories.failed[histories.life[visits]]
    known = failed | (left > 2)
    wear, inputs = np.exp(-np.where(failed, left, left + 1))[known], scores[visits[known]]
    inputs = inputs - inputs.mean(0)
    return np.linalg.solve(inputs.T @ inputs + (RIDGE * len(wear) + 1) * np.eye(inputs.shape[1]), inputs.T @ wear)


def path_features(histories: Histories, index: FloatArray, visits: IntArray) -> FloatArray:
    """A row for each of `visits`, from it and those before it alone: age, levels, paces and the rise since new."""
    age = histories.age / histories.typical_life
    first = histories.first[histories.life[visits]]
    clock = age + histories.life * (age.max() + 1)
    sums = np.zeros((5, len(age) + 1))
    np.cumsum([np.ones_like(age), age, age**2, index, age * index], axis=1, out=sums[:, 1:])

    def line(start: IntArray, stop: IntArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The mean of some visits, their least-squares slope, and the line's level at the visit asked about."""
        _, time, square, mean, product = (sums[:, stop] - sums[:, start]) / (stop - start)
        slope = np.where(stop - start > 1, (product - time * mean) / np.maximum(square - time**2, 1e-8), 0)
        return mean, slope, mean + slope * (age[visits] - time)

    early = np.searchsorted(clock, clock[first] + WINDOWS[1] / 2, "right")
    when_new, _, _ = line(first, np.minimum(early, visits + 1))
    features = [age[visits]]
    for least_steps, window in enumerate(WINDOWS, 1):
        start = np.minimum(np.searchsorted(clock, clock[visits] - window), visits - least_steps)
        _, slope, level = line(np.maximum(start, first), visits + 1)
        features += [level, slope]
    return np.column_stack([*features, features[3] - when_new])
