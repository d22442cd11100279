"""The days that each job is offered, and its deferral."""

import zlib
from collections import defaultdict
from dataclasses import dataclass
from functools import cache

import numpy as np

from reliability_core.arrays import BoolArray, IntArray
from wearout.tasks.foundations.settings.year_plan import Shutdown
from wearout.tasks.pipeline.analyse.year_plan.year import Year

EVERY_WEEK_JOBS = 300
"""With more jobs than this, each is offered only the weeks near its own, and a sample of the others."""
NEAR_WEEKS, SAMPLED_WEEKS = 1, 8
SHARING_DAYS = 45
"""A job is offered the days of its asset's other jobs, if they are this near."""
DODGES = (-2, -1, 1, 2, 3)
"""The moves, in days, with which a job may avoid its partner's."""
DEFERRED = -1


@dataclass(frozen=True)
class Options:
    """One row for each option, in order of job. A job's last is its deferral, unless its order has begun."""

    job: IntArray
    day: IntArray
    shutdown: IntArray
    """The place among the settings' shutdowns, or -1."""
    held: IntArray
    """For each job, last night's day or `DEFERRED`, or else its usual day."""

    @property
    def deferred(self) -> BoolArray:
        return np.asarray(self.day == DEFERRED)

    @property
    def has_no_day(self) -> BoolArray:
        """For each job."""
        return np.asarray(np.bincount(self.job, ~self.deferred) == 0)

    @property
    def last(self) -> IntArray:
        return np.flatnonzero(np.diff(self.job, append=-1))


def list_options(year: Year) -> Options:
    """The jobs of one part keep their order: each stays within half an interval of its usual day, or is skipped."""
    jobs, usual = year.jobs, year.jobs["usual"]
    closes = np.where(year.is_last, year.end, (usual + year.next_usual) // 2 + 1)
    opens = np.where(jobs["turn"] == 1, 0, np.roll(closes, 1))
    held = [_held(year, job, range(opens[job], closes[job])) for job in range(year.size)]
    on_asset = defaultdict(set)
    for asset, *days in zip(jobs["asset_id"], usual.tolist(), held, strict=True):
        on_asset[asset].update(days)

    @cache
    def shutdowns_at(location: str | None) -> list[tuple[int, range]]:
        own = [(place, each) for place, each in enumerate(year.settings.shutdowns) if each.covers(location)]
        return [(place, _days(year, each)) for place, each in own if each.end >= year.today]

    rows: list[tuple[int, int, int]] = []
    for job, (asset, day, days_out) in enumerate(zip(jobs["asset_id"], usual.tolist(), jobs["days_out"], strict=True)):
        shutdowns = [
            (place, range(own.start, own.stop - days_out + 1)) for place, own in shutdowns_at(jobs["location"][job])
        ]
        if jobs["is_fixed"][job]:
            day = held[job] if was_planned(year, job, held[job]) else 0
            rows.append((job, day, next((place for place, own in shutdowns if day in own), -1)))
            continue
        offered = {day, held[job], *(other for other in on_asset[asset] if abs(other - day) <= SHARING_DAYS)}
        if asset in year.partners:
            offered.update(day + move * days_out for move in DODGES)
        if year.crew[job] >= 0 or asset in year.partners:
            offered.update(_weekly(year, job, range(opens[job], closes[job])))
        for _, own in shutdowns:
            offered.update(
                own[:14] if asset in year.partners else (), [max(own.start, opens[job])], _mondays(year, own)
            )
        for day in sorted(each for each in offered if opens[job] <= each < closes[job]):
            shutdown = next((place for place, own in shutdowns if day in own), -1)
            if shutdown >= 0 or not jobs["needs_shutdown"][job]:
                rows.append((job, day, shutdown))
        rows.append((job, DEFERRED, -1))
    job_of, day_of, shutdown_of = np.array(rows, dtype=np.int64).T
    return Options(job_of, day_of, shutdown_of, np.array(held))


def was_planned(year: Year, job: int, day: int) -> bool:
    """Whether last night's plan had a job on this job's part on that day."""
    return year.jobs["last_days"][job] is not None and day in year.jobs["last_days"][job]


def _held(year: Year, job: int, window: range) -> int:
    last_days = year.jobs["last_days"][job]
    kept = (int(day) for day in (() if last_days is None else last_days) if int(day) in window)
    return next(kept, DEFERRED if year.jobs["was_deferred"][job] else int(year.jobs["usual"][job]))


def _days(year: Year, shutdown: Shutdown) -> range:
    return range(max(year.day_of(shutdown.start), 0), year.day_of(shutdown.end) + 1)


def _mondays(year: Year, days: range) -> range:
    return range(days.start + -(days.start + year.today.weekday()) % 7, min(days.stop, year.end), 7)


def _weekly(year: Year, job: int, window: range) -> list[int]:
    """A working day in each week. An asset has its own weekday, so that its jobs meet and its partners' seldom do."""
    number = zlib.crc32(year.jobs["asset_id"][job].encode())
    first, own, last = year.week_of(np.array([window.start, year.jobs["usual"][job], window.stop - 1])).tolist()
    weeks = list(range(first, last + 1))
    if year.size > EVERY_WEEK_JOBS:
        weeks = [week for week in weeks if abs(week - own) <= NEAR_WEEKS or (week + number) % SAMPLED_WEEKS == 0]
    weekday = number // SAMPLED_WEEKS % 5 - year.today.weekday()
    return [min(max(7 * week + weekday, window.start), window.stop - 1) for week in weeks]
