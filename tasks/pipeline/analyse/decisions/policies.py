"""`pm_policies`: each rule's optimum at the textbook fit."""

from collections.abc import Iterator

import numpy as np

from reliability_core.arrays import FloatArray, IntArray
from reliability_core.decisions.policy_table import PolicyCosts, optimal_intervals
from reliability_core.distributions import Lifetime
from reliability_core.life_model.distributions import LifeModels
from wearout.tasks.foundations.figures import percent
from wearout.tasks.foundations.tables.decisions import POLICIES
from wearout.tasks.pipeline.analyse.decisions.groups import Groups
from wearout.tasks.pipeline.analyse.workspace import Workspace

BATCH_GROUPS = 500
RULES = {
    "cost": "The least long-run cost, if the textbook fit is the truth.",
    "simple_cost": "The first minimum of the simple rate, which understates the cost.",
    "availability": "The most time up, if the textbook fit is the truth.",
    "block": "The least cost when replacing at fixed dates, whatever each part's age.",
    "minimal_repair": "The least cost if mending a failure leaves the age as it was.",
}
BOOKED_ONLY = "A cost is as booked, which leaves out lost production."


def compare_policies(work: Workspace, groups: Groups) -> dict[str, FloatArray]:
    """Fill `pm_policies`, and give each policy's intervals."""
    textbook = groups.policies_life
    results = optimise_policies(work, groups, textbook)
    interval, cost_rate, availability = np.concatenate([results[policy] for policy in POLICIES], axis=1)
    intervals = interval.reshape(len(POLICIES), len(groups))
    group, policy = np.tile(np.arange(len(groups)), len(POLICIES)), np.repeat(POLICIES, len(groups))
    reliability = textbook.evaluate(lambda life, rows: life.survival(intervals[:, rows]).T, len(POLICIES))
    # Converting a downtime does not move its optimum, so an unknown usage only hides the availability.
    availability[np.isnan(groups.hours_per_unit[group])] = np.nan
    found, has_availability = np.isfinite(interval).tolist(), np.isfinite(availability).tolist()
    rows = zip(group.tolist(), policy.tolist(), found, has_availability, strict=True)
    work.store(
        "pm_policies",
        groups.names(group)
        | {
            "policy": policy,
            "distribution": textbook.distribution[group],
            "optimal_interval": interval,
            "cost_rate": cost_rate,
            "reliability": reliability.T.ravel(),
            "availability": availability,
            "reason": [_reason(groups, textbook, *row) for row in rows],
        },
    )
    return dict(zip(POLICIES, intervals, strict=True))


def optimise_policies(work: Workspace, groups: Groups, models: LifeModels) -> dict[str, FloatArray]:
    """For each policy, the interval, cost rate and availability of every group."""
    target = groups.numbers(lambda settings: settings.reliability_target)
    batches = list(with_costs(groups, models))
    jobs = [(life, costs, target[rows]) for rows, life, costs in batches]
    results = {policy: np.full((3, len(groups)), np.nan) for policy in POLICIES}
    for (rows, _, _), table in zip(batches, work.map_batches(optimal_intervals, jobs), strict=True):
        for policy in POLICIES:
            results[policy][:, rows] = table[policy]
    return results


def with_costs(groups: Groups, models: LifeModels) -> Iterator[tuple[IntArray, Lifetime, PolicyCosts]]:
    """The groups that have a model, in batches of one distribution, with their costs and downtimes."""
    hours = np.nan_to_num(groups.hours_per_unit, nan=1.0)
    money = np.where(groups.has_costs, [groups.planned_cost, groups.failure_cost], np.nan)
    costs = np.array([*money, groups.planned_downtime_hours / hours, groups.failure_downtime_hours / hours])
    for rows, life in models.lives():
        for start in range(0, rows.size, BATCH_GROUPS):
            batch = slice(start, start + BATCH_GROUPS)
            yield rows[batch], life[batch], PolicyCosts(*costs[:, rows[batch]])


def _reason(groups: Groups, textbook: LifeModels, group: int, policy: str, found: bool, has_availability: bool) -> str:
    if textbook.distribution[group] is None:
        return "Its lives give no textbook fit."
    if not found:
        return f"No optimum: {why_no_optimum(groups, textbook, group, policy)}."
    target = groups.settings[group].reliability_target
    sentences = [RULES.get(policy) or f"The age that {percent(target)} of parts reach."]
    if not groups.has_costs[group]:
        sentences.append("A cost rate needs planned_cost and failure_cost.")
    elif groups.booked_only[group]:
        sentences.append(BOOKED_ONLY)
    if not has_availability:
        sentences.append("Availability needs both downtimes, and the usage where ages are not times.")
    return " ".join(sentences)


def why_no_optimum(groups: Groups, models: LifeModels, group: int, policy: str) -> str:
    if policy == "availability":
        planned, failure = groups.planned_downtime_hours[group], groups.failure_downtime_hours[group]
        if np.isnan(planned + failure):
            return "it needs planned_downtime_hours and failure_downtime_hours"
        if planned >= failure:
            return "a planned replacement takes as long as a failure, or longer"
    elif not groups.has_costs[group]:
        return "it needs planned_cost and failure_cost"
    elif policy != "minimal_repair" and groups.planned_cost[group] >= groups.failure_cost[group]:
        return "a planned replacement costs as much as a failure, or more"
    if models.distribution[group] in ("weibull", "exponential", "gamma") and models.shape[group] <= 1:
        return "the fitted failure rate does not rise with age"
    if policy == "availability" and groups.planned_downtime_hours[group] == 0:
        return "a planned replacement takes no time, so more often is always better"
    if policy == "simple_cost":
        return "the simple rate only falls as the interval grows"
    return "the failure rate rises too little for any interval to beat running to failure"
