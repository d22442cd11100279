"""The published tables tell one story: on small cases, with the right result where one is known."""

import shutil
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest

from tests.support.agreements import AGREEING, disagreements
from tests.support.analysis import analyse, rows
from tests.support.sites import write_site
from wearout.tasks.foundations.site import Site

TESTS = Path(__file__).parents[1]
DECISIONS, MODEL = TESTS / "tasks/pipeline/analyse/decisions/cases", TESTS / "scenarios/cases/model"
CASES = {path.name: path for path in (*sorted(MODEL.iterdir()), DECISIONS / "better_design")}


@pytest.fixture(scope="module")
def analysed(tmp_path_factory):
    done = {}

    def of(name):
        if name not in done:
            root = shutil.copytree(CASES[name], tmp_path_factory.mktemp(name) / "site")
            (root / "wearout.toml").touch()
            as_of = "2026-07-01" if CASES[name].parent == MODEL else "2026-01-01"
            done[name] = analyse(Site.open(root), as_of, *AGREEING)
        return done[name]

    return of


@pytest.mark.parametrize("name", CASES)
def test_the_tables_agree(analysed, name):
    assert disagreements(analysed(name).db) == {}


def test_after_a_better_design_the_forecast_costs_what_the_advice_does(analysed):
    analysis = analysed("better_design")
    [row] = rows(
        analysis,
        """select cost_rate * 8760 * units_in_service as advised, (select sum(expected_cost) from forecast) as forecast
        from pm_intervals join components using (group_id)""",
    )
    assert row["forecast"] == pytest.approx(row["advised"], rel=0.5)
    chances = [row["failure_probability"] for row in rows(analysis, "from pm_schedule order by age")]
    assert chances == sorted(chances) and chances[-1] > 10 * chances[0]


def test_one_failure_leaves_the_shape_near_the_prior(analysed):
    analysis = analysed("one_failure")
    assert all(0.8 < row["shape"] < 4 for row in rows(analysis, "from life_models where component = 'fan'"))
    chances = [row["failure_probability"] for row in rows(analysis, "from pm_schedule where component = 'fan'")]
    assert len(chances) == 4 and max(chances) < 0.7


def test_a_cause_stays_within_the_record(analysed):
    analysis = analysed("cause_exceeds_record")
    assert rows(analysis, "select failures from pm_intervals where component = 'belt'")[0]["failures"] <= 132
    [cause] = rows(analysis, "from findings where asset_class = 'saw' and component = 'blade'")
    assert 0 < cause["cost_per_year"] < 163_200


def test_a_cost_from_one_order_decides_nothing_and_is_asked_for(analysed):
    [advice] = rows(analysed("one_cheap_order"), "from pm_intervals where component = 'sensor'")
    assert (advice["action"], advice["grounds"], advice["saving_per_year"]) == ("collect_data", "few_cost_orders", None)
    assert "the planned cost (2) rests on one order" in advice["reason"]


def test_a_part_that_fails_every_few_days_gets_no_interval(analysed):
    [advice] = rows(analysed("cause_exceeds_record"), "from pm_intervals where component = 'blade'")
    assert (advice["grounds"], advice["working_interval"]) == ("fails_too_often", None)


def test_a_machine_s_downtime_and_count_are_as_recorded_though_the_export_lags(tmp_path):
    """Six presses stop at random, half the time for no booked hour. The last fortnight is not yet exported."""
    random, orders = np.random.default_rng(0), "asset_id,work_type,reported_at,downtime_hours\n"
    for press in range(6):
        for number, day in enumerate(np.sort(random.uniform(0, 350, 30 + 20 * press))):
            orders += f"P{press},failure,{datetime(2025, 1, 1) + timedelta(days=day):%Y-%m-%d %H:%M},{number % 2}\n"
    site = write_site(tmp_path, "[defaults]\nduplicate_window_hours = 0", orders=orders)
    found = rows(analyse(site, "2026-01-01", "asset_forecast"), "from asset_forecast")
    assert sum(row["expected_failures"] for row in found) == pytest.approx(480 * 30 / 350, rel=0.16)
    assert all(row["expected_downtime_hours"] == pytest.approx(row["expected_failures"] / 2, rel=0.05) for row in found)
