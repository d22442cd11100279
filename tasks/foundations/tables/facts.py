"""Published tables of what the records say, with no model. docs/facts.md gives the definitions at length."""

from wearout.tasks.foundations.tables.declaration import ASSET_CLASS, ASSET_ID, Column, Table

LOCATION = Column("location", "VARCHAR", "The asset's location in the register; NULL with none.")
MONTH = Column("month", "DATE", "First day of the calendar month, in the site's time zone.")
PERIOD = (
    Column(
        "period",
        "VARCHAR",
        "The twelve months up to the end of the records, the twelve before those, or all the records.",
        ("last_12_months", "previous_12_months", "all"),
    ),
    Column("period_start", "TIMESTAMP", "When the period begins, or the records do if that is later."),
    Column("period_end", "TIMESTAMP", "When it ends."),
)
GROUP = (
    Column("level", "VARCHAR", "What the row adds up. Each level holds every asset.", ("site", "class", "location")),
    Column("name", "VARCHAR", "The class or location; `unspecified` for no location, and `all` for the site."),
)
DOWNTIME_SOURCE = Column(
    "downtime_source",
    "VARCHAR",
    "`booked` on the orders, or, where none ever books any, `elapsed` from report to close. They are never added up.",
    ("booked", "elapsed"),
)
KPIS = (
    Column("observed_hours", "DOUBLE", "Calendar hours in service and on record, without gaps in the records."),
    Column("breakdowns", "BIGINT", "Stops for corrective work. Orders that share a number or overlap are one."),
    Column("downtime_hours", "DOUBLE", "How long the breakdowns lasted; NULL where none ever has a downtime."),
    DOWNTIME_SOURCE,
    Column("cost", "DOUBLE", "Booked cost of all work, without lost production; NULL where the site books none."),
    Column(
        "mtbf_hours",
        "DOUBLE",
        "Observed hours less downtime, over the breakdowns within those hours. A month counts the downtime that fell "
        "in it, and a period that of the stops that began in it.",
    ),
    Column("mttr_hours", "DOUBLE", "`downtime_hours` over `timed_breakdowns`."),
    Column("availability", "DOUBLE", "Share of observed hours not lost to breakdowns; overlapping stops count once."),
    Column("planned_share", "DOUBLE", "Share of `jobs` that were not breakdowns; NULL in a log of breakdowns alone."),
    Column("timed_breakdowns", "BIGINT", "Breakdowns that have any downtime."),
    Column("unobserved_breakdowns", "BIGINT", "Breakdowns dated outside the observed hours, which no rate counts."),
    Column("booked_hours", "DOUBLE", "The plain sum of the downtime on the breakdowns' orders, overlaps and all."),
    Column("planned_downtime_hours", "DOUBLE", "Downtime booked on planned and routine work."),
    Column("jobs", "BIGINT", "Breakdowns, and finished planned and routine jobs."),
    Column("corrective_cost", "DOUBLE", "The part of `cost` booked on breakdowns."),
    Column("planned_cost", "DOUBLE", "The part booked on planned replacements, planned repairs and overhauls."),
    Column("routine_cost", "DOUBLE", "The part booked on all other work, such as services, inspections and accidents."),
)

ASSET_KPIS = Table(
    "asset_kpis", "asset and period", ("asset_id", "period"), (ASSET_ID, ASSET_CLASS, LOCATION, *PERIOD, *KPIS)
)
ASSET_MONTHS = Table(
    "asset_months",
    "asset and month in which it had work or was down",
    ("asset_id", "month"),
    (ASSET_ID, ASSET_CLASS, LOCATION, MONTH, *KPIS),
)
GROUP_KPIS = Table(
    "group_kpis", "site, class or location, and period", ("level", "name", "period"), (*GROUP, *PERIOD, *KPIS)
)
GROUP_MONTHS = Table(
    "group_months",
    "site, class or location, and month that was on record or had work",
    ("level", "name", "month"),
    (*GROUP, MONTH, Column("part_month", "BOOLEAN", "Whether the site's records cover only a part of it."), *KPIS),
)

BREAKDOWNS = Table(
    "breakdowns",
    "stop of an asset for corrective work",
    ("asset_id", "breakdown_no"),
    (
        ASSET_ID,
        ASSET_CLASS,
        Column("breakdown_no", "BIGINT", "Its place among the asset's breakdowns, from 1."),
        Column("started_at", "TIMESTAMP", "When its first order was reported."),
        Column("completed_at", "TIMESTAMP", "The last completion of its orders."),
        Column("downtime_hours", "DOUBLE", "How long it lasted. Hours that two of its orders both cover count once."),
        DOWNTIME_SOURCE,
        Column("cost", "DOUBLE", "The cost booked on all its orders."),
        Column("orders", "BIGINT", "Its rows in the exports."),
        Column("work_order_id", "VARCHAR", "The number of its first order."),
        Column("description", "VARCHAR", "That order's text."),
    ),
)

