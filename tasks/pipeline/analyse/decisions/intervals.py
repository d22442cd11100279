"""`pm_intervals`: the advice for each class and component."""

from dataclasses import fields

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from reliability_core.arrays import FloatArray, quiet
from reliability_core.decisions.policies import reliability_interval
from reliability_core.decisions.recommendation import CURVE_POWERS, Advice, Evidence, Requirements, advise
from reliability_core.fitting.choice import MODERATE_EVIDENCE, STRONG_EVIDENCE
from reliability_core.life_model.distributions import LifeModels
from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.tables.decisions import PM_INTERVALS
from wearout.tasks.pipeline.analyse.decisions.checks import Check, store_checks
from wearout.tasks.pipeline.analyse.decisions.consequences import failure_finding_days, store_inspection_advice
from wearout.tasks.pipeline.analyse.decisions.field import Field
from wearout.tasks.pipeline.analyse.decisions.findings import list_findings
from wearout.tasks.pipeline.analyse.decisions.groups import Groups
from wearout.tasks.pipeline.analyse.decisions.policies import optimise_policies
from wearout.tasks.pipeline.analyse.decisions.posteriors import Posteriors
from wearout.tasks.pipeline.analyse.decisions.reasons import Explanation
from wearout.tasks.pipeline.analyse.decisions.verdicts import reach_verdicts
from wearout.tasks.pipeline.analyse.workspace import Workspace

GRID_DAYS = {"day": 1, "week": 7, "month": 365 / 12, "quarter": 365 / 4, "year": 365}
# A plain fit of fewer failures than this sets no interval, even under a policy that is followed as set.
FOLLOWED_FROM = 3
# So many planned replacements bear out today's interval, or a step beyond it, however few the failures.
PROVEN_BY = 15


@quiet
def recommend_intervals(
    work: Workspace,
    groups: Groups,
    posteriors: Posteriors,
    models: LifeModels,
    optima: dict[str, FloatArray],
    field: Field,
    checks: list[Check],
) -> Advice:
    """Make `advised_intervals`, which is `pm_intervals` before any approval."""
    required = _requirements(work, groups, field, _policy_intervals(work, groups, posteriors, models, optima))
    only_typical = (posteriors.failures < FOLLOWED_FROM) & (posteriors.evidence == "typical")
    required.imposed_interval[required.needs_clear_wear & only_typical] = np.nan
    advice = _advise(work, groups, posteriors, required, field)
    doubted = np.any([check.failed for check in checks], axis=0)
    verdicts = reach_verdicts(groups, field, required, advice, posteriors.evidence, doubted)
    checks, interval, ground = [*checks, verdicts.saving_check], verdicts.interval, verdicts.ground
    store_checks(work, groups, checks)
    findings = list_findings(work, groups, field, advice.repair_share)
    replace, decided, modelled = ~np.isnan(interval), posteriors.evidence != "none", interval == advice.interval
    own_failures = np.where(field.adjusted, groups.fitted_failures + field.shared_failures, posteriors.failures)
    settled = np.isin(posteriors.evidence, ("fixed", "data")) | (field.adjusted & (own_failures >= STRONG_EVIDENCE))
    # Without costs, a few failures that may or may not show wear are no ground for either answer.
    undecided = required.needs_clear_wear & ~replace & (advice.chance_of_wear > 0.5) & ~settled
    needs_task = ~replace & (groups.consequence != "economic")
    undecided |= needs_task | np.isin(ground, ("doubted", "irregular"))
    mean_life_days = (
        np.where(np.isnan(groups.mtbf), groups.mean_life_at_least, groups.mtbf) / groups.usage_per_hour / 24
    )
    test_days = np.where(
        (groups.consequence == "hidden") & (mean_life_days > 0), failure_finding_days(mean_life_days), np.nan
    )
    # An endless mean life makes running to failure free in the long run, which no plant lives to see.
    endless = np.where(np.isinf(models.evaluate(lambda life, _: life.mean())), np.nan, 0.0)
    cost_rate = verdicts.cost_rate + np.where(replace, 0.0, endless)
    current_rate = verdicts.current_rate + np.where(np.isnan(required.current_interval), endless, 0.0)
    saving, saving_lower, saving_upper = np.where(np.isnan(current_rate + cost_rate), np.nan, verdicts.savings)
    target = groups.numbers(lambda settings: settings.reliability_target)
    at_target = models.evaluate(lambda life, rows: reliability_interval(life, target[rows]))
    at_target = np.where(
        (groups.policy == "reliability") & (required.imposed_interval > 0), required.imposed_interval, at_target
    )
    from_records = np.where(np.isnan(groups.observed_interval) & ~groups.irregular, "run_to_failure", "records")
    proven = (groups.aged_replacements >= PROVEN_BY) & (interval >= groups.current_interval)
    doubtful = ((posteriors.failures < MODERATE_EVIDENCE) & ~proven) | groups.many_unplaced
    # With no costs to weigh, a new PM needs plenty of the group's own failures to rule out a constant failure rate.
    new_pm = required.needs_clear_wear & replace & (ground == "model")
    shows_wear = (groups.weibull_shape_lower > 1) & (groups.fitted_failures >= STRONG_EVIDENCE)
    doubtful |= new_pm & ~shows_wear & np.isin(posteriors.evidence, ("data", "pooled", "typical"))
    stored = work.arrays("select evidence, reason from life_models order by group_id")
    columns = groups.names() | {
        "action": np.select([replace, decided & ~undecided], ["replace", "run_to_failure"], "collect_data"),
        "policy": groups.policy,
        "recommended_interval": interval,
        "interval_lower": np.where(modelled, advice.interval_lower, np.nan),
        "interval_upper": np.where(modelled, advice.interval_upper, np.nan),
        "held_interval": np.where(modelled, advice.held_interval, interval),
        "interval_days": interval / groups.usage_per_hour / 24,
        "reliability": np.where(modelled, advice.reliability * np.exp(-field.fit.early_hazard[1]), np.nan),
        "reliability_interval": np.where(decided, at_target, np.nan),
        "cost_rate": cost_rate,
        "run_to_failure_cost_rate": advice.run_to_failure_cost_rate + endless,
        "chance_beats_run_to_failure": np.where(
            groups.has_costs & modelled, advice.chance_beats_run_to_failure, np.nan
        ),
        "current_interval": required.current_interval,
        "current_practice": np.where(np.isnan(groups.set_interval), from_records, "settings"),
        "current_cost_rate": current_rate,
        "saving_share": saving / current_rate,
        "saving_per_year": saving * groups.age_per_year,
        "saving_lower": saving_lower * groups.age_per_year,
        "saving_upper": saving_upper * groups.age_per_year,
        "planned_cost": groups.planned_cost,
        "failure_cost": groups.failure_cost,
        "break_even_failure_cost": _break_even(groups, field, advice),
        "life_lower_bound": np.where(decided, np.nan, groups.mean_life_at_least),
        "failures": own_failures + posteriors.unaged_failures,
        "weak_evidence": (doubtful & (posteriors.evidence != "fixed")) | checks[0].failed,
        "consequence": groups.consequence,
        "evidence": stored["evidence"],
        "group_id": groups.group_id,
    }
    currency = work.settings.site.currency
    notes = {"ground": ground, "needs_task": needs_task, "test_days": test_days, "shared": field.shared_failures}
    facts = columns | notes | {"basis": stored["reason"]}
    columns["reason"] = [
        Explanation(group, facts, groups, models, required, advice, checks, findings.get(group, []), currency).reason()
        for group in range(len(groups))
    ]
    columns["trusted"] = ~(columns["weak_evidence"] | doubted | verdicts.saving_check.failed)
    store_inspection_advice(work, columns, needs_task | (groups.consequence == "hidden"), test_days)
    declared = {column.name: column.type for column in PM_INTERVALS.columns if column.name in columns}
    for name in (name for name, kind in declared.items() if kind == "DOUBLE"):
        columns[name] = np.where(np.isfinite(columns[name]), columns[name], np.nan)
    work.store("advised_intervals", columns, **declared)
    return advice


