"""The stock that serves failures from the shelf, when each part used is reordered at once."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray, quiet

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


def fill_rates(
    failures: FloatArray, known_from: FloatArray, quantity: FloatArray, lead_days: float, rest: FloatArray | float = 0.0
) -> FillRates:
    """For one part, which serves groups with these yearly `failures`, each of which takes its `quantity`.

    A failure is served if the stock covers it and all that was used in the lead time before it. The failures in a lead
    time have a mean m and a variance m + d m^2. Doubt in a rate that is `known_from` k failures adds 1 / k to d, and
    wear takes off the group's `rest`. The count is negative binomial for a positive d, and else binomial. A failure is
    likelier where the count is high, so the count before it has the generating function (1 + d m (1 - z))^-(1 / d + 1).
    """
    total = failures.sum()
    mean = total * lead_days / DAYS_PER_YEAR
    dispersion = (failures / total) ** 2 @ (1 / np.clip(known_from, 0.5, SURE) - rest)
    # A binomial is trusted only while most of its trials do not fail.
    shape = 1 / max(dispersion, 1 / SURE) if dispersion > -1 / SURE else min(1 / dispersion, -2 * mean)
    odds = mean / shape
    spread = 1 + max(odds, 0.0)
    most_jobs = int(mean + 12 * np.sqrt((mean + spread) * spread) + 25 * spread)
    if np.ptp(quantity) == 0:
        # A vast count goes in strides.
        stride = most_jobs // MOST_STEPS + 1
        jobs = np.arange(stride, most_jobs + stride + 1, stride)
        if shape > 0:
            served = special.betaincc(jobs, shape + 1, odds / (1 + odds))
        else:
            served = np.where(jobs < -shape, special.betaincc(jobs, np.maximum(-shape - jobs, 1e-9), -odds), 1.0)
        return FillRates(quantity[0] * stride, np.append(0.0, served))

    whole = np.ceil(quantity).astype(np.int64)
    step = int(
        max(np.gcd.reduce(whole), np.ceil(whole.max() / np.clip(MOST_STEPS // most_jobs, 1, MOST_STEPS_PER_JOB)))
    )
    steps = -(-whole // step)
    size = int(steps.max()) * (most_jobs + 1) + 1
    one_job = np.fft.rfft(np.bincount(steps, failures / total), size)
    earlier = np.exp(-(shape + 1) * special.log1p(odds * (1 - one_job) * (1 - 1e-12)))
    chances = np.maximum(np.fft.irfft(earlier * one_job, size), 0.0)
    chances[0] = 0.0
    return FillRates(float(step), np.minimum(chances.cumsum(), 1.0))


@quiet
def rest_after_failure(
    failures: FloatArray, units: FloatArray, repeats: FloatArray, lead_days: FloatArray
) -> FloatArray:
    """The share of each group's failure rate that one failure takes away for a lead time, because that part is new.

    `repeats` are the failures to expect of the new part in that time. The share is 0 where these are no fewer than
    an average part's, or are NaN, and 1 / `units` where there are none.
    """
    average = failures / units * lead_days / DAYS_PER_YEAR
    return np.nan_to_num(np.clip(1 - repeats / average, 0.0, 1.0) / units, posinf=0.0)


def waiting_saved(failures: float, lead_days: float) -> float:
    """The days of waiting a year that one spare saves, with these yearly `failures`.

    With no spare, m = rate x lead time failures are waiting on average. With one, m - (1 - exp(-m)) are.
    """
    return float(-np.expm1(-failures * lead_days / DAYS_PER_YEAR) * DAYS_PER_YEAR)