RECONCILIATION = Table(
    "reconciliation",
    "measure and outcome. The other outcomes add up to `read`",
    ("measure", "outcome"),
    (
        Column("measure", "VARCHAR", "Rows of orders, or what they book.", ("orders", "cost", "downtime_hours")),
        Column("outcome", "VARCHAR", "`read` from the files, `published` in the totals, or why it was left out."),
        Column("amount", "DOUBLE", "How many, or how much."),
        Column("reason", "VARCHAR", "What the outcome means, and where to find its rows."),
    ),
)

OUTLYING_FIGURES = Table(
    "outlying_figures",
    "cost or downtime that is in the totals, but was left out of a part's mean as probably mistyped",
    ("event_id", "measure"),
    (
        Column("event_id", "BIGINT", "Its row of `events`."),
        Column("measure", "VARCHAR", "Which figure.", ("cost", "downtime_hours")),
        ASSET_ID,
        ASSET_CLASS,
        Column("component", "VARCHAR", "The component whose mean it was left out of."),
        Column("orders", "VARCHAR", "The orders that book it, by number or else by file and row."),
        Column("occurred_at", "TIMESTAMP", "When the work happened."),
        Column("amount", "DOUBLE", "The figure."),
        Column("ceiling", "DOUBLE", "The most believed: ten times what nine in ten like jobs stay within."),
        Column("source_file", "VARCHAR", "The file of its first order."),
        Column("source_row", "BIGINT", "That order's row."),
    ),
)

ROUTINE_WORK = Table(
    "routine_work",
    "PM plan, or job that recurs on a class under one text",
    ("routine_no",),
    (
        Column("routine_no", "BIGINT", "Its place by `cost_per_year` and then by `jobs_per_year`, from 1."),
        Column("plan_id", "VARCHAR", "The PM plan; NULL for a recurring job that names none."),
        ASSET_CLASS,
        Column("description", "VARCHAR", "Its commonest text."),
        Column("assets", "BIGINT", "The assets that it was done on."),
        Column("jobs", "BIGINT", "Times that it was done, over all the records."),
        Column("last_done_on", "DATE", "The last of those."),
        Column("interval_days", "DOUBLE", "The median time between two of them on one asset, on different days."),
        Column("jobs_per_year", "DOUBLE", "Jobs in the last twelve months, scaled up where the records are shorter."),
        Column("cost_per_year", "DOUBLE", "The same for booked cost. The yearly figures need 90 days of records."),
        Column("labour_hours_per_year", "DOUBLE", "The same for labour hours."),
        Column("downtime_hours_per_year", "DOUBLE", "The same for booked downtime."),
        Column("jobs_with_due_date", "BIGINT", "Jobs that have both a due date and a completion."),
        Column("on_time_share", "DOUBLE", "The share of those completed by the day that they were due."),
        Column("repair_share", "DOUBLE", "Share of jobs with a corrective order on the asset in the next 7 days."),
        Column(
            "chance_repair_share", "DOUBLE", "That share for any 7 days of those assets. Only the excess is a find."
        ),
    ),
)

BACKLOG = Table(
    "backlog",
    "class, category and age of open orders",
    ("asset_class", "category", "from_days"),
    (
        ASSET_CLASS,
        Column("category", "VARCHAR", "The kind of work.", ("corrective", "planned", "routine")),
        Column("from_days", "BIGINT", "The least age in the band, from report to the end of the records."),
        Column("open_for", "VARCHAR", "The band in words, such as `30 to 89 days`."),
        Column("orders", "BIGINT", "Open orders. Rows that share a number and an asset are one."),
        Column("overdue_orders", "BIGINT", "Those past their due date; NULL where none has one."),
        Column("cost", "DOUBLE", "Cost booked on them so far."),
        Column("oldest_reported_at", "TIMESTAMP", "When the oldest was reported."),
        Column("oldest_order", "VARCHAR", "Its number."),
    ),
)

TABLES = (
    ASSET_KPIS,
    ASSET_MONTHS,
    GROUP_KPIS,
    GROUP_MONTHS,
    BREAKDOWNS,
    RECONCILIATION,
    OUTLYING_FIGURES,
    ROUTINE_WORK,
    BACKLOG,
)
