import json

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from reliability_core.decisions.policies import (
    age_replacement_rate,
    optimal_age_replacement,
    optimal_block_replacement,
    optimal_minimal_repair,
    optimal_simple_cost,
    reliability_interval,
    simple_rate,
)
from reliability_core.distributions import Exponential, Gamma, LogLogistic, Lognormal, Weibull
from reliability_core.renewal.equation import RenewalFunction
from tests.support.shared_data import shared

SEAL = Weibull(2.1, 1000)
SOLVERS = (optimal_age_replacement, optimal_simple_cost, optimal_block_replacement, optimal_minimal_repair)


@pytest.mark.parametrize(
    ("age", "survival", "simple", "true"),
    [(400, 0.864166, 1.666883, 1.745635), (600, 0.710297, 1.803663, 2.003961), (800, 0.534792, 1.945076, 2.341241)],
)
def test_worked_rates(age, survival, simple, true):
    found = SEAL.survival(age), simple_rate(SEAL, age, 300, 3000), age_replacement_rate(SEAL, age, 300, 3000)
    assert found == pytest.approx((survival, simple, true), abs=5e-7)


def test_worked_optima():
    cost, simple = optimal_age_replacement(SEAL, 300, 3000), optimal_simple_cost(SEAL, 300, 3000)
    assert (cost.interval, simple.interval) == pytest.approx((338.276, 365.666), abs=5e-4)
    assert (cost.cost_rate, simple.cost_rate) == pytest.approx((1.721005, 1.661361), abs=5e-7)
    assert reliability_interval(SEAL, 0.9) == pytest.approx(342.459, abs=5e-4)
    assert age_replacement_rate(SEAL, np.inf, 300, 3000) == pytest.approx(3.387176, abs=5e-7)


@pytest.mark.parametrize("scale", [1000, 0.5, 1e5])
def test_the_optimum_is_proportional_to_the_scale(scale):
    interval = optimal_age_replacement(Weibull(2.5, scale), 1, 5).interval
    assert interval * 1000 / scale == pytest.approx(493.04696, abs=5e-6)


def test_slight_wear_has_a_late_optimum_that_saves_next_to_nothing():
    life = Weibull(1.1, 1000)
    best = optimal_age_replacement(life, 1, 5)
    assert best.interval == pytest.approx(5130.8, abs=0.05)
    assert 0 < 1 - best.cost_rate / (5 / life.mean()) < 1e-4


@pytest.mark.parametrize(
    "life", [Weibull(0.8, 1000), Weibull(1, 1000), Exponential(1000), Gamma(0.7, 50), Gamma(1, 50)]
)
def test_without_wear_only_reliability_has_an_answer(life):
    assert all(np.isnan(solve(life, 1, 10).interval) for solve in SOLVERS)
    assert life.survival(reliability_interval(life, 0.9)) == pytest.approx(0.9)


@pytest.mark.parametrize("planned", [5, 9])
def test_when_planned_work_is_as_dear_only_minimal_repair_has_an_optimum(planned):
    assert all(np.isnan(solve(SEAL, planned, 5).interval) for solve in SOLVERS[:3])
    expected = optimize.minimize_scalar(lambda t: (planned + 5 * (t / 1000) ** 2.1) / t, (100, 1000, 9000)).x
    assert optimal_minimal_repair(SEAL, planned, 5).interval == pytest.approx(expected, rel=1e-6)


def test_the_simple_rate_often_has_no_minimum():
    assert np.isnan(optimal_simple_cost(Weibull(1.5, 1000), 1, 5).interval)
    assert np.isfinite(optimal_age_replacement(Weibull(1.5, 1000), 1, 5).interval)


def test_published_block_replacement():
    expected = json.loads(shared("published/answers.json").read_text())["cases"]["block_replacement_erlang2"]
    best = optimal_block_replacement(Gamma(2, 1), 1, 10)
    assert best.interval == pytest.approx(expected["recomputed"]["optimal_interval"], abs=1e-6)
    assert best.cost_rate == pytest.approx(expected["recomputed"]["cost_rate"], abs=5e-5)
    # The book's equation, and its condition that a failure cost over four planned replacements.
    assert np.exp(-2 * best.interval) * (1 + 2 * best.interval) == pytest.approx(1 - 4 / 10, abs=1e-6)
    assert np.isnan(optimal_block_replacement(Gamma(2, 1), 1, 3.9).interval)


def test_the_renewal_function_matches_the_erlang_closed_form():
    ages = np.linspace(0.05, 9, 30)[None]
    found = RenewalFunction(Gamma([2.0], 1), np.array([9.0]))(ages)
    assert found == pytest.approx(ages / 2 - (1 - np.exp(-2 * ages)) / 4, abs=2e-5)


@pytest.mark.parametrize(
    ("life", "oracle"),
    [
        (Weibull(3.3, 70), stats.weibull_min(3.3, scale=70)),
        (Weibull(1.6, 70, 30), stats.weibull_min(1.6, 30, 70)),
        (Lognormal(0.4, 70), stats.lognorm(0.4, scale=70)),
        (Gamma(4, 20), stats.gamma(4, scale=20)),
        (LogLogistic(5, 70), stats.fisk(5, scale=70)),
    ],
)
def test_every_distribution_agrees_with_a_direct_search(life, oracle):
    ages = np.linspace(0, 110, 110_001)
    cycle = 1 + 11 * oracle.cdf(ages[1:])
    lived = integrate.cumulative_trapezoid(oracle.sf(ages), ages)
    for solve, rates in (
        (optimal_age_replacement, cycle / lived),
        (optimal_simple_cost, cycle / ages[1:]),
        (optimal_minimal_repair, (1 - 12 * oracle.logsf(ages[1:])) / ages[1:]),
    ):
        best = solve(life, 1, 12)
        assert best.interval == pytest.approx(ages[1 + rates.argmin()], abs=2e-3)
        assert best.cost_rate == pytest.approx(rates.min(), rel=1e-6)


def test_a_lognormal_whose_dip_loses_to_running_to_failure_has_no_optimum():
    assert np.isnan(optimal_age_replacement(Lognormal(1.0, 100), 1, 5).interval)


def test_no_age_beats_the_optimum_over_wide_random_cases():
    random = np.random.default_rng(5)
    life = Weibull(np.exp(random.uniform(0.01, 4, 400)), 10 ** random.uniform(-6, 9, 400))
    failure = 1 + 10 ** random.uniform(-2, 6, 400)
    best = optimal_age_replacement(life, 1, failure)
    trials = age_replacement_rate(life[:, None], life.scale[:, None] * np.geomspace(1e-7, 50, 600), 1, failure[:, None])
    assert np.all(np.fmin(best.cost_rate, failure / life.mean()) <= trials.min(axis=1) * (1 + 1e-9))
    block = optimal_block_replacement(life, 1, failure).cost_rate
    assert not np.any(block < best.cost_rate * (1 - 1e-6))
