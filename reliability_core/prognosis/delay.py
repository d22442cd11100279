"""The time from detection to failure: a censored fit that keeps what the data leave uncertain.

The cumulative hazard is rate * ln(1 + tail * x) / tail, with x = (t / typical time) ** shape. A tail of 0 is the
Weibull. The others (Burr) let a fault that has outlasted most of its kind be a slow one, rather than overdue.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import BoolArray, FloatArray

SHAPES = np.geomspace(0.4, 12, 45)
USUAL_SHAPE, SHAPE_SPREAD = 1.7, 0.6
"""The prior's median shape and its deviation in logs: a fault more often worsens with age than not."""
WEIBULL = 1e-100
TAILS = {WEIBULL: 0.6, 0.4: 0.2, 1.5: 0.2}
"""Each with its weight before any data."""
CERTAIN = 1e12
"""So many failures that the rate is as good as known."""


@dataclass(frozen=True)
class Delay:
    """Weighted candidates for the distribution, each with a gamma posterior for its rate."""

    shape: float
    """Of the most likely Weibull."""
    scale: float
    """Of that Weibull."""
    failures: float
    typical: float
    shapes: FloatArray
    tails: FloatArray
    rates: FloatArray
    weights: FloatArray

    @classmethod
    def constant_rate(cls, mttf: float) -> "Delay":
        """All that a bare mean says: S(t) = exp(-t / mttf)."""
        one = np.ones(1)
        return cls(1.0, mttf, CERTAIN, mttf, shapes=one, tails=one * WEIBULL, rates=one, weights=one)

    def survival(self, age: ArrayLike, ahead: ArrayLike) -> FloatArray:
        """The chance that a fault which has lasted to `age` lasts `ahead` longer, both in the fit's unit of time.

        The weighted mean over the candidates of (1 + (H(age + ahead) - H(age)) / n)^-n, for n failures.
        """
        now = np.asarray(age, float)[..., None] / self.typical
        then = now + np.asarray(ahead, float)[..., None] / self.typical
        hazard = self.rates * (_exposure(then, self.shapes, self.tails) - _exposure(now, self.shapes, self.tails))
        return (np.exp(-self.failures * np.log1p(hazard / self.failures)) * self.weights).sum(-1)

    def censored_mean(self, hours: FloatArray, failed: BoolArray) -> float:
        """The mean of some times, with each suspension taken to outlast it by as much as the Weibull expects.

        With no suspension that is the plain mean, and at a constant rate it is the total time per failure.
        """
        from scipy.special import gamma, gammaincc

        ages, power = np.sort(hours[~failed]), 1 + 1 / self.shape
        hazard, mean = np.minimum((ages / self.scale) ** self.shape, 500), self.scale * gamma(power)
        expected = np.maximum(mean * gammaincc(power, hazard) * np.exp(hazard), ages)
        return float((np.sort(hours[failed]).sum() + np.maximum(expected - mean, 0).sum()) / failed.sum())


def fit_delay(hours: ArrayLike, failed: ArrayLike) -> Delay:
    """Fit times from detection, of which those not `failed` are suspensions. One failure is enough.

    The cumulative hazard is H(t) = rate * ln(1 + tail * (t / typical)^shape) / tail, on a grid of shapes and tails.
    The prior is normal in log shape, and flat in log rate, which then integrates out in closed form.
    """
    times, ended = np.asarray(hours, float), np.asarray(failed, bool)
    failure_times = np.sort(times[ended & (times > 0)])
    failures = len(failure_times)
    if not failures:
        raise ValueError("No fault has failed, so there is nothing to fit. Try Delay.constant_rate(mttf).")
    typical = float(np.median(failure_times))
    shapes, tails = np.tile(SHAPES, len(TAILS)), np.repeat([*TAILS], len(SHAPES))
    exposure = _exposure(np.sort(times[times > 0])[:, None] / typical, shapes, tails).sum(0)
    powers = (failure_times[:, None] / typical) ** shapes
    log_posterior = np.log(shapes * powers / (1 + tails * powers)).sum(0) - failures * np.log(exposure)
    log_posterior += np.log(np.repeat([*TAILS.values()], len(SHAPES)) / shapes)
    # A longer tail takes a steeper start for the same spread.
    log_posterior -= (np.log(shapes / USUAL_SHAPE / np.sqrt(1 + tails)) / SHAPE_SPREAD) ** 2 / 2

    rates, weights = failures / exposure, np.exp(log_posterior - log_posterior.max())
    best, kept = np.argmax(log_posterior[: len(SHAPES)]), weights > 1e-3
    scale = typical * rates[best] ** (-1 / shapes[best])
    candidates = (shapes[kept], tails[kept], rates[kept], weights[kept] / weights[kept].sum())
    return Delay(float(shapes[best]), float(scale), failures, typical, *candidates)


def _exposure(relative: FloatArray, shapes: FloatArray, tails: FloatArray) -> FloatArray:
    return np.log1p(tails * relative**shapes) / tails
