"""The findings that come first: in the terminal, on the report's first screen and on the workbook's first sheet."""

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import Literal
from urllib.parse import quote

from wearout.tasks.foundations.figures import amount, counted, number, probability, uptime
from wearout.tasks.pipeline.report.fixes import Fix, stale_days
from wearout.tasks.pipeline.report.listings import CHANGES, FAULTS, GROUPS, SCHEDULE, SYSTEMS
from wearout.tasks.pipeline.report.results import Results, Row
from wearout.tasks.pipeline.report.wording import day, first_sentence, part_name

Tone = Literal["bad", "warn", "good", "plain"]

_MAIN_ITEMS = 5
_MINOR_ITEMS = 3
_UNCHANGED = {
    "replace": "keep today's interval",
    "run_to_failure": "run to failure",
    "collect_data": "collect more data",
}


@dataclass(frozen=True)
class Item:
    name: str
    figure: str = ""
    detail: str = ""
    address: str = ""
    tone: Tone = "plain"


@dataclass(frozen=True)
class Finding:
    title: str
    headline: str
    items: list[Item] = field(default_factory=list)
    note: str = ""
    tone: Tone = "plain"


def decisions(results: Results) -> list[Finding]:
    """What to repair, which intervals to change and, where the site has any, which systems are at risk."""
    return [finding for finding in (_repairs(results), _intervals(results), _systems(results)) if finding]


def _repairs(results: Results) -> Finding:
    title = "Repair first"
    jobs = results.rows(f"from ({FAULTS.sql}) where place_in_job = 1 order by risk_rank limit {_MAIN_ITEMS}")
    overdue = results.value("select count(*) from pm_schedule where overdue")
    past_age = (
        f"{counted(overdue, 'component is', 'components are')} past the advised replacement age" if overdue else ""
    )
    if jobs:
        (totals,) = results.rows(
            "select count(*) as jobs, count(*) filter (late) as late from risk_ranking where place_in_job = 1"
        )
        headline = counted(totals["jobs"], "open fault") + (
            f", {totals['late']:,} to start now" if totals["late"] else ""
        )
        items = [_repair(results, job) for job in jobs]
        return Finding(title, headline, items, past_age and f"{past_age}.", "bad" if totals["late"] else "warn")
    inspected = results.value("select count(*) from source_files where kind = 'inspections'")
    note = "" if inspected else "Add inspection readings to the inbox to have growing faults ranked here."
    due = [_replacement(results, row) for row in results.rows(f"{SCHEDULE.sql} limit {_MAIN_ITEMS}")]
    headline = past_age or ("No open fault" if inspected else "No inspection readings")
    if not due and (frequent := _most_failures(results)):
        return Finding(title, f"{headline}. These fail most", frequent, note)
    if due and not overdue:
        headline += ". These are due next"
    return Finding(title, headline, due, note, "warn" if overdue else "plain")


def _most_failures(results: Results) -> list[Item]:
    rows = results.rows(
        "select asset_class, component, age_unit, observed_failures, mtbf from components "
        "join (select asset_class, component, mtbf from fits) using (asset_class, component) "
        "where observed_failures > 0 "
        f"order by component = 'unspecified', observed_failures desc, asset_class, component limit {_MAIN_ITEMS}"
    )
    return [
        Item(
            part_name(row["asset_class"], row["component"]),
            counted(row["observed_failures"], "failure"),
            f"MTBF {amount(row['mtbf'], row['age_unit'], 4)}",
            _address("groups", row["asset_class"], row["component"]),
        )
        for row in rows
    ]


def _repair(results: Results, job: Row) -> Item:
    chance = job["failure_probability"]
    details = [
        job["description"],
        "chance of failing not known" if chance is None else f"{probability(chance)} to fail within {results.horizon}",
        None if job["risk"] is None else f"risk {amount(job['risk'], results.currency)}",
    ]
    return Item(
        part_name(job["asset_id"], job["component"]),
        "now" if job["late"] else "no date" if job["repair_by"] is None else f"by {day(job['repair_by'])}",
        "; ".join(filter(None, details)),
        _address("faults", job["asset_id"], job["component"], job["parameter"]),
        "bad" if job["late"] else "plain",
    )


def _replacement(results: Results, row: Row) -> Item:
    age = ("" if row["age_known"] else "at least ") + amount(row["age"], row["age_unit"])
    return Item(
        part_name(row["asset_id"], row["component"], row["position"]),
        "replace now" if row["overdue"] else f"replace by {day(row['due_at'])}",
        f"{age} old; {probability(row['failure_probability'])} to fail within {results.horizon}",
        _address("groups", row["asset_class"], row["component"]),
        "warn" if row["overdue"] else "plain",
    )


def _intervals(results: Results) -> Finding:
    title = "Intervals to change"
    groups = results.rows(
        "select asset_class, component, age_unit, action, is_change, plan_interval, current_interval, saving_per_year, "
        f"saving_share, has_costs, weak_evidence, failures, advice_reason from ({GROUPS.sql})"
    )
    changes = [group for group in groups if group["is_change"]]
    actions = Counter(group["action"] for group in groups if not group["is_change"])
    rest = ", ".join(f"{advice} for {actions[action]:,}" for action, advice in _UNCHANGED.items() if actions[action])
    notes = [f"{'The other components' if changes else 'Advice by component'}: {rest}."] if rest else []
    if not changes:
        items = [_unchanged(group) for group in groups[:_MAIN_ITEMS]]
        return Finding(title, "No change is advised", items, " ".join(notes))
    savings = [group["saving_per_year"] for group in changes if group["saving_per_year"] is not None]
    weak = math.fsum(max(group["saving_per_year"] or 0, 0) for group in changes if group["weak_evidence"])
    uncosted = sum(not group["has_costs"] for group in changes)
    headline = counted(len(changes) - uncosted, "change")
    if uncosted == len(changes):
        headline = f"{uncosted:,} suggested, but with no costs to weigh"
    elif savings:
        total = math.fsum(savings)
        headline += f", {'saving' if total >= 0 else 'costing'} about {amount(abs(total), results.currency)} a year"
    unknown = len(changes) - uncosted - len(savings)
    remarks = (
        len(changes) > _MAIN_ITEMS and f"These are the first {_MAIN_ITEMS}.",
        weak and f"{amount(weak, results.currency)} of the saving rests on weak evidence.",
        unknown > 0 and f"The yearly saving of {counted(unknown, 'change')} is not known.",
        0 < uncosted < len(changes) and f"Suggested too, but with no costs to weigh: {uncosted:,}.",
    )
    note = " ".join([*(remark for remark in remarks if isinstance(remark, str)), *notes])
    return Finding(title, headline, [_change(results, group) for group in changes[:_MAIN_ITEMS]], note)


