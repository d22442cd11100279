"""What it costs to move a replacement, from the failures that the life model expects with and without it."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator

from reliability_core.arrays import FloatArray, IntArray, floats, quiet
from reliability_core.life_model.part_models import PartModels
from reliability_core.projection.outlook import failures_ahead

DAYS = np.arange(0.0, 743, 7)
"""The days ahead at which a curve is kept. A job that misses a shutdown may wait into a second year."""
_SOLVED_DAYS = np.array([0.0, 7, 14, 28, 49, 77, 112, 154, 203, 259, 315, 371, 490, 742])


@dataclass(frozen=True)
class FailureCurves:
    """The failures to expect by each of `DAYS` in a part's place (rows), if nothing is replaced on purpose."""

    present: FloatArray
    new: FloatArray
    """Had the part been fitted today."""

    def expected(self, part: IntArray, is_first: ArrayLike, days: ArrayLike) -> FloatArray:
        """Within `days` from today where `is_first`, and otherwise within as many from a replacement."""
        place = np.maximum(days, 0) / DAYS[1]
        below = np.minimum(place, DAYS.size - 2).astype(np.int64)
        low, high = (np.where(is_first, self.present[part, at], self.new[part, at]) for at in (below, below + 1))
        return low + (place - below) * (high - low)

    def under(self, part: IntArray, days: FloatArray, end: float) -> FloatArray:
        """Each part's failures by `end`, given its replacements in order. One at `end` or later is not made."""
        days, is_first = np.minimum(days, end), np.diff(part, prepend=-1) != 0
        before = self.expected(part, is_first, days - np.where(is_first, 0, np.roll(days, 1)))
        after = self.expected(part, False, end - days) * np.roll(is_first, -1)
        return floats(np.bincount(part, before + after, minlength=len(self.present)))


@quiet
def by_age(models: PartModels, group: IntArray, daily_usage: FloatArray) -> FailureCurves:
    """The curves of parts that follow their age and record."""

    def curves(parts: PartModels) -> FloatArray:
        solved = np.array([failures_ahead(parts, group, daily_usage * days) for days in _SOLVED_DAYS])
        rising = np.maximum.accumulate(np.clip(np.nan_to_num(solved), 0, 1e6))
        return np.asarray(PchipInterpolator(_SOLVED_DAYS, rising)(DAYS).T)

    return FailureCurves(curves(models), curves(replace(models, present=models.repairs.new(models.wear))))


def by_readings(hours: ArrayLike, cumulative_hazard: ArrayLike, new: FloatArray) -> FloatArray:
    """The curve of a part whose readings give its hazard, a power law between these points, and of its successors."""
    logs = np.log(np.clip(np.array([hours, cumulative_hazard], dtype=np.float64), 1e-12, 1e12))
    failed = np.append(0.0, -np.expm1(-np.exp(np.interp(np.log(24 * DAYS[1:]), logs[0], logs[1]))))
    return failed + np.convolve(np.diff(failed, prepend=0.0), new)[: DAYS.size]
