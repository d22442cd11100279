"""How a group's parts in service differ from its baseline, boiled down to two kinds of part."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, quiet
from reliability_core.sample import two_point_rule


@dataclass(frozen=True)
class Spread:
    """A row for each group, with a column for the sturdier kind and one for the frailer."""

    pace: FloatArray
    """The baseline's life over that of such a part."""
    share: FloatArray

    @classmethod
    @quiet
    def of(cls, pace: FloatArray, weight: FloatArray, group: IntArray, groups: int) -> "Spread":
        """The two points that share the first three moments of the parts' own paces: Gauss's rule."""
        total = np.bincount(group, weight, groups)
        mean = np.where(total > 0, np.bincount(group, weight * pace, groups) / total, 1.0)
        variance, third = (np.bincount(group, weight * (pace - mean[group]) ** n, groups) / total for n in (2, 3))
        offsets, shares = two_point_rule(*np.where(variance > 1e-12, [variance**0.5, third / variance**1.5], 0.0))
        return cls(np.maximum(mean[:, None] + offsets, 1e-6), shares)

    @classmethod
    def from_columns(cls, columns: Mapping[str, FloatArray]) -> "Spread":
        share = columns["frail_share"]
        return cls(
            np.column_stack([columns["sturdy_pace"], columns["frail_pace"]]), np.column_stack([1 - share, share])
        )

    def __getitem__(self, groups: IntArray) -> "Spread":
        return Spread(self.pace[groups], self.share[groups])

    @property
    def matters(self) -> BoolArray:
        return np.abs(self.pace - 1).max(axis=1) > 1e-9

    @property
    def mean_pace(self) -> FloatArray:
        return (self.pace * self.share).sum(axis=1)
