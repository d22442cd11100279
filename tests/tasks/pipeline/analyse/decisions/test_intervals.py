"""Advice from ready lifetimes. One site holds every case, as a class each, so the stages run once."""

import numpy as np
import pytest
from scipy import stats

from tests.support.analysis import analyse, rows
from tests.support.sites import write_site
from wearout.tasks.pipeline.analyse.decisions import decide_replacements

COSTS = "planned_cost = 300\nfailure_cost = 3000\n"
FIXED = "fixed = { shape = 2.1, scale = 1000 }\n"
DOWNTIMES = "planned_downtime_hours = 4\nfailure_downtime_hours = 48\n"
FIVE = [200, 500, 800, 1100, 1400]


def even(distribution, count):
    """Ages that follow a distribution as closely as so many can."""
    return distribution.ppf((np.arange(count) + 0.5) / count).round(3).tolist()


def weibull(shape, scale, count):
    return even(stats.weibull_min(shape, scale=scale), count)


# class: (component, settings, failures, suspensions)
CASES = {
    "five": ("", COSTS, FIVE, []),
    "fixed": ("", COSTS + FIXED + DOWNTIMES + "current_interval = 800", FIVE, []),
    "slight": ("", "planned_cost = 1\nfailure_cost = 5\nfixed = { shape = 1.1, scale = 1000 }", FIVE, []),
    "dear": ("", "planned_cost = 3000\nfailure_cost = 300\n" + FIXED, FIVE, []),
    "early": ("", COSTS, weibull(0.7, 1000, 80), []),
    "plenty": ("", COSTS, weibull(2.5, 1000, 300), []),
    "lognormal": ("", COSTS + 'distribution = "lognormal"', even(stats.lognorm(0.4, scale=900), 300), []),
    "endless": ("", COSTS + 'distribution = "loglogistic"', even(stats.fisk(0.8, scale=900), 40), []),
    "unmet": ("", COSTS + 'policy = "simple_cost"\nfixed = { shape = 1.3, scale = 1000 }', FIVE, []),
    "gamma": ("", COSTS + 'distribution = "gamma"', FIVE, []),
    "constant": ("", COSTS + 'distribution = "exponential"', FIVE, []),
    "close": ("", COSTS, [100, 110], []),
    "unbounded": ("", COSTS, [13760], [13467, 12011, 7798, 7928]),
    "survivors": ("", COSTS, [], [900] * 10),
    "assumed": ("", COSTS + "assumed = { shape = 2.1, scale = 1000 }", [], [50]),
    "overruled": ("", COSTS + "assumed = { shape = 1, scale = 9000 }", weibull(2.5, 1000, 15), []),
    "costless": ("", FIXED, FIVE, []),
    "costless_early": ("", "", weibull(0.7, 1000, 80), []),
    "costless_thin": ("", "", [700], [900]),
    "floor": ("", COSTS + FIXED + "minimum_reliability = 0.95", FIVE, []),
    "step": ("", COSTS + FIXED + "interval_step = 250", FIVE, []),
    "weekly": ("", COSTS + FIXED + 'planning_grid = "week"', FIVE, []),
    "floor_step": ("", COSTS + FIXED + "minimum_reliability = 0.95\ninterval_step = 125", FIVE, []),
    "minimal": ("", COSTS + FIXED + 'repair = "minimal"', FIVE, []),
    "donor": ("rotor", COSTS, weibull(4, 50, 60), []),
    "donor2": ("rotor", COSTS, weibull(4, 90_000, 60), []),
    "borrower": ("Rotors", COSTS, [1000], [300]),
    "loner": ("rotor", COSTS + "pool_shapes = false", [1000], [300]),
} | {
    f"by_{policy}": ("", f'{COSTS}{DOWNTIMES}distribution = "weibull"\npolicy = "{policy}"', weibull(2.5, 900, 8), [])
    for policy in ("simple_cost", "reliability", "availability", "block", "minimal_repair")
}


@pytest.fixture(scope="module")
def analysis(tmp_path_factory):
    lifetimes = "asset_class,component,age,failed\n" + "".join(
        f"{name},{component},{age},{failed}\n"
        for name, (component, _, *ages) in CASES.items()
        for failed, listed in zip((1, 0), ages, strict=True)
        for age in listed
    )
    settings = "".join(f"[classes.{name}]\n{case[1]}\n" for name, case in CASES.items())
    return analyse(
        write_site(tmp_path_factory.mktemp("site"), settings, lifetimes=lifetimes),
        "2025-01-01",
        "pm_intervals",
        "forecast",
        "fits",
    )


def by_class(analysis, table):
    return {row["asset_class"]: row for row in rows(analysis, f"from {table}")}


