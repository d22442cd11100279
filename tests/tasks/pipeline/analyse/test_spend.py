"""Figures worked out by hand, from a plant small enough to add up on paper."""

from datetime import date, timedelta

import pytest

from tests.support.analysis import analyse, rows
from tests.support.sites import write_site

TABLES = "site_info", "component_pareto", "asset_pareto", "spend_by_month", "spend_by_year"
SETTINGS = """
    [site]
    timezone = "America/Chicago"
    currency = "USD"
    records_start = 2021-07-01
    records_end = 2023-12-31
    [classes.pump.components.bearing]
"""
REGISTER = """
    asset_id,asset_class,installed_at
    P1,pump,2015-01-01
    P2,pump,2023-01-01
"""
ORDERS = """
    work_order_id,asset_id,work_type,component,reported_at,completed_at,cost,downtime_hours,status
    1,P1,failure,seal,2021-08-10 08:00,,100,4,done
    2,P1,failure,seal,2021-08-10 09:00,,50,2,done
    3,P1,failure,seal,2022-12-31 22:00,,200,,done
    4,P1,replacement,bearing,2023-03-01 08:00,,1000,8,done
    4,P1,replacement,seal,2023-03-01 08:00,,150,8,done
    5,P2,ignore,Bearings,2023-03-15 08:00,,300,1,done
    6,P2,overhaul,,2023-06-01 08:00,,200,,done
    7,P2,ignore,,2023-07-01 08:00,,,,done
    8,P2,failure,seal,2023-08-01 08:00,,9999,9,cancelled
    9,P2,replacement,seal,2023-12-01 08:00,,9999,9,open
    10,P2,ignore,,2024-01-05 08:00,,9999,9,done
"""


@pytest.fixture(scope="module")
def spend(tmp_path_factory):
    site = write_site(tmp_path_factory.mktemp("spend"), SETTINGS, assets=REGISTER, orders=ORDERS)
    analysis = analyse(site, "2024-02-01", *TABLES)
    yield lambda sql: analysis.db.execute(sql).fetchall()
    analysis.db.close()


def test_the_pareto_holds_all_work_that_was_done_and_nothing_else(spend):
    columns = "component, jobs, failures, corrective_cost, planned_cost, other_cost, cost_rank, cumulative_cost_share"
    assert spend(f"select {columns} from component_pareto order by cost_rank") == [
        ("bearing", 2, 0, 0, 1000, 300, 1, 0.65),
        ("seal", 3, 2, 350, 150, 0, 2, 0.9),
        ("overhaul", 1, 0, 0, 200, 0, 3, 1.0),
        ("unspecified", 1, 0, None, None, None, None, None),
    ]


def test_one_stop_booked_on_two_parts_counts_once(spend):
    assert spend("select asset_id, downtime_hours from asset_pareto order by downtime_rank") == [("P1", 12), ("P2", 1)]


@pytest.mark.parametrize("table", TABLES[1:])
def test_every_table_adds_up_to_the_same(spend, table):
    assert spend(f"select sum(jobs), sum(cost), sum(downtime_hours) from {table}") == [(7, 2000, 13)]


def test_years_follow_the_sites_clock_and_a_part_year_is_marked(spend):
    found = spend("select year, cost, recorded_days, part_year, asset_years from spend_by_year order by year")
    assert found == [
        (2021, 150, 184, True, pytest.approx(184 / 365.25)),
        (2022, 200, 365, False, pytest.approx(365 / 365.25)),
        (2023, 1650, 365, False, pytest.approx(730 / 365.25)),
    ]
    rates = spend("select failures_per_asset_year, cost_per_asset_year from spend_by_year where year = 2021")
    assert rates == [pytest.approx((365.25 / 184, 150 * 365.25 / 184))]


def test_a_quiet_month_is_there_with_zeros(spend):
    assert spend("select count(*), bool_or(part_month) from spend_by_month") == [(30, False)]
    assert spend("select jobs, cost, downtime_hours from spend_by_month where month = '2022-02-01'") == [(0, 0, 0)]


def test_the_currency_and_zone_are_published(spend):
    assert spend("select currency, timezone, utc_offset_hours from site_info") == [("USD", "America/Chicago", -6)]


def after_approval(tmp_path, decisions, every_days_after, every_days_before=20):
    """A pump's seal fails at one pace until 2023 and at another in it. No cost is ever booked."""
    days = [date(2022, 12, 25) - timedelta(days=day) for day in range(0, 1400, every_days_before)]
    days += [date(2023, 12, 25) - timedelta(days=day) for day in range(0, 355, every_days_after)]
    site = write_site(
        tmp_path,
        "[site]\nrecords_start = 2019-01-01\nrecords_end = 2023-12-31",
        assets="asset_id,asset_class,installed_at\nP1,pump,2015-01-01\n",
        orders="asset_id,work_type,component,reported_at\n" + "".join(f"P1,failure,seal,{day}\n" for day in days),
        decisions="asset_class,component,decision,interval,decided_on\n"
        + "".join(f"pump,seal,{decision}\n" for decision in decisions),
    )
    analysis = analyse(site, "2024-01-01", "before_after", "spend_by_year")
    assert rows(analysis, "from spend_by_year where cost is not null or cost_per_asset_year is not null") == []
    return rows(analysis, "from before_after")


def test_a_fall_in_failures_is_dated_from_the_first_approval_of_the_interval(tmp_path):
    decisions = ["approve,900,2021-05-01", "approve,300,2023-01-01", "approve,300,2023-12-01"]
    [row] = after_approval(tmp_path, decisions, every_days_after=120)
    assert (row["decided_on"], row["days_before"], row["days_after"]) == (date(2023, 1, 1), 1096, 365)
    assert (row["failures_before"], row["failures_after"], row["cost_rate_after"]) == (55, 3, None)
    assert row["rate_ratio"] == pytest.approx((3 / 365) / (55 / 1096))
    assert row["verdict"] == "fewer_failures"
    assert "may not have taken effect" in row["reason"]


@pytest.mark.parametrize(
    ("decided_on", "after", "before", "verdict"),
    [
        ("2023-01-01", 20, 20, "no_clear_change"),
        ("2023-01-01", 7, 20, "more_failures"),
        ("2023-01-01", 400, 150, "too_early"),
        ("2023-11-01", 400, 5, "too_early"),
        ("2019-02-01", 20, 20, "no_records_before"),
    ],
)
def test_a_verdict_needs_time_and_evidence(tmp_path, decided_on, after, before, verdict):
    [row] = after_approval(tmp_path, [f"approve,1000,{decided_on}"], after, before)
    assert row["verdict"] == verdict
    assert (row["rate_ratio"] is None) == (decided_on != "2023-01-01")


def test_an_approval_that_was_taken_back_is_no_change(tmp_path):
    assert after_approval(tmp_path, ["approve,300,2023-01-01", "reject,,2023-06-01"], 20) == []
