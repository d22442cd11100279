"""What sets a plant's records apart from plain lives, and the doubt about the family."""

import numpy as np
import pytest
from scipy import stats

from reliability_core.decisions.expected_costs import ExpectedCosts
from reliability_core.distributions import Weibull
from reliability_core.life_model.baseline.averaging import WeibullOrLognormal, average_with_lognormal
from reliability_core.life_model.baseline.prior import Prior
from reliability_core.life_model.baseline.weibull import weibull_posterior
from reliability_core.life_model.repair_effects.effects import RepairedLives
from reliability_core.life_model.repair_effects.search import find_effects
from reliability_core.lives import Lives
from reliability_core.renewal.other_work import cycle_beside_other_work


def fleet(seed, scale_of, assets=30, days=3000, draw=lambda random: random.weibull(3.5)):
    """Parts that run to failure from day 0, with the scale that `scale_of` gives for an asset and a day."""
    random, rows = np.random.default_rng(seed), []
    for asset in range(assets):
        day = age = 0.0
        while day < days:
            life, earlier = scale_of(asset, day) * draw(random), age
            age = min(life, days - day)
            rows.append((0, asset, age, 0.0, age == life, 1.0, day, earlier, earlier > 0))
            day += life
    return RepairedLives(*map(np.array, zip(*rows, strict=True)), groups=1)


@pytest.mark.parametrize("seed", range(3))
def test_a_few_bad_actors_are_no_change_of_design(seed):
    lives = fleet(seed, lambda asset, _: 600 if asset < 5 else 2200)
    assert np.isnan(find_effects(lives).effects.changed_at[0])


@pytest.mark.parametrize("seed", range(3))
def test_a_safe_start_and_a_rate_that_levels_off_are_no_effect(seed):
    lives = fleet(seed, lambda *_: 300, days=1500, draw=lambda random: 0.5 + random.exponential())
    assert not find_effects(lives).effects.any[0]


@pytest.mark.parametrize("bad_actors", [0, 5])
def test_a_change_on_every_asset_is_found(bad_actors):
    lives = fleet(0, lambda asset, day: (1200 if day < 1500 else 450) * (0.6 if asset < bad_actors else 1))
    effects = find_effects(lives).effects
    assert effects.changed_at[0] == pytest.approx(1500, abs=200)
    assert effects.life_ratio[0] == pytest.approx(450 / 1200, rel=0.25)


@pytest.mark.parametrize("interval", [400.0, 1500.0, np.inf])
@pytest.mark.parametrize("shape", [0.7, 3.0])
def test_a_cycle_beside_other_work_is_that_of_a_simulation(shape, interval):
    random = np.random.default_rng(0)
    life, other = 1000 * random.weibull(shape, 400_000), 1300 * random.weibull(2, 400_000)
    age = np.minimum(np.minimum(life, other), interval)
    cycle = cycle_beside_other_work(Weibull(shape, 1000), np.array(interval), Weibull(2, 1300))
    assert cycle == pytest.approx(((age == life).mean(), age.mean()), rel=0.02)


def test_an_array_of_both_families_gives_each_its_own_curves():
    lives, ages = WeibullOrLognormal([2.0, 0.5], 100.0, [False, True]), np.array([[60.0], [170.0]])
    laws = stats.weibull_min(2, scale=100), stats.lognorm(0.5, scale=100)
    assert lives.survival(ages) == pytest.approx(np.hstack([law.sf(ages) for law in laws]))
    assert lives.density(ages) == pytest.approx(np.hstack([law.pdf(ages) for law in laws]))
    assert lives.quantile(0.1) == pytest.approx([law.ppf(0.1) for law in laws])
    assert lives.mean() == pytest.approx([law.mean() for law in laws])


@pytest.mark.parametrize(
    ("law", "failures", "chance"),
    [
        (stats.weibull_min(2.5), 100, (0, 0.02)),
        (stats.lognorm(0.5), 100, (0.95, 1)),
        (stats.lognorm(0.5), 12, (0.25, 0.6)),
    ],
)
def test_the_lives_weigh_the_families(law, failures, chance):
    lives = Lives.from_ages(1000 * law.ppf((np.arange(failures) + 0.5) / failures))
    prior = Prior.around(np.array([1.7]))
    posterior = average_with_lognormal(weibull_posterior(lives, prior), lives, prior)
    assert posterior.weights.sum() == pytest.approx(1)
    assert chance[0] <= posterior.average(posterior.nodes.lognormal)[0] <= chance[1]
    assert posterior.draws.lognormal.mean() == pytest.approx(posterior.average(posterior.nodes.lognormal)[0], abs=0.02)

    trials = np.linspace(0.1, 1.5, 141)
    lived = np.cumsum(law.sf(trials)) * 0.01 + 0.095
    best = 1000 * trials[np.argmin((1 + 9 * law.cdf(trials)) / lived)]
    interval, _ = ExpectedCosts(posterior, np.array([1.0]), np.array([10.0])).best(np.array([0.01]))
    assert interval[0] == pytest.approx(best, rel=0.04 if failures > 50 else 0.15)
