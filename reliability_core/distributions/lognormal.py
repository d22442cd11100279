"""The lognormal: R(t) = 1 - Phi(ln(t / scale) / shape)."""

import numpy as np
from scipy import special

from reliability_core.arrays import Curve, FloatArray
from reliability_core.distributions._family import LocationScale
from reliability_core.distributions._lifetime import Distribution, Lifetime

LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)


class Lognormal(Lifetime):
    """ln t is normal. `shape` is its standard deviation, sigma, and `scale` is the median life."""

    @staticmethod
    def shape_prior(weibull_shape: FloatArray, log_sd: FloatArray) -> tuple[FloatArray, FloatArray]:
        return np.pi / np.sqrt(6) / weibull_shape, log_sd

    def _cumulative_hazard(self, x: FloatArray) -> FloatArray:
        return -special.log_ndtr(-np.log(x) / self.shape)

    def _hazard(self, x: FloatArray) -> FloatArray:
        z = np.log(x) / self.shape
        return np.where(x == 0, 0.0, np.exp(-z * z / 2 - LOG_ROOT_TWO_PI - special.log_ndtr(-z)) / (self.shape * x))

    def _age_at_hazard(self, hazard: FloatArray) -> FloatArray:
        return np.exp(-self.shape * special.ndtri_exp(-hazard))

    def _mean(self) -> FloatArray:
        return np.exp(self.shape**2 / 2)

    def _integrated_survival(self, x: FloatArray) -> FloatArray:
        z = np.log(x) / self.shape
        return x * special.ndtr(-z) + np.exp(self.shape**2 / 2 + special.log_ndtr(z - self.shape))


class LognormalFamily(LocationScale):
    def standard_density(self, z: FloatArray) -> Curve:
        return -z * z / 2 - LOG_ROOT_TWO_PI, -z, np.full(z.shape, -1.0)

    def standard_survival(self, z: FloatArray) -> Curve:
        value = special.log_ndtr(-z)
        hazard = np.exp(-z * z / 2 - LOG_ROOT_TWO_PI - value)
        return value, -hazard, hazard * (z - hazard)

    def standard_quantile(self, probability: FloatArray | float) -> FloatArray:
        return special.ndtri(probability)

    def shape(self, steepness: FloatArray) -> FloatArray:
        return np.exp(-steepness)

    def steepness(self, shape: FloatArray) -> FloatArray:
        return -np.log(shape)


DISTRIBUTION = Distribution("Lognormal", Lognormal, LognormalFamily())
