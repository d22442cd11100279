"""Which columns say when each record began and ended."""

from datetime import timedelta
from functools import partial
from statistics import median

from wearout.tasks.pipeline.ingest.date_parts import find_month_parts
from wearout.tasks.pipeline.ingest.dates import read_clock_cell
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.profile import FEWEST_TO_JUDGE, MOST
from wearout.tasks.pipeline.ingest.scorer.draft import CONVINCING, REFUTED, Draft, Role, Signs, Sureness, signs
from wearout.tasks.pipeline.ingest.words import shown

_HOUR = timedelta(hours=1)
_LONGEST_USUAL_JOB_HOURS = 60 * 24
_SAME_TIME_HOURS = 7 * 24
"""Dates that are usually this close give the same lives."""


def settle_date(draft: Draft, column: str) -> None:
    """The date of each record, with any stand-in and its time of day."""
    role = Role(column, ("date",), partial(_weigh_date, column), "Which column says when it happened?", _are_close)
    if draft.is_given(column):
        return
    given = draft.choices(column)
    if given and (len(given[0]) >= 3 or draft.filled(column) < 0.75):
        _add_stand_in(draft, role)
    else:
        draft.settle(role)
    if not draft.choices(column) and (parts := find_month_parts(draft.headings)):
        draft.take(column, [parts], Sureness.LIKELY, "no column gives the day, so rows are dated by their month")
    _add_clock(draft, column)


def _add_stand_in(draft: Draft, role: Role) -> None:
    given = draft.choices(role.column)
    others = [c.heading for c in draft.rank(role) if c.score >= CONVINCING and c.heading is not given[0][0]]
    if others and draft.filled(role.column) < 0.75:
        draft.take(role.column, [*given, (others[0],)], Sureness.LIKELY, "the first is often blank")


def _weigh_date(column: str, draft: Draft, heading: Heading) -> Signs:
    hints, is_known = heading.hints, draft.is_known(column, heading)
    filled = draft.filled(column) if is_known else heading.filled
    if filled < 0.3:
        return {"it is mostly blank": REFUTED}
    others = [other for other in draft.headings if other is not heading and other.sort == "date"]
    facts = [other for other in others if other.hints.isdisjoint({"planned", "bookkeeping"}) and other.filled >= MOST]
    end = draft.first("completed_at")
    return signs(
        (True, "", 2.5 + 2 * filled),
        (is_known, "its heading is a known one", 4 if column in draft.mapping.certain else 2),
        (hints & {"start", "failure"}, "its heading suggests it", 1),
        ("start" in hints and hints & {"downtime", "failure"} and not is_known, "it is the start of the stop", 3),
        (not others, "it is the only date", 2.5),
        (facts and all(_ends(heading.hours_until(other)) for other in facts), "it is the earliest date", 1.5),
        ("end" in hints and not is_known, "it is an end", -1),
        ("planned" in hints, "it is a plan", -2.5),
        ("bookkeeping" in hints, "it dates the record, and not the work", -4),
        (heading.is_constant and any(not other.is_constant for other in facts), "it has one value", -4),
        (facts and end and end is not heading and _is_often_after(heading, end), "it is often after the end", -4),
    )


def _are_close(best: Heading, rival: Heading) -> bool:
    spans = [abs(span) for span in best.hours_until(rival) if span is not None]
    return not spans or median(spans) <= _SAME_TIME_HOURS or _ends(best.hours_until(rival))


def _is_often_after(start: Heading, end: Heading) -> bool:
    spans = [span for span in start.hours_until(end) if span is not None]
    return len(spans) >= FEWEST_TO_JUDGE and sum(span <= -24 for span in spans) > (1 - MOST) * len(spans)


def _ends(spans: list[float | None]) -> bool:
    known = [span for span in spans if span is not None]
    in_order = sum(span > -24 for span in known) >= 0.95 * len(known)
    return any(known) and in_order and 0 <= median(known) < _LONGEST_USUAL_JOB_HOURS


