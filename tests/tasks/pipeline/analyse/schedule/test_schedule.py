"""Advice, due dates and the forecast for a small plant of work orders."""

from datetime import date, datetime, timedelta

import numpy as np
import pytest

from tests.support.analysis import analyse, rows
from tests.support.sites import write_site

AS_OF = datetime(2025, 1, 1)
SEAL = "fixed = { shape = 2.1, scale = 1000 }\nplanned_cost = 300\nfailure_cost = 3000"
SETTINGS = f"""
[site]
records_start = 2020-01-01
[classes.pump.components.seal]
{SEAL}
current_interval = 800
[classes.lamp.components.bulb]
{SEAL}
policy = "block"
[classes.fan.components.board]
fixed = {{ shape = 1, scale = 2000 }}
failure_cost = 50
[classes.press.components.die]
fixed = {{ shape = 3, scale = 20000 }}
[classes.mill.components.liner]
planned_cost = 1
failure_cost = 10
[classes.kiln.components.shell]
planned_cost = 1
failure_cost = 10
"""
ASSETS = """asset_id,asset_class,installed_at,operating_hours_per_year
new,pump,2024-12-27,8760
half,pump,2024-12-22,4380
late,pump,2024-12-02,8760
old,pump,2010-01-01,26
L1,lamp,2024-11-01,8760
F1,fan,2024-01-01,8760
P1,press,2020-01-01,8760
M1,mill,2020-01-01,8760
K1,kiln,2019-06-01,8760
K2,kiln,2019-06-01,8760
"""
ORDERS = """asset_id,work_type,reported_at,component,cost
L1,replacement,2024-12-22,bulb,
L1,failure,2024-12-31,bulb,
P1,failure,2021-01-01,die,400
P1,replacement,2022-01-01,die,900
K1,failure,2024-06-01,shell,
M1,failure,2020-07-01,liner,
""" + "".join(f"M1,replacement,{date(2020, 7, 1) + timedelta(days=200 * n)},liner,\n" for n in range(1, 9))


@pytest.fixture(scope="module")
def analysis(tmp_path_factory):
    site = write_site(tmp_path_factory.mktemp("site"), SETTINGS, assets=ASSETS, orders=ORDERS)
    return analyse(site, "2025-01-01", "pm_schedule")


def one(analysis, table, condition):
    (row,) = rows(analysis, f"from {table} where {condition}")
    return row


def hours_ahead(row):
    return (row["due_at"] - AS_OF) / timedelta(hours=1)


def test_due_dates_follow_each_part_s_age_and_usage(analysis):
    new, half, late = (one(analysis, "pm_schedule", f"asset_id = '{name}'") for name in ("new", "half", "late"))
    assert [row["age"] for row in (new, half, late)] == [120, 120, 720]
    assert [hours_ahead(row) for row in (new, half, late)] == pytest.approx([218.276, 436.552, -381.724], abs=0.01)
    assert [row["overdue"] for row in (new, half, late)] == [False, False, True]
    assert half["failure_probability"] == pytest.approx(1 - np.exp(0.12**2.1 - 0.48**2.1))


def test_an_unknown_age_is_a_lower_bound(analysis):
    row = one(analysis, "pm_schedule", "asset_id = 'old'")
    assert (row["age_known"], row["age"]) == (False, pytest.approx(5 * 26, rel=0.002))
    assert "may be due already" in row["reason"]


def test_block_dates_run_from_the_last_planned_replacement(analysis):
    row = one(analysis, "pm_schedule", "asset_id = 'L1'")
    assert (row["age"], hours_ahead(row)) == (24, pytest.approx(row["held_interval"] - 240, abs=0.01))


def test_a_part_that_runs_to_failure_is_listed_with_no_date(analysis):
    row = one(analysis, "pm_schedule", "asset_id = 'F1'")
    assert (row["due_at"], row["overdue"]) == (None, False)
    assert row["failure_probability"] == pytest.approx(1 - np.exp(-720 / 2000))


def test_the_saving_covers_all_parts_at_their_usage(analysis):
    row = one(analysis, "pm_intervals", "asset_class = 'pump'")
    hours_a_year = 8760 + 4380 + 8760 + 26
    assert row["saving_per_year"] == pytest.approx((2.341241 - 1.721005) * hours_a_year, rel=1e-5)
    assert row["interval_days"] == pytest.approx(338.276 / (hours_a_year / 4 / 365), rel=1e-5)


def test_a_regular_habit_in_the_records_is_today_s_practice(analysis):
    row = one(analysis, "pm_intervals", "asset_class = 'mill'")
    assert (row["current_practice"], row["current_interval"]) == ("records", 200 * 24)


def test_booked_costs_are_flagged_with_the_break_even_cost(analysis):
    row = one(analysis, "pm_intervals", "asset_class = 'press'")
    ages = np.arange(0.0005, 4, 0.001)
    survival = np.exp(-(ages**3))
    lived = (np.cumsum(survival) - survival / 2) / survival.sum()
    spare = 0.99 * lived - (1 - survival)
    assert row["action"] == "run_to_failure"
    assert row["break_even_failure_cost"] == pytest.approx(900 * (survival / spare)[spare > 0].min(), rel=2e-3)
    assert "lost production" in row["reason"]


def test_a_failure_of_unknown_age_on_a_dated_asset_is_enough_to_decide(analysis):
    row = one(analysis, "pm_intervals", "asset_class = 'kiln'")
    assert (row["action"], row["failures"], row["weak_evidence"]) == ("replace", 1, True)
    assert 10_000 < row["recommended_interval"] < 60_000


def test_the_forecast_covers_twelve_calendar_months(analysis):
    months = rows(analysis, "from forecast where asset_class = 'fan' order by month")
    assert [row["month"] for row in months] == [date(2025, month, 1) for month in range(1, 13)]
    assert [row["expected_failures"] for row in months[:2]] == pytest.approx([744 / 2000, 672 / 2000], rel=2e-3)
    assert sum(row["expected_cost"] for row in months) == pytest.approx(50 * 8760 / 2000, rel=2e-3)
    # The 95% points of Poisson counts with means 0.372 and 4.38.
    assert (months[0]["spares_needed"], months[-1]["cumulative_spares_needed"]) == (2, 8)


def test_a_year_of_planned_replacement_costs_about_the_long_run_rate(analysis):
    total = one(analysis, "(select sum(expected_cost) as cost from forecast where asset_class = 'pump')", "true")
    assert total["cost"] == pytest.approx(1.721005 * (8760 + 4380 + 8760), rel=0.02)


def test_lives_from_a_few_bad_positions_do_not_speak_for_the_fleet(tmp_path):
    assets = "asset_id,asset_class\n" + "".join(f"A{n},truck\n" for n in range(20))
    days = np.cumsum(np.random.default_rng(0).weibull(0.8, 40) * 30 + 2)
    orders = "asset_id,work_type,reported_at\n" + "".join(
        f"A0,failure,{date(2024, 12, 30) - timedelta(days=round(day))}\n" for day in days
    )
    analysis = analyse(write_site(tmp_path, assets=assets, orders=orders), "2025-01-01", "pm_schedule")
    months = rows(analysis, "from forecast")
    assert sum(row["expected_failures"] for row in months) == pytest.approx(40 * 365 / days[-1], rel=0.1)
    [(bad, others)] = analysis.db.sql(
        "select max(expected_failures), sum(expected_failures) - max(expected_failures) from pm_schedule"
    ).fetchall()
    assert others < 0.15 * bad
