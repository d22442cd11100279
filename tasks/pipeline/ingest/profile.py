"""What the values of one column look like, whatever its heading."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import islice
from statistics import median

from wearout.tasks.pipeline.ingest.dates import Moment, is_date, read_clock, read_clock_cell, read_moment
from wearout.tasks.pipeline.ingest.hints import suggested_by
from wearout.tasks.pipeline.ingest.numerals import read_duration, read_numeral
from wearout.tasks.pipeline.ingest.words import is_blank, one_line, yes_or_no

MOST = 0.8
"""The share of a column's values that settles what sort it is. Real columns have slips."""
FEWEST_TO_JUDGE = 10
MOST_LABELS = 40
_VALUES_TRIED = 50
_SPELLINGS_TRIED = 200


@dataclass(frozen=True, eq=False)
class Profile:
    """A column's heading, and its cells in a sample of the rows."""

    text: str
    """As written, or with ` (2)` added where it repeats."""
    samples: tuple[str, ...]

    @cached_property
    def values(self) -> list[str]:
        return [value for value in self.samples if value]

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(value for value in self.values if not is_blank(value))

    @property
    def hints(self) -> frozenset[str]:
        """What the words of its heading suggest: the names of lists in hints.toml."""
        return suggested_by(self.text)

    @cached_property
    def filled(self) -> float:
        return self.counts.total() / max(len(self.samples), 1)

    @property
    def variety(self) -> float:
        """1 where no value repeats."""
        return len(self.counts) / max(self.counts.total(), 1)

    @property
    def is_constant(self) -> bool:
        return len(self.counts) == 1 and self.counts.total() >= FEWEST_TO_JUDGE

    @property
    def examples(self) -> str:
        return ", ".join(f'"{one_line(value)[:30]}"' for value, _ in self.counts.most_common(3))

    def mostly(self, test: Callable[[str], object], share: float = 0.5) -> bool:
        """Whether it has values, and that share of the first ones pass a test."""
        values = [value for value in self.values[:_VALUES_TRIED] if not is_blank(value)]
        return bool(values) and sum(bool(test(value)) for value in values) >= share * len(values)

    def share(self, test: Callable[[str], object]) -> float:
        """The share of the values that pass a test. Where many differ, an even spread of them stands for all."""
        tried = list(islice(self.counts.items(), 0, None, len(self.counts) // _SPELLINGS_TRIED + 1))
        return sum(count for value, count in tried if test(value)) / max(sum(count for _, count in tried), 1)

    @cached_property
    def sort(self) -> str:
        """`empty`, `date`, `clock`, `flag`, `number` or `words`."""
        if not self.counts:
            return "empty"
        if self.share(lambda v: (":" in v or v[:2] == "PT") and (read_clock(v) or read_clock_cell(v))) >= MOST:
            return "clock"
        is_numeric = self.share(read_numeral) >= MOST
        # Order numbers pass for spreadsheet serials and Unix times.
        may_be_dates = not is_numeric or "date" in self.hints or self.share(lambda value: len(value) == 8) == 1
        if may_be_dates and self.share(is_date) >= MOST:
            return "date"
        if self.is_flag:
            return "flag"
        if is_numeric:
            return "number"
        return "clock" if self.share(lambda value: read_duration(value[:60]) is not None) >= MOST else "words"

    @cached_property
    def is_flag(self) -> bool:
        """Whether it holds only yes, no or blanks."""
        return all(yes_or_no(value) is not None for value in self.counts)

    @property
    def is_label(self) -> bool:
        """Whether it holds a few short values, each of which comes again and again."""
        return self.sort in ("words", "flag") and len(self.counts) <= MOST_LABELS and self.words <= 5

    @property
    def is_wording(self) -> bool:
        """Whether it holds words, not ticks, dates or amounts."""
        return not self.is_flag and not self.mostly(lambda value: is_date(value) or read_numeral(value))

    @cached_property
    def is_tag(self) -> bool:
        """Whether the values look like identifiers: short, with a digit, and if all digits then of one length."""
        if self.sort == "number":
            lengths = set(map(len, self.counts))
            is_whole = self.share(str.isdigit) == 1 and self.share(lambda value: value[-1] in "05") < MOST
            return is_whole and len(lengths) == 1 and min(lengths) >= 5
        return self.sort == "words" and self.share(lambda v: re.search(r"\d", v) and len(v.split()) <= 4) >= 0.6

    @cached_property
    def words(self) -> float:
        """The mean number of words in a value. Two characters of Chinese or Japanese count as one."""
        counted = (len(re.findall(r"[\u3040-\u9fff]{2}|[^\W\d_]{2,}", value)) * n for value, n in self.counts.items())
        return sum(counted) / max(self.counts.total(), 1)

    @cached_property
    def numbers(self) -> list[float | None]:
        """Each cell as a number. A duration such as `1:30` is in hours."""
        read = {value: _number(value) for value in self.counts}
        return [read.get(cell) for cell in self.samples]

    @property
    def usual_number(self) -> float:
        """The median of the numbers that are not 0."""
        return median([number for number in self.numbers if number] or [0])

    @cached_property
    def moments(self) -> list[datetime | None]:
        """Each cell as a date, in whichever order of day and month more of them fit."""
        read: dict[str, Moment | None] = {value: read_moment(value[:60]) for value in self.counts}
        found = [moment for moment in read.values() if moment]
        order = int(sum(bool(m.month_first) for m in found) > sum(bool(m.day_first) for m in found))
        days = {value: (m.month_first if order else m.day_first) for value, m in read.items() if m}
        return [days.get(cell) for cell in self.samples]

    def hours_until(self, end: "Profile") -> list[float | None]:
        """From each row's date to the other column's."""
        pairs = zip(self.moments, end.moments, strict=True)
        return [(last - first).total_seconds() / 3600 if first and last else None for first, last in pairs]

    def kept_to(self, keys: Iterable[Hashable]) -> float | None:
        """Of the rows whose key came before, the share that have its usual value. None where too few repeat."""
        seen: dict[Hashable, Counter[str]] = defaultdict(Counter)
        for theirs, own in zip(keys, self.samples, strict=True):
            if theirs and own:
                seen[theirs][own.casefold()] += 1
        repeats = sum(counts.total() - 1 for counts in seen.values())
        return sum(max(counts.values()) - 1 for counts in seen.values()) / repeats if repeats >= 3 else None

    def follows(self, other: "Profile") -> bool:
        """Whether the other column repeats, and its value all but fixes this one's, as an asset does its name."""
        return (self.kept_to(other.samples) or 0) >= 0.95

    def rises_within(self, groups: "Profile", order: "Profile | None" = None) -> float:
        """The share of the steps within a group in which the number does not fall. `order` has the rows' dates."""
        rows = list(zip(groups.samples, self.numbers, order.moments if order else self.samples, strict=True))
        if order:
            rows = sorted((row for row in rows if row[2]), key=lambda row: str(row[2]))
        last: dict[str, float] = {}
        steps = []
        for group, number, _ in rows:
            if group and number:
                steps += [number >= last[group]] if group in last else []
                last[group] = number
        return sum(steps) / len(steps) if len(steps) >= 2 else 0


def _number(text: str) -> float | None:
    if numeral := read_numeral(text):
        return numeral.with_comma if numeral.with_point is None else numeral.with_point
    return read_duration(text[:60])
