"""Published tables of what engineers have decided, and of the CMMS's plans."""

from wearout.tasks.foundations.tables.declaration import AGE_UNIT, Column, Table
from wearout.tasks.foundations.tables.records import SOURCE_FILE, SOURCE_ROW

DECISION_LOG = Table(
    "decision_log",
    "answer that an engineer has given",
    ("decision_id",),
    (
        Column("decision_id", "VARCHAR", "Names the answer, in every run alike."),
        Column("asset_class", "VARCHAR", "The class; NULL for a corrected order."),
        Column("component", "VARCHAR", "The component; NULL for a corrected order."),
        Column("asset_id", "VARCHAR", "The asset of a corrected order."),
        Column("work_order_id", "VARCHAR", "The corrected order."),
        Column(
            "subject",
            "VARCHAR",
            "What was decided. The last three correct an order.",
            ("interval", "planned_cost", "failure_cost", "consequence", "work_type", "component", "renews"),
        ),
        Column("answer", "VARCHAR", "The answer: `approve` or `reject` for an interval, or else the value given."),
        Column("approved_interval", "DOUBLE", "The interval that was approved, which never changes."),
        Column(
            "advised_action",
            "VARCHAR",
            "The advice that the decision answered.",
            ("replace", "run_to_failure", "collect_data"),
        ),
        Column("advised_interval", "DOUBLE", "The interval that was advised then."),
        AGE_UNIT,
        Column("decided_on", "DATE", "The day given, or else the day on which the answer was first read."),
        Column("decided_by", "VARCHAR", "Who decided, as written."),
        Column("note", "VARCHAR", "Their note."),
        Column(
            "outcome",
            "VARCHAR",
            "What became of it. `overruled` lost to a conflicting answer, and `future` is dated after `as_of`.",
            ("in_force", "superseded", "overruled", "future", "not_applied"),
        ),
        Column("stale", "BOOLEAN", "Whether its sheet showed advice that had moved by the time it was read."),
        Column("advice_moved", "BOOLEAN", "For an interval in force: whether the advice has since moved away."),
        Column("based_on_run", "VARCHAR", "The run that made its sheet."),
        SOURCE_FILE,
        SOURCE_ROW,
        Column("reason", "VARCHAR", "Why that is the outcome."),
    ),
    order=("asset_class", "component", "asset_id", "work_order_id", "subject", "decided_on"),
)

PM_PLANS = Table(
    "pm_plans",
    "PM plan in the CMMS, and component that it renews",
    ("source_file", "source_row", "component"),
    (
        Column("plan_id", "VARCHAR", "The plan's number in the CMMS."),
        Column("asset_id", "VARCHAR", "The asset; NULL for a plan that covers a class."),
        Column("asset_class", "VARCHAR", "The class."),
        Column("component", "VARCHAR", "The component that it renews; NULL where it renews none that is known."),
        Column("description", "VARCHAR", "The plan's text."),
        Column("plan_interval", "DOUBLE", "Its interval as an age; NULL where it is not used."),
        AGE_UNIT,
        Column("used", "BOOLEAN", "Whether it counts towards today's practice."),
        SOURCE_FILE,
        SOURCE_ROW,
        Column("reason", "VARCHAR", "Why it is not used."),
    ),
)

TABLES = (DECISION_LOG, PM_PLANS)
