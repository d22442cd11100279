"""The Weibull: the usual model of wear-out, and the start of every other fit."""

import numpy as np
from scipy import special

from reliability_core.arrays import Curve, FloatArray
from reliability_core.distributions._family import LocationScale, LogLikelihood
from reliability_core.distributions._lifetime import Distribution, Lifetime
from reliability_core.sample import Sample


class Weibull(Lifetime):
    """R(t) = exp(-((t - threshold) / scale) ^ shape)."""

    def _cumulative_hazard(self, x: FloatArray) -> FloatArray:
        return x**self.shape

    def _hazard(self, x: FloatArray) -> FloatArray:
        return self.shape * x ** (self.shape - 1)

    def _age_at_hazard(self, hazard: FloatArray) -> FloatArray:
        return hazard ** (1 / self.shape)

    def _mean(self) -> FloatArray:
        return special.gamma(1 + 1 / self.shape)

    def _integrated_survival(self, x: FloatArray) -> FloatArray:
        """The age of the survivors, and that of the failures. scipy is far quicker at this gamma than at 1 / shape."""
        hazard = x**self.shape
        return x * np.exp(-hazard) + self._mean() * special.gammainc(1 + 1 / self.shape, hazard)


class WeibullFamily(LocationScale):
    def standard_density(self, z: FloatArray) -> Curve:
        hazard = np.exp(np.minimum(z, 200))
        return z - hazard, 1 - hazard, -hazard

    def standard_survival(self, z: FloatArray) -> Curve:
        value = -np.exp(np.minimum(z, 200))
        return value, value, value

    def standard_quantile(self, probability: FloatArray | float) -> FloatArray:
        return np.log(-np.log1p(-probability))

    def _without_intervals(self, sample: Sample, steepness: FloatArray, level: FloatArray) -> LogLikelihood:
        """The general sum, regrouped to take one exponential a row."""
        shape, failures = np.exp(steepness), sample.failures.counts
        rise = shape * sample.failures.total_log_age
        hazard, first, second = power_sums(sample, shape) * np.exp(level)
        value = failures * (steepness + level) + rise - hazard
        return LogLikelihood(value, failures + rise - first, failures - hazard, rise - first - second, -first, -hazard)


def power_sums(sample: Sample, shape: FloatArray) -> FloatArray:
    """Each group's sum of age ^ shape over exits less entries, times (shape x log age) to the powers 0, 1 and 2."""
    sums = np.zeros((3, shape.size))
    for rows, sign in ((sample.failures, 1.0), (sample.suspensions, 1.0), (sample.entries, -1.0)):
        if rows.count.size:
            term = rows.segments.spread(shape)
            term *= rows.log_age
            np.exp(term, out=term)
            for power, factor in enumerate((rows.count, rows.log_age, rows.log_age)):
                term *= factor
                sums[power] += sign * rows.segments.sum(term)
    sums[1:] *= shape
    sums[2] *= shape
    return sums


WEIBULL = WeibullFamily()
DISTRIBUTION = Distribution("Weibull", Weibull, WEIBULL)
