"""Likelihood-ratio bounds: how far a quantity can move before the best likelihood left to it has dropped too far."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray, IntArray, quiet
from reliability_core.distributions._family import LogLikelihood
from reliability_core.fitting.maximum import MaximumLikelihood
from reliability_core.fitting.solve import find_root
from reliability_core.sample import Sample

Slice = Callable[[Sample, FloatArray, FloatArray, IntArray], tuple[FloatArray, ...]]
"""At (sample, quantity, the other parameter, groups): the log-likelihood's slope and Hessian in the other parameter,
its value, its slope in the quantity, and its cross derivative."""


@dataclass(frozen=True, eq=False)
class Bounds:
    """For each group; NaN where the data set no limit on that side."""

    lower: FloatArray
    upper: FloatArray


@dataclass(frozen=True, eq=False)
class Profile:
    """The likelihood around a peak, from which its bounds are found."""

    peak: MaximumLikelihood
    confidence: float = 0.95
    surface: Callable[[Sample, FloatArray, FloatArray], LogLikelihood] | None = None
    """The log-likelihood, where it is not simply that of the peak's family."""

    def __post_init__(self) -> None:
        if not 0 < self.confidence < 1:
            raise ValueError("confidence must lie between 0 and 1, such as 0.95.")

    @quiet
    def shape(self) -> Bounds:
        peak, top = self.peak, self._top

        def along(sample: Sample, steepness: FloatArray, level: FloatArray, _: IntArray) -> tuple[FloatArray, ...]:
            terms = self._log_likelihood(sample, steepness, level)
            return terms.l, terms.ll, terms.value, terms.s, terms.sl

        error = np.where(peak.shape_is_free, np.sqrt(-top.ll / (top.ss * top.ll - top.sl**2)), np.nan)
        ends = [
            peak.family.shape(self._end(along, peak.steepness, side * error, peak.level, -top.sl / top.ll, 60.0))
            for side in (-1, 1)
        ]
        return Bounds(*(ends if peak.family.shape(np.ones(1)) > 1 else ends[::-1]))

    @quiet
    def age(self, probability: FloatArray | float | None) -> Bounds:
        """Of the age by which this share has failed; with None, of the scale."""
        peak, top, family, step = self.peak, self._top, self.peak.family, 1e-4

        def level_line(
            log_age: FloatArray, steepness: FloatArray, share: FloatArray | float | None
        ) -> tuple[FloatArray, ...]:
            """The level that keeps the age where it is: its value, and derivatives by s, s twice, age, and both."""
            around = steepness + np.array([[-step], [0.0], [step]])
            levels = family.level(around, log_age, share)
            by_age = family.level(around, log_age + 1, share) - levels
            by_s, twice = (levels[2] - levels[0]) / (2 * step), (levels[2] - 2 * levels[1] + levels[0]) / step**2
            return levels[1], by_s, twice, by_age[1], (by_age[2] - by_age[0]) / (2 * step)

        def along(sample: Sample, log_age: FloatArray, steepness: FloatArray, at: IntArray) -> tuple[FloatArray, ...]:
            share = probability[at] if isinstance(probability, np.ndarray) else probability
            level, by_s, twice, by_age, by_both = level_line(log_age, steepness, share)
            terms, free = self._log_likelihood(sample, steepness, level), peak.shape_is_free[at]
            slope = np.where(free, terms.s + terms.l * by_s, 0.0)
            hessian = np.where(free, terms.ss + 2 * terms.sl * by_s + terms.ll * by_s**2 + terms.l * twice, -1.0)
            cross = np.where(free, (terms.sl + terms.ll * by_s) * by_age + terms.l * by_both, 0.0)
            return slope, hessian, terms.value, terms.l * by_age, cross

        estimate = family.log_age(peak.steepness, peak.level, probability)
        _, by_s, _, by_age, _ = level_line(estimate, peak.steepness, probability)
        cross = (top.sl + top.ll * by_s) * by_age
        drift = np.where(peak.shape_is_free, -cross / (top.ss + 2 * top.sl * by_s + top.ll * by_s**2), 0.0)
        error = (-top.ll * by_age**2 - drift * cross) ** -0.5
        ends = np.exp([self._end(along, estimate, side * error, peak.steepness, drift, 16.0) for side in (-1, 1)])
        ends *= peak.sample.pivot
        return Bounds(*np.where((ends > 0) & np.isfinite(ends), ends, np.nan))

    def _log_likelihood(self, sample: Sample, steepness: FloatArray, level: FloatArray) -> LogLikelihood:
        return (self.surface or self.peak.family.log_likelihood)(sample, steepness, level)

    @cached_property
    def _top(self) -> LogLikelihood:
        return self._log_likelihood(self.peak.sample, self.peak.steepness, self.peak.level)

    def _end(
        self, along: Slice, estimate: FloatArray, error: FloatArray, other: FloatArray, drift: FloatArray, limit: float
    ) -> FloatArray:
        """One end of an interval, searched for in ln(standard errors from the estimate), where it is nearly linear.

        `drift` is how the best value of the other parameter moves with the quantity, and `limit` is how far it may go.
        """
        normal = float(special.ndtri((1 + self.confidence) / 2))
        last, other, drift = estimate.copy(), other.copy(), drift.copy()

        def shortfall(sample: Sample, log_errors: FloatArray, at: IntArray) -> tuple[FloatArray, FloatArray]:
            distance = np.exp(log_errors) * error[at]
            quantity = estimate[at] + distance
            guess = other[at] + np.clip(drift[at] * (quantity - last[at]), -2, 2)
            best, (slope, hessian, value, by_quantity, cross) = find_root(
                lambda part, x, within: along(part, quantity[within], x, at[within]),
                sample,
                guess,
                (-limit, limit),
                1e-3,
            )
            found = np.isfinite(best)
            last[at[found]], other[at[found]], drift[at[found]] = (
                quantity[found],
                best[found],
                (-cross / hessian)[found],
            )
            # The last Newton step was not evaluated: the parabola gives what it would add.
            drop = np.where(found, self._top.value[at] - value + slope**2 / (2 * hessian), np.nan)
            by_quantity = by_quantity - cross * slope / hessian
            return np.log(normal / np.sqrt(2 * drop)), by_quantity * distance / (2 * drop)

        start = np.where(np.isfinite(error), np.log(normal), np.nan)
        return estimate + np.exp(find_root(shortfall, self.peak.sample, start, (-12.0, 7.0), 1e-3)[0]) * error
