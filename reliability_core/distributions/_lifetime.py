"""What each distribution provides. Parameters and ages broadcast against each other, and a NaN parameter gives NaN."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import BoolArray, FloatArray, floats, quiet
from reliability_core.distributions._family import Family


@dataclass(frozen=True, init=False, eq=False)
class Lifetime(ABC):
    """The distribution of `threshold + scale * x`, where each subclass defines the standard life `x` by its shape."""

    shape: FloatArray
    scale: FloatArray
    threshold: FloatArray

    def __init__(self, shape: ArrayLike, scale: ArrayLike, threshold: ArrayLike = 0.0) -> None:
        # 1 ** NaN is 1, so an unknown shape must blank the scale too.
        shape = floats(shape)
        scale = np.where(np.isnan(shape), np.nan, floats(scale))
        if (shape <= 0).any() or (scale <= 0).any():
            raise ValueError("The shape and the scale must be above zero.")
        shape, scale, threshold = np.broadcast_arrays(shape, scale, floats(threshold))
        vars(self).update(shape=shape, scale=scale, threshold=threshold)

    def __getitem__(self, index: Any) -> Self:
        """The same distribution with its parameters indexed: `life[:, None]` broadcasts against a row of ages."""
        return self._of(**{name: np.asarray(values[index]) for name, values in vars(self).items()})

    @classmethod
    def _of(cls, **parameters: Any) -> Self:
        """From parameters that have been checked already."""
        life = object.__new__(cls)
        vars(life).update(parameters)
        return life

    def with_scale(self, scale: ArrayLike) -> Self:
        """The same distributions, stretched."""
        return self._of(**vars(self) | {"scale": np.broadcast_to(floats(scale), self.scale.shape)})

    def families(self) -> Iterator[tuple[BoolArray, "Lifetime"]]:
        """The lives of each family that the array holds: where they are, and a flat row of them."""
        everywhere = np.ones(self.shape.shape, bool)
        yield everywhere, self[everywhere]

    @quiet
    def cumulative_hazard(self, age: ArrayLike) -> FloatArray:
        """H(t) = -ln R(t)."""
        return self._cumulative_hazard(self._standard(age))

    def survival(self, age: ArrayLike) -> FloatArray:
        """R(t): the chance of lasting beyond an age."""
        return np.exp(-self.cumulative_hazard(age))

    @quiet
    def failure_probability(self, age: ArrayLike, given_age: ArrayLike = 0.0) -> FloatArray:
        """The chance of failing by `age`, for a part that has lasted to `given_age`."""
        return -np.expm1(np.minimum(self.cumulative_hazard(given_age) - self.cumulative_hazard(age), 0.0)) + 0.0

    @quiet
    def hazard(self, age: ArrayLike) -> FloatArray:
        """h(t): the failure rate among the parts that reach an age."""
        return np.where(floats(age) < self.threshold, 0.0, self._hazard(self._standard(age)) / self.scale)[()]

    @quiet
    def density(self, age: ArrayLike) -> FloatArray:
        """f(t) = h(t) R(t)."""
        survival = self.survival(age)
        return np.where(survival == 0, 0.0, self.hazard(age) * survival)[()]

    @quiet
    def age_at_hazard(self, cumulative_hazard: ArrayLike) -> FloatArray:
        """The inverse of H. With H(age) plus a standard exponential draw, it draws a life that has reached `age`."""
        return self.threshold + self.scale * self._age_at_hazard(floats(cumulative_hazard))

    @quiet
    def quantile(self, probability: ArrayLike) -> FloatArray:
        """The age by which this share has failed. 0.1 gives the B10 life."""
        return self.age_at_hazard(-np.log1p(-floats(probability)))

    @quiet
    def mean(self) -> FloatArray:
        """The mean life; infinite where the tail is too long to have one."""
        return self.threshold + self.scale * self._mean()

    @quiet
    def integrated_survival(self, age: ArrayLike) -> FloatArray:
        """M(t), the integral of R from 0 to t: the mean life of parts that are replaced at that age."""
        x = self._standard(age)
        within = self._integrated_survival(x)
        if (endless := np.isinf(x)).any():
            within = np.where(endless, self._mean(), within)
        return np.minimum(floats(age), self.threshold) + self.scale * within

    @staticmethod
    def shape_prior(weibull_shape: FloatArray, log_sd: FloatArray) -> tuple[FloatArray, FloatArray]:
        """A prior on a Weibull shape, carried to the shape that scatters lives as widely: its median and log sd."""
        return weibull_shape, log_sd

    def _standard(self, age: ArrayLike) -> FloatArray:
        return np.maximum(floats(age) - self.threshold, 0.0) / self.scale

    @abstractmethod
    def _cumulative_hazard(self, x: FloatArray) -> FloatArray: ...

    @abstractmethod
    def _hazard(self, x: FloatArray) -> FloatArray: ...

    @abstractmethod
    def _age_at_hazard(self, hazard: FloatArray) -> FloatArray: ...

    @abstractmethod
    def _mean(self) -> FloatArray: ...

    @abstractmethod
    def _integrated_survival(self, x: FloatArray) -> FloatArray: ...


@dataclass(frozen=True)
class Distribution:
    """An entry of the registry: each file of this package has one, as `DISTRIBUTION`."""

    title: str
    """As it opens a sentence, or labels a curve."""
    life: type[Lifetime]
    family: Family
    """Its likelihood. A `LocationScale` also gets rank regression and accelerated tests."""
    clearly_better: float = 6.0
    """How far below the Weibull's its AICc must lie for `auto` to choose it. At 6 it is 20 times as likely."""
