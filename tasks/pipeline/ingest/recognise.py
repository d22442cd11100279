"""Telling a table's kind from its headings."""

import re
from pathlib import PurePosixPath

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.kinds import KINDS, Kind
from wearout.tasks.foundations.names import nearest_names
from wearout.tasks.foundations.text import first_few
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.mapping import ColumnMapping
from wearout.tasks.pipeline.ingest.matching import map_columns
from wearout.tasks.pipeline.ingest.numerals import read_numeral
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.wide_inspections import find_parameters
from wearout.tasks.pipeline.ingest.words import key, shown

_HEADINGS_SHOWN = 20
_ABOUT_LIVES = re.compile(r"(?i)fail|t[bt]f|life|lives|interval|ausfall")


def recognise(headings: list[Heading], options: Options, name: str) -> ColumnMapping | None:
    """The kind that the table is, or is meant to be although columns are missing. None if it is like no kind."""
    source = options.source
    kinds = [source.kind] if source.kind else [k for k in KINDS if source.columns.keys() <= KINDS[k].columns.keys()]
    mappings = {kind: map_columns(kind, headings, options) for kind in kinds}
    if not source.kind and (marked := _take_stock(mappings) or _take_form_or_plans(mappings)):
        return marked
    if "inspections" in mappings:
        find_parameters(mappings, headings, options)
    if "lifetimes" in mappings:
        _complete_bare_lifetimes(mappings["lifetimes"], headings, name)
        _warn_of_running_clock(mappings["lifetimes"], headings)
    if source.kind:
        return mappings[source.kind]
    register = mappings.pop("assets", None)
    others = sorted((m for m in mappings.values() if _plausible(m, register, headings)), key=_strength, reverse=True)
    has_nameplate = any(heading.is_one_of("nameplate") for heading in headings)
    return _likeliest(others, register, mappings.get("work_orders"), has_nameplate)


def _take_stock(mappings: dict[Kind, ColumnMapping]) -> ColumnMapping | None:
    """Take out the stock list, and return it if it is meant. Orders and registers name parts too, but on an asset."""
    stock = mappings.pop("stock", None)
    if stock is None or ("part_number" not in stock.columns and len(stock.marks) < 3):
        return None
    orders = mappings["work_orders"].columns.keys() if "work_orders" in mappings else set()
    if {"asset_id", "reported_at"} <= orders or "work_order_id" in orders:
        return None
    is_marked = stock.marks - {"part_number"} or (stock.marks and not stock.missing and "asset_id" not in orders)
    return stock if is_marked else None


def _take_form_or_plans(mappings: dict[Kind, ColumnMapping]) -> ColumnMapping | None:
    """Take out the kinds that share their columns with work orders and registers, and return the one that is meant."""
    decisions, corrections, plans = (mappings.pop(kind, None) for kind in ("decisions", "corrections", "plans"))
    glossary = mappings.pop("glossary", None)
    if glossary and ("term_kind" in glossary.columns or {"term", "withdraw"} <= glossary.columns.keys()):
        return glossary
    if corrections and ("renews" in corrections.columns or {"decided_by", "reported_at"} <= corrections.columns.keys()):
        return corrections
    # An order may name the plan that raised it, and a register each asset's service interval.
    is_history = any(
        mapping.marks - {"work_type", "failure_mode"} or (mapping.kind != "assets" and not mapping.missing)
        for kind in ("work_orders", "assets", "inspections")
        if (mapping := mappings.get(kind))
    )
    if decisions and not is_history:
        own = decisions.columns.keys() & {"decision", "planned_cost", "failure_cost", "consequence", "decided_by"}
        has_assets = plans is not None and "asset_id" in plans.columns
        if own and (not decisions.missing or len(own) > 1) and ("decision" in own or not has_assets):
            return decisions
    if plans is None or is_history:
        return None
    if "plan_id" in plans.columns:
        return plans if "interval" in plans.columns or _is_own(plans, "plan_id") else None
    says_more = not plans.columns.keys().isdisjoint({"unit", "component"})
    is_register = {"asset_id", "asset_class"} <= plans.columns.keys() and not says_more
    if plans.missing or is_register:
        return None
    return plans if "interval" in plans.certain or {"asset_id", "unit"} <= plans.columns.keys() else None


def _likeliest(
    others: list[ColumnMapping], register: ColumnMapping | None, orders: ColumnMapping | None, has_nameplate: bool
) -> ColumnMapping | None:
    """A register is the last resort: a history that lacks a column would otherwise pass for one."""
    complete = next((mapping for mapping in others if not mapping.missing), None)
    marked = next((mapping for mapping in others if mapping.marks and len(mapping.columns) > 1), None)
    marks = len(marked.marks) if marked else 0
    if complete and complete.marks and (complete is others[0] or marks < 2):
        return complete
    if marks >= 2:
        return marked
    is_history = orders is not None and _is_history(orders)
    if register and not is_history and _is_marked_register(register, marked):
        return register
    if complete or marked:
        return complete or marked
    if register and not is_history and (not register.missing or (has_nameplate and "asset_id" in register.columns)):
        return register
    if orders and (is_history or {"asset_id", "reported_at"} <= orders.columns.keys()):
        return orders
    describes = register and not register.columns.keys().isdisjoint({"criticality", "location", "description"})
    return register if register and describes and _is_own(register, "asset_id") else None


