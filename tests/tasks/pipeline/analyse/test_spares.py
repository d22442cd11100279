"""Stock levels and orders for a small plant whose demand is known."""

from datetime import date

import pytest

from tests.support.analysis import analyse, rows
from tests.support.sites import put_file, write_site

AS_OF = "2026-01-01"
SETTINGS = """
    [site]
    records_start = 2016-01-01
    [classes.pump.components.seal]
    fixed = { shape = 1, scale = 2190 }
    lead_time_days = 75
    [classes.mixer.components.seal]
    fixed = { shape = 1, scale = 2190 }
    [classes.fan.components.belt]
    fixed = { shape = 4, scale = 40000 }
    planned_cost = 100
    failure_cost = 5000
    [parameters.vibration]
    component = "bearing"
    alarm = 7
    failure = 18
"""
FILES = {
    "assets": "asset_id,asset_class,installed_at,downtime_cost_per_hour\n"
    + "".join(
        f"{asset},{kind},2016-01-01,{hourly}\n"
        for kind, hourly, assets in (
            ("pump", "", "P1 P2"),
            ("mixer", 2, "X1"),
            ("fan", "", "F1 F2"),
            ("kiln", 900, "K1"),
        )
        for asset in assets.split()
    ),
    "orders": """
        asset_id,work_type,reported_at,component
        P1,failure,2025-10-01,seal
        P2,failure,2025-11-01,seal
        X1,failure,2025-12-01,seal
        P1,failure,2025-12-20,
        F1,failure,2025-01-11,belt
        F2,failure,2025-01-21,belt
        K1,failure,2024-05-01,bearing
    """,
    "decisions": "asset_class,component,decision,interval,decided_on\nfan,belt,approve,8760,2025-12-01\n",
    "inspections": """
        asset_id,inspected_at,parameter,value
        K1,2025-11-01,vibration,3
        K1,2025-12-01,vibration,9
        K1,2025-12-28,vibration,14
    """,
}
STOCK = """
    Part No;Component;Class;Qty per job;Unit Price;Lead time (days);Qty on hand;On order
    007;Seals;;;200;75;3;1
    B-1;belt;fan;2;50;6 weeks;3;
    BRG;bearing;kiln;;900;120;0;0
    GEAR;girth gear;kiln;;80000;200;0;0
    SHAFT;shaft;mixer;;80000;200;1;0
    TYPO;seal;pumpe;;5;5;5;0
    BAD;seal;pump;;5;5;-1;0
"""


@pytest.fixture(scope="module")
def analysis(tmp_path_factory):
    site = write_site(tmp_path_factory.mktemp("stock"), SETTINGS, stock=STOCK, **FILES)
    return analyse(site, AS_OF, "stock_levels")


def part(analysis, number):
    (row,) = rows(analysis, f"from stock_levels where part_number = '{number}'")
    return row


def test_one_part_serves_two_classes_with_twelve_failures_a_year(analysis):
    row = part(analysis, "007")
    assert (row["fits"], row["stock_level"], row["order_now"]) == ("mixer seal, pump seal", 6, 2)
    assert (row["demand_per_year"], row["fill_rate"]) == pytest.approx((12, 0.9602), rel=1e-3)
    # Four serve a failure if no more than three came before it, of a Poisson count with the mean 12 x 75 / 365.
    assert (row["current_fill_rate"], row["stock_value_change"]) == pytest.approx((0.7649, 400), rel=2e-3)


def test_planned_jobs_are_ordered_for_their_dates_and_the_second_cannot_be_served(analysis):
    row = part(analysis, "B-1")
    assert (row["lead_time_days"], row["stock_level"], row["reserved"], row["order_now"]) == (42, 2, 4, 3)
    (late,) = rows(analysis, "from late_parts where part_number = 'B-1'")
    assert (late["asset_id"], late["needed_on"], late["arrives_on"]) == ("F2", date(2026, 1, 21), date(2026, 2, 12))


def test_an_open_fault_is_near_demand_and_its_job_says_that_the_part_is_late(analysis):
    row = part(analysis, "BRG")
    assert (row["reserved"], row["order_now"]) == (1, row["stock_level"] + 1)
    assert "BRG cannot arrive in time" in rows(analysis, "from year_plan where asset_id = 'K1'")[0]["reason"]


def test_a_dear_part_that_never_failed_is_held_only_where_waiting_costs_more(analysis):
    gear, shaft = part(analysis, "GEAR"), part(analysis, "SHAFT")
    assert (gear["hold_pays"], gear["stock_level"], gear["order_now"]) == (True, 1, 1)
    # Half a failure in ten years, each waiting 200 days at 900 an hour.
    assert gear["waiting_cost_per_year"] == pytest.approx(0.05 * 200 * 24 * 900, rel=0.02)
    assert (shaft["hold_pays"], shaft["stock_level"], shaft["stock_value_change"]) == (False, 0, -80_000)


def test_a_slip_in_the_list_gets_no_level_and_a_message(analysis):
    assert part(analysis, "TYPO")["stock_level"] is None
    assert "Is it pump?" in part(analysis, "TYPO")["reason"]
    assert "on_hand (-1)" in rows(analysis, "from quarantine")[0]["message"]


@pytest.mark.slow
def test_with_no_stock_list_only_named_components_get_levels(tmp_path):
    analysis = analyse(write_site(tmp_path, SETTINGS, **FILES), AS_OF, "stock_levels")
    levels = {row["part_number"]: row for row in rows(analysis, "from stock_levels")}
    assert levels.keys() == {"pump / seal", "mixer / seal", "fan / belt", "kiln / bearing"}
    assert (levels["pump / seal"]["lead_time_days"], levels["pump / seal"]["order_now"]) == (75, None)
    assert "30 days is assumed" in levels["mixer / seal"]["reason"]


def test_a_later_list_takes_the_place_of_an_earlier_one(tmp_path):
    site = write_site(tmp_path, stock="part_number,component,on_hand\nA,seal,5\nB,belt,1\n")
    analyse(site, AS_OF, "stock")
    put_file(tmp_path / "inbox" / "stock.csv", b"part_number,component,on_hand\nA,seal,2\n")
    assert rows(analyse(site, AS_OF, "stock"), "select part_number, on_hand from stock") == [
        {"part_number": "A", "on_hand": 2}
    ]
