"""Deciding from when, and until when, the site recorded its failures."""

from datetime import datetime, timedelta

from wearout.sql import query
from wearout.tasks.pipeline.analyse.lives.records_start import HOUR, History, find_records_start
from wearout.tasks.pipeline.analyse.workspace import Workspace


def decide_observation(work: Workspace) -> None:
    """Make the table `observed`, and publish the dates used and why."""
    db = work.db
    history = History(*db.execute(query("lives/history")).fetchall()[0])
    until = _records_until(work, history)
    day = work.settings.site.records_start
    start, why = (
        (work.site.start_of(day), "it is set as records_start") if day else find_records_start(work, history, until)
    )
    if start and history.first_order_at:
        work.notice("info", "records_start", f"Failures are taken as recorded from {work.site.day(start)}: {why}.")
        if start > until:
            message = f"records_start is after the records end ({work.site.day(until)}), so no order is used."
            work.notice("warning", "records_start", message)
    db.execute("set variable records_start = ?::TIMESTAMP", [start])
    db.execute("set variable records_until = ?::TIMESTAMP", [until])
    db.execute("set variable end_is_set = ?", [work.settings.site.records_end is not None])
    db.execute("set variable has_orders = ?", [history.first_order_at is not None])
    db.execute(query("lives/observation"))
    db.execute("insert into records_period values (?, ?, ?)", [start, until, f"{why[0].upper()}{why[1:]}."])


def _records_until(work: Workspace, history: History) -> datetime:
    if last_day := work.settings.site.records_end:
        return min(work.site.start_of(last_day + timedelta(days=1)), work.as_of)
    first, last = history.first_order_at, history.last_order_at
    if not (first and last and history.records > 1 and last > first):
        return work.as_of
    mean_gap_hours = (last - first) / HOUR / (history.records - 1)
    ((limit_hours,),) = work.db.execute("select silence_limit_hours(?)", [mean_gap_hours]).fetchall()
    if (work.as_of - last) / HOUR <= limit_hours:
        return work.as_of
    work.notice(
        "warning",
        "silence",
        f"The work orders stop on {work.site.day(last)}, {(work.as_of - last).days:,} days before this run, so "
        "open lives end there and nothing is scheduled. Load a newer export, or set records_end under [site].",
    )
    return last
