"""The clocks of a system's members: how hard each runs when it is on duty, and how long a spare has run and waited."""

from collections.abc import Mapping
from itertools import pairwise

from reliability_core.systems.model import Asset, Member, Part, System, duties
from reliability_core.thresholds import SPARE_USAGE_BELOW
from wearout.sql import query
from wearout.tasks.pipeline.analyse.systems.assembly import build_system
from wearout.tasks.pipeline.analyse.systems.rows import PartFacts, changed
from wearout.tasks.pipeline.analyse.systems.structure import Definition
from wearout.tasks.pipeline.analyse.workspace import Workspace

Span = tuple[float, float]
"""From and until, in hours from `as_of`."""

_ANY_PART = (Part("", None),)


def parts_today(
    work: Workspace, definitions: Mapping[str, Definition], parts: Mapping[str, list[PartFacts]]
) -> list[PartFacts]:
    """The rows of `system_parts`, for each well-formed system without a retired member.

    A subsystem has the clocks that it has in the system where it runs the most.
    """
    stops: dict[str, list[Span]] = {}
    for asset, start, end in work.db.execute(query("systems/stops")).fetchall():
        stops.setdefault(asset, []).append((start, end))
    retired = {asset for asset, rows in parts.items() if rows[0].retired_at is not None}
    sound = {name: each for name, each in definitions.items() if not each.problem and not each.assets & retired}
    held = {member for each in sound.values() for member in each.members}
    clocked: dict[str, tuple[float, dict[str, list[PartFacts]]]] = {}
    for name in sorted(sound.keys() - held):
        outline = build_system(name, sound, lambda asset: Asset(asset, _ANY_PART))
        duty = duties(outline)
        rows = _clocked_rows(outline, duty, parts, stops)
        for block in outline.systems:
            if block.name not in clocked or duty[block] > clocked[block.name][0]:
                clocked[block.name] = (duty[block], rows)
    return [
        changed(part, system_id=name)
        for name, each in sound.items()
        for asset in sorted(each.assets)
        for part in clocked[name][1][asset]
    ]


def _clocked_rows(
    outline: System, duty: dict[Member, float], parts: Mapping[str, list[PartFacts]], stops: Mapping[str, list[Span]]
) -> dict[str, list[PartFacts]]:
    facts = {asset: parts[asset.name][0] for asset in outline.assets}
    unmetered = [asset for asset in outline.assets if duty[asset] == 0 and facts[asset].clock != "meter"]
    since = min((part.started_hour for asset in unmetered for part in parts[asset.name]), default=0.0)
    runs = _spells_of_running(outline, unmetered, stops, since)
    group = {asset: block for block in outline.systems if block.switches for asset in block.assets}
    rows = {}
    for asset in outline.assets:
        usage = _usage_on_duty(asset, group.get(asset), duty, facts)
        rows[asset.name] = [_clocked(part, usage, duty[asset], runs.get(asset)) for part in parts[asset.name]]
    return rows


def _usage_on_duty(
    asset: Asset, group: System | None, duty: dict[Member, float], facts: dict[Asset, PartFacts]
) -> float:
    """A spare's own usage says little: on duty it would carry what the group carries between its members."""
    own = facts[asset]
    if group is None:
        return own.asset_usage

    def load(member: Member) -> float:
        if isinstance(member, System):
            loads = [load(inner) for inner in member.members]
            return sum(loads) / member.required if member.switches else max(loads)
        tells = facts[member].asset_unit == own.asset_unit and (duty[member] or facts[member].clock == "meter")
        return facts[member].asset_usage if tells else 0.0

    in_hours = own.asset_unit == "hours"
    if in_hours and not any(duty[other] and facts[other].asset_unit == "hours" for other in group.assets):
        return 1.0
    return min(load(group), 1.0) if in_hours else load(group)


def _clocked(part: PartFacts, usage: float, duty: float, runs: list[Span] | None) -> PartFacts:
    """A component's row, with its age and usage in the unit of its life model."""
    age, idle_hours, clock = part.age, None, part.clock
    if duty == 0:
        start, end = part.started_hour, part.ended_hour
        if runs is not None:
            ran = sum(max(min(until, end) - max(since, start), 0.0) for since, until in runs)
            # A register that gives the spare a spare's hours knows of test runs, which no partner's stop shows.
            if clock == "operating_hours" and part.asset_usage < SPARE_USAGE_BELOW and age > ran:
                ran = age
            else:
                age, clock = ran * usage, "partner_downtime"
        else:
            ran = age if part.asset_unit == "hours" else age / usage if usage else 0.0
        idle_hours = max(end - start - ran, 0.0)
        age += part.idle_ageing * idle_hours * usage
    elif duty < 1 and clock == "calendar" and part.fitted_on_assets:
        # The life was learnt in calendar hours of shared duty, so running alone uses it up faster.
        usage = 1 / duty
    per_unit = part.per_asset_unit or 0.0
    age, entry_age, usage = age * per_unit, min(part.entry_age, age) * per_unit, usage * per_unit
    return changed(part, age=age, entry_age=entry_age, usage_per_hour=usage, idle_hours=idle_hours, clock=clock)


def _spells_of_running(
    outline: System, spares: list[Asset], stops: Mapping[str, list[Span]], since: float
) -> dict[Asset, list[Span]]:
    """Replay the partners' stops, and note when the system would have called on each spare."""
    runs: dict[Asset, list[Span]] = {spare: [] for spare in spares}
    changes = [
        (hour, step, asset)
        for asset in (outline.assets if spares else ())
        for start, end in stops.get(asset.name, ())
        if end > since
        for hour, step in ((start, 1), (end, -1))
    ]
    changes.sort(key=lambda change: (change[0], -change[1]))
    open_stops: dict[Asset, int] = {}
    called: dict[frozenset[Asset], list[Asset]] = {}
    for (hour, step, asset), (next_hour, _, _) in pairwise(changes):
        open_stops[asset] = open_stops.get(asset, 0) + step
        if not open_stops[asset]:
            del open_stops[asset]
        if (down := frozenset(open_stops)) not in called:
            duty = duties(outline, down)
            called[down] = [spare for spare in spares if duty[spare] and spare not in down]
        for spare in called[down]:
            runs[spare].append((hour, next_hour))
    return runs
