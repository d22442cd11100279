"""How much each past year says of next year's spending, and how far off that may be."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray

LEAST_DRIFT = 0.05
"""Prices and practice move a plant's yearly spending by at least this share, however steady it has been."""
FIRST_YEAR_DRIFT = 0.15
"""The drift allowed for where there is no second year to show it."""
YEARS_FOR_GROWTH, GROWTH_DAMPING, MOST_GROWTH = 4, 0.5, 0.3
MODEL_YEARS = 3
"""In the range, the reckoned error counts for as much as this many scored years."""


@dataclass(frozen=True)
class SpendingLevel:
    """Next year's spending is `growth` times the mean of the past years, by these `weights`."""

    weights: FloatArray
    growth: float
    variance: float
    """Of next year's spending about that figure, over the figure's square."""


def spending_level(months: FloatArray) -> SpendingLevel:
    """A local level model of the yearly totals. `months` has a row for each year, oldest first.

    A total is its year's level plus noise, whose variance R shows in the steps from month to month. The level drifts
    with a variance Q, which is what the steps from year to year have beyond 2 R. The Kalman filter then weighs the
    years: alike at a steady plant with lumpy costs, and the last alone at one that changes. A year is weighed whole,
    so a yearly shutdown counts once wherever it falls. A lone row may be short of twelve months.
    """
    totals = months.sum(axis=1)
    if totals.max() <= 0:
        return SpendingLevel(np.full(totals.size, 1 / totals.size), 1.0, 0.0)
    noise = months.shape[1] * np.mean(np.diff(months) ** 2) / 2 if months.shape[1] > 1 else totals[0] ** 2 / 4
    if totals.size == 1:
        drift = (FIRST_YEAR_DRIFT * totals[0]) ** 2
    else:
        drift = max(np.mean(np.diff(totals) ** 2) - 2 * noise, 0.0) + (LEAST_DRIFT * totals[-1]) ** 2
    weights, doubt = np.ones(1), noise
    for _ in totals[1:]:
        gain = (doubt + drift) / (doubt + drift + noise)
        weights, doubt = np.append(weights * (1 - gain), gain), (1 - gain) * (doubt + drift)
    level = max(weights @ totals, 1e-3 * totals.max())
    return SpendingLevel(weights, _growth(totals), float((doubt + drift + noise) / level**2))


def _growth(totals: FloatArray) -> float:
    """Half the mean yearly growth, and less of it the less it stands out from its own scatter."""
    if totals.size < YEARS_FOR_GROWTH or totals.min() <= 0:
        return 1.0
    steps = np.diff(np.log(totals))
    mean, error = steps.mean(), steps.var(ddof=1) / steps.size
    shrunk = mean**3 / (mean**2 + error) if mean else 0.0
    return float(np.exp(GROWTH_DAMPING * np.clip(shrunk, -MOST_GROWTH, MOST_GROWTH)))


def scored_variance(variance: float, budgeted: FloatArray, booked: FloatArray) -> float:
    """A reckoned relative `variance`, drawn towards that of the budget's misses in past years."""
    scored = (budgeted > 0) & (booked > 0)
    misses = np.log(booked[scored] / budgeted[scored])
    return float(np.expm1((MODEL_YEARS * np.log1p(variance) + misses @ misses) / (MODEL_YEARS + misses.size)))


def spending_range(total: float, variance: float, confidence: float = 0.8) -> tuple[float, float]:
    """A lognormal range about a positive total. `variance` is in the total's own unit, squared."""
    spread = np.exp(special.ndtri((1 + confidence) / 2) * np.sqrt(np.log1p(variance / total**2)))
    return float(total / spread), float(total * spread)
