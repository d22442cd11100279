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
        Column("held_interval", "DOUBLE", "The interval that sets the date, which may be its own; NULL if none."),
        Column("due_at", "TIMESTAMP", "When it reaches, or reached, that interval at its asset's recent usage."),
        Column("overdue", "BOOLEAN", "Whether it is past the interval; false where there is none."),
        Column(
            "failure_probability",
            "DOUBLE",
            "The chance of failing within `horizon_days` if left, from all that is known of this part.",
        ),
        Column(
            "rate_ratio",
            "DOUBLE",
            "Its failure rate over that of its group's average part at the same age, from its attributes and record.",
        ),
        Column(
            "failure_ratio", "DOUBLE", "How many times as often as the rest of its group it fails, in the long run."
        ),
        Column("expected_failures", "DOUBLE", "Failures within `horizon_days` if left, with any that follow a first."),
        Column("expected_loss", "DOUBLE", "What those failures cost: money, with no criticality weight."),
        Column("remaining_life_days", "DOUBLE", "Median days to its next failure if left. At most 36,500."),
        Column("remaining_life_lower_days", "DOUBLE", "One such part in ten fails sooner than this."),
        Column("remaining_life_upper_days", "DOUBLE", "One such part in ten lasts longer than this."),
        Column("drivers", "VARCHAR", "What sets its risk apart from its group's, in words."),
        REASON,
        Column("from_readings", "BOOLEAN", "Whether its chance of failure is from its readings, and not its age."),
        Column("fit_at_odds", "BOOLEAN", "Whether its group's fit is at odds with other records, and so in doubt."),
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
        Column("expected_failures", "DOUBLE", "Failures to expect at the intervals that will be worked to."),
        Column("expected_replacements", "DOUBLE", "Planned replacements. Overdue ones fall in the first month."),
        Column("spares_needed", "BIGINT", "Parts that cover the month's demand at `spares_service_level`."),
        Column(
            "cumulative_spares_needed", "BIGINT", "Parts that cover all demand up to the month's end, at that level."
        ),
        Column("expected_cost", "DOUBLE", "Cost of those failures and replacements."),
        REASON,
    ),
)

ASSET_FORECAST = Table(
    "asset_forecast",
    "asset in service",
    ("asset_id",),
    (
        ASSET_ID,
        ASSET_CLASS,
        Column("expected_failures", "DOUBLE", "Breakdowns to expect within `horizon_days`, on any part or none."),
        Column("expected_downtime_hours", "DOUBLE", "Their downtime; NULL where none is booked or set."),
        Column("expected_cost", "DOUBLE", "Their cost, with lost production where that is priced."),
        Column("drivers", "VARCHAR", "What that rests on, in words."),
    ),
)

MODEL_SCORES = Table(
    "model_scores",
    "model of risk, and past period on which it was scored",
    ("model", "period_start"),
    (
        Column(
            "model",
            "VARCHAR",
            "For parts, `constant rate` or the terms used, such as `age + own record`. For assets, `moving frailty` or"
            " its rival, `90-day faded count`.",
        ),
        Column(
            "subject", "VARCHAR", "Whose failures it foretells: parts', or assets' breakdowns.", ("parts", "assets")
        ),
        Column("period_start", "TIMESTAMP", "The model was fitted to the records before this."),
        Column("period_end", "TIMESTAMP", "It was scored on the records from `period_start` to this."),
        Column(
            "chosen", "BOOLEAN", "Whether today's figures come from this model; NULL for assets, where none is chosen."
        ),
        Column("predictions", "BIGINT", "Chances scored: one for each part and stretch of the period."),
        Column("expected_failures", "DOUBLE", "Failures that it expected in the time that the parts served."),
        Column("actual_failures", "BIGINT", "Failures that those parts had."),
        Column("brier", "DOUBLE", "Mean squared error of the chances. Lower is better."),
        Column("log_loss", "DOUBLE", "Mean of -ln(the chance given to what happened). Lower is better."),
        Column("auc", "DOUBLE", "How often a part that failed had been given a higher chance than one that did not."),
        Column("deviance", "DOUBLE", "For assets, the mean Poisson deviance of the counts. Lower is better."),
    ),
)

ATTRIBUTE_EFFECTS = Table(
    "attribute_effects",
    "class, component, attribute and value of it",
    ("asset_class", "component", "attribute", "value"),
    (
        ASSET_CLASS,
        COMPONENT,
        Column("attribute", "VARCHAR", "The register's column, as named in `attributes`."),
        Column("value", "VARCHAR", "A category, a number, a range of numbers, or `(blank)`."),
        Column("parts", "BIGINT", "Parts with this value, in service or not."),
        Column("failures", "BIGINT", "Their failures."),
        Column("rate_ratio", "DOUBLE", "Their failure rate over the group's average, other things being equal."),
        Column("rate_ratio_lower", "DOUBLE", "Lower end of its 90% range."),
        Column("rate_ratio_upper", "DOUBLE", "Upper end of that range."),
        Column("used", "BOOLEAN", "Whether the attribute has a part in today's figures for this group."),
        REASON,
    ),
)

TABLES = (PM_SCHEDULE, FORECAST, ASSET_FORECAST, MODEL_SCORES, ATTRIBUTE_EFFECTS)
