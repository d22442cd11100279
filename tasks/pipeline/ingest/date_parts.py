"""Dates that are spread over columns of years, months and days."""

import re

from wearout.tasks.pipeline.ingest.dates import is_date
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.query import Query
from wearout.tasks.pipeline.ingest.words import key, reference

_PARTS = ("year", "month", "day")
_POINT_ZERO = r"\.0$"


def find_date_parts(headings: list[Heading]) -> tuple[Heading, ...] | None:
    """The columns of the year, the month and the day, where their headings say so and together they make dates."""
    found = [[h for h in headings if _part_named(h) == part and not h.mostly(is_date)] for part in _PARTS]
    if not all(found):
        return None
    year, month, days = found[0][0], found[1][0], found[2]
    return next(((year, month, day) for day in days if joined_dates((year, month, day), 0).mostly(is_date)), None)


def find_month_parts(headings: list[Heading]) -> tuple[Heading, ...] | None:
    """The columns of the year and the month, in a table that may give no day."""
    year, month = (next((h for h in headings if _part_named(h) == part), None) for part in _PARTS[:2])
    is_dated = year and month and joined_dates((year, month), 0).mostly(is_date)
    return (year, month) if year and month and is_dated else None


def join_date_parts(query: Query, choice: tuple[Heading, ...], index: int) -> tuple[Heading, ...]:
    """A date and perhaps its time of day. Parts of either are joined in new cells, numbered `index` and the next."""
    if tuple(map(_part_named, choice)) in (_PARTS[:2], _PARTS[1::-1]):
        year, month = sorted(choice, key=lambda heading: _part_named(heading) != "year")
        query.add_cell(index, f"{_whole(year)} || '-' || {_whole(month)} || '-1'")
        query.notes.append("Warning: no column gives the day, so each row is dated the first of its month.")
        return (joined_dates((year, month), index),)
    if len(choice) < 3:
        return choice
    day_parts = 1 if choice[0].mostly(is_date) else 3
    day, clock = choice[:day_parts], choice[day_parts:]
    if len(day) > 1:
        if {_part_named(heading) for heading in day} == set(_PARTS):
            day = tuple(sorted(day, key=lambda heading: _PARTS.index(_part_named(heading) or "")))
        cells = [_whole(heading) for heading in day]
        if _part_named(day[0]) == "year":
            cells[0] = f"regexp_replace({cells[0]}, '^(\\d\\d)$', '20\\1')"
        query.add_cell(index, f"nullif(concat_ws('-', {', '.join(cells)}), '')")
        day = (joined_dates(day, index),)
    if len(clock) > 1 or (clock and clock[0].mostly(lambda value: re.fullmatch(r"\d\d?", value), 1)):
        cells = [f"lpad(coalesce({_whole(heading)}, '0'), 2, '0')" for heading in clock] + ["'00'"] * (len(clock) == 1)
        query.add_cell(index + 1, f"concat_ws(':', {', '.join(cells)})")
        clock = (Heading(" + ".join(heading.text for heading in clock), (), index + 1),)
    return (*day, *clock)


def _part_named(heading: Heading) -> str | None:
    names = reference("hints")["parts_of_date"]
    return next((part for part in _PARTS if key(heading.text) in map(key, [part, *names[part]])), None)


def _whole(heading: Heading) -> str:
    return f"regexp_replace(c{heading.index}, '{_POINT_ZERO}', '')"


def joined_dates(parts: tuple[Heading, ...], index: int) -> Heading:
    """A year, a month and any day as one column."""
    rows = zip(*(heading.samples for heading in parts), strict=True)
    samples = ("-".join(re.sub(_POINT_ZERO, "", cell) for cell in row if cell) for row in rows)
    days = tuple(f"{sample}-1" if sample and len(parts) == 2 else sample for sample in samples)
    return Heading(" + ".join(heading.text for heading in parts), days, index)