@pytest.fixture(scope="module")
def advice(analysis):
    return by_class(analysis, "pm_intervals")


@pytest.fixture(scope="module")
def models(analysis):
    return by_class(analysis, "life_models")


@pytest.fixture(scope="module")
def policies(analysis):
    return {(row["asset_class"], row["policy"]): row for row in rows(analysis, "from pm_policies")}


def test_a_lone_group_gets_the_worked_recommendation(advice):
    row = advice["five"]
    assert (row["action"], row["held_interval"]) == ("replace", row["recommended_interval"])
    assert row["recommended_interval"] == pytest.approx(383.15, abs=0.005)
    assert (row["cost_rate"], row["run_to_failure_cost_rate"]) == pytest.approx((2.799, 3.676), abs=5e-4)
    assert row["reason"].startswith("Replace at about 400 hours")


def test_a_fixed_life_gives_the_worked_optima(advice, models, policies):
    assert (models["fixed"]["shape"], models["fixed"]["scale"], models["fixed"]["evidence"]) == (2.1, 1000, "fixed")
    row = advice["fixed"]
    assert row["recommended_interval"] == pytest.approx(338.276, abs=1e-3)
    rates = row["cost_rate"], row["run_to_failure_cost_rate"], row["current_cost_rate"]
    assert rates == pytest.approx((1.721005, 3.387176, 2.341241), abs=1e-6)
    found = [policies["fixed", policy]["optimal_interval"] for policy in ("cost", "simple_cost", "reliability")]
    assert found == pytest.approx([338.276, 365.666, 342.459], abs=5e-4)
    assert policies["fixed", "simple_cost"]["cost_rate"] == pytest.approx(1.661361, abs=1e-6)


def test_availability_is_the_best_on_a_fine_grid(policies):
    ages = np.arange(0.5, 1000, 1.0)
    survival = np.exp(-((ages / 1000) ** 2.1))
    lived = np.cumsum(survival) - survival / 2
    availability = lived / (lived + 4 * survival + 48 * (1 - survival))
    row = policies["fixed", "availability"]
    assert row["optimal_interval"] == pytest.approx(ages[availability.argmax()], abs=1)
    assert row["availability"] == pytest.approx(availability.max(), abs=1e-6)


@pytest.mark.parametrize(
    ("name", "why"),
    [("slight", "save 1%"), ("dear", "costs as much"), ("early", "do not come"), ("constant", "do not come")],
)
def test_running_to_failure_says_why(advice, name, why):
    row = advice[name]
    assert (row["action"], row["recommended_interval"], row["held_interval"]) == ("run_to_failure", None, None)
    assert row["cost_rate"] == row["run_to_failure_cost_rate"] > 0
    assert why in row["reason"]


def test_an_infinite_mean_life_gives_no_cost_of_running_to_failure(advice):
    row = advice["endless"]
    assert (row["action"], row["cost_rate"], row["run_to_failure_cost_rate"]) == ("run_to_failure", None, None)
    assert "mean life is infinite" in row["reason"]


def test_a_policy_with_no_optimum_points_to_the_one_that_has(advice):
    assert advice["unmet"]["action"] == "run_to_failure" and "`cost` policy would" in advice["unmet"]["reason"]


def test_plenty_of_failures_give_the_plain_fit_and_nearly_its_optimum(analysis, advice, models, policies):
    fits = by_class(analysis, "fits")
    for name in ("plenty", "lognormal"):
        assert [models[name][key] for key in ("shape", "scale")] == [fits[name][key] for key in ("shape", "scale")]
        optimum = policies[name, "cost"]["optimal_interval"]
        assert advice[name]["recommended_interval"] == pytest.approx(optimum, rel=0.01)
    assert (models["lognormal"]["distribution"], models["gamma"]["distribution"]) == ("lognormal", "gamma")
    assert 200 < advice["gamma"]["recommended_interval"] < 600


def test_one_or_two_failures_give_weak_and_cautious_advice(advice, models):
    for name in ("close", "unbounded"):
        assert (advice[name]["action"], advice[name]["weak_evidence"]) == ("replace", True)
        assert "Weak evidence" in advice[name]["reason"]
        assert models[name]["shape"] < 4


def test_no_failure_asks_for_data_with_a_bound(advice, models):
    row = advice["survivors"]
    assert (row["action"], row["cost_rate"], models["survivors"]["scale"]) == ("collect_data", None, None)
    assert row["life_lower_bound"] == pytest.approx(9000 / -np.log(0.05))


