"""The views that a dashboard starts from. Each is one query in sql/views, which DuckDB and PostgreSQL both run.

Users build views of their own on these, and PostgreSQL then allows one change only: new columns at the end.
"""

from dataclasses import dataclass

from wearout.tasks.foundations.tables import RUN_COLUMNS, TABLES, Column


@dataclass(frozen=True)
class View:
    """A published view. `row` completes "one row per ..."."""

    name: str
    row: str
    columns: tuple[Column, ...]
    version: int = 1
    """Raise it with any change to a released query. PostgreSQL keeps the highest that a site has brought."""


def _of(table: str, names: str) -> tuple[Column, ...]:
    """Columns that a view passes on unchanged."""
    declared = {column.name: column for column in RUN_COLUMNS + TABLES[table].columns}
    return tuple(declared[name] for name in names.split())


_SITE = _of("site_info", "site as_of currency timezone")
_HORIZON = _of("site_info", "horizon_days")
_KPIS = "observed_hours breakdowns downtime_hours cost mtbf_hours mttr_hours availability planned_share"

VIEWS = (
    View(
        "v_work_today",
        "job that is due, overdue ones included",
        (
            *_SITE,
            *_of("work_list", "priority work_key task short_text asset_id asset_class component position"),
            *_of("work_list", "planned_on due_on"),
            Column("days_to_due", "BIGINT", "Days from `as_of` to `due_on`; negative once that has passed."),
            *_of("work_list", "approval work_order_id done_with stop_key failure_probability expected_loss"),
            *_HORIZON,
            *_of("assets", "location criticality"),
            *_of("work_list", "reason"),
        ),
    ),
    View(
        "v_intervals",
        "class and component, with the advice and the engineers' word on it",
        (
            *_SITE,
            *_of("pm_intervals", "asset_class component action held_interval current_interval age_unit"),
            *_of("pm_intervals", "saving_per_year approval approved_interval consequence weak_evidence failures"),
            *_of("components", "units_in_service"),
            *_of("pm_intervals", "reason"),
        ),
    ),
    View(
        "v_asset_risk",
        "asset in service",
        (
            *_SITE,
            *_of("assets", "asset_id asset_class location criticality"),
            *_HORIZON,
            Column(
                "expected_failures", "DOUBLE", "Failures of its parts within the horizon; NULL if none has a model."
            ),
            Column("expected_loss", "DOUBLE", "What those failures cost, over the parts whose cost is known."),
            Column("riskiest_component", "VARCHAR", "Its part with the greatest expected loss, or else chance."),
            Column("riskiest_probability", "DOUBLE", "That part's chance of failing within the horizon."),
            Column("overdue_parts", "BIGINT", "Its parts that are past their interval."),
            Column("open_faults", "BIGINT", "Its parts with an open fault."),
            Column("risk_rank", "BIGINT", "The place of its most urgent fault in `risk_ranking`; NULL with none."),
        ),
    ),
    View(
        "v_systems",
        "system",
        (
            *_SITE,
            *_of("system_availability", "system_id structure top_level mission_hours reliability_with_repair"),
            *_of("system_availability", "availability simulated_availability expected_outages"),
            *_of("system_availability", "expected_downtime_hours expected_lost_production reason"),
            *_of("system_availability", "recorded_availability"),
        ),
        version=2,
    ),
    View(
        "v_monthly_spend",
        "month and class, with its cost and downtime",
        (
            *_SITE,
            *_of("spend_by_month", "month asset_class jobs failures minor_repairs cost corrective_cost planned_cost"),
            *_of("spend_by_month", "other_cost downtime_hours asset_years part_month"),
        ),
    ),
    View(
        "v_freshness",
        "site, with the age of its results and records",
        (
            *_SITE,
            *_of("site_info", "run_id"),
            Column("days_since_run", "BIGINT", "Whole days from `as_of` to the moment of your query."),
            Column("newest_record_at", "TIMESTAMP", "Date of the newest record of any kind."),
            Column("newest_order_at", "TIMESTAMP", "Date of the newest work order."),
            *_of("records_period", "records_start records_end"),
            Column("rows_set_aside", "BIGINT", "Rows in `quarantine`."),
            Column("warnings", "BIGINT", "Warnings in `notices`."),
        ),
    ),
    View(
        "v_year_plan",
        "job in the twelve months ahead, deferred ones included",
        (
            *_SITE,
            *_of("year_plan", "work_key task asset_id asset_class component position location planned_on due_on"),
            *_of("year_plan", "shutdown crew labour_hours cash_cost deferred is_safety added_risk reason"),
        ),
    ),
    View(
        "v_crew_load",
        "crew and week, with its load and its capacity",
        (*_SITE, *_of("crew_load", "crew week jobs labour_hours capacity_hours")),
    ),
    View(
        "v_asset_kpis",
        "asset, with the last twelve months beside the twelve before",
        (
            *_SITE,
            *_of("asset_kpis", "asset_id asset_class location downtime_source"),
            *_of("asset_kpis", _KPIS),
            *(
                Column(f"previous_{now.name}", now.type, f"`{now.name}` a year earlier; NULL if that is not on record.")
                for now in _of("asset_kpis", _KPIS)
            ),
        ),
    ),
    View(
        "v_group_kpis",
        "site, class or location, and period",
        (
            *_SITE,
            *_of("group_kpis", f"level name period downtime_source {_KPIS}"),
        ),
    ),
    View(
        "v_monthly_kpis",
        "site, class or location, and month",
        (
            *_SITE,
            *_of("group_months", f"level name month part_month downtime_source {_KPIS}"),
        ),
    ),
    View(
        "v_budget",
        "month ahead, class and category of work",
        (
            *_SITE,
            *_of("budget", "month asset_class category cash_cost lost_production_cost"),
        ),
    ),
    View(
        "v_stock_levels",
        "part",
        (
            *_SITE,
            *_of("stock_levels", "part_number fits demand_per_year stock_level fill_rate on_hand on_order"),
            *_of("stock_levels", "order_now order_cost"),
        ),
    ),
)

INDEXES = {"work_list": ("site", "status"), "risk_ranking": ("site", "asset_id"), "quarantine": ("site",)}
"""What the views need in PostgreSQL beyond the index of each table's key."""
