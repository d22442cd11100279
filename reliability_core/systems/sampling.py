"""Estimates from a simulation with their 95% bounds. Seeing no outage never counts as certainty."""

import hashlib
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_core.arrays import FloatArray, floats

Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Estimate:
    """A simulated figure, and the bounds that its sampling error leaves."""

    value: float
    lower: float
    upper: float

    @property
    def half_width(self) -> float:
        return (self.upper - self.lower) / 2

    def complement(self, whole: float = 1.0) -> "Estimate":
        """What this leaves of a whole, as a share of it."""
        return Estimate(1 - self.value / whole, max(1 - self.upper / whole, 0.0), 1 - self.lower / whole)


def surviving_share(survivors: ArrayLike, trials: int) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The share, with Clopper-Pearson bounds. Where all survived, half a failure is counted."""
    survivors = floats(survivors)
    lost = trials - survivors
    lower = np.where(survivors > 0, special.betaincinv(np.maximum(survivors, 1), lost + 1, 0.025), 0.0)
    upper = np.where(lost > 0, special.betaincinv(survivors + 1, np.maximum(lost, 1), 0.975), 1.0)
    return np.where(lost > 0, survivors / trials, 1 - 0.5 / trials), lower, upper


def mean_downtime(downtimes: FloatArray, long_outage: float) -> Estimate:
    """The mean, with gamma bounds, which suit a sum of a few rare outages and become the normal ones for many.

    The upper bound allows for one more outage of length `long_outage`. Where there was none, half of one is counted.
    """
    count, total = downtimes.size, float(downtimes.sum())
    variance = count * float(downtimes.var(ddof=1))
    lower = _gamma_quantile(total, variance, 0.025)
    upper = _gamma_quantile(total + long_outage, variance + long_outage**2, 0.975)
    return Estimate((total or long_outage / 2) / count, lower / count, upper / count)


def count_bounds(count: float) -> tuple[float, float]:
    """The exact 95% Poisson bounds of a count n: the 2.5% point of Gamma(n), and the 97.5% point of Gamma(n + 1)."""
    return _gamma_quantile(count, count, 0.025), _gamma_quantile(count + 1, count + 1, 0.975)


def _gamma_quantile(mean: float, variance: float, probability: float) -> float:
    if variance <= (1e-9 * mean) ** 2:
        return mean
    return float(special.gammaincinv(mean**2 / variance, probability)) * variance / mean


def seed_of(*names: str | int) -> int:
    """A seed that is the same in every process."""
    return int.from_bytes(hashlib.sha256("\0".join(map(str, names)).encode()).digest()[:8], "little")


def on_threads(function: Callable[[Item], Result], items: Sequence[Item], threads: int | None) -> list[Result]:
    """The function of each item, in order. None uses every core."""
    threads = min(threads or os.cpu_count() or 1, len(items))
    if threads <= 1:
        return [function(item) for item in items]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(function, items))
