"""`job_needs`: the crew, labour and cash that a job on each component takes, and whether it is safety work."""

from wearout.sql import query
from wearout.tasks.foundations.names import name_key, nearest_names
from wearout.tasks.pipeline.analyse.decisions.consequences import presumed_consequence
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace

_TYPES = {"asset_class": "VARCHAR", "component": "VARCHAR", "labour_hours": "DOUBLE", "crew": "VARCHAR"}
_TYPES |= {"needs_shutdown": "BOOLEAN", "consequence": "VARCHAR"}
LOCATIONS_SHOWN = 10


@stage(
    "job_needs",
    reads="assets components pm_intervals risk_ranking inspection_schedule events work_orders sheet_accounts",
    writes="job_needs",
)
def list_job_needs(work: Workspace) -> None:
    """The settings speak first, and then the orders. The consequence is the advice's, where the part has any."""
    spellings, rows = {name_key(name): name for name in work.settings.crews}, []
    groups = work.db.execute(query("year_plan/job_groups")).fetchall()
    for asset_class, component, booked_hours, booked_crew, of_advice in groups:
        own = work.settings.for_group(asset_class, component)
        hours, crew = booked_hours if own.labour_hours is None else own.labour_hours, own.crew or booked_crew
        crew = crew and spellings.setdefault(name_key(crew), crew)
        consequence = of_advice or own.consequence or presumed_consequence(component)
        rows.append((asset_class, component, hours, crew, own.needs_shutdown, consequence))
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
