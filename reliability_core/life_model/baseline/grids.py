"""Densities held as values on an even grid from 0 to 1, along the last axis."""

from collections.abc import Callable

import numpy as np

from reliability_core.arrays import FloatArray, IntArray

# A density this far below its peak, in logarithms, is left out.
NEGLIGIBLE = 15.0


def zoom(
    log_density: Callable[[IntArray, FloatArray], FloatArray], low: FloatArray, high: FloatArray, points: int
) -> tuple[FloatArray, FloatArray]:
    """An even grid for each row, narrowed until its density fills half of it, and the log density there.

    `log_density` takes row numbers and their grids.
    """
    low, high = low.copy(), high.copy()
    grid, values = np.empty((2, low.size, points))
    rows = np.arange(low.size)
    for _ in range(12):
        grid[rows] = low[rows, None] + (high - low)[rows, None] * np.linspace(0, 1, points)
        values[rows] = np.nan_to_num(log_density(rows, grid[rows]), nan=-1e300, neginf=-1e300)
        matters = values[rows] >= values[rows].max(axis=1, keepdims=True) - NEGLIGIBLE
        first = np.maximum(matters.argmax(axis=1) - 1, 0)
        last = np.minimum(points - matters[:, ::-1].argmax(axis=1), points - 1)
        low[rows], high[rows] = grid[rows, first], grid[rows, last]
        rows = rows[last - first <= points // 2]
        if not rows.size:
            break
    return grid, values


def normalised(log_density: FloatArray) -> FloatArray:
    """Weights that sum to one."""
    weights = np.exp(log_density - log_density.max(axis=-1, keepdims=True))
    return weights / weights.sum(axis=-1, keepdims=True)


def between(values: FloatArray, position: FloatArray) -> FloatArray:
    """Values read off at positions from 0 to 1, along straight lines."""
    steps = values.shape[-1] - 1
    left = np.clip(position * steps, 0, steps - 1).astype(np.int64)
    low, high = np.take_along_axis(values, left, -1), np.take_along_axis(values, left + 1, -1)
    return low + (position * steps - left) * (high - low)


def gauss_rule(weights: FloatArray, points: int) -> tuple[FloatArray, FloatArray]:
    """The few positions and weights that average polynomials as the whole grid does (Stieltjes, Golub and Welsch)."""
    position = np.linspace(0, 1, weights.shape[-1])
    jacobi = np.zeros((*weights.shape[:-1], points, points))
    previous, current = np.zeros(weights.shape), np.sqrt(weights)
    length = np.zeros(weights.shape[:-1])
    for degree in range(points):
        jacobi[..., degree, degree] = centre = (position * current**2).sum(axis=-1)
        if degree + 1 < points:
            following = (position - centre[..., None]) * current - length[..., None] * previous
            jacobi[..., degree + 1, degree] = length = np.sqrt((following**2).sum(axis=-1))
            previous, current = current, following / np.maximum(length, 1e-300)[..., None]
    positions, vectors = np.linalg.eigh(jacobi)
    return np.clip(positions, 0, 1), vectors[..., 0, :] ** 2


def position_at(weights: FloatArray, level: FloatArray) -> FloatArray:
    """The position below which the share `level` of the weight lies. `level` lacks the grid's axis."""
    # Each weight covers the half step on either side of its point.
    reached = np.cumsum(weights, axis=-1)
    point = np.minimum((reached < level[..., None]).sum(axis=-1, keepdims=True), weights.shape[-1] - 1)
    excess = np.take_along_axis(reached, point, -1)[..., 0] - level
    return (point[..., 0] + 0.5 - excess / np.take_along_axis(weights, point, -1)[..., 0]) / (weights.shape[-1] - 1)
