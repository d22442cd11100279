"""Writing what became of each answer, and warning of those that need another look."""

from collections import defaultdict
from collections.abc import Iterable

from wearout.tasks.foundations.tables.declaration import Table
from wearout.tasks.foundations.tables.review import DECISION_LOG
from wearout.tasks.pipeline.analyse.review.answers import Answer, lateness
from wearout.tasks.pipeline.analyse.workspace import Workspace

NAMED_IN_A_WARNING = 5


def warn(work: Workspace, answers: Iterable[Answer], topic: str, what: str, log: Table = DECISION_LOG) -> None:
    """One warning for each file, naming its first few answers."""
    by_file = defaultdict(list)
    for answer in answers:
        by_file[answer.row["source_file"]].append(answer)
    for file, found in by_file.items():
        named = [f"Row {each.row['source_row']} ({each.name}): {each.reason}" for each in found]
        named = list(dict.fromkeys(named))
        if (more := len(named) - NAMED_IN_A_WARNING) > 0:
            named[NAMED_IN_A_WARNING:] = [f"{more:,} more are in the table {log.name}."]
        work.notice("warning", topic, " ".join([f"{file} {what}", *named]))


def log_answers(work: Workspace, answers: list[Answer], log: Table = DECISION_LOG) -> None:
    """Write this stage's part of a log, and warn of what needs another look."""
    if not answers:
        return
    newest_in_force = {(each.about, each.subject): lateness(each) for each in answers if each.outcome == "in_force"}
    refused = [
        each
        for each in answers
        if each.outcome == "not_applied"
        and "other_site" not in each.row
        and lateness(each) > newest_in_force.get((each.about, each.subject), ())
    ]
    warn(work, refused, "decisions", "has answers that could not be applied.", log)
    overruled = [each for each in answers if each.outcome == "overruled"]
    conflict = "is in conflict. To settle it, answer again in a new review.xlsx."
    warn(work, overruled, "conflicting_decisions", conflict, log)
    foreign = {(each.row["source_file"], each.row["other_site"]) for each in answers if each.row.get("is_news")}
    for file, site in sorted(foreign):
        work.notice(
            "warning",
            "other_site",
            f"{file} was refused: it was made for another site, {site}, and this is {work.site.name}. Move it out of "
            "the inbox or, if its answers are meant for this site, clear its column based_on_run.",
        )
    rows = [
        each.row
        | {"decision_id": each.decision_id, "subject": each.subject, "answer": _in_words(each)}
        | {"decided_on": each.day, "outcome": each.outcome, "reason": each.reason, "based_on_run": each.run}
        | ({} if each.subject == "interval" else {"age_unit": None})
        | ({"component": None} if "asset_id" in each.row else {})
        for each in answers
    ]
    work.store(log.name, {column.name: [row.get(column.name) for row in rows] for column in log.columns})


def _in_words(answer: Answer) -> str | None:
    value = answer.value[0] if answer.subject == "interval" else answer.value
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.15g}" if isinstance(value, float) else value
