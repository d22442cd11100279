"""The rows that the stages of systems read and hand on. Each field is the column of that name."""

from dataclasses import dataclass, field, fields
from datetime import datetime
from typing import Any, TypeVar

from wearout.tasks.foundations.database import Connection

Row = TypeVar("Row")

Cells = dict[str, str | float | datetime | None]
"""A row on its way to a published table, whose declaration gives each column's type and meaning."""


def read_rows(db: Connection, kind: type[Row], sql: str, **parameters: Any) -> list[Row]:
    """A query's rows as dataclasses. Columns that are not fields are left out."""
    table = db.sql(sql, params=parameters).to_arrow_table()
    wanted = [each.name for each in fields(kind) if each.name in table.column_names]  # type: ignore[arg-type]
    rows = zip(*(table[name].to_pylist() for name in wanted), strict=True)
    return [kind(**dict(zip(wanted, row, strict=True))) for row in rows]


def changed(row: Row, **values: Any) -> Row:
    """A copy with other values. On rows as wide as these, `dataclasses.replace` takes ten times as long."""
    other = object.__new__(type(row))
    other.__dict__ = vars(row) | values
    return other


@dataclass(frozen=True)
class Listing:
    """A row of the systems file: one member of one system."""

    system_id: str
    member: str
    priority: float | None
    structure: str | None
    required: float | None
    crews: float | None
    downtime_cost_per_hour: float | None
    source_file: str
    source_row: int


@dataclass
class Block:
    """A row of `system_blocks`: one system of the block diagram. `problem` says why it cannot be assessed."""

    name: str
    structure: str | None = None
    required: int | None = None
    crews: int | None = None
    downtime_cost_per_hour: float | None = None
    members: list[str] = field(default_factory=list)
    """By priority in a standby system. Elsewhere order means nothing, so they go by name."""
    asset_count: int | None = None
    top_level: bool = True
    problem: str | None = None


@dataclass(kw_only=True)
class ModelledPart:
    """All that a model is built from. Each field is published, and described, in `system_components`."""

    system_id: str = ""
    asset_id: str
    asset_class: str
    component: str
    position: str | None
    age: float
    distribution: str | None
    shape: float | None
    scale: float | None
    threshold: float | None
    usage_per_hour: float = 0.0
    under_repair: bool = False
    fault_rate: float = 0.0
    idle_failure_rate: float = 0.0
    idle_ageing: float = 0.0
    start_failure_probability: float = 0.0
    test_interval_hours: float | None = None
    common_cause_share: float = 0.0
    minimal_repair: bool = False
    repair_hours: float | None = None
    repair_sigma: float | None = None
    replacement_interval: float | None = None
    replacement_hours: float | None = None


@dataclass(kw_only=True)
class PartFacts(ModelledPart):
    """A row of `system_parts`. Fields without a default come from `parts.sql`; the settings and clocks add the rest."""

    group_id: int | None
    """None for a component that only a fault has named."""
    retired_at: datetime | None
    clock: str
    asset_unit: str
    asset_usage: float
    """What the asset gains in a calendar hour, in `asset_unit`."""
    age_unit: str
    per_asset_unit: float | None
    """One `asset_unit` in the life model's `age_unit`; None where one cannot be turned into the other."""
    entry_age: float
    age_known: bool | None
    is_current: bool | None
    started_hour: float
    """When its latest life began, in hours from `as_of`."""
    ended_hour: float
    fitted_on_assets: bool | None
    early_window: float | None = None
    early_hazard_after_repair: float | None = None
    early_hazard_when_new: float | None = None
    retained_age_share: float | None = None
    failures_left_out: int | None
    failure_downtime_hours: float | None
    planned_downtime_hours: float | None
    recorded_repairs: int
    mean_repair_hours: float
    """This and the next three describe the recorded repairs, and hold only where there are two or more."""
    mean_log_hours: float
    log_hours_variance: float
    recorded_sigma: float
    hours_in_open_repair: float | None
    hours_since_detection: float | None
    severity_modifier: float | None
    mttf_hours: float | None
    failure_probability: float | None
    fault_repair_hours: float | None
    repair_by: datetime | None
    advised_interval: float | None
    lacks_sigma: bool = False
    repair_is_assumed: bool = False
    near_fault_rate: float | None = None
    """Failures per hour from its open fault, within the horizon."""
    unavailability_target: float = 0.0
    idle_hours: float | None = None
    """None unless it waits as a spare."""
