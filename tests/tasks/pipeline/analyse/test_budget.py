"""The budget of small plants whose year can be worked out by hand, and its score on the excavators."""

import shutil
from datetime import date, timedelta
from pathlib import Path

import pytest

from tests.support.analysis import analyse, rows
from tests.support.shared_data import shared
from tests.support.sites import put_file, write_site

AS_OF = "2026-01-01"
HEADING = "asset_id,work_type,reported_at,component,cost,downtime_hours\n"
REGISTER = """
    asset_id,asset_class,installed_at,retired_at,downtime_cost_per_hour
    M1,mill,2023-01-01,,100
    M2,mill,2023-01-01,,100
    M3,mill,2025-12-30,,100
    K1,kiln,2023-01-01,,
    OLD,kiln,2023-01-01,2025-11-30,
    F1,fan,2023-01-01,,
"""
SEALS = """
    [site]
    records_start = 2023-01-01
    [work_list]
    require_approval = true
    [classes.pump.components.seal]
    fixed = { shape = 3, scale = 4000 }
    planned_cost = 300
    failure_cost = 5000
    failure_downtime_hours = 10
    downtime_cost_per_hour = 400
"""


def monthly(asset, rest, months=range(1, 13), years=(2023, 2024, 2025)):
    work_type, _, rest = rest.partition(",")
    return "".join(f"{asset},{work_type},{year}-{month:02}-15,{rest}\n" for year in years for month in months)


def totals(analysis, asset_class, column="cash_cost"):
    found = f"select category, sum({column}) from budget where asset_class = '{asset_class}' group by all"
    return dict(analysis.db.sql(found).fetchall())


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    orders = HEADING + "".join(
        monthly(mill, "ignore,,1000,") + monthly(mill, "failure,belt,500,2", (2, 6, 10)) for mill in ("M1", "M2")
    )
    orders += monthly("K1", "overhaul,,20000,", [8]) + monthly("OLD", "ignore,,700,", range(1, 12))
    orders += monthly("F1", "ignore,,,")
    settings = "[site]\nrecords_start = 2023-01-01\n[work_list]\nrequire_approval = true"
    return analyse(
        write_site(tmp_path_factory.mktemp("plant"), settings, assets=REGISTER, orders=orders), AS_OF, "budget"
    )


def test_all_booked_work_goes_on_and_a_new_asset_costs_as_its_class_does(plant):
    assert totals(plant, "mill") == pytest.approx({"routine": 36_000, "planned": 0, "corrective": 4500}, rel=0.02)
    assert totals(plant, "mill", "lost_production_cost")["corrective"] == pytest.approx(9 * 2 * 100, rel=0.02)


def test_a_yearly_overhaul_keeps_its_month_and_a_retired_asset_costs_nothing(plant):
    spent = rows(plant, "from budget where asset_class = 'kiln' and cash_cost > 1")
    assert [(row["month"], row["category"], round(row["cash_cost"])) for row in spent] == [
        (date(2026, 8, 1), "planned", 20_000)
    ]


def test_work_with_no_cost_is_unknown_and_not_free(plant):
    assert set(totals(plant, "fan").values()) == {None}
    assert "leaves out 1 class" in rows(plant, "from budget_summary")[0]["reason"]


def test_past_years_are_scored_beside_the_same_as_last_year(plant):
    scores = rows(plant, "from budget_scores order by first_day")
    assert [row["first_day"] for row in scores] == [date(2024, 1, 1), date(2025, 1, 1)]
    for row in scores:
        assert row["booked_cash"] == row["last_year_cash"] == 24_000 + 3000 + 20_000 + 7700
        assert row["budget_cash"] == pytest.approx(row["booked_cash"])
    (summary,) = rows(plant, "from budget_summary")
    assert summary["cash_lower"] < summary["cash_cost"] < summary["cash_upper"]


@pytest.mark.slow
def test_a_few_months_of_records_make_twelve_whole_months_and_no_costs_say_what_would_help(tmp_path):
    days = [date(2025, 10, 1) + timedelta(days=day) for day in range(100)]
    for cost in ("100", ""):
        orders = HEADING + "".join(f"P{day.day % 2},failure,{day},,{cost},\n" for day in days)
        analysis = analyse(write_site(tmp_path / f"site{cost}", orders=orders), "2026-01-09", "budget")
        months = [row["month"] for row in rows(analysis, "select distinct month from budget order by 1")]
        assert (len(months), months[0], months[-1]) == (12, date(2026, 2, 1), date(2027, 1, 1))
        (summary,) = rows(analysis, "from budget_summary")
        assert summary["cash_cost"] == (pytest.approx(36_500, rel=0.01) if cost else None)
        assert ("only 100 days" if cost else "Export the orders with their cost") in summary["reason"]
        assert rows(analysis, "from forecast where spares_needed is not null") == []


@pytest.mark.slow
def test_advice_is_shown_apart_until_approved_and_the_budget_then_holds_the_plan_s_jobs(tmp_path):
    register = "asset_id,asset_class,installed_at\n" + "".join(f"P{n},pump,2023-01-01\n" for n in range(6))
    orders = HEADING + "".join(monthly(f"P{n}", "failure,seal,,", (n + 1, n + 7)) for n in range(6))
    site = write_site(tmp_path, SEALS, assets=register, orders=orders)
    waiting = analyse(site, AS_OF, "budget")
    cash, lost, change = (
        totals(waiting, "pump", c) for c in ("cash_cost", "lost_production_cost", "advice_cash_change")
    )
    # A seal lasts 3,572 hours on average, and 4,000 of a failure's 5,000 is lost production.
    assert cash == pytest.approx({"routine": 0, "planned": 0, "corrective": 6 * 8760 / 3572 * 1000}, rel=0.1)
    assert lost["corrective"] == pytest.approx(4 * cash["corrective"])
    assert change["planned"] > 0 > change["corrective"]

    decision = b"asset_class,component,decision,decided_on\npump,seal,approve,2025-12-31\n"
    put_file(tmp_path / "inbox" / "decisions.csv", decision)
    approved = analyse(site, AS_OF, "budget")
    assert totals(approved, "pump") == pytest.approx({name: cash[name] + change[name] for name in cash}, rel=0.06)
    assert set(totals(approved, "pump", "advice_cash_change").values()) == {0}
    ((jobs,),) = approved.db.sql("select sum(cash_cost) from year_plan").fetchall()
    assert 0 < jobs <= totals(approved, "pump")["planned"] + 1e-6

    limit = round(sum(totals(approved, "pump").values()) - 200)
    cut = analyse(write_site(tmp_path, SEALS.replace("[site]", f"[site]\n    budget = {limit}")), AS_OF, "budget")
    ((deferred,),) = cut.db.sql("select sum(cash_cost) from year_plan where deferred").fetchall()
    assert totals(cut, "pump")["planned"] == pytest.approx(totals(approved, "pump")["planned"] - deferred)
    assert sum(totals(cut, "pump").values()) <= limit


@pytest.mark.slow
def test_on_the_excavators_it_is_no_worse_than_the_same_as_last_year(tmp_path):
    example = Path(__file__).parents[4] / "examples" / "excavators" / "wearout.toml"
    site = write_site(tmp_path, example.read_text())
    shutil.copy2(shared("excavators/excavators.csv"), tmp_path / "inbox")
    scores = rows(analyse(site, "2012-01-01", "budget_scores"), "from budget_scores")
    ours, theirs = (
        sum(abs(row[name] - row["booked_cash"]) for row in scores) for name in ("budget_cash", "last_year_cash")
    )
    assert len(scores) == 9
    assert ours <= theirs