def _weigh_completion(draft: Draft, heading: Heading) -> Signs:
    start, hints = draft.first("reported_at"), heading.hints
    if start is None or (start is not heading and _is_often_after(start, heading)):
        return {"it is often before the start": REFUTED}
    if draft.is_known("completed_at", heading):
        return {"": 2 * CONVINCING}
    is_fact = hints.isdisjoint({"planned", "bookkeeping", "start", "cost", "money"})
    spans = start.hours_until(heading)
    is_after = _ends(spans) or ("end" in hints and any(span == 0 for span in spans))
    is_meant = "end" in hints or not (hints - {"date", "filler"} or "date" in hints)
    return signs(
        (is_fact and is_after and is_meant, f"its dates come soon after those of {shown(start.text)}", CONVINCING),
        ("end" in hints, "its heading suggests it", 1),
    )


COMPLETION = Role("completed_at", ("date",), _weigh_completion)


def settle_completion(draft: Draft) -> None:
    """The date of completion, and the time of day that belongs to it."""
    draft.settle(COMPLETION)
    start, end = draft.choices("reported_at"), draft.choices("completed_at")
    if not start or (len(start) > 1 and not end) or start[0][-1].sort != "clock" or draft.is_given("completed_at"):
        return
    day = end[0] if end else start[0][:-1]
    ended = max(_clocks(draft), key=lambda heading: "end" in heading.hints, default=None)
    if ended and len(end) <= 1 and day[-1].sort != "clock" and not (end and _has_times(day[0])):
        is_later = "end" in ended.hints or (not ended.hints - {"duration"} and _mostly_later(start[0][-1], ended))
        if is_later:
            draft.take("completed_at", [(*day, ended)], Sureness.LIKELY, "the later of two times of day")


def _add_clock(draft: Draft, column: str) -> None:
    given = draft.choices(column)
    if len(given) != 1 or len(given[0]) not in (1, 3) or _has_times(given[0][0]):
        return
    clocks = [heading for heading in _clocks(draft) if "end" not in heading.hints]
    if begun := max(clocks, key=lambda heading: "start" in heading.hints, default=None):
        sureness, why = draft.assessments.get(column, (Sureness.LIKELY, "a date"))
        draft.take(column, [(*given[0], begun)], sureness, f"{why}, with times of day such as {begun.examples}")


def _clocks(draft: Draft) -> list[Heading]:
    spare = draft.spare("clock")
    return [h for h in spare if not is_duration(h) and h.hints.isdisjoint({"planned", "effort", "bookkeeping"})]


def _has_times(dates: Heading) -> bool:
    return dates.share(lambda value: ":" in value and "00:00" not in value) >= 0.5


def is_duration(heading: Heading) -> bool:
    """Times of day are spread over a shift, and durations are mostly short."""
    if not heading.hints.isdisjoint({"start", "end"}) and heading.hints.isdisjoint({"total", "downtime"}):
        return False
    is_short = heading.share(lambda v: not (clock := read_clock_cell(v)) or clock.since_midnight < 6 * _HOUR)
    return "total" in heading.hints or is_short >= MOST


def _mostly_later(start: Heading, end: Heading) -> bool:
    return median([span for span in _between_clocks(start, end) if span is not None] or [24]) < 8


def _between_clocks(start: Heading, end: Heading) -> list[float | None]:
    clocks = zip(map(read_clock_cell, start.samples), map(read_clock_cell, end.samples), strict=True)
    return [(b.since_midnight - a.since_midnight) / _HOUR % 24 if a and b else None for a, b in clocks]


def spans_of(draft: Draft) -> list[float | None]:
    """Each row's hours from start to end."""
    if not (draft.choices("reported_at") and draft.choices("completed_at")):
        return []
    start, end = (draft.choices(column)[0][-1] for column in ("reported_at", "completed_at"))
    return _between_clocks(start, end) if start.sort == end.sort == "clock" else start.hours_until(end)
