"""Putting a description back together when a separator in it was not quoted."""

import re
from collections.abc import Callable

from wearout.tasks.pipeline.ingest.dates import is_date
from wearout.tasks.pipeline.ingest.grid import Layout
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.numerals import read_numeral

_LEAST_SAMPLES = 3
_MOST_EXTRA_CELLS = 5


class Mender:
    """Mends a row only if joining cells in the description, and nowhere else, makes every cell fit its column."""

    def __init__(self, layout: Layout, separator: str) -> None:
        description = layout.mapping.first("description")
        enough = description is not None and len(description.samples) >= _LEAST_SAMPLES
        self.text_column = description.index if description and enough else None
        self.separator = separator
        self.headings = layout.headings
        self.tests: list[Callable[[str], bool]] = []
        self.mended: list[int] = []

    def mend(self, number: int, cells: list[str]) -> list[str] | None:
        """The row with as many cells as there are headings, or None."""
        extra = len(cells) - len(self.headings)
        if self.text_column is None or not 0 < extra <= _MOST_EXTRA_CELLS:
            return None
        self.tests = self.tests or [_test(heading, heading.index == self.text_column) for heading in self.headings]
        if (row := self._joined_at(cells, self.text_column, extra)) is None:
            return None
        if any(self._joined_at(cells, at, extra) for at in range(len(self.headings)) if at != self.text_column):
            return None
        self.mended.append(number)
        return row

    def _joined_at(self, cells: list[str], at: int, extra: int) -> list[str] | None:
        row = [*cells[:at], self.separator.join(cells[at : at + extra + 1]), *cells[at + extra + 1 :]]
        fits = self.tests[at](row[at].strip()) and all(
            test(cell.strip()) for test, cell in zip(self.tests, row, strict=True)
        )
        return row if fits else None


def _test(heading: Heading, is_free_text: bool) -> Callable[[str], bool]:
    """Whether a cell is like the first ones of its column."""
    shapes = set(map(_shape, heading.samples))
    if is_free_text:
        return lambda _: True
    if heading.mostly(is_date):
        return lambda cell: not cell or is_date(cell)
    if heading.mostly(read_numeral):
        return lambda cell: not cell or read_numeral(cell) is not None
    if not heading.values or heading.mostly(lambda value: " " in value, 0.1):
        # Words in a column of words may well have had the separator in them.
        return lambda _: True
    return lambda cell: _shape(cell) in shapes


def _shape(text: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", text))
