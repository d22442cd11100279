"""`placings`: the days that a site's limits give its jobs. It is empty on a site with none."""

from dataclasses import dataclass
from datetime import date

from wearout.tasks.pipeline.analyse.workspace import Workspace

_TYPES = {"work_key": "VARCHAR", "planned_on": "DATE", "due_on": "DATE", "shutdown": "VARCHAR"}
_TYPES |= {"deferred": "BOOLEAN", "added_risk": "DOUBLE", "reason": "VARCHAR"}


@dataclass(frozen=True, slots=True)
class Placing:
    work_key: str
    planned_on: date | None
    due_on: date | None
    shutdown: str | None
    added_risk: float
    reason: str | None

    @property
    def deferred(self) -> bool:
        return self.planned_on is None


def year_end(today: date) -> date:
    """The first day after the twelve months."""
    return date(today.year + 1, 3, 1) if (today.month, today.day) == (2, 29) else today.replace(year=today.year + 1)


def store_placings(work: Workspace, placings: list[Placing]) -> None:
    work.store("placings", {name: [getattr(each, name) for each in placings] for name in _TYPES}, **_TYPES)
