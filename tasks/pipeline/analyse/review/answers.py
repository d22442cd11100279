"""Engineers' answers, and which of them stands.

A row of a form holds up to four answers, and each stands or falls alone: a new cost does not undo an approval.
"""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Any

from wearout.tasks.foundations.names import name_key
from wearout.tasks.pipeline.analyse.review.earlier_runs import EarlierRuns
from wearout.tasks.pipeline.analyse.workspace import Row, Workspace
from wearout.tasks.pipeline.publish.advice_shown import SiteShown, run_named

COST_SUBJECTS = ("planned_cost", "failure_cost", "consequence")
HAS_TIME = "not is_local_midnight(decided_on) as has_time"


@dataclass
class Answer:
    """One thing that an engineer said. `row` is the form's row, and gains the columns of `decision_log`."""

    about: Hashable
    """The group or the order."""
    subject: str
    value: Any
    row: Row
    decision_id: str = ""
    day: date = date.min
    outcome: str | None = None
    reason: str | None = None

    @property
    def place(self) -> str:
        return f"{self.row['source_file']}, row {self.row['source_row']}"

    @property
    def name(self) -> str:
        row = self.row
        if "term" in row:
            return str(row["term"])
        if "asset_id" in row:
            return f"order {row['work_order_id']}" if row["work_order_id"] else f"an order on {row['asset_id']}"
        return f"{row['asset_class']} {row['component']}"

    @property
    def run(self) -> str | None:
        """The run that made the sheet."""
        return run_named(self.row["based_on_run"])

    def refuse(self, reason: str) -> None:
        self.outcome, self.reason = "not_applied", reason


def read_decisions(work: Workspace, earlier: EarlierRuns) -> list[Answer]:
    """The answers in the files of decisions, in the order of loading."""

    def answers() -> Iterator[Answer]:
        for row in work.rows(f"select *, {HAS_TIME} from decisions order by sheet_id, source_row"):
            group = name_key(row["asset_class"]), name_key(row["component"])
            if row["decision"] or row["interval"]:
                value = row["decision"], row["interval"], row["age_unit"] if row["interval"] else None
                yield Answer(group, "interval", value + ("confirmed",) * bool(row["confirm_unusual"]), dict(row))
            yield from (Answer(group, key, row[key], dict(row)) for key in COST_SUBJECTS if row[key] is not None)

    return received(work, earlier, answers())


def received(work: Workspace, earlier: EarlierRuns, given: Iterable[Answer]) -> list[Answer]:
    """Each answer once, with its ID and its day. One from another site's workbook is refused, for good."""
    answers = _dated(work, earlier, _without_repeats(given))
    for answer in answers:
        site, logged = SiteShown.from_text(answer.row["based_on_run"]), earlier.log.get(answer.decision_id)
        if site and (logged["other_site"] is not None if logged else not earlier.made(answer.run, site)):
            answer.row |= {"other_site": site.name, "is_news": not logged or _is_in_inbox(work, answer.row)}
            answer.refuse(f"Its workbook was made for another site, {site.name}.")
    return answers


def _is_in_inbox(work: Workspace, row: Row) -> bool:
    """Whether a row's file is still there, and has not been saved over."""
    path = work.site.inbox / re.sub(r"\[[^\[]*\]$", "", row["source_file"])
    return path.is_file() and path.stat().st_mtime <= row["loaded_at"].replace(tzinfo=UTC).timestamp()


def _without_repeats(answers: Iterable[Answer]) -> list[Answer]:
    """Give each answer its ID. One that a file repeats when saved again is no new answer, nor is one in a copy.

    An answer given again, after the same sheet has said otherwise, is new. An old workbook that is put back over a
    newer one is not.
    """
    kept: list[Answer] = []
    last_said: dict[Hashable, dict[str, Answer]] = {}
    saying: dict[Hashable, tuple[int, dict[str, Answer]]] = {}
    signed: dict[Hashable, Answer] = {}
    times_said: Counter[tuple[str, str]] = Counter()
    for answer in answers:
        row = answer.row
        question = row["source_file"], answer.about, answer.subject
        version, said = saying.get(question, (None, {}))
        if version != row["sheet_id"]:
            last_said[question], said = said, {}
            saying[question] = row["sheet_id"], said
        content = repr((answer.about, answer.subject, answer.value, row["decided_on"], row["based_on_run"]))
        in_file = row["source_file"], content
        first = said.get(content) or last_said[question].get(content)
        changed_back = times_said[in_file] and all(each.run == answer.run for each in last_said[question].values())
        if first is None and not changed_back and (row["decided_on"] or answer.run):
            first = signed.get((content, row["decided_by"]))
        if first is None:
            times_said[in_file] += 1
            answer.decision_id = hashlib.sha256(repr((in_file, times_said[in_file])).encode()).hexdigest()[:16]
            kept.append(first := answer)
        first.row |= {key: row[key] for key in ("decided_by", "note") if row[key]}
        said[content] = signed[content, row["decided_by"]] = first
    return kept


def _dated(work: Workspace, earlier: EarlierRuns, answers: list[Answer]) -> list[Answer]:
    """An answer with no date is of the day on which a run first read it, and is never in the future."""
    today = work.site.local(work.site.answered_until(work.as_of)).date()
    for answer in answers:
        if written := answer.row["decided_on"]:
            answer.day = work.site.local(written).date()
            if answer.day > today:
                answer.outcome, answer.reason = "future", "It is dated after this run."
        elif logged := earlier.log.get(answer.decision_id):
            answer.day = logged["decided_on"]
        else:
            answer.day = min(work.site.local(answer.row["loaded_at"]).date(), max(today, earlier.current_day))
    return answers


def settle(answers: Iterable[Answer]) -> list[Answer]:
    """The answers in force: for each question the latest by date, then by file loaded, then by row."""
    rivals = defaultdict(list)
    for answer in answers:
        if answer.outcome is None:
            rivals[answer.about, answer.subject].append(answer)
    in_force = []
    for given in rivals.values():
        *others, latest = sorted(given, key=lateness)
        latest.outcome = "in_force"
        in_force.append(latest)
        for other in others:
            if _conflicts(other, latest):
                other.outcome, other.reason = "overruled", f"It conflicts with {latest.place}, which stands."
            else:
                other.outcome, other.reason = "superseded", f"{latest.place} is later."
    return in_force


def lateness(answer: Answer) -> tuple[date, datetime, int, int]:
    """A time of day counts where one is given; otherwise the day's end stands for it."""
    row = answer.row
    written = row["decided_on"]
    has_time = written is not None and row["has_time"]
    moment = written if has_time else datetime.max
    return answer.day, moment, row["sheet_id"], row["source_row"]


def _conflicts(other: Answer, latest: Answer) -> bool:
    """Whether the two differ, and the later was given without sight of the other."""
    saved_again = other.row["source_file"] == latest.row["source_file"] and (
        other.row["sheet_id"] != latest.row["sheet_id"]
    )
    if other.value == latest.value:
        return False
    if other.run and latest.run:
        return latest.run < other.run or (latest.run == other.run and not saved_again)
    return lateness(other)[:2] == lateness(latest)[:2] and not saved_again
