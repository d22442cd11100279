"""Routine work, open orders, and how the totals follow from the files."""

from wearout.tasks.pipeline.report.listings.declaration import ASSET, CLASS, COMPONENT, Field, Listing

ROUTINE_WORK = Listing(
    "Routine work",
    "routine_work",
    "from routine_work\norder by routine_no",
    (
        Field("plan_id", "Plan"),
        CLASS,
        Field("description", "Job"),
        Field("assets", "Assets", "count"),
        Field("jobs", "Times done", "count"),
        Field("interval_days", "Every (days)", "number"),
        Field("jobs_per_year", "Jobs a year", "number"),
        Field("cost_per_year", "Cost a year", "money"),
        Field("labour_hours_per_year", "Labour hours a year", "number"),
        Field("on_time_share", "On time", "share"),
        Field("repair_share", "Followed by a repair", "share"),
        Field("chance_repair_share", "By chance alone", "share"),
    ),
    500,
)

BACKLOG = Listing(
    "Backlog",
    "backlog",
    "select open_for, category, sum(orders)::BIGINT as orders, sum(overdue_orders)::BIGINT as overdue_orders, "
    "sum(cost order by asset_class) as cost, min(oldest_reported_at) as oldest_reported_at, "
    "first(oldest_order order by backlog.oldest_reported_at, oldest_order) as oldest_order "
    "from backlog group by from_days, open_for, category\norder by from_days desc, category",
    (
        Field("open_for", "Open for", meaning="Time from the report to the end of the records."),
        Field("category", "Kind of work", "word"),
        Field("orders", "Orders", "count"),
        Field("overdue_orders", "Overdue", "count"),
        Field("cost", "Booked so far", "total_money"),
        Field("oldest_reported_at", "Oldest", "date"),
        Field("oldest_order", "Its order"),
    ),
    100,
)

RECONCILIATION = Listing(
    "From the files to the totals",
    "reconciliation",
    "from reconciliation\norder by measure <> 'orders', measure, outcome <> 'read', outcome <> 'published', outcome",
    (
        Field("measure", "Measure", "word"),
        Field("outcome", "Outcome", "word"),
        Field("amount", "Amount", "total"),
        Field("reason", "Meaning", "reason"),
    ),
    100,
)

OUTLIERS = Listing(
    "Figures that may be mistyped",
    "outlying_figures",
    "from outlying_figures\norder by measure, amount desc, event_id",
    (
        ASSET,
        COMPONENT,
        Field("orders", "Orders"),
        Field("occurred_at", "When", "date"),
        Field("measure", "Figure", "word"),
        Field("amount", "Booked", "total"),
        Field("ceiling", "Most believed", "number"),
    ),
    500,
)

LISTINGS = {"routine_work": ROUTINE_WORK, "backlog": BACKLOG, "reconciliation": RECONCILIATION, "outliers": OUTLIERS}
