"""What the records and the settings say of each component of a member, whichever system it is in."""

import math
from dataclasses import fields
from itertools import groupby

import numpy as np

from reliability_core.arrays import floats
from reliability_core.life_model.distributions import LifeModels
from reliability_core.life_model.part_models import Repairs
from reliability_core.systems.repair_times import exponential_fits_better
from reliability_core.thresholds import FIRM_EVIDENCE, OPEN_ORDER_HOURS, OPEN_ORDER_REPAIRS, WILD_REPAIR_RATIO
from wearout.sql import query
from wearout.tasks.foundations.names import UNSPECIFIED, name_key
from wearout.tasks.foundations.settings import GroupSettings, Settings
from wearout.tasks.pipeline.analyse.systems.rows import PartFacts, read_rows
from wearout.tasks.pipeline.analyse.systems.structure import Definition
from wearout.tasks.pipeline.analyse.workspace import Workspace


def read_parts(work: Workspace) -> dict[str, list[PartFacts]]:
    """The components of each asset that a system names."""
    rows = read_rows(work.db, PartFacts, query("systems/parts"), wild_ratio=WILD_REPAIR_RATIO)
    assets = {name: list(parts) for name, parts in groupby(rows, lambda row: row.asset_id)}
    settings = work.settings
    groups = {(row.asset_class, component) for row in rows for component in (row.component, None)}
    rules = {group: settings.for_group(*group) for group in groups}
    for parts in assets.values():
        for part in parts:
            own = rules[part.asset_class, part.component]
            _add_life(part, own)
            _add_repairs(part, own, settings)
            _add_fault(part, 24 * settings.site.horizon_days)
        _add_standby(parts, rules, settings)
        _fill_repair_times(parts)
    _as_renewals(rows)
    return assets


def label(part: PartFacts) -> str:
    """Such as `P-101 seal`."""
    name = part.asset_id if part.component == UNSPECIFIED else f"{part.asset_id} {part.component}"
    return f"{name} ({part.position})" if part.position else name


def rule_out_unusable_members(definitions: dict[str, Definition], parts: dict[str, list[PartFacts]]) -> None:
    """Give a problem to each system that holds, at any depth, an asset that cannot be modelled."""
    for system in definitions.values():
        for member in system.members:
            if system.problem is None and member in definitions:
                system.problem = definitions[member].problem
            elif system.problem is None and (cause := _why_unusable(parts[member])):
                system.problem = f"{system.place(member)}: member {member} of system {system.name} {cause}."


def _why_unusable(parts: list[PartFacts]) -> str | None:
    """What keeps an asset out of the mathematics, and the fix, as the end of a sentence that names it."""
    if parts[0].retired_at is not None:
        return "is retired. Remove it from the system, or list the asset that took its place"
    failed = [part for part in parts if not part.distribution and part.failures_left_out]
    if failed or not any(part.distribution for part in parts):
        part = (failed or parts)[0]
        return (
            f"has no life model: the records give no usable failure of class {part.asset_class}, component "
            f"{part.component}. Add its history, or set assumed or fixed = {{ shape = ..., scale = ... }} for it"
        )
    for part in parts:
        if part.distribution and part.per_asset_unit is None:
            return (
                f"has its age in {part.asset_unit}, but the life model of {part.component} is in "
                f"{part.age_unit}. Add meter readings in {part.age_unit}"
            )
    return None


def _add_life(part: PartFacts, rules: GroupSettings) -> None:
    part.threshold = (part.threshold or 0.0) if part.distribution else None
    part.minimal_repair = rules.repair == "minimal"
    part.common_cause_share = rules.common_cause_share


def _as_renewals(parts: list[PartFacts]) -> None:
    """A system knows only perfect repairs, so early failures and imperfect repair shorten the scale to match."""
    parts = [part for part in parts if part.early_window or part.retained_age_share]
    names = [each.name for each in fields(PartFacts)]
    columns = {name: np.array([getattr(part, name) for part in parts], dtype=object) for name in names}
    repairs = Repairs.from_columns(columns)
    chosen = np.flatnonzero(repairs.matter)
    for places, life in LifeModels.pop_from(columns).lives(chosen):
        rows = chosen[places]
        scales = repairs[rows].as_renewal(life, floats(columns["replacement_interval"][rows])).scale
        for row, scale in zip(rows.tolist(), scales.tolist(), strict=True):
            parts[row].scale = scale


