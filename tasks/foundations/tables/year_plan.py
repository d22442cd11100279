"""Published tables of the year's plan."""

from wearout.tasks.foundations.tables.declaration import ASSET_CLASS, ASSET_ID, COMPONENT, POSITION, TASK, Column, Table

YEAR_PLAN = Table(
    "year_plan",
    "job in the twelve months ahead",
    ("work_key",),
    (
        Column("work_key", "VARCHAR", "As in `work_list`. A later repeat has the first job's key and `-2`, `-3`..."),
        ASSET_ID,
        COMPONENT,
        Column("planned_on", "DATE", "The day to do it, as in `work_list`; NULL if it is deferred."),
        Column("shutdown", "VARCHAR", "The shutdown that it is in; NULL if none."),
        Column("crew", "VARCHAR", "Who does it; NULL if neither the settings nor the orders say."),
        Column("labour_hours", "DOUBLE", "Its labour; 0 if another job's order does it, and NULL if unknown."),
        Column("cash_cost", "DOUBLE", "Its cost without lost production; 0 and NULL as for `labour_hours`."),
        Column("deferred", "BOOLEAN", "Whether it is left out of the twelve months."),
        Column(
            "added_risk",
            "DOUBLE",
            "Expected cost of the further failures in the twelve months from deferring or delaying it, lost "
            "production included; NULL if unknown.",
        ),
        Column("reason", "VARCHAR", "Why it is on this day, or deferred."),
        ASSET_CLASS,
        POSITION,
        Column("location", "VARCHAR", "The asset's location, from the register."),
        TASK,
        Column("due_on", "DATE", "When it is due. For a repeat, one interval after the job before it."),
        Column("is_safety", "BOOLEAN", "Whether the part's failure puts people or the environment at risk."),
    ),
    order=("planned_on",),
)

CREW_LOAD = Table(
    "crew_load",
    "crew and week of the twelve months ahead",
    ("crew", "week"),
    (
        Column("crew", "VARCHAR", "The crew."),
        Column("week", "DATE", "The week's Monday."),
        Column("jobs", "BIGINT", "Its jobs in `year_plan` that week."),
        Column("labour_hours", "DOUBLE", "Their labour, as far as it is known."),
        Column("capacity_hours", "DOUBLE", "Its `hours_per_week`; NULL with no limit."),
    ),
)

YEAR_PLAN_SUMMARY = Table(
    "year_plan_summary",
    "run",
    ("method",),
    (
        Column(
            "method",
            "VARCHAR",
            "How the jobs were placed. `no_limits`: the site has none, or no job for them to move. `fallback`: the "
            "solver found no plan, so the limits are not applied.",
            ("no_limits", "solver", "fallback"),
        ),
        Column("jobs", "BIGINT", "The rows of `year_plan`."),
        Column("deferred_jobs", "BIGINT", "Those that are deferred."),
        Column("cash_cost", "DOUBLE", "Cash of the jobs that are not deferred, as far as it is known."),
        Column("added_risk", "DOUBLE", "The total of `year_plan.added_risk`, as far as it is known."),
        Column("budget", "DOUBLE", "The site's `budget`; NULL if it has none."),
        Column("other_cash", "DOUBLE", "With a `budget`, the cash that breakdowns and all other work will take of it."),
        Column("gap", "DOUBLE", "The most that a better plan could save, as a share of the jobs' expected cost."),
        Column("reason", "VARCHAR", "Which limits cannot be met, and what the plan lacks."),
    ),
)

TABLES = (YEAR_PLAN, CREW_LOAD, YEAR_PLAN_SUMMARY)
