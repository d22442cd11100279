"""`pm_intervals`: the advice for each class and component."""

from dataclasses import fields

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from reliability_core.arrays import BoolArray, FloatArray, quiet
from reliability_core.fitting.choice import MODERATE_EVIDENCE
from reliability_core.life_models import LifeModels
from reliability_core.policies import reliability_interval
from reliability_core.recommendation import CURVE_POWERS, Advice, Requirements, advise
from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.tables.decisions import PM_INTERVALS
from wearout.tasks.pipeline.analyse.decisions.groups import HOURS_PER_YEAR, Groups
from wearout.tasks.pipeline.analyse.decisions.policies import optimise_policies
from wearout.tasks.pipeline.analyse.decisions.posteriors import Posteriors
from wearout.tasks.pipeline.analyse.decisions.reasons import Explanation
from wearout.tasks.pipeline.analyse.workspace import Workspace

GRID_DAYS = {"day": 1, "week": 7, "month": 365 / 12, "quarter": 365 / 4, "year": 365}
# A plain fit of fewer failures than this sets no interval, even under a policy that is followed as set.
FOLLOWED_FROM = 3


@quiet
def recommend_intervals(
    work: Workspace,
    groups: Groups,
    posteriors: Posteriors,
    models: LifeModels,
    optima: dict[str, FloatArray],
    at_odds: BoolArray,
) -> Advice:
    """Make `advised_intervals`, which is `pm_intervals` before any approval."""
    required = _requirements(work, groups, _policy_intervals(work, groups, posteriors, models, optima))
    only_typical = (posteriors.failures < FOLLOWED_FROM) & (posteriors.evidence == "typical")
    required.imposed_interval[required.needs_clear_wear & only_typical] = np.nan
    advice = _advise(work, groups, posteriors, required)
    replace, decided = ~np.isnan(advice.interval), posteriors.evidence != "none"
    settled = np.isin(posteriors.evidence, ("fixed", "data"))
    # Without costs, a few failures that may or may not show wear are no ground for either answer.
    undecided = required.needs_clear_wear & ~replace & (advice.chance_of_wear > 0.5) & ~settled
    age_per_year = groups.usage_per_hour * HOURS_PER_YEAR * groups.units_in_service
    # An endless mean life makes running to failure free in the long run, which no plant lives to see.
    endless = np.where(np.isinf(models.evaluate(lambda life, _: life.mean())), np.nan, 0.0)
    cost_rate = advice.cost_rate + np.where(replace, 0.0, endless)
    current_rate = advice.current_cost_rate + np.where(np.isnan(required.current_interval), endless, 0.0)
    saving = current_rate - cost_rate
    target = groups.numbers(lambda settings: settings.reliability_target)
    at_target = models.evaluate(lambda life, rows: reliability_interval(life, target[rows]))
    at_target = np.where(
        (groups.policy == "reliability") & (required.imposed_interval > 0), required.imposed_interval, at_target
    )
    from_settings = groups.flags(lambda settings: settings.current_interval)
    from_records = np.where(np.isnan(groups.observed_interval), "run_to_failure", "records")
    doubtful = (posteriors.failures < MODERATE_EVIDENCE) | groups.many_unplaced
    stored = work.arrays("select evidence, reason from life_models order by group_id")
    columns = groups.names() | {
        "action": np.select([replace, decided & ~undecided], ["replace", "run_to_failure"], "collect_data"),
        "policy": groups.policy,
        "recommended_interval": advice.interval,
        "interval_lower": advice.interval_lower,
        "interval_upper": advice.interval_upper,
        "held_interval": advice.held_interval,
        "interval_days": advice.interval / groups.usage_per_hour / 24,
        "reliability": advice.reliability,
        "reliability_interval": np.where(decided, at_target, np.nan),
        "cost_rate": cost_rate,
        "run_to_failure_cost_rate": advice.run_to_failure_cost_rate + endless,
        "chance_beats_run_to_failure": np.where(groups.has_costs, advice.chance_beats_run_to_failure, np.nan),
        "current_interval": required.current_interval,
        "current_practice": np.where(from_settings, "settings", from_records),
        "current_cost_rate": current_rate,
        "saving_share": saving / current_rate,
        "saving_per_year": np.where(groups.units_in_service > 0, saving * age_per_year, np.nan),
        "planned_cost": groups.planned_cost,
        "failure_cost": groups.failure_cost,
        "break_even_failure_cost": advice.break_even_failure_cost,
        "life_lower_bound": np.where(decided, np.nan, groups.mean_life_at_least),
        "failures": posteriors.failures + posteriors.unaged_failures,
        "weak_evidence": (doubtful & (posteriors.evidence != "fixed")) | at_odds,
        "evidence": stored["evidence"],
        "group_id": groups.group_id,
    }
    currency = work.settings.site.currency
    columns["reason"] = [
        Explanation(
            group, columns, groups, models, required, advice, stored["reason"][group], at_odds[group], currency
        ).reason()
        for group in range(len(groups))
    ]
    columns["consequence"] = [settings.consequence or "economic" for settings in groups.settings]
    columns["trusted"] = ~columns["weak_evidence"]
    declared = {column.name: column.type for column in PM_INTERVALS.columns if column.name in columns}
    for name in (name for name, kind in declared.items() if kind == "DOUBLE"):
        columns[name] = np.where(np.isfinite(columns[name]), columns[name], np.nan)
    work.store("advised_intervals", columns, **declared)
    return advice