def _add_repairs(part: PartFacts, rules: GroupSettings, settings: Settings) -> None:
    has_history = part.recorded_repairs >= FIRM_EVIDENCE
    recorded = part.mean_repair_hours if has_history else part.failure_downtime_hours
    hours = _first(rules.failure_downtime_hours, recorded, part.fault_repair_hours)
    lognormal = has_history and (
        rules.repair_distribution == "lognormal"
        or not exponential_fits_better(
            part.recorded_repairs, part.mean_repair_hours, part.mean_log_hours, part.log_hours_variance
        )
    )
    sigma = _first(rules.repair_sigma, part.recorded_sigma if lognormal else None)
    part.repair_hours = hours
    part.repair_sigma = {"exponential": None, "fixed": 0.0}.get(rules.repair_distribution, sigma)
    part.lacks_sigma = rules.repair_distribution == "lognormal" and sigma is None
    still_open = max(OPEN_ORDER_HOURS, OPEN_ORDER_REPAIRS * (hours or 0))
    part.under_repair = part.hours_in_open_repair is not None and part.hours_in_open_repair <= still_open
    intervals = {"current": rules.current_interval, "recommended": part.advised_interval, "none": None}
    usable = part.group_id is not None and part.per_asset_unit is not None
    part.replacement_interval = intervals[settings.site.system_replacements] if usable else None
    part.replacement_hours = _first(part.planned_downtime_hours, rules.planned_downtime_hours)


def _add_fault(part: PartFacts, horizon_hours: float) -> None:
    """Over the horizon the ranking's probability is the best guide. Beyond it, a fault still runs its usual course."""
    chance, mttf = part.failure_probability, part.mttf_hours
    soon = None if chance is None else -math.log1p(-min(chance, 1 - 1e-9)) / horizon_hours
    usual = 1 / mttf if mttf else None
    part.near_fault_rate = _first(soon, usual)
    part.fault_rate = max(soon or 0.0, usual or 0.0)


def _add_standby(
    parts: list[PartFacts], rules: dict[tuple[str, str | None], GroupSettings], settings: Settings
) -> None:
    """A class's idle rate is the whole asset's, so its components share it. A component's own replaces its share."""
    asset_class = parts[0].asset_class
    whole, class_table = rules[asset_class, None], settings.for_class(asset_class)
    tables = {name_key(name): table for name, table in class_table.components.items()} if class_table else {}
    known = [part for part in parts if part.group_id is not None]
    each = [rules[asset_class, part.component] for part in known]
    for part in parts:
        table = tables.get(name_key(part.component))
        if table is not None and "idle_failure_rate" in table.model_fields_set:
            part.idle_failure_rate = table.idle_failure_rate
        else:
            part.idle_failure_rate = 0.0 if part.group_id is None else whole.idle_failure_rate / len(known)
    # These describe the asset as a whole. Where its components differ, the least hopeful value stands.
    test_days = max((rule.spare_test_interval_days or 0 for rule in each), default=0)
    for part in parts:
        part.idle_ageing = max(rule.idle_ageing for rule in each)
        part.start_failure_probability = max(rule.start_failure_probability for rule in each)
        part.test_interval_hours = 24.0 * test_days or None
        part.unavailability_target = min(rule.spare_unavailability_target for rule in each)


def _fill_repair_times(parts: list[PartFacts]) -> None:
    """A component with no repair time of its own takes the mean of the others'. `reason` says so if it can fail."""
    known = [part.repair_hours for part in parts if part.repair_hours is not None]
    for part in parts:
        if known and part.repair_hours is None:
            part.repair_hours = sum(known) / len(known)
            part.repair_is_assumed = bool(part.distribution)


def _first(*values: float | None) -> float | None:
    return next((value for value in values if value is not None), None)