def test_an_assumed_life_serves_until_the_data_overrule_it(analysis, advice, models):
    assert advice["assumed"]["recommended_interval"] == pytest.approx(338, rel=0.15)
    assert (models["assumed"]["shape"], models["assumed"]["scale"]) == pytest.approx((2.1, 1000), rel=0.01)
    assert by_class(analysis, "fits")["assumed"]["evidence"] == "assumed"
    assert models["overruled"]["scale"] == pytest.approx(1000, rel=0.1)
    assert models["overruled"]["shape"] > 1.9


def test_without_costs_reliability_decides_and_no_money_is_invented(advice):
    assert advice["costless"]["recommended_interval"] == pytest.approx(342.459, abs=5e-4)
    actions = [advice[name]["action"] for name in ("costless", "costless_early", "costless_thin")]
    assert actions == ["replace", "run_to_failure", "collect_data"]
    for name in ("costless", "costless_early", "costless_thin"):
        row = advice[name]
        assert row["cost_rate"] is row["saving_per_year"] is row["run_to_failure_cost_rate"] is None
        assert row["reliability_interval"] > 0
        assert "planned_cost and failure_cost" in row["reason"]


def test_minimum_reliability_and_the_grid(advice):
    found = [advice[name]["recommended_interval"] for name in ("floor", "step", "weekly", "floor_step")]
    assert found == pytest.approx([1000 * (-np.log(0.95)) ** (1 / 2.1), 250, 336, 125])


def test_minimal_repair_has_its_own_policy(advice):
    row = advice["minimal"]
    assert (row["policy"], row["run_to_failure_cost_rate"]) == ("minimal_repair", None)
    assert row["recommended_interval"] == pytest.approx(1000 * (300 / (3000 * 1.1)) ** (1 / 2.1), rel=1e-5)


@pytest.mark.parametrize("policy", ["simple_cost", "reliability", "availability", "block", "minimal_repair"])
def test_another_policy_is_followed_as_set(advice, policies, policy):
    optimum = policies[f"by_{policy}", policy]["optimal_interval"]
    assert optimum > 0
    assert advice[f"by_{policy}"]["recommended_interval"] == optimum


def test_a_like_component_lends_its_shape_but_not_its_scale(models):
    assert (models["borrower"]["evidence"], models["loner"]["evidence"]) == ("pooled", "typical")
    assert models["borrower"]["shape"] == pytest.approx(4, rel=0.12)
    assert models["borrower"]["scale"] == pytest.approx(1000, rel=0.02)
    assert models["loner"]["shape"] < 2.6
    assert models["close"]["evidence"] == "typical", "unspecified components share nothing"


def test_the_expected_curve_is_lowest_at_the_recommendation(analysis, advice):
    lowest = by_class(
        analysis,
        "(select asset_class, arg_min(trial_interval, expected_cost_rate) as age, min(expected_cost_rate) as rate,"
        " max(trial_interval) as reach from pm_cost_curves group by all)",
    )
    for name in ("five", "fixed", "lognormal", "borrower", "minimal"):
        expected = advice[name]["recommended_interval"], advice[name]["cost_rate"]
        assert (lowest[name]["age"], lowest[name]["rate"]) == pytest.approx(expected)
    assert lowest["fixed"]["reach"] > 800


def test_no_reason_shows_a_missing_number(analysis):
    for table in ("pm_intervals", "pm_policies", "life_models"):
        assert not rows(analysis, rf"from {table} where reason is null or regexp_matches(reason, '\b(nan|inf|None)\b')")


def test_the_held_interval_stays_while_it_is_nearly_as_good(analysis, tmp_path, monkeypatch):
    monkeypatch.setattr(analysis, "previous", tmp_path)
    analysis.db.execute(f"""
        copy (select asset_class, component, if(asset_class = 'plenty', 'km', age_unit) as age_unit, policy,
                     case asset_class when 'fixed' then 360 when 'five' then 600 when 'floor' then 250
                          when 'step' then 300 when 'slight' then 5000 else held_interval * 1.01 end as held_interval
              from pm_intervals) to '{tmp_path / "pm_intervals.parquet"}'
    """)
    decide_replacements(analysis)
    tonight = by_class(analysis, "advised_intervals")
    assert tonight["fixed"]["held_interval"] == 360
    # Too dear now, below the minimum reliability, off the grid, no longer replaced, and in another unit.
    for name in ("five", "floor", "step", "slight", "plenty"):
        assert tonight[name]["held_interval"] == tonight[name]["recommended_interval"]

    (tmp_path / "pm_intervals.parquet").write_text("damaged")
    decide_replacements(analysis)
    assert by_class(analysis, "advised_intervals")["fixed"]["held_interval"] == pytest.approx(338.276, abs=1e-3)
    assert rows(analysis, "from notices where topic = 'held_interval'")
