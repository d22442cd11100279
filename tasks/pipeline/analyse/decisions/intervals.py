"""`advised_intervals`: the advice for each class and component, which is `pm_intervals` before any approval."""

from typing import Any

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, quiet
from reliability_core.decisions.limit_step import Move
from reliability_core.decisions.recommendation import Advice
from reliability_core.decisions.verdicts import Case, Verdicts, reach_verdicts
from wearout.tasks.foundations.tables.decisions import PM_INTERVALS
from wearout.tasks.pipeline.analyse.decisions.consequences import failure_finding_days, store_inspection_advice
from wearout.tasks.pipeline.analyse.decisions.groups import Groups
from wearout.tasks.pipeline.analyse.decisions.last_night import read_last_night
from wearout.tasks.pipeline.analyse.decisions.reasons import Explanation
from wearout.tasks.pipeline.analyse.decisions.weighing import advise_groups, make_case, requirements
from wearout.tasks.pipeline.analyse.life_model.checks import Check
from wearout.tasks.pipeline.analyse.workspace import Workspace

_FINDINGS = """
    select group_id, list(reason order by finding desc) from findings
    where finding <> 'follow_up_orders' group by all"""


@quiet
def recommend_intervals(work: Workspace, groups: Groups, optima: dict[str, FloatArray]) -> Advice:
    """`optima` are the intervals of `pm_policies`."""
    last_night = read_last_night(work, groups)
    required = requirements(work, groups, optima, last_night)
    advice = advise_groups(work, groups, required)
    savings = _savings(groups, advice)
    yearly = np.where((groups.evidence != "fixed") & (savings[0] > 0), savings[0] * groups.age_per_year, np.nan)
    spend = np.where(groups.spend_per_year > 0, groups.spend_per_year, np.nan)
    check = Check("saving", yearly, spend, yearly > spend * groups.spend_margin)
    savings[:, yearly > spend] = np.nan
    checked = check.rows()
    work.store("saving_checks", checked)
    work.add("model_checks", "decisions/model_checks")
    failed_checks = [list(reasons) for reasons in groups.failed_checks]
    for group, reason in zip(*(checked[name][~checked["passed"]] for name in ("group_id", "reason")), strict=True):
        failed_checks[group].append(reason)

    case = make_case(
        groups,
        required,
        advice,
        np.array([bool(each) for each in failed_checks], dtype=bool),
        yearly > spend,
        last_night,
    )
    verdicts = reach_verdicts(case)
    columns = groups.names() | _figures(groups, case, verdicts, savings)
    needs_task = verdicts.grounds == "more_than_money"
    test_days = _test_days(groups)
    facts = columns | {"needs_task": needs_task, "test_days": test_days, "failed_checks": failed_checks}
    findings, currency = dict(work.db.execute(_FINDINGS).fetchall()), work.settings.site.currency
    columns["reason"] = [
        Explanation(group, facts, groups, required, advice, findings.get(group, []), currency).reason()
        for group in range(len(groups))
    ]
    store_inspection_advice(work, columns, needs_task | (groups.consequence == "hidden"), test_days)
    declared = {column.name: column.type for column in PM_INTERVALS.columns if column.name in columns}
    for name in (name for name, kind in declared.items() if kind == "DOUBLE"):
        columns[name] = np.where(np.isfinite(columns[name]), columns[name], np.nan)
    work.store("advised_intervals", columns, **declared, practice="VARCHAR")
    return advice


def _savings(groups: Groups, advice: Advice) -> FloatArray:
    """Three rows, as rates: the saving claimed, and the ends of its range."""
    savings = np.array([advice.current_cost_rate - advice.cost_rate, advice.saving_lower, advice.saving_upper])
    # Nothing is claimed from ages that no part has reached.
    unseen = (advice.move == Move.STEP) & (advice.interval > groups.seen_age)
    savings[:2, unseen] = np.minimum(savings[:2, unseen], 0.0)
    savings[1], savings[2] = np.minimum(savings[0], savings[1]), np.maximum(savings[0], savings[2])
    return savings


