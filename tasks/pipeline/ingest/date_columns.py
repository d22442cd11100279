"""A table's columns of dates: whether the day or the month comes first, and the change to UTC."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from wearout.tasks.foundations.database import literal
from wearout.tasks.foundations.kinds import KINDS, TIME
from wearout.tasks.pipeline.ingest.date_parts import join_date_parts
from wearout.tasks.pipeline.ingest.date_sql import Zone, clock_part, day_part, find_pattern, is_plain
from wearout.tasks.pipeline.ingest.dates import (
    NO_DATE,
    Clock,
    Moment,
    read_clock,
    read_clock_cell,
    read_moment,
)
from wearout.tasks.pipeline.ingest.grid import Grid, Layout
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.mapping import Combined
from wearout.tasks.pipeline.ingest.query import Query, Value
from wearout.tasks.pipeline.ingest.refusals import Undecided, set_aside
from wearout.tasks.pipeline.ingest.words import is_blank, shown

_SLIPS = 0.05
"""The share of dates in the other order that counts as slips of the hand."""
_YEAR_OR_MONTH = re.compile(r"(?:(\d\d?)[./-])?((?:19|20)\d\d)(?(1)|(?:-(\d\d))?)")
_NUMERIC_DATE = r"\d\d?[./-]\d\d?[./-](?:\d\d){1,2}(?:[ T].*)?"


@dataclass(frozen=True)
class _Day:
    text: str
    count: int
    row: int
    moment: Moment | None


class DateColumns:
    """Reads all the dates of one table in the same order. `day_first` is that of other sheets of the file."""

    def __init__(self, query: Query, grid: Grid, layout: Layout, day_first: bool | None) -> None:
        self.query, self.layout, self.zone = query, layout, query.options.timezone
        types = KINDS[layout.mapping.kind].columns
        choices = [choice for name, found in layout.mapping.columns.items() if types[name] == TIME for choice in found]
        self.joined = {
            choice: join_date_parts(query, choice, layout.width + 2 * at)
            for at, choice in enumerate(dict.fromkeys(choices))
        }
        self.headings = headings = list(dict.fromkeys(choice[0] for choice in self.joined.values()))
        self.last_head_row = grid.head[-1].number
        self.local_zone = Zone(query, self.zone)
        self.patterns = {h.index: find_pattern(query, f"c{h.index}", h.values) for h in headings}
        self.days = {heading.index: self._read_days(heading) for heading in headings}
        self.numeric = [day for days in self.days.values() for day in days if day.moment and day.moment.numeric]
        self.values: dict[Combined, Value] = {}
        self.year_first = self._is_year_first()
        self.shown_order: bool | None = None
        """What the dates themselves say about the day coming first."""
        self.day_first = True if self.year_first or not self.numeric else self._decide_order(day_first)
        self.swaps = grid.has_typed_dates and bool(query.options.source.swapped_dates)
        if grid.has_typed_dates and self.numeric and query.options.source.swapped_dates is None:
            self._refuse_half_converted()

    def value(self, choice: Combined) -> Value:
        """A date, with the time of day from its own cell or from a second column, in UTC."""
        if choice not in self.values:
            self.values[choice] = self._value(self.joined[choice])
        return self.values[choice]

    def _read_days(self, heading: Heading) -> list[_Day]:
        cell, days = f"c{heading.index}", []
        # Where a whole column keeps to one pattern, its first rows tell all there is to know.
        rows = f"source_row <= {self.last_head_row}" if self.patterns.get(heading.index) else "true"
        for text, count, row in self.query.spellings(day_part(cell), f"{rows} and not {is_plain(cell)}"):
            # A register often knows only the year or the month.
            rough = self.layout.mapping.kind == "assets" and _YEAR_OR_MONTH.fullmatch(text)
            spelt = f"{rough[2]}-{rough[1] or rough[3] or 1}-01" if rough else text
            if rough and not any("first day" in note for note in self.query.notes):
                self.query.notes.append(f"A year or month alone, such as {text}, was read as its first day.")
            days.append(_Day(text, count, row, read_moment(spelt[:100], self.zone)))
        return days

    def _is_year_first(self) -> bool:
        moments = [day.moment for day in self.numeric if day.moment]
        if (setting := self.query.options.source.year_first) is not None or not moments:
            return bool(setting)
        if not all(moment.year_first for moment in moments):
            return False
        # Days of the month, taken for years, are spread over decades.
        as_first = {moment.year_first.year for moment in moments if moment.year_first}
        as_last = {when.year for moment in moments if (when := moment.day_first or moment.month_first)}
        if as_last and max(as_last) - min(as_last) <= max(7, 2 * (max(as_first) - min(as_first))):
            return False
        day = self.numeric[0]
        raise Undecided(
            f"{self.query.name}, row {day.row}: in dates such as {shown(day.text)} the year may come first or last",
            "year_first",
            (True, False),
            "Add a [[sources]] entry for this file to wearout.toml, with year_first = true or year_first = false.",
        )

    def _decide_order(self, elsewhere: bool | None) -> bool:
        day_only, month_only = _decisive(self.numeric)
        doubtful = [day for day in self.numeric if day.moment and _is_doubtful(day.moment)]
        setting = self.query.options.day_first
        if doubtful and not day_only and not month_only:
            day_only, month_only = _decisive(self._other_columns())
        for_day, for_month = (sum(day.count for day in days) for days in (day_only, month_only))
        if for_day + for_month and min(for_day, for_month) <= _SLIPS * (for_day + for_month):
            order = self.shown_order = for_day > for_month
            example = (day_only if order else month_only)[0]
            why = f"as {shown(example.text)} in row {example.row} shows"
            if setting not in (None, order):
                why += ", whatever day_first says"
        elif elsewhere is not None and not for_day:
            order, why = elsewhere, "as in the rest of the file"
        elif setting is not None:
            order, why = setting, "as day_first says"
        elif (stated := self._stated_order()) is not None:
            order, why = stated, "as the heading says"
        elif not doubtful and not for_day:
            return True
        else:
            raise self._undecided(doubtful, day_only, month_only)
        self.query.notes.append(f"Dates have the {'day' if order else 'month'} first, {why}.")
        return order

    def _other_columns(self) -> list[_Day]:
        days = []
        for heading in self.layout.headings:
            dated = sum(re.fullmatch(_NUMERIC_DATE, value) is not None for value in heading.values)
            if heading.index not in self.layout.mapping.used and dated > len(heading.values) / 2:
                days += self._read_days(heading)
        return days

    def _stated_order(self) -> bool | None:
        patterns = [re.match(r"([dtm])+[ ./-][dtm]", heading.remark.lower()) for heading in self.headings]
        orders = {found[1] != "m" for found in patterns if found}
        return orders.pop() if len(orders) == 1 else None

    def _undecided(self, doubtful: list[_Day], day_only: list[_Day], month_only: list[_Day]) -> Undecided:
        if day_only:
            cause = (
                f"row {day_only[0].row}: {shown(day_only[0].text)} has the day first, but {shown(month_only[0].text)} "
                f"in row {month_only[0].row} has the month first"
            )
        else:
            day = doubtful[0]
            readings = (day.moment or NO_DATE)[:2]
            either = " or ".join(f"{when.day} {when:%B}" for when in readings if isinstance(when, datetime))
            cause = f"row {day.row}: {shown(day.text)} may be {either}, and no date in the file settles it"
        return Undecided(
            f"{self.query.name}, {cause}",
            "day_first",
            (True, False),
            "Set day_first = true (day/month) or day_first = false (month/day) under [site] in wearout.toml.",
        )

    def _refuse_half_converted(self) -> None:
        """A spreadsheet that expects the other order swaps day and month where it can, and leaves the rest as text."""
        for index, days in self.days.items():
            texts = [day for day in days if day.moment and day.moment.numeric]
            if sum(day.count for day in texts) < 3 or sum(map(len, _decisive(texts))) < len(texts):
                continue
            if self._may_be_swapped(f"c{index}"):
                raise Undecided(
                    f"{self.query.name}, row {texts[0].row}: {shown(texts[0].text)} is text, while every date up to "
                    "the 12th is a spreadsheet date, so the spreadsheet has probably swapped their day and month",
                    "swapped_dates",
                    (True, False),
                    "To swap them back, set swapped_dates = true in a [[sources]] entry of wearout.toml. "
                    "Or use the original export instead of one saved from a spreadsheet.",
                )

    def _may_be_swapped(self, cell: str) -> bool:
        day, month = (f"{part}(try_cast({cell} as timestamp))" for part in ("day", "month"))
        plain = is_plain(cell)
        return self.query.exists(f"{plain} and {day} != {month}") and not self.query.exists(f"{plain} and {day} > 12")

    def _value(self, choice: Combined) -> Value:
        heading = choice[0]
        cell = f"c{heading.index}"
        local, offsets, problems = f"try_cast({cell} as timestamp)", [], []
        if self.swaps and self._may_be_swapped(cell):
            local = f"try_cast({cell}[:5] || {cell}[9:10] || {cell}[5:7] || {cell}[11:] as timestamp)"
            self.query.notes.append(f"In {shown(heading.text)}, the spreadsheet's days and months were swapped back.")
        pattern = self.patterns[heading.index]
        if pattern and pattern.day_first != self.day_first:
            pattern = self.patterns[heading.index] = None
            self.days[heading.index] = self._read_days(heading)
        if pattern:
            local = pattern.sql(cell)
        elif days := self.days[heading.index]:
            odd = f"not {is_plain(cell)}"
            columns = {"moment": "TIMESTAMP", "ahead": "INTEGER", "bad": "BOOLEAN"}
            table = self.query.join(f"case when {odd} then {day_part(cell)} end", columns, map(self._day_row, days))
            moment, bad = f"{table}.moment", f"{table}.bad"
            offsets.append(f"{table}.ahead")
            if clocks := self._join_clocks(f"case when {odd} then {clock_part(cell)} end", own_column=False):
                moment += f" + to_microseconds(coalesce({clocks}.microseconds, 0))"
                bad += f" or {clocks}.bad and {table}.moment is not null"
                offsets.append(f"{clocks}.ahead")
            local = f"case when {table}.text is null then {local} when not coalesce({bad}, false) then {moment} end"
            order = f" with the {'day' if self.day_first else 'month'} first" if self.numeric else ""
            problems.append(_problem(bad, heading, f"a date{order}", "2025-01-31 14:30"))
        if len(choice) > 1 and (clocks := self._join_clocks(f"c{choice[1].index}", own_column=True)):
            problems.append(_problem(f"{clocks}.bad and {local} is not null", choice[1], "a time of day", "14:30"))
            local = f"coalesce(date_trunc('day', {local}) + to_microseconds({clocks}.microseconds), {local})"
            offsets.append(f"{clocks}.ahead")
        utc = local if heading.remark.lower() in ("utc", "gmt") else self.local_zone.to_utc(local)
        if offsets:
            offset = f"coalesce({', '.join(offsets)})"
            utc = f"case when {offset} is null then {utc} else {local} - to_seconds({offset}) end"
        return Value(utc, f"coalesce({', '.join(problems)})" if problems else None)

    def _day_row(self, day: _Day) -> tuple[object, ...]:
        moment = day.moment
        if moment is None or moment is NO_DATE:
            return day.text, None, None, moment is None
        when = moment.day_first if self.day_first else moment.month_first
        when = moment.year_first if self.year_first and moment.year_first else when
        return day.text, when, moment.offset, when is None

    def _join_clocks(self, text: str, *, own_column: bool) -> str | None:
        def row(spelling: str) -> tuple[object, ...]:
            clock: Clock | None = (read_clock_cell if own_column else read_clock)(spelling[:100], self.zone)
            if clock is None:
                return spelling, None, None, not is_blank(spelling)
            return spelling, clock.since_midnight // timedelta(microseconds=1), clock.offset, False

        spellings = self.query.spellings(text)
        columns = {"microseconds": "BIGINT", "ahead": "INTEGER", "bad": "BOOLEAN"}
        return self.query.join(text, columns, (row(spelling) for spelling, _, _ in spellings)) if spellings else None


def _problem(condition: str, heading: Heading, expected: str, example: str) -> str:
    before, after = (
        literal(f'{shown(heading.text)} holds "'),
        literal(set_aside(f'", which is not {expected}', f"write it like {example}")),
    )
    return f"case when {condition} then {before} || left(c{heading.index}, 60) || {after} end"


def _decisive(days: list[_Day]) -> tuple[list[_Day], list[_Day]]:
    """The dates that exist only with the day first, and those that exist only with the month first."""
    moments = [(day, day.moment) for day in days if day.moment]
    return (
        [day for day, moment in moments if moment.day_first and not moment.month_first],
        [day for day, moment in moments if moment.month_first and not moment.day_first],
    )


def _is_doubtful(moment: Moment) -> bool:
    return bool(moment.day_first and moment.month_first and moment.day_first != moment.month_first)
