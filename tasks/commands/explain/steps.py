"""The four steps behind the advice for one class and component."""

import textwrap
from collections import Counter

from wearout.sql import query
from wearout.tasks.commands.explain.story import Story
from wearout.tasks.foundations.figures import UNKNOWN, amount, counted, number, probability, singular
from wearout.tasks.pipeline.report.results import Results, Row
from wearout.tasks.pipeline.report.wording import day, part_name

_EARLIER_ORDERS_NAMED = 100
_READINGS_TOLD = 4
# A part's drivers are told with its class where its rate is this far from the class's.
_RATE_WORTH_TELLING = 0.25
_OWN_ROWS = "asset_class = $asset_class and component = $component and ($asset_id is null or asset_id = $asset_id)"


def tell_group(results: Results, group: Row, asset_id: str | None, story: Story) -> None:
    """With `asset_id`, the orders, lives and dates are that asset's alone. The fit is always the whole class's."""
    which = {"asset_class": group["asset_class"], "component": group["component"], "asset_id": asset_id}
    story.step("1. Work orders")
    _tell_orders(results, which, story)
    story.step("2. Lives")
    _tell_lives(results, which, story)
    story.step("3. Fit" + (f", over every {part_name(group['asset_class'], group['component'])}" if asset_id else ""))
    _tell_fit(group, story)
    _tell_effects(results, group, story)
    story.step("4. Decision")
    if asset_id and results.rows(f"select 1 from risk_ranking where {_OWN_ROWS}", **which):
        story.say("This one has an open fault, whose repair date comes before any advice by age. For the class:")
    _tell_decision(results, group, story)
    _tell_approval(results, group, story)
    _tell_parts(results, which, story)


def _tell_orders(results: Results, which: Row, story: Story) -> None:
    events = results.rows(query("report/events"), **which)
    if not events:
        story.say("No order records a failure or a replacement.")
        return
    failures = sum(event["work_type"] == "failure" for event in events)
    mended = sum(event["work_type"] == "failure" and event["renews"] is False for event in events)
    orders = sum(event["orders"] for event in events)
    story.say(
        f"{counted(failures, 'failure')} and {counted(len(events) - failures, 'planned renewal')}, "
        f"from {counted(orders, 'order')}.",
        orders > len(events) and "Several orders for one breakdown count once.",
        mended and f"Of the failures, {mended:,} left the part as old as it was: mended, or still awaiting repair.",
    )
    unlisted = story.table(("date", "asset", "event", "at age", "orders", "text"), events, _event_cells)
    readings = Counter(event["reason"] for event in events if event["reason"])
    for reason, times in readings.most_common(None if story.everything else _READINGS_TOLD):
        story.say(f"{counted(times, 'event')}: {reason}")
    earlier = [event["merged_orders"] or "" for event in unlisted if event["work_type"] == "failure"]
    if 0 < len(earlier) <= _EARLIER_ORDERS_NAMED:
        story.say(f"The earlier failures are: {'; '.join(earlier)}.")


def _event_cells(event: Row) -> tuple[str, ...]:
    return (
        day(event["occurred_at"]),
        part_name(event["asset_id"], None, event["position"]),
        event["work_type"] + (", not renewed" if event["renews"] is False else ""),
        "ends no life" if event["age"] is None else _age(event) + ("" if event["used"] else " (not fitted)"),
        event["merged_orders"] or "",
        textwrap.shorten(event["description"] or "", 48, placeholder="..."),
    )


def _age(row: Row) -> str:
    if row["age"] is None:
        return UNKNOWN
    return ("" if row["age_known"] else "at least ") + amount(row["age"], row["age_unit"], 4)


def _tell_lives(results: Results, which: Row, story: Story) -> None:
    (totals,) = results.rows(
        "select coalesce(sum(count) filter (used and failed), 0) as failed, "
        "coalesce(sum(count) filter (used and not failed), 0) as suspended, "
        "coalesce(sum(count) filter (used and in_service), 0) as running, "
        f"count(*) filter (asset_id is null) as ready_made from lives where {_OWN_ROWS}",
        **which,
    )
    story.say(
        f"The fit uses {counted(totals['failed'], 'life', 'lives')} that ended in failure, "
        f"and {totals['suspended']:,} that did not"
        + (f" ({totals['running']:,} still running)." if totals["running"] else "."),
        totals["suspended"] and not which["asset_id"] and "Those are suspensions: they show what ages can be reached.",
        totals["ready_made"] and f"Rows that came ready-made from a lifetimes file: {totals['ready_made']:,}.",
    )
    left_out = f"select reason, sum(count) as lives from lives where {_OWN_ROWS} and not used group by all order by all"
    for row in results.rows(left_out, **which):
        lead = (
            "1 life is left out."
            if row["lives"] == 1
            else f"{row['lives']:,} lives are left out, each for this reason:"
        )
        story.say(lead, row["reason"])
    if which["asset_id"] or totals["ready_made"] or story.everything:
        lives = results.rows(
            "select asset_id, position, started_at, ended_at, age, age_unit, age_known, count, ended_by, used "
            f"from lives where {_OWN_ROWS} order by ended_at desc, life_id",
            **which,
        )
        story.table(("age", "ended by", "in the fit", "when"), lives, _life_cells)


def _life_cells(life: Row) -> tuple[str, ...]:
    period = f"{day(life['started_at'])} to {day(life['ended_at'])}"
    return (
        _age(life) + (f" (x{life['count']:,})" if life["count"] > 1 else ""),
        "still running" if life["ended_by"] == "as_of" else life["ended_by"].replace("_", " "),
        "yes" if life["used"] else "no",
        f"{period}, {part_name(life['asset_id'], None, life['position'])}" if life["asset_id"] else "lifetimes file",
    )


