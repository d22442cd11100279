"""The parts of the model of each part's own hazard, against worked values."""

import numpy as np
import pytest
from scipy import stats

from reliability_core.distributions import Weibull
from reliability_core.life_model.distributions import at_ratio
from reliability_core.life_model.multipliers.backfitting import Terms
from reliability_core.life_model.multipliers.drift import find_drift
from reliability_core.life_model.multipliers.frailty import fit_ratio_prior
from reliability_core.life_model.multipliers.records import Records, Slots
from reliability_core.life_model.multipliers.selection import select_model
from reliability_core.life_model.part_models import PartModels
from reliability_core.projection.outlook import failures_ahead, look_ahead
from reliability_core.projection.own_interval import interval_factor
from reliability_core.scoring import area_under_curve


def test_the_spread_of_rates_is_learnt_and_poisson_noise_is_not():
    random = np.random.default_rng(0)
    pool = np.repeat([0, 1], 2000)
    counts = random.poisson(3 * np.where(pool, random.gamma(1 / 0.8, 0.8, 4000), 1)).astype(float)
    assert fit_ratio_prior(counts, np.full(4000, 3.0), pool, 2).variance.tolist() == [0, 0.8]


def test_a_step_is_found_and_steady_or_bursty_counts_seldom_are():
    random = np.random.default_rng(0)
    ones = np.ones((300, 16))
    step = find_drift(random.poisson(ones * np.repeat([10, 30], [12, 4])).astype(float), ones)
    assert np.median(step.latest) == pytest.approx(30 / 15, rel=0.1)
    assert find_drift(random.poisson(10 * ones).astype(float), ones).found.mean() < 0.02
    assert find_drift(4.0 * random.poisson(3 * ones), ones).found.mean() < 0.06


def test_the_outlook_matches_simulated_lives():
    random, life = np.random.default_rng(0), Weibull([2.0], [100.0])
    first = 100 * np.sqrt(0.5**2 + random.exponential(size=100_000)) - 50
    times = np.cumsum(np.column_stack([first, 100 * random.weibull(2, (100_000, 9))]), axis=1)
    part, ahead = PartModels.plain(life, np.array([50.0]), np.array([False])), np.array([200.0])
    outlook = look_ahead(part, ahead)
    assert failures_ahead(part, np.array([0]), ahead)[0] == pytest.approx((times < 200).sum(axis=1).mean(), rel=0.02)
    assert outlook.life_left[0] == pytest.approx(np.quantile(first, [0.1, 0.5, 0.9]), rel=0.02)


def test_an_interval_follows_the_scale_but_an_approved_one_is_never_lengthened():
    # At shape 3 and a cost ratio of 10 the best age is 0.383 of the scale.
    ratio = np.array([8, 1.2, 0.3, 0.3])
    scale = at_ratio(Weibull(np.full(4, 3.0), 1000.0), ratio).scale
    assert scale[0] == pytest.approx(500)
    facts = np.full(4, 383.0), np.full(4, 10.0), np.zeros(4, bool), np.array([True, True, True, False])
    assert interval_factor(Weibull(3.0, scale), ratio, *facts).tolist() == [0.5, 1, 1.5, 1]


def test_a_past_period_s_score_does_not_depend_on_what_came_after_it():
    def first_scores(later_failures):
        times = np.append(np.sort(np.random.default_rng(0).uniform(0, 12, 60)), np.linspace(12.5, 16, later_failures))
        starts, zero = np.append(0, times[:-1]), np.zeros(1, int)
        slots, yes = Slots(zero, zero, (), zero, np.array([np.nan])), np.ones(times.size, bool)
        records = Records(slots, zero.repeat(times.size), starts, times, 0 * times, times - starts, yes, yes, yes)
        scores = select_model(records, Terms(age=True)).scores
        return [score.log_loss for score in scores if score.end_period == 12]

    assert first_scores(3) == pytest.approx(first_scores(200), rel=1e-3)


def test_the_area_under_the_curve_is_mann_and_whitney_s():
    random = np.random.default_rng(0)
    score, failed = random.integers(0, 5, 80).astype(float), random.random(80) < 0.3
    pairs = failed.sum() * (~failed).sum()
    assert area_under_curve(score, failed) == pytest.approx(
        stats.mannwhitneyu(score[failed], score[~failed])[0] / pairs
    )
