"""Giving each asset a clock, from its meter where it has one."""

import numpy as np

from reliability_core.records.meters import cumulative_usage
from wearout.sql import query
from wearout.tasks.pipeline.analyse.workspace import Workspace

LEAST_SWING = 0.25
"""An asset is seasonal if its months' usage varies by this share of the mean (standard deviation)."""
LEAST_LIKENESS = 0.5
"""Where two years are on record, they must correlate this well: a single outage is no season."""


def clock_sql(relation: str, time_column: str, name: str = "clock") -> str:
    """A query that adds to a relation with `asset_id` what the asset's clock showed at `time_column`."""
    return query("clocks/clock_reading").format(relation=relation, time=time_column, name=name)


def build_clocks(work: Workspace, site_has_orders: bool) -> None:
    """Make `assets` and `asset_clock`, and read the clocks at the times that lives are measured between."""
    if has_meters := work.has_rows("meters"):
        _mend_meters(work)
    else:
        work.db.execute("create table meter_clock (asset_id VARCHAR, read_at TIMESTAMP, usage DOUBLE, unit VARCHAR)")
    work.make("clocks/meter_rates", "clocks/class_units", "clocks/clocked_assets", "clocks/asset_clock")
    work.make("clocks/assets", "clocks/metered_assets", site_has_orders=site_has_orders)
    if has_meters:
        work.make("clocks/asset_seasons", least_swing=LEAST_SWING, least_likeness=LEAST_LIKENESS)
    work.make("clocks/window_times", "clocks/event_times", view=True)
    for table, times, first, second in (
        ("windows", "window_times", ("observed_from", "from_clock"), ("observed_until", "until_clock")),
        ("clocked_gaps", "asset_gaps", ("lost_from", "lost_from_clock"), ("lost_until", "lost_until_clock")),
        ("clocked_events", "event_times", ("occurred_at", "ended_clock"), ("renewed_at", "renewed_clock")),
    ):
        half = f"with half as not materialized ({clock_sql(times, *first)})"
        work.db.execute(f"create table {table} as {half} {clock_sql('half', *second)}")


def _mend_meters(work: Workspace) -> None:
    """Make `meter_clock`: usage carried across rollovers and swaps, without the readings that cannot be true."""
    work.make("clocks/meter_readings")
    rows = work.arrays(
        "select meter_no, epoch(read_at) / 3600 as hours, reading, max_rate from meter_readings order by reading_no"
    )
    mended = cumulative_usage(rows["meter_no"], rows["hours"], rows["reading"], rows["max_rate"])
    numbers = np.arange(1, len(mended.usage) + 1)
    work.store("meter_usage", {"reading_no": numbers, "usage": mended.usage, "restarted": mended.restarted})
    work.make("clocks/meter_clock")
    work.add("quarantine", "clocks/unusable_readings")
    work.add("notices", "clocks/restarted_meters", "clocks/queried_readings")
    work.drop("meter_readings", "meter_usage")
