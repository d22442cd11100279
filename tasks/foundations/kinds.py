"""The kinds of input, with their columns as every later stage sees them. Timestamps are in UTC."""

from dataclasses import dataclass
from typing import Literal, get_args

Kind = Literal[
    "assets",
    "work_orders",
    "inspections",
    "meters",
    "lifetimes",
    "systems",
    "decisions",
    "corrections",
    "plans",
    "glossary",
    "stock",
]
WorkType = Literal["failure", "replacement", "overhaul", "ignore"]
Status = Literal["done", "open", "cancelled"]
Consequence = Literal["economic", "safety", "environment", "hidden"]

WORK_TYPES: tuple[str, ...] = get_args(WorkType)
STATUSES: tuple[str, ...] = get_args(Status)
CONSEQUENCES: tuple[str, ...] = get_args(Consequence)
STRUCTURES = ("series", "parallel", "standby", "alternating")
TERM_KINDS = ("phrase", "activity", "prefix")

TEXT, NUMBER, TIME, FLAG = "VARCHAR", "DOUBLE", "TIMESTAMP", "BOOLEAN"


@dataclass(frozen=True)
class InputKind:
    """The columns of one kind of input, with their SQL types, and those that a file must have."""

    columns: dict[str, str]
    required: tuple[str, ...]
    answers: tuple[str, ...] = ()
    """In a form for an engineer, the columns to fill in. A row with none of them filled is no record."""
    details: tuple[str, ...] = ()
    """Columns that a record can do without. An unreadable one is left blank, and none tells two rows apart."""


KINDS: dict[Kind, InputKind] = {
    "assets": InputKind(
        {
            "asset_id": TEXT,
            "asset_class": TEXT,
            "installed_at": TIME,
            "retired_at": TIME,
            "operating_hours_per_year": NUMBER,
            "criticality": TEXT,
            "downtime_cost_per_hour": NUMBER,
            "location": TEXT,
            "description": TEXT,
            "status": TEXT,
            "site_id": TEXT,
        },
        required=("asset_id", "asset_class"),
    ),
    "work_orders": InputKind(
        {
            "asset_id": TEXT,
            "work_type": TEXT,
            "reported_at": TIME,
            "work_order_id": TEXT,
            "completed_at": TIME,
            "component": TEXT,
            "position": TEXT,
            "failure_mode": TEXT,
            "status": TEXT,
            "cost": NUMBER,
            "downtime_hours": NUMBER,
            "description": TEXT,
            "asset_class": TEXT,
            "priority": TEXT,
            "work_key": TEXT,
            "site_id": TEXT,
            "labour_hours": NUMBER,
            "crew": TEXT,
            "plan_id": TEXT,
            "due_at": TIME,
            "activity_code": TEXT,
        },
        required=("asset_id", "work_type", "reported_at"),
        details=("labour_hours", "crew", "plan_id", "due_at", "activity_code"),
    ),
    "inspections": InputKind(
        {
            "asset_id": TEXT,
            "inspected_at": TIME,
            "parameter": TEXT,
            "value": NUMBER,
            "finding": TEXT,
            "component": TEXT,
            "position": TEXT,
            "site_id": TEXT,
        },
        required=("asset_id", "inspected_at", "parameter"),
    ),
    "meters": InputKind(
        {"asset_id": TEXT, "read_at": TIME, "reading": NUMBER, "unit": TEXT, "site_id": TEXT},
        required=("asset_id", "read_at", "reading"),
    ),
    "lifetimes": InputKind(
        {
            "asset_class": TEXT,
            "age": NUMBER,
            "component": TEXT,
            "failed": FLAG,
            "entry_age": NUMBER,
            "age_lower": NUMBER,
            "count": NUMBER,
            "unit": TEXT,
            "stress": NUMBER,
            "failure_mode": TEXT,
        },
        required=("asset_class", "age"),
    ),
    "systems": InputKind(
        {
            "system_id": TEXT,
            "member": TEXT,
            "structure": TEXT,
            "required": NUMBER,
            "crews": NUMBER,
            "priority": NUMBER,
            "downtime_cost_per_hour": NUMBER,
        },
        required=("system_id", "member", "structure"),
    ),
    "decisions": InputKind(
        {
            "asset_class": TEXT,
            "component": TEXT,
            "decision": TEXT,
            "interval": NUMBER,
            "age_unit": TEXT,
            "planned_cost": NUMBER,
            "failure_cost": NUMBER,
            "consequence": TEXT,
            "decided_on": TIME,
            "decided_by": TEXT,
            "note": TEXT,
            "based_on_run": TEXT,
            "confirm_unusual": FLAG,
        },
        required=("asset_class", "component", "decision"),
        answers=("decision", "interval", "planned_cost", "failure_cost", "consequence"),
    ),
    "corrections": InputKind(
        {
            "work_order_id": TEXT,
            "asset_id": TEXT,
            "reported_at": TIME,
            "work_type": TEXT,
            "component": TEXT,
            "renews": FLAG,
            "decided_on": TIME,
            "decided_by": TEXT,
            "note": TEXT,
            "based_on_run": TEXT,
        },
        required=("asset_id", "reported_at", "renews"),
        answers=("work_type", "component", "renews"),
    ),
    "plans": InputKind(
        {
            "asset_id": TEXT,
            "asset_class": TEXT,
            "interval": NUMBER,
            "unit": TEXT,
            "component": TEXT,
            "plan_id": TEXT,
            "description": TEXT,
            "site_id": TEXT,
        },
        required=("interval",),
    ),
    "glossary": InputKind(
        {
            "term": TEXT,
            "term_kind": TEXT,
            "component": TEXT,
            "work_type": TEXT,
            "asset_class": TEXT,
            "withdraw": FLAG,
            "decided_on": TIME,
            "decided_by": TEXT,
            "note": TEXT,
            "based_on_run": TEXT,
        },
        required=("term", "term_kind"),
        answers=("component", "work_type", "asset_class", "withdraw"),
    ),
    "stock": InputKind(
        {
            "part_number": TEXT,
            "component": TEXT,
            "asset_class": TEXT,
            "quantity_per_job": NUMBER,
            "unit_cost": NUMBER,
            "lead_time_days": NUMBER,
            "on_hand": NUMBER,
            "on_order": NUMBER,
        },
        required=("part_number", "component"),
    ),
}
