"""Published tables of where the money and the downtime went. Costs are as booked, without lost production."""

from wearout.tasks.foundations.tables.declaration import (
    AGE_UNIT,
    ASSET_CLASS,
    ASSET_ID,
    COMPONENT,
    REASON,
    Column,
    Table,
)

VERDICTS = ("too_early", "fewer_failures", "more_failures", "no_clear_change", "no_records_before")

TOTALS = (
    Column("jobs", "BIGINT", "All jobs: failures, minor repairs, planned work and other work."),
    Column("failures", "BIGINT", "Failures, without minor repairs. Several orders for one breakdown are one."),
    Column("minor_repairs", "BIGINT", "Corrective jobs that ended no life."),
    Column("cost", "DOUBLE", "Booked cost of all the jobs; NULL where there were jobs and none has a cost."),
    Column("corrective_cost", "DOUBLE", "The part of `cost` booked on failures and minor repairs."),
    Column("planned_cost", "DOUBLE", "The part booked on planned replacements and overhauls."),
    Column("other_cost", "DOUBLE", "The part booked on work that the analysis ignores, such as routine or accidents."),
    Column("jobs_with_cost", "BIGINT", "Jobs that have a cost other than 0."),
    Column("downtime_hours", "DOUBLE", "Downtime of the jobs; NULL where there were jobs and none has any."),
)
RANKS = (
    Column("largest_cost", "DOUBLE", "Cost of the dearest single job, which shows up a mistyped figure."),
    Column("cost_rank", "BIGINT", "Place by `cost`, from 1; NULL with no cost."),
    Column("cost_share", "DOUBLE", "Its share of the site's cost."),
    Column("cumulative_cost_share", "DOUBLE", "The share of this row and all dearer ones."),
    Column("downtime_rank", "BIGINT", "Place by `downtime_hours`, from 1; NULL with no downtime."),
    Column("downtime_share", "DOUBLE", "Its share of the site's downtime."),
    Column("cumulative_downtime_share", "DOUBLE", "The share of this row and all with more downtime."),
)
ASSET_YEARS = Column("asset_years", "DOUBLE", "Exposure: calendar years of service on record, summed over the assets.")

SITE_INFO = Table(
    "site_info",
    "run",
    ("timezone",),
    (
        Column("currency", "VARCHAR", "The unit of all the site's money; NULL where `currency` is not set."),
        Column("timezone", "VARCHAR", "The zone of all the site's dates and timestamps, such as `Europe/Berlin`."),
        Column("horizon_days", "DOUBLE", "The days ahead that each `failure_probability` covers."),
        Column("utc_offset_hours", "DOUBLE", "How far the site's clock is ahead of UTC at `as_of`."),
    ),
)

COMPONENT_PARETO = Table(
    "component_pareto",
    "class and component with any booked work, over all the records",
    ("asset_class", "component"),
    (
        ASSET_CLASS,
        Column("component", "VARCHAR", "The component; `overhaul` for overhauls, `unspecified` where none is named."),
        *TOTALS,
        *RANKS,
    ),
    order=("cost_rank", "downtime_rank"),
)

ASSET_PARETO = Table(
    "asset_pareto",
    "asset with any booked work, over all the records",
    ("asset_id",),
    (ASSET_ID, ASSET_CLASS, *TOTALS, *RANKS),
    order=("cost_rank", "downtime_rank"),
)

SPEND_BY_MONTH = Table(
    "spend_by_month",
    "month and class that was on record or had work",
    ("month", "asset_class"),
    (
        Column("month", "DATE", "First day of the calendar month, in the site's time zone."),
        ASSET_CLASS,
        *TOTALS,
        ASSET_YEARS,
        Column("part_month", "BOOLEAN", "Whether the class's records cover only a part of the month."),
    ),
)

SPEND_BY_YEAR = Table(
    "spend_by_year",
    "calendar year that was on record or had work, over the whole site",
    ("year",),
    (
        Column("year", "BIGINT", "The calendar year, in the site's time zone."),
        *TOTALS,
        ASSET_YEARS,
        Column("recorded_days", "DOUBLE", "Days of the year that the records cover."),
        Column("part_year", "BOOLEAN", "Whether over a week of the year is not on record, so that its totals are low."),
        Column("failures_per_asset_year", "DOUBLE", "Failures within `asset_years`, for each of them."),
        Column("cost_per_asset_year", "DOUBLE", "The same for cost. The rates are NULL with under 30 `recorded_days`."),
        Column("downtime_hours_per_asset_year", "DOUBLE", "The same for downtime."),
    ),
)


def _period(side: str, span: str) -> tuple[Column, ...]:
    return (
        Column(f"days_{side}", "DOUBLE", f"Days on record {side} the approval: {span}."),
        Column(f"asset_years_{side}", "DOUBLE", "The class's exposure in those days."),
        Column(f"failures_{side}", "BIGINT", "The component's failures in those days, without minor repairs."),
        Column(f"planned_jobs_{side}", "BIGINT", "Its planned jobs, which show what the practice really was."),
        Column(f"failure_rate_{side}", "DOUBLE", "Failures per asset-year. The rates are NULL with under 90 days."),
        Column(f"cost_rate_{side}", "DOUBLE", "Booked cost of all work on the component, per asset-year."),
        Column(f"downtime_rate_{side}", "DOUBLE", "Its hours of downtime, per asset-year."),
    )


BEFORE_AFTER = Table(
    "before_after",
    "class and component with an approval in force",
    ("asset_class", "component"),
    (
        ASSET_CLASS,
        COMPONENT,
        Column("decision_id", "VARCHAR", "The row of `decision_log` that first approved today's interval."),
        Column("decided_on", "DATE", "The day of that approval, on which the period after begins."),
        Column("approved_interval", "DOUBLE", "The interval approved; NULL where the advice approved had none."),
        AGE_UNIT,
        *_period("before", "those of the three years up to it"),
        *_period("after", "all since"),
        Column("expected_failures_after", "DOUBLE", "Failures that the rate before would have given since."),
        Column("rate_ratio", "DOUBLE", "The failure rate after over that before."),
        Column("rate_ratio_lower", "DOUBLE", "Lower end of its 95% range."),
        Column("rate_ratio_upper", "DOUBLE", "Upper end of that range; NULL with no failure before."),
        Column(
            "verdict", "VARCHAR", "What the failures show so far. It does not say that the change caused it.", VERDICTS
        ),
        REASON,
    ),
)

TABLES = (SITE_INFO, COMPONENT_PARETO, ASSET_PARETO, SPEND_BY_MONTH, SPEND_BY_YEAR, BEFORE_AFTER)
