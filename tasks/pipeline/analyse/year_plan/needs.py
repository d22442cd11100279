"""`job_needs`: the crew, labour and cash that a job on each component takes."""

from wearout.tasks.foundations.names import name_key, nearest_names
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace

_GROUPS = """
    select asset_class, component, labour_hours, crew
    from (select asset_class, component from components union select asset_class, component from risk_ranking)
    left join booked_labour using (asset_class, component) order by all"""
_TYPES = {"asset_class": "VARCHAR", "component": "VARCHAR", "labour_hours": "DOUBLE", "crew": "VARCHAR"}
_TYPES |= {"needs_shutdown": "BOOLEAN", "set_consequence": "VARCHAR"}
LOCATIONS_SHOWN = 10


@stage(
    "job_needs",
    reads="assets components pm_intervals risk_ranking events work_orders sheet_accounts",
    writes="job_needs",
)
def list_job_needs(work: Workspace) -> None:
    """The settings speak first, and then the orders."""
    work.make("year_plan/booked_labour")
    spellings, rows = {name_key(name): name for name in work.settings.crews}, []
    for asset_class, component, booked_hours, booked_crew in work.db.execute(_GROUPS).fetchall():
        own = work.settings.for_group(asset_class, component)
        hours, crew = booked_hours if own.labour_hours is None else own.labour_hours, own.crew or booked_crew
        crew = crew and spellings.setdefault(name_key(crew), crew)
        rows.append((asset_class, component, hours, crew, own.needs_shutdown, own.consequence))
    work.store("group_needs", {name: [row[at] for row in rows] for at, name in enumerate(_TYPES)}, **_TYPES)
    work.make("year_plan/job_needs")
    _warn_of_locations(work)


def _warn_of_locations(work: Workspace) -> None:
    named = [(shutdown.name, location) for shutdown in work.settings.shutdowns for location in shutdown.locations]
    if not named:
        return
    known = work.arrays("select distinct location from assets where location is not null order by 1")["location"]
    keys = set(map(name_key, known))
    for shutdown, location in named:
        if name_key(location) not in keys:
            if nearest := nearest_names(location, known):
                fix = f'Did you mean "{nearest[0]}"?'
            elif known.size:
                fix = f"Use one of the register's, such as {', '.join(known[:LOCATIONS_SHOWN])}."
            else:
                fix = "The register gives none: add them, or leave out locations to stop the whole site."
            problem = f'wearout.toml, shutdown "{shutdown}": no asset has the location "{location}".'
            work.notice("warning", "year_plan", f"{problem} {fix}")
