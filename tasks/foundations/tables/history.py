"""Published tables that look back at earlier runs."""

from typing import Literal, get_args

from wearout.tasks.foundations.tables.declaration import (
    ACTIONS,
    AGE_UNIT,
    ASSET_CLASS,
    ASSET_ID,
    CLOCKS,
    COMPONENT,
    POSITION,
    REASON,
    TASK,
    Column,
    Table,
)
from wearout.tasks.foundations.tables.review import APPROVED_AS

RECORDED_ON = Column("recorded_on", "DATE", "The `as_of` date of the run that gave the figures; its last run that day.")
ASSET_NUMBER = Column("asset_number", "VARCHAR", "The asset's number in the CMMS.")
IS_LOCATION = Column("is_location", "BOOLEAN", "Whether `asset_number` is the key of a location in the CMMS.")
SITE_ID = Column("site_id", "VARCHAR", "The asset's site in the CMMS; NULL where the exports name none.")
SHORT_TEXT = Column("short_text", "VARCHAR", "A title for the order, of 40 characters at most.")
JobState = Literal[
    "later",
    "to_order",
    "ordered",
    "in_progress",
    "joined",
    "unrecorded",
    "to_cancel",
    "to_check",
    "withdrawn",
]
JOB_STATES = get_args(JobState)

CHANGES = Table(
    "changes",
    "decision that moved since the last run",
    ("source_table", "subject", "field"),
    (
        Column("subject", "VARCHAR", "What the decision is about: a class and component, a fault, or a system."),
        Column("field", "VARCHAR", "The column that moved, `open_fault`, or `asset_class` for a renamed class."),
        Column("previous", "VARCHAR", "Its value in the last run; NULL if it had none."),
        Column("current", "VARCHAR", "Its value now; NULL if it has none."),
        Column("reason", "VARCHAR", "Why it moved."),
        Column(
            "source_table",
            "VARCHAR",
            "The table that holds the decision.",
            ("pm_intervals", "risk_ranking", "system_availability"),
        ),
        Column("importance", "BIGINT", "Order of importance, from 1: urgent faults, approvals, then advice by saving."),
    ),
    order=("importance",),
)

WORK_LIST = Table(
    "work_list",
    "job that is due within the horizon, or was due and no longer is",
    ("work_key",),
    (
        Column("work_key", "VARCHAR", "Names the job within its site, and stays the same when its date moves."),
        Column(
            "work",
            "VARCHAR",
            "A replacement by age, or the repair of a detected fault; NULL for any other `task`.",
            ("replace", "repair"),
        ),
        ASSET_ID,
        ASSET_CLASS,
        COMPONENT,
        POSITION,
        Column("due_on", "DATE", "The day to do it by, in the site's time zone; NULL if none can be given."),
        Column("status", "VARCHAR", "`withdrawn`: done, or no longer advised.", ("due", "later", "withdrawn")),
        Column("change", "VARCHAR", "Of `due_on`, since the last run.", ("new", "moved", "withdrawn", "unchanged")),
        Column("previous_due_on", "DATE", "`due_on` in the last run."),
        Column("changed_on", "DATE", "The `as_of` date of the run that last changed the row."),
        Column("failure_probability", "DOUBLE", "Chance of failing within the horizon."),
        REASON,
        TASK,
        SHORT_TEXT,
        Column("priority", "BIGINT", "Order of importance, from 1; NULL once withdrawn."),
        Column(
            "expected_loss",
            "DOUBLE",
            "Expected cost of failures within the horizon, if the job is left; NULL with `done_with`.",
        ),
        Column("cost", "DOUBLE", "Cost of a planned replacement of the component; NULL with `done_with`."),
        Column("approval", "VARCHAR", "That of a replacement's interval; NULL otherwise.", ("proposed", "approved")),
        Column("planned_on", "DATE", "The day to give the order. It is in the window, and never in the past."),
        Column("previous_planned_on", "DATE", "`planned_on` in the last run."),
        Column("earliest_on", "DATE", "The first day of the window in which moving the job costs little."),
        Column("latest_on", "DATE", "The last day of that window. For an overdue job, its turn in the backlog."),
        Column("stop_key", "VARCHAR", "The same for jobs on one asset that are planned for one stop."),
        Column("work_order_id", "VARCHAR", "The open order that covers the job; NULL if none does."),
        Column("done_with", "VARCHAR", "The key of another job on the same part, whose order does this one too."),
        Column("done_order_id", "VARCHAR", "A completed order with this key, whose work the records do not show."),
        Column("opened_at", "TIMESTAMP", "The renewal, detection, inspection or test that the job follows."),
        Column("location", "VARCHAR", "The asset's location, from the register."),
        ASSET_NUMBER,
        SITE_ID,
        Column("state", "VARCHAR", "Where the job stands, which says what a scheduler is to do.", JOB_STATES),
        Column("previous_state", "VARCHAR", "`state` in the last run; NULL if the job was not listed.", JOB_STATES),
        IS_LOCATION,
    ),
    order=("priority",),
)

