"""Operating regimes: a few ways of running that move many readings at once, and say nothing of wear."""

import numpy as np

from reliability_core.arrays import FloatArray, IntArray

MOST_REGIMES, MOST_VISITS = 10, 2000
MOVE_TOGETHER = 0.8
"""Parameters whose steps from visit to visit correlate this well, and are most of their variance, follow the duty."""
SHARP_DROP = 5.0
"""One more true regime divides the scatter within regimes by more than this. Halving an even spread gives 4."""


def find_regimes(scores: FloatArray) -> IntArray:
    """The regime of each visit, by k-means on its standard `scores` (NaN where unread). All 0 if there is only one."""
    one = np.zeros(len(scores), np.int64)
    taken = np.unique(np.linspace(0, len(scores) - 2, MOST_VISITS).astype(np.int64))
    steps = scores[taken + 1] - scores[taken]
    read = np.isfinite(steps).astype(float)
    steps = np.nan_to_num(steps)
    squares = (steps**2).T @ read
    correlation = np.abs(steps.T @ steps) / np.sqrt(squares * squares.T + 1e-12) - np.eye(scores.shape[1])
    jumpy = np.diag(squares) > 0.1 * read.sum(0)
    telling = scores[:, jumpy & (correlation.max(1) > MOVE_TOGETHER)]
    if telling.shape[1] < 2:
        return one
    sample = telling[taken]
    centres, best, scatter = np.zeros((1, sample.shape[1])), None, float(np.nanmean(sample**2))
    while len(centres) < MOST_REGIMES:
        # The next centre starts far from the others, but not at the farthest visit, which may be a wild reading.
        far = np.argsort(_distances(sample, centres).min(1), kind="stable")[int(0.98 * len(sample))]
        centres = np.vstack([centres, np.nan_to_num(sample[far])])
        for _ in range(5):
            members = np.eye(len(centres))[_distances(sample, centres).argmin(1)]
            centres = members.T @ np.nan_to_num(sample) / np.maximum(members.T @ np.isfinite(sample), 1)
        misses = _distances(sample, centres).min(1)
        within = float(np.minimum(misses, np.quantile(misses, 0.99)).mean()) / sample.shape[1]
        if scatter > SHARP_DROP * within + 1e-9:
            best = centres
        scatter = within
    return one if best is None else _distances(telling, best).argmin(1)


def _distances(scores: FloatArray, centres: FloatArray) -> FloatArray:
    """Squared, from each visit to each centre, over the parameters that were read."""
    known = np.nan_to_num(scores)
    return (known**2).sum(1)[:, None] - 2 * known @ centres.T + np.isfinite(scores) @ (centres**2).T
