"""Guessing when each job in a log ended, how long it took, and in what unit that is written."""

from datetime import timedelta
from statistics import median

from wearout.tasks.commands.setup.draft import Draft
from wearout.tasks.commands.setup.profiles import MOST, Profile
from wearout.tasks.pipeline.ingest.dates import read_clock_cell
from wearout.tasks.pipeline.ingest.headings import make_headings
from wearout.tasks.pipeline.ingest.numerals import HOURS_IN, read_duration, read_numeral

_UNITS = ("hours", "minutes", "seconds", "days")
_HOUR = timedelta(hours=1)
_FEWEST_TO_JUDGE = 10
_LONGEST_USUAL_JOB_HOURS = 60 * 24
_NO_DOWNTIME = frozenset({"planned", "effort", "cost", "meter", "number", "type", "person"})


def check_times(draft: Draft) -> None:
    """Give up a date that its heading promises and its values belie, before it has many rows set aside."""
    start, end = draft.first("reported_at"), draft.first("completed_at")
    if not (start and end) or start is end or {start.sort, end.sort} != {"date"}:
        return
    spans = [span for span in start.hours_until(end) if span is not None]
    if len(spans) < _FEWEST_TO_JUDGE or sum(span <= -24 for span in spans) <= (1 - MOST) * len(spans):
        return
    why = f'"{start.heading}" is often after "{end.heading}"'
    earlier = [p for p in draft.spare("date") if p.filled >= MOST and _ends(p.hours_until(end))]
    if earlier:
        best = min(earlier, key=lambda profile: "planned" in profile.hints)
        draft.guess("reported_at", best.heading, f"{why}, and this is not")
    else:
        draft.guess("completed_at", "", f"{why}, which is therefore not read")


def guess_times(draft: Draft) -> None:
    """The date of completion, and the times of day that belong to the dates."""
    start = draft.first("reported_at")
    if start is None or len(draft.choices("reported_at")) > 1:
        return
    later = [p for p in draft.spare("date") if p.hints.isdisjoint({"planned", "bookkeeping", "start"})]
    later = [profile for profile in later if _ends(start.hours_until(profile))]
    if later and "completed_at" not in draft.columns:
        end = max(later, key=lambda profile: "end" in profile.hints)
        draft.guess("completed_at", end.heading, f'its dates come soon after those of "{start.heading}"')
    clocks = [p for p in draft.spare("clock") if not _is_duration(p) and p.hints.isdisjoint({"planned", "effort"})]
    begun = next((profile for profile in clocks if "end" not in profile.hints), None)
    (text,) = draft.choices("reported_at")
    if begun is None or len(draft.parts(text)) not in (1, 3) or start.share(_has_time_of_day) >= 0.5:
        return
    draft.guess("reported_at", f"{text} + {begun.heading}", f"a date, and times of day such as {begun.examples}")
    others = [profile for profile in clocks if profile is not begun]
    ended = max(others, key=lambda profile: "end" in profile.hints, default=None)
    day = draft.choices("completed_at") or [text]
    if ended and len(day) == 1 and (day == [text] or day[0] in draft.profiles):
        draft.guess("completed_at", f"{day[0]} + {ended.heading}", "the later of two times of day")


