"""The tables that the report and the workbook show, each declared once."""

import re
from dataclasses import dataclass
from typing import Literal

from wearout.sql import query

FieldKind = Literal[
    "text",
    "reason",
    "word",
    "count",
    "row",
    "number",
    "reading",
    "age",
    "money",
    "percent",
    "uptime",
    "date",
    "month",
    "flag",
]


@dataclass(frozen=True)
class Field:
    """A column as people see it. `{horizon}` in a label stands for the site's. An `age` takes the row's `age_unit`."""

    name: str
    label: str
    kind: FieldKind = "text"
    links: bool = False

    def heading(self, currency: str, horizon: str) -> str:
        label = self.label.format(horizon=horizon)
        return f"{label} ({currency})" if self.kind == "money" and currency else label


@dataclass(frozen=True)
class Listing:
    """Rows in the order of their importance, so that a cap drops the least. `source` is the table that has them all."""

    title: str
    source: str
    sql: str
    fields: tuple[Field, ...]
    max_rows: int
    empty: str = "None."

    @property
    def unsorted_sql(self) -> str:
        """The query less its closing `order by` line, for counting: DuckDB would sort the rows even for that."""
        return re.sub(r"\norder by [^()]*$", "", self.sql)


ASSET = Field("asset_id", "Asset")
CLASS = Field("asset_class", "Class")
COMPONENT = Field("component", "Component")
LINKED_COMPONENT = Field("component", "Component", links=True)
POSITION = Field("position", "Position")
PARAMETER = Field("parameter", "Parameter", "word")
AGE_KNOWN = Field("age_known", "Age is exact", "flag")
WHY = Field("reason", "Why", "reason")
FAILS_SOON = Field("failure_probability", "Fails within {horizon}", "percent")
EXPECTED_LOSS = Field("expected_loss", "Expected loss", "money")
LIFE_LEFT = Field("remaining_life_days", "Life left (days)", "number")
DEMAND = (
    Field("expected_failures", "Failures", "number"),
    Field("expected_replacements", "Planned replacements", "number"),
    Field("expected_cost", "Expected cost", "money"),
)
DOWNTIME = Field("expected_downtime_hours", "Downtime (hours)", "number")
LOST_PRODUCTION = Field("expected_lost_production", "Lost production", "money")

FAULTS = Listing(
    "Open faults",
    "risk_ranking",
    query("report/faults"),
    (
        Field("risk_rank", "Rank", "count"),
        Field("asset_id", "Asset", links=True),
        COMPONENT,
        POSITION,
        Field("repair_by", "Repair by", "date"),
        FAILS_SOON,
        EXPECTED_LOSS,
        LIFE_LEFT,
        Field("criticality", "Criticality"),
        Field("detected_at", "Detected", "date"),
        PARAMETER,
        Field("description", "Description"),
        WHY,
    ),
    1000,
    "No fault is open.",
)

PARTS = Listing(
    "Parts at risk",
    "pm_schedule",
    query("report/parts"),
    (
        ASSET,
        CLASS,
        LINKED_COMPONENT,
        POSITION,
        EXPECTED_LOSS,
        FAILS_SOON,
        LIFE_LEFT,
        Field("remaining_life_lower_days", "80%: from", "number"),
        Field("remaining_life_upper_days", "to", "number"),
        Field("drivers", "What drives it"),
    ),
    500,
)

SCORES = Listing(
    "Predicted and actual",
    "model_scores",
    query("report/scores"),
    (
        Field("period_start", "From", "date"),
        Field("period_end", "To", "date"),
        Field("actual_failures", "Failures that happened", "count"),
        Field("expected_failures", "Predicted", "number"),
        Field("constant_expected", "Predicted by a constant rate", "number"),
        Field("auc", "Pairs ranked rightly", "percent"),
        Field("constant_auc", "By a constant rate", "percent"),
        Field("model", "The model uses"),
    ),
    100,
)

