"""Redundant systems: how likely each is to carry the plant through, and what to do about it."""

from dataclasses import fields

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.systems.rows import Block, PartFacts
from wearout.tasks.pipeline.analyse.systems.structure import distinct_problems, read_definitions, structure_problems
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.warehouse.inbox import list_inbox

__all__ = ["STAGES", "assess_systems", "structure_problems"]


@stage("simulator", reads="systems")
def load_simulator(work: Workspace) -> None:
    """Load or compile the simulation while other stages keep DuckDB busy, so that `systems` need not wait for it."""
    if work.has_rows("systems"):
        from reliability_core.systems.simulation import load_kernel

        work.map_batches(load_kernel, [()])


@stage(
    "system_parts",
    reads="""systems incomplete_systems assets components events lives life_models pm_intervals open_faults
        routine_downtime parts_in_service""",
    writes="system_blocks system_parts",
)
def model_systems(work: Workspace) -> None:
    """Describe each system, and each component under it, as it stands today.

    A system with a mistake gets a warning. The run is refused only where a system contains itself and no other is
    sound, and only while its file is in the inbox.
    """
    definitions = read_definitions(work.db)
    if not definitions:
        return
    circular_files = {row.source_file for system in definitions.values() if system.circular for row in system.rows}
    if all(system.problem for system in definitions.values()) and _in_inbox(work, circular_files):
        advice = "Save the corrected file under the same name, or take it back with: wearout withdraw SITE FILE"
        raise WearoutError("\n".join([*distinct_problems(definitions), advice]))

    # A site without systems loads none of their mathematics.
    from wearout.tasks.pipeline.analyse.systems.clocks import parts_today
    from wearout.tasks.pipeline.analyse.systems.parts import read_parts, rule_out_unusable_members

    parts = read_parts(work)
    today = parts_today(work, definitions, parts)
    rule_out_unusable_members(definitions, parts)
    for problem in distinct_problems(definitions):
        work.notice("warning", "systems", problem)
    for table, kind, rows in ("system_blocks", Block, definitions.values()), ("system_parts", PartFacts, today):
        work.store(table, {each.name: [getattr(row, each.name) for row in rows] for each in fields(kind)})


@stage(
    "systems",
    reads="system_blocks system_parts systems breakdowns booked_work watched",
    writes="""system_availability system_members system_components system_curves system_outages system_repairs
        spare_tests duty_options fault_redundancy""",
)
def assess_systems(work: Workspace) -> None:
    """Fill the tables of systems, with a row of NULLs for one that has a problem, and `fault_redundancy`."""
    if work.has_rows("system_blocks"):
        from wearout.tasks.pipeline.analyse.systems.assessing import assess_and_store

        assess_and_store(work)
    work.make("systems/fault_redundancy")


STAGES = (load_simulator, model_systems, assess_systems)


def _in_inbox(work: Workspace, source_files: set[str]) -> bool:
    """A sheet or an archive's member is named after its file."""
    return any(name.startswith(file.name) for name in source_files for file in list_inbox(work.site))
