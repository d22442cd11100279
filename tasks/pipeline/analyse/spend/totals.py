"""All booked work, added up by component, asset, month and year."""

from datetime import timedelta

from wearout.sql import query
from wearout.tasks.foundations.names import UNSPECIFIED, name_key
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace

LEAST_DAYS_FOR_RATES = 30
"""A few days' work, scaled up to a year, would dwarf every other year on a chart."""


@stage(
    "spend",
    reads="booked_work events assets asset_gaps",
    writes="site_info component_pareto asset_pareto spend_by_month spend_by_year booked_jobs recorded_spans",
)
def add_up_spend(work: Workspace) -> None:
    """Jobs, money and hours are those of `booked_work`, and failures are those of the lives."""
    _describe_site(work)
    _respell_components(work)
    work.make("spend/booked_jobs", "spend/recorded_spans")
    for table, keys in (("component_pareto", "asset_class, component"), ("asset_pareto", "asset_id, asset_class")):
        _add_up(work, keys)
        work.db.execute(f"insert into {table} by name {query('spend/pareto').format(keys=keys)}")
    _add_up(work, "date_trunc('month', day)::DATE as month, asset_class")
    work.add("spend_by_month", "spend/spend_by_month")
    _add_up(work, "year(day) as year")
    work.add("spend_by_year", "spend/spend_by_year", least_days=LEAST_DAYS_FOR_RATES)


def _add_up(work: Workspace, keys: str) -> None:
    work.db.execute(f"create or replace table totals as {query('spend/totals').format(keys=keys)}")


def _describe_site(work: Workspace) -> None:
    site = work.settings.site
    offset = (work.site.local(work.as_of) - work.as_of) / timedelta(hours=1)
    row = {"currency": site.currency, "timezone": site.timezone, "horizon_days": site.horizon_days}
    work.store("site_info", {name: [value] for name, value in (row | {"utc_offset_hours": offset}).items()})


def _respell_components(work: Workspace) -> None:
    """Make `component_names`, which spells the orders' components as the events do."""

    def components(table: str) -> list[str]:
        listed = f"select distinct component from {table} where component is not null order by 1"
        return [name for (name,) in work.db.execute(listed).fetchall()]

    written = components("booked_work")
    names = {name_key(name): name for name in written + components("events")}
    rows = {"written": [None, *written], "name": [UNSPECIFIED, *(names[name_key(name)] for name in written)]}
    work.store("component_names", rows, written="VARCHAR", name="VARCHAR")
