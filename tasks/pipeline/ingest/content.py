"""What the first values of a column show about it."""

import re
from collections import defaultdict
from collections.abc import Callable

from wearout.tasks.foundations.kinds import FLAG, NUMBER, TEXT, TIME
from wearout.tasks.pipeline.ingest.dates import is_date, read_clock_cell
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.numerals import HOURS_IN, read_duration, read_numeral
from wearout.tasks.pipeline.ingest.words import is_blank, key, reference, standard_word, yes_or_no


def mostly(heading: Heading, test: Callable[[str], object], share: float = 0.5) -> bool:
    """Whether a column has values, and that share of the first ones pass a test."""
    values = [value for value in heading.values[:50] if not is_blank(value)]
    return bool(values) and sum(bool(test(value)) for value in values) >= share * len(values)


def is_flag(heading: Heading) -> bool:
    """Whether a column holds only yes, no or blanks."""
    return all(is_blank(value) or yes_or_no(value) is not None for value in heading.values)


def holds_clocks(heading: Heading) -> bool:
    if not heading.values:
        return bool(re.search(r"time|zeit|^auzt", heading.keys[0]))
    return mostly(heading, read_clock_cell) and not mostly(heading, is_date)


def holds_time_units(heading: Heading) -> bool:
    return mostly(heading, lambda value: standard_word("units", value) in HOURS_IN)


def names_units(heading: Heading) -> bool:
    """A column headed "Unit" may also number the machines."""
    return not mostly(heading, lambda value: re.fullmatch(r"\S*\d", value), 0.9)


def is_wording(heading: Heading) -> bool:
    """Whether a column holds words, not ticks, dates or amounts."""
    return not is_flag(heading) and not mostly(heading, lambda value: is_date(value) or read_numeral(value))


def fits(column: str, sql_type: str, keys: set[str]) -> Callable[[Heading], bool]:
    """A test of whether a vaguely named column holds the right sort of value. `keys` are those of all the headings."""
    if column == "work_order_id":
        # A CMMS that gives its orders titles may well number them from 1.
        return lambda heading: _is_unique(heading) and ("title" in keys or not _counts_rows(heading))
    if column == "unit":
        return lambda heading: any(standard_word("units", value) for value in heading.values)
    if column == "description":
        return lambda heading: is_wording(heading) or not heading.values
    tests: dict[str, Callable[[str], object]] = {
        TIME: is_date,
        NUMBER: lambda value: read_numeral(value) or read_duration(value) is not None,
        FLAG: lambda value: read_failed(value) is not None,
        TEXT: lambda value: column != "finding" or standard_word("findings", value),
    }
    return lambda heading: mostly(heading, tests[sql_type]) or all(map(is_blank, heading.values))


def not_ticked(sql_type: str) -> Callable[[Heading], bool] | None:
    """A column such as "Retired" or "Outage" may hold yes and no instead of a date or a number."""
    if sql_type not in (TIME, NUMBER):
        return None
    return lambda heading: not mostly(heading, lambda value: value.isalpha() and yes_or_no(value) is not None)


def _is_unique(heading: Heading) -> bool:
    """Codes that repeat would merge orders that have nothing to do with each other."""
    return len(set(heading.values)) > 0.9 * len(heading.values)


def _counts_rows(heading: Heading) -> bool:
    values = heading.values
    return any(values == [str(number) for number in range(start, start + len(values))] for start in (0, 1))


def is_label(heading: Heading) -> bool:
    values = heading.values
    short = all(len(value.split()) <= 3 for value in values)
    return short and not is_flag(heading) and not mostly(heading, is_date) and len(set(values)) <= 10 + len(values) / 5


def read_failed(text: str, *, yes_means: bool = True) -> bool | None:
    """Whether a cell of a lifetimes file says that the unit failed. None if it says neither."""
    words = reference("words")
    if key(text) in map(key, words["failed"] + words["survived"]):
        return key(text) in map(key, words["failed"])
    flag = yes_or_no(text)
    return None if flag is None else flag == yes_means


def only_rises_within(ages: Heading, machines: Heading) -> bool:
    """Whether some machine has several rows, and each machine's ages never fall."""
    by_machine = defaultdict(list)
    for machine, text in zip(machines.samples, ages.samples, strict=True):
        if machine and (numeral := read_numeral(text)):
            by_machine[machine].append(numeral.with_point or numeral.with_comma or 0)
    return any(len(own) >= 3 for own in by_machine.values()) and all(own == sorted(own) for own in by_machine.values())
