"""Where the money and the downtime went."""

from wearout.tasks.pipeline.report.listings.declaration import ASSET, CLASS, COMPONENT, WHY, Field, Listing

COST = Field("cost", "Booked cost", "money")
DOWNTIME_BOOKED = Field("downtime_hours", "Downtime (hours)", "number")
JOBS = (Field("jobs", "Jobs", "count"), Field("failures", "Failures", "count"))

SHARES = (
    COST,
    Field("cost_share", "Share", "share"),
    Field("cumulative_cost_share", "Running share", "share"),
    Field("largest_cost", "Dearest job", "money"),
    DOWNTIME_BOOKED,
    *JOBS,
    Field("minor_repairs", "Minor repairs", "count"),
)

_IS_BETTER = "coalesce(life_ratio > 1 or cost_per_year < 0, false)"

CAUSES_OF_COST = Listing(
    "Causes to remove",
    "findings",
    f"from findings where not {_IS_BETTER}\n"
    "order by cost_per_year desc nulls last, events desc, asset_class, component, finding",
    (
        CLASS,
        COMPONENT,
        Field("finding", "Finding", "word"),
        Field("cost_per_year", "Cost a year", "money"),
        Field("reason", "What was found", "reason"),
    ),
    500,
)

IMPROVEMENTS = Listing(
    "Changes for the better",
    "findings",
    f"select *, -cost_per_year as saved from findings where {_IS_BETTER}\n"
    "order by cost_per_year nulls last, asset_class, component",
    (
        CLASS,
        COMPONENT,
        Field("saved", "Saved a year", "money", meaning="What the longer life saves, over all parts in service."),
        Field("reason", "What was found", "reason"),
    ),
    500,
)

PARETO = Listing(
    "Cost by component",
    "component_pareto",
    "from component_pareto\norder by cost_rank, downtime_rank, failures desc, asset_class, component",
    (CLASS, COMPONENT, *SHARES),
    500,
)

DOWNTIME_PARETO = Listing(
    "Downtime by component",
    "component_pareto",
    "from component_pareto where downtime_hours > 0\norder by downtime_rank, asset_class, component",
    (CLASS, COMPONENT, DOWNTIME_BOOKED, Field("cumulative_downtime_share", "Running share", "share")),
    20,
)

ASSET_PARETO = Listing(
    "Cost by asset",
    "asset_pareto",
    "from asset_pareto\norder by cost_rank, downtime_rank, failures desc, asset_id",
    (ASSET, CLASS, *SHARES),
    500,
)

YEARS = Listing(
    "By year",
    "spend_by_year",
    "from spend_by_year\norder by year desc",
    (
        Field("year", "Year", "row"),
        Field("part_year", "Part of a year", "flag"),
        Field("asset_years", "Asset-years", "number"),
        *JOBS,
        COST,
        Field("corrective_cost", "Corrective", "money"),
        Field("planned_cost", "Planned", "money"),
        Field("other_cost", "Other", "money"),
        DOWNTIME_BOOKED,
        Field("failures_per_asset_year", "Failures per asset-year", "number"),
        Field("cost_per_asset_year", "Cost per asset-year", "money"),
    ),
    150,
)

BEFORE_AFTER = Listing(
    "Before and after",
    "before_after",
    "from before_after\norder by verdict = 'too_early', decided_on, asset_class, component",
    (
        CLASS,
        COMPONENT,
        Field("decided_on", "Approved on", "date"),
        Field("failure_rate_before", "Failures before", "number"),
        Field("failure_rate_after", "Failures after", "number"),
        Field("cost_rate_before", "Cost before", "money"),
        Field("cost_rate_after", "Cost after", "money"),
        Field("verdict", "So far", "word"),
        WHY,
    ),
    500,
)

BAD_ACTORS = Listing(
    "Bad actors",
    "bad_actors",
    "from bad_actors order by excess_cost desc nulls last, excess_failures desc, asset_id",
    (
        ASSET,
        CLASS,
        Field("component", "Worst component", links=True),
        Field("failures", "Failures", "count"),
        Field("expected_failures", "Expected of its class", "number"),
        Field("excess_cost", "Cost of the excess", "money"),
    ),
    500,
)
