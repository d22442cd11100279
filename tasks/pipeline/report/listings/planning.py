"""What is due, and what it will need."""

from wearout.sql import query
from wearout.tasks.pipeline.report.listings.declaration import (
    AGE_KNOWN,
    ASSET,
    CLASS,
    COMPONENT,
    EXPECTED_LOSS,
    FAILS_SOON,
    LINKED_COMPONENT,
    PARAMETER,
    POSITION,
    Field,
    Listing,
)

DEMAND = (
    Field("expected_failures", "Failures", "number"),
    Field("expected_replacements", "Planned replacements", "number"),
    Field("expected_cost", "Expected cost", "money"),
)

WORK = Listing(
    "Work list",
    "work_list",
    "from work_list where status = 'due'\norder by priority, work_key",
    (
        Field("priority", "Priority", "count"),
        ASSET,
        Field("short_text", "Job"),
        Field("planned_on", "Planned", "date"),
        Field("earliest_on", "Earliest", "date"),
        Field("latest_on", "Latest", "date"),
        Field("approval", "Approval", "word"),
        EXPECTED_LOSS,
        Field("work_order_id", "Open order"),
    ),
    500,
    "No job is due.",
)

SCHEDULE = Listing(
    "Replacements due",
    "pm_schedule",
    query("report/schedule"),
    (
        ASSET,
        CLASS,
        LINKED_COMPONENT,
        POSITION,
        Field("age", "Age", "age"),
        AGE_KNOWN,
        Field("held_interval", "Interval in force", "age"),
        Field("due_at", "Due", "date"),
        Field("overdue", "Overdue", "flag"),
        Field("approval", "Approval", "word", meaning="Whether an engineer has approved its interval."),
        FAILS_SOON,
    ),
    2000,
    "No component has a replacement date.",
)


def _replacements(approval: str) -> Listing:
    """The page shows these two side by side."""
    kept = {"asset_id", "component", "position", "age", "age_known", "held_interval", "due_at"}
    return Listing(
        f"Replacements by {approval} intervals",
        SCHEDULE.source,
        SCHEDULE.where(f"approval = '{approval}'"),
        tuple(field for field in SCHEDULE.fields if field.name in kept),
        1000,
    )


APPROVED, PROPOSED = _replacements("approved"), _replacements("proposed")

INSPECTIONS = Listing(
    "Inspections due",
    "inspection_schedule",
    "from inspection_schedule order by next_due_at nulls last, asset_id, component, parameter",
    (
        ASSET,
        COMPONENT,
        POSITION,
        PARAMETER,
        Field("current_interval_days", "Today's interval (days)", "number"),
        Field("interval_days", "Advised interval (days)", "number"),
        Field("last_inspected_at", "Last", "date"),
        Field("next_due_at", "Next due", "date"),
        Field("overdue", "Overdue", "flag"),
        Field("missed_share", "Failures missed", "share"),
    ),
    1000,
)

MONTHS = Listing(
    "Forecast by month",
    "forecast",
    query("report/months"),
    (
        Field("month", "Month", "month"),
        Field("days", "Days", "number"),
        *DEMAND,
        Field("groups_without_cost", "Groups with no cost", "count", meaning="Components left out of the cost."),
    ),
    24,
)

SPARES = Listing(
    "Spares for the forecast",
    "forecast",
    query("report/spares"),
    (
        CLASS,
        LINKED_COMPONENT,
        *DEMAND,
        Field(
            "busiest_month_spares",
            "Spares for the busiest month",
            "count",
            meaning="Parts that cover any one month's demand.",
        ),
        Field("year_spares", "Spares for all of it", "count", meaning="Parts that cover all the forecast's demand."),
    ),
    2500,
)
