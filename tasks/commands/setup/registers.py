"""Proposing classes for assets that have none, and the register's columns that may explain failure rates."""

import glob
import re
from collections import Counter
from collections.abc import Callable, Iterable

from wearout.tasks.commands.setup.entries import Entry, Line
from wearout.tasks.pipeline.ingest.profile import FEWEST_TO_JUDGE, Profile
from wearout.tasks.pipeline.ingest.scorer.draft import Sureness

MAX_CLASSES = 100
MAX_CATEGORIES = 50
MIN_ASSETS_FOR_ATTRIBUTES = 20
CLASSED_SHARE = 0.6
"""Patterns that put fewer of the assets than this with another are no naming scheme."""
_NAME_AND_NUMBER = re.compile(r"(?i)([^\W\d_][\w .]*?[^\W\d_])(?:[\W_]+(?:no|nr|n°|nº))?[\W_]*(?:\d.*)?")
_LETTERS_AND_NUMBER = re.compile(r"(.*[^\w ]|.*_|.*\d)??([^\W\d_]+)([\W_]*)\d+[A-Za-z]?(?: \(.*\))?")
_MODEL_AND_NUMBER = re.compile(r"([^\W\d_]+\d+)([\W_])\d+")


def propose_classes(entries: list[Entry], assets: dict[Entry, set[str]]) -> None:
    """From the names of the sheets, or else the assets' names or IDs. `assets` has those of each table."""
    if any(entry.kind == "work_orders" and entry.first("asset_class") for entry in entries):
        return
    tables = [e for e in assets if e.kind == "assets"] or [e for e in assets if e.kind == "work_orders"]
    every_id = set().union(*(assets[entry] for entry in tables))
    for entry in tables:
        ids, is_few = entry.first("asset_id"), entry.kind == "work_orders" and entry.table.size < FEWEST_TO_JUDGE
        if not ids or is_few or entry.is_settled or entry.is_own_format or entry.first("asset_class"):
            continue
        if entry.draft and (entry.draft.options.source.classes or entry.draft.mapping.constants.get("asset_class")):
            continue
        sheets = [assets[other] for other in tables if other.file is entry.file]
        are_apart = len(sheets) > 1 and sum(map(len, sheets)) == len(set().union(*sheets))
        if are_apart and entry.sheet and not re.search(r"\d", entry.sheet):
            why = "the name of the sheet, as each sheet has its own assets"
            entry.extra["constants", "asset_class"] = Line("{sheet}", Sureness.LIKELY, why)
            continue
        classes = classes_from_ids(every_id)
        names = [heading for heading in entry.unused if "asset" in heading.hints and heading.hints & {"name", "text"}]
        for heading in filter(None, [*names, entry.first("description") if entry.kind == "assets" else None]):
            by_name = classes_from_names(dict(zip(ids.samples, heading.samples, strict=True)).values())
            if by_name and len(set(classes.values())) < 2:
                classes, entry.extra["classes_from",] = by_name, Line(heading.text)
                break
        entry.extra |= {("classes", pattern): Line(name) for pattern, name in classes.items()}


def classes_from_ids(ids: Iterable[str]) -> dict[str, str]:
    """Patterns from what stands before each asset's number: `P-[0-9]*`, `DT030-*` or `HOT PRESS*`."""

    def pattern(text: str) -> tuple[str, str] | None:
        if found := _MODEL_AND_NUMBER.fullmatch(text):
            return f"{found[1]}{glob.escape(found[2])}*", found[1]
        found = _NAME_AND_NUMBER.fullmatch(text)
        if found and len(found[1]) >= 4 and not re.search(r"[\d_]", found[1]):
            return f"{found[1]}*", found[1]
        if found := _LETTERS_AND_NUMBER.fullmatch(text):
            before = f"*{glob.escape(found[1][-1])}" if found[1] else ""
            return f"{before}{found[2]}{glob.escape(found[3])}[0-9]*", found[2]
        return None

    return _classes([text[:80] for text in ids], pattern)


def classes_from_names(names: Iterable[str]) -> dict[str, str]:
    """Patterns such as `Compressor*`, from the first word of each asset's name."""

    def pattern(text: str) -> tuple[str, str] | None:
        found = re.match(r"[^\W\d_]{3,}", text)
        return (f"{found[0]}*", found[0].lower()) if found else None

    return _classes(list(names), pattern)


def _classes(texts: list[str], pattern: Callable[[str], tuple[str, str] | None]) -> dict[str, str]:
    found = [pair for text in texts if (pair := pattern(text))]
    sizes = Counter(written.casefold() for written, _ in found)
    if sum(size for size in sizes.values() if size > 1) < CLASSED_SHARE * len(texts):
        return {}
    # An asset that is one of a kind gets a class too: its lives say nothing of the other odd ones.
    least = 1 if len(sizes) <= MAX_CLASSES else 2
    kept = {pair[0].casefold(): pair for pair in sorted(found, reverse=True) if sizes[pair[0].casefold()] >= least}
    # The first pattern that fits counts, and "fan*" also fits "fanbelt".
    ordered = sorted(kept.values(), key=lambda pair: (pair[0][0] == "*", pair[0].casefold().replace("*", "\U0010ffff")))
    return dict(ordered) if len(kept) <= MAX_CLASSES else {}


def sort_attributes(columns: Iterable[Profile]) -> tuple[list[str], list[str]]:
    """The headings that may explain failure rates, and those that may give the outcome away."""
    usable, telling = [], []
    for column in columns:
        if len(column.counts) < 2 and column.filled in (0, 1):
            continue
        is_late_date = column.sort == "date" and "installed" not in column.hints
        is_number = column.sort == "number" and "number" not in column.hints and not column.is_tag
        is_category = column.sort in ("words", "flag") and len(column.counts) <= min(
            MAX_CATEGORIES, len(column.samples) / 4
        )
        if column.hints & {"outcome", "failure", "status", "cost"} or is_late_date:
            telling.append(column.text)
        elif (is_number or is_category) and column.filled >= 0.5 and column.hints.isdisjoint({"contact", "person"}):
            usable += [column.text] * (len(column.samples) >= MIN_ASSETS_FOR_ATTRIBUTES)
    return usable, telling
