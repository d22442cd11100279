"""Splitting lines into cells, where quotes may be inch marks and a separator may be part of a text."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from wearout.tasks.pipeline.ingest.dates import is_date
from wearout.tasks.pipeline.ingest.refusals import MAX_CELL_CHARACTERS, too_large

ALIGNED = "  "
"""The separator of a list whose columns are lined up with spaces."""

# A quote inside a quoted cell is doubled, follows a backslash, or is left as it is; or the opening quote is no quote.
_DOUBLED, _BACKSLASH, _LOOSE, _STRAY = range(4)
_MOST_CELLS_WITH_BREAKS = 30


@dataclass(frozen=True)
class Splitter:
    """Splits the lines of one file."""

    separator: str
    """Empty for a single column."""
    width: int | None = None
    """The number of cells expected, where it is known."""
    date_column: int | None = None
    bars: tuple[int, ...] | None = None
    """In a list framed with bars, their usual places."""
    name: str | None = None
    """The file's name, once its layout is known well enough to refuse a cell that never ends."""

    def records(self, lines: Iterable[str]) -> Iterator[tuple[int, list[str], str]]:
        """Each record's first line number, cells and text. Lines keep their line end."""
        numbered = enumerate(lines, 1)
        ahead: deque[tuple[int, str]] = deque()
        while entry := (ahead.popleft() if ahead else next(numbered, None)):
            number, text = entry
            cells = self._split_line(text.rstrip("\r\n"))
            if cells is None:
                cells, text = self._split_open_quote(number, text, ahead, numbered)
            yield number, cells, text

    def _split_line(self, line: str) -> list[str] | None:
        """None where a quote opens a cell and nothing on the line closes it."""
        if self.bars is not None:
            return self._split_framed(line.rstrip())
        if self.separator == ALIGNED:
            return re.split(r" {2,}", line.strip())
        if '"' not in line:
            return self._split_plainly(line)
        strict, escaped, loose = (self._split_quoted(line, style) for style in (_DOUBLED, _BACKSLASH, _LOOSE))
        readings = [strict, escaped] if '\\"' not in line else [escaped, strict]
        if strict is None and not self._fits(escaped) and self._opens.fullmatch(line):
            return None
        readings += [loose, self._split_plainly(line)]
        # A quoted cell with separators in it is never taken apart to make up the count.
        readings = readings[:-1] if strict or loose else readings
        found = [cells for cells in readings if cells is not None]
        return next(filter(self._fits, found), found[0])

    def _fits(self, cells: list[str] | None) -> bool:
        return cells is not None and self.width in (None, len(cells))

    def _split_plainly(self, line: str) -> list[str]:
        return line.split(self.separator) if self.separator else [line]

    def _split_framed(self, line: str) -> list[str]:
        bars = self.bars or ()
        if bars and len(line) == bars[-1] + 1 and all(line[place] == "|" for place in bars):
            return [line[left + 1 : right] for left, right in pairwise(bars)]
        line = line.strip()
        return line[1:].removesuffix("|").split("|") if line.startswith("|") else [line]

    def _split_quoted(self, text: str, style: int) -> list[str] | None:
        """None if the text does not keep to that style of quoting."""
        cells, place, pattern = [], 0, self._cell_patterns[style]
        while found := pattern.match(text, place):
            quoted = found["quoted"]
            if quoted is not None and style == _BACKSLASH:
                quoted = quoted.replace('\\"', '"')
            cells.append(found["plain"] if quoted is None else quoted.replace('""', '"'))
            if not found["end"]:
                return cells
            place = found.end()
        return None

    def _split_open_quote(
        self, number: int, first: str, ahead: deque[tuple[int, str]], numbered: Iterator[tuple[int, str]]
    ) -> tuple[list[str], str]:
        """Either a cell runs over several lines, or the quote is a stray one and the next line is a record."""
        text, taken, tries = first, 0, 0
        while tries < _MOST_CELLS_WITH_BREAKS:
            if len(text) > 2 * MAX_CELL_CHARACTERS:
                if self.name is None:
                    break
                raise too_large(f"{self.name}, row {number}", "characters in a cell", MAX_CELL_CHARACTERS)
            if taken == len(ahead):
                if (entry := next(numbered, None)) is None:
                    break
                ahead.append(entry)
            line = ahead[taken][1]
            if self._is_record(line) and (self._is_record(first) or (self.date_column is not None and '"' not in line)):
                break
            text, taken = text + line, taken + 1
            if '"' not in line.replace('""', ""):
                continue
            tries += 1
            whole = text.rstrip("\r\n")
            cells = self._split_quoted(whole, _DOUBLED) or self._split_quoted(whole, _BACKSLASH)
            if cells is not None and (self.width is None or len(cells) <= self.width):
                for _ in range(taken):
                    ahead.popleft()
                return cells, text
            if not self._opens.fullmatch(whole):
                break
        line = first.rstrip("\r\n")
        return self._split_quoted(line, _STRAY) or self._split_plainly(line), first

    def _is_record(self, line: str) -> bool:
        """Whether a line could be a whole record by itself."""
        cells = self._split_quoted(line.rstrip("\r\n"), _STRAY) or []
        if self.width is None or len(cells) < self.width:
            return False
        if self.date_column is None:
            return True
        shifted = cells[self.date_column : self.date_column + len(cells) - self.width + 1]
        return any(is_date(cell.strip()) for cell in shifted)

    @cached_property
    def _cell_patterns(self) -> list[re.Pattern[str]]:
        """For each style, a cell and the separator after it."""
        separator, pad, plain = self._pieces
        inside = ['(?:[^"]++|"")*+', r'(?:[^"\\]++|\\"|\\|"")*+', rf'(?:[^"]++|"(?!{pad}(?:{separator}|\Z)))*+']
        end = rf"(?P<end>{separator}|\Z)"
        patterns = [rf'(?:{pad}"(?P<quoted>{body})"{pad}|(?!{pad}")(?P<plain>{plain})){end}' for body in inside]
        patterns.append(rf'(?:{pad}"(?P<quoted>{inside[0]})"{pad}|(?P<plain>{plain})){end}')
        return [re.compile(pattern) for pattern in patterns]

    @cached_property
    def _opens(self) -> re.Pattern[str]:
        separator, pad, plain = self._pieces
        body = '(?:[^"]++|"")*+'
        return re.compile(rf'(?:(?:{pad}"{body}"{pad}|(?!{pad}"){plain}){separator})*+{pad}"{body}')

    @cached_property
    def _pieces(self) -> tuple[str, str, str]:
        separator = re.escape(self.separator) or "(?!)"
        return separator, "" if self.separator == " " else " *+", rf"[^{re.escape(self.separator)}\r\n]*+"