def _is_marked_register(register: ColumnMapping, rival: ColumnMapping | None) -> bool:
    """Whether it has a column that only registers have, or lists each asset once beside an odometer or the like."""
    if register.marks:
        return len(register.missing) < 2
    asset = register.first("asset_id")
    if rival is None or asset is None or register.missing or rival.kind == "work_orders":
        return False
    return len(set(asset.values)) == len(asset.values) and not any(_is_own(rival, sign) for sign in rival.marks)


def missing_columns(name: str, mapping: ColumnMapping, headings: list[Heading]) -> WearoutError:
    """The refusal of a table that lacks a required column, or one that the settings name."""
    if mapping.absent:
        return WearoutError(
            f"{name} has no column {' and no column '.join(mapping.absent)}. Its headings are {listed(headings)}. "
            "Correct the [[sources]] entry in wearout.toml, or export the file with that column."
        )
    column = mapping.missing[0]
    spare = [heading.text for heading in headings if heading.index not in mapping.used]
    nearest = nearest_names(column, spare)
    plural = len(mapping.missing) > 1
    fix = f"columns = {{ {column} = {shown(nearest[0] if nearest else 'its heading')} }}"
    if column in ("work_type", "asset_class", "asset_id", "parameter", "structure"):
        example = "failure" if column == "work_type" else "..."
        fix += f', or, if every row has the same, constants = {{ {column} = "{example}" }}'
    return WearoutError(
        f"{name} looks like {mapping.kind}, but the required column{'s' * plural} {' and '.join(mapping.missing)} "
        f"{'are' if plural else 'is'} missing. Its headings are {listed(headings)}. Export it with "
        f"{'those columns' if plural else 'that column'}, or add a [[sources]] entry to wearout.toml with {fix}. "
        "`wearout confirm SITE` proposes one. If the file is something else, give its kind there, or skip = true."
    )


def listed(headings: list[Heading]) -> str:
    """Headings for a message."""
    return first_few([shown(heading.text) for heading in headings], _HEADINGS_SHOWN)


def class_name(name: str) -> str:
    """A class for lifetimes that name none: the name of their file."""
    stem = PurePosixPath(name.removesuffix(".gz")).stem
    return stem.strip() or name


def _strength(mapping: ColumnMapping) -> tuple[bool, int, int]:
    in_own_words = all(_is_own(mapping, column) for column in KINDS[mapping.kind].required)
    return in_own_words, len(mapping.marks), len(mapping.columns) + len(mapping.certain)


def _explains_all(mapping: ColumnMapping, headings: list[Heading]) -> bool:
    """Whether every column is read, empty, or only a row number or a remark."""
    used = mapping.used
    return all(h.index in used or not h.values or h.is_one_of("asides") for h in headings)


def _is_own(mapping: ColumnMapping, column: str) -> bool:
    heading = mapping.first(column)
    return heading is not None and key(column) in heading.keys


def _plausible(mapping: ColumnMapping, register: ColumnMapping | None, headings: list[Heading]) -> bool:
    if mapping.kind == "lifetimes" and mapping.columns.keys().isdisjoint({"failed", "entry_age", "age_lower"}):
        # A register may give each asset's age, and a log its hours.
        if "age" not in mapping.certain:
            return _explains_all(mapping, headings)
        if register and _is_own(mapping, "age") and "asset_id" in register.columns:
            return _is_own(mapping, "asset_class") and not register.marks and "criticality" not in register.columns
    if mapping.kind == "meters" and "reading" in mapping.columns and not mapping.marks:
        return _explains_all(mapping, headings)
    if mapping.kind == "inspections" and {"asset_id", "inspected_at"} <= set(mapping.missing):
        return False
    if mapping.kind == "inspections" and not mapping.parameters:
        return not mapping.columns.keys().isdisjoint({"value", "finding"}) or len(mapping.marks) > 1
    return True


def _is_history(orders: ColumnMapping) -> bool:
    """Whether the same assets come up again and again, with dates, costs or components."""
    asset = orders.first("asset_id")
    if asset is None or orders.columns.keys().isdisjoint({"reported_at", "cost", "component"}):
        return False
    return len(set(asset.values)) < 0.8 * len(asset.values) or {"reported_at", "component"} <= orders.columns.keys()


def _complete_bare_lifetimes(mapping: ColumnMapping, headings: list[Heading], name: str) -> None:
    """A lone column of numbers needs no exact heading, and lifetimes need no class."""
    filled = [heading for heading in headings if heading.values]
    lone = filled[0] if len(filled) == 1 and not mapping.columns else None
    if lone and lone.mostly(read_numeral) and (lone.unit or _ABOUT_LIVES.search(f"{lone.text} {class_name(name)}")):
        mapping.columns["age"] = [(lone,)]
    ages = mapping.first("age")
    is_numbered = len(filled) == 2 and ages and re.search(r"(?i)fail|t[bt]f", ages.text)
    if mapping.missing == ["asset_class"] and (is_numbered or _explains_all(mapping, headings)):
        mapping.constants["asset_class"] = class_name(name)
        mapping.notes.append("No column gives a class, so the class is named after the file.")


def _warn_of_running_clock(mapping: ColumnMapping, headings: list[Heading]) -> None:
    ages = mapping.first("age")
    machines = next((heading for heading in headings if heading.is_one_of("machines")), None)
    if ages and machines and machines.index not in mapping.used and ages.rises_within(machines) == 1:
        mapping.notes.append(
            f"Warning: {shown(ages.text)} only rises within each {shown(machines.text)}, like a running clock. "
            "Each age is taken as a whole life. If it is a running clock, give the times between failures instead."
        )
