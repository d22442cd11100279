"""`pm_intervals`: the advice, with the engineers' word on it."""

from wearout.tasks.foundations.figures import amount
from wearout.tasks.foundations.names import nearest_names
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.review.answers import (
    Answer,
    Row,
    log_answers,
    read_decisions,
    rows_of,
    settle,
    warn,
)
from wearout.tasks.pipeline.analyse.review.earlier_runs import EarlierRuns, GroupKey, advice_in, group_key
from wearout.tasks.pipeline.analyse.review.units import as_age
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.publish.advice_shown import AdviceShown

MOVED = 0.1
"""Advice has moved when its interval has changed by this share. `held_interval` is steady, so less is only rounding."""

_GROUPS = """select group_id, advice.asset_class, advice.component, advice.age_unit, action, held_interval,
    usage_per_hour from advised_intervals as advice join components using (group_id)"""
_VERDICT = {
    "group_id": "BIGINT",
    "decided": "VARCHAR",
    "approved_interval": "DOUBLE",
    "decided_on": "DATE",
    "decided_by": "VARCHAR",
    "advised_when_decided": "DOUBLE",
    "advice_moved": "BOOLEAN",
    "story": "VARCHAR",
}


@stage("approval", reads="advised_intervals components decisions", writes="pm_intervals", adds="decision_log")
def apply_approvals(work: Workspace) -> None:
    """`working_interval` is what due dates follow."""
    earlier = EarlierRuns(work.site)
    answers = read_decisions(work, earlier)
    groups = {group_key(row): row for row in rows_of(work, _GROUPS)} if answers else {}
    for answer in answers:
        # A decision keeps its number through a night on which it cannot be applied.
        if answer.subject == "interval" and (logged := earlier.log.get(answer.decision_id, {})).get("advised_action"):
            answer.row |= {name: value for name, value in logged.items() if name != "decided_on"}
        if answer.outcome is None:
            _check(answer, groups, earlier)
    in_force = [answer for answer in settle(answers) if answer.subject == "interval"]
    verdicts = [_verdict(answer, groups[group_key(answer.row)]) for answer in in_force]
    work.store("verdicts", {name: [verdict[name] for verdict in verdicts] for name in _VERDICT}, **_VERDICT)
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
    decision, interval, unit = answer.value
    if decision is None:
        answer.refuse("It gives an interval but no decision. Write approve beside it.")
        return
    if "advised_action" not in row:
        _fix_interval(answer, group, earlier)
    if decision == "reject":
        return
    if row["approved_interval"] is None and interval:
        answer.refuse(f"Its interval is in {unit}, and the part ages in {group['age_unit']}. Give it in those.")
    elif row["approved_interval"] is None and row["advised_action"] != "run_to_failure":
        answer.refuse("No interval was advised on its day. Give the interval that you approve.")
    elif row["approved_interval"] and row["age_unit"] != group["age_unit"]:
        answer.refuse(f"It is in {row['age_unit']}, and the part's ages are in {group['age_unit']}. Decide again.")


def _fix_interval(answer: Answer, group: Row, earlier: EarlierRuns) -> None:
    """Work out, once and for all, what advice the decision answered and what interval it approved."""
    decision, interval, unit = answer.value
    key, tonight = group_key(group), advice_in(group)
    on_sheet = AdviceShown.from_text(answer.row["based_on_run"]) or earlier.advice_of_run(answer.run, key)
    shown = on_sheet or earlier.advice_on(answer.day, key) or tonight
    age_unit = group["age_unit"] if interval else shown.age_unit
    approved = as_age(interval, unit, age_unit, group["usage_per_hour"]) if interval else shown.interval
    answer.row |= {
        "approved_interval": approved if decision == "approve" else None,
        "advised_action": shown.action,
        "advised_interval": shown.interval if shown.age_unit == age_unit else None,
        "age_unit": age_unit,
        "stale": on_sheet is not None and _differ(on_sheet, tonight),
    }


def _verdict(answer: Answer, group: Row) -> Row:
    row, tonight = answer.row, advice_in(group)
    then = AdviceShown(row["advised_action"], row["advised_interval"], row["age_unit"])
    approved = answer.value[0] == "approve"
    interval = row["approved_interval"]
    chosen = AdviceShown("replace" if interval else "run_to_failure", interval, row["age_unit"])
    # Advice that comes round to what the engineer chose has not moved away.
    row["advice_moved"] = _differ(then, tonight) and (not approved or _differ(chosen, tonight))
    who = f" by {row['decided_by']}" if row["decided_by"] else ""
    story = f"Approved{who} on {answer.day}: {_in_words(chosen)}." if approved else f"Rejected{who} on {answer.day}."
    if row["advice_moved"]:
        story += f" The advice was then to {_in_words(then)}, and is now to {_in_words(tonight)}."
    answer.reason = story
    return {
        "group_id": group["group_id"],
        "decided": "approved" if approved else "rejected",
        "approved_interval": interval,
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
