"""An assessed system as rows of the published tables."""

import math
from collections.abc import Iterable, Iterator

from reliability_core.systems.assessment import Assessment
from reliability_core.systems.model import System
from reliability_core.systems.sampling import Estimate
from reliability_core.systems.simulation import Simulation
from wearout.tasks.pipeline.analyse.systems.assembly import Model
from wearout.tasks.pipeline.analyse.systems.penrose import penrose_figures
from wearout.tasks.pipeline.analyse.systems.reasons import component_reason, system_reason
from wearout.tasks.pipeline.analyse.systems.rows import Block, Cells, PartFacts

NO_REPAIRS = "Its repairs could not be simulated, so there are no figures with repairs."


def system_rows(model: Model[PartFacts], result: Assessment, hours: float) -> dict[str, Iterable[Cells]]:
    """The rows by table, without their `system_id`. Cells that a table does not declare are not stored."""
    penrose, factors = penrose_figures(model)
    cost = model.block.downtime_cost_per_hour
    summary = described(model.block, hours) | _summary(result, cost) | {"penrose_availability": penrose}
    summary["reason"] = system_reason(model, result.figures, result.mttf, penrose)
    return {
        "system_availability": [summary],
        "system_members": _members(model.system, result),
        "system_components": _components(model, factors, result.figures.with_repairs),
        "system_curves": _curves(result),
        "system_outages": _outages(model, result.figures.with_repairs),
        "duty_options": _duty_options(model.system, result, cost),
    }


def described(block: Block, hours: float) -> Cells:
    """What the systems file says of a system, which is all that is published of one with a problem."""
    renamed: Cells = {"system_id": block.name, "assets": block.asset_count, "reason": block.problem}
    return vars(block) | renamed | {"mission_hours": hours}


def _bounded(name: str, estimate: Estimate) -> Cells:
    return {name: estimate.value, f"{name}_lower": estimate.lower, f"{name}_upper": estimate.upper}


def _with_repairs(run: Simulation | None, cost: float | None) -> Cells:
    if run is None:
        return {}
    return {
        **_bounded("reliability_with_repair", run.reliability),
        **_bounded("simulated_availability", run.availability),
        "expected_outages": run.outages,
        "expected_repairs": run.repairs,
        "expected_replacements": run.replacements,
        "expected_downtime_hours": run.downtime.value,
        "downtime_hours_sd": run.downtime_sd,
        "downtime_hours_p50": run.downtime_p50,
        "downtime_hours_p95": run.downtime_p95,
        "expected_lost_production": None if cost is None else cost * run.downtime.value,
        "simulated_missions": run.missions,
    }


def _summary(result: Assessment, cost: float | None) -> Cells:
    figures = result.figures
    row: Cells = {
        "reliability": figures.reliability,
        "reliability_method": "simulation" if figures.why_reliability_simulated else "equation",
        "mttf_hours": result.mttf,
        "converged": figures.converged,
        **_bounded("simulated_reliability", figures.without_repairs.reliability),
        **_with_repairs(figures.with_repairs, cost),
    }
    if long_run := figures.long_run:
        row["availability"], row["mtbf_hours"] = long_run.availability, long_run.mtbf
        row["mtbf_hours_lower"], row["mtbf_hours_upper"] = long_run.mtbf_lower, long_run.mtbf_upper
        row["availability_lower"] = 1 - long_run.unavailability_upper
        row["availability_upper"] = 1 - long_run.unavailability_lower
        row["availability_method"] = "simulation" if figures.why_long_run_simulated else "equation"
    return row


def _members(system: System, result: Assessment) -> Iterator[Cells]:
    run = result.figures.with_repairs or result.figures.without_repairs
    shares = _outage_shares(system, run)
    reason = " ".join(
        text
        for applies, text in (
            (result.members.simulated, "Importance is simulated."),
            (run.outages_seen == 0, "No simulated outage, so no share of outages."),
            (run.outages_seen, f"The share is of {run.outages_seen:,} simulated outages."),
            (result.figures.with_repairs is None, "They are first failures, without repairs."),
        )
        if applies
    )
    for place, member in enumerate(system.members):
        waits = system.structure == "standby" and place >= system.required
        yield {
            "member": member.name,
            "member_kind": "system" if isinstance(member, System) else "asset",
            "member_order": place + 1,
            "role": "spare" if waits else "shared" if system.switches and system.structure != "standby" else "duty",
            "importance": result.members.importance[place],
            "failure_share": shares[place],
            "member_reliability": result.members.reliability[place],
            "reason": reason,
        }


