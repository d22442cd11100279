"""A published system beside a copy with other members, crews or duties."""

from dataclasses import replace

from reliability_core.systems.changes import with_spare, without
from reliability_core.systems.model import Member, System
from wearout.sql import query
from wearout.tasks.commands.what_if.request import Change, check_hours, hint
from wearout.tasks.commands.what_if.system_figures import side_by_side
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.figures import counted
from wearout.tasks.pipeline.analyse.systems.assembly import read_models
from wearout.tasks.pipeline.analyse.systems.rows import Block, ModelledPart, read_rows
from wearout.tasks.pipeline.report.results import Results
from wearout.tasks.pipeline.report.wording import printable

MAX_SPARES = 20


def compare(results: Results, name: str, change: Change, hours: float | None = None) -> list[str]:
    """The lines to print."""
    if change == Change():
        raise UsageError(
            "Name a change to try: --take-out ASSET, --add-spare ASSET, --add-crew, --crews N or --run-as; "
            "or --repair ASSET; or --class and --component with --interval, --planned-cost or --failure-cost; "
            "or --budget AMOUNT."
        )
    check_hours(hours)
    today, cost = _published_system(results, name)
    day = results.value("select strftime(as_of, '%Y-%m-%d') from system_availability")
    changed, steps = _changed(today, change)
    settings = results.site_settings
    hours = hours or settings["mission_hours"]
    title = printable(f"{name} over {hours:,g} hours from {day}, if you {' and '.join(steps)}:")
    if changed is None:
        return [title, "It cannot run: too few members are left. Its reliability and availability would be 0."]
    return [title, "", *side_by_side(today, changed, cost, hours, settings)]


def _published_system(results: Results, name: str) -> tuple[System, float | None]:
    """The system, built as the night built it, and its cost of an hour's downtime."""
    blocks = read_rows(results.db, Block, query("systems/published_blocks"))
    systems = {block.name: block for block in blocks}
    if not systems:
        raise WearoutError("The published run has no systems. Put a systems file in the inbox and run the site.")
    if name not in systems:
        raise UsageError(printable(f"There is no system {name}. {hint(name, systems)}"))
    if problem := systems[name].problem:
        raise WearoutError(printable(f"System {name} could not be assessed. {problem}"))
    (model,) = read_models(results.db, blocks, "system_components", ModelledPart, only=name)
    return model.system, model.block.downtime_cost_per_hour


def _member(system: System, name: str) -> Member:
    inside: list[Member] = [*system.assets, *system.systems[:-1]]
    members = {member.name: member for member in inside}
    if name not in members:
        raise UsageError(printable(f"{name} is not in system {system.name}. {hint(name, members)}"))
    return members[name]


def _changed(system: System, change: Change) -> tuple[System | None, list[str]]:
    """The changed system, and each step in words. Spares come first, so that one can stand in for what is taken out."""
    steps = []
    if len(change.add_spare) > MAX_SPARES:
        raise UsageError(f"At most {MAX_SPARES} spares can be added at once.")
    for name in change.add_spare:
        system = with_spare(system, _member(system, name))
        steps.append(f"add a new spare like {name}")
    if change.structure:
        if not system.redundant:
            raise UsageError(printable(f"--run-as needs a system with a member to spare, and {system.name} has none."))
        system = replace(system, structure=change.structure)  # type: ignore[arg-type]
        steps.append(f"run it as {change.structure}")
    if change.crews is not None or change.add_crews:
        crews = _crews(system, change)
        system = replace(system, crews=crews)
        steps.append(f"have {counted(crews, 'crew')}")
    gone = [_member(system, name) for name in change.take_out]
    return without(system, gone), steps + [f"take {name} out" for name in change.take_out]


def _crews(system: System, change: Change) -> int:
    crews = system.crews if change.crews is None else change.crews
    if crews is None:
        raise UsageError(
            printable(f"{system.name} sets no limit on crews, so there is none to add to. Try a number: --crews 1")
        )
    return crews + change.add_crews
