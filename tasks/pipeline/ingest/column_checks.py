"""What shows that a column is not what its heading seems to say. These hold for a run as for `init`."""

import re
from collections.abc import Callable

from wearout.tasks.foundations.kinds import FLAG, NUMBER, TEXT, TIME
from wearout.tasks.pipeline.ingest.dates import is_date, read_clock_cell
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.numerals import read_duration, read_numeral
from wearout.tasks.pipeline.ingest.profile import FEWEST_TO_JUDGE, MOST
from wearout.tasks.pipeline.ingest.words import is_blank, read_failed, standard_word, yes_or_no


def is_maximo(headings: list[Heading]) -> bool:
    return sum(heading.is_one_of("maximo") for heading in headings) >= 2


def means_something_else(column: str, heading: Heading, headings: list[Heading]) -> bool:
    """Whether a heading has another meaning in the system that wrote it."""
    keys = {name for other in headings for name in other.keys}
    if column == "reading" and heading.is_one_of("si_counters"):
        return "recdu" not in keys
    if column == "reading" and heading.keys == ("recdv",):
        return "idiff" in keys  # The reading may have been entered as a difference.
    if column == "unit":  # It may number the machines.
        return heading.keys == ("unit",) and heading.mostly(lambda value: re.fullmatch(r"\S*\d", value), 0.9)
    if column == "downtime_hours" and heading.keys == ("downtime",):  # Whether the work needs the asset stopped.
        return is_maximo(headings) and heading.is_flag
    if column == "downtime_hours" and "downtime" not in heading.hints:
        return (heading.keys == ("duration",) and is_maximo(headings)) or _repeats_a_plan(heading, headings)
    return column == "failure_mode" and heading.text.lower() == "failurecode" and is_maximo(headings)  # A class.


def is_passed_through(place: Heading, asset: Heading) -> bool:
    """Whether the assets move from place to place, as vehicles do, so that a place cannot stand in for one."""
    is_position = place.is_one_of("sap_assets") or len(asset.values) < FEWEST_TO_JUDGE
    return not is_position and (kept := place.kept_to(asset.samples)) is not None and kept < 0.5


def holds_clocks(heading: Heading) -> bool:
    if not heading.values:
        return bool(heading.keys and re.search(r"time|zeit|^auzt", heading.keys[0]))
    return heading.mostly(read_clock_cell) and not heading.mostly(is_date)


def fits(column: str, sql_type: str, keys: set[str]) -> Callable[[Heading], bool]:
    """A test of whether a vaguely named column holds the right sort of value. `keys` are those of all the headings."""
    if column == "work_order_id":
        # Codes that repeat would merge unrelated orders. A CMMS that gives its orders titles may number them from 1.
        return lambda heading: heading.variety > 0.9 and ("title" in keys or not counts_rows(heading))
    if column == "unit":
        return lambda heading: any(standard_word("units", value) for value in heading.values)
    if column == "description":
        return lambda heading: heading.is_wording or not heading.values
    tests: dict[str, Callable[[str], object]] = {
        TIME: is_date,
        NUMBER: is_amount,
        FLAG: lambda value: read_failed(value) is not None,
        TEXT: lambda value: column != "finding" or standard_word("findings", value),
    }
    return lambda heading: heading.mostly(tests[sql_type]) or all(map(is_blank, heading.values))


def is_amount(value: str) -> bool:
    return bool(read_numeral(value)) or read_duration(value[:60]) is not None


def not_ticked(sql_type: str) -> Callable[[Heading], bool] | None:
    """A column such as "Retired" or "Outage" may hold yes and no instead of a date or a number."""
    if sql_type not in (TIME, NUMBER):
        return None
    return lambda heading: not heading.mostly(lambda value: value.isalpha() and yes_or_no(value) is not None)


def names_parts(heading: Heading) -> bool:
    """Whether its values are few and short enough for components."""
    values = heading.values
    is_short = all(len(value.split()) <= 3 for value in values)
    return is_short and not heading.is_flag and not heading.mostly(is_date) and len(set(values)) <= 10 + len(values) / 5


def counts_rows(heading: Heading) -> bool:
    values = heading.values
    return any(values == [str(number) for number in range(start, start + len(values))] for start in (0, 1))


def _repeats_a_plan(heading: Heading, headings: list[Heading]) -> bool:
    """Whether its figures are those of a column of estimates."""
    plans = (other for other in headings if "planned" in other.hints and other is not heading)
    same = (sum(a == b != "" for a, b in zip(heading.samples, plan.samples, strict=True)) for plan in plans)
    return len(heading.values) >= FEWEST_TO_JUDGE and max(same, default=0) >= MOST * len(heading.values)
