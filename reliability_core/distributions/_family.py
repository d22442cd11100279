"""A distribution's log-likelihood, with its first and second derivatives.

Fits work in two coordinates that are nearly independent and have no unit: `steepness`, which is the log of the shape
(of 1 / sigma for the lognormal), and `level`, which says how far failure has got by the group's pivot age.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from reliability_core.arrays import Curve, FloatArray
from reliability_core.sample import Rows, Sample


class LogLikelihood(NamedTuple):
    """A log-likelihood and its derivatives by steepness (s) and level (l), for each row or each group."""

    value: FloatArray
    s: FloatArray
    l: FloatArray  # noqa: E741
    ss: FloatArray
    sl: FloatArray
    ll: FloatArray

    def plus(self, rows: Rows, terms: "LogLikelihood", sign: float = 1.0) -> "LogLikelihood":
        """These totals of groups, with those of some more rows added."""
        return LogLikelihood(*(total + sign * rows.total(part) for total, part in zip(self, terms, strict=True)))

    def curve(self) -> Curve:
        hessian = np.stack([self.ss, self.sl, self.sl, self.ll], axis=1).reshape(-1, 2, 2)
        return self.value, np.stack([self.s, self.l], axis=1), hessian


class Family(ABC):
    """A distribution with a shape and a scale."""

    @abstractmethod
    def log_density(self, rows: Rows, steepness: FloatArray, level: FloatArray) -> LogLikelihood:
        """Of the log age, for each row."""

    @abstractmethod
    def log_survival(self, rows: Rows, steepness: FloatArray, level: FloatArray) -> LogLikelihood: ...

    @abstractmethod
    def level(self, steepness: FloatArray, log_age: FloatArray, probability: FloatArray | float | None) -> FloatArray:
        """The level at which this share has failed by `log_age`; with None, at which that is the log scale."""

    def log_age(self, steepness: FloatArray, level: FloatArray, probability: FloatArray | float | None) -> FloatArray:
        """The inverse of `level`, which is a straight line in log age."""
        at_pivot = self.level(steepness, np.zeros_like(level), probability)
        return (level - at_pivot) / (self.level(steepness, np.ones_like(level), probability) - at_pivot)

    def shape(self, steepness: FloatArray) -> FloatArray:
        return np.exp(steepness)

    def steepness(self, shape: FloatArray) -> FloatArray:
        return np.log(shape)

    def log_interval(self, sample: Sample, steepness: FloatArray, level: FloatArray) -> LogLikelihood:
        """ln(R(lower) - R(upper)) for each interval. R is 1 at a lower age of zero."""
        from_new = np.isinf(sample.lowers.log_age)
        low = LogLikelihood(
            *(np.where(from_new, 0.0, part) for part in self.log_survival(sample.lowers, steepness, level))
        )
        gap = LogLikelihood(
            *(a - b for a, b in zip(low, self.log_survival(sample.uppers, steepness, level), strict=True))
        )
        odds = 1 / np.expm1(gap.value)
        spread = odds * (1 + odds)
        return LogLikelihood(
            low.value + np.log(-np.expm1(-gap.value)),
            low.s + odds * gap.s,
            low.l + odds * gap.l,
            low.ss + odds * gap.ss - spread * gap.s * gap.s,
            low.sl + odds * gap.sl - spread * gap.s * gap.l,
            low.ll + odds * gap.ll - spread * gap.l * gap.l,
        )

    def log_likelihood(self, sample: Sample, steepness: FloatArray, level: FloatArray) -> LogLikelihood:
        """For each group, less `sample.unit_term`."""
        total = self._without_intervals(sample, steepness, level)
        if sample.uppers.count.size:
            total = total.plus(sample.uppers, self.log_interval(sample, steepness, level))
        return total

    def _without_intervals(self, sample: Sample, steepness: FloatArray, level: FloatArray) -> LogLikelihood:
        total = LogLikelihood(*map(sample.failures.total, self.log_density(sample.failures, steepness, level)))
        for rows, sign in ((sample.suspensions, 1.0), (sample.entries, -1.0)):
            if rows.count.size:
                total = total.plus(rows, self.log_survival(rows, steepness, level), sign)
        return total


class LocationScale(Family):
    """z = exp(steepness) x log age + level has a fixed distribution, so the lives lie straight on its paper."""

    @abstractmethod
    def standard_density(self, z: FloatArray) -> Curve:
        """ln f(z) and its two derivatives."""

    @abstractmethod
    def standard_survival(self, z: FloatArray) -> Curve:
        """ln R(z) and its two derivatives."""

    @abstractmethod
    def standard_quantile(self, probability: FloatArray | float) -> FloatArray: ...

    def level(self, steepness: FloatArray, log_age: FloatArray, probability: FloatArray | float | None) -> FloatArray:
        return (0.0 if probability is None else self.standard_quantile(probability)) - np.exp(steepness) * log_age

    def log_density(self, rows: Rows, steepness: FloatArray, level: FloatArray) -> LogLikelihood:
        rise = rows.segments.spread(np.exp(steepness)) * rows.log_age
        terms = _by_chain_rule(rise, *self.standard_density(rise + rows.segments.spread(level)))
        return terms._replace(value=terms.value + rows.segments.spread(steepness), s=terms.s + 1)

    def log_survival(self, rows: Rows, steepness: FloatArray, level: FloatArray) -> LogLikelihood:
        rise = rows.segments.spread(np.exp(steepness)) * rows.log_age
        return _by_chain_rule(rise, *self.standard_survival(rise + rows.segments.spread(level)))


def _by_chain_rule(rise: FloatArray, value: FloatArray, slope: FloatArray, hessian: FloatArray) -> LogLikelihood:
    mixed = hessian * rise
    return LogLikelihood(value, slope * rise, slope, (mixed + slope) * rise, mixed, hessian)
