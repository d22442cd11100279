"""Names, dates and columns of text as people read them."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import date

from wearout.tasks.foundations.figures import UNKNOWN
from wearout.tasks.foundations.names import UNCLASSIFIED, UNSPECIFIED

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_SENTENCE_END = re.compile(r"(?<=[.!?])\s+(?=[A-Z0-9])")


def day(moment: date | None) -> str:
    return UNKNOWN if moment is None else f"{moment:%Y-%m-%d}"


def part_name(owner: str, component: str | None, position: str | None = None) -> str:
    """A component of a class or an asset, such as `pump seal`. Where the class is not known, the component alone."""
    if component in (None, UNSPECIFIED):
        name = "no part named" if owner == UNCLASSIFIED else owner
    else:
        name = str(component) if owner == UNCLASSIFIED else f"{owner} {component}"
    return f"{name} ({position})" if position else name


def group_name(asset_class: str, component: str) -> str:
    """As `part_name`, but so that the work that names no part cannot be taken for the whole of a class."""
    unnamed = component == UNSPECIFIED and asset_class != UNCLASSIFIED
    return part_name(asset_class, component, "no part named" if unnamed else None)


def first_sentence(text: str | None) -> str:
    return _SENTENCE_END.split(text or "", maxsplit=1)[0]


def sentences(*remarks: object) -> str:
    """One paragraph, of those remarks that are text."""
    return " ".join(remark for remark in remarks if remark and isinstance(remark, str))


def printable(text: str) -> str:
    """Text on one line, with nothing that a terminal would obey."""
    return _CONTROL.sub(lambda found: " " if found[0].isspace() else ascii(found[0])[1:-1], text)


def aligned(rows: Sequence[Sequence[str]], right: Sequence[bool] = (), gap: str = "  ") -> list[str]:
    """Rows as lines of padded columns. `right` marks the columns that are set to the right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    lines = []
    for row in cells:
        padded = []
        for column, cell in enumerate(row):
            space = " " * (widths[column] - _width(cell))
            padded.append(space + cell if right and right[column] else cell + space)
        lines.append(gap.join(padded).rstrip())
    return lines


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)