def _tell_fit(group: Row, story: Story) -> None:
    unit = group["age_unit"]
    story.say(group["clock"] == "calendar" and "The hours are calendar hours: no meter or running hours are known.")
    if group["mtbf"] is not None and group["observed_failures"]:
        story.say(
            f"MTBF is {amount(group['mtbf'], unit, 4)}: {amount(group['operating_time'], unit, 5)} of service "
            f"over {counted(group['observed_failures'], 'failure')}."
        )
    if group["weibull_shape"] is not None:
        story.say(
            f"The Weibull shape is {number(group['weibull_shape'])} and its scale "
            f"{amount(group['weibull_scale'], unit, 4)}. Above 1, old parts fail more than new ones; below 1, less."
        )
    if group["b10_life"] is not None:
        story.say(
            f"Under the chosen model ({group['distribution']}), one in ten fails by {amount(group['b10_life'], unit)}"
            + ("." if group["mean_life"] is None else f", and the mean life is {amount(group['mean_life'], unit)}.")
        )
    story.say(group["standing"] and f"Evidence: {group['standing']}.", group["fit_reason"])


def _of_group(results: Results, table: str, group: Row, rest: str = "") -> list[Row]:
    return results.rows(
        f"from {table} where asset_class = $asset_class and component = $component {rest}",
        asset_class=group["asset_class"],
        component=group["component"],
    )


def _tell_effects(results: Results, group: Row, story: Story) -> None:
    story.table(
        ("attribute", "value", "times the average rate", "90% range", "failures"),
        _of_group(results, "attribute_effects", group, "and used order by attribute, rate_ratio desc"),
        lambda row: (
            row["attribute"],
            row["value"],
            number(row["rate_ratio"], 2),
            f"{number(row['rate_ratio_lower'], 2)} to {number(row['rate_ratio_upper'], 2)}",
            f"{row['failures']:,}",
        ),
    )


def _tell_decision(results: Results, group: Row, story: Story) -> None:
    story.say(group["advice_reason"])
    for check in _of_group(results, "model_checks", group, 'and not passed order by "check"'):
        story.say(check["reason"] not in group["advice_reason"] and f"It fails a check. {check['reason']}")
    for finding in _of_group(results, "findings", group, "order by cost_per_year desc, finding"):
        story.say("Finding.", finding["reason"])
    story.say(group["at_stake"] and f"The consequence of a failure is not only money: {group['at_stake']}.")
    if group["failure_cost"] is not None and group["planned_cost"] is not None:
        story.say(
            f"A failure costs {amount(group['failure_cost'], results.currency, 4)} and a planned replacement "
            f"{amount(group['planned_cost'], results.currency, 4)}.",
            group["cost_reason"],
        )
    rates = {
        "as advised": group["cost_rate"],
        "as approved": group["approved_cost_rate"],
        "at today's interval": group["current_interval"] and group["current_cost_rate"],
        "running to failure": group["run_to_failure_cost_rate"],
    }
    if group["cost_rate"] is not None:
        known = ", ".join(f"{number(rate)} {practice}" for practice, rate in rates.items() if rate is not None)
        story.say(f"Expected cost of one component per {singular(group['age_unit'])}: {known}.")


def _tell_approval(results: Results, group: Row, story: Story) -> None:
    story.say(group["asked_approval"] == "proposed" and "This is proposed: approve or reject it in review.xlsx.")
    if (saving := group["approved_saving_per_year"]) is not None:
        worth = f"{'saves' if saving >= 0 else 'adds'} {amount(abs(saving), results.currency)} a year"
        story.say(f"Against today's practice, what was approved {worth}.")
    story.table(
        ("decided on", "by", "subject", "answer", "outcome", "note"),
        _of_group(results, "decision_log", group, "order by decided_on desc, subject"),
        lambda row: (
            day(row["decided_on"]),
            row["decided_by"] or "",
            row["subject"].replace("_", " "),
            (row["answer"] or "")
            + (f" {amount(row['approved_interval'], row['age_unit'], 4)}" if row["approved_interval"] else ""),
            row["outcome"].replace("_", " "),
            textwrap.shorten(row["note"] or "", 48, placeholder="..."),
        ),
    )
    for row in _of_group(results, "before_after", group):
        story.say(row["reason"])


def _tell_parts(results: Results, which: Row, story: Story) -> None:
    parts = results.rows(
        f"from pm_schedule where {_OWN_ROWS} "
        "order by due_at, expected_loss desc, failure_probability desc, asset_id, position",
        **which,
    )
    unlisted = story.table(
        ("asset", "age today", "replace by", f"fails within {results.horizon}", "expected loss", "life left"),
        parts,
        lambda row: (
            part_name(row["asset_id"], None, row["position"]),
            _age(row),
            (day(row["due_at"]) if row["due_at"] else "no date") + (" (overdue)" if row["overdue"] else ""),
            probability(row["failure_probability"]),
            amount(row["expected_loss"], results.currency),
            life_left(row),
        ),
    )
    for part in parts[: len(parts) - len(unlisted)]:
        stands_out = abs((part["rate_ratio"] or 1) - 1) >= _RATE_WORTH_TELLING
        if part["drivers"] and (which["asset_id"] or stands_out):
            story.say(f"{part_name(part['asset_id'], None, part['position'])}: {part['drivers']}")


def life_left(part: Row) -> str:
    """The median with its range, of a row of pm_schedule or risk_ranking."""
    low, high = part["remaining_life_lower_days"], part["remaining_life_upper_days"]
    median = amount(part["remaining_life_days"], "days", 2)
    return median if low is None or high is None else f"{median} (80%: {number(low, 2)} to {number(high, 2)})"
