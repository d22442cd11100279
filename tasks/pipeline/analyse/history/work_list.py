"""The schedulers' file: work that is due or has changed, under keys that last."""

from datetime import timedelta
from typing import Any

from wearout.sql import query
from wearout.tasks.foundations.settings.faults import criticality_key
from wearout.tasks.foundations.text import first_few
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.history.dates import store_job_dates
from wearout.tasks.pipeline.analyse.history.issued import read_issued_jobs
from wearout.tasks.pipeline.analyse.history.names import store_asset_keys, store_name_keys
from wearout.tasks.pipeline.analyse.history.states import store_transitions
from wearout.tasks.pipeline.analyse.history.windows import USUAL_SHARE, store_interval_slack
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.analyse.year_plan.placings import store_placings, year_end

WITHDRAWN_KEPT = timedelta(days=30)
"""So that a scheduler which misses some nights still hears of a withdrawal."""
EXAMPLES = 5
ORDER_WARNINGS = {
    "unrecorded": "Orders were completed for jobs that the records still call for: {}. Give each order its job's "
    "component and position and a type that renews the part, or export the inspection's readings.",
    "to_check": "Faults have gone while their repair orders are still open: {}. Complete each order if its work was "
    "done, and else cancel it.",
    "left": "Jobs have ended while the orders that covered them are still open: {}. They carry no job's key, so the "
    "work list does not cancel them. Cancel each that is no longer wanted.",
    "undated": "Jobs' orders were closed with no completion date: {}. Each part counts as new from the day that its "
    "order was raised, so its next job comes too soon. Add the completion date, such as Actual finish, to the export.",
    "doubled": "Open orders share one job's key: {}. Cancel all but one.",
    "missing": "Open orders that cover jobs are missing from a later export: {}. If they were deleted, the jobs have "
    "no order: export them as cancelled, or set complete = true in that export's [[sources]] entry. If it holds only "
    "changed rows, set complete = false.",
}


@stage(
    "work_list",
    reads="""assets asset_numbers former_ids work_orders inspections lives components pm_intervals pm_cost_curves
        open_orders pm_schedule risk_ranking inspection_schedule spare_tests late_parts job_needs budget_lines
        parts_in_service monitored_parts system_blocks""",
    writes="work_list year_jobs placings late_jobs plan_outcome",
)
def list_work(work: Workspace) -> None:
    """Find the work that is needed, move each job on to its next state, and give it a priority and a day."""
    today, horizon_days = work.site.local(work.as_of).date(), work.settings.site.horizon_days
    rules: dict[str, Any] = {
        "require_approval": work.settings.work_list.require_approval,
        "records_stopped": work.site.has_stopped_by(work.as_of),
        "horizon_end": today + timedelta(days=horizon_days),
        "year_end": year_end(today),
        "forget_before": today - WITHDRAWN_KEPT,
    }
    work.db.execute(query("history/macros"))
    read_issued_jobs(work)
    _find_needed_work(work)
    if not (work.has_rows("needed_work") or work.has_rows("issued_jobs")):
        return
    store_name_keys(work, "needed_work issued_jobs open_orders last_renewals", "component position")
    store_asset_keys(work)
    store_transitions(work)
    _store_criticality_weights(work)
    work.make("history/foreseen_jobs", **rules)
    store_placings(work, [])
    _follow_jobs(work, rules)
    work.make("year_plan/year_jobs", "year_plan/late_jobs", **rules)
    if work.settings.limits_the_plan and work.has_rows("year_jobs"):
        # A site without limits loads no solver.
        from wearout.tasks.pipeline.analyse.year_plan.place_jobs import place_jobs

        place_jobs(work)
        _follow_jobs(work, rules)
    work.make("history/work_list")
    _warn_of_orders(work)


def _follow_jobs(work: Workspace, rules: dict[str, Any]) -> None:
    """Each job's state, priority and day, given the `placings` of the year's plan."""
    work.make("history/keyed_jobs", "history/ended_jobs", "history/named_orders", "history/covered_jobs", **rules)
    work.make("history/job_facts", "history/job_states", "history/left_orders", **rules)
    store_interval_slack(work)
    work.make("history/ranked_jobs", horizon_days=work.settings.site.horizon_days, usual_share=USUAL_SHARE)
    store_job_dates(work)


def _find_needed_work(work: Workspace) -> None:
    settings = work.settings.work_list
    minimally_repaired = [number for number, group in enumerate(work.group_settings()) if group.repair == "minimal"]
    work.make("history/unwatched_parts")
    work.make("history/last_renewals", "history/done_orders", minimally_repaired=minimally_repaired)
    work.make("history/needed_work", require_approval=settings.require_approval)
    if settings.inspections:
        work.add("needed_work", "history/due_inspections")
    if settings.spare_tests:
        work.add("needed_work", "history/due_spare_tests")


def _store_criticality_weights(work: Workspace) -> None:
    weights = {criticality_key(name): weight for name, weight in work.settings.site.criticality_weights.items()}
    written = work.arrays("select distinct criticality from assets where criticality is not null")["criticality"]
    columns = {"criticality": written, "weight": [weights.get(criticality_key(name)) for name in written]}
    work.store("criticality_weights", columns, criticality="VARCHAR", weight="DOUBLE")


def _warn_of_orders(work: Workspace) -> None:
    for trouble, names in work.db.execute(query("history/troubled_orders")).fetchall():
        work.notice("warning", "work_list", ORDER_WARNINGS[trouble].format(first_few(names, EXAMPLES)))
