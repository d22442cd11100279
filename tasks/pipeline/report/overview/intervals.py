"""The card of intervals to change. Only advice that is trusted, surely cheaper and not rejected makes its headline."""

import math
from collections import Counter

from wearout.tasks.foundations.figures import about_age, amount, counted, number, probability
from wearout.tasks.pipeline.report.listings.intervals import GROUPS
from wearout.tasks.pipeline.report.overview.finding import MAIN_ITEMS, MINOR_ITEMS, Finding, Item, address
from wearout.tasks.pipeline.report.results import Results, Row
from wearout.tasks.pipeline.report.wording import group_name

_TITLE = "Intervals to change"
_UNCHANGED = {
    "keep_interval": "keep today's interval",
    "keep_practice": "keep today's practice",
    "run_to_failure": "run to failure",
    "needs_review": "review by an engineer",
    "collect_data": "too few records to judge",
}
_HELD_BACK = {
    "likely_cheaper": "whose saving may be a loss",
    "step": "as a trial step to a longer interval",
    "failed_check": "failing a check against the records",
    "few_cost_orders": "with a cost from one or two orders",
    "weak_evidence": "on weak evidence",
    "no_costs": "with no costs to weigh",
    "rejected": "rejected",
}


def intervals(results: Results) -> Finding:
    groups = results.rows(
        "select asset_class, component, age_unit, clock, action, is_change, held_back, plan_interval, "
        "current_interval, current_practice, trusted_saving as saving_per_year, trusted_lower as saving_lower, "
        "trusted_upper as saving_upper, saving_share, verdict, grounds, basis, interval_lower, interval_upper, "
        f"approval, approved_interval, approved_amount, approved_unit, at_stake from ({GROUPS.sql})"
    )
    changes = [group for group in groups if group["is_change"] and not group["held_back"]]
    if not changes and results.notices("no_failures"):
        return Finding(_TITLE, "Nothing can be advised without failures", tone="warn")
    suggested = [group for group in groups if group["is_change"] and group["held_back"] != "rejected"]
    shown = changes[:MAIN_ITEMS]
    remarks = (
        f"These are the first {MAIN_ITEMS}." if len(changes) > MAIN_ITEMS else "",
        _saving_range(results, changes),
        _unknown_savings(changes),
        _held_back(groups),
        _others(groups),
        _calendar_hours(shown),
    )
    note = " ".join(filter(None, remarks))
    if changes:
        return Finding(_TITLE, _headline(results, changes), [_change(results, group) for group in shown], note)
    if suggested:
        headline = "No change is sure enough to advise"
    elif not groups or any(group["action"] == "collect_data" for group in groups):
        headline = "No change can be advised from these records"
    else:
        headline = "No change is advised"
    return Finding(_TITLE, headline, [_suggestion(group) for group in suggested[:MINOR_ITEMS]], note)


def _headline(results: Results, changes: list[Row]) -> str:
    headline = counted(len(changes), "change")
    priced = [group for group in changes if group["saving_per_year"] is not None]
    if not priced:
        return headline
    total = math.fsum(group["saving_per_year"] for group in priced)
    return f"{headline}, {'saving' if total >= 0 else 'costing'} about {amount(abs(total), results.currency)} a year"


def _saving_range(results: Results, changes: list[Row]) -> str:
    """The sums of the ends of each change's range, which is wide enough even if all err the same way."""
    priced = [group for group in changes if group["saving_per_year"] is not None]
    if not priced or any(group["saving_lower"] is None or group["saving_upper"] is None for group in priced):
        return ""
    low, high = (math.fsum(group[end] for group in priced) for end in ("saving_lower", "saving_upper"))
    if number(low) == number(high):
        return ""
    return f"The saving is likely between {number(low)} and {amount(high, results.currency)} a year."


def _unknown_savings(changes: list[Row]) -> str:
    unknown = sum(group["saving_per_year"] is None for group in changes)
    return f"The yearly saving of {counted(unknown, 'change')} is not known." if unknown else ""


def _held_back(groups: list[Row]) -> str:
    causes = Counter(group["held_back"] for group in groups if group["is_change"])
    listed = ", ".join(f"{causes[cause]:,} {words}" for cause, words in _HELD_BACK.items() if causes[cause])
    return listed and f"Suggestions not counted: {listed}."


def _others(groups: list[Row]) -> str:
    actions = Counter(group["verdict"] for group in groups if not group["is_change"])
    listed = ", ".join(f"{advice} for {actions[action]:,}" for action, advice in _UNCHANGED.items() if actions[action])
    lead = "Advice by component" if actions.total() == len(groups) else "The other components"
    return listed and f"{lead}: {listed}."


def _calendar_hours(shown: list[Row]) -> str:
    shown = [group for group in shown if "hour" in _advice(group)]
    names = list(dict.fromkeys(group["asset_class"] for group in shown if group["clock"] == "calendar"))
    if names and all(group["clock"] == "calendar" for group in shown):
        return "These hours are calendar hours, not running hours."
    return f"Hours are calendar hours for: {', '.join(names)}." if names else ""


def _change(results: Results, group: Row) -> Item:
    saving, low, high = group["saving_per_year"], group["saving_lower"], group["saving_upper"]
    detail = _advice(group)
    if group["approval"] == "approved":
        interval = group["approved_amount"] and amount(group["approved_amount"], group["approved_unit"], 4)
        approved = f"replace at {interval}" if interval else "run to failure"
        detail = f"as approved: {approved}. The advice is to {detail}"
    if low is not None and high is not None and number(low) != number(high):
        detail += f"; saving likely {number(low)} to {number(high)}"
    worth = f"{'saves' if saving >= 0 else 'costs'} {amount(abs(saving), results.currency)} a year" if saving else ""
    if saving is None and group["approval"] != "approved" and (group["saving_share"] or 0) > 0:
        worth = f"saves {probability(group['saving_share'])}"
    names = group["asset_class"], group["component"]
    return Item(group_name(*names), worth, detail, address("groups", *names))


def _advice(group: Row) -> str:
    unit, today = group["age_unit"], group["current_interval"]
    if group["action"] == "run_to_failure":
        return f"run to failure, and stop replacing at {amount(today, unit, 4)}"
    by_calendar = group["clock"] == "calendar"
    if group["grounds"] == "as_set" or group["basis"] == "fixed":
        advised = amount(group["plan_interval"], unit, 4)
    else:
        advised = about_age(group["plan_interval"], unit, group["interval_lower"], group["interval_upper"], by_calendar)
    if today is not None:
        was = amount(today, unit, 4) if unit in advised else about_age(today, unit, by_calendar=by_calendar)
        return f"replace at {advised}, not today's {was}"
    return f"replace at {advised}" + ("" if group["current_practice"] == "records" else ", not at failure")


def _suggestion(group: Row) -> Item:
    names = group["asset_class"], group["component"]
    detail = f"a suggestion {_HELD_BACK[group['held_back']]}"
    return Item(group_name(*names), detail=detail, address=address("groups", *names))