def _outage_shares(system: System, run: Simulation) -> list[float]:
    """Each direct member's share. An asset under several members has its outages split evenly among them."""
    if run.outages_seen == 0:
        return [math.nan] * len(system.members)
    by_part = iter(run.outages_by_part.tolist())
    by_asset = {asset: sum(next(by_part) for _ in asset.parts) / run.outages for asset in system.assets}
    holders = dict.fromkeys(system.assets, 0)
    for member in system.members:
        for asset in member.assets:
            holders[asset] += 1
    return [min(sum(by_asset[asset] / holders[asset] for asset in member.assets), 1.0) for member in system.members]


def _components(model: Model[PartFacts], factors: list[float], run: Simulation | None) -> Iterator[Cells]:
    for number, row in enumerate(model.rows):
        result = vars(row) | {"penrose_survival": factors[number], "reason": component_reason(row)}
        if run is not None:
            result["expected_outages"] = run.outages_by_part[number]
            result["failure_share"] = run.outages_by_part[number] / run.outages if run.outages_seen else None
            result["expected_downtime_hours"] = run.downtime_by_part[number]
            result["mean_outage_hour"] = run.mean_outage_hour_by_part[number]
        yield result


def _curves(result: Assessment) -> Iterator[Cells]:
    figures = result.figures
    simulated = figures.without_repairs.curves
    columns = {
        "hours": simulated.hours,
        "simulated_reliability": simulated.reliability,
        "simulated_reliability_lower": simulated.reliability_lower,
        "simulated_reliability_upper": simulated.reliability_upper,
    }
    reasons = []
    if figures.reliability_curve is None:
        reasons.append("No equation gives this system's reliability.")
    else:
        columns["reliability"] = figures.reliability_curve
    if figures.with_repairs is None:
        reasons.append(NO_REPAIRS)
    else:
        repaired = figures.with_repairs.curves
        columns["reliability_with_repair"] = repaired.reliability
        columns["simulated_availability"] = repaired.availability
        columns["expected_outages"] = repaired.outages
    for values in zip(*(column.tolist() for column in columns.values()), strict=True):
        yield dict(zip(columns, values, strict=True), reason=" ".join(reasons) or None)


def _outages(model: Model[PartFacts], run: Simulation | None) -> Iterator[Cells]:
    for number, outage in enumerate(run.first_outages if run else (), start=1):
        part = model.rows[outage.part]
        whole_asset = outage.cause == "failed_start"
        yield {
            "outage": number,
            "mission": outage.mission,
            "start_hour": outage.start,
            "duration_hours": outage.duration,
            "asset_id": part.asset_id,
            "asset_class": part.asset_class,
            "component": None if whole_asset else part.component,
            "position": None if whole_asset else part.position,
            "cause": outage.cause,
            "reason": "A failed start is the whole asset's." if whole_asset else None,
        }


def _duty_options(system: System, result: Assessment, cost: float | None) -> Iterator[Cells]:
    figures, other = result.figures, result.other_arrangement
    if other is None:
        return
    options = (
        (system.structure, figures.reliability, figures.reliability_curve is None, figures.with_repairs),
        (other.structure, other.reliability, other.reliability_simulated, other.with_repairs),
    )
    for structure, reliability, simulated, run in options:
        reasons = [
            _arrangement_story(system, structure),
            "Reliability is simulated." * simulated,
            NO_REPAIRS * (not run),
        ]
        yield _with_repairs(run, cost) | {
            "arrangement": structure,
            "is_current": structure == system.structure,
            "reliability": reliability,
            "reason": " ".join(filter(None, reasons)),
        }


def _arrangement_story(system: System, structure: str) -> str:
    if structure == "alternating":
        return "The members share the wear. Regular running is taken to prevent idle failures and failed starts."
    spares = [asset for member in system.members[system.required :] for asset in member.assets]
    if any(spare.idle_failure_rate or spare.idle_ageing or spare.start_failure_probability for spare in spares):
        return "The spare waits, and may fail while idle or not start."
    return "The spare waits unharmed and always starts: set idle_failure_rate and start_failure_probability if not."
