from dataclasses import replace

import numpy as np
import pytest
from scipy import special, stats

from reliability_core.decisions.expected_costs import ExpectedCosts
from reliability_core.decisions.recommendation import recommend_replacement
from reliability_core.distributions import Lognormal
from reliability_core.life_model.baseline.laplace import laplace_posterior
from reliability_core.life_model.baseline.pooling import pooled_prior, shape_likelihood
from reliability_core.life_model.baseline.prior import Prior
from reliability_core.life_model.baseline.unknown_age import UnknownAgeLives, posterior_with_unknown_ages
from reliability_core.life_model.baseline.weibull import weibull_posterior
from reliability_core.lives import Lives
from reliability_core.segments import Segments

FIVE = np.array([200, 500, 800, 1100, 1400])


def start(groups=1):
    return Prior.around(np.full(groups, 1.7))


def test_the_worked_recommendation():
    advice = recommend_replacement(Lives.from_ages(FIVE), 300, 3000)
    assert advice.interval[0] == pytest.approx(383.15, abs=0.005)
    assert (advice.cost_rate[0], advice.run_to_failure_cost_rate[0]) == pytest.approx((2.799, 3.676), abs=5e-4)
    assert advice.interval_lower[0] < 383 < advice.interval_upper[0]


@pytest.mark.parametrize("factor", [1e-6, 1e6])
def test_the_unit_of_age_changes_nothing(factor):
    advice = recommend_replacement(Lives.from_ages(FIVE * factor), 300, 3000)
    assert advice.interval[0] / factor == pytest.approx(383.15, abs=0.005)


def test_two_close_failures_do_not_promise_a_safe_age_just_below_them():
    # The plain fit has shape 25, and would replace at 87.
    assert 20 < recommend_replacement(Lives.from_ages([100, 110]), 1, 10).interval[0] < 65


def test_one_failure_is_enough_and_none_is_not():
    lives = Lives.of([13760, 13467, 12011, 7798, 7928, 500], [1, 0, 0, 0, 0, 0], group=[0, 0, 0, 0, 0, 1])
    advice = recommend_replacement(lives, 1, 10)
    assert 3000 < advice.interval[0] < 20000
    assert np.isnan([advice.interval[1], advice.cost_rate[1]]).all()


def test_replacement_is_advised_from_the_break_even_cost_on():
    lives = Lives.from_ages(FIVE)
    break_even = recommend_replacement(lives, 300, 100).break_even_failure_cost[0]
    assert np.isnan(recommend_replacement(lives, 300, 0.99 * break_even).interval[0])
    above = recommend_replacement(lives, 300, 1.01 * break_even)
    assert 1 - above.cost_rate[0] / above.run_to_failure_cost_rate[0] == pytest.approx(0.01, abs=0.002)


def brute_force(lives, interval, scale_prior=None):
    """The expected cost rate at costs 1 and 8, and the chance of beating running to failure, on a plain dense grid."""
    shape, scale = np.geomspace(0.1, 25, 160)[:, None], np.geomspace(3, 3e7, 900)
    life = stats.weibull_min(shape, scale=scale)
    density = stats.norm.logpdf(np.log(shape), np.log(1.7), 0.6) + np.zeros(scale.size)
    if scale_prior:
        density += stats.norm.logpdf(np.log(scale), *scale_prior)
    else:
        density += np.log(shape) * np.average(~lives.failed, weights=lives.count)
    with np.errstate(all="ignore"):
        for age, failed, entry, lower, count in zip(
            lives.age, lives.failed, lives.entry_age, lives.age_lower, lives.count, strict=True
        ):
            ending = life.logpdf(age) if np.isnan(lower) else np.log(life.sf(lower) - life.sf(age))
            density += count * ((ending if failed else life.logsf(age)) - life.logsf(entry))
        weights = np.nan_to_num(np.exp(density - np.nanmax(density)))
        mean = scale * special.gamma(1 + 1 / shape)
        rate = (1 + 7 * life.cdf(interval)) / (mean * special.gammainc(1 / shape, (interval / scale) ** shape))
    return np.average(rate, weights=weights), np.average(rate < 8 / mean, weights=weights)


