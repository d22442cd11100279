"""Placing the year's jobs within the site's limits."""

from collections.abc import Iterator
from dataclasses import replace

from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.analyse.year_plan.limits import Plan, best_plan
from wearout.tasks.pipeline.analyse.year_plan.options import Options, list_options
from wearout.tasks.pipeline.analyse.year_plan.placings import Placing, store_placings
from wearout.tasks.pipeline.analyse.year_plan.prices import price
from wearout.tasks.pipeline.analyse.year_plan.reasons import Reasons
from wearout.tasks.pipeline.analyse.year_plan.year import Year, read_year

_JOINED = "select work_key, lead_key from year_jobs where work_key != lead_key and turn = 1"
NO_PLAN = (
    "The solver found no plan, so each job keeps its own date, and the crews, shutdowns and budget are not applied."
)


def place_jobs(work: Workspace) -> None:
    """Make `placings` and `plan_outcome` from `year_jobs`."""
    if (year := read_year(work)) is None:
        return
    options = list_options(year)
    prices = price(year, options)
    warnings, gap = [NO_PLAN], None
    if plan := best_plan(year, options, prices):
        reasons = Reasons(year, options, plan)
        placings = {each.work_key: each for each in _placings(year, options, plan, reasons)}
        for key, lead in work.db.execute(_JOINED).fetchall():
            placings[key] = replace(placings[lead], work_key=key, added_risk=0.0)
        store_placings(work, list(placings.values()))
        warnings, solution = list(reasons.warnings()), plan.solution
        expected_cost = prices.planned_cost.sum() + max(prices.cost[solution.chosen][~year.jobs["is_safety"]].sum(), 0)
        gap = min((solution.cost - solution.bound) / expected_cost, 1.0)
    for warning in warnings:
        work.notice("warning", "year_plan", warning)
    outcome = {
        "method": ["solver" if plan else "fallback"],
        "gap": [gap],
        "other_cash": [None if work.settings.site.budget is None else year.other_cash],
        "reason": [" ".join(warnings) or "The plan is within every limit."],
    }
    work.store("plan_outcome", outcome, gap="DOUBLE", other_cash="DOUBLE")


def _placings(year: Year, options: Options, plan: Plan, reasons: Reasons) -> Iterator[Placing]:
    for job, (key, day, option) in enumerate(zip(year.jobs["work_key"], plan.days, plan.option, strict=True)):
        shutdown = options.shutdown[option]
        yield Placing(
            key,
            year.date_of(day) if day < year.end else None,
            year.date_of(plan.due[job]) if year.jobs["turn"][job] > 1 else None,
            year.settings.shutdowns[shutdown].name if shutdown >= 0 else None,
            float(plan.added_risk[job]),
            reasons.of_job(job),
        )
