"""Published tables of the records as understood."""

from wearout.tasks.foundations.kinds import KINDS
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

SOURCE_FILE = Column("source_file", "VARCHAR", "The file in the inbox, with its sheet or archive member.")
SOURCE_ROW = Column("source_row", "BIGINT", "The line or sheet row, as an editor shows it.")
KIND = Column("kind", "VARCHAR", "The kind of input; NULL for a file that was not understood.", tuple(KINDS))
COST_SOURCES = ("settings", "orders", "booked_only")

ASSETS = Table(
    "assets",
    "asset",
    ("asset_id",),
    (
        ASSET_ID,
        ASSET_CLASS,
        Column("installed_at", "TIMESTAMP", "When it was installed, from the register."),
        Column("retired_at", "TIMESTAMP", "When it was retired, from the register."),
        Column("operating_hours_per_year", "DOUBLE", "Running hours a year, from the register."),
        Column("criticality", "VARCHAR", "Criticality, as the register writes it."),
        Column("downtime_cost_per_hour", "DOUBLE", "Lost production, from the register or else the settings."),
        Column("location", "VARCHAR", "Location, from the register."),
        Column("description", "VARCHAR", "Description, from the register."),
        Column("registered", "BOOLEAN", "Whether a register lists it."),
        Column("observed_from", "TIMESTAMP", "From when its failures would have been recorded."),
        Column("observed_until", "TIMESTAMP", "Until when its failures would have been recorded."),
        Column("in_service", "BOOLEAN", "Whether it is taken to be working at `as_of`."),
        Column("silent", "BOOLEAN", "Whether its records have stopped for far longer than is usual for it."),
        Column("clock", "VARCHAR", "What its ages are measured by.", ("meter", "operating_hours", "calendar")),
        AGE_UNIT,
        Column("usage_per_hour", "DOUBLE", "Age that it gains in a calendar hour, at its recent usage."),
        REASON,
    ),
)

EVENTS = Table(
    "events",
    "failure or renewal, as understood",
    ("event_id",),
    (
        Column("event_id", "BIGINT", "Number of the event within this run."),
        ASSET_ID,
        ASSET_CLASS,
        Column("component", "VARCHAR", "The component; NULL for an overhaul, which renews them all."),
        Column("position", "VARCHAR", "The position that the orders name."),
        Column("work_type", "VARCHAR", "What happened.", ("failure", "replacement", "overhaul")),
        Column("work_order_id", "VARCHAR", "Number of the first order."),
        Column("reported_at", "TIMESTAMP", "When the first order was reported."),
        Column("completed_at", "TIMESTAMP", "When the work was completed; NULL if not given or not believable."),
        Column("occurred_at", "TIMESTAMP", "When the life ended: a failure's report, or planned work's completion."),
        Column("renewed_at", "TIMESTAMP", "When it was back in service: the completion, or else the report."),
        Column("failure_mode", "VARCHAR", "The first failure mode that the orders give."),
        Column("status", "VARCHAR", "Whether the work was done by `as_of`.", ("done", "open")),
        Column("cost", "DOUBLE", "Booked cost of all the orders."),
        Column("downtime_hours", "DOUBLE", "Booked downtime, or else for a failure the time to its completion."),
        Column("description", "VARCHAR", "Text of the first order."),
        Column("orders", "BIGINT", "How many orders were merged into the event."),
        Column("merged_orders", "VARCHAR", "Those orders, by number or else by file and row, separated by commas."),
        SOURCE_FILE,
        SOURCE_ROW,
        REASON,
        Column("renews", "BOOLEAN", "Whether the part was made new, and not only mended or still awaiting repair."),
        Column(
            "downtime_source",
            "VARCHAR",
            "Whether `downtime_hours` was `booked`, or `elapsed` from report to completion.",
            ("booked", "elapsed"),
        ),
    ),
)

LIVES = Table(
    "lives",
    "component life",
    ("life_id",),
    (
        Column("life_id", "BIGINT", "Number of the life within this run."),
        Column("asset_id", "VARCHAR", "The asset; NULL for a row of a lifetimes file."),
        ASSET_CLASS,
        COMPONENT,
        POSITION,
        Column("started_at", "TIMESTAMP", "When the life began, or observation did if `age_known` is false."),
        Column("ended_at", "TIMESTAMP", "When the life, or its observation, ended."),
        Column("age", "DOUBLE", "Age at the end. A lower bound if `age_known` is false."),
        Column("entry_age", "DOUBLE", "Age from which a failure would have been recorded."),
        Column("age_lower", "DOUBLE", "Where set, the failure lies between this age and `age`."),
        Column("count", "BIGINT", "How many like lives the row stands for."),
        AGE_UNIT,
        Column("failed", "BOOLEAN", "Whether it ended in a failure."),
        Column(
            "ended_by",
            "VARCHAR",
            "What ended it. `as_of` is a life still running; `suspension` comes from a lifetimes file.",
            ("failure", "replacement", "overhaul", "retirement", "as_of", "end_of_records", "suspension"),
        ),
        Column("work_order_id", "VARCHAR", "The order that ended it."),
        Column("event_id", "BIGINT", "The row of `events` that ended it."),
        Column("failure_mode", "VARCHAR", "How it failed."),
        Column("stress", "DOUBLE", "The stress of an accelerated test."),
        Column("age_known", "BOOLEAN", "Whether the age at the start is known."),
        Column("in_service", "BOOLEAN", "Whether this is the current life of a component on an asset in service."),
        Column("used", "BOOLEAN", "Whether the fit uses it."),
        REASON,
    ),
)

