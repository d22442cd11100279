"""A table of text cells, whatever format it was saved in, and where its headings and records are."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.kinds import KINDS
from wearout.tasks.pipeline.ingest.dates import is_date
from wearout.tasks.pipeline.ingest.headings import Heading, heading_keys, is_remark, known_keys, make_headings
from wearout.tasks.pipeline.ingest.hints import suggested_by
from wearout.tasks.pipeline.ingest.mapping import ColumnMapping
from wearout.tasks.pipeline.ingest.numerals import read_numeral
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.refusals import NotAnExport
from wearout.tasks.pipeline.ingest.words import is_blank, key

HEAD_ROWS = 250
_TITLE_ROWS = 50
_SAMPLE_ROWS = 200
_HINTS_FOR_HEADINGS = 4


class Row(NamedTuple):
    """`number` is the line or row as an editor shows it."""

    number: int
    cells: list[str]
    fault: tuple[str, str] | None = None
    """The rule and message, where the cells cannot be lined up with the headings."""
    written: str | None = None
    """The line itself, for a row with a fault."""


@dataclass
class Layout:
    """Where a grid's records are, and what its columns mean."""

    headings: list[Heading]
    heading_row: int
    last_heading_row: int
    titles: list[Row]
    is_bare: bool = False
    """Whether the file has no headings."""
    mapping: ColumnMapping = field(default_factory=lambda: ColumnMapping("assets"))

    @property
    def width(self) -> int:
        return len(self.headings)

    @property
    def columns_read(self) -> set[int]:
        """The indexes of the columns whose cells reach the results. A register keeps its spare ones as attributes."""
        if self.mapping.kind == "assets":
            return set(range(self.width))
        return self.mapping.used | ({self.mapping.classes_from.index} if self.mapping.classes_from else set())

    def columns_of(self, sql_type: str) -> list[int]:
        """The indexes of the columns that are read as one type, required ones first."""
        kind = KINDS[self.mapping.kind]
        names = sorted(self.mapping.columns, key=lambda name: name not in kind.required)
        choices = [choice for name in names if kind.columns[name] == sql_type for choice in self.mapping.columns[name]]
        extra = self.mapping.parameters if sql_type == kind.columns.get("value") else []
        return [heading.index for choice in [*choices, extra] for heading in choice]


class Loaded(NamedTuple):
    """Cells that DuckDB read by itself."""

    table: str
    query: str
    """Gives `source_row` and `c0`, `c1`, ... from the table."""


@dataclass
class Grid:
    """One table in a file. Each format gives its own `rows`."""

    name: str
    """The file or archive member."""
    options: Options
    head: list[Row] = field(default_factory=list)
    """The first rows that are not blank."""
    sheet: str | None = None
    notes: list[str] = field(default_factory=list)
    usual_mark: str | None = None
    """The decimal mark that the format implies."""
    encoding_error: WearoutError | None = None
    """A refusal that counts only if the table turns out to be an export."""
    cut_short: str | None = None
    open_ended: bool = False
    """Whether the last line has no line end."""
    has_titles: bool = True
    """False where the format itself names the columns."""
    has_typed_dates: bool = False
    hidden: bool = False

    def rows(self, layout: Layout) -> Iterator[Row]:
        """The rows below the headings."""
        raise NotImplementedError

    def load_directly(self, db: Connection, layout: Layout) -> Loaded | None:
        """Have DuckDB read the rows, where it gives the same cells as `rows` would."""
        return None


def heading_score(cells: list[str], known: frozenset[str]) -> int:
    """How much a row looks like headings."""
    words = {cell for cell in cells if not cell[:1].isdigit()}
    names = {keys[0] for cell in words if not known.isdisjoint(keys := heading_keys(cell)[0])}
    return len(names) - sum(map(_is_value, cells)) if names else 0


def find_layout(grid: Grid) -> Layout:
    """Find the headings among the first rows."""
    head = grid.head
    if grid.hidden:
        raise NotAnExport("the sheet is hidden. To read it, name it as sheet in a [[sources]] entry")
    if grid.options.source.skip:
        raise NotAnExport("its [[sources]] entry says to skip it")
    if not head:
        raise NotAnExport("it is empty")
    at = _heading_position(grid)
    if at is None:
        return _bare_column(head)
    if grid.has_titles and not grid.options.source.heading_row and _is_dated_record(head, at):
        # There are no headings, so the columns go by their numbers.
        rows, before = [row.cells for row in head[at:]], head[at].number - 1
        return Layout(make_headings([""] * len(rows[0]), [], rows[:_SAMPLE_ROWS]), before, before, head[:at])
    cells, below = list(head[at].cells), head[at + 1 :]
    if at and head[at - 1].number == head[at].number - 1 and len(_filled(head[at - 1])) > 1:
        # A heading merged over two rows is in the upper one.
        above = head[at - 1].cells + [""] * len(cells)
        cells = [cell if cell.strip() else upper for cell, upper in zip(cells, above, strict=False)]
    units = below[0].cells if below and grid.has_titles and _is_units_row(below[0]) else []
    last_row = below.pop(0).number if units else head[at].number
    repeated = [key(cell) for cell in head[at].cells]
    samples = [row for row in below if [key(cell[:200]) for cell in row.cells] != repeated and not _is_rule(row)]
    least = min(2, len(_filled(head[at])))
    samples = [row for row in samples if len(_filled(row)) >= least][:_SAMPLE_ROWS]
    aligned = [row for row in samples if len(row.cells) == len(cells)]
    samples = aligned if len(aligned) > len(samples) / 2 else samples
    return Layout(make_headings(cells, units, [row.cells for row in samples]), head[at].number, last_row, head[:at])


