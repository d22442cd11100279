"""The year to plan: its jobs, the failures that each part would have, and the site's limits."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache, cached_property
from itertools import permutations

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, floats
from reliability_core.life_model.part_models import PartModels
from reliability_core.planning.delay import DAYS, FailureCurves, by_age, by_readings
from wearout.sql import query
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.analyse.history.previous import read_previous
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace
from wearout.tasks.pipeline.analyse.year_plan.placings import year_end

_MODELS = """
    select part, parts_in_service.* exclude (asset_id, asset_class, component, position, age_unit, drivers, started_at,
                                             cycle_started_at, calendar_due_at)
    from jobs_to_place join parts_in_service using (life_id)
    where turn = 1 and scale is not null and usage_per_hour is not null order by part"""


@dataclass(frozen=True)
class Year:
    """Days count from today. `jobs` has the columns of jobs_to_place.sql, each part's jobs in turn."""

    today: date
    settings: Settings
    jobs: Columns
    curves: FailureCurves
    has_curve: BoolArray
    """For each part."""
    partners: dict[str, set[str]]
    """For each asset, those that must not be out with it."""
    other_cash: float

    @cached_property
    def end(self) -> int:
        return self.day_of(year_end(self.today))

    @property
    def size(self) -> int:
        return int(self.jobs["part"].size)

    @cached_property
    def is_last(self) -> BoolArray:
        return np.asarray(np.diff(self.jobs["part"], append=-1) != 0)

    @cached_property
    def next_usual(self) -> IntArray:
        """The usual day of the part's next job, or else the year's end."""
        return np.where(self.is_last, self.end, np.roll(self.jobs["usual"], -1))

    @cached_property
    def crews(self) -> dict[str, float]:
        """The weekly hours of the crews that have a limit."""
        hours = {name: crew.hours_per_week for name, crew in self.settings.crews.items()}
        return {name: each for name, each in hours.items() if each is not None}

    @cached_property
    def crew(self) -> IntArray:
        """Each job's place among `crews`, or -1."""
        places = {name: place for place, name in enumerate(self.crews)}
        return np.array([places.get(name, -1) for name in self.jobs["crew"]], dtype=np.int64)

    @cached_property
    def hours(self) -> FloatArray:
        return np.nan_to_num(floats(self.jobs["labour_hours"]))

    @cached_property
    def cash(self) -> FloatArray:
        return np.nan_to_num(floats(self.jobs["cash"]))

    def due_days(self, days: FloatArray) -> FloatArray:
        """The day on which each job falls due, given each one's day. A repeat counts from the job before it."""
        due = floats(self.jobs["due"]).copy()
        for job in np.flatnonzero(self.jobs["turn"] > 1):
            before = days[job - 1] if days[job - 1] < self.end else max(due[job - 1], 0)
            due[job] = before + self.jobs["interval_days"][job]
        return due

    def day_of(self, day: date) -> int:
        return (day - self.today).days

    def date_of(self, day: float) -> date:
        return self.today + timedelta(days=int(day))

    def week_of(self, day: IntArray) -> IntArray:
        return (day + self.today.weekday()) // 7


def read_year(work: Workspace) -> Year | None:
    """None if the year has only inspections and tests."""
    today = work.site.local(work.as_of).date()
    read_previous(work, "year_plan")
    work.make("schedule/monitored_lives", "year_plan/jobs_to_place", today=today)
    jobs = work.arrays("from jobs_to_place order by part, turn")
    if not jobs["part"].size:
        return None
    ((other_cash,),) = work.db.execute(query("year_plan/other_cash")).fetchall()
    return Year(today, work.settings, jobs, *_curves(work, jobs), _partners(work, set(jobs["asset_id"])), other_cash)


def _curves(work: Workspace, jobs: Columns) -> tuple[FailureCurves, BoolArray]:
    """A part follows its readings where they say something, and otherwise its age."""
    parts, first = work.arrays(_MODELS), jobs["turn"] == 1
    present, new = np.zeros((2, np.count_nonzero(first), DAYS.size))
    has_curve = np.isin(np.arange(len(new)), parts["part"])
    for rows, models in PartModels.by_family(parts):
        found = by_age(models, parts["group_id"][rows], 24 * parts["usage_per_hour"][rows])
        present[parts["part"][rows]], new[parts["part"][rows]] = found.present, found.new
    for part, (hours, hazard) in enumerate(
        zip(jobs["hours_ahead"][first], jobs["cumulative_hazard"][first], strict=True)
    ):
        if hazard is not None:
            present[part], has_curve[part] = by_readings(hours, hazard, new[part]), True
    return FailureCurves(present, new), has_curve


def _partners(work: Workspace, with_jobs: set[str]) -> dict[str, set[str]]:
    """Assets under different members of a system that has a member to spare."""
    if not work.has_rows("system_blocks"):
        return {}
    blocks = work.db.execute("select name, required, members from system_blocks where problem is null").fetchall()
    members = {name: own for name, _, own in blocks}

    @cache
    def assets_under(name: str) -> frozenset[str]:
        if name in members:
            return frozenset().union(*map(assets_under, members[name]))
        return frozenset({name} & with_jobs)

    partners: dict[str, set[str]] = defaultdict(set)
    for _, required, own in blocks:
        if required is not None and required < len(own):
            for one, other in permutations(filter(None, map(assets_under, own)), 2):
                for asset in one - other:
                    partners[asset] |= other - one
    return dict(partners)
