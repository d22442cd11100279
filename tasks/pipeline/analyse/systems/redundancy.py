"""Open faults on members of systems: whether a partner would take over, and the best date for the repair."""

import math
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta

from reliability_core.systems.cover import Cover, Fault, cover_faults
from reliability_core.systems.model import Asset, System
from reliability_core.systems.structure import NoExactFormError
from wearout.tasks.foundations.figures import probability
from wearout.tasks.pipeline.analyse.systems.assembly import Model
from wearout.tasks.pipeline.analyse.systems.reasons import named
from wearout.tasks.pipeline.analyse.systems.rows import Cells, PartFacts


def repair_rows(models: list[Model[PartFacts]], as_of: datetime, horizon_hours: float) -> list[Cells]:
    """One row per open fault, for the system that has most to lose by it.

    A system counts if it has a cost of its own, or if no other that could be modelled holds it.
    """
    held = {member.name for model in models for member in model.system.members if isinstance(member, System)}
    worst: dict[tuple[str, str], tuple[tuple[float, float], Cells]] = {}
    for model in sorted(models, key=lambda model: model.system.name):
        cost = model.block.downtime_cost_per_hour
        if cost is not None or model.system.name not in held:
            for part, share, row in _rows(model, as_of, horizon_hours):
                key, stake = (part.asset_id, part.component), (-1.0 if cost is None else cost * share, share)
                if key not in worst or stake > worst[key][0]:
                    worst[key] = stake, row
    return [row for _, row in worst.values()]


def _rows(model: Model[PartFacts], as_of: datetime, horizon_hours: float) -> Iterator[tuple[PartFacts, float, Cells]]:
    """Each part with an open fault, its uncovered share and its row."""
    open_faults: dict[str, list[PartFacts]] = {}
    for row in model.rows:
        if row.hours_since_detection is not None:
            open_faults.setdefault(row.asset_id, []).append(row)
    system = model.system
    faults = [_job(asset, open_faults[asset.name], as_of) for asset in system.assets if asset.name in open_faults]
    try:
        covers = cover_faults(system, faults, horizon_hours) if faults else []
    except NoExactFormError:
        return
    for fault, cover in zip(faults, covers, strict=True):
        for row in open_faults[fault.asset.name]:
            cells: Cells = {
                "uncovered_share": cover.uncovered_share,
                "best_repair_at": _date(row, fault, cover, as_of),
                "outage_probability": cover.outage_probability,
                "outage_probability_today": cover.outage_probability_today,
                "reason": _reason(system, fault, cover, set(open_faults)),
            }
            yield row, cover.uncovered_share, vars(row) | cells


def _job(asset: Asset, rows: list[PartFacts], as_of: datetime) -> Fault:
    rates = _known(row.near_fault_rate for row in rows)
    deadlines = [(row.repair_by - as_of) / timedelta(hours=1) for row in rows if row.repair_by]
    return Fault(
        asset,
        failure_rate=sum(rates) if rates else math.nan,
        failure_hours=max(_known(row.repair_hours for row in rows), default=math.nan),
        planned_hours=max(_known(row.replacement_hours for row in rows), default=math.nan),
        deadline=min(deadlines, default=math.nan),
    )


def _known(values: Iterable[float | None]) -> list[float]:
    return [value for value in values if value is not None]


def _date(row: PartFacts, fault: Fault, cover: Cover, as_of: datetime) -> datetime | None:
    if math.isnan(cover.best_hour):
        return None
    if cover.best_hour == fault.deadline:
        return row.repair_by
    return as_of + timedelta(hours=cover.best_hour)


def _reason(system: System, fault: Fault, cover: Cover, in_alarm: set[str]) -> str:
    block = next((block for block in system.systems if block.redundant and fault.asset in block.assets), None)
    if block is None or cover == Cover(1.0):
        return f"No partner covers it: its failure stops {system.name}."
    others = [member for member in block.members if fault.asset not in member.assets] or block.members
    partners = [asset for member in others for asset in member.assets if asset is not fault.asset]
    states = {
        "down today": named(asset.name for asset in partners if asset.under_repair),
        "also in alarm": named(asset.name for asset in partners if asset.name in in_alarm),
    }
    trouble = "; ".join(f"{names} {state}" for state, names in states.items() if names)
    sentences = [
        f"In {system.name} the chance that no partner would take over is {probability(cover.uncovered_share)} "
        f"({trouble or named(asset.name for asset in partners) + ' in good order'})."
    ]
    if cover.best_hour > max(fault.deadline, 0):
        sentences.append("The repair is put off until a partner is ready, since taking it out sooner risks more.")
    elif not math.isnan(cover.best_hour) and cover.best_hour != fault.deadline:
        sentences.append("The repair is brought forward, since waiting makes an outage of the system likelier.")
    if math.isnan(fault.failure_hours):
        sentences.append("Its repair time is unknown, so the partner is asked to last the whole horizon.")
    if any(all(part.life is None for part in asset.parts) for asset in partners):
        sentences.append("A partner has no life model, so its wear is not counted.")
    return " ".join(sentences)
