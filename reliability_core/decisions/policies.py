"""Replacement policies for a known life distribution. Lives and costs broadcast against each other.

Cp is the planned cost, Cf the cost of a failure, R the survival, F = 1 - R, and M(t) the integral of R up to t.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_core.arrays import FloatArray, floats, quiet
from reliability_core.distributions import Lifetime, Weibull
from reliability_core.minimise import first_dip, geometric_grid, lowest
from reliability_core.renewal.equation import RenewalFunction

# Beyond this cumulative hazard too few parts survive for a replacement to change the cost in any digit.
LAST_HAZARD = 36.0


@dataclass(frozen=True)
class Optimum:
    """A policy's best interval and its cost for each unit of age; NaN where the policy has no optimum."""

    interval: FloatArray
    cost_rate: FloatArray


@quiet
def age_replacement_rate(life: Lifetime, interval: ArrayLike, planned: ArrayLike, failure: ArrayLike) -> FloatArray:
    """(Cp R + Cf F) / M: the long-run cost rate of replacing at an age or on failure, whichever comes first."""
    return _cycle_cost(life, interval, planned, failure) / life.integrated_survival(interval)


@quiet
def simple_rate(life: Lifetime, interval: ArrayLike, planned: ArrayLike, failure: ArrayLike) -> FloatArray:
    """(Cp R + Cf F) / t. It understates the cost, since a part that fails does not serve the whole interval."""
    return _cycle_cost(life, interval, planned, failure) / floats(interval)


@quiet
def minimal_repair_rate(life: Lifetime, interval: ArrayLike, planned: ArrayLike, failure: ArrayLike) -> FloatArray:
    """(Cp + Cf (-ln R)) / t: failures are mended without renewing the part, which is replaced at a fixed age."""
    return (floats(planned) + floats(failure) * life.cumulative_hazard(interval)) / floats(interval)


@quiet
def block_rate(life: Lifetime, interval: FloatArray, planned: FloatArray, failure: FloatArray) -> FloatArray:
    """(Cp + Cf H) / t, with H the renewal function. Takes a flat row of lives and costs, and intervals for each."""
    failures = RenewalFunction(life, np.fmax.reduce(interval, axis=1))
    return (planned[:, None] + failure[:, None] * failures(interval)) / interval


def optimal_age_replacement(life: Lifetime, planned_cost: ArrayLike, failure_cost: ArrayLike) -> Optimum:
    """The age t that minimises (Cp R(t) + Cf F(t)) / M(t). Assumes that a replacement is as good as new.

    Cp is `planned_cost` and Cf is `failure_cost`, each the whole cost of one event. R is the survival of `life`,
    F = 1 - R, and M the integral of R. At the optimum, h M - F = Cp / (Cf - Cp), where h is the hazard rate.

    NaN where running to failure is as cheap. With downtimes for costs, it gives the best availability.
    """
    return _solve(_best_age, life, planned_cost, failure_cost)


def optimal_simple_cost(life: Lifetime, planned_cost: ArrayLike, failure_cost: ArrayLike) -> Optimum:
    """The first local minimum of (Cp R(t) + Cf F(t)) / t, which has no other: it falls to 0 as t grows."""
    return _solve(_best_simple, life, planned_cost, failure_cost)


def optimal_block_replacement(life: Lifetime, planned_cost: ArrayLike, failure_cost: ArrayLike) -> Optimum:
    """Replace at fixed dates whatever the age, and on failure: the period t that minimises (Cp + Cf H(t)) / t.

    Cp is `planned_cost`, Cf is `failure_cost`, and H the renewal function of `life`: the failures expected by t.
    NaN where running to failure is as cheap.
    """
    return _solve(_best_block, life, planned_cost, failure_cost)


def optimal_minimal_repair(life: Lifetime, planned_cost: ArrayLike, failure_cost: ArrayLike) -> Optimum:
    """The age t that minimises (Cp - Cf ln R(t)) / t, where a repair leaves the part as old as it was.

    Cp is `planned_cost`, Cf is `failure_cost`, and R the survival of `life`. For a Weibull,
    t = scale (Cp / (Cf (shape - 1))) ^ (1 / shape). Where the hazard falls late in life, this is the first minimum.
    """
    return _solve(_best_minimal, life, planned_cost, failure_cost)


def reliability_interval(life: Lifetime, target: ArrayLike) -> FloatArray:
    """The age t that the share `target` of new parts reach: R(t) = target."""
    return life.age_at_hazard(-np.log(floats(target)))


def _cycle_cost(life: Lifetime, interval: ArrayLike, planned: ArrayLike, failure: ArrayLike) -> FloatArray:
    return floats(planned) - (floats(failure) - floats(planned)) * np.expm1(-life.cumulative_hazard(interval))


Solver = Callable[[Lifetime, FloatArray, FloatArray], tuple[FloatArray, FloatArray]]


@quiet
def _solve(solver: Solver, life: Lifetime, planned_cost: ArrayLike, failure_cost: ArrayLike) -> Optimum:
    """Hand a solver the flat rows that can have an optimum, and give its answers the shape of the question."""
    columns = np.broadcast_arrays(life.shape, life.scale, life.threshold, floats(planned_cost), floats(failure_cost))
    shape, scale, threshold, planned, failure = (column.ravel() for column in columns)
    if np.any(planned < 0) or np.any(failure < 0):
        raise ValueError("A cost cannot be below zero.")
    dear_enough = 0.0 if solver is _best_minimal else planned
    rows = np.flatnonzero(np.isfinite(shape + scale + planned + failure) & (planned > 0) & (failure > dear_enough))
    answers = np.full((2, shape.size), np.nan)
    if rows.size:
        flat = type(life)(shape=shape[rows], scale=scale[rows], threshold=threshold[rows])
        answers[:, rows] = solver(flat, planned[rows], failure[rows])
    answers[:, ~np.isfinite(answers).all(axis=0)] = np.nan
    return Optimum(*(answer.reshape(columns[0].shape)[()] for answer in answers))


