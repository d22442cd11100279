"""`pm_intervals`: the advice, with the engineers' word on it."""

from dataclasses import replace

from wearout.sql import query
from wearout.tasks.foundations.figures import amount
from wearout.tasks.foundations.names import name_key, nearest_names
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.review.answer_log import log_answers, warn
from wearout.tasks.pipeline.analyse.review.answers import Answer, read_decisions, settle
from wearout.tasks.pipeline.analyse.review.earlier_runs import FIXED_ONCE, EarlierRuns, GroupKey, advice_in, group_key
from wearout.tasks.pipeline.analyse.review.renames import follow_renamed_classes
from wearout.tasks.pipeline.analyse.review.units import Interval
from wearout.tasks.pipeline.analyse.workspace import Row, Workspace
from wearout.tasks.pipeline.publish.advice_shown import AdviceShown

MOVED = 0.1
"""Advice has moved when its interval has changed by this share. `held_interval` is steady, so less is only rounding."""
FAR_OFF = 10
"""An interval is queried when it is over this many times longer or shorter than both the advice and today's."""
SHORT_DAYS, SHORT_SHARE_OF_MTBF = 14, 0.01
"""With neither to go by, one that is under both of these is queried."""

_APPROVALS = {
    "group_id": "BIGINT",
    "decided": "VARCHAR",
    "approved_interval": "DOUBLE",
    "approved_amount": "DOUBLE",
    "approved_unit": "VARCHAR",
    "approved_clock": "VARCHAR",
    "approved_days": "DOUBLE",
    "decided_on": "DATE",
    "decided_by": "VARCHAR",
    "advised_when_decided": "DOUBLE",
    "advice_moved": "BOOLEAN",
    "story": "VARCHAR",
}


@stage(
    "approval",
    reads="advised_intervals pm_cost_curves assets components decisions renamed_classes",
    writes="pm_intervals",
    adds="decision_log",
)
def apply_approvals(work: Workspace) -> None:
    """Due dates follow `approved_days` where there is one, and else `working_interval`."""
    earlier = EarlierRuns(work.site)
    answers = read_decisions(work, earlier)
    follow_renamed_classes(work, answers)
    work.make("review/group_clocks")
    groups = {group_key(row): row for row in work.rows(query("review/decided_groups"))} if answers else {}
    for answer in answers:
        # A decision keeps its interval through a night on which it cannot be applied.
        if answer.subject == "interval" and (logged := earlier.log.get(answer.decision_id, {})).get("advised_action"):
            answer.row |= {name: logged[name] for name in (*FIXED_ONCE, "first_run")}
        if answer.outcome is None:
            _check(answer, groups, earlier)
    in_force = [answer for answer in settle(answers) if answer.subject == "interval"]
    approvals = [_approval(answer, groups[group_key(answer.row)]) for answer in in_force]
    work.store("approvals", {name: [each.get(name) for each in approvals] for name in _APPROVALS}, **_APPROVALS)
    work.make("review/pm_intervals")
    stale = [answer for answer in in_force if answer.row["stale"] and answer.row["advice_moved"]]
    warn(work, stale, "stale_decisions", "is stale. Its answers stand; confirm them in a new review.xlsx.")
    log_answers(work, answers)


def _check(answer: Answer, groups: dict[GroupKey, Row], earlier: EarlierRuns) -> None:
    """Refuse an answer that cannot be applied, which leaves the one before it in force."""
    row = answer.row
    group = groups.get(group_key(row))
    if group is None:
        near = nearest_names(answer.name, (f"{each['asset_class']} {each['component']}" for each in groups.values()))
        answer.refuse("No record has this class and component." + "".join(f" Did you mean {name}?" for name in near))
        return
    row |= {"asset_class": group["asset_class"], "component": group["component"]}
    if answer.subject != "interval":
        return
    if row["decision"] is None:
        answer.refuse("It gives an interval but no decision. Write approve beside it.")
        return
    if "advised_action" not in row:
        _fix_interval(answer, group, earlier)
    elif row["decision"] == "approve" and row["approved_clock"] is None:
        _fix_clock(answer, group, earlier)
    if row["decision"] == "approve" and (problem := _problem(row, group)):
        answer.refuse(problem)


def _problem(row: Row, group: Row) -> str | None:
    interval = _approved(row)
    if interval is None:
        is_advised = row["advised_action"] == "run_to_failure"
        return None if is_advised else "No interval was advised on its day. Give the interval that you approve."
    if _age(row, group) is None:
        return f"It is in {interval.unit}, and the part ages in {group['age_unit']}. Decide again, in those."
    if (interval.unit, interval.clock) == ("hours", "meter") and not group["has_meters"]:
        return "It is in running hours, and no asset of its class has a meter now. Decide again."
    if row["queried"]:
        known = {"the advice is": group["held_interval"], "today's interval is": group["current_interval"]}
        against = " and ".join(f"{what} {amount(age, group['age_unit'])}" for what, age in known.items() if age)
        return (
            f"{interval} is held back, as {against or 'it is very short'}. Check its number and its unit. "
            "If it is meant, give it again with yes under confirm_unusual."
        )
    return None


