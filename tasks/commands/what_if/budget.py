"""`wearout what-if --budget`: the year's plan under another budget, beside today's."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path

from wearout.tasks.commands.what_if.changes import todays_analysis
from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.figures import amount, counted
from wearout.tasks.pipeline.analyse.graph import Analysis
from wearout.tasks.pipeline.analyse.history.work_list import list_work
from wearout.tasks.pipeline.report.results import Row, open_current
from wearout.tasks.pipeline.report.wording import aligned, part_name, printable

JOBS_SHOWN = 20
FIGURES = {
    "budget": "Budget",
    "year_cash": "Cash for the year",
    "cash_cost": "  of which the jobs",
    "planned_jobs": "Jobs planned",
    "deferred_jobs": "Jobs deferred",
    "added_risk": "Risk that the limits add",
}
_SUMMARY = """
    select *, jobs - deferred_jobs as planned_jobs, (select sum(cash_cost) from budget) as year_cash
    from year_plan_summary"""
_DEFERRED = "from year_plan where deferred order by is_safety desc, added_risk desc nulls last, work_key"


def try_budget(root: Path, budget: float) -> list[str]:
    """The lines to print."""
    if not 0 <= budget < 1e15:
        raise UsageError(f"--budget is {budget:g}. Give the cash for the twelve months ahead, as a number from 0.")
    with open_current(root) as results:
        analysis, currency = todays_analysis(root, results), results.currency
    with closing(analysis.db):
        before, deferred_before = _plan(analysis)
        _change_budget(analysis, budget)
        after, deferred = _plan(analysis)
    day, keys = analysis.site.day(analysis.as_of), {job["work_key"] for job in deferred_before}
    table = [["", "as it is", "changed", "difference"]]
    table += [_compared(label, before[name], after[name]) for name, label in FIGURES.items()]
    return [
        printable(f"The twelve months from {day}, if the budget is {amount(round(budget), currency, 15)}:"),
        "",
        *aligned(table, right=(False, True, True, True), gap="   "),
        "",
        *_listed([job for job in deferred if job["work_key"] not in keys]),
        "",
        printable(after["reason"]),
        "Risk is the expected cost of further failures, lost production included. Their cash is in the year's.",
        "Nothing published or stored was changed.",
    ]


def _plan(analysis: Analysis) -> tuple[Row, list[Row]]:
    db = analysis.make("year_plan_summary", "budget").db
    return db.sql(_SUMMARY).to_arrow_table().to_pylist()[0], db.sql(_DEFERRED).to_arrow_table().to_pylist()


def _change_budget(analysis: Analysis, budget: float) -> None:
    """Only the stages from the work list on depend on it."""
    settings, graph = analysis.site.settings, analysis.graph
    changed = settings.model_copy(update={"site": settings.site.model_copy(update={"budget": budget})})
    analysis.site = replace(analysis.site, settings=changed)
    analysis.done = [each for each in analysis.done if list_work not in graph.needed_for(each.writes)]


def _compared(label: str, before: float | None, after: float | None) -> list[str]:
    unknown = "none" if label == "Budget" else "unknown"
    difference = "" if before is None or after is None else f"{round(after) - round(before):+,}"
    shown = (unknown if each is None else f"{round(each):,}" for each in (before, after))
    return [label, *shown, "none" if difference == "+0" else difference]


def _listed(jobs: list[Row]) -> list[str]:
    if not jobs:
        return ["It defers no further job."]
    table = [["job", "due", "cash", "added risk"]]
    for job in jobs[:JOBS_SHOWN]:
        name = f"{job['task']} {part_name(job['asset_id'], job['component'], job['position'])}"
        money = ("unknown" if job[column] is None else f"{job[column]:,.0f}" for column in ("cash_cost", "added_risk"))
        table.append([printable(name) + " (SAFETY)" * job["is_safety"], str(job["due_on"]), *money])
    rest = [f"and {len(jobs) - JOBS_SHOWN:,} more, with less risk."] if len(jobs) > JOBS_SHOWN else []
    return [f"It defers {counted(len(jobs), 'further job')}:", *aligned(table, right=(False, False, True, True)), *rest]
