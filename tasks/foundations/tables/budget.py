"""Published tables of what the next twelve whole months will cost."""

from wearout.tasks.foundations.tables.declaration import ASSET_CLASS, REASON, Column, Table

CATEGORIES = ("routine", "planned", "corrective")
AMOUNTS = (
    Column("cash_cost", "DOUBLE", "Cash to expect, as the plant books it; NULL where no cost is booked or set."),
    Column("lost_production_cost", "DOUBLE", "Production lost to that work; NULL where downtime has no price."),
    Column("advice_cash_change", "DOUBLE", "What the advice that awaits approval would add to `cash_cost`."),
    Column("advice_lost_production_change", "DOUBLE", "What it would add to `lost_production_cost`."),
)

BUDGET = Table(
    "budget",
    "month, class and category of work",
    ("month", "asset_class", "category"),
    (
        Column("month", "DATE", "First day of the month. There are twelve, from the first that lies wholly ahead."),
        ASSET_CLASS,
        Column(
            "category",
            "VARCHAR",
            "`planned` is replacements and overhauls, `corrective` failures and repairs, and `routine` all else.",
            CATEGORIES,
        ),
        *AMOUNTS,
    ),
)

BUDGET_SUMMARY = Table(
    "budget_summary",
    "run",
    ("first_month",),
    (
        Column("first_month", "DATE", "The first day of the budget's twelve months."),
        *AMOUNTS,
        Column("cash_lower", "DOUBLE", "One year in ten costs less cash than this."),
        Column("cash_upper", "DOUBLE", "One year in ten costs more cash than this."),
        Column("last_year_cash", "DOUBLE", "Cash booked in the last twelve months, if all are on record."),
        Column("years_scored", "BIGINT", "The past years in `budget_scores`."),
        Column("budget_error", "DOUBLE", "The budget's misses in those years, over what they booked."),
        Column("last_year_error", "DOUBLE", "The same for a budget that repeats the year before."),
        REASON,
    ),
)

BUDGET_SCORES = Table(
    "budget_scores",
    "past twelve months that have at least twelve on record before them",
    ("first_day",),
    (
        Column("first_day", "DATE", "The first day of those twelve months."),
        Column("booked_cash", "DOUBLE", "What the plant booked in them."),
        Column("budget_cash", "DOUBLE", "The budget for them, from the records before `first_day`."),
        Column("last_year_cash", "DOUBLE", "What the plant booked in the twelve months before."),
        Column("budget_error", "DOUBLE", "`budget_cash` over `booked_cash`, less 1."),
        Column("last_year_error", "DOUBLE", "`last_year_cash` over `booked_cash`, less 1."),
    ),
)

TABLES = (BUDGET, BUDGET_SUMMARY, BUDGET_SCORES)