EFFECTS = Listing(
    "Effects of attributes",
    "attribute_effects",
    "from attribute_effects where used\norder by failures desc, asset_class, component, attribute, value",
    (
        CLASS,
        LINKED_COMPONENT,
        Field("attribute", "Attribute"),
        Field("value", "Value"),
        Field("rate_ratio", "Times the average rate", "number"),
        Field("rate_ratio_lower", "90%: from", "number"),
        Field("rate_ratio_upper", "to", "number"),
        Field("parts", "Parts", "count"),
        Field("failures", "Failures", "count"),
    ),
    1000,
    "No attribute improved the predictions, so none is used.",
)

GROUPS = Listing(
    "Replacement intervals",
    "pm_intervals",
    query("report/groups"),
    (
        CLASS,
        LINKED_COMPONENT,
        Field("advice", "Advice"),
        Field("current_interval", "Today's interval", "age"),
        Field("plan_interval", "Advised interval", "age"),
        Field("clock", "Hours", "word"),
        Field("trusted_saving", "Saving a year", "money"),
        Field("counted_lower", "80%: from", "money"),
        Field("counted_upper", "to", "money"),
        Field("standing", "Evidence", "word"),
        Field("at_stake", "At stake", "word"),
        Field("asked_approval", "Approval", "word"),
        Field("approved_interval", "Approved interval", "age"),
        Field("observed_failures", "Failures", "count"),
        Field("mtbf", "MTBF", "age"),
        Field("weibull_shape", "Weibull shape", "number"),
        Field("advice_reason", "Why", "reason"),
    ),
    2500,
)

SYSTEMS = Listing(
    "Systems",
    "system_availability",
    query("report/systems"),
    (
        Field("system_id", "System", links=True),
        Field("outage_probability", "Chance of an outage", "percent"),
        DOWNTIME,
        LOST_PRODUCTION,
        Field("simulated_availability", "Mission availability", "uptime"),
        Field("availability", "Long-run availability", "uptime"),
        Field("structure", "Structure"),
        Field("assets", "Assets", "count"),
        Field("is_part", "Part of another", "flag"),
        WHY,
    ),
    600,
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
        Field("held_interval", "Interval", "age"),
        Field("due_at", "Due", "date"),
        Field("overdue", "Overdue", "flag"),
        Field("approval", "Approval", "word"),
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
        f"from ({SCHEDULE.sql}) where approval = '{approval}'",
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
        Field("missed_share", "Failures missed", "percent"),
    ),
    1000,
)

MONTHS = Listing(
    "Forecast by month",
    "forecast",
    query("report/months"),
    (Field("month", "Month", "month"), *DEMAND, Field("groups_without_cost", "Groups with no cost", "count")),
    24,
)

