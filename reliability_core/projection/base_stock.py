"""The stock that serves failures from the shelf, when each part used is reordered at once."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray

DAYS_PER_YEAR = 365.0
SURE = 1e9
"""A rate known from this many failures is as good as certain."""
MOST_STEPS_PER_JOB, MOST_STEPS = 24, 2**16


@dataclass(frozen=True)
class FillRates:
    """The share of failures served from the shelf with a stock of 0, `step`, 2 `step` and so on."""

    step: float
    rates: FloatArray

    def at(self, stock: float) -> float:
        return float(self.rates[int(np.clip(stock / self.step + 1e-9, 0, self.rates.size - 1))])

    def least_stock(self, service_level: float) -> float:
        return self.step * min(int(np.searchsorted(self.rates, service_level - 1e-12)), self.rates.size - 1)


def fill_rates(failures: FloatArray, known_from: FloatArray, quantity: FloatArray, lead_days: float) -> FillRates:
    """For one part, which serves groups with these yearly `failures`, each of which takes its `quantity`.

    A failure is served if the stock covers it and all that was used in the lead time before it. That use is a compound
    Poisson count. Its rate is gamma, with the shape k of the failures that it is `known_from`. More failures happen
    where the rate is high, so the rate that a failure meets has the shape k + 1.
    """
    total = failures.sum()
    shape = min(total**2 / (failures**2 / np.clip(known_from, 0.5, SURE)).sum(), SURE)
    odds = total * lead_days / DAYS_PER_YEAR / shape
    mean = (shape + 1) * odds
    most_jobs = int(mean + 12 * np.sqrt(mean * (1 + odds)) + 25 * (1 + odds))
    if np.ptp(quantity) == 0:
        # The jobs are then negative binomial. A vast count goes in strides.
        stride = most_jobs // MOST_STEPS + 1
        jobs = np.arange(stride, most_jobs + stride + 1, stride)
        return FillRates(quantity[0] * stride, np.append(0.0, special.betaincc(jobs, shape + 1, odds / (1 + odds))))

    whole = np.ceil(quantity).astype(np.int64)
    step = int(
        max(np.gcd.reduce(whole), np.ceil(whole.max() / np.clip(MOST_STEPS // most_jobs, 1, MOST_STEPS_PER_JOB)))
    )
    steps = -(-whole // step)
    size = int(steps.max()) * (most_jobs + 1) + 1
    one_job = np.fft.rfft(np.bincount(steps, failures / total), size)
    earlier = np.exp(-(shape + 1) * special.log1p(odds * (1 - one_job)))
    chances = np.maximum(np.fft.irfft(earlier * one_job, size), 0.0)
    chances[0] = 0.0
    return FillRates(float(step), np.minimum(chances.cumsum(), 1.0))


def waiting_saved(failures: float, lead_days: float) -> float:
    """The days of waiting a year that one spare saves, with these yearly `failures`.

    With no spare, m = rate x lead time failures are waiting on average. With one, m - (1 - exp(-m)) are.
    """
    return float(-np.expm1(-failures * lead_days / DAYS_PER_YEAR) * DAYS_PER_YEAR)
