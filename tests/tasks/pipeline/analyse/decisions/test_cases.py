"""Small plants with a seal of Weibull shape 3 and scale 8,760 hours, whose best age is 3,360 hours."""

import shutil
from datetime import date
from pathlib import Path

import pytest

from tests.support.agreements import AGREEING, disagreements
from tests.support.analysis import analyse, rows
from tests.support.sites import write_site
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.analyse.decisions.consequences import presumed_consequence

CASES = Path(__file__).parent / "cases"


def run(tmp_path, name, more_settings=""):
    root = shutil.copytree(CASES / name, tmp_path / name)
    with (root / "wearout.toml").open("a") as settings:
        settings.write(more_settings)
    analysis = analyse(Site.open(root), "2026-01-01", "fits", *AGREEING)
    assert disagreements(analysis.db) == {}
    [seal] = rows(analysis, "from pm_intervals where component = 'seal'")
    return analysis, seal


@pytest.mark.parametrize(("name", "interval"), [("follow_up", 3200), ("migration_gap", 3900), ("unnamed", 3360)])
def test_flawed_records_give_about_the_right_age(tmp_path, name, interval):
    analysis, seal = run(tmp_path, name)
    assert seal["recommended_interval"] == pytest.approx(interval, rel=0.2)
    assert not rows(analysis, "from pm_intervals where component <> 'seal' and action = 'replace'")


def test_early_failures_are_named_and_do_not_end_a_pm(tmp_path):
    analysis, seal = run(tmp_path, "early_failures_under_pm")
    assert seal["recommended_interval"] == pytest.approx(4320, rel=0.1) and not seal["saving_per_year"]
    [finding] = rows(analysis, "from findings")
    assert (finding["finding"], finding["events"]) == ("early_failures", 5)
    assert finding["cost_per_year"] == pytest.approx(5 * 5000 / 6, rel=0.15)
    assert rows(analysis, "select mean_life from fits") == [{"mean_life": None}]


def test_a_plant_that_follows_the_advice_saves_nothing_more(tmp_path):
    _, seal = run(tmp_path, "interval_changed")
    assert seal["current_interval"] == pytest.approx(3360) and seal["saving_per_year"] < 500


def test_booked_costs_alone_do_not_end_a_pm(tmp_path):
    _, seal = run(tmp_path, "booked_costs")
    assert seal["recommended_interval"] == seal["current_interval"] > 0 and not seal["saving_per_year"]
    assert "set failure_cost" in seal["reason"]


@pytest.mark.slow
def test_a_better_design_is_dated_and_followed(tmp_path):
    analysis, seal = run(tmp_path, "better_design")
    [change] = rows(analysis, "from findings")
    assert abs((change["changed_on"] - date(2023, 1, 1)).days) < 120 and change["cost_per_year"] < 0
    assert seal["recommended_interval"] == pytest.approx(6880, rel=0.25)
    assert seal["saving_lower"] < seal["saving_per_year"] < seal["saving_upper"]


def test_a_saving_far_above_all_spend_is_no_advice(tmp_path):
    lines = (CASES / "saving_exceeds_all_spend.csv").read_text().splitlines()[1:]
    kinds = {",PM,": ",ignore,", ",CM,": ",failure,"}
    orders = ["asset_id,work_type,reported_at,description,cost,component"]
    for line in lines:
        code = line[7:11]
        line = line.replace(code, ",replacement," if "Replace" in line else kinds[code])
        orders.append(line + (",damper" if "amper" in line else ","))
    analysis = analyse(write_site(tmp_path, work_orders="\n".join(orders)), "2026-01-02", "pm_intervals")
    [damper] = rows(analysis, "from pm_intervals where component = 'damper'")
    assert (damper["action"], damper["saving_per_year"], damper["trusted"]) == ("collect_data", None, False)


def test_a_life_far_beyond_the_data_is_not_given(tmp_path):
    site = write_site(tmp_path, lifetimes=(CASES / "mostly_survivors.csv").read_text())
    analysis = analyse(site, "2026-01-02", "fits")
    [fit], [model] = rows(analysis, "from fits"), rows(analysis, "from life_models")
    assert fit["mean_life"] is model["mean_life"] is None and fit["evidence"] != "strong"


def test_overlapping_intervals_make_one_step(tmp_path):
    site = write_site(tmp_path, lifetimes=(CASES / "overlapping_intervals.csv").read_text())
    [step] = rows(analyse(site, "2026-01-02", "fits"), "from fit_points")
    assert step["failures"] == pytest.approx(10, abs=0.01)


@pytest.mark.slow
def test_more_than_money_at_stake_bars_running_to_failure(tmp_path):
    lives = "asset_class,component,age,failed\n" + "".join(
        f"truck,{name},{age},1\n"
        for name in ("brake", "relief valve", "lamp")
        for age in (4000, 5000, 6000, 7000, 8000)
    )
    site = write_site(tmp_path, "[defaults]\nplanned_cost = 2\nfailure_cost = 1", lifetimes=lives)
    analysis = analyse(site, "2026-01-02", "pm_intervals")
    actions = dict(analysis.db.sql("select component, action from pm_intervals").fetchall())
    assert actions == {"brake": "collect_data", "relief valve": "collect_data", "lamp": "run_to_failure"}
    tasks = analysis.db.sql("select task, interval_days from inspection_advice order by component").fetchall()
    assert tasks == [("review", None), ("failure_finding", pytest.approx(2 * 0.02 * 6000 / 24))]
    assert [presumed_consequence(name) for name in ("Fire-suppression", "press brake")] == ["hidden", "economic"]
