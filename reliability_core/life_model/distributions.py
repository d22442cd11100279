"""The life distributions of many groups, which need not be of one family."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, TextArray
from reliability_core.distributions import Lifetime, by_distribution


@dataclass(frozen=True)
class LifeModels:
    """One life distribution for each group; None and NaN where it has none."""

    distribution: TextArray
    shape: FloatArray
    scale: FloatArray
    threshold: FloatArray

    @classmethod
    def of(cls, distribution: str | TextArray, shape: FloatArray | float, scale: FloatArray) -> "LifeModels":
        """Models without a threshold, wherever there is a scale."""
        blank = np.where(np.isnan(scale), np.nan, 0.0)
        return cls(np.where(np.isnan(scale), np.array(None), distribution), shape + blank, scale, blank)

    @classmethod
    def pop_from(cls, columns: dict[str, Any]) -> "LifeModels":
        """Take the four columns that are named as the fields are out of a table."""
        return cls(*(columns.pop(part.name) for part in fields(cls)))

    @property
    def known(self) -> BoolArray:
        return ~np.isnan(self.scale)

    def where(self, keep: BoolArray, other: "LifeModels") -> "LifeModels":
        """These models where `keep` holds, and the others elsewhere."""
        return LifeModels(**{name: np.where(keep, own, getattr(other, name)) for name, own in vars(self).items()})

    def lives(self, groups: IntArray | slice = slice(None)) -> Iterator[tuple[IntArray, Lifetime]]:
        """The chosen groups by distribution: their places among those chosen, and their `Lifetime`."""
        return by_distribution(
            self.distribution[groups], self.shape[groups], self.scale[groups], self.threshold[groups]
        )

    def evaluate(self, function: Callable[[Lifetime, IntArray], FloatArray], *shape: int) -> FloatArray:
        """A function of the life and the group numbers, for all groups. `shape` is that of one group's result."""
        result = np.full((self.scale.size, *shape), np.nan)
        for rows, life in self.lives():
            result[rows] = function(life, rows)
        return result