def _figures(groups: Groups, case: Case, verdicts: Verdicts, savings: FloatArray) -> dict[str, Any]:
    """The columns but for the names and the reason. Where a rule sets the model's interval aside, so go its figures."""
    advice, required, interval = case.advice, case.required, verdicts.interval
    modelled = interval == advice.interval
    stands = modelled | (np.isnan(advice.interval) & (verdicts.action == "run_to_failure"))
    # An endless mean life makes running to failure free in the long run, which no plant lives to see.
    endless = np.where(np.isinf(groups.model.evaluate(lambda life, _: life.mean())), np.nan, 0.0)
    current_rate = advice.current_cost_rate + np.where(case.has_interval, 0.0, endless)
    cost_rate = np.where(stands, advice.cost_rate + np.where(modelled, 0.0, endless), current_rate)
    saving, saving_lower, saving_upper = np.where(stands, savings + 0 * (cost_rate + current_rate), np.nan)
    target = groups.numbers(lambda settings: settings.reliability_target)
    at_target = groups.model.evaluate(
        lambda life, rows: groups.repairs[rows].new(life).further_age(-np.log(target[rows]))
    )
    at_target = np.where((groups.policy == "reliability") & modelled, required.imposed_interval, at_target)
    from_records = np.where(np.isnan(groups.observed_interval) & ~groups.irregular, "run_to_failure", "records")

    def where(kept: BoolArray, values: FloatArray) -> FloatArray:
        return np.where(kept, values, np.nan)

    return {
        "verdict": verdicts.verdict,
        "grounds": verdicts.grounds,
        "action": verdicts.action,
        "policy": groups.policy,
        "recommended_interval": interval,
        "interval_lower": where(modelled, advice.interval_lower),
        "interval_upper": where(modelled, advice.interval_upper),
        "held_interval": np.where(modelled, advice.held_interval, interval),
        "interval_days": interval / groups.usage_per_hour / 24,
        "reliability": where(modelled, advice.reliability * np.exp(-groups.repairs.early_when_new)),
        "reliability_interval": where(case.has_model, at_target),
        "cost_rate": cost_rate,
        "run_to_failure_cost_rate": advice.run_to_failure_cost_rate + endless,
        "chance_beats_run_to_failure": where(groups.has_costs & modelled, advice.chance_beats_run_to_failure),
        "current_interval": required.current_interval,
        "current_practice": np.where(np.isnan(groups.set_interval), from_records, "settings"),
        "current_cost_rate": current_rate,
        "saving_share": saving / current_rate,
        "saving_per_year": saving * groups.age_per_year,
        "saving_lower": saving_lower * groups.age_per_year,
        "saving_upper": saving_upper * groups.age_per_year,
        "planned_cost": groups.planned_cost,
        "failure_cost": groups.failure_cost,
        "break_even_failure_cost": _break_even(groups, case),
        "life_lower_bound": where(~case.has_model, groups.mean_life_at_least),
        "failures": groups.own_failures + groups.unaged_failures,
        "weak_evidence": case.is_weak,
        "trusted": ~(case.is_weak | case.fails_a_check | (verdicts.grounds == "few_cost_orders")),
        "consequence": groups.consequence,
        "evidence": groups.evidence,
        "group_id": groups.group_id,
        "practice": groups.practice,
        "age_per_year": groups.age_per_year,
        "seen_age": groups.seen_age,
        "booked_only": groups.booked_only,
        "many_unplaced": groups.many_unplaced,
        "at_odds": groups.at_odds,
        "other_work_shape": groups.other_work.shape,
        "other_work_scale": groups.other_work.scale,
    }


def _break_even(groups: Groups, case: Case) -> FloatArray:
    """The cost of one failure, from that of a failure with the early ones that follow it."""
    ratio = case.required.planned_cost / case.advice.break_even_failure_cost
    margin = ratio * groups.repairs.failures_per_wear_out - groups.repairs.failures_per_replacement
    return np.where(margin > 0, groups.planned_cost / margin, np.nan)


def _test_days(groups: Groups) -> FloatArray:
    mean_life = np.where(np.isnan(groups.mtbf), groups.mean_life_at_least, groups.mtbf)
    days = mean_life / groups.usage_per_hour / 24
    return np.where((groups.consequence == "hidden") & (days > 0), failure_finding_days(days), np.nan)
