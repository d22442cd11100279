"""Published tables of the parts in service: each one's risk, and what they will need."""

from wearout.tasks.foundations.tables.declaration import (
    AGE_UNIT,
    ASSET_CLASS,
    ASSET_ID,
    COMPONENT,
    POSITION,
    REASON,
    Column,
    Table,
)

PM_SCHEDULE = Table(
    "pm_schedule",
    "component in service",
    ("asset_id", "component", "position"),
    (
        ASSET_ID,
        ASSET_CLASS,
        COMPONENT,
        POSITION,
        Column("age", "DOUBLE", "Age at `as_of`. A lower bound if `age_known` is false."),
        AGE_UNIT,
        Column("age_known", "BOOLEAN", "Whether it is known when the part was fitted."),
        Column("held_interval", "DOUBLE", "The interval that sets the date; NULL where no replacement is advised."),
        Column("due_at", "TIMESTAMP", "When it reaches, or reached, that interval at its asset's recent usage."),
        Column("overdue", "BOOLEAN", "Whether it is past the interval; false where there is none."),
        Column(
            "failure_probability", "DOUBLE", "The chance, from age alone, of failing within `horizon_days` if left."
        ),
        REASON,
    ),
)

FORECAST = Table(
    "forecast",
    "month, class and component in service",
    ("month", "asset_class", "component"),
    (
        Column("month", "DATE", "First day of the calendar month. There are twelve, starting with that of `as_of`."),
        ASSET_CLASS,
        COMPONENT,
        Column("days", "DOUBLE", "Days covered: the first month counts from `as_of`."),
        Column("expected_failures", "DOUBLE", "Failures to expect if the advice is followed."),
        Column("expected_replacements", "DOUBLE", "Planned replacements. Overdue ones fall in the first month."),
        Column("spares_needed", "BIGINT", "Parts that cover the month's demand at `spares_service_level`."),
        Column(
            "cumulative_spares_needed", "BIGINT", "Parts that cover all demand up to the month's end, at that level."
        ),
        Column("expected_cost", "DOUBLE", "Cost of those failures and replacements."),
        REASON,
    ),
)

TABLES = (PM_SCHEDULE, FORECAST)
