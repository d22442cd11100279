"""A table's columns of numbers: which mark is the decimal one, and the units and currencies written in them."""

from collections import Counter
from dataclasses import dataclass

from wearout.tasks.foundations.figures import counted
from wearout.tasks.foundations.units import HOURS_IN
from wearout.tasks.pipeline.ingest.grid import Grid
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.numerals import (
    STOP_UNITS,
    Numeral,
    currency,
    is_measure,
    read_duration,
    read_numeral,
)
from wearout.tasks.pipeline.ingest.query import Query, Value, any_problem
from wearout.tasks.pipeline.ingest.refusals import Undecided, set_aside
from wearout.tasks.pipeline.ingest.verdicts import verdict_of, verdicts
from wearout.tasks.pipeline.ingest.words import is_blank, shown, standard_word

_MONEY = ("cost", "downtime_cost_per_hour", "planned_cost", "failure_cost", "unit_cost")
UNREADABLE_COST = "unreadable cost"
"""In place of a message: the order counts, without its cost."""
_SI_SIZES = {"hours": 3600, "km": 1000, "miles": 1609.344}
_BOUNDS = "<>=≤≥ "
_HOURS = ("downtime_hours", "labour_hours", "operating_hours_per_year")
_DAYS = "lead_time_days"
_AGES = ("age", "entry_age", "age_lower", "reading", "interval")


@dataclass(frozen=True)
class _Spelling:
    text: str
    count: int
    row: int
    numeral: Numeral | None

    @property
    def is_doubtful(self) -> bool:
        point, comma, _ = self.numeral or Numeral(None, None)
        return point is not None and comma is not None and point != comma


