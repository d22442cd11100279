"""The life distributions of many groups, which need not be of one family."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, TextArray, quiet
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

    def take(self, groups: IntArray) -> "LifeModels":
        return LifeModels(*(values[groups] for values in vars(self).values()))

    def at_ratio(self, ratio: FloatArray) -> "LifeModels":
        """With each hazard multiplied."""
        return replace(self, scale=self.evaluate(lambda life, rows: at_ratio(life, ratio[rows]).scale))

    def hazard_between(self, first_age: FloatArray, last_age: FloatArray) -> FloatArray:
        return self.evaluate(
            lambda life, rows: life.cumulative_hazard(last_age[rows]) - life.cumulative_hazard(first_age[rows])
        )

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


@quiet
def at_ratio(life: Lifetime, ratio: FloatArray) -> Lifetime:
    """With the median life of `ratio` times the hazard. A Weibull gets exactly scale x ratio^(-1 / shape).

    `ratio` has one value for each row of `life`.
    """
    if (ratio == 1).all():
        return life
    ratio = ratio.reshape(-1, *[1] * (life.scale.ndim - 1))
    median, own = (life.age_at_hazard(np.log(2) / each) - life.threshold for each in (1.0, ratio))
    return life.with_scale(np.where(ratio == 1, life.scale, life.scale * np.clip(own / median, 1e-6, 1e6)))


@quiet
def equivalent_shape(life: Lifetime) -> FloatArray:
    """The shape of the Weibull that has the same B10 and median lives."""
    return np.log(np.log(0.5) / np.log(0.9)) / np.log(life.quantile(0.5) / life.quantile(0.1))
