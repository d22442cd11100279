"""Redundant systems: how likely each is to carry the plant through, and what to do about it."""

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.systems.structure import distinct_problems, read_definitions, structure_problems
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.warehouse.inbox import list_inbox

__all__ = ["assess_systems", "structure_problems"]


@stage(
    "systems",
    reads="""systems incomplete_systems assets components events lives slots life_models pm_intervals open_faults
        routine_downtime""",
    writes="""system_availability system_members system_components system_curves system_outages system_repairs
        spare_tests duty_options fault_redundancy""",
)
def assess_systems(work: Workspace) -> None:
    """Fill the tables of systems, and `fault_redundancy` for the risk ranking.

    A system with a mistake gets a warning and a row of NULLs. The run is refused only where a system contains itself
    and no other is sound, and only while its file is in the inbox.
    """
    work.db.execute(
        """create or replace table fault_redundancy (
            asset_id VARCHAR, component VARCHAR, uncovered_share DOUBLE, system_downtime_cost_per_hour DOUBLE,
            best_repair_at TIMESTAMP, reason VARCHAR)"""
    )
    definitions = read_definitions(work.db)
    if not definitions:
        return
    circular_files = {row["source_file"] for system in definitions.values() if system.circular for row in system.rows}
    if all(system.problem for system in definitions.values()) and _in_inbox(work, circular_files):
        advice = "Save the corrected file under the same name, or take it back with: wearout withdraw SITE FILE"
        raise WearoutError("\n".join([*distinct_problems(definitions), advice]))

    # A site without systems loads none of their mathematics.
    from wearout.tasks.pipeline.analyse.systems.stage import assess_and_store

    assess_and_store(work, definitions)


def _in_inbox(work: Workspace, source_files: set[str]) -> bool:
    """A sheet or an archive's member is named after its file."""
    return any(name.startswith(file.name) for name in source_files for file in list_inbox(work.site))
