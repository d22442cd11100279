"""Published tables of what engineers have decided, and of the CMMS's plans."""

from wearout.tasks.foundations.kinds import TERM_KINDS
from wearout.tasks.foundations.tables.declaration import ACTIONS, AGE_UNIT, CLOCKS, Column, Table
from wearout.tasks.foundations.tables.records import SOURCE_FILE, SOURCE_ROW

APPROVED_AS = (
    Column("approved_amount", "DOUBLE", "The approved interval as it was given, in `approved_unit`."),
    Column("approved_unit", "VARCHAR", "Its unit, such as months, hours or km."),
    Column("approved_clock", "VARCHAR", "Whether it counts time that passes, or use.", CLOCKS),
)
APPROVAL = (
    Column("age_clock", "VARCHAR", "Whether the row's ages count time that passes, or use.", CLOCKS),
    *APPROVED_AS,
    Column("approved_days", "DOUBLE", "The approved interval in days, where it is on the calendar."),
    Column("working_interval", "DOUBLE", "The interval in force, as an age: the approved one, or else trusted advice."),
    Column("approved_cost_rate", "DOUBLE", "`cost_rate` under what was approved; NULL beyond the cost curve's ends."),
    Column("approved_saving_per_year", "DOUBLE", "`saving_per_year` under what was approved; NULL unless `trusted`."),
)
"""Columns of `pm_intervals`."""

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
        Column("approved_interval", "DOUBLE", "The interval that was approved, as an age then. It never changes."),
        *APPROVED_AS,
        Column(
            "advised_action",
            "VARCHAR",
            "The advice that the decision answered.",
            ACTIONS,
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
        Column("queried", "BOOLEAN", "Whether the interval was held back as far too short or too long."),
        Column("other_site", "VARCHAR", "The site that its workbook was made for, where that is another."),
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

_TERM = (
    Column("term_kind", "VARCHAR", "A phrase in the texts, an activity code, or the start of asset IDs.", TERM_KINDS),
    Column("term", "VARCHAR", "The phrase, code or prefix."),
)
_LOGGED = {column.name: column for column in DECISION_LOG.columns}

GLOSSARY_LOG = Table(
    "glossary_log",
    "answer that an engineer has given for every order with a term",
    ("decision_id",),
    (
        _LOGGED["decision_id"],
        *_TERM,
        Column("subject", "VARCHAR", "What the term tells.", ("component", "work_type", "asset_class")),
        Column("answer", "VARCHAR", "The answer; NULL for one that withdraws those before it."),
        *(_LOGGED[name] for name in ("decided_on", "decided_by", "note", "outcome", "other_site", "based_on_run")),
        SOURCE_FILE,
        SOURCE_ROW,
        _LOGGED["reason"],
    ),
    order=("term_kind", "term", "subject", "decided_on"),
)

FREQUENT_TERMS = Table(
    "frequent_terms",
    "term that the review workbook asks about",
    ("term_kind", "rank"),
    (
        *_TERM,
        Column("rank", "BIGINT", "Its place among its kind, from 1, by what an answer would settle."),
        Column("orders", "BIGINT", "The orders that have it. One order may have several phrases."),
        Column("cost", "DOUBLE", "Their booked cost, before any credits."),
        Column("downtime_hours", "DOUBLE", "Their booked downtime."),
        Column("unnamed_failures", "BIGINT", "Those of them that are failures and name no part."),
        Column("unnamed_cost", "DOUBLE", "The cost of those."),
        Column("unnamed_hours", "DOUBLE", "The downtime of those."),
        Column("read_as", "VARCHAR", "How the orders are read now, the commonest first, with counts."),
        Column("samples", "VARCHAR", "Up to three texts or IDs."),
        Column("answer", "VARCHAR", "What engineers have said of it."),
    ),
)

TABLES = (DECISION_LOG, PM_PLANS, GLOSSARY_LOG, FREQUENT_TERMS)
