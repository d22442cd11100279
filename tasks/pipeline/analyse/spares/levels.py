"""`stock_levels`: what to hold of each part, and what to order now."""

import math
from collections import defaultdict

import numpy as np

from reliability_core.arrays import FloatArray, floats
from reliability_core.life_model.distributions import LifeModels
from reliability_core.projection.base_stock import fill_rates, rest_after_failure, waiting_saved
from reliability_core.thresholds import MODERATE_EVIDENCE
from wearout.sql import query
from wearout.tasks.foundations.figures import amount, counted, number, percent
from wearout.tasks.foundations.tables.spares import STOCK_LEVELS
from wearout.tasks.foundations.text import first_few
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Columns, Row, Workspace

ASSUMED_LEAD_DAYS = 30.0
UNSEEN_FAILURES = 0.5
"""A part that has never failed is taken to have had half a failure in its time on record: Jeffreys' prior."""
FITS_SHOWN = 5


@stage(
    "stock_levels",
    reads="stock stocked_uses group_demand class_service risk_ranking year_plan",
    writes="stock_levels",
)
def set_stock_levels(work: Workspace) -> None:
    work.make("spares/dated_demand")
    parts: dict[str, list[Row]] = defaultdict(list)
    demand = work.db.sql(query("spares/use_demand")).to_arrow_table()
    rests = _rests({name: demand[name].to_numpy() for name in demand.column_names})
    for use, rest in zip(demand.to_pylist(), rests, strict=True):
        parts[use["part_number"]].append(use | {"rest": rest})
    is_listed = work.has_rows("stock")
    rows = [_level(work, uses, is_listed) for uses in parts.values() if is_listed or uses[0]["failures"] is not None]
    work.store("stock_levels", {column.name: [row.get(column.name) for row in rows] for column in STOCK_LEVELS.columns})


def _rests(uses: Columns) -> FloatArray:
    lead = np.nan_to_num(floats(uses["lead_time_days"]), nan=ASSUMED_LEAD_DAYS)
    worn = LifeModels.pop_from(uses).hazard_between(0 * lead, 24 * lead * uses["usage_per_hour"])
    repeats = worn + np.nan_to_num(uses["early_hazard_after_repair"])
    return rest_after_failure(uses["failures"], floats(uses["units_in_service"]), repeats, lead)


def _level(work: Workspace, listed: list[Row], is_listed: bool) -> Row:
    """One part's row, from a row for each class and component that it fits."""
    row = {name: listed[0][name] for name in ("part_number", "unit_cost", "on_hand", "on_order")}
    story = [use["problem"] for use in listed if use["problem"]]
    uses = [use for use in listed if not use["problem"]]
    row["fits"] = first_few([f"{use['asset_class']} {use['component']}" for use in uses], FITS_SHOWN) or None
    for use in uses:
        if use["never_failed"] and not use["failures"] and (use["fleet_years"] or 0) > 0:
            use |= {"failures": UNSEEN_FAILURES / use["fleet_years"], "known_from": UNSEEN_FAILURES, "unseen": True}
    if uses and not any(use["failures"] for use in uses):
        story.append("The records show neither a failure nor time in service, so its demand is unknown.")
    elif uses:
        known_lead = max((use["lead_time_days"] for use in uses if use["lead_time_days"] is not None), default=None)
        story += _size(work, row, uses, known_lead)
        if known_lead is None:
            story.append(f"A lead time of {ASSUMED_LEAD_DAYS:g} days is assumed: give lead_time_days.")
        if row["on_hand"] is None:
            story.append(f"{'With on_hand' if is_listed else 'With a stock list'}, it would say what to order.")
    return row | {"reason": " ".join(story)}