SPARES = Listing(
    "Spares for twelve months",
    "forecast",
    query("report/spares"),
    (
        CLASS,
        LINKED_COMPONENT,
        *DEMAND,
        Field("busiest_month_spares", "Spares for the busiest month", "count"),
        Field("year_spares", "Spares for the year", "count"),
    ),
    2500,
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

CAUSES_OF_COST = Listing(
    "Causes to remove",
    "findings",
    "from findings\norder by cost_per_year desc nulls last, events desc, asset_class, component, finding",
    (
        CLASS,
        COMPONENT,
        Field("finding", "Finding", "word"),
        Field("cost_per_year", "Cost a year", "money"),
        Field("reason", "What was found", "reason"),
    ),
    500,
)

CHECKS = Listing(
    "Failed checks",
    "model_checks",
    'from model_checks where not passed\norder by asset_class, component, "check"',
    (Field("check", "Check", "word"), WHY),
    GROUPS.max_rows,
)

SAFEGUARDS = Listing(
    "More than money at stake",
    "inspection_advice",
    "from inspection_advice\norder by consequence = 'hidden', asset_class, component",
    (
        CLASS,
        LINKED_COMPONENT,
        Field("consequence", "At stake", "word"),
        Field("task", "Needs", "word"),
        Field("interval_days", "Test every (days)", "number"),
    ),
    500,
)

COST = Field("cost", "Booked cost", "money")
DOWNTIME_BOOKED = Field("downtime_hours", "Downtime (hours)", "number")
JOBS = (Field("jobs", "Jobs", "count"), Field("failures", "Failures", "count"))
SHARES = (
    COST,
    Field("cost_share", "Share", "percent"),
    Field("cumulative_cost_share", "Running share", "percent"),
    Field("largest_cost", "Dearest job", "money"),
    DOWNTIME_BOOKED,
    *JOBS,
    Field("minor_repairs", "Minor repairs", "count"),
)

PARETO = Listing(
    "Cost by component",
    "component_pareto",
    "from component_pareto\norder by cost_rank, downtime_rank, failures desc, asset_class, component",
    (CLASS, COMPONENT, *SHARES),
    500,
)

DOWNTIME_PARETO = Listing(
    "Downtime by component",
    "component_pareto",
    "from component_pareto where downtime_hours > 0\norder by downtime_rank, asset_class, component",
    (CLASS, COMPONENT, DOWNTIME_BOOKED, Field("cumulative_downtime_share", "Running share", "percent")),
    20,
)

ASSET_PARETO = Listing(
    "Cost by asset",
    "asset_pareto",
    "from asset_pareto\norder by cost_rank, downtime_rank, failures desc, asset_id",
    (ASSET, CLASS, *SHARES),
    500,
)

YEARS = Listing(
    "By year",
    "spend_by_year",
    "from spend_by_year\norder by year desc",
    (
        Field("year", "Year", "row"),
        Field("part_year", "Part of a year", "flag"),
        Field("asset_years", "Asset-years", "number"),
        *JOBS,
        COST,
        Field("corrective_cost", "Corrective", "money"),
        Field("planned_cost", "Planned", "money"),
        Field("other_cost", "Other", "money"),
        DOWNTIME_BOOKED,
        Field("failures_per_asset_year", "Failures per asset-year", "number"),
        Field("cost_per_asset_year", "Cost per asset-year", "money"),
    ),
    150,
)

BEFORE_AFTER = Listing(
    "Before and after",
    "before_after",
    "from before_after\norder by verdict = 'too_early', decided_on, asset_class, component",
    (
        CLASS,
        COMPONENT,
        Field("decided_on", "Approved on", "date"),
        Field("failure_rate_before", "Failures before", "number"),
        Field("failure_rate_after", "Failures after", "number"),
        Field("cost_rate_before", "Cost before", "money"),
        Field("cost_rate_after", "Cost after", "money"),
        Field("verdict", "So far", "word"),
        WHY,
    ),
    500,
)

ALARMS = Listing(
    "Alarms to review",
    "suggested_alarms",
    "from suggested_alarms where alarm_state <> 'sound'\n"
    "order by alarm_state = 'not_set', caught_share desc, asset_class, component, parameter",
    (
        CLASS,
        COMPONENT,
        PARAMETER,
        Field("alarm_state", "Today's alarm is", "word"),
        Field("alarm_limit", "Today's alarm", "reading"),
        Field("suggested_alarm", "Suggested alarm", "reading"),
        Field("direction", "Worse when", "word"),
        Field("caught_share", "Past failures it would catch", "percent"),
    ),
    500,
    "Every alarm that could be checked against past failures is sound.",
)

BAD_ACTORS = Listing(
    "Bad actors",
    "bad_actors",
    "from bad_actors order by excess_cost desc nulls last, excess_failures desc, asset_id",
    (
        ASSET,
        CLASS,
        Field("component", "Worst component", links=True),
        Field("failures", "Failures", "count"),
        Field("expected_failures", "Expected of its class", "number"),
        Field("excess_cost", "Cost of the excess", "money"),
    ),
    500,
)

CHANGES = Listing(
    "Changes",
    "changes",
    query("report/changes"),
    (
        Field("subject", "Subject"),
        Field("field", "What moved", "word"),
        Field("previous", "Last run"),
        Field("current", "Now"),
        WHY,
    ),
    500,
    "No decision moved.",
)

SET_ASIDE = Listing(
    "Rows set aside",
    "quarantine",
    # Every rule gets its turn, so that a cap hides none of them.
    "select * replace (left(record, 500) as record) from quarantine "
    "order by row_number() over (partition by rule order by source_file, source_row, message), rule",
    (
        Field("source_file", "File"),
        Field("source_row", "Row", "row"),
        Field("message", "Cause and fix", "reason"),
        Field("record", "As written", "reason"),
    ),
    500,
    "No row was set aside.",
)

FILES = Listing(
    "Files",
    "source_files",
    "from source_files order by newest_record_at desc nulls last, source_file, version",
    (
        Field("source_file", "File"),
        Field("kind", "Kind", "word"),
        Field("rows_read", "Rows read", "count"),
        Field("rows_loaded", "Loaded", "count"),
        Field("rows_duplicate", "Duplicates", "count"),
        Field("rows_set_aside", "Set aside", "count"),
        Field("newest_record_at", "Newest record", "date"),
        Field("notes", "How it was read", "reason"),
    ),
    500,
)

# The rest appear only within the details of one group or system.

LIVES = Listing(
    "Lives and work orders",
    "lives",
    query("report/lives"),
    (
        ASSET,
        POSITION,
        Field("started_at", "From", "date"),
        Field("ended_at", "To", "date"),
        Field("age", "Age", "age"),
        AGE_KNOWN,
        Field("entry_age", "Observed from age", "age"),
        Field("age_lower", "Failed after age", "age"),
        Field("count", "Count", "count"),
        Field("ended_by", "Ended by", "word"),
        Field("merged_orders", "Work orders"),
        Field("description", "Order text"),
        Field("used", "In the fit", "flag"),
        Field("reason", "Note", "reason"),
    ),
    25_000,
)

POLICIES = Listing(
    "Policies",
    "pm_policies",
    "from pm_policies order by asset_class, component, policy <> 'cost', policy",
    (
        Field("policy", "Policy", "word"),
        Field("optimal_interval", "Best interval", "age"),
        Field("cost_rate", "Cost per unit of age", "money"),
        Field("reliability", "Chance of lasting it", "percent"),
        Field("availability", "Availability", "uptime"),
    ),
    6 * GROUPS.max_rows,
)

DECISIONS = Listing(
    "Engineers' decisions",
    "decision_log",
    "from decision_log where asset_class is not null\norder by decided_on desc, decision_id",
    (
        Field("decided_on", "Decided on", "date"),
        Field("decided_by", "By"),
        Field("subject", "Subject", "word"),
        Field("answer", "Answer"),
        Field("approved_interval", "Interval", "age"),
        Field("outcome", "Outcome", "word"),
        Field("note", "Note", "reason"),
    ),
    5000,
)

MODES = Listing(
    "Failure modes",
    "mode_fits",
    "from mode_fits order by failures desc, asset_class, component, failure_mode",
    (
        Field("failure_mode", "Mode"),
        Field("failures", "Failures", "count"),
        Field("failure_share", "Share", "percent"),
        Field("weibull_shape", "Weibull shape", "number"),
        Field("weibull_scale", "Weibull scale", "age"),
        Field("b10_life", "B10 life", "age"),
    ),
    10_000,
)

CAUSES = Listing(
    "Causes of outages",
    "system_components",
    "from system_components order by failure_share desc nulls last, system_id, asset_id, component, position",
    (
        ASSET,
        COMPONENT,
        POSITION,
        Field("age", "Age today", "age"),
        Field("repair_hours", "Repair (hours)", "number"),
        Field("failure_share", "Share of outages", "percent"),
        DOWNTIME,
    ),
    10_000,
)

DUTY_OPTIONS = Listing(
    "Ways of running the system",
    "duty_options",
    "from duty_options order by system_id, arrangement",
    (
        Field("arrangement", "Arrangement"),
        Field("is_current", "Today's", "flag"),
        Field("reliability_with_repair", "Chance of no outage", "percent"),
        Field("expected_repairs", "Repairs", "number"),
        DOWNTIME,
        LOST_PRODUCTION,
    ),
    2 * SYSTEMS.max_rows,
)

SPARE_TESTS = Listing(
    "Tests of idle spares",
    "spare_tests",
    "from spare_tests order by system_id, asset_id",
    (
        ASSET,
        Field("current_test_interval_days", "Today's interval (days)", "number"),
        Field("test_interval_days", "Advised interval (days)", "number"),
        WHY,
    ),
    2000,
)
