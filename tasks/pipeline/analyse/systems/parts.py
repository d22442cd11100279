"""What the records and the settings say of each component of a member, whichever system it is in."""

import math
from itertools import groupby

from wearout.sql import query
from wearout.tasks.foundations.names import UNSPECIFIED, name_key
from wearout.tasks.foundations.settings import GroupSettings, Settings
from wearout.tasks.pipeline.analyse.systems.structure import Row
from wearout.tasks.pipeline.analyse.workspace import Workspace

REPAIRS_FOR_A_DISTRIBUTION = 10
# An open failure order means that the asset is down, until it is this old. Then it is late paperwork.
OPEN_ORDER_HOURS, OPEN_ORDER_REPAIRS = 72, 5


def read_parts(work: Workspace) -> dict[str, list[Row]]:
    """The components of each asset that a system names."""
    rows = work.db.sql(query("systems/parts"), params={"as_of": work.as_of}).to_arrow_table().to_pylist()
    assets = {name: list(parts) for name, parts in groupby(rows, lambda row: row["asset_id"])}
    settings = work.settings
    groups = {(row["asset_class"], component) for row in rows for component in (row["component"], None)}
    rules = {group: settings.for_group(*group) for group in groups}
    for parts in assets.values():
        for part in parts:
            own = rules[part["asset_class"], part["component"]]
            _add_life(part, own)
            _add_repairs(part, own, settings)
            _add_fault(part, 24 * settings.site.horizon_days)
        _add_standby(parts, rules, settings)
        _fill_repair_times(parts)
    return assets


def label(part: Row) -> str:
    """Such as `P-101 seal`."""
    name = part["asset_id"] if part["component"] == UNSPECIFIED else f"{part['asset_id']} {part['component']}"
    return f"{name} ({part['position']})" if part["position"] else name


def why_unusable(parts: list[Row]) -> str | None:
    """What keeps an asset out of the mathematics, and the fix, as the end of a sentence that names it."""
    if parts[0]["retired_at"] is not None:
        return "is retired. Remove it from the system, or list the asset that took its place"
    failed = [part for part in parts if not part["distribution"] and part["failures_left_out"]]
    if failed or not any(part["distribution"] for part in parts):
        part = (failed or parts)[0]
        return (
            f"has no life model: the records give no usable failure of class {part['asset_class']}, component "
            f"{part['component']}. Add its history, or set assumed or fixed = {{ shape = ..., scale = ... }} for it"
        )
    for part in parts:
        if part["distribution"] and part["per_asset_unit"] is None:
            return (
                f"has its age in {part['asset_unit']}, but the life model of {part['component']} is in "
                f"{part['age_unit']}. Add meter readings in {part['age_unit']}"
            )
    return None


def _add_life(part: Row, rules: GroupSettings) -> None:
    if part["distribution"] is None or part["scale"] is None:
        # A constant rate needs no ages, only failures and the time that they took.
        known = part["observed_failures"] and part["operating_time"]
        mtbf = part["operating_time"] / part["observed_failures"] if known else None
        part.update(distribution="exponential" if known else None, shape=1.0 if known else None, scale=mtbf)
    part["threshold"] = (part["threshold"] or 0.0) if part["distribution"] else None
    if part["age_unit"] == part["asset_unit"]:
        part["per_asset_unit"] = 1.0
    else:
        convertible = part["asset_unit"] == "hours" and part["unit_hours"]
        part["per_asset_unit"] = 1 / part["unit_hours"] if convertible else None
    part["minimal_repair"] = rules.repair == "minimal"
    part["common_cause_share"] = rules.common_cause_share


def _add_repairs(part: Row, rules: GroupSettings, settings: Settings) -> None:
    has_history = part["recorded_repairs"] >= REPAIRS_FOR_A_DISTRIBUTION
    recorded = part["mean_repair_hours"] if has_history else part["failure_downtime_hours"]
    hours = _first(rules.failure_downtime_hours, recorded, part["fault_repair_hours"])
    lognormal = rules.repair_distribution == "lognormal" or not part["repairs_look_exponential"]
    sigma = _first(rules.repair_sigma, part["recorded_sigma"] if has_history and lognormal else None)
    part["repair_hours"] = hours
    part["repair_sigma"] = {"exponential": None, "fixed": 0.0}.get(rules.repair_distribution, sigma)
    part["lacks_sigma"] = rules.repair_distribution == "lognormal" and sigma is None
    still_open = max(OPEN_ORDER_HOURS, OPEN_ORDER_REPAIRS * (hours or 0))
    part["under_repair"] = part["hours_in_open_repair"] is not None and part["hours_in_open_repair"] <= still_open
    intervals = {"current": rules.current_interval, "recommended": part["advised_interval"], "none": None}
    usable = part["group_id"] is not None and part["per_asset_unit"] is not None
    part["replacement_interval"] = intervals[settings.site.system_replacements] if usable else None
    part["replacement_hours"] = _first(part["planned_downtime_hours"], rules.planned_downtime_hours)


def _add_fault(part: Row, horizon_hours: float) -> None:
    """Over the horizon the ranking's probability is the best guide. Beyond it, a fault still runs its usual course."""
    chance, mttf = part["failure_probability"], part["mttf_hours"]
    soon = None if chance is None else -math.log1p(-min(chance, 1 - 1e-9)) / horizon_hours
    usual = 1 / mttf if mttf else None
    part["near_fault_rate"] = _first(soon, usual)
    part["fault_rate"] = max(soon or 0.0, usual or 0.0)


def _add_standby(parts: list[Row], rules: dict[tuple[str, str | None], GroupSettings], settings: Settings) -> None:
    """A class's idle rate is the whole asset's, so its components share it. A component's own replaces its share."""
    asset_class = parts[0]["asset_class"]
    whole, class_table = rules[asset_class, None], settings.for_class(asset_class)
    tables = {name_key(name): table for name, table in class_table.components.items()} if class_table else {}
    known = [part for part in parts if part["group_id"] is not None]
    each = [rules[asset_class, part["component"]] for part in known]
    for part in parts:
        table = tables.get(name_key(part["component"]))
        if table is not None and "idle_failure_rate" in table.model_fields_set:
            part["idle_failure_rate"] = table.idle_failure_rate
        else:
            part["idle_failure_rate"] = 0.0 if part["group_id"] is None else whole.idle_failure_rate / len(known)
    # These describe the asset as a whole. Where its components differ, the least hopeful value stands.
    test_days = max((rule.spare_test_interval_days or 0 for rule in each), default=0)
    shared = {
        "idle_ageing": max(rule.idle_ageing for rule in each),
        "start_failure_probability": max(rule.start_failure_probability for rule in each),
        "test_interval_hours": 24.0 * test_days or None,
        "unavailability_target": min(rule.spare_unavailability_target for rule in each),
    }
    for part in parts:
        part.update(shared)


def _fill_repair_times(parts: list[Row]) -> None:
    """A component that has never failed has no repair time of its own, and takes the mean of the others'."""
    known = [part["repair_hours"] for part in parts if part["repair_hours"] is not None]
    for part in parts:
        if known and part["repair_hours"] is None and not part["distribution"]:
            part["repair_hours"] = sum(known) / len(known)


def _first(*values: float | None) -> float | None:
    return next((value for value in values if value is not None), None)
