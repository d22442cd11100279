"""Numbers and names as people read them. page/format.js rounds the same way."""

import math
import re
import unicodedata
from collections.abc import Sequence
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from wearout.tasks.foundations.names import UNSPECIFIED

UNKNOWN = "unknown"

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_SENTENCE_END = re.compile(r"(?<=[.!?])\s+(?=[A-Z0-9])")


def number(value: float | None, digits: int = 3) -> str:
    """Rounded to significant digits, halves upward, with thousands marked."""
    if value is None:
        return UNKNOWN
    if value == 0 or not 1e-6 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    places = digits - 1 - math.floor(math.log10(abs(value)))
    text = f"{Decimal(str(value)).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP):,f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def amount(value: float | None, unit: str | None, digits: int = 3) -> str:
    """A rounded number with its unit or currency."""
    if value is None:
        return UNKNOWN
    text = number(value, digits)
    return f"{text} {singular(unit) if text == '1' else unit or ''}".strip()


def singular(unit: str | None) -> str:
    return re.sub(r"^(hour|day|week|month|year|cycle|mile)s$", r"\1", unit or "")


def percent(share: float | None) -> str:
    """A chance, never rounded to certainty."""
    if share is None:
        return UNKNOWN
    if share < 0.001:
        return "<0.1%"
    if share > 0.99:
        return ">99%"
    return f"{number(100 * share, 2)}%"


def uptime(share: float | None) -> str:
    """An availability, with as many nines as matter."""
    if share is None:
        return UNKNOWN
    return ">99.999%" if share > 0.99999 else f"{100 * share:.{3 if share > 0.999 else 2}f}%"


def day(moment: date | None) -> str:
    return UNKNOWN if moment is None else f"{moment:%Y-%m-%d}"


def count(how_many: int, noun: str, plural: str | None = None) -> str:
    return f"{how_many:,} {noun if how_many == 1 else plural or noun + 's'}"


def part_name(owner: str, component: str | None, position: str | None = None) -> str:
    """A component of a class or an asset, such as `pump seal`."""
    name = owner if component in (None, UNSPECIFIED) else f"{owner} {component}"
    return f"{name} ({position})" if position else name


def first_sentence(text: str | None) -> str:
    return _SENTENCE_END.split(text or "", maxsplit=1)[0]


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