def _size(work: Workspace, row: Row, uses: list[Row], known_lead: float | None) -> list[str]:
    """Add the level and the order to `row`, and return their story. The strictest of its groups' settings holds."""
    lead = ASSUMED_LEAD_DAYS if known_lead is None else known_lead
    settings = [work.settings.for_group(use["asset_class"], use["component"]) for use in uses]
    service = max(each.spares_service_level for each in settings)
    failures, known_from, quantity, planned, faults, rest = (
        np.nan_to_num(floats([use[name] for use in uses]))
        for name in ("failures", "known_from", "quantity", "replacements", "open_faults", "rest")
    )
    failing = failures > 0
    rates = fill_rates(failures[failing], known_from[failing], quantity[failing], lead, rest[failing])
    level = math.ceil(rates.least_stock(service) - 1e-9)
    story = [f"It serves {number(failures.sum())} failures a year, at a service level of {percent(service)}."]
    if recorded := sum(use["observed_failures"] or 0 for use in uses):
        story.append(f"The records have {counted(recorded, 'failure')} in all.")
        if np.minimum(known_from, MODERATE_EVIDENCE).sum() < MODERATE_EVIDENCE:
            story.append("The rate rests on too few to be trusted: check the level against the stores' issues.")
    if all(use["never_failed"] for use in uses):
        holding_rate = max(each.spares_holding_rate for each in settings)
        story = _weigh_holding(row, uses, known_lead, holding_rate, work.settings.site.currency)
        if "hold_pays" in row:
            level = math.ceil(quantity.max()) if row["hold_pays"] else 0

    jobs = floats([_planned_within(use, lead) for use in uses])
    reserved = math.ceil((jobs + faults) @ quantity - 1e-9)
    if reserved:
        counts = {"planned job": jobs.sum(), "open fault": faults.sum()}
        needs = " and ".join(counted(count, what) for what, count in counts.items() if count)
        story.append(f"Beyond the level, it needs {reserved:,} now for {needs}.")
    row |= {
        "demand_per_year": (failures + planned) @ quantity,
        "planned_per_year": planned @ quantity,
        "lead_time_days": lead,
        "stock_level": level,
        "fill_rate": rates.at(level),
        "reserved": reserved,
    }
    if row["on_hand"] is not None:
        held = row["on_hand"] + row["on_order"]
        short = level + reserved - held
        row |= {"order_now": max(math.ceil(short - 1e-9), 0), "current_fill_rate": rates.at(held - reserved)}
        if (price := row["unit_cost"]) is not None:
            row |= {"order_cost": row["order_now"] * price, "stock_value_change": short * price}
    return story


def _planned_within(use: Row, days: float) -> int:
    """The plan's jobs in the lead time. Where the plant keeps to its own practice, the forecast counts them."""
    if use["followed"] or not use["month_days"]:
        return sum(day <= days for day in use["job_days"] or ())
    ends, totals = (np.cumsum([0.0, *use[name]]) for name in ("month_days", "month_replacements"))
    # The forecast's replacements include those of open faults.
    return max(round(float(np.interp(days, ends, totals))) - (use["open_faults"] or 0), 0)


def _weigh_holding(row: Row, uses: list[Row], lead: float | None, rate: float, currency: str | None) -> list[str]:
    """For a part that has never failed, add to `row` whether one spare saves more waiting than it costs to hold."""
    failures = floats([use["failures"] or 0.0 for use in uses])
    story = [f"No failure of it is recorded, and one is taken to come every {number(1 / failures.sum())} years."]
    if unnamed := sum({use["asset_class"]: use["unnamed_failures"] or 0 for use in uses}.values()):
        story.append(f"It may be among {counted(unnamed, 'failure')} with no part named.")
    if row["unit_cost"] is None or lead is None:
        return [*story, "With its unit_cost and lead time, Wearout would weigh whether to hold it at all."]
    holding = rate * row["unit_cost"] * max(use["quantity"] for use in uses)
    hours = 24 * waiting_saved(failures.sum(), lead)
    hourly = floats([use["downtime_cost_per_hour"] for use in uses]) @ failures / failures.sum()
    row["holding_cost_per_year"] = holding
    if hours and np.isnan(hourly):
        worth = f"A spare pays if an hour's wait costs over {amount(holding / hours, currency)}"
        return [*story, f"{worth}: give downtime_cost_per_hour."]
    waiting = float(hours * np.nan_to_num(hourly))
    row |= {"waiting_cost_per_year": waiting, "hold_pays": waiting > holding}
    verdict = "Hold a spare" if row["hold_pays"] else "Hold none"
    costs = f"one costs {amount(holding, currency)} a year, and saves {amount(waiting, currency)} of waiting"
    return [*story, f"{verdict}: {costs}."]
