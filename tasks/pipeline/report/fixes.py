"""What to mend in the records and settings, the most valuable first."""

import re
from dataclasses import dataclass

from wearout.sql import query
from wearout.tasks.foundations.figures import counted
from wearout.tasks.pipeline.report.results import Results
from wearout.tasks.pipeline.report.wording import day, first_sentence

# A lost meter reading or inspection is bridged by its neighbours. A lost order or asset is not.
_KIND_WEIGHTS = {"meters": 0.2, "inspections": 0.5}
# A warning's reach cannot be counted, so it ranks with a gap in a quarter of the failures.
_WARNING_REACH = 0.25
# One file's blanked cells lose no row.
_FILE_WARNING_REACH = 0.02
_REACH_OF_TOPIC = {"no_failures": 3.0, "stray_end": 2.5, "records_gap": 0.5}

_GAPS = {
    "no_costs": (
        "A planned or failure cost is missing for {groups}",
        "Without both, no interval can be weighed against running to failure. Set planned_cost and failure_cost in "
        "wearout.toml.",
    ),
    "booked_only": (
        "The costs of {groups} leave out lost production",
        "That makes failures look cheap. Set planned_cost and failure_cost in wearout.toml, or give "
        "downtime_cost_per_hour and the downtimes.",
    ),
    "no_component": (
        "No component is known for {failures}",
        "Parts wear in different ways, and mixing them hides wear-out. Record the component on the orders, or add the "
        "site's own terms under [vocabulary].",
    ),
    "left_out": (
        "The fits cannot use {failures}",
        "The part's age or position is not known, so its fit may overstate its life. Give installed_at in the "
        "register and the position on the orders, and "
        'set before_records = "original" if nothing was replaced before the records begin.',
    ),
}


@dataclass(frozen=True)
class Fix:
    problem: str
    advice: str
    reach: float
    """Roughly the share of the evidence that it affects."""


def stale_days(results: Results) -> int | None:
    """The age of the newest record, where the run found the exports stale."""
    as_of, newest = results.moment("as_of"), results.moment("newest_record_at")
    return (as_of - newest).days if as_of and newest and results.notices("stale_exports") else None


def fixes(results: Results) -> list[Fix]:
    """Each gap is listed once, however many notices tell of it."""
    found = [*_set_aside(results), *_gaps(results)]
    newest = day(results.moment("newest_record_at"))
    told = {"stale_exports"} | (
        {"positions"} if any(fix.advice.endswith(_GAPS["left_out"][1]) for fix in found) else set()
    )
    if (days := stale_days(results)) is not None:
        problem = f"The newest record is {counted(days, 'day')} old ({newest})"
        advice = "Put a new export in the inbox. For a history that has stopped, set records_end under [site]."
        found.append(Fix(problem, advice, 2))
    for row in results.rows("from notices where level = 'warning' order by topic, message"):
        problem = first_sentence(row["message"])
        if row["topic"] in told or (days is not None and problem.startswith("The work orders stop")):
            continue
        if row["topic"] == "records_gap" and (gap := re.match(rf"The site .* between (\S+) and {newest},", problem)):
            problem = f"The records stop on {gap[1]}, but for those of one day, {newest}"
            advice = f"Check that date, and add any missing export. Or set records_end = {gap[1]} under [site]."
            found.append(Fix(problem, advice, _REACH_OF_TOPIC["stray_end"]))
            continue
        reach = _REACH_OF_TOPIC.get(row["topic"], _WARNING_REACH)
        found.append(Fix(problem.removesuffix("."), row["message"].removeprefix(problem).strip(), reach))
    for row in results.rows("from source_files where contains(notes, 'Warning:') order by source_file limit 20"):
        warning = row["notes"].partition("Warning:")[2].strip()
        problem = first_sentence(warning)
        advice = warning.removeprefix(problem).strip()
        found.append(Fix(f"{row['source_file']}: {problem.removesuffix('.')}", advice, _FILE_WARNING_REACH))
    return sorted(found, key=lambda fix: -fix.reach)


def _set_aside(results: Results) -> list[Fix]:
    return [
        Fix(
            f"{counted(row['row_count'], 'row')} of {(row['kind'] or 'a file').replace('_', ' ')} set aside: "
            + row["rule"].replace("_", " "),
            ("For example, " if row["row_count"] > 1 else "") + row["example"],
            _KIND_WEIGHTS.get(row["kind"], 1) * row["row_count"] / max(row["rows_read"] or 0, row["row_count"]),
        )
        for row in results.rows(query("report/set_aside"))
    ]


def _gaps(results: Results) -> list[Fix]:
    found = []
    for row in results.rows(query("report/gaps")):
        problem, advice = _GAPS[row["gap"]]
        problem = problem.format(
            groups=counted(row["groups"], "component"), failures=counted(row["failures"], "failure")
        )
        where = "Most of all" if row["groups"] > len(row["examples"]) else "It affects"
        found.append(Fix(problem, f"{where}: {', '.join(row['examples'])}. {advice}", row["share"]))
    return found