def _fix_interval(answer: Answer, group: Row, earlier: EarlierRuns) -> None:
    """Work out, once and for all, what advice the decision answered and what interval it approved."""
    row, tonight = answer.row, advice_in(group)
    key = name_key(row.get("former_class", row["asset_class"])), name_key(row["component"])
    on_sheet = AdviceShown.from_text(row["based_on_run"]) or earlier.advice_of_run(answer.run, key)
    shown = on_sheet or earlier.advice_on(answer.day, key) or tonight
    # Hours are on the clock of the last results that the engineer can have seen.
    clock = shown.clock or earlier.clock_of(key[0], answer.run) or group["age_clock"]
    interval = None
    if row["decision"] == "approve" and row["interval"]:
        interval = Interval.of(row["interval"], row["age_unit"] or group["age_unit"], clock)
    elif row["decision"] == "approve" and shown.interval:
        interval = Interval.of(shown.interval, shown.age_unit, clock)
    age = interval.as_age(group["age_unit"], group["usage_per_hour"]) if interval else None
    age_unit = group["age_unit"] if age else shown.age_unit
    advised = shown.interval if shown.age_unit == age_unit else None
    row |= _columns(interval) | {
        "approved_interval": age,
        "advised_action": shown.action,
        "advised_interval": advised,
        "age_unit": age_unit,
        "stale": on_sheet is not None and _differ(on_sheet, tonight),
        "queried": bool(age and row["interval"] and not row["confirm_unusual"] and _is_far_off(age, advised, group)),
    }


def _fix_clock(answer: Answer, group: Row, earlier: EarlierRuns) -> None:
    """For a decision that was logged with no clock. Its hours were on the clock of the run that first read it."""
    row = answer.row
    clock = earlier.clock_of(name_key(row.get("former_class", row["asset_class"])), row["first_run"])
    _, given, unit = answer.value[:3]
    if given or row["approved_interval"]:
        written = given or row["approved_interval"], unit or row["age_unit"]
        row |= _columns(Interval.of(*written, clock or group["age_clock"]))


def _is_far_off(age: float, advised: float | None, group: Row) -> bool:
    if known := [each for each in (advised, group["held_interval"], group["current_interval"]) if each]:
        return not min(known) / FAR_OFF <= age <= max(known) * FAR_OFF
    is_short = age < SHORT_DAYS * 24 * (group["usage_per_hour"] or 0)
    return bool(is_short and (not group["mtbf"] or age < SHORT_SHARE_OF_MTBF * group["mtbf"]))


def _columns(interval: Interval | None) -> Row:
    values = (interval.amount, interval.unit, interval.clock) if interval else (None, None, None)
    return dict(zip(("approved_amount", "approved_unit", "approved_clock"), values, strict=True))


def _approved(row: Row) -> Interval | None:
    given = row["approved_amount"]
    return Interval(given, row["approved_unit"], row["approved_clock"]) if given else None


def _age(row: Row, group: Row) -> float | None:
    """The approved interval at tonight's mean usage. While the class stands idle, at the usage that it had."""
    interval = _approved(row)
    is_idle = group["usage_per_hour"] == 0 and row["age_unit"] == group["age_unit"]
    age = interval.as_age(group["age_unit"], group["usage_per_hour"]) if interval else None
    return age or (row["approved_interval"] if is_idle else None)


def _approval(answer: Answer, group: Row) -> Row:
    row, tonight = answer.row, advice_in(group)
    then = AdviceShown(row["advised_action"], row["advised_interval"], row["age_unit"])
    approved, interval, age = row["decision"] == "approve", _approved(row), _age(row, group)
    chosen = replace(tonight, action="replace" if interval else "run_to_failure", interval=age)
    # Advice that comes round to what the engineer chose has not moved away.
    row["advice_moved"] = _differ(then, tonight) and (not approved or _differ(chosen, tonight))
    when = (f" by {row['decided_by']}" if row["decided_by"] else "") + f" on {answer.day}"
    what = f"replace at {interval}" if interval else _in_words(chosen)
    if interval and interval.unit == "hours" and interval.clock != group["age_clock"]:
        what += f" by the {interval.clock}"
    story = f"Approved{when}: {what}." if approved else f"Rejected{when}."
    if row["advice_moved"]:
        story += f" The advice was then to {_in_words(then)}, and is now to {_in_words(tonight)}."
    answer.reason = story
    return _columns(interval) | {
        "group_id": group["group_id"],
        "decided": "approved" if approved else "rejected",
        "approved_interval": age,
        "approved_days": interval.days if interval else None,
        "decided_on": answer.day,
        "decided_by": row["decided_by"],
        "advised_when_decided": then.interval,
        "advice_moved": row["advice_moved"],
        "story": story,
    }


def _differ(old: AdviceShown, new: AdviceShown) -> bool:
    if old.interval and new.interval and old.age_unit == new.age_unit:
        return abs(new.interval / old.interval - 1) > MOVED
    return (old.action, old.interval) != (new.action, new.interval) or bool(old.interval)


def _in_words(advice: AdviceShown) -> str:
    if advice.interval:
        return f"replace at {amount(advice.interval, advice.age_unit, digits=4)}"
    return advice.action.replace("_", " ")