COMPONENTS = Table(
    "components",
    "class and component",
    ("asset_class", "component"),
    (
        ASSET_CLASS,
        COMPONENT,
        AGE_UNIT,
        Column("units_in_service", "BIGINT", "Components of this kind working at `as_of`."),
        Column("usage_per_hour", "DOUBLE", "Mean age gained in a calendar hour; NULL where that is unknown."),
        Column("operating_time", "DOUBLE", "All observed age, including stretches that the fit leaves out."),
        Column("observed_failures", "BIGINT", "Failures in that time, without minor repairs: the divisor of MTBF."),
        Column("failures_left_out", "BIGINT", "Recorded failures that the fit cannot use."),
        Column("planned_cost", "DOUBLE", "Cost of a planned replacement."),
        Column("failure_cost", "DOUBLE", "Cost of a failure."),
        Column("planned_cost_source", "VARCHAR", "Its source. `booked_only` lacks lost production.", COST_SOURCES),
        Column("failure_cost_source", "VARCHAR", "Its source. `booked_only` lacks lost production.", COST_SOURCES),
        Column("booked_failure_cost", "DOUBLE", "Mean booked cost of a failure, without lost production."),
        Column("planned_downtime_hours", "DOUBLE", "Downtime of a planned replacement."),
        Column("failure_downtime_hours", "DOUBLE", "Downtime of a failure."),
        Column("downtime_cost_per_hour", "DOUBLE", "Median cost of lost production over the class's assets."),
        REASON,
    ),
)

QUARANTINE = Table(
    "quarantine",
    "row set aside",
    ("source_file", "source_row", "rule", "message"),
    (
        SOURCE_FILE,
        SOURCE_ROW,
        KIND,
        Column("rule", "VARCHAR", "The check that the row failed."),
        Column("message", "VARCHAR", "The file, the row, the cause and the fix."),
        Column("record", "VARCHAR", "The row as it was written."),
    ),
)

DATA_QUALITY = Table(
    "data_quality",
    "check and file",
    ("source_file", "kind", "rule"),
    (
        SOURCE_FILE,
        KIND,
        Column("rule", "VARCHAR", "The check."),
        Column("rows_checked", "BIGINT", "Rows that the check looked at."),
        Column("rows_failed", "BIGINT", "Rows that failed it."),
    ),
)

SOURCE_FILES = Table(
    "source_files",
    "file, sheet or archive member loaded so far",
    ("source_file", "version"),
    (
        SOURCE_FILE,
        Column("version", "BIGINT", "Counts the times that the file was saved under this name, from 1."),
        Column("sha256", "VARCHAR", "Hash of the file's bytes."),
        KIND,
        Column("rows_read", "BIGINT", "Records in it: loaded + duplicates + set aside."),
        Column("rows_loaded", "BIGINT", "Records that the results draw on."),
        Column("rows_duplicate", "BIGINT", "Records that repeat another, or that a later export replaced."),
        Column("rows_set_aside", "BIGINT", "Records that failed a check."),
        Column("newest_record_at", "TIMESTAMP", "Date of its newest record."),
        Column("notes", "VARCHAR", "How it was read."),
    ),
)

RECORDS_PERIOD = Table(
    "records_period",
    "run",
    ("records_start",),
    (
        Column("records_start", "TIMESTAMP", "Failures are taken as recorded from this moment."),
        Column("records_end", "TIMESTAMP", "And until this one: `as_of`, unless the records have stopped."),
        Column("reason", "VARCHAR", "Why `records_start` is that moment."),
    ),
)

NOTICES = Table(
    "notices",
    "thing that the run assumed or warns of",
    ("level", "topic", "message"),
    (
        Column("level", "VARCHAR", "Whether it needs attention.", ("warning", "info")),
        Column("topic", "VARCHAR", "What it is about, such as `records_start`."),
        Column("message", "VARCHAR", "What was found, and what to do."),
    ),
)

TABLES = (ASSETS, EVENTS, LIVES, COMPONENTS, QUARANTINE, DATA_QUALITY, SOURCE_FILES, RECORDS_PERIOD, NOTICES)