def _best_age(life: Lifetime, planned: FloatArray, failure: FloatArray) -> tuple[FloatArray, FloatArray]:
    interval, rate = np.full((2, planned.size), np.nan)
    plain = isinstance(life, Weibull) & (life.threshold == 0)
    rows = plain & (life.shape > 1)
    hazard = _weibull_hazard_at_optimum(life.shape[rows], (planned / (failure - planned))[rows])
    interval[rows] = life.scale[rows] * hazard ** (1 / life.shape[rows])
    # At the optimum, the rate is (Cf - Cp) h(t).
    rate[rows] = ((failure - planned) * life.shape)[rows] * hazard / interval[rows]
    if not plain.all():
        interval[~plain], rate[~plain] = _search_age(life[~plain], planned[~plain], failure[~plain])
    return interval, rate


def _weibull_hazard_at_optimum(shape: FloatArray, odds: FloatArray) -> FloatArray:
    """Solve h M - F = Cp / (Cf - Cp) for z = (t / scale) ^ shape, by Newton's method in logarithms.

    The left side is concave in z and at most (shape - 1) z, so the start lies below the root and the steps rise to it.
    """
    power = 1 / shape
    hazard, mean = odds / (shape - 1), special.gamma(power)
    rows = np.flatnonzero(hazard < LAST_HAZARD)
    for _ in range(40):
        z, a = hazard[rows], power[rows]
        h_times_m = z ** (1 - a) * mean[rows] * special.gammainc(a, z)
        left_side = h_times_m + np.expm1(-z)
        step = np.log(odds[rows] / left_side) * left_side / ((1 - a) * h_times_m)
        hazard[rows] = z * np.exp(step)
        rows = rows[(np.abs(step) > 1e-6) & (hazard[rows] < LAST_HAZARD)]
        if not rows.size:
            break
    return np.where(hazard < LAST_HAZARD, hazard, np.nan)


def _search_age(life: Lifetime, planned: FloatArray, failure: FloatArray) -> tuple[FloatArray, FloatArray]:
    # The rate is at least Cp / t, so no age below Cp / Cf of the mean life can beat running to failure.
    grid = geometric_grid(0.9 * planned / failure * life.mean(), life.age_at_hazard(LAST_HAZARD / 2), 64)
    interval, rate = lowest(lambda t: age_replacement_rate(life[:, None], t, planned[:, None], failure[:, None]), grid)
    return np.where(rate < (1 - 1e-9) * failure / life.mean(), interval, np.nan), rate


def _best_block(life: Lifetime, planned: FloatArray, failure: FloatArray) -> tuple[FloatArray, FloatArray]:
    interval, rate = np.full((2, planned.size), np.nan)
    # A block policy never beats the best age policy, and its optimum lies near that one's.
    best_age, _ = _best_age(life, planned, failure)
    rows = np.isfinite(best_age)
    life, planned, failure = life[rows], planned[rows], failure[rows]
    reach = 2.5 * np.minimum(best_age[rows], life.mean())
    failures = RenewalFunction(life, reach)
    grid = reach[:, None] * np.linspace(0, 1, 49)[1:]
    age, cost = lowest(lambda t: (planned[:, None] + failure[:, None] * failures(t)) / t, grid, steps=20)
    pays = (cost < (1 - 1e-6) * failure / life.mean()) & (age < 0.99 * reach)
    interval[rows], rate[rows] = np.where(pays, age, np.nan), cost
    return interval, rate


def _best_simple(life: Lifetime, planned: FloatArray, failure: FloatArray) -> tuple[FloatArray, FloatArray]:
    grid = _ages_by_hazard(life, 1e-3 * planned / failure, 10.0)
    return first_dip(lambda t: simple_rate(life[:, None], t, planned[:, None], failure[:, None]), grid)


def _best_minimal(life: Lifetime, planned: FloatArray, failure: FloatArray) -> tuple[FloatArray, FloatArray]:
    interval = life.scale * (planned / failure / np.where(life.shape > 1, life.shape - 1, np.nan)) ** (1 / life.shape)
    rows = ~(isinstance(life, Weibull) & (life.threshold == 0))
    if rows.any():
        others, costs = life[rows, None], (planned[rows, None], failure[rows, None])
        grid = _ages_by_hazard(life[rows], 1e-3 * np.minimum(planned / failure, 1)[rows], 600.0)
        interval[rows], _ = first_dip(lambda t: minimal_repair_rate(others, t, *costs), grid)
    return interval, minimal_repair_rate(life, interval, planned, failure)


def _ages_by_hazard(life: Lifetime, first: FloatArray, last: float) -> FloatArray:
    """A grid that is close wherever parts fail, with one age in front that lies before any threshold."""
    ages = life[:, None].age_at_hazard(geometric_grid(first, np.full(first.shape, last), 127))
    return np.concatenate([ages[:, :1] / 2, ages], axis=1)
