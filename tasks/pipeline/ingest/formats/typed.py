"""Formats whose cells have types of their own: writing such a cell as text that reads back the same."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from itertools import islice

from wearout.tasks.foundations.kinds import NUMBER
from wearout.tasks.pipeline.ingest.grid import HEAD_ROWS, Grid, Layout, Row
from wearout.tasks.pipeline.ingest.refusals import check_row

TypedRow = tuple[int, Sequence[object]]

_EXACT_DIGITS = 1e15
_THREE_DECIMALS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


@dataclass(frozen=True)
class Merged:
    """The value of a cell above that reaches down into this row."""

    value: object


@dataclass(kw_only=True)
class TypedGrid(Grid):
    """A table that can be gone through again and again as Python values."""

    values: Callable[[], Iterator[TypedRow]]

    def __post_init__(self) -> None:
        rows = (Row(number, [as_text(value) for value in values]) for number, values in self.values())
        for row in islice((row for row in rows if any(map(str.strip, row.cells))), HEAD_ROWS):
            check_row(self.name, row.number, row.cells)
            self.head.append(row)

    def rows(self, layout: Layout) -> Iterator[Row]:
        numbers = layout.columns_of(NUMBER)
        for number, values in self.values():
            if number <= layout.last_heading_row:
                continue
            cells = [value if type(value) is str else as_text(value) for value in values]
            for index in numbers:
                value = values[index] if index < len(cells) else None
                if type(value) is Merged:
                    cells[index] = ""  # An amount counts once.
                elif type(value) is float and _THREE_DECIMALS.fullmatch(cells[index]):
                    cells[index] += "e0"  # Nobody could take 1.234e0 for a thousand and more.
            yield self.checked(number, cells, layout)

    def checked(self, number: int, cells: list[str], layout: Layout) -> Row:
        """The row, with any fault that the format can show."""
        return Row(number, cells)


def as_text(value: object) -> str:
    """A cell as text. A whole number has no decimal point, since it may be an identifier."""
    match value:
        case None:
            return ""
        case Merged():
            return as_text(value.value)
        case bool():
            return "TRUE" if value else "FALSE"
        case float() if abs(value) >= _EXACT_DIGITS:
            return f"{value:.14E}"
        case float():
            return str(int(value)) if value.is_integer() else repr(value)
        case datetime():
            return (
                (value + timedelta(microseconds=500_000)).replace(microsecond=0).isoformat(" ")
                if value.year < 9999
                else ""
            )
        case time():
            return as_text(
                timedelta(hours=value.hour, minutes=value.minute, seconds=value.second, microseconds=value.microsecond)
            )
        case timedelta():
            minutes, seconds = divmod(abs(round(value.total_seconds())), 60)
            return f"{'-' * (value < timedelta())}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(value)
