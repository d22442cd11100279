"""Proposing classes for assets that have none, and the register's columns that may explain failure rates."""

import glob
import re
from collections import Counter
from collections.abc import Callable, Iterable

from wearout.tasks.commands.setup.profiles import Profile

MAX_CLASSES = 60
MAX_CATEGORIES = 50
MIN_ASSETS_FOR_ATTRIBUTES = 20
CLASSED_SHARE = 0.6
"""Patterns that class fewer of the assets than this are no naming scheme."""
_NAME_BEFORE_NUMBER = re.compile(r"(.*[^\w ]|.*_|.*\d)??([^\W\d_]+(?: [^\W\d_]+)*)([\W_]*)\d+[A-Za-z]?(?: \(.*\))?")


def classes_from_ids(ids: Iterable[str]) -> dict[str, str]:
    """Patterns such as `P-[0-9]*`, from the letters before each asset's number."""

    def pattern(text: str) -> tuple[str, str] | None:
        if found := _NAME_BEFORE_NUMBER.fullmatch(text[:80]):
            before = f"*{glob.escape(found[1][-1])}" if found[1] else ""
            return f"{before}{found[2]}{glob.escape(found[3])}[0-9]*", found[2]
        return None

    return _classes(list(ids), pattern)


def classes_from_names(names: Iterable[str]) -> dict[str, str]:
    """Patterns such as `Compressor*`, from the first word of each asset's name."""

    def pattern(text: str) -> tuple[str, str] | None:
        found = re.match(r"[^\W\d_]{3,}", text)
        return (f"{found[0]}*", found[0].lower()) if found else None

    # The longer word first, since "fan*" also fits "fanbelt".
    return dict(sorted(_classes(list(names), pattern).items(), key=lambda item: -len(item[0])))


def _classes(texts: list[str], pattern: Callable[[str], tuple[str, str] | None]) -> dict[str, str]:
    found = [pair for text in texts if (pair := pattern(text))]
    sizes = Counter(written.casefold() for written, _ in found)
    shared = {pair[0].casefold(): pair for pair in sorted(found, reverse=True) if sizes[pair[0].casefold()] > 1}
    is_scheme = sum(sizes[name] for name in shared) >= CLASSED_SHARE * len(texts)
    return dict(sorted(shared.values())) if is_scheme and len(shared) <= MAX_CLASSES else {}


def sort_attributes(columns: list[Profile]) -> tuple[list[str], list[str]]:
    """The headings that may explain failure rates, and those that may give the outcome away."""
    usable, telling = [], []
    for column in columns:
        if len(column.counts) < 2 and column.filled in (0, 1):
            continue
        is_late_date = column.sort == "date" and "installed" not in column.hints
        is_number = column.sort == "number" and "number" not in column.hints and not column.is_tag
        is_category = column.sort in ("words", "flag") and len(column.counts) <= min(
            MAX_CATEGORIES, len(column.cells) / 4
        )
        if column.hints & {"outcome", "failure", "status", "cost"} or is_late_date:
            telling.append(column.heading)
        elif (is_number or is_category) and column.filled >= 0.5 and column.hints.isdisjoint({"contact", "person"}):
            usable += [column.heading] * (len(column.cells) >= MIN_ASSETS_FOR_ATTRIBUTES)
    return usable, telling
