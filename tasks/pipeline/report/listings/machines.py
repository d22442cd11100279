"""What the records say of each machine, with no model, and the details of each."""

from wearout.sql import query
from wearout.tasks.pipeline.report.listings.declaration import (
    AGE_KNOWN,
    CLASS,
    EXPECTED_LOSS,
    FAILS_SOON,
    LINKED_COMPONENT,
    POSITION,
    Field,
    Listing,
)
from wearout.tasks.pipeline.report.listings.risks import DOUBTFUL, LIKELIEST, PARTS

PERIOD = query("report/period")

KPIS = (
    Field("breakdowns", "Breakdowns", "count"),
    Field("downtime_hours", "Downtime (hours)", "total"),
    Field("downtime_source", "Downtime is", "word"),
    Field("cost", "Booked cost", "total_money"),
    Field("mtbf_hours", "MTBF (hours)", "number"),
    Field("mttr_hours", "MTTR (hours)", "number"),
    Field("availability", "Availability", "uptime"),
    Field("planned_share", "Planned share", "share"),
)

MACHINES = Listing(
    "Machines",
    "asset_kpis",
    query("report/machines").format(period=f"({PERIOD})", likeliest=f"({LIKELIEST})"),
    (
        Field("asset_id", "Asset", links=True),
        CLASS,
        *KPIS,
        Field("worsening", "Getting worse", "flag", meaning="Whether its breakdowns have risen beyond chance."),
        Field("expected_failures", "Expected in {horizon}", "number", meaning="Breakdowns to expect: a forecast."),
        Field("doubtful", "Doubtful", "flag", meaning="Whether most of that forecast rests on weak life models."),
    ),
    1000,
)

GROUPS = Listing(
    "Classes and locations",
    "group_kpis",
    f"from group_kpis semi join ({PERIOD}) using (period) where level <> 'location' or name <> 'unspecified'\n"
    "order by level <> 'site', level, downtime_hours desc nulls last, cost desc nulls last, breakdowns desc, name",
    (Field("level", "Level", "word"), Field("name", "Name"), *KPIS),
    500,
)

# The details of the machines that the page holds, which are in `shown_assets`.
_SHOWN = "semi join shown_assets using (asset_id)"
_OF_EACH = "greatest(5, least(200, {rows} // (select count(*) from shown_assets)))"

PERIODS = Listing(
    "Figures by period",
    "asset_kpis",
    f"from asset_kpis {_SHOWN} where observed_hours > 0 or jobs > 0\norder by period = 'all', period, asset_id",
    (Field("period", "Period", "word"), Field("period_start", "From", "date"), *KPIS),
    3 * MACHINES.max_rows,
)

BREAKDOWNS = Listing(
    "Breakdowns",
    "breakdowns",
    f"select * from breakdowns {_SHOWN} "
    f"qualify max(breakdown_no) over (partition by asset_id) - breakdown_no < {_OF_EACH.format(rows=10_000)}\n"
    "order by started_at desc, asset_id, breakdown_no desc",
    (
        Field("started_at", "Reported", "date"),
        Field("work_order_id", "Order"),
        Field("description", "Text"),
        Field("downtime_hours", "Downtime (hours)", "number"),
        Field("cost", "Booked cost", "total_money"),
        Field("orders", "Rows", "count"),
    ),
    10_001,
    "No breakdown is recorded.",
)

OWN_PARTS = Listing(
    "Parts",
    "pm_schedule",
    f"select * from ({PARTS.unsorted_sql}) {_SHOWN} where component <> 'unspecified' qualify row_number() over "
    "(partition by asset_id order by doubtful, expected_loss desc, failure_probability desc, component, position) "
    f"<= {_OF_EACH.format(rows=5000)}\n"
    "order by doubtful, expected_loss desc, failure_probability desc, asset_id, component, position",
    (
        LINKED_COMPONENT,
        POSITION,
        Field("age", "Age", "age"),
        AGE_KNOWN,
        Field("due_at", "Due", "date"),
        FAILS_SOON,
        EXPECTED_LOSS,
        DOUBTFUL,
    ),
    5001,
)

JOBS = Listing(
    "Jobs",
    "work_list",
    f"from work_list {_SHOWN} where status <> 'withdrawn'\norder by priority, work_key",
    (
        Field("short_text", "Job"),
        Field("status", "Status", "word"),
        Field("due_on", "Due", "date"),
        Field("approval", "Approval", "word"),
        Field("work_order_id", "Open order"),
    ),
    3000,
)
