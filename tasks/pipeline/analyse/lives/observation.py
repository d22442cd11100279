"""Deciding from when, and until when, the site recorded its failures."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from wearout.sql import query
from wearout.tasks.pipeline.analyse.lives.records_start import HOUR, RecordSummary, find_records_start
from wearout.tasks.pipeline.analyse.workspace import Workspace


@dataclass(frozen=True)
class RecordsPeriod:
    """The parameters of sql/lives/events.sql and observed.sql."""

    records_start: datetime | None
    records_until: datetime
    strays_before: datetime | None
    """Events before this are dated so long before the rest that they begin no life."""
    end_is_set: bool
    site_has_orders: bool


def decide_records_period(work: Workspace) -> RecordsPeriod:
    """Also publishes the dates used, and why, as `records_period`."""
    summary = RecordSummary(*work.db.execute(query("observation/record_summary")).fetchall()[0])
    until = _records_until(work, summary)
    site = work.settings.site
    start, why, strays_before = (
        (work.site.start_of(site.records_start), "it is set as records_start", None)
        if site.records_start
        else find_records_start(work, summary, until)
    )
    if start and summary.first_order_at:
        work.notice("info", "records_start", f"Failures are taken as recorded from {work.site.day(start)}: {why}.")
        if start > until:
            message = f"records_start is after the records end ({work.site.day(until)}), so no order is used."
            work.notice("warning", "records_start", message)
    reason = f"{why[0].upper()}{why[1:]}."
    work.store("records_period", {"records_start": [start], "records_end": [until], "reason": [reason]})
    return RecordsPeriod(start, until, strays_before, site.records_end is not None, summary.first_order_at is not None)


def _records_until(work: Workspace, summary: RecordSummary) -> datetime:
    if last_day := work.settings.site.records_end:
        return min(work.site.start_of(last_day + timedelta(days=1)), work.as_of)
    first, last = summary.first_order_at, summary.last_order_at
    if not (first and last and summary.records > 1 and last > first):
        return work.as_of
    mean_gap_hours = (last - first) / HOUR / (summary.records - 1)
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
