"""Weighing each group's intervals under its posterior, and gathering what the rules of the verdict look at."""

from dataclasses import fields

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, numbered
from reliability_core.decisions.limit_step import step_without_failures
from reliability_core.decisions.recommendation import CURVE_POWERS, Advice, Evidence, Requirements, advise
from reliability_core.decisions.verdicts import Case
from reliability_core.life_model.distributions import LifeModels
from reliability_core.thresholds import LEAST_EVIDENCE
from wearout.tasks.pipeline.analyse.decisions.groups import Groups
from wearout.tasks.pipeline.analyse.decisions.last_night import LastNight
from wearout.tasks.pipeline.analyse.decisions.policies import optimise_policies
from wearout.tasks.pipeline.analyse.life_model.posteriors import read_posteriors
from wearout.tasks.pipeline.analyse.workspace import Workspace

GRID_DAYS = {"day": 1, "week": 7, "month": 365 / 12, "quarter": 365 / 4, "year": 365}


def requirements(work: Workspace, groups: Groups, optima: dict[str, FloatArray], last_night: LastNight) -> Requirements:
    """Each cost is with the early failures that the work brings on."""
    by_reliability, repairs = groups.policy == "reliability", groups.repairs
    needs_clear_wear = by_reliability & groups.flags(lambda settings: settings.policy != "reliability")
    only_typical = (groups.wear_out_failures < LEAST_EVIDENCE) & (groups.evidence == "typical")
    calendar_step = groups.numbers(lambda s: GRID_DAYS.get(s.planning_grid or "")) * 24 * groups.usage_per_hour
    step = groups.numbers(lambda settings: settings.interval_step)
    planned_cost = groups.planned_cost + np.nan_to_num(groups.failure_cost) * repairs.failures_per_replacement
    return Requirements(
        planned_cost=np.where(groups.planned_cost > 0, planned_cost, np.nan),
        failure_cost=np.where(groups.has_costs, groups.failure_cost * repairs.failures_per_wear_out, np.nan),
        minimum_saving=groups.numbers(lambda settings: settings.minimum_saving),
        imposed=groups.follows_policy | by_reliability,
        imposed_interval=np.where(needs_clear_wear & only_typical, np.nan, _policy_intervals(work, groups, optima)),
        imposed_reliability=np.where(by_reliability, groups.numbers(lambda s: s.reliability_target), np.nan),
        needs_clear_wear=needs_clear_wear,
        minimum_reliability=groups.numbers(lambda settings: settings.minimum_reliability),
        step=np.where(np.isnan(step) & (calendar_step > 0), calendar_step, step),
        current_interval=groups.current_interval,
        previous_interval=last_night.held_interval,
        unchanged=last_night.action == "replace",
        hold_tolerance=groups.numbers(lambda settings: settings.hold_tolerance),
    )


def advise_groups(work: Workspace, groups: Groups, required: Requirements) -> Advice:
    """All groups' advice, which is NaN for a group with no posterior."""
    # A policy in the settings is followed as set, and a fixed life is known at every age.
    seen = np.fmax(groups.seen_age, groups.current_interval)
    seen = np.where(groups.follows_policy, np.nan, np.where(groups.evidence == "fixed", np.inf, seen))
    errors = np.nan_to_num(np.column_stack([groups.planned_cost_error, groups.failure_cost_error]))
    evidence = Evidence(seen, groups.may_lengthen, groups.repairs.retained, groups.other_work, groups.spread, errors)
    # The groups of a batch share a practice, and the terms of their costs. One with no costs is little work.
    terms = evidence.retained > 0, np.isfinite(evidence.other_work.scale), evidence.spread.matters
    kinds = numbered(zip(groups.practice, np.isnan(required.planned_cost), *terms, strict=True))
    batches = [
        (rows[alike], posterior.take(alike))
        for rows, posterior in read_posteriors(work)
        for alike in (np.flatnonzero(kinds[rows] == kind) for kind in np.unique(kinds[rows]))
    ]
    jobs = (
        (posterior, required.take(rows), groups.practice[rows[0]], evidence.take(rows)) for rows, posterior in batches
    )
    columns = {
        part.name: np.full((len(groups), CURVE_POWERS.size) if part.name.startswith("curve") else len(groups), np.nan)
        for part in fields(Advice)
    }
    for (rows, _), batch in zip(batches, work.map_batches(advise, jobs), strict=True):
        for name, values in columns.items():
            values[rows] = getattr(batch, name)
    return Advice(**columns)


def make_case(
    groups: Groups,
    required: Requirements,
    advice: Advice,
    fails_a_check: BoolArray,
    saves_more_than_spent: BoolArray,
    last_night: LastNight,
) -> Case:
    by_cost = groups.has_costs & ~np.isin(groups.policy, ("reliability", "availability"))
    orders = np.fmin(groups.planned_cost_orders, groups.failure_cost_orders)
    window = groups.numbers(lambda settings: settings.duplicate_window_hours)
    return Case(
        advice,
        required,
        groups.evidence,
        failures=groups.wear_out_failures,
        unfailed_step=_unfailed_step(groups, required),
        aged_replacements=groups.aged_replacements.astype(np.float64),
        many_unplaced=groups.many_unplaced,
        at_odds=groups.at_odds,
        fails_a_check=fails_a_check,
        saves_more_than_spent=saves_more_than_spent,
        cost_orders=np.where(by_cost, np.nan_to_num(orders, nan=np.inf), np.inf),
        standing_action=last_night.action,
        merged_within=np.where(np.isnat(groups.last_event_at), np.nan, window * groups.usage_per_hour),
        is_remainder=groups.is_remainder,
        more_than_money=groups.consequence != "economic",
        irregular=np.isfinite(groups.other_work.scale),
        follows_policy=groups.follows_policy,
    )


def _unfailed_step(groups: Groups, required: Requirements) -> FloatArray:
    current = groups.current_interval
    step = step_without_failures(
        groups.weibayes_scale, current, groups.seen_age, required.planned_cost, required.failure_cost
    )
    may_step = groups.may_lengthen & np.isfinite(step) & (groups.observed_failures <= groups.early_failures)
    step = np.fmax(np.where(required.step > 0, np.floor(step / required.step) * required.step, step), current)
    return np.where(may_step & np.isnan(required.minimum_reliability), step, current)


def _policy_intervals(work: Workspace, groups: Groups, optima: dict[str, FloatArray]) -> FloatArray:
    """Each group's interval under its policy, at the model's baseline.

    A policy that the settings name is followed to its optimum in `pm_policies`, where there are lives enough for one.
    """

    def of_own_policy(intervals: dict[str, FloatArray]) -> FloatArray:
        return np.select([groups.policy == policy for policy in intervals], list(intervals.values()), np.nan)

    textbook = of_own_policy(optima)
    too_thin = (groups.wear_out_failures < LEAST_EVIDENCE) | (groups.evidence == "assumed") | ~groups.textbook.known
    # Where `auto` settled for a constant rate, the life model may still show wear.
    unproven = (groups.textbook.distribution == "exponential") & np.isnan(textbook)
    anew = np.where(groups.follows_policy, too_thin | unproven, groups.policy == "reliability")
    nothing = LifeModels.of("", 1.0, np.full(len(groups), np.nan))
    results = optimise_policies(work, groups, groups.model.where(anew, nothing))
    return np.where(anew, of_own_policy({policy: result[0] for policy, result in results.items()}), textbook)
