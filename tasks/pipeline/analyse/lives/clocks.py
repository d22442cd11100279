"""Giving each asset a clock, from its meter where it has one."""

import numpy as np
import pyarrow as pa

from reliability_core.meters import cumulative_usage
from wearout.sql import query
from wearout.tasks.pipeline.analyse.workspace import Workspace


def clock_sql(relation: str, time_column: str, name: str = "clock") -> str:
    """A query that adds to a relation with `asset_id` what the asset's clock showed at `time_column`."""
    reading = f'piece.clock + piece.rate * hours_between(piece."at", timed.{time_column})'
    # Most clocks are one straight piece, which needs no search by time.
    return f"""
        select timed.*, {reading} as {name}
        from (from {relation} as timed anti join metered_assets using (asset_id)) as timed
        left join asset_clock as piece using (asset_id)
        union all
        select timed.*, {reading}
        from (from {relation} as timed semi join metered_assets using (asset_id)) as timed
        asof left join asset_clock as piece
            on piece.asset_id = timed.asset_id and piece.valid_from <= timed.{time_column}"""


def wind_clocks(work: Workspace) -> None:
    """Fill `assets`, and make `meter_clock`, `asset_clock`, and the clock readings that lives are measured between."""
    db = work.db
    _mend_meters(work)
    db.execute(query("lives/clocks"))
    db.execute("create table metered_assets as select asset_id from assets where clock = 'meter'")
    windows = """(select asset_no, asset_id, registered, installed_at, first_record_at, observed_from, observed_until,
                         ended_by, age_unit from clocked)"""
    events = """(select event_id, asset_id, asset_no, group_id, slot_no, pinned, renews, work_type, occurred_at,
                        renewed_at, work_order_id, failure_mode, position from events)"""
    for table, relation, first, second in (
        ("windows", windows, ("observed_from", "from_clock"), ("observed_until", "until_clock")),
        ("clocked_events", events, ("occurred_at", "ended_clock"), ("renewed_at", "renewed_clock")),
    ):
        half = f"with half as not materialized ({clock_sql(relation, *first)})"
        db.execute(f"create table {table} as {half} {clock_sql('half', *second)}")


def _mend_meters(work: Workspace) -> None:
    db = work.db
    db.execute(query("lives/meter_readings"))
    rows = work.arrays(
        "select meter_no, epoch(read_at) / 3600 as hours, reading, max_rate from meter_readings order by reading_no"
    )
    mended = cumulative_usage(rows["meter_no"], rows["hours"], rows["reading"], rows["max_rate"])
    usage = {
        "reading_no": np.arange(1, len(mended.usage) + 1),
        "usage": pa.array(mended.usage, from_pandas=True),
        "restarted": mended.restarted,
    }
    db.from_arrow(pa.table(usage)).create("meter_usage")
    db.execute(query("lives/meter_clock"))
