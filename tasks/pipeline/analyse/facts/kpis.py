"""Breakdowns, downtime, MTBF, MTTR, availability, cost and planned share, by period and by month."""

from wearout.sql import query
from wearout.tasks.foundations.database import identifier
from wearout.tasks.foundations.tables import TABLES
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage(
    "kpis",
    reads="booked_work breakdowns periods assets asset_gaps records_period",
    writes="asset_kpis asset_months group_kpis group_months watched",
)
def work_out_kpis(work: Workspace) -> None:
    """A group's ratios come from its own sums, and are no mean of its assets' ratios."""
    work.make("facts/watched", "facts/kpi_spans", "facts/lost_time", "facts/asset_sums", "facts/asset_sources")
    work.make("facts/asset_totals", "facts/group_totals", view=True)
    for subject in "asset", "group":
        by_period, by_month = f"{subject}_kpis", f"{subject}_months"
        kpis = query("facts/kpis").format(totals=f"{subject}_totals")
        work.db.execute(f"""
            create or replace table kpis as select {_columns(by_period, by_month)} from ({kpis});
            insert into {by_period} select {_columns(by_period)} from kpis where period is not null;
            insert into {by_month} select {_columns(by_month)} from kpis where month is not null""")


def _columns(*tables: str) -> str:
    return ", ".join(dict.fromkeys(identifier(column.name) for table in tables for column in TABLES[table].columns))
