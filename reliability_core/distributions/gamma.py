"""The gamma: the time to the last of several random shocks."""

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray
from reliability_core.distributions._family import Family, LogLikelihood
from reliability_core.distributions._lifetime import Distribution, Lifetime
from reliability_core.sample import Rows


class Gamma(Lifetime):
    """f(t) is proportional to t ^ (shape - 1) exp(-t / scale)."""

    @staticmethod
    def shape_prior(weibull_shape: FloatArray, log_sd: FloatArray) -> tuple[FloatArray, FloatArray]:
        return weibull_shape**1.8, 1.8 * log_sd

    def _cumulative_hazard(self, x: FloatArray) -> FloatArray:
        shape, x = np.broadcast_arrays(self.shape, x)
        hazard = np.empty(x.shape)
        # Each side uses the function that keeps its digits there. Far out, R underflows and a series takes over.
        early = x < shape + 1
        hazard[early] = -np.log1p(-special.gammainc(shape[early], x[early]))
        hazard[~early] = -np.log(special.gammaincc(shape[~early], x[~early]))
        far = (hazard > 700) & np.isfinite(x)
        k, t = shape[far], x[far]
        hazard[far] = t - k * np.log(t) + special.gammaln(k) + np.log(t + 1 - k + (k - 1) / (t + 3 - k))
        return hazard[()]

    def _hazard(self, x: FloatArray) -> FloatArray:
        log_density = special.xlogy(self.shape - 1, x) - x - special.gammaln(self.shape)
        return np.exp(log_density + self._cumulative_hazard(x))

    def _age_at_hazard(self, hazard: FloatArray) -> FloatArray:
        shape, hazard = np.broadcast_arrays(self.shape, hazard)
        x = np.empty(hazard.shape)
        early = hazard < 1
        x[early] = special.gammaincinv(shape[early], -np.expm1(-hazard[early]))
        x[~early] = special.gammainccinv(shape[~early], np.exp(-np.minimum(hazard[~early], 700)))
        far = hazard > 700
        x[far] += (hazard[far] - 700) / (1 - (shape[far] - 1) / x[far])
        return x[()]

    def _mean(self) -> FloatArray:
        return self.shape

    def _integrated_survival(self, x: FloatArray) -> FloatArray:
        return x * special.gammaincc(self.shape, x) + self.shape * special.gammainc(self.shape + 1, x)


class GammaFamily(Family):
    """The level is ln(pivot / mean life), so that x = age / scale = shape x exp(log age + level)."""

    def level(self, steepness: FloatArray, log_age: FloatArray, probability: FloatArray | float | None) -> FloatArray:
        x = 1.0 if probability is None else special.gammaincinv(np.exp(steepness), probability)
        return np.log(x) - steepness - log_age

    def log_density(self, rows: Rows, steepness: FloatArray, level: FloatArray) -> LogLikelihood:
        spread, k = rows.segments.spread, np.exp(steepness)
        shape, log_x = spread(k), rows.log_age + spread(steepness + level)
        x = np.exp(log_x)
        value = shape * log_x - x - spread(special.gammaln(k))
        by_steepness = shape * (log_x + 1 - spread(special.digamma(k))) - x
        twice = by_steepness + shape - spread(k * k * special.zeta(2, k))
        return LogLikelihood(value, by_steepness, shape - x, twice, shape - x, -x)

    def log_survival(self, rows: Rows, steepness: FloatArray, level: FloatArray) -> LogLikelihood:
        """The derivatives by steepness have no closed form, and are taken by differences."""
        step, values, slopes = 1e-4, [], []
        for shifted in (steepness - step, steepness + step, steepness):
            shape = rows.segments.spread(np.exp(np.clip(shifted, -50, 50)))
            log_x = rows.log_age + rows.segments.spread(shifted + level)
            x = np.exp(log_x)
            values.append(-Gamma(shape, 1.0).cumulative_hazard(x))
            log_density = shape * log_x - x - rows.segments.spread(special.gammaln(np.exp(shifted)))
            slopes.append(-np.exp(log_density - values[-1]))
        (before, after, value), slope = values, slopes[2]
        return LogLikelihood(
            value,
            (after - before) / (2 * step),
            slope,
            (after - 2 * value + before) / step**2,
            (slopes[1] - slopes[0]) / (2 * step),
            slope * (shape - x - slope),
        )


DISTRIBUTION = Distribution("Gamma", Gamma, GammaFamily())