def guess_downtime(draft: Draft) -> None:
    """The column of downtime and its unit. Where the unit cannot be told, a guessed column is left unread."""
    spans = _spans(draft)
    column = draft.first("downtime_hours")
    is_guess = "downtime_hours" not in draft.columns
    if column and column.counts.total() >= _FEWEST_TO_JUDGE and column.share(_is_amount_of_time) < MOST:
        draft.guess("downtime_hours", "", f'much of "{column.heading}" is no duration, so it is not read')
        return
    if is_guess:
        spare = [p for p in draft.spare("number", "clock") if p.hints.isdisjoint(_NO_DOWNTIME) and not p.is_tag]
        spare = [profile for profile in spare if profile.sort == "number" or _is_duration(profile)]
        found = [p for hint in ("downtime", "duration") for p in spare if hint in p.hints]
        found += [p for p in spare if p.sort == "clock" or _unit_from_spans(p, spans)]
        found += [p for p in spare if _stated_unit(p) in ("minutes", "seconds")]
        column = found[0] if found else None
    if column is None:
        return
    unit, why = _unit_of(column, spans)
    if is_guess:
        draft.guess("downtime_hours", column.heading, f"it holds durations such as {column.examples}")
    has_unit_column = any(p.share(lambda value: _unit_named(value) in HOURS_IN) >= 0.5 for p in draft.spare("words"))
    if column.sort != "number" or has_unit_column or (_stated_unit(column) == "hours" and not is_guess):
        return
    if _stated_unit(column) == "weeks":
        return
    if unit is None and is_guess:
        ask = f'"{column.heading}" may be downtime. To read it, name it here, and set downtime_unit above'
        draft.guess("downtime_hours", "", ask)
    else:
        draft.options["downtime_unit"] = unit or "hours"
        draft.remarks["downtime_unit"] = f"{why}. It may be seconds, minutes, hours or days"


def _is_amount_of_time(value: str) -> bool:
    return bool(read_numeral(value)) or read_duration(value) is not None


def _unit_of(column: Profile, spans: list[float | None]) -> tuple[str | None, str]:
    if (unit := _stated_unit(column)) in _UNITS:
        return unit, "the heading says so"
    if unit := _unit_from_spans(column, spans):
        return unit, "that fits the times of start and end"
    amounts = [number for number in column.numbers if number]
    if len(amounts) >= 5 and all(map(float.is_integer, amounts)):
        in_fives = sum(amount % 5 == 0 for amount in amounts) >= MOST * len(amounts)
        if in_fives and 15 <= median(amounts) <= 600:
            return "minutes", f"a guess from whole numbers in fives, such as {column.examples}"
    if amounts and median(amounts) < 15:
        return "hours", f"a guess from small numbers such as {column.examples}"
    return None, f'nothing gives the unit of "{column.heading}"'


def _unit_named(text: str) -> str | None:
    return make_headings([f"x ({text})"], [], [])[0].unit


def _stated_unit(column: Profile) -> str | None:
    return make_headings([column.heading], [], [])[0].unit


def _unit_from_spans(column: Profile, spans: list[float | None]) -> str | None:
    pairs = [(number, span) for number, span in zip(column.numbers, spans, strict=False) if number and span]
    for unit in _UNITS if len(pairs) >= 3 else ():
        if sum(abs(number * HOURS_IN[unit] / span - 1) < 0.1 for number, span in pairs) >= 0.6 * len(pairs):
            return unit
    return None


def _spans(draft: Draft) -> list[float | None]:
    """Each row's hours from start to end."""
    if not (draft.choices("reported_at") and draft.choices("completed_at")):
        return []
    start, end = (draft.parts(draft.choices(column)[0])[-1] for column in ("reported_at", "completed_at"))
    if start.sort != "clock" or end.sort != "clock":
        return start.hours_until(end)
    clocks = zip(map(read_clock_cell, start.cells), map(read_clock_cell, end.cells), strict=True)
    return [(b.since_midnight - a.since_midnight) / _HOUR % 24 if a and b else None for a, b in clocks]


def _ends(spans: list[float | None]) -> bool:
    known = [span for span in spans if span is not None]
    in_order = sum(span > -24 for span in known) >= 0.95 * len(known)
    return any(known) and in_order and 0 <= median(known) < _LONGEST_USUAL_JOB_HOURS


def _has_time_of_day(value: str) -> bool:
    return ":" in value and "00:00" not in value


def _is_duration(column: Profile) -> bool:
    """Times of day are spread over a shift, and durations are mostly short."""
    if column.hints & {"duration", "total"}:
        return True
    is_short = column.share(lambda value: (clock := read_clock_cell(value)) and clock.since_midnight < 6 * _HOUR)
    return is_short >= MOST and column.hints.isdisjoint({"start", "end"})
