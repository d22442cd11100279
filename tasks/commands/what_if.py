"""`wearout what-if`: a published system beside a changed copy of it. Nothing is written."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from reliability_core.systems.assessment import Dependability, system_dependability
from reliability_core.systems.changes import with_spare, without
from reliability_core.systems.model import Member, System
from reliability_core.systems.sampling import count_bounds
from reliability_core.systems.simulation import Precision
from wearout.sql import query
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.figures import number
from wearout.tasks.foundations.names import nearest_names
from wearout.tasks.pipeline.analyse.systems.assembly import read_models
from wearout.tasks.pipeline.analyse.systems.rows import Block, ModelledPart, read_rows
from wearout.tasks.pipeline.report.results import Results
from wearout.tasks.pipeline.report.wording import aligned, printable

# One system can afford more than a night's hundreds: a quarter of the error, from sixteen times the work.
SHARPER = 4
MAX_SPARES = 20


@dataclass(frozen=True)
class Change:
    """What to try. Names are those of assets or systems under the system."""

    take_out: list[str] = field(default_factory=list)
    add_spare: list[str] = field(default_factory=list)
    add_crews: int = 0
    crews: int | None = None
    structure: str | None = None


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


def check_hours(hours: float | None) -> None:
    if hours is not None and not 0 < hours <= 1e7:
        raise UsageError(f"--hours is {hours:g}. Give a number above 0, up to 10000000.")


def side_by_side(
    today: System, changed: System, cost: float | None, hours: float, settings: Mapping[str, Any]
) -> list[str]:
    """Two systems' figures and their notes. `cost` is that of an hour's downtime, and `settings` is `[site]`."""
    precision = Precision(
        settings["probability_tolerance"] / SHARPER,
        settings["downtime_tolerance"] / SHARPER,
        settings["availability_tolerance"] / SHARPER**2,
        settings["max_simulated_events"] * SHARPER**2,
    )
    before, after = (system_dependability(system, hours, precision, threads=None) for system in (today, changed))
    table = _table(before, after, cost, settings["currency"] or "")
    return [*aligned(table, right=(False, True, True, True), gap="   "), "", *_notes(before, after)]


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


def hint(name: str, known: Iterable[str]) -> str:
    by_key = {each.casefold(): each for each in sorted(known)}
    nearest = nearest_names(name.casefold(), by_key)
    return f"Did you mean {by_key[nearest[0]]}?" if nearest else f"Choose from {', '.join([*by_key.values()][:20])}."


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
        steps.append(f"have {crews} {'crew' if crews == 1 else 'crews'}")
    gone = [_member(system, name) for name in change.take_out]
    return without(system, gone), steps + [f"take {name} out" for name in change.take_out]


def _crews(system: System, change: Change) -> int:
    crews = system.crews if change.crews is None else change.crews
    if crews is None:
        raise UsageError(
            printable(f"{system.name} sets no limit on crews, so there is none to add to. Try a number: --crews 1")
        )
    return crews + change.add_crews


def _figures(
    dependability: Dependability, cost: float | None, currency: str
) -> dict[str, tuple[float, float | None, str]]:
    """Each figure by its name: its value, its sampling error, and whether it is a share."""
    error = dependability.without_repairs.reliability.half_width if dependability.reliability_curve is None else None
    figures = {"Reliability without repairs": (dependability.reliability, error, "%")}
    if run := dependability.with_repairs:
        figures["Reliability with repairs"] = (run.reliability.value, run.reliability.half_width, "%")
        figures["Availability over the mission"] = (run.availability.value, run.availability.half_width, "%")
    if long_run := dependability.long_run:
        error = (long_run.unavailability_upper - long_run.unavailability_lower) / 2
        figures["Long-run availability"] = (long_run.availability, error if error >= 0 else None, "%")
    if run:
        figures["Downtime, hours"] = (run.downtime.value, run.downtime.half_width, "")
        if cost is not None:
            name = f"Lost production, {currency}" if currency else "Lost production"
            figures[name] = (cost * run.downtime.value, cost * run.downtime.half_width, "")
        fewest, most = count_bounds(run.outages_seen)
        figures["Unplanned outages"] = (run.outages, (most - fewest) / 2 / run.missions, "")
        figures["Repairs"] = (run.repairs, None, "")
    return figures


def _table(before: Dependability, after: Dependability, cost: float | None, currency: str) -> list[list[str]]:
    old, new = _figures(before, cost, currency), _figures(after, cost, currency)
    table = [["", "as it is", "changed", "difference"]]
    for name in [name for name in old if name in new]:
        (was, was_error, unit), (now, now_error, _) = old[name], new[name]
        scale = 100 if unit else 1
        difference = f"{'+' * (now > was)}{number(scale * (now - was))}{' points' if unit else ''}"
        if 0 < (now - was) ** 2 < (was_error or 0) ** 2 + (now_error or 0) ** 2:
            difference = "within sampling error"
        elif now == was or (not unit and abs(now - was) < 0.01 * was):
            difference = "none" if now == was else "under 1%"
        table.append([name, _shown(*old[name]), _shown(*new[name]), difference])
    return table


def _shown(value: float, error: float | None, unit: str) -> str:
    if not unit:
        return number(value) + ("" if error is None else f" +/- {number(error, 2)}")
    # Enough decimals to show three digits of what is missing from 100%.
    decimals = next((places for places in range(2, 8) if 1 - value >= 10.0**-places), 8)
    text = f"{min(100 * value, 100 - 10.0**-decimals):.{decimals}f}%"
    return text if error is None else f"{text} +/- {number(100 * error, 1)}"


def _notes(before: Dependability, after: Dependability) -> list[str]:
    notes = ["+/- is the 95% sampling error of a simulated figure. Nothing published or stored was changed."]
    if before.with_repairs is None or after.with_repairs is None:
        cause = (
            before.why_not_with_repairs or after.why_not_with_repairs or "set failure_downtime_hours for each member"
        )
        notes.append(f"There are no figures with repairs: {cause}.")
    return notes