def _heading_position(grid: Grid) -> int | None:
    head = grid.head
    if not grid.has_titles:
        return 0
    if wanted := grid.options.source.heading_row:
        for position, row in enumerate(head):
            if row.number == wanted:
                return position
        raise WearoutError(f"{grid.name}: row {wanted} is blank, but heading_row names it. Correct that setting.")
    known = known_keys(grid.options)
    widths = Counter(len(_filled(row)) for row in head)
    usual = max(widths, key=lambda width: (widths[width], width))
    scores = [heading_score(row.cells, known) for row in head[:_TITLE_ROWS]]
    first_full = next(position for position, row in enumerate(head) if len(_filled(row)) >= usual)
    best = scores.index(max(scores))
    # Below headings that are not known, a record may hold known words, such as "Pump" and "Breakdown".
    if max(scores) >= min(2, usual) and max(scores) > 0 and not _is_dated_record(head, best):
        return best
    hinted = [_hinted_cells(row) for row in head[:_TITLE_ROWS]]
    if max(hinted) >= _HINTS_FOR_HEADINGS and (
        usual == 1 or hinted[min(first_full, len(hinted) - 1)] < max(hinted) / 2
    ):
        return hinted.index(max(hinted))
    if usual == 1:
        first_value = next((at for at, row in enumerate(head) if read_numeral(_filled(row)[0])), 1)
        above = [at for at, row in enumerate(head[:first_value]) if not _is_meant_as_number(row)]
        return above[-1] if above and not _is_comment(head[above[-1]]) else None
    return first_full


def _hinted_cells(row: Row) -> int:
    """In a row of short texts, the different cells that have a word such as headings have."""
    cells = set(_filled(row))
    return 0 if any(map(_is_value, cells)) else sum(len(cell) <= 40 and bool(suggested_by(cell)) for cell in cells)


def _is_dated_record(head: list[Row], at: int) -> bool:
    """Whether a row has a date with another below it."""
    pairs = zip(
        head[at].cells, head[at + 1].cells if at + 1 < len(head) else head[at - 1].cells * (at > 0), strict=False
    )
    return any(all(is_date(cell.strip()) and not read_numeral(cell) for cell in pair) for pair in pairs)


def _is_comment(row: Row) -> bool:
    return _filled(row)[0].startswith(("# ", "```"))


def _is_meant_as_number(row: Row) -> bool:
    """Whether a lone cell is a number, however damaged, or says that there is none."""
    text = _filled(row)[0]
    return bool(read_numeral(text) or is_blank(text) or re.fullmatch(r"[<>~]?\d\S*|#[A-Z/0]+[!?]", text))


def _bare_column(head: list[Row]) -> Layout:
    """A single column of numbers holds times between failures."""
    start = next((at for at, row in enumerate(head) if _is_meant_as_number(row)), 0)
    titles, rows = head[:start], head[start:]
    index = next(index for index, cell in enumerate(rows[0].cells) if cell.strip())
    cells = ["age" if place == index else "" for place in range(len(rows[0].cells))]
    above = titles[-1].number if titles else 0
    return Layout(make_headings(cells, [], [row.cells for row in rows]), above, above, titles, is_bare=True)


def _filled(row: Row) -> list[str]:
    return list(filter(None, map(str.strip, row.cells)))


def _is_value(cell: str) -> bool:
    cell = cell.strip()
    return cell[:1].isdigit() and (re.fullmatch(r"[\d.,]+", cell) is not None or is_date(cell))


def _is_units_row(row: Row) -> bool:
    return all(cell == "-" or is_remark(cell.strip("()[]")) for cell in _filled(row)) and (
        len(_filled(row)) < len(row.cells) or len(row.cells) == 1 or "-" in row.cells
    )


def _is_rule(row: Row) -> bool:
    return not any(key(cell[:200]) for cell in row.cells) or _filled(row)[0].strip("*") == ""
