"""All six policies side by side, for lives that are taken as known."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import FloatArray, quiet
from reliability_core.decisions.policies import (
    age_replacement_rate,
    minimal_repair_rate,
    optimal_age_replacement,
    optimal_block_replacement,
    optimal_minimal_repair,
    optimal_simple_cost,
    reliability_interval,
    simple_rate,
)
from reliability_core.distributions import Lifetime
from reliability_core.renewal.equation import RenewalFunction


@dataclass(frozen=True)
class PolicyCosts:
    """For each life; NaN where unknown. Downtimes are in the unit of age."""

    planned_cost: FloatArray
    failure_cost: FloatArray
    planned_downtime: FloatArray
    failure_downtime: FloatArray


@quiet
def optimal_intervals(life: Lifetime, costs: PolicyCosts, reliability_target: FloatArray) -> dict[str, FloatArray]:
    """For each policy, three rows: its optimal interval, and its cost rate and availability there."""
    money, downtimes = (costs.planned_cost, costs.failure_cost), (costs.planned_downtime, costs.failure_downtime)
    block = optimal_block_replacement(life, *money)
    # The block rate is (Cp + Cf H) / t, which gives H without solving for it again.
    block_failures = (block.cost_rate * block.interval - costs.planned_cost) / costs.failure_cost
    block_downtime = (costs.planned_downtime + costs.failure_downtime * block_failures) / block.interval
    table = {"block": np.array([block.interval, block.cost_rate, _availability(block_downtime)])}
    for policy, interval in {
        "cost": optimal_age_replacement(life, *money).interval,
        "simple_cost": optimal_simple_cost(life, *money).interval,
        "reliability": reliability_interval(life, reliability_target),
        "availability": optimal_age_replacement(life, *downtimes).interval,
        "minimal_repair": optimal_minimal_repair(life, *money).interval,
    }.items():
        true_rate = minimal_repair_rate if policy == "minimal_repair" else age_replacement_rate
        cost_rate = (simple_rate if policy == "simple_cost" else true_rate)(life, interval, *money)
        table[policy] = np.array([interval, cost_rate, _availability(true_rate(life, interval, *downtimes))])
    return table


@quiet
def policy_curves(life: Lifetime, costs: PolicyCosts, intervals: FloatArray) -> dict[str, FloatArray]:
    """What each policy weighs, at a row of intervals for each life."""
    each, planned, failure = life[:, None], costs.planned_cost[:, None], costs.failure_cost[:, None]
    downtime = age_replacement_rate(each, intervals, costs.planned_downtime[:, None], costs.failure_downtime[:, None])
    # A few lives on, failures come at a steady rate, so a longer reach would only coarsen the steps.
    reach = np.minimum(intervals[:, -1], 8 * life.mean())
    within = np.minimum(intervals, reach[:, None])
    renewals = RenewalFunction(life, reach)(within) + (intervals - within) / each.mean()
    return {
        "cost_rate": age_replacement_rate(each, intervals, planned, failure),
        "simple_cost_rate": simple_rate(each, intervals, planned, failure),
        "block_cost_rate": (planned + failure * renewals) / intervals,
        "minimal_repair_cost_rate": minimal_repair_rate(each, intervals, planned, failure),
        "reliability": each.survival(intervals),
        "availability": _availability(downtime),
    }


def _availability(downtime_rate: FloatArray) -> FloatArray:
    """M / (M + downtime in a cycle), from the downtime for each unit of age."""
    return 1 / (1 + downtime_rate)