def _change(results: Results, group: Row) -> Item:
    unit, saving = group["age_unit"], group["saving_per_year"]
    detail = f"replace at {amount(group['plan_interval'], unit, 4)}"
    if group["action"] == "run_to_failure":
        detail = f"run to failure, and stop replacing at {amount(group['current_interval'], unit, 4)}"
    elif group["current_interval"] is not None:
        detail += f", not {number(group['current_interval'], 4)}"
    elif group["has_costs"]:
        detail += ", not at failure"
    if group["weak_evidence"]:
        detail += f" (weak evidence: {counted(group['failures'] or 0, 'failure')})"
    worth = f"{'saves' if saving >= 0 else 'costs'} {amount(abs(saving), results.currency)}" if saving else ""
    worth = worth and f"{worth} a year"
    if saving is None and (group["saving_share"] or 0) > 0:
        worth = f"saves {probability(group['saving_share'])}"
    names = group["asset_class"], group["component"]
    return Item(part_name(*names), worth, detail, _address("groups", *names))


def _unchanged(group: Row) -> Item:
    names = group["asset_class"], group["component"]
    return Item(part_name(*names), detail=first_sentence(group["advice_reason"]), address=_address("groups", *names))


def _systems(results: Results) -> Finding | None:
    rows = results.rows(
        "select system_id, top_level, outage_probability, expected_downtime_hours, simulated_availability, "
        f"reliability, availability, reason from ({SYSTEMS.sql})"
    )
    if not rows:
        return None
    whole = [row for row in rows if row["top_level"] is not False]
    chances = [row["outage_probability"] for row in whole if row["outage_probability"] is not None]
    mission = amount(results.site_settings["mission_hours"], "hours", 5)
    likely = sum(chance >= 0.1 for chance in chances)
    headline = f"{likely:,} of {counted(len(chances), 'system')}" if chances else "The chance of an outage is not known"
    note = f"At risk is a 10% chance or more of an outage within {mission}, if open faults are left." if chances else ""
    if unassessed := sum(row["outage_probability"] is None for row in rows):
        note += f" It could not be worked out for {counted(unassessed, 'system')}."
    items = [_system(row) for row in whole[:_MINOR_ITEMS]]
    return Finding("Systems at risk", headline, items, note.strip(), "warn" if likely or unassessed else "good")


def _system(row: Row) -> Item:
    address = _address("systems", row["system_id"])
    if row["outage_probability"] is None:
        return Item(row["system_id"], "", first_sentence(row["reason"]), address)
    detail = (
        f"{amount(row['expected_downtime_hours'], 'hours')} down; {uptime(row['simulated_availability'])} available"
    )
    return Item(row["system_id"], f"{probability(row['outage_probability'])} chance", detail, address)


def changes(results: Results) -> Finding:
    title = "Since the last run"
    total = results.value("select count(*) from changes")
    if not total and not results.manifest.get("previous_run_id"):
        return Finding(
            title, "This is the first run", note="From the next run on, decisions that moved are listed here."
        )
    items = [
        Item(
            row["subject"],
            detail=f"{row['field'].replace('_', ' ')}: now {row['current'] or 'none'}, was {row['previous'] or 'none'}",
            address="#changes",
        )
        for row in results.rows(f"{CHANGES.sql} limit {_MINOR_ITEMS}")
    ]
    return Finding(title, counted(total, "change") if total else "No decision moved", items)


def data(results: Results, fixes: list[Fix]) -> Finding:
    (rows,) = results.rows(
        "select coalesce(sum(rows_read), 0) as read, coalesce(sum(rows_set_aside), 0) as set_aside from source_files"
    )
    newest, as_of, stale = results.moment("newest_record_at"), results.moment("as_of"), stale_days(results)
    if newest is None:
        freshness = "Undated records"
    elif stale is not None:
        freshness = "Stale"
    elif results.site_settings["records_end"] or (as_of and newest.date() > as_of.date()):
        freshness = "Past records"
    else:
        freshness = "Fresh"
    serious = sum(fix.reach >= 0.05 for fix in fixes)
    soundness = f"with {counted(serious, 'gap')} to mend" if serious else "and sound"
    items = [Item("Newest record", day(newest), address="#data")] if newest else []
    items.append(Item("Rows set aside", f"{rows['set_aside']:,} of {rows['read']:,}", address="#data"))
    items += [Item("Fix first", detail=fix.problem, address="#data") for fix in fixes[:1]]
    tone: Tone = "bad" if stale is not None else "warn" if serious else "good"
    return Finding("The data", f"{freshness}{',' if serious else ''} {soundness}", items, tone=tone)


def _address(listing: str, *key: str) -> str:
    """Where the report shows a row's details."""
    return "#" + "/".join([listing, *(quote(part, safe="") for part in key)])
