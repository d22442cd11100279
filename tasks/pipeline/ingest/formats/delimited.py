"""CSV, TSV and other lists of text, SAP's among them."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise
from pathlib import Path

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.kinds import TIME
from wearout.tasks.foundations.text import row_list
from wearout.tasks.pipeline.ingest.formats.clean_csv import load_clean_csv
from wearout.tasks.pipeline.ingest.formats.lines import ALIGNED, Splitter
from wearout.tasks.pipeline.ingest.formats.mending import Mender
from wearout.tasks.pipeline.ingest.grid import HEAD_ROWS, Grid, Layout, Loaded, Row, heading_score
from wearout.tasks.pipeline.ingest.headings import known_keys
from wearout.tasks.pipeline.ingest.numerals import read_numeral
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.refusals import (
    CUT_SHORT,
    MAX_LINE_CHARACTERS,
    MAX_ROWS,
    check_row,
    set_aside,
    too_large,
)
from wearout.tasks.pipeline.ingest.words import shown

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_RARE_SEPARATORS = {"~": "tildes", "^": "carets", ALIGNED: "runs of spaces", " ": "spaces"}
_HEAD_LINES, _HEAD_CHARACTERS, _SNIFFED_LINES = 2_000, 2_000_000, 60


@dataclass(kw_only=True)
class DelimitedGrid(Grid):
    path: Path
    separator: str
    bars: tuple[int, ...] | None
    """In a list framed with bars, their places."""

    @property
    def framed(self) -> bool:
        return self.bars is not None

    def rows(self, layout: Layout) -> Iterator[Row]:
        width, ragged, named = self._usual_width(layout), self._drops_empty_ends(layout), self._unnamed_end(layout)
        dates = layout.columns_of(TIME) if layout.mapping.kind != "assets" else []
        splitter = Splitter(self.separator, width, next(iter(dates), None), self.bars, self.name)
        _check_lines(self.path, self.name)
        mender = Mender(layout, self.separator)
        for number, cells, text in splitter.records(_lines(self.path, self.name)):
            if number <= layout.last_heading_row:
                continue
            fits = len(cells) in (width, layout.width) or (ragged and len(cells) < width)
            short = not fits and len(cells) < width
            if not text.endswith(("\n", "\r")) and (short or self._stops_in_cell(cells, text, width)):
                yield Row(number, cells, CUT_SHORT, text)
            elif fits and not (named < len(cells) and any(map(str.strip, cells[named:]))):
                yield Row(number, cells)
            elif width == layout.width and self.separator in _SEPARATORS and (mended := mender.mend(number, cells)):
                yield Row(number, mended)
            else:
                yield Row(number, cells, _miscounted(cells, named if len(cells) > named else width), text)
        if mender.mended:
            self.notes.append(f"A description with an unquoted separator was joined again: {row_list(mender.mended)}.")

    def load_directly(self, db: Connection, layout: Layout) -> Loaded | None:
        regular = self.separator in _SEPARATORS and not self.framed and self._usual_width(layout) == layout.width
        if not regular or layout.width < 2:
            return None
        return load_clean_csv(db, self.path, self.separator, layout, self._unnamed_end(layout))

    def _body(self, layout: Layout) -> list[list[str]]:
        return [row.cells for row in self.head if row.number > layout.last_heading_row and len(row.cells) > 1]

    def _usual_width(self, layout: Layout) -> int:
        """Some programs end every row, but not the headings, with a separator; others do the opposite."""
        body = self._body(layout)
        usual, count = Counter(map(len, body)).most_common(1)[0] if body else (layout.width, 0)
        if usual > layout.width and count > 0.9 * len(body):
            spare = [cell for cells in body if len(cells) == usual for cell in cells[layout.width :]]
            return layout.width if any(map(str.strip, spare)) else usual
        unnamed = all(not heading.keys for heading in layout.headings[usual:])
        return usual if usual < layout.width and unnamed else layout.width

    def _drops_empty_ends(self, layout: Layout) -> bool:
        """Whether short rows are this file's way of leaving the last cells blank."""
        body = self._body(layout)
        # A line break in a text with no quotes around it also gives two short lines.
        broken = sum(len(first) + len(second) == layout.width + 1 for first, second in pairwise(body))
        short = sum(len(cells) < layout.width for cells in body) - 2 * broken
        written_out = any(len(cells) == layout.width and not cells[-1].strip() for cells in body)
        return short >= max(2, len(body) / 20) and not written_out and not self.framed and self.separator != ALIGNED

    def _unnamed_end(self, layout: Layout) -> int:
        """Where the columns start that have no heading and few values: a value there was pushed out of its place."""
        end = layout.width
        for heading in reversed(layout.headings):
            if heading.keys or heading.index in layout.mapping.used or len(heading.values) > len(heading.samples) / 2:
                break
            end = heading.index
        return end

    def _stops_in_cell(self, cells: list[str], text: str, width: int) -> bool:
        """Whether a last line with no line end lacks its closing bar or quote."""
        if self.framed:
            return not text.rstrip().endswith("|")
        opened = any(cell.lstrip().startswith('"') for cell in cells[width - 1 :])
        return opened and text.count('"') % 2 == 1


