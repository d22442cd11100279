"""The limits that the year's plan keeps to: cash, crews and shutdowns."""

from collections.abc import Iterable, Mapping
from datetime import date
from itertools import combinations
from typing import Self

from pydantic import Field, field_validator, model_validator

from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.settings.section import Section

MOST_SHUTDOWNS = 1000


class YearPlanSite(Section):
    """Keys of `[site]`."""

    budget: float | None = Field(default=None, ge=0, lt=1e15, strict=True)
    """Cash for all maintenance in the twelve months ahead. No limit when not set."""


class YearPlanGroup(Section):
    """Keys of `[defaults]`, a class or a component."""

    labour_hours: float | None = Field(default=None, ge=0, le=1e6, strict=True)
    """The labour of one planned job. From the orders when not set."""
    crew: str | None = Field(default=None, pattern=r"\S")
    """Who does the planned jobs: a name under `[crews]`. From the orders when not set."""
    needs_shutdown: bool = False
    """The job can be done only in one of the `[[shutdowns]]`."""


class Crew(Section):
    """`[crews.X]`."""

    hours_per_week: float | None = Field(default=None, ge=0, le=1e9, strict=True)
    """Labour for the jobs that Wearout plans, in a week from Monday. No limit when not set."""


class Shutdown(Section):
    """`[[shutdowns]]`."""

    name: str = Field(pattern=r"\S")
    """What the plan calls it."""
    start: date
    """Its first day."""
    end: date
    """Its last day."""
    locations: tuple[str, ...] = ()
    """The register's locations that stop. The whole site when not set."""

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.end < self.start:
            raise ValueError(
                f'"{self.name}" has its end, {self.end}, before its start, {self.start}. '
                "Give its first day as start and its last day as end"
            )
        return self

    def covers(self, location: str | None) -> bool:
        return not self.locations or (location is not None and name_key(location) in map(name_key, self.locations))

    def overlaps(self, other: "Shutdown") -> bool:
        at_once = self.start <= other.end and other.start <= self.end
        return at_once and (not other.locations or any(map(self.covers, other.locations)))


class YearPlanTables(Section):
    """Top-level tables."""

    crews: dict[str, Crew] = Field(default_factory=dict)
    """The crews whose hours limit the year's plan."""
    shutdowns: tuple[Shutdown, ...] = Field(default=(), max_length=MOST_SHUTDOWNS)
    """The times when the site, or a part of it, stands still for maintenance."""

    @field_validator("shutdowns")
    @classmethod
    def _apart(cls, shutdowns: tuple[Shutdown, ...]) -> tuple[Shutdown, ...]:
        for one, other in combinations(shutdowns, 2):
            if one.name == other.name:
                raise ValueError(f'two are named "{one.name}". Give each a name of its own')
            if one.overlaps(other):
                raise ValueError(
                    f'"{one.name}" and "{other.name}" overlap from {max(one.start, other.start)}. '
                    "Merge them, change their dates, or give them different locations"
                )
        return shutdowns


def check_crews(crews: Mapping[str, Crew], groups: Iterable[tuple[str, YearPlanGroup]]) -> None:
    """Each group comes with the name of its table. On a site that lists no crews, a crew is only a label."""
    known = set(map(name_key, crews))
    for table, group in groups:
        if known and group.crew is not None and name_key(group.crew) not in known:
            raise ValueError(
                f'[{table}] names an unknown crew, "{group.crew}". '
                f'Use one of {", ".join(crews)}, or add the table [crews."{group.crew}"]'
            )
