"""Two systems' figures side by side, with the sampling error of those that are simulated."""

from collections.abc import Mapping
from typing import Any

from reliability_core.systems.assessment import Dependability, system_dependability
from reliability_core.systems.model import System
from reliability_core.systems.sampling import count_bounds
from reliability_core.systems.simulation import Precision
from wearout.tasks.foundations.figures import number
from wearout.tasks.pipeline.report.wording import aligned

# One system can afford more than a night's hundreds: a quarter of the error, from sixteen times the work.
SHARPER = 4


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
