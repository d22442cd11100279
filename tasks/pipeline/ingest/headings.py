"""One column's heading: the names it could go by, and the unit it states."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from wearout.tasks.foundations.kinds import KINDS, Kind
from wearout.tasks.pipeline.ingest.numerals import currency, is_measure
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.profile import Profile
from wearout.tasks.pipeline.ingest.words import key, one_line, reference, standard_word

_BRACKETED = re.compile(r"(.+?)\s*[(\[](?:in )?([^()\[\]]*)[)\]]")
_LAST_WORD = re.compile(r"(.+?)(?:[\s_,/]+in)?(?:[\s_,/]+|(?<=[a-z])(?=[A-Z]))([^\s_,/A-Z]+|[A-Z]+[a-z]*)")
_DATE_PATTERN = re.compile(r"(?:dd?|mm?m?|yy|yyyy|tt|jjjj|hh|ss)(?:[ ./:-](?:dd?|mm?m?|yy|yyyy|tt|jjjj|hh|ss))+")


@dataclass(frozen=True, eq=False)
class Heading(Profile):
    """A column of a file."""

    index: int
    keys: tuple[str, ...] = ()
    """What it is compared by: as written, then without a unit or a table's name."""
    remark: str = ""
    """The unit, currency, zone or date pattern written with it."""

    @property
    def unit(self) -> str | None:
        """The unit of age or time that the heading names, as in `Age (km)` or `Running hours`."""
        if self.is_one_of("in_seconds"):
            return "seconds"
        words = re.findall(r"[^\W\d_]{2,}", self.text)
        return next(filter(None, (standard_word("units", word) for word in [self.remark, *words])), None)

    def is_one_of(self, special: str) -> bool:
        """Whether it is in a list of `[special]` in headings.toml."""
        return not special_keys(special).isdisjoint(self.keys)


def make_headings(cells: list[str], units: list[str], samples: list[list[str]]) -> list[Heading]:
    """`units` is the row of units below the headings, if there is one."""
    seen: Counter[str] = Counter()
    headings = []
    for index, text in enumerate(map(one_line, cells)):
        keys, remark = heading_keys(text)
        seen[text] += 1
        unique = text if seen[text] == 1 or not text else f"{text} ({seen[text]})"
        remark = remark or (units[index].strip(" ()[]") if index < len(units) else "")
        values = tuple(row[index].strip() if index < len(row) else "" for row in samples)
        headings.append(Heading(unique or f"(column {index + 1})", values, index, keys, remark))
    return headings


@lru_cache(maxsize=4096)
def heading_keys(text: str) -> tuple[tuple[str, ...], str]:
    """The keys of a heading, and the remark that was taken off it."""
    text = unicodedata.normalize("NFKC", text[:200]).strip()
    keys, remark = [key(text)], ""
    found = _BRACKETED.fullmatch(text) or _LAST_WORD.fullmatch(text)
    if re.search(r"(?i)[\s_](?:mm|m|in|l|m3)[_/](?:s|sec|min|h)$", text):
        found = None  # A speed or a flow, and no unit of time.
    if found and is_remark(found[2]) and (found.re is _BRACKETED or not is_measure(found[2])):
        text, remark = found[1], found[2]
        keys.append(key(text))
    if qualified := re.fullmatch(r"(?:[A-Z_]+[.-]|workorder\.|spi[:_])(\w{4,})", text):
        keys.append(key(qualified[1]))
    return tuple(filter(None, keys)), remark


def is_remark(text: str) -> bool:
    """Whether a text is only a unit, a currency, a zone or a date pattern."""
    text = text.strip().lower()
    known = standard_word("units", text) or currency(text) or is_measure(text) or _DATE_PATTERN.fullmatch(text)
    return bool(known) or text in ("utc", "gmt", "local", "local time")


@cache
def special_keys(name: str) -> frozenset[str]:
    return frozenset(map(key, reference("headings")["special"][name]))


@cache
def aliases(kind: Kind, column: str, tier: str) -> list[Any]:
    """One list of headings.toml, for a column of a kind."""
    tables = (reference("headings")[owner].get(column, {}) for owner in (kind, "any"))
    return [alias for table in tables for alias in table.get(tier, [])]


@cache
def location_keys(kind: Kind) -> frozenset[str]:
    """The keys of the headings of locations, which stand in where a row names no asset."""
    return frozenset(key(name) for names in aliases(kind, "asset_id", "otherwise") for name in names)


def known_keys(options: Options) -> frozenset[str]:
    """The keys of every heading that could be mapped, to find the row of headings by."""
    own = [options.settings.headings, options.source.columns, options.source.parameters or []]
    return _built_in_keys() | {key(part) for text in _texts(own) for part in (text, *text.split(" + "))} - {""}


@cache
def _built_in_keys() -> frozenset[str]:
    columns = [column for kind in KINDS.values() for column in kind.columns]
    return frozenset(map(key, [*columns, *_texts(reference("headings") | {"phases": []})]))


def _texts(value: Any) -> list[str]:
    if isinstance(value, str):
        return [value]
    return [text for item in (value.values() if isinstance(value, dict) else value) for text in _texts(item)]