APPROVED_PLANS = Table(
    "approved_plans",
    "asset and component with an approved interval, and PM plan that it has",
    ("asset_id", "component", "plan_id"),
    (
        ASSET_ID,
        ASSET_CLASS,
        COMPONENT,
        Column("plan_id", "VARCHAR", "The asset's PM plan for this component in the CMMS; NULL if none was found."),
        SHORT_TEXT,
        Column("approved_interval", "DOUBLE", "The interval that was approved."),
        AGE_UNIT,
        Column("interval_days", "DOUBLE", "That interval in days; one on a meter, at the asset's recent usage."),
        ASSET_NUMBER,
        SITE_ID,
        Column("reason", "VARCHAR", "Why the row has no `interval_days`."),
        IS_LOCATION,
        *APPROVED_AS,
        Column("plan_text", "VARCHAR", "The plan's own text."),
        Column("plan_clock", "VARCHAR", "What the plan counts today.", CLOCKS),
        Column("import_action", "VARCHAR", "What the import files do for it; NULL if nothing.", ("add", "change")),
        Column("import_note", "VARCHAR", "What a person must do, where the plan cannot be changed by import."),
    ),
)

INTERVAL_HISTORY = Table(
    "interval_history",
    "date, class and component",
    ("recorded_on", "asset_class", "component"),
    (
        RECORDED_ON,
        ASSET_CLASS,
        COMPONENT,
        Column("action", "VARCHAR", "The advice that day.", ACTIONS),
        Column("recommended_interval", "DOUBLE", "The best replacement age that day."),
        Column("held_interval", "DOUBLE", "The replacement age that set the due dates."),
        AGE_UNIT,
        Column("saving_per_year", "DOUBLE", "The expected saving a year."),
        Column("reason", "VARCHAR", "Why the row has no interval."),
    ),
)

RISK_HISTORY = Table(
    "risk_history",
    "date and open detection",
    ("recorded_on", "asset_id", "component", "position", "parameter"),
    (
        RECORDED_ON,
        ASSET_ID,
        ASSET_CLASS,
        COMPONENT,
        Column("parameter", "VARCHAR", "What was measured."),
        Column("risk_rank", "BIGINT", "Its place in that day's ranking; 1 is the most urgent."),
        Column("failure_probability", "DOUBLE", "Chance of failing within the horizon."),
        Column("risk", "DOUBLE", "That chance times the consequence."),
        Column("reason", "VARCHAR", "Why the row has no risk."),
        POSITION,
    ),
)

AVAILABILITY_HISTORY = Table(
    "availability_history",
    "date and system",
    ("recorded_on", "system_id"),
    (
        RECORDED_ON,
        Column("system_id", "VARCHAR", "The system."),
        Column("penrose_availability", "DOUBLE", "Penrose's survival figure that day."),
        Column("reliability", "DOUBLE", "Chance of no system failure over the mission, without repairs."),
        Column("availability", "DOUBLE", "Long-run share of time up."),
        Column("simulated_availability", "DOUBLE", "Simulated share of the mission up, from that day's ages."),
        Column("reason", "VARCHAR", "Why the row has no availability."),
        Column("reliability_with_repair", "DOUBLE", "Chance of no system failure over the mission, with repairs."),
    ),
)

TABLES = (CHANGES, WORK_LIST, APPROVED_PLANS, INTERVAL_HISTORY, RISK_HISTORY, AVAILABILITY_HISTORY)
