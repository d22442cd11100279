"""Newton's method on many groups at once.

Each group stops when it has converged, so its answer does not depend on the batch, and finished groups are dropped
from the data, so one slow group does not cost further passes over the others.
"""

from collections.abc import Callable
from typing import Generic, Protocol, Self, TypeVar

import numpy as np

from reliability_core.arrays import BoolArray, Curve, FloatArray, IntArray


class Grouped(Protocol):
    @property
    def sizes(self) -> IntArray: ...

    def take(self, groups: IntArray) -> Self: ...


Data = TypeVar("Data", bound=Grouped)


class _Unfinished(Generic[Data]):
    """The groups still being solved. Finished ones stay in `data` until dropping them is worth the copy."""

    def __init__(self, data: Data, active: BoolArray) -> None:
        self.data, self.groups, self.active = data, np.arange(active.size), active

    def remain(self) -> bool:
        if not self.active.any():
            return False
        work = self.data.sizes + 8
        if work[self.active].sum() < 0.6 * work.sum():
            kept = np.flatnonzero(self.active)
            self.data, self.groups, self.active = self.data.take(kept), self.groups[kept], self.active[kept]
        return True


def find_root(
    function: Callable[[Data, FloatArray, IntArray], tuple[FloatArray, ...]],
    data: Data,
    start: FloatArray,
    limits: tuple[float, float],
    tolerance: float,
) -> tuple[FloatArray, list[FloatArray]]:
    """Where a function falls through zero within the limits; NaN where it does not, or where `start` is NaN.

    `function(data, x, groups)` returns the value, its slope (NaN to use the secant) and anything more that the
    caller wants. A NaN value means that x is too high. Also returns that function's last results for each group.
    """
    x = np.clip(start, *limits)
    root, last_x, last_value = (np.full(x.size, np.nan) for _ in range(3))
    low, high, last_step = np.full(x.size, -np.inf), np.full(x.size, np.inf), np.full(x.size, np.inf)
    high_is_real = np.zeros(x.size, dtype=bool)
    results: list[FloatArray] = []
    work = _Unfinished(data, np.isfinite(x))
    if not work.active.any():
        return root, list(function(data, root, work.groups))
    for _ in range(100):
        if not work.remain():
            break
        returned = function(work.data, np.where(work.active, x[work.groups], np.nan), work.groups)
        at = work.groups[work.active]
        results = results or [np.full(x.size, np.nan) for _ in returned]
        for result, values in zip(results, returned, strict=True):
            result[at] = values[work.active]
        here, value, slope = x[at], results[0][at], results[1][at]
        slope = np.where(np.isnan(slope), (value - last_value[at]) / (here - last_x[at]), slope)
        rising = value > 0
        low[at], high[at] = np.where(rising, here, low[at]), np.where(rising, high[at], here)
        high_is_real[at] = np.where(rising, high_is_real[at], ~np.isnan(value))

        usable = (slope < 0) & np.isfinite(slope) & np.isfinite(value)
        step = np.clip(np.where(usable, -value / slope, np.where(rising, 1.0, -1.0)), -1.5, 1.5)
        settled = np.abs(step) < tolerance
        width = high[at] - low[at]
        stray = (here + step <= low[at]) | (here + step >= high[at]) | (np.abs(step) > 0.7 * last_step[at])
        step = np.where(stray & np.isfinite(width) & ~settled, (low[at] + high[at]) / 2 - here, step)

        narrow = width < tolerance**2
        root[at] = np.where(settled | (narrow & high_is_real[at]), here + step, np.nan)
        x[at] = np.clip(here + step, *limits)
        last_x[at], last_value[at], last_step[at] = here, value, np.abs(step)
        work.active[work.active] = ~(settled | narrow | (x[at] == here))
    return root, results


def newton_ascent(
    objective: Callable[[Data, FloatArray], Curve],
    data: Data,
    start: FloatArray,
    free: BoolArray,
    steps: int = 80,
) -> tuple[FloatArray, FloatArray, FloatArray, BoolArray]:
    """Climb from `start` (one row for each group) in the `free` parameters.

    Returns the highest point reached, its value and Hessian, and whether it is a true peak: a likelihood that keeps
    rising towards infinity, or is level along a ridge, has none.
    """
    groups, size = start.shape
    best, step = start.copy(), np.zeros_like(start)
    height, curvature = np.full(groups, -np.inf), np.full((groups, size, size), np.nan)
    peaked = np.zeros(groups, dtype=bool)
    work = _Unfinished(data, np.isfinite(start.sum(axis=1)))
    for _ in range(steps):
        if not work.remain():
            break
        curve = objective(work.data, (best + step)[work.groups])
        at = work.groups[work.active]
        value, gradient, hessian = (part[work.active] for part in curve)
        finite = np.isfinite(value) & np.isfinite(gradient).all(axis=1) & np.isfinite(hessian).all(axis=(1, 2))
        better = finite & (value >= height[at] - 1e-11 * (1 + np.abs(value)))
        step[at[~better]] /= 4
        up = at[better]
        best[up] += step[up]
        height[up], curvature[up] = value[better], hessian[better]
        step[up], concave = _uphill(gradient[better], hessian[better], free[up])

        length = np.abs(step[at]).max(axis=1)
        peaked[up] = concave & (length[better] < 1e-6)
        work.active[work.active] = length >= np.where(better, 1e-6, 1e-9)
    best[peaked] += step[peaked]
    return best, height, curvature, peaked


def _uphill(gradient: FloatArray, hessian: FloatArray, free: BoolArray) -> tuple[FloatArray, BoolArray]:
    """Newton's step, turned uphill where the surface is not concave, and whether it is so in every direction."""
    information = np.where(free[:, :, None] & free[:, None, :], -hessian, np.eye(gradient.shape[1]))
    strengths, directions = np.linalg.eigh(information)
    along = (directions * (gradient * free)[:, :, None]).sum(axis=1) / np.maximum(np.abs(strengths), 1e-10)
    step = (directions * along[:, None, :]).sum(axis=2) * free
    return step / np.maximum(np.abs(step).max(axis=1, keepdims=True) / 2, 1.0), strengths[:, 0] > 1e-6
