"""The card of intervals to change. Only advice that is trusted, costed and not rejected makes its headline."""

import math
from collections import Counter

from wearout.tasks.foundations.figures import amount, counted, number, probability
from wearout.tasks.pipeline.report.listings.intervals import GROUPS
from wearout.tasks.pipeline.report.overview.finding import MAIN_ITEMS, Finding, Item, address
from wearout.tasks.pipeline.report.results import Results, Row
from wearout.tasks.pipeline.report.wording import first_sentence, part_name

_TITLE = "Intervals to change"
_UNCHANGED = {
    "replace": "keep today's interval",
    "run_to_failure": "run to failure",
    "collect_data": "go on as today and collect data",
}
_HELD_BACK = {
    "failed_check": "failing a check against the records",
    "few_cost_orders": "with a cost from one or two orders",
    "weak_evidence": "on weak evidence",
    "no_costs": "with no costs to weigh",
    "rejected": "rejected",
}


def intervals(results: Results) -> Finding:
    groups = results.rows(
        "select asset_class, component, age_unit, clock, action, is_change, held_back, plan_interval, "
        "current_interval, current_practice, saving_per_year, saving_lower, saving_upper, saving_share, "
        "approval, approved_interval, at_stake, "
        f"advice_reason from ({GROUPS.sql})"
    )
    changes = [group for group in groups if group["is_change"] and not group["held_back"]]
    if not changes and results.notices("no_failures"):
        return Finding(_TITLE, "Nothing can be advised without failures", tone="warn", size="half")
    shown = (changes or groups)[:MAIN_ITEMS]
    remarks = (
        f"These are the first {MAIN_ITEMS}." if len(changes) > MAIN_ITEMS else "",
        _saving_range(results, changes),
        _unknown_savings(changes),
        _held_back(groups),
        _others(groups),
        _at_stake(groups),
        _calendar_hours(shown),
    )
    note = " ".join(filter(None, remarks))
    if changes:
        items = [_change(results, group) for group in shown]
        return Finding(_TITLE, _headline(results, changes), items, note, size="half")
    if any(group["is_change"] and group["held_back"] != "rejected" for group in groups):
        headline = "No change is sure enough to advise"
    elif all(group["action"] == "collect_data" for group in groups):
        headline = "The records support no change yet"
    else:
        headline = "No change is advised"
    return Finding(_TITLE, headline, [_unchanged(group) for group in shown], note, size="half")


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
    causes = Counter(group["held_back"] for group in groups if group["is_change"] or group["held_back"] != "rejected")
    listed = ", ".join(f"{causes[cause]:,} {words}" for cause, words in _HELD_BACK.items() if causes[cause])
    return listed and f"Suggestions not counted: {listed}."


def _others(groups: list[Row]) -> str:
    actions = Counter(group["action"] for group in groups if not group["is_change"])
    listed = ", ".join(f"{advice} for {actions[action]:,}" for action, advice in _UNCHANGED.items() if actions[action])
    lead = "Advice by component" if actions.total() == len(groups) else "The other components"
    return listed and f"{lead}: {listed}."


def _at_stake(groups: list[Row]) -> str:
    open_ones = sum(group["at_stake"] is not None and group["action"] != "replace" for group in groups)
    return f"Needing a test or a review, as more than money is at stake: {open_ones:,}." if open_ones else ""


def _calendar_hours(shown: list[Row]) -> str:
    names = list(dict.fromkeys(group["asset_class"] for group in shown if group["clock"] == "calendar"))
    if names and all(group["clock"] == "calendar" for group in shown):
        return "These hours are calendar hours, not running hours."
    return f"Hours are calendar hours for: {', '.join(names)}." if names else ""


def _change(results: Results, group: Row) -> Item:
    unit, saving = group["age_unit"], group["saving_per_year"]
    detail = f"replace at {amount(group['plan_interval'], unit, 4)}"
    if group["action"] == "run_to_failure":
        detail = f"run to failure, and stop replacing at {amount(group['current_interval'], unit, 4)}"
    elif group["current_interval"] is not None:
        detail += f", not {number(group['current_interval'], 4)}"
    elif group["current_practice"] != "records":
        detail += ", not at failure"
    if group["approval"] == "approved":
        approved = group["approved_interval"]
        detail += "; approved" + ("" if approved is None else f" at {number(approved, 4)}")
    low, high = group["saving_lower"], group["saving_upper"]
    if low is not None and high is not None and number(low) != number(high):
        detail += f"; saving likely {number(low)} to {number(high)}"
    worth = f"{'saves' if saving >= 0 else 'costs'} {amount(abs(saving), results.currency)} a year" if saving else ""
    if saving is None and (group["saving_share"] or 0) > 0:
        worth = f"saves {probability(group['saving_share'])}"
    names = group["asset_class"], group["component"]
    return Item(part_name(*names), worth, detail, address("groups", *names))


def _unchanged(group: Row) -> Item:
    names = group["asset_class"], group["component"]
    detail = first_sentence(group["advice_reason"])
    if group["is_change"]:
        detail = f"A change is suggested, but is not counted: {_HELD_BACK[group['held_back']]}."
    return Item(part_name(*names), detail=detail, address=address("groups", *names))
