"""The last column of the review workbook, which comes back with each answer: the run, its advice and its site.

An approval then holds the very interval that was seen, however long ago the run that made the sheet was removed.
"""

import re
from dataclasses import dataclass
from typing import Any

_SITE = "; site "
_ADVICE = re.compile(
    r"\S+ (?P<action>replace|run_to_failure|collect_data)(?: at (?P<interval>\d+(?:\.\d+)?(?:e[+-]\d\d?)?))?"
    r" in (?P<unit>.+?)(?: by the (?P<clock>calendar|meter))?"
)


@dataclass(frozen=True)
class AdviceShown:
    """`interval` is the run's `held_interval`, and `clock` is what its ages were measured by, if that is known."""

    action: str
    interval: float | None
    age_unit: str
    clock: str | None = None

    def as_text(self, run_id: str) -> str:
        at = "" if self.interval is None else f" at {self.interval!r}"
        return f"{run_id} {self.action}{at} in {self.age_unit}" + (f" by the {self.clock}" if self.clock else "")

    @classmethod
    def from_text(cls, based_on_run: str | None) -> "AdviceShown | None":
        found = _ADVICE.fullmatch((based_on_run or "").partition(_SITE)[0])
        if found is None:
            return None
        return cls(found["action"], float(found["interval"] or 0) or None, found["unit"], found["clock"])


@dataclass(frozen=True)
class SiteShown:
    """`site_id` is the start of the manifest's, which outlasts a change of name."""

    site_id: str
    name: str

    @classmethod
    def of(cls, site_id: str | None, name: str) -> "SiteShown":
        return cls((site_id or "-")[:8], " ".join(name.split()))

    @classmethod
    def of_run(cls, manifest: dict[str, Any]) -> "SiteShown":
        return cls.of(manifest.get("site_id"), manifest.get("site", ""))

    def after(self, text: str) -> str:
        return f"{text}{_SITE}{self.site_id} {self.name}"

    @classmethod
    def from_text(cls, based_on_run: str | None) -> "SiteShown | None":
        site_id, _, name = (based_on_run or "").partition(_SITE)[2].partition(" ")
        return cls.of(site_id, name) if site_id else None


def run_named(based_on_run: str | None) -> str | None:
    return next(iter((based_on_run or "").partition(_SITE)[0].split()), None)
