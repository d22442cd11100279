"""The log-logistic: like the lognormal with longer tails. Its mean is infinite up to a shape of 1."""

import numpy as np
from scipy import special

from reliability_core.arrays import Curve, FloatArray
from reliability_core.distributions._family import LocationScale
from reliability_core.distributions._lifetime import Distribution, Lifetime


class LogLogistic(Lifetime):
    """R(t) = 1 / (1 + (t / scale) ^ shape). `scale` is the median life."""

    @staticmethod
    def shape_prior(weibull_shape: FloatArray, log_sd: FloatArray) -> tuple[FloatArray, FloatArray]:
        return np.sqrt(2) * weibull_shape, log_sd

    def _cumulative_hazard(self, x: FloatArray) -> FloatArray:
        return np.logaddexp(0.0, self.shape * np.log(x))

    def _hazard(self, x: FloatArray) -> FloatArray:
        return self.shape / (x ** (1 - self.shape) + x)

    def _age_at_hazard(self, hazard: FloatArray) -> FloatArray:
        return np.expm1(hazard) ** (1 / self.shape)

    def _mean(self) -> FloatArray:
        return np.where(self.shape <= 1, np.inf, 1 / np.sinc(1 / self.shape))

    def _integrated_survival(self, x: FloatArray) -> FloatArray:
        power, odds = 1 / self.shape, x**self.shape
        series = np.where(self.shape == 1, np.log1p(x), x * special.hyp2f1(1, power, 1 + power, -odds))
        tail = self._mean() * special.betaincc(1 - power, power, 1 / (1 + odds))
        return np.where((self.shape > 1) & (odds > 1), tail, series)


class LogLogisticFamily(LocationScale):
    def standard_density(self, z: FloatArray) -> Curve:
        value, slope, hessian = self.standard_survival(z)
        return z + 2 * value, 1 + 2 * slope, 2 * hessian

    def standard_survival(self, z: FloatArray) -> Curve:
        value = -np.maximum(z, 0) - np.log1p(np.exp(-np.abs(z)))
        slope = np.expm1(value)
        return value, slope, slope * (1 + slope)

    def standard_quantile(self, probability: FloatArray | float) -> FloatArray:
        return special.logit(probability)


DISTRIBUTION = Distribution("Log-logistic", LogLogistic, LogLogisticFamily())
