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
    work.make("facts/watched", "facts/kpi_spans", "facts/asset_sums", "facts/asset_sources")
    work.make("facts/asset_totals", "facts/group_totals", view=True)
    for subject in "asset", "group":
        work.db.execute(f"create or replace table kpis as {query('facts/kpis').format(totals=f'{subject}_totals')}")
        for table, span in (f"{subject}_kpis", "period"), (f"{subject}_months", "month"):
            columns = ", ".join(identifier(column.name) for column in TABLES[table].columns)
            work.db.execute(f"insert into {table} select {columns} from kpis where {span} is not null")
