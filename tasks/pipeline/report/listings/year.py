"""The year ahead: its budget, spares and plan."""

from wearout.tasks.pipeline.report.listings.declaration import ASSET, CLASS, COMPONENT, POSITION, WHY, Field, Listing

CASH = Field("cash_cost", "Cash", "money")
ADDED_RISK = Field("added_risk", "Added risk", "money")
PLANNED = Field("planned_on", "Planned", "date")
DUE = Field("due_on", "Due", "date")
CREW = Field("crew", "Crew")
LABOUR = Field("labour_hours", "Labour (hours)", "number")
JOB = (ASSET, COMPONENT, POSITION, Field("task", "Task", "word"))
PART = (Field("part_number", "Part"), Field("fits", "Fits"))

BUDGET_TOTAL = Listing(
    "Budget in total",
    "budget_summary",
    "from budget_summary",
    (
        Field("first_month", "From", "month"),
        CASH,
        Field("cash_lower", "Low", "money"),
        Field("cash_upper", "High", "money"),
        Field("last_year_cash", "Last twelve months", "money"),
        Field("lost_production_cost", "Lost production", "money"),
        Field("advice_cash_change", "Unapproved advice would add", "money"),
        WHY,
    ),
    1,
)

BUDGET_MONTHS = Listing(
    "Budget by month",
    "budget",
    """select month, sum(cash_cost) filter (category = 'routine') as routine,
           sum(cash_cost) filter (category = 'planned') as planned,
           sum(cash_cost) filter (category = 'corrective') as corrective,
           sum(cash_cost) as cash_cost, sum(lost_production_cost) as lost_production_cost
    from budget group by month\norder by month""",
    (
        Field("month", "Month", "month"),
        Field("routine", "Routine", "money", meaning="Cash for all work that is neither planned nor corrective."),
        Field("planned", "Planned", "money", meaning="Cash for replacements and overhauls."),
        Field("corrective", "Corrective", "money", meaning="Cash for failures and repairs."),
        Field("cash_cost", "All cash", "money"),
        Field("lost_production_cost", "Lost production", "money"),
    ),
    12,
)

BUDGET_LINES = Listing(
    "Budget by class",
    "budget",
    "from budget\norder by month, asset_class, category",
    (
        Field("month", "Month", "month"),
        CLASS,
        Field("category", "Work", "word"),
        CASH,
        Field("lost_production_cost", "Lost production", "money"),
    ),
    1000,
)

BUDGET_SCORES = Listing(
    "Budget in past years",
    "budget_scores",
    "from budget_scores\norder by first_day desc",
    (
        Field("first_day", "From", "date"),
        Field("booked_cash", "Booked", "money"),
        Field("budget_cash", "Budget would have said", "money"),
        Field("last_year_cash", "The year before", "money"),
    ),
    50,
    "The records are too short to score it.",
)

PLAN_TOTAL = Listing(
    "Plan in total",
    "year_plan_summary",
    "from year_plan_summary",
    (
        Field("jobs", "Jobs", "count"),
        Field("deferred_jobs", "Deferred", "count"),
        Field("cash_cost", "Cash of the jobs", "money"),
        ADDED_RISK,
        Field("budget", "Budget", "money"),
        Field("gap", "From the best, at most", "share"),
        Field("reason", "Limits", "reason"),
    ),
    1,
)

YEAR_JOBS = Listing(
    "Year plan",
    "year_plan",
    "from year_plan where not deferred\norder by planned_on, asset_id, work_key",
    (PLANNED, *JOB, DUE, Field("shutdown", "Shutdown"), CREW, LABOUR, CASH, ADDED_RISK, WHY),
    1000,
)

DEFERRED = Listing(
    "Deferred jobs",
    "year_plan",
    "from year_plan where deferred\norder by is_safety desc, added_risk desc nulls last, work_key",
    (*JOB, DUE, Field("is_safety", "Safety", "flag"), CASH, ADDED_RISK, WHY),
    500,
    "No job is deferred.",
)

SHUTDOWN_JOBS = Listing(
    "Shutdown lists",
    "year_plan",
    "select *, min(planned_on) over (partition by shutdown) as begins from year_plan where shutdown is not null\n"
    "order by begins, shutdown, planned_on, asset_id, work_key",
    (Field("shutdown", "Shutdown"), PLANNED, *JOB, Field("location", "Location"), CREW, LABOUR, CASH),
    1000,
    "No job is planned in a shutdown.",
)

CREW_LOAD = Listing(
    "Crew load",
    "crew_load",
    "from crew_load\norder by capacity_hours is null, crew, week",
    (
        CREW,
        Field("week", "Week from", "date"),
        Field("jobs", "Jobs", "count"),
        LABOUR,
        Field("capacity_hours", "Capacity (hours)", "number"),
    ),
    1000,
)

ORDERS = Listing(
    "Spares to order",
    "stock_levels",
    "from stock_levels where order_now > 0\norder by order_cost desc nulls last, part_number",
    (
        *PART,
        Field("order_now", "Order now", "count"),
        Field("order_cost", "Cost", "money"),
        Field("on_hand", "On hand", "number"),
        Field("on_order", "On order", "number"),
        Field("stock_level", "Level", "count"),
        Field("reserved", "Needed for jobs", "count"),
        Field("lead_time_days", "Lead time (days)", "number"),
    ),
    1000,
    "Nothing to order, as far as a stock list shows.",
)

STOCK = Listing(
    "Stock levels",
    "stock_levels",
    "from stock_levels\norder by demand_per_year desc nulls last, part_number",
    (
        *PART,
        Field("demand_per_year", "Used a year", "number"),
        Field("stock_level", "Level", "count"),
        Field("fill_rate", "Served from the shelf", "percent"),
        Field("current_fill_rate", "Served today", "percent"),
        Field("stock_value_change", "Change in stock value", "money"),
        WHY,
    ),
    1000,
)

LATE_PARTS = Listing(
    "Late parts",
    "late_parts",
    "from late_parts\norder by needed_on, asset_id, component, position, part_number",
    (ASSET, COMPONENT, POSITION, PART[0], Field("needed_on", "Needed", "date"), Field("arrives_on", "Arrives", "date")),
    500,
)

LISTINGS = {
    "budget_total": BUDGET_TOTAL,
    "budget_months": BUDGET_MONTHS,
    "budget_lines": BUDGET_LINES,
    "budget_scores": BUDGET_SCORES,
    "plan_total": PLAN_TOTAL,
    "year_jobs": YEAR_JOBS,
    "deferred_jobs": DEFERRED,
    "shutdown_jobs": SHUTDOWN_JOBS,
    "crew_load": CREW_LOAD,
    "spare_orders": ORDERS,
    "stock_levels": STOCK,
    "late_parts": LATE_PARTS,
}
