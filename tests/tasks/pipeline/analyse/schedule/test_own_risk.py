"""Each part's own risk, on fleets whose truth is known."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from benchmarks.asset_risk import auc, predict
from benchmarks.risk_fleets import CUTOFF, ageing_fleet, clean_fleet, pipe_network, titan
from tests.support.analysis import analyse, rows
from tests.support.shared_data import shared
from tests.support.sites import write_site


def run(folder, fleet, settings="", **files):
    site = write_site(folder, fleet.settings() + settings, **fleet.files(), **files)
    return analyse(site, str(fleet.cutoff), "pm_schedule")


def value(analysis, sql):
    return analysis.db.execute(sql).fetchall()[0][0]


@pytest.fixture(scope="module")
def pipes(tmp_path_factory):
    fleet = pipe_network(1)
    return run(tmp_path_factory.mktemp("pipes"), replace(fleet, attributes=(*fleet.attributes, "Lenght")))


def test_effects_are_found_with_ranges_and_noise_is_left_out(pipes):
    effects = {(row["attribute"], row["value"]): row for row in rows(pipes, "from attribute_effects")}
    iron, pvc = effects["material", "iron"], effects["material", "pvc"]
    assert iron["rate_ratio"] / pvc["rate_ratio"] == pytest.approx(2.5 / 0.7, rel=0.25)
    assert pvc["rate_ratio_upper"] < 1 < iron["rate_ratio_lower"]
    assert ("length", "(blank)") in effects and not effects["paint", "a"]["used"]
    assert "material iron" in value(pipes, "select string_agg(drivers) from pm_schedule where rate_ratio > 5")
    assert "Did you mean length?" in value(pipes, "select string_agg(message) from notices")


def test_the_chosen_model_beat_a_constant_rate_and_the_forecast_follows_it(pipes):
    loss = "select avg(log_loss) from model_scores where "
    assert value(pipes, loss + "chosen") < 0.95 * value(pipes, loss + "model = 'constant rate'")
    scheduled = value(pipes, "select sum(expected_failures) from pm_schedule")
    yearly = value(pipes, "select 365 * sum(expected_failures) / sum(days) from forecast")
    assert yearly == pytest.approx(scheduled, rel=0.02)


@pytest.mark.slow
def test_a_risen_rate_is_followed(tmp_path):
    analysis = run(tmp_path, ageing_fleet(1))
    assert value(analysis, "select sum(expected_failures) from pm_schedule") == pytest.approx(120 * 0.4, rel=0.25)


def test_nothing_is_added_to_a_clean_fleet(tmp_path):
    analysis = run(tmp_path, clean_fleet(1))
    assert rows(analysis, "select distinct rate_ratio from pm_schedule") == [{"rate_ratio": 1}]
    assert value(analysis, "select count(distinct held_interval) from pm_schedule") == 1


def test_a_bad_actor_has_a_higher_rate_and_a_shorter_interval(tmp_path):
    analysis = run(tmp_path, clean_fleet(1, count=60, bad_actors=3))
    usual = value(analysis, "select median(held_interval) from pm_schedule")
    for row in rows(analysis, "from pm_schedule where asset_id in ('A0', 'A1', 'A2')"):
        assert row["rate_ratio"] > 2 and row["held_interval"] < 0.7 * usual and "failures in 8 years" in row["drivers"]


def test_an_open_fault_has_one_probability_and_a_spare(tmp_path):
    readings = "asset_id,inspected_at,parameter,value\n" + "".join(
        f"A1,{CUTOFF - timedelta(days=days)},wear,{level}\n" for days, level in ((30, 3), (20, 5), (10, 7), (1, 9))
    )
    settings = '\n[parameters.wear]\ncomponent = "gear"\nalarm = 4\nfailure = 10\n'
    analysis = run(tmp_path, clean_fleet(1, count=5), settings, inspections=readings)
    ranked = value(analysis, "select failure_probability from risk_ranking")
    assert value(analysis, "select failure_probability from pm_schedule where component = 'gear'") == ranked > 0.5
    months = rows(analysis, "from forecast where component = 'gear' order by month")
    assert (months[0]["spares_needed"], months[-1]["cumulative_spares_needed"]) == (1, 1)
    assert sum(month["expected_failures"] for month in months) == pytest.approx(ranked, rel=1e-3)
    assert sum(month["expected_replacements"] for month in months) == pytest.approx(1 - ranked, abs=1e-3)


def test_a_site_of_lifetimes_alone_has_no_parts(tmp_path):
    site = write_site(tmp_path, lifetimes="component,age,failed\nseal,10,1\nseal,25,1\nseal,30,0")
    assert not rows(analyse(site, "2025-01-01", "pm_schedule"), "from forecast")


@pytest.mark.slow
@pytest.mark.parametrize(("cutoff", "least"), [(date(2016, 7, 1), 0.85), (date(2018, 1, 1), 0.82)])
def test_titan_s_gpus_are_ranked_by_place_and_recent_months(tmp_path, cutoff, least):
    fleet = titan(shared("titan"), cutoff)
    assert auc(fleet, predict(fleet, tmp_path)[0]) >= least


@pytest.mark.slow
def test_the_chance_and_the_forecast_follow_last_year_s_season(tmp_path):
    hours, readings = 0, "asset_id,read_at,reading,unit\n"
    for month in range(49):
        readings += f"H1,{date(2021 + month // 12, month % 12 + 1, 1)},{hours},hours\n"
        hours += 600 if month % 12 in (5, 6, 7) else 20
    settings = "[classes.harvester.components.belt]\nfixed = { shape = 1, scale = 500 }"
    assets = "asset_id,asset_class,installed_at\nH1,harvester,2021-01-01"
    analysis = analyse(write_site(tmp_path, settings, assets=assets, meters=readings), "2025-01-01", "pm_schedule")
    months = [row["expected_failures"] for row in rows(analysis, "from forecast order by month")]
    assert (months[0], months[6], sum(months)) == pytest.approx((20 / 500, 600 / 500, 1980 / 500), rel=0.15)
    assert value(analysis, "select failure_probability from pm_schedule") == pytest.approx(20 / 500, rel=0.15)


@pytest.mark.slow
def test_advice_that_awaits_approval_is_not_in_the_forecast(tmp_path):
    analysis = run(tmp_path, clean_fleet(1, count=40), "\n[work_list]\nrequire_approval = true")
    assert value(analysis, "select sum(expected_replacements) from forecast") == 0
    # The mean life is 2.1 x 0.887 years.
    yearly = value(analysis, "select 365 * sum(expected_failures) / sum(days) from forecast")
    assert yearly == pytest.approx(40 / 1.863, rel=0.2)
