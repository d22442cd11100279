"""The year's plan: every job of the twelve months ahead, within the site's crews, shutdowns and budget.

The work list must agree with the plan, so its stage lists the year's jobs and calls `place_jobs`. The stages here come
before and after that one.
"""

from typing import Any

from wearout.tasks.foundations.figures import total
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.analyse.year_plan.needs import list_job_needs
from wearout.tasks.pipeline.analyse.year_plan.placings import year_end

NO_LIMITS = "Each job keeps its own date. To plan within limits, set a budget, a crew's hours_per_week or a shutdown."


@stage(
    "year_plan",
    reads="assets work_list job_needs year_jobs placings late_jobs plan_outcome budget_lines",
    writes="year_plan crew_load year_plan_summary",
)
def publish_year_plan(work: Workspace) -> None:
    """The jobs with their days, each crew's load, and the totals."""
    today, settings = work.site.local(work.as_of).date(), work.settings
    outcome: dict[str, Any] = {
        "method": "no_limits",
        "other_cash": None,
        "gap": None,
        "reason": _why_no_work(work),
    }
    if work.has_rows("year_jobs"):
        work.add("year_plan", "year_plan/year_plan")
        if not settings.limits_the_plan:
            outcome["reason"] = NO_LIMITS
    if work.has_rows("plan_outcome"):
        (outcome,) = work.rows("from plan_outcome")
    elif settings.site.budget is not None:
        outcome |= _without_jobs(work, settings.site.budget)
    crews = {"crew": list(settings.crews), "capacity_hours": [crew.hours_per_week for crew in settings.crews.values()]}
    work.store("set_crews", crews, crew="VARCHAR", capacity_hours="DOUBLE")
    work.add("crew_load", "year_plan/crew_load", today=today, year_end=year_end(today))
    work.add("year_plan_summary", "year_plan/year_plan_summary", budget=settings.site.budget, **outcome)


def _why_no_work(work: Workspace) -> str:
    if work.site.has_stopped_by(work.as_of):
        return "records_end is set, so no work is planned."
    if work.settings.work_list.require_approval:
        return "No repair or approved replacement falls in the twelve months. Approve an interval to have it planned."
    return "No replacement or repair falls in the twelve months."


def _without_jobs(work: Workspace, budget: float) -> dict[str, Any]:
    """There is nothing to place, but the budget may still be too small."""
    ((cash,),) = work.db.execute(
        "select coalesce(sum(cash_cost::DECIMAL(24, 4)), 0)::DOUBLE from budget_lines"
    ).fetchall()
    reason = _why_no_work(work)
    if cash > budget:
        allowed, needed = (total(each, work.settings.site.currency) for each in (budget, cash))
        reason += f" The budget of {allowed} cannot be met: the year will take {needed}. Raise it under [site]."
        work.notice("warning", "year_plan", reason)
    return {"other_cash": cash, "reason": reason}


STAGES = (list_job_needs, publish_year_plan)
