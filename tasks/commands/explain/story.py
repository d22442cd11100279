"""Laying out an explanation for a terminal."""

import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from wearout.tasks.pipeline.report.results import Row
from wearout.tasks.pipeline.report.wording import aligned, printable, sentences

ROWS_SHOWN = 12
_WIDTH = 100


@dataclass
class Story:
    everything: bool
    lines: list[str] = field(default_factory=list)
    _indent: str = ""

    def title(self, text: str) -> None:
        self.lines += ["", printable(text), "=" * min(len(text), _WIDTH)]
        self._indent = ""

    def step(self, text: str) -> None:
        self.lines += ["", printable(text)]
        self._indent = "   "

    def say(self, *remarks: object) -> None:
        """One paragraph, of those remarks that are text."""
        text = printable(sentences(*remarks))
        wrapped = textwrap.wrap(text, _WIDTH - len(self._indent), break_long_words=False, break_on_hyphens=False)
        self.lines += [self._indent + line for line in wrapped]

    def table(self, headings: Sequence[str], rows: list[Row], cells: Callable[[Row], Sequence[str]]) -> list[Row]:
        """Returns the rows that there was no room for."""
        shown = rows if self.everything else rows[:ROWS_SHOWN]
        if shown:
            self.lines += [f"{self._indent}  {line}" for line in aligned([headings, *map(cells, shown)])]
        if len(shown) < len(rows):
            self.lines.append(f"{self._indent}  and {len(rows) - len(shown):,} more, which --all lists")
        return rows[len(shown) :]
