"""Published tables that look back at earlier runs."""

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

RECORDED_ON = Column("recorded_on", "DATE", "The `as_of` date of the run that gave the figures; its last run that day.")

CHANGES = Table(
    "changes",
    "decision that moved since the last run",
    ("source_table", "subject", "field"),
    (
        Column("subject", "VARCHAR", "What the decision is about: a class and component, a fault, or a system."),
        Column("field", "VARCHAR", "The column that moved, or `open_fault` for a fault that opened or closed."),
        Column("previous", "VARCHAR", "Its value in the last run; NULL if it had none."),
        Column("current", "VARCHAR", "Its value now; NULL if it has none."),
        Column("reason", "VARCHAR", "Why it moved."),
        Column(
            "source_table",
            "VARCHAR",
            "The table that holds the decision.",
            ("pm_intervals", "risk_ranking", "system_availability"),
        ),
    ),
)

WORK_LIST = Table(
    "work_list",
    "job that is due within the horizon, or was due and no longer is",
    ("work_key",),
    (
        Column("work_key", "VARCHAR", "Names the job within its site, and stays the same when its date moves."),
        Column("work", "VARCHAR", "A replacement by age, or the repair of a detected fault.", ("replace", "repair")),
        ASSET_ID,
        ASSET_CLASS,
        COMPONENT,
        POSITION,
        Column("due_on", "DATE", "The day to do it by, in the site's time zone; NULL if none can be given."),
        Column("status", "VARCHAR", "`withdrawn`: done, or no longer advised.", ("due", "later", "withdrawn")),
        Column("change", "VARCHAR", "Since the last run.", ("new", "moved", "withdrawn", "unchanged")),
        Column("previous_due_on", "DATE", "`due_on` in the last run."),
        Column("changed_on", "DATE", "The `as_of` date of the run that last changed the row."),
        Column("failure_probability", "DOUBLE", "Chance of failing within the horizon."),
        REASON,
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
        Column("action", "VARCHAR", "The advice that day.", ("replace", "run_to_failure", "collect_data")),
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
    ("recorded_on", "asset_id", "component", "parameter"),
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
    ),
)

TABLES = (CHANGES, WORK_LIST, INTERVAL_HISTORY, RISK_HISTORY, AVAILABILITY_HISTORY)