def delimited_grid(path: Path, name: str, options: Options) -> DelimitedGrid:
    """Find the separator of a UTF-8 file."""
    lines, size = [], 0
    for line in islice(_lines(path, name), _HEAD_LINES):
        lines.append(line)
        if (size := size + len(line)) > _HEAD_CHARACTERS:
            break
    hint = re.fullmatch(r'"?sep=(.)"?[\r\n]+', lines[0]) if lines else None
    separator = options.source.separator or (hint[1] if hint else _find_separator(lines, options))
    bars = _frame(lines) if separator == "|" else None
    head = _head(Splitter(separator, bars=bars), lines)
    widths = Counter(len(row.cells) for row in head).most_common(1)
    if widths and bars is None and any('"' in line for line in lines):
        head = _head(Splitter(separator, widths[0][0]), lines)
    for row in head:
        check_row(name, row.number, row.cells)
    marks = (_SEPARATORS | _RARE_SEPARATORS).get(separator, shown(separator))
    return DelimitedGrid(
        name,
        options,
        head,
        notes=[f"Read as text separated by {marks}." if separator else "Read as a single column of text."],
        open_ended=not _ends_with_line_end(path),
        usual_mark="." if separator == "," else None,
        path=path,
        separator=separator,
        bars=bars,
    )


def _lines(path: Path, name: str) -> Iterator[str]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        for number, line in enumerate(iter(lambda: file.readline(MAX_LINE_CHARACTERS + 1), ""), 1):
            if len(line) > MAX_LINE_CHARACTERS:
                raise too_large(f"{name}, row {number}", "characters in a row", MAX_LINE_CHARACTERS)
            yield line


def _check_lines(path: Path, name: str) -> None:
    """Refuse too many lines, or one that is far too long, before the slow reading starts."""
    lines = 0
    with path.open("rb") as file:
        while block := file.read(4 * MAX_LINE_CHARACTERS):
            count = block.count(b"\n") or block.count(b"\r")
            if not count and len(block) == 4 * MAX_LINE_CHARACTERS:
                raise too_large(f"{name}, row {lines + 1}", "characters in a row", MAX_LINE_CHARACTERS)
            if (lines := lines + count) > MAX_ROWS:
                raise too_large(name, "rows", MAX_ROWS)


def _ends_with_line_end(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 1))
        return file.read() in b"\r\n"


def _head(splitter: Splitter, lines: list[str], limit: int = HEAD_ROWS) -> list[Row]:
    rows = (Row(number, cells) for number, cells, _ in splitter.records(lines) if any(map(str.strip, cells)))
    return list(islice(rows, limit))


def _frame(lines: list[str]) -> tuple[int, ...] | None:
    """The usual places of the bars, if each line starts and ends with one."""
    barred = [line for line in lines if "|" in line]
    framed = [line for line in barred if line.lstrip().startswith("|") and line.rstrip().endswith("|")]
    ruled = [line for line in framed if line.count("|") > 2]
    if not ruled or len(framed) <= 0.7 * len(barred):
        return None
    return Counter(tuple(bar.start() for bar in re.finditer(r"\|", line)) for line in ruled).most_common(1)[0][0]


def _find_separator(lines: list[str], options: Options) -> str:
    """The separator that gives the most known headings, or else the most even rows."""
    known = known_keys(options)
    sample = [line[:20_000] for line in lines if line.strip()][:_SNIFFED_LINES]

    def merit(separator: str) -> tuple[int, float]:
        rows = [row.cells for row in _head(Splitter(separator), sample)]
        width, count = Counter(map(len, rows)).most_common(1)[0] if rows else (0, 0)
        score = max((heading_score(cells, known) for cells in rows if len(cells) > 1), default=0)
        return score, count / len(rows) if width > 1 else 0

    if _is_single_column(sample):
        return ""
    merits = {separator: merit(separator) for separator in _SEPARATORS if any(separator in line for line in sample)}
    if max(merits.values(), default=(0, 0)) < (2, 0):
        rare = {separator: merit(separator) for separator in _RARE_SEPARATORS}
        merits |= {separator: found for separator, found in rare.items() if found[0] >= 2 and found[1] > 0.5}
    return max(merits, key=lambda separator: merits[separator], default="")


def _is_single_column(lines: list[str]) -> bool:
    """Whether a heading stands alone above numbers, whose commas then separate nothing."""
    texts = [line.strip().strip('"') for line in lines]
    numbers = [read_numeral(text) is not None for text in texts]
    first = numbers.index(True) if any(numbers) else 0
    if sum(numbers) < max(1, (len(texts) - first) / 2) or (first > 5 * sum(numbers)):
        return False
    if first == 0:
        # Without a heading, "120,1" above "340,0" may be ages and flags.
        return not all(re.fullmatch(r"\d+,[01]", text) for text in texts)
    above = texts[first - 1]
    return not any(separator in above for separator in _SEPARATORS)


def _miscounted(cells: list[str], width: int) -> tuple[str, str]:
    fix = (
        "if a text has a separator in it, put it in double quotes"
        if len(cells) > width
        else "add the missing separator, or put a text with a line break in double quotes"
    )
    return "column_count", set_aside(f"the headings have {width} cells, but this row has {len(cells)}", fix)
