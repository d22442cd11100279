"""The settings that apply to one file or sheet."""

from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import PurePosixPath
from typing import Any
from unicodedata import normalize

from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.sources import Source

_NO_SOURCE = Source.model_construct(files="*")
_FIRST_MATCH_COUNTS = ("classes", "findings")


@dataclass(frozen=True)
class Options:
    """The site's settings, and the `[[sources]]` entries that match, merged."""

    settings: Settings
    matched: Source | None
    sheet: str | None = None

    @classmethod
    def of(cls, settings: Settings, names: tuple[str, ...], sheet: str | None = None) -> "Options":
        """`names` are those of the file in the inbox and, inside an archive, of the member."""
        parts = (*names[1:], sheet) if sheet else names[1:]
        entries = [
            source for source in settings.sources if _matches(source.files, names) and _is_for(source.sheet, parts)
        ]
        return cls(settings, _merged(entries) if entries else None, parts[-1] if parts else None)

    @property
    def source(self) -> Source:
        return self.matched or _NO_SOURCE

    @property
    def encoding(self) -> str | None:
        return self.source.encoding or self.settings.site.encoding

    @property
    def day_first(self) -> bool | None:
        return self.settings.site.day_first if self.source.day_first is None else self.source.day_first

    @property
    def timezone(self) -> str:
        return self.source.timezone or self.settings.site.timezone


def _is_for(sheets: str | list[str] | None, parts: tuple[str, ...]) -> bool:
    patterns = [sheets] if isinstance(sheets, str) else sheets
    return patterns is None or any(_matches(pattern, parts) for pattern in patterns)


def _matches(pattern: str, names: tuple[str, ...]) -> bool:
    pattern = _folded(pattern).removeprefix("./")
    spellings = [spelling for name in map(_folded, names) for spelling in (name, PurePosixPath(name).name)]
    spellings += [spelling.removesuffix(".gz") for spelling in spellings]
    patterns = (pattern, pattern.removeprefix("inbox/"), pattern.removeprefix("**/"))
    return any(name == wanted or fnmatchcase(name, wanted) for name in spellings for wanted in patterns)


def _folded(name: str) -> str:
    return normalize("NFC", name).casefold().replace("\\", "/")


def _merged(entries: list[Source]) -> Source:
    values: dict[str, Any] = {}
    for entry in reversed(entries):
        if entry.kind is not None and values.get("kind") not in (None, entry.kind):
            values.update(columns={}, constants={})
        for name in entry.model_fields_set:
            value = getattr(entry, name)
            if isinstance(value, dict):
                tried_first = value if name in _FIRST_MATCH_COUNTS else {}
                value = tried_first | values.get(name, {}) | value
            values[name] = value
    return entries[0].model_copy(update=values)
