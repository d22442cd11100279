"""A part's own replacement interval, from its multiple of its group's hazard."""

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, quiet
from reliability_core.distributions import Lifetime
from reliability_core.life_model.distributions import equivalent_shape
from reliability_core.thresholds import LIKELY_WEAR, OWN_SAVING, REAL_RATIO

INTERVAL_FACTORS = np.array([1.0, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 0.8, 1.25, 1.5])
"""The multiples of its group's interval that a part may get. A few coarse steps keep due dates still."""


@quiet
def interval_factor(
    life: Lifetime,
    ratio: FloatArray,
    interval: FloatArray,
    cost_ratio: FloatArray,
    minimal: BoolArray,
    may_lengthen: BoolArray,
) -> FloatArray:
    """The multiple of its group's `interval` that suits each part, whose own `life` is given.

    It has the least cost per unit of age, (R + c F) / M, or (1 + c H) / T under `minimal` repair, where c is the
    `cost_ratio` of a failure to a planned change. Where c is NaN the interval only shortens, to keep its reliability.
    """
    ages, column, cost = interval[:, None] * INTERVAL_FACTORS, life[:, None], cost_ratio[:, None]
    renewing = (1 + (cost - 1) * column.failure_probability(ages)) / column.integrated_survival(ages)
    rate = np.where(minimal[:, None], (1 + cost * column.cumulative_hazard(ages)) / ages, renewing)
    worse, better = ratio >= REAL_RATIO, (ratio <= 1 / REAL_RATIO) & may_lengthen
    allowed = np.where(INTERVAL_FACTORS < 1, worse[:, None], better[:, None])
    pays = allowed & (rate <= (1 - OWN_SAVING) * rate[:, :1])
    by_cost = INTERVAL_FACTORS[np.where(pays, rate, np.inf).argmin(axis=1)]

    as_reliable = life.age_at_hazard(life.cumulative_hazard(interval) / ratio) / interval
    nearest = INTERVAL_FACTORS[np.nan_to_num(np.abs(np.log(as_reliable[:, None] / INTERVAL_FACTORS))).argmin(axis=1)]
    wears = equivalent_shape(life) > LIKELY_WEAR
    return np.where(np.isnan(cost_ratio), np.where(worse & wears, nearest, 1.0), by_cost)
