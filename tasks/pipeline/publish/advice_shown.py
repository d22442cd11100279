"""The advice that a row of the review workbook showed, as text that comes back with the engineer's answer.

An approval then holds the very number that was seen, however long ago the run that made the sheet was removed.
"""

import re
from dataclasses import dataclass

_TEXT = re.compile(
    r"\S+ (?P<action>replace|run_to_failure|collect_data)(?: at (?P<interval>\d+(?:\.\d+)?(?:e[+-]\d\d?)?))?"
    r" in (?P<unit>.+)"
)


@dataclass(frozen=True)
class AdviceShown:
    """`interval` is the run's `held_interval`."""

    action: str
    interval: float | None
    age_unit: str

    def as_text(self, run_id: str) -> str:
        at = "" if self.interval is None else f" at {self.interval!r}"
        return f"{run_id} {self.action}{at} in {self.age_unit}"

    @classmethod
    def from_text(cls, based_on_run: str | None) -> "AdviceShown | None":
        found = _TEXT.fullmatch(based_on_run or "")
        if found is None:
            return None
        return cls(found["action"], float(found["interval"] or 0) or None, found["unit"])


def run_named(based_on_run: str | None) -> str | None:
    return next(iter((based_on_run or "").split()), None)