def _break_even(groups: Groups, field: Field, advice: Advice) -> FloatArray:
    """The cost of one failure, from that of a failure with the early ones that follow it."""
    ratio = field.planned_cost / advice.break_even_failure_cost
    margin = ratio * field.fit.failures_per_wear_out - field.fit.failures_per_replacement
    return np.where(margin > 0, groups.planned_cost / margin, np.nan)


def _advise(work: Workspace, groups: Groups, posteriors: Posteriors, required: Requirements, field: Field) -> Advice:
    """All groups' advice, which is NaN for a group with no posterior."""
    # A policy in the settings is followed as set, and a fixed life is known at every age.
    seen = np.fmax(groups.seen_age, groups.current_interval)
    seen = np.where(groups.follows_policy, np.nan, np.where(posteriors.evidence == "fixed", np.inf, seen))
    grounds = Evidence(seen, groups.may_lengthen, field.fit.effects.retained, field.other_work)
    jobs = [
        (posterior, required.take(rows), groups.practice[rows[0]], grounds.take(rows))
        for rows, posterior in posteriors.batches
    ]
    columns = {
        part.name: np.full((len(groups), CURVE_POWERS.size) if part.name.startswith("curve") else len(groups), np.nan)
        for part in fields(Advice)
    }
    for (rows, _), batch in zip(posteriors.batches, work.map_batches(advise, jobs), strict=True):
        for name, values in columns.items():
            values[rows] = getattr(batch, name)
    return Advice(**columns)


def _requirements(work: Workspace, groups: Groups, field: Field, policy_intervals: FloatArray) -> Requirements:
    by_reliability = groups.policy == "reliability"
    calendar_step = groups.numbers(lambda s: GRID_DAYS.get(s.planning_grid or "")) * 24 * groups.usage_per_hour
    step = groups.numbers(lambda settings: settings.interval_step)
    return Requirements(
        planned_cost=np.where(groups.planned_cost > 0, field.planned_cost, np.nan),
        failure_cost=np.where(groups.has_costs, field.failure_cost, np.nan),
        minimum_saving=groups.numbers(lambda settings: settings.minimum_saving),
        imposed=groups.follows_policy | by_reliability,
        imposed_interval=policy_intervals,
        imposed_reliability=np.where(by_reliability, groups.numbers(lambda s: s.reliability_target), np.nan),
        needs_clear_wear=by_reliability & groups.flags(lambda settings: settings.policy != "reliability"),
        minimum_reliability=groups.numbers(lambda settings: settings.minimum_reliability),
        step=np.where(np.isnan(step) & (calendar_step > 0), calendar_step, step),
        current_interval=groups.current_interval,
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