@pytest.mark.parametrize(
    ("lives", "scale_prior"),
    [
        (Lives.from_ages([500], [1000, 1000, 1000]), None),
        (Lives.of([310, 450, 700, 620, 990], [1, 1, 1, 0, 0], entry_age=[0, 0, 200, 100, 400]), None),
        (Lives.of([300, 600, 900, 900], [1, 1, 1, 0], age_lower=[0, 300, 600, np.nan], count=[1, 3, 2, 4]), None),
        (Lives.from_ages([], [900, 1500]), (np.log(1200), 0.4)),
        (Lives.from_ages([300, 420], [100]), (np.log(3000), 0.4)),
    ],
)
def test_the_posterior_matches_brute_force_for_every_kind_of_life(lives, scale_prior):
    prior = start()
    if scale_prior:
        prior = replace(prior, log_scale=np.array(scale_prior[:1]), log_scale_sd=np.array(scale_prior[1:]))
    costs, interval = (
        ExpectedCosts(weibull_posterior(lives, prior), np.array([1.0]), np.array([8.0])),
        np.array([450.0]),
    )
    rate, chance = brute_force(lives, 450, scale_prior)
    assert costs.at(interval)[0] == pytest.approx(rate, rel=5e-3)
    assert costs.chance_of_saving(interval)[0] == pytest.approx(chance, abs=0.03)


def sample(seed, shapes, size):
    random = np.random.default_rng(seed)
    ages = 10 ** random.uniform(1, 5, (len(shapes), 1)) * random.weibull(np.array(shapes)[:, None], (len(shapes), size))
    return Lives.of(ages.ravel(), group=np.arange(len(shapes)).repeat(size))


@pytest.mark.parametrize("fewest_failures", [0, 8, 50])
@pytest.mark.parametrize("shape", [0.4, 2.5, 40])
def test_plenty_of_failures_give_the_maximum_likelihood_fit(shape, fewest_failures):
    lives = sample(1, [shape], 5000)
    typical = weibull_posterior(lives, start(), fewest_failures).typical
    fitted, _, scale = stats.weibull_min.fit(lives.age, shape, floc=0, scale=lives.age.mean())
    assert (typical.shape[0], typical.scale[0]) == pytest.approx((fitted, scale), rel=3e-3)


def test_a_group_gets_the_same_advice_alone_as_in_a_batch():
    lives = sample(2, [1.5, 3, 0.8, 6], 7)
    together = recommend_replacement(lives, 1, 9)
    alone = [recommend_replacement(lives.take(np.array([group])), 1, 9) for group in range(4)]
    for name, values in vars(together).items():
        np.testing.assert_array_equal(values, [getattr(advice, name)[0] for advice in alone])


def pooled(lives):
    return pooled_prior(shape_likelihood(lives), np.zeros(lives.groups, int), np.full(lives.groups, 1.7))


def test_a_lone_group_keeps_the_starting_posterior():
    prior, shapes = pooled(sample(3, [4], 50)), np.log([[0.6, 1.0, 1.7, 5.0]])
    assert np.diff(prior.shape_log_density(shapes)) == pytest.approx(
        np.diff(start().shape_log_density(shapes)), abs=1e-3
    )


def test_like_groups_lend_their_shape_and_unlike_ones_lend_little():
    alike, unlike = pooled(sample(4, [4] * 8, 40)), pooled(sample(4, [1.7, 0.7, 1, 1.4, 2, 2.8, 4, 5], 40))
    assert alike.typical_shape()[0] == pytest.approx(4, rel=0.12)
    widths = [(prior.shape_weights * prior.log_shape_sd).sum(axis=1)[0] for prior in (alike, unlike)]
    assert widths[0] < 0.2 < 0.45 < widths[1]


