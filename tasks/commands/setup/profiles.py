"""What the values of one column look like, whatever its heading."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from wearout.tasks.pipeline.ingest.dates import is_date, read_clock, read_clock_cell, read_moment
from wearout.tasks.pipeline.ingest.hints import suggested_by
from wearout.tasks.pipeline.ingest.numerals import read_numeral
from wearout.tasks.pipeline.ingest.words import is_blank, yes_or_no

MOST = 0.8
"""The share of a column's values that settles what sort it is. Real columns have slips."""


@dataclass(eq=False)
class Profile:
    """A column's heading, and its cells in rows spread over the table."""

    heading: str
    cells: list[str]

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(cell for cell in self.cells if not is_blank(cell))

    @property
    def hints(self) -> frozenset[str]:
        return suggested_by(self.heading)

    @property
    def filled(self) -> float:
        return self.counts.total() / max(len(self.cells), 1)

    @property
    def variety(self) -> float:
        """1 where no value repeats."""
        return len(self.counts) / max(self.counts.total(), 1)

    @property
    def examples(self) -> str:
        return ", ".join(f'"{value[:30]}"' for value, _ in self.counts.most_common(2))

    def share(self, test: Callable[[str], object]) -> float:
        """The share of the values that pass a test."""
        return sum(count for value, count in self.counts.items() if test(value)) / max(self.counts.total(), 1)

    @cached_property
    def sort(self) -> str:
        """`empty`, `date`, `clock`, `flag`, `number` or `words`."""
        if not self.counts:
            return "empty"
        is_numeric = self.share(read_numeral) >= MOST
        # Order numbers pass for spreadsheet serials and Unix times.
        is_compact = self.share(lambda value: len(value) == 8 and is_date(value)) == 1
        if self.share(lambda value: ":" in value and (read_clock(value) or read_clock_cell(value))) >= MOST:
            return "clock"
        if self.share(is_date) >= MOST and (not is_numeric or is_compact or "date" in self.hints):
            return "date"
        if self.share(lambda value: yes_or_no(value) is not None) == 1:
            return "flag"
        return "number" if is_numeric else "words"

    @cached_property
    def numbers(self) -> list[float | None]:
        numerals = (read_numeral(cell) for cell in self.cells)
        return [(n.with_comma if n.with_point is None else n.with_point) if n else None for n in numerals]

    @cached_property
    def words(self) -> float:
        """The mean number of words in a value. Two characters of Chinese or Japanese count as one."""
        counted = (len(re.findall(r"[\u3040-\u9fff]{2}|[^\W\d_]{2,}", value)) * n for value, n in self.counts.items())
        return sum(counted) / max(self.counts.total(), 1)

    @cached_property
    def is_tag(self) -> bool:
        """Whether the values look like identifiers: short, with a digit, and if all digits then of one length."""
        if self.sort == "number":
            lengths = set(map(len, self.counts))
            is_whole = self.share(str.isdigit) == 1 and self.share(lambda value: value[-1] in "05") < MOST
            return is_whole and len(lengths) == 1 and min(lengths) >= 5
        return self.sort == "words" and self.share(lambda v: re.search(r"\d", v) and len(v.split()) <= 4) >= 0.6

    def hours_until(self, end: "Profile") -> list[float | None]:
        """From each row's date to the other column's, under whichever order of day and month is shorter."""
        spans: list[float | None] = []
        for first, last in zip(map(read_moment, self.cells), map(read_moment, end.cells), strict=True):
            pairs = [(first.day_first, last.day_first), (first.month_first, last.month_first)] if first and last else []
            spans.append(min(((b - a).total_seconds() / 3600 for a, b in pairs if a and b), key=abs, default=None))
        return spans

    def follows(self, other: "Profile") -> bool:
        """Whether the other column repeats, and its value all but fixes this one's, as an asset does its name."""
        seen: dict[str, Counter[str]] = defaultdict(Counter)
        for theirs, own in zip(other.cells, self.cells, strict=True):
            if theirs and own:
                seen[theirs][own] += 1
        repeats = sum(counts.total() - 1 for counts in seen.values())
        return repeats >= 3 and sum(max(counts.values()) - 1 for counts in seen.values()) >= 0.95 * repeats
