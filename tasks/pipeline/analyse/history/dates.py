"""The day to plan each job for: the backlog is spread, jobs on one asset share a stop, and a date that holds stays."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from math import ceil

from wearout.tasks.pipeline.analyse.workspace import Workspace

GRACE = timedelta(days=3)
"""A window's ends wobble with each night's usage and fit. A planned day that falls this little outside stays."""


@dataclass(slots=True)
class Job:
    """A job with a due date. `lead_key` is the same for jobs that one order does. `last_*` are from the last run."""

    work_key: str
    lead_key: str
    asset_id: str
    task: str
    is_safety: bool
    due_on: date
    earliest_on: date
    latest_on: date
    last_planned_on: date | None
    last_earliest_on: date | None
    last_latest_on: date | None
    last_stop_key: str | None
    planned_on: date | None = None
    stop_key: str | None = None


def store_job_dates(work: Workspace) -> None:
    """Make `job_dates` from `ranked_jobs`, and from the `placings` that a site's limits have brought."""
    rows = work.db.execute("""
        select work_key, lead_key, job.asset_id, job.task, is_safety, job.due_on, job.earliest_on, job.latest_on,
               before.planned_on, before.earliest_on, before.latest_on, before.stop_key
        from ranked_jobs as job left join issued_jobs as before using (work_key)
        where job.due_on is not null and work_key not in (select work_key from placings where deferred)
        order by job.priority""").fetchall()
    jobs, placed = [Job(*row) for row in rows], None
    if work.settings.limits_the_plan:
        # The year's plan holds these jobs' dates itself, and prices its moves from the days that they would have had.
        for job in (job for job in jobs if job.task in ("replace", "repair")):
            job.last_planned_on = job.last_earliest_on = job.last_latest_on = None
        placings = work.db.execute("select work_key, planned_on, shutdown is not null from placings").fetchall()
        placed = {key: (day, in_shutdown) for key, day, in_shutdown in placings}
    plan_jobs(jobs, work.site.local(work.as_of).date(), work.settings.work_list.backlog_weeks, placed)
    types = {"work_key": "VARCHAR", "stop_key": "VARCHAR", "planned_on": "DATE"}
    types |= {"earliest_on": "DATE", "latest_on": "DATE"}
    work.store("job_dates", {name: [getattr(job, name) for job in jobs] for name in types}, **types)


def plan_jobs(
    jobs: list[Job], today: date, backlog_weeks: int, placed: Mapping[str, tuple[date, bool]] | None = None
) -> None:
    """Settle each job's window, `planned_on` and `stop_key`. The jobs come in order of priority.

    `placed` gives, by key, the day that the year's plan has chosen, and whether that is in a shutdown.
    """
    _spread_backlog([job for job in jobs if _is_backlog(job, today)], today, backlog_weeks)
    on_asset, on_part = defaultdict(list), defaultdict(list)
    for job in jobs:
        job.earliest_on, job.latest_on = max(job.earliest_on, today), max(job.latest_on, today)
        on_asset[job.asset_id].append(job)
        on_part[job.lead_key].append(job)
    for together in on_part.values():
        if len(together) == 1:
            _hold_window(together[0], today)
        else:
            _share_window(together)
    windows = [(job, _pin(job, *placed[job.work_key])) for job in jobs if placed and job.work_key in placed]
    taken: set[str] = set()
    for own in on_asset.values():
        for stop in _stops(own):
            _date_stop(stop, today, taken)
    for job, window in windows:
        job.earliest_on, job.latest_on = window


def _share_window(together: list[Job]) -> None:
    earliest, latest = min(job.earliest_on for job in together), min(job.latest_on for job in together)
    for job in together:
        job.earliest_on, job.latest_on = earliest, latest


def _pin(job: Job, day: date, in_shutdown: bool) -> tuple[date, date]:
    """Close a job's window on a day. Returns the window to publish: its own, if the job is free to move in that."""
    window = job.earliest_on, job.latest_on
    job.earliest_on = job.latest_on = day
    return window if window[0] <= day <= window[1] and not in_shutdown else (day, day)


def _is_backlog(job: Job, today: date) -> bool:
    """A repair that is late is not spread: it is due today."""
    return job.due_on < today and job.task != "repair"


def _spread_backlog(backlog: list[Job], today: date, weeks: int) -> None:
    """An equal share is to be done by the end of each week, the riskiest first. A deadline stays until it passes."""
    each_week = ceil(len(backlog) / weeks)
    for place, job in enumerate(backlog):
        week = 0 if job.is_safety else place // each_week
        job.earliest_on, job.latest_on = today, today + timedelta(days=7 * week + 6)
        if job.last_latest_on and today <= job.last_latest_on < today + timedelta(weeks=1 if job.is_safety else weeks):
            job.latest_on = job.last_latest_on


def _hold_window(job: Job, today: date) -> None:
    """While its dates lie in it, a window may narrow but not widen, so stops do not form and part by turns."""
    if job.last_planned_on and job.last_earliest_on and job.last_latest_on:
        if today <= job.last_planned_on < job.earliest_on <= job.last_planned_on + GRACE:
            job.earliest_on = job.last_planned_on
        # A window that ends on the due date is a limit.
        if today <= job.due_on < job.latest_on < job.last_planned_on <= job.latest_on + GRACE:
            job.latest_on = job.last_planned_on
        earliest, latest = max(job.earliest_on, job.last_earliest_on), min(job.latest_on, job.last_latest_on)
        # A repair's due date is the very end of its window, so it cannot be asked to stay inside.
        due_fits = job.task == "repair" or earliest <= max(job.due_on, today) <= latest
        if due_fits and earliest <= job.last_planned_on <= latest:
            job.earliest_on, job.latest_on = earliest, latest


def _stops(jobs: list[Job]) -> Iterator[list[Job]]:
    """The fewest stops that fit the windows: each takes the job that must be done first, and all that can join it."""
    waiting = sorted(jobs, key=lambda job: (job.latest_on, job.work_key))
    while waiting:
        deadline = waiting[0].latest_on
        yield [job for job in waiting if job.earliest_on <= deadline]
        waiting = [job for job in waiting if job.earliest_on > deadline]


def _date_stop(stop: list[Job], today: date, taken: set[str]) -> None:
    """A day that was already planned, if it suits them all. Otherwise the nearest to the first due date."""
    earliest, latest = max(job.earliest_on for job in stop), min(job.latest_on for job in stop)
    kept = [job.last_planned_on for job in stop if job.last_planned_on and earliest <= job.last_planned_on <= latest]
    wanted = min(job.latest_on if _is_backlog(job, today) else job.due_on for job in stop)
    day = min(kept) if kept else min(max(wanted, earliest), latest)
    fresh = "S" + hashlib.sha256(f"{stop[0].work_key} {day}".encode()).hexdigest()[:11].upper()
    key = next((job.last_stop_key for job in stop if job.last_stop_key and job.last_stop_key not in taken), fresh)
    taken.add(key)
    for job in stop:
        job.planned_on, job.stop_key = day, key