class NumberColumns:
    """Reads the numbers of one table. `columns` pairs each heading with the column that it supplies."""

    def __init__(
        self, query: Query, grid: Grid, columns: list[tuple[str, Heading]], *, has_units: bool = False
    ) -> None:
        self.query, self.usual_mark, self.has_units = query, grid.usual_mark, has_units
        self.is_form = False
        """In a form, a number that reads two ways sets aside its row, and does not stop the run."""
        self.type_codes: set[str] = set()
        """One of these in place of a cost shows that the row's cells have slipped."""
        self.odd = {heading.index: self._read_spellings(column, heading) for column, heading in columns}
        ages = [heading for column, heading in columns if column in _AGES]
        self.age_unit = self._find_age_unit(ages)
        """The unit that the headings or cells of ages and meter readings state."""

    def value(self, column: str, heading: Heading) -> Value:
        """A column's numbers; hours where the column is one of hours."""
        cell, spellings = f"c{heading.index}", self.odd[heading.index]
        unit = (self.query.options.source.downtime_unit if column == "downtime_hours" else None) or heading.unit
        factor = STOP_UNITS.get(unit or "", 1.0) if column in ("downtime_hours", "labour_hours") else 1.0
        if column == _DAYS:
            factor = HOURS_IN.get(unit or "", 24.0) / 24
        plain = f"try_cast({cell} as double)"
        if factor != 1:
            wanted = "days" if column == _DAYS else "hours"
            self.query.notes.append(f"{shown(heading.text)} is in {unit}, and was changed to {wanted}.")
            plain = f"{plain} / {1 / factor:g}" if factor < 1 else f"{plain} * {factor}"
        if not spellings:
            return Value(plain)
        try:
            mark = self._mark(heading) if any(spelling.is_doubtful for spelling in spellings) else "."
        except Undecided:
            if not self.is_form and column != "labour_hours":
                raise
            mark = ""
        usual = self._usual_label(column, spellings)
        rows = [(s.text, *self._reading(column, heading, s, mark, usual, factor)) for s in spellings]
        if blanks := [spelling for spelling in spellings if is_blank(spelling.text)]:
            count = sum(spelling.count for spelling in blanks)
            self.query.notes.append(
                f"In {shown(heading.text)}, {count:,} such as {shown(blanks[0].text)} count as blank."
            )
        if unread := [spelling for spelling, row in zip(spellings, rows, strict=True) if row[2] == UNREADABLE_COST]:
            count = sum(spelling.count for spelling in unread)
            self.query.notes.append(
                f"Warning: in {shown(heading.text)}, {counted(count, 'cost')} could not be read, such as "
                f"{shown(unread[0].text)} in row {unread[0].row}. Those orders count, with no cost."
            )
        if bound := next((s for s in spellings if s.numeral and s.text[0] in _BOUNDS), None):
            self.query.notes.append(
                f"In {shown(heading.text)}, a reading such as {shown(bound.text)} counts as that limit."
            )
        table = self.query.join(cell, {"number": "DOUBLE", "problem": "VARCHAR"}, rows)
        return Value(f"case when {table}.text is null then {plain} else {table}.number end", f"{table}.problem")

    def in_hours(self, duration: Value, units: Heading) -> Value:
        """A duration whose unit is in a column of its own. A blank unit means hours."""
        cell, fix = f"c{units.index}", "give the downtime in minutes, hours or days"
        rows = []
        for text, _, _ in self.query.spellings(cell):
            factor = 1.0 if is_blank(text) else STOP_UNITS.get(standard_word("units", text) or "")
            cause = f"{shown(units.text)} holds {shown(text)}, which is no unit of time"
            rows.append((text, factor, None if factor else set_aside(cause, fix)))
        table = self.query.join(cell, {"factor": "DOUBLE", "problem": "VARCHAR"}, rows)
        self.query.notes.append(f"{shown(units.text)} gives the unit of downtime, which was changed to hours.")
        hours = Value(
            f"round({duration.sql} * coalesce({table}.factor, 1), 9)",
            f"case when {duration.sql} != 0 then {table}.problem end",
        )
        return Value(hours.sql, any_problem([duration, hours]))

    def from_si(self, reading: Value, heading: Heading, unit: Value) -> Value:
        """A counter that SAP keeps in seconds or metres, in the unit that it is shown in."""
        self.query.notes.append(f"{shown(heading.text)} is in seconds or metres, and was changed to each row's unit.")
        sizes = " ".join(f"when '{name}' then {size}" for name, size in _SI_SIZES.items())
        return Value(f"round({reading.sql} / case {unit.sql} {sizes} else 1 end, 9)", reading.problem)

    def judged(self, heading: Heading) -> tuple[Value, str]:
        """A column of readings, and SQL for the findings, such as "pass", that are written in it."""
        value, cell = self.value("value", heading), f"c{heading.index}"
        finding, grade = verdicts(self.query, cell, [spelling.text for spelling in self.odd[heading.index]])
        if grade and not self.query.exists(_is_plain(cell)):
            value = Value(f"coalesce({value.sql}, {grade})", value.problem)
        return value, finding

    def _read_spellings(self, column: str, heading: Heading) -> list[_Spelling]:
        cell = f"c{heading.index}"
        spellings = []
        for text, count, row in self.query.spellings(cell, f"not {_is_plain(cell)}"):
            # An instrument past its range shows the end of the range.
            numeral = read_numeral(text.lstrip(_BOUNDS) if column == "value" else text)
            timed = column in _HOURS or (column in _AGES and ":" in text)
            if timed and (hours := read_duration(text[:60])) is not None:
                numeral = Numeral(hours, hours, "hours")
            spellings.append(_Spelling(text, count, row, numeral))
        return spellings

    def _find_age_unit(self, headings: list[Heading]) -> str | None:
        labels = Counter[str]()
        for spelling in (spelling for heading in headings for spelling in self.odd[heading.index]):
            if spelling.numeral and (unit := standard_word("units", spelling.numeral.label)):
                labels[unit] += spelling.count
        stated = [heading.unit for heading in headings if heading.unit]
        return next(iter(stated), None) or max(sorted(labels), key=labels.__getitem__, default=None)

    def _marks_shown(self, index: int) -> set[str]:
        numerals = [spelling.numeral for spelling in self.odd[index] if spelling.numeral]
        marks = {"." if numeral.with_comma is None else "," for numeral in numerals if None in numeral[:2]}
        cell = f"c{index}"
        if self.query.exists(f"{_is_plain(cell)} and contains({cell}, '.') and not suffix({cell}, 'e0')"):
            marks.add(".")
        return marks

    def _mark(self, heading: Heading) -> str:
        """The decimal mark in numbers such as 1,234, which read both ways."""
        options, own = self.query.options, self._marks_shown(heading.index)
        anywhere = set().union(*map(self._marks_shown, self.odd)) if len(own) != 1 else own
        grounds = [
            (own.copy().pop() if len(own) == 1 else None, "as its other numbers show"),
            (options.source.decimal_mark, "as decimal_mark says"),
            (anywhere.copy().pop() if len(anywhere) == 1 else None, "as the file's other numbers show"),
            (options.settings.site.decimal_mark, "as decimal_mark says"),
            (None if own else self.usual_mark, "as is usual where commas separate the cells"),
        ]
        example = next(spelling for spelling in self.odd[heading.index] if spelling.is_doubtful)
        point, comma, _ = example.numeral or Numeral(0, 0)
        for mark, why in grounds:
            if mark:
                if mark == "," or "," in example.text:
                    number = point if mark == "." else comma
                    self.query.notes.append(f"In {shown(heading.text)}, {shown(example.text)} is {number:g}, {why}.")
                return mark
        raise Undecided(
            f"{self.query.name}, row {example.row}: {shown(example.text)} in {shown(heading.text)} may be {point:g} or "
            f"{comma:g}, and the other numbers do not settle it",
            "decimal_mark",
            (".", ","),
            'Set decimal_mark = "." for the first reading, or decimal_mark = "," for the second, '
            "under [site] in wearout.toml.",
        )

    def _usual_label(self, column: str, spellings: list[_Spelling]) -> str | None:
        labels = Counter[str]()
        for spelling in spellings:
            if spelling.numeral and spelling.numeral.label:
                label = spelling.numeral.label
                labels[(currency(label) or label) if column in _MONEY else label] += spelling.count
        return max(sorted(labels), key=labels.__getitem__, default=None)

    def _reading(
        self, column: str, heading: Heading, spelling: _Spelling, mark: str, usual: str | None, factor: float
    ) -> tuple[float | None, str | None]:
        """The number that a spelling stands for, or the message that sets its rows aside."""
        numeral, text = spelling.numeral, spelling.text
        if is_blank(text) or (column == "value" and verdict_of(self.query.options, text)):
            return None, None
        if column in _MONEY and numeral is None and currency(text.replace("-", "")):
            return 0.0, None  # A spreadsheet's accounting format shows zero as "$ -".
        if spelling.is_doubtful and not mark:
            cause = f"{shown(heading.text)} holds {shown(text)}, whose mark may be a decimal one or for thousands"
            return None, set_aside(cause, "write the number without a thousands mark")
        is_amount = numeral is not None and (not numeral.label or currency(numeral.label))
        if column == "cost" and not is_amount and text not in self.type_codes:
            return None, UNREADABLE_COST
        cause, fix = "which is not a number", "correct it, or leave it blank"
        if numeral:
            point, comma, label = numeral
            number = (point if comma is None or (mark == "." and point is not None) else comma) or 0.0
            unit = standard_word("units", label)
            if not label:
                return (number / round(1 / factor) if factor < 1 else number * factor), None
            if column in _HOURS and unit in STOP_UNITS:
                return number * STOP_UNITS[unit], None
            if column == _DAYS and unit in HOURS_IN:
                return number * HOURS_IN[unit] / 24, None
            if column in _AGES and unit:
                if self.is_form or (unit == self.age_unit and not self.has_units):
                    return number, None
                cause, fix = "with a unit of its own", "give the number alone, and the unit in a column named unit"
            elif (column in _MONEY and currency(label)) or (column in ("value", "stress") and is_measure(label)):
                if (currency(label) if column in _MONEY else label) == usual:
                    return number, None
                cause, fix = f"while other rows are in {shown(usual or '')}", "convert it, since Wearout does not"
        return None, set_aside(f"{shown(heading.text)} holds {shown(text)}, {cause}", fix)


def _is_plain(cell: str) -> str:
    """SQL for whether a cell is a number that DuckDB can cast, and that reads only one way."""
    return f"""(coalesce(isfinite(try_cast({cell} as double)), false) and not contains({cell}, '_')
        and not ({cell} like '%.___' and regexp_full_match({cell}, '[+-]?[1-9]\\d{{0,2}}\\.\\d{{3}}')))"""
