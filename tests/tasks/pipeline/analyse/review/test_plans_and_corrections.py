"""PM plans as today's practice, corrected orders, and costs given by engineers."""

import pytest

from tests.support.analysis import analyse, rows
from tests.support.sites import write_site
from wearout.sql import query


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    site = write_site(
        tmp_path_factory.mktemp("plans"),
        '[site]\ntimezone = "Europe/Berlin"',
        assets="""
            asset_id,asset_class,installed_at,operating_hours_per_year
            P1,pump,2020-01-01,4380
            P2,pump,2020-01-01,4380
            P3,pump,2020-01-01,4380
            F1,fan,2020-01-01,8760
            """,
        orders="""
            work_order_id,asset_id,work_type,reported_at,component
            1,P1,failure,2023-01-13,seal
            2,P2,failure,2023-02-13,bearing
            3,P3,failure,2023-03-13,impeller
            4,F1,failure,2023-04-13,belt
            5,F1,failure,2023-05-13,bearing
            6,P1,failure,2023-06-13 08:00,coupling
            7,P1,failure,2023-06-13 15:00,seal
            8,P2,ignore,2023-07-13,seal
            """,
        plans="""
            plan_id,asset_id,asset_class,interval,unit,component,description
            a,P1,,6,months,,Replace seal
            b,P2,,26,weeks,Seals,
            c,P2,,1,years,,Replace seal
            d,P1,,1,months,bearing,Grease bearings
            e,,pump,8000,hours,bearing,
            f,P3,,90,days,impeller,
            g,F1,,2,years,,Overhaul
            h,,fan,5000,km,belt,
            i,X9,,1,years,seal,
            j,P1,,1,weeks,,Inspect coupling
            """,
        corrections="""
            work_order_id,asset_id,reported_at,work_type,component,renews,decided_on,decided_by
            1,P1,2023-01-13,ignore,,,2023-12-13,Stores
            ,P1,2023-01-13,replacement,,,2023-12-14,Planning
            ,P1,2023-06-13,ignore,,,2023-12-13,Stores
            ,P1,2023-06-13 15:00,,,no,2023-12-13,Stores
            8,P2,2023-07-13,,bearing,yes,2023-12-13,Stores
            99,P2,2023-02-13,ignore,,,2023-12-13,Stores
            4,F1,2023-04-13,ignore,,,2024-02-13,Stores
            """,
        decisions="""
            asset_class,component,decision,planned_cost,failure_cost,consequence,decided_on
            Pumps,SEAL,,,9000,,2023-11-20
            pump,seal,,300,2000,safety,2023-10-20
            pump,seal,,1,1,,2024-03-20
            """,
    )
    analysis = analyse(site, "2024-01-01", "pm_plans", "engineer_costs", "decision_log")
    yield analysis
    analysis.db.close()


def test_plans_give_each_groups_interval_in_its_own_unit(plant):
    found = plant.db.execute(
        "select asset_class, component, plan_interval from plan_intervals join components using (group_id) order by all"
    )
    # Pumps run half the time: six months are 2,190 hours, and 26 weeks 2,184.
    assert found.fetchall() == [
        ("fan", "bearing", pytest.approx(17520)),
        ("fan", "belt", pytest.approx(17520)),
        ("pump", "bearing", 8000),
        ("pump", "seal", pytest.approx(2187)),
    ]


def test_every_unused_plan_says_why(plant):
    unused = dict(plant.db.execute("select plan_id, reason from pm_plans where not used").fetchall())
    expected = {"d": "no replacement", "f": "Too few", "h": "in km", "i": "No record", "j": "no replacement"}
    assert unused.keys() == expected.keys()
    assert all(expected[plan] in reason for plan, reason in unused.items())


def test_corrections_change_only_the_orders_that_they_name(plant):
    changed = """select work_order_id, work_type, component, scope
        from (select * exclude (corrected_renews) from corrected_orders except from work_orders)"""
    assert sorted(plant.db.execute(changed).fetchall()) == [
        ("1", "replacement", "seal", "renewed"),
        ("7", "failure", "seal", "mended"),
        ("8", "replacement", "bearing", "renewed"),
    ]
    log = rows(plant, "select distinct source_row, outcome from decision_log where asset_id is not null order by 1")
    outcomes = ["superseded", "in_force", "not_applied", "in_force", "in_force", "not_applied", "future"]
    assert [row["outcome"] for row in log] == outcomes
    (warning,) = rows(plant, "select message from notices where topic = 'decisions'")
    assert "corrections.csv" in warning["message"] and "2 orders fit it" in warning["message"]


def test_the_workbook_asks_no_more_about_an_order_that_was_corrected_by_its_time(plant):
    assert rows(plant, "select renews from events where work_order_id = '7'") == [{"renews": False}]
    assert "7" not in {row["work_order_id"] for row in rows(plant, query("review/orders_to_check"))}


def test_each_cost_is_the_latest_given_by_the_runs_date(plant):
    assert plant.db.execute("from engineer_costs").fetchall() == [("pump", "seal", 300, 9000, "safety")]