def test_a_group_with_its_own_evidence_leaves_its_family():
    lives = sample(5, [0.8] + [4] * 10, 30)
    assert weibull_posterior(lives, pooled(lives)).typical.shape[0] < 1.1


def test_many_groups_of_one_or_two_failures_pool_to_the_true_shape():
    ages = np.random.default_rng(6).weibull(3, (600, 25))
    lives = Lives.of(np.minimum(ages, 0.35).ravel(), (ages < 0.35).ravel(), group=np.arange(600).repeat(25))
    assert pooled(lives.take(np.flatnonzero(lives.failures))).typical_shape()[0] == pytest.approx(3, rel=0.12)


def test_a_lognormal_posterior_has_the_textbook_width():
    log_age = np.random.default_rng(7).normal(5, 0.5, 400)
    posterior = laplace_posterior(Lives.of(np.exp(log_age)), Lognormal([0.8], 100.0), np.array([False]))
    assert posterior.typical.shape[0] == pytest.approx(log_age.std(), rel=3e-3)
    assert np.log(posterior.draws.scale).std() == pytest.approx(log_age.std() / 400**0.5, rel=0.03)
    assert np.log(posterior.draws.shape).std() == pytest.approx(1 / 800**0.5, rel=0.03)


def first_stretches(seed, asset_age, window, parts):
    """Renew Weibull(2.5, 1000) parts from installation, and see only how long those in place then go on lasting."""
    ends = np.cumsum(1000 * np.random.default_rng(seed).weibull(2.5, (parts, 60)), axis=1) - asset_age
    left = np.where(ends > 0, ends, np.inf).min(axis=1)
    columns = np.full(parts, float(asset_age)), np.minimum(left, window), left < window, np.ones(parts)
    return UnknownAgeLives(Segments(np.array([parts])), *columns)


@pytest.mark.parametrize("asset_age", [50, 900, 20_000])
def test_parts_of_unknown_age_recover_the_life_on_young_and_old_assets(asset_age):
    no_lives = Lives.of([], groups=1)
    posterior = posterior_with_unknown_ages(no_lives, first_stretches(8, asset_age, 900, 300), start())
    means = posterior.draws.mean()
    assert 400 < means.min() < 1000 * special.gamma(1.4) < means.max() < 1200
    assert posterior.draws.shape.min() < 2.5 < posterior.draws.shape.max()


@pytest.mark.parametrize("asset_age", [300, 900, 1500, 20_000])
def test_the_chance_that_a_part_of_unknown_age_lasts_matches_a_simulation(asset_age):
    left, lengths = first_stretches(9, asset_age, np.inf, 20_000).length, np.array([100.0, 400, 900])
    survivors = UnknownAgeLives(
        Segments(np.ones(3, int)), asset_age + 0 * lengths, lengths, np.zeros(3, bool), np.ones(3)
    )
    chances = np.exp(survivors.log_likelihood(np.full(3, 2.5), np.full((3, 1), np.log(1000))))
    assert chances[:, 0] == pytest.approx((left[:, None] > lengths).mean(axis=0), abs=0.025)


def test_a_part_on_a_brand_new_asset_counts_as_a_life_from_new():
    stretches = UnknownAgeLives(Segments(np.array([3])), np.full(3, 1e-3), 1.0 * FIVE[:3], np.ones(3, bool), np.ones(3))
    posterior = posterior_with_unknown_ages(Lives.from_ages(FIVE[3:]), stretches, start())
    costs = ExpectedCosts(posterior, np.array([300.0]), np.array([3000.0]))
    assert costs.best(np.array([0.01]))[0][0] == pytest.approx(383.15, rel=0.01)
    assert costs.run_to_failure()[0] == pytest.approx(3.676, rel=0.015)
