"""How far to move from the interval that a plant keeps today."""

from enum import IntEnum

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, quiet
from reliability_core.decisions.expected_costs import ExpectedCosts
from reliability_core.fitting.no_failures import STEEP_SHAPE
from reliability_core.thresholds import CHANCE_TO_DEPART

# One step goes at most this far beyond the ages that parts have been seen to reach.
LONGEST_STEP = 1.5
# Beyond those ages the interval stays below this quantile of the true best age.
CAUTIOUS_QUANTILE = 0.25
# Where fewer parts than this outlast the ages seen, the whole life has been seen.
UNSEEN_SHARE = 0.2
# A step shorter than this is not worth a change of plan.
LEAST_STEP = 1.15


class Move(IntEnum):
    """What the advice does with today's practice."""

    BEST = 0
    """It goes to the best interval, or to running to failure."""
    STEP = 1
    """It lengthens the interval as far as the ages seen allow."""
    KEEP = 2
    """Nothing else is surely cheaper."""
    BARRED = 3
    """Longer might be cheaper, but the costs are not the whole story."""


@quiet
def limit_step(
    costs: ExpectedCosts,
    optima: FloatArray,
    best: FloatArray,
    current: FloatArray,
    seen_age: FloatArray,
    may_lengthen: BoolArray,
    minimum_saving: FloatArray,
) -> tuple[FloatArray, IntArray]:
    """The interval, NaN for running to failure, and its `Move`. Where `current` or `seen_age` is NaN it is `best`.

    `optima` holds the true best age under each draw of the posterior.
    """
    if np.isnan(current + seen_age).all():
        return best.copy(), np.full(best.size, Move.BEST)
    posterior, wanted = costs.posterior, np.nan_to_num(best, nan=np.inf)
    all_seen = posterior.average(posterior.nodes.survival(seen_age[:, None])) < UNSEEN_SHARE
    cautious = np.quantile(optima, CAUTIOUS_QUANTILE, axis=1, method="nearest")
    limit = np.clip(cautious, seen_age, LONGEST_STEP * seen_age)
    limit[all_seen | (costs.planned >= costs.failure)] = np.inf
    interval = np.minimum(wanted, limit)

    savings = costs.of_draws(current) - costs.of_draws(interval)
    pays = savings.mean(axis=1) >= minimum_saving * costs.at(current)
    unsure = ~np.isnan(costs.failure) & ~(pays & ((savings > 0).mean(axis=1) >= CHANCE_TO_DEPART))
    too_small = (interval < wanted) & (interval < LEAST_STEP * current)
    move = np.select(
        [np.isnan(current + seen_age), ~may_lengthen & (wanted > current), unsure | too_small, interval < wanted],
        [Move.BEST, Move.BARRED, Move.KEEP, Move.STEP],
        Move.BEST,
    )
    return np.select([move == Move.BEST, move == Move.STEP], [best, interval], current), move


@quiet
def step_without_failures(
    scale: FloatArray, current: FloatArray, seen_age: FloatArray, planned_cost: FloatArray, failure_cost: FloatArray
) -> FloatArray:
    """The next interval where nothing has worn out: `current`, or longer.

    While failures are rare, the best age is the `weibayes_scale` x (Cp / ((k - 1) (Cf - Cp))) ^ (1 / k).
    """
    odds = planned_cost / ((STEEP_SHAPE - 1) * np.maximum(failure_cost - planned_cost, 0))
    step = np.minimum(scale * odds ** (1 / STEEP_SHAPE), LONGEST_STEP * seen_age)
    return np.where(step >= LEAST_STEP * current, step, current)