def _advise(work: Workspace, groups: Groups, posteriors: Posteriors, required: Requirements) -> Advice:
    """All groups' advice, which is NaN for a group with no posterior."""
    jobs = [(posterior, required.take(rows), groups.practice[rows[0]]) for rows, posterior in posteriors.batches]
    columns = {
        part.name: np.full((len(groups), CURVE_POWERS.size) if part.name.startswith("curve") else len(groups), np.nan)
        for part in fields(Advice)
    }
    for (rows, _), batch in zip(posteriors.batches, work.map_batches(advise, jobs), strict=True):
        for name, values in columns.items():
            values[rows] = getattr(batch, name)
    return Advice(**columns)


def _requirements(work: Workspace, groups: Groups, policy_intervals: FloatArray) -> Requirements:
    by_reliability = groups.policy == "reliability"
    calendar_step = groups.numbers(lambda s: GRID_DAYS.get(s.planning_grid or "")) * 24 * groups.usage_per_hour
    step = groups.numbers(lambda settings: settings.interval_step)
    current = groups.numbers(lambda settings: settings.current_interval)
    return Requirements(
        planned_cost=np.where(groups.planned_cost > 0, groups.planned_cost, np.nan),
        failure_cost=np.where(groups.has_costs, groups.failure_cost, np.nan),
        minimum_saving=groups.numbers(lambda settings: settings.minimum_saving),
        imposed=groups.follows_policy | by_reliability,
        imposed_interval=policy_intervals,
        imposed_reliability=np.where(by_reliability, groups.numbers(lambda s: s.reliability_target), np.nan),
        needs_clear_wear=by_reliability & groups.flags(lambda settings: settings.policy != "reliability"),
        minimum_reliability=groups.numbers(lambda settings: settings.minimum_reliability),
        step=np.where(np.isnan(step) & (calendar_step > 0), calendar_step, step),
        current_interval=np.where(np.isnan(current), groups.observed_interval, current),
        previous_interval=_previously_held(work, groups),
        hold_tolerance=groups.numbers(lambda settings: settings.hold_tolerance),
    )


def _policy_intervals(
    work: Workspace, groups: Groups, posteriors: Posteriors, models: LifeModels, optima: dict[str, FloatArray]
) -> FloatArray:
    """Each group's interval under its policy: that of `pm_policies`, unless the plain fit is too thin to go by."""

    def of_own_policy(intervals: dict[str, FloatArray]) -> FloatArray:
        return np.select([groups.policy == policy for policy in intervals], list(intervals.values()), np.nan)

    at_plain = of_own_policy(optima)
    too_thin = (posteriors.failures < FOLLOWED_FROM) | (posteriors.evidence == "assumed") | ~groups.plain.known
    # Where `auto` settled for a constant rate, the life model may still show wear.
    unproven = (groups.plain.distribution == "exponential") & (np.isnan(at_plain) | ~groups.follows_policy)
    redo = (groups.follows_policy | (groups.policy == "reliability")) & (too_thin | unproven)
    results = optimise_policies(work, groups, models.where(redo, LifeModels.of("", 1.0, np.full(len(groups), np.nan))))
    return np.where(redo, of_own_policy({policy: result[0] for policy, result in results.items()}), at_plain)


def _previously_held(work: Workspace, groups: Groups) -> FloatArray:
    """Last night's `held_interval`, where the unit and the policy are still the same."""
    held: dict[tuple[str, ...], float] = {}
    if work.previous is not None:
        names = ["asset_class", "component", "age_unit", "policy", "held_interval"]
        try:
            with (work.previous / "pm_intervals.parquet").open("rb") as file:
                rows = zip(*pq.read_table(file, columns=names).to_pydict().values(), strict=True)
            held = {(name_key(row[0]), name_key(row[1]), *row[2:4]): row[4] for row in rows if row[4]}
        except (OSError, pa.ArrowException):
            message = "The last run's pm_intervals.parquet could not be read, so each held_interval starts afresh."
            work.notice("warning", "held_interval", message)
    keys = zip(
        map(name_key, groups.asset_class), map(name_key, groups.component), groups.age_unit, groups.policy, strict=True
    )
    return np.array([held.get(key, np.nan) for key in keys])
