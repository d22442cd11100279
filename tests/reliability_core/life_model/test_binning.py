"""Binned lives keep their likelihood, and a group's spread keeps its moments."""

import numpy as np
import pytest
from scipy import optimize

from reliability_core.life_model.baseline.binning import bin_lives
from reliability_core.life_model.baseline.prior import Prior
from reliability_core.life_model.baseline.weibull import weibull_posterior
from reliability_core.life_model.spread import Spread
from reliability_core.lives import Lives


@pytest.mark.parametrize("shape", [0.7, 3.0])
def test_many_weighted_lives_give_the_proportional_hazards_fit_from_few_rows(shape):
    random, size = np.random.default_rng(0), 40_000
    multiple, entry = random.gamma(2, 0.5, size) + 0.05, random.choice([0, 1], size) * random.uniform(0, 600, size)
    life = 1000 * ((entry / 1000) ** shape + random.exponential(size=size) / multiple) ** (1 / shape)
    age = np.minimum(life, entry + 900)
    failed = life == age

    def loss(logs):
        k, scale = np.exp(logs)
        exposure = multiple * ((age / scale) ** k - (entry / scale) ** k)
        return (exposure.sum() - (np.log(k / scale) + (k - 1) * np.log(age[failed] / scale)).sum()) / size

    best = np.exp(optimize.minimize(loss, np.log([1.5, 900]), method="Nelder-Mead").x)
    lives = Lives.of(age, failed, entry_age=entry)
    binned = bin_lives(lives, multiple, lives.suspensions)
    fit = weibull_posterior(binned, Prior.around(np.array([1.7]))).typical
    assert binned.age.size < 1500
    assert (binned.failures[0], binned.suspensions[0]) == pytest.approx((failed.sum(), (~failed).sum()))
    assert (fit.shape[0], fit.scale[0]) == pytest.approx(best, rel=0.01)


def test_two_kinds_of_part_have_the_first_three_moments_of_all():
    pace = np.random.default_rng(0).lognormal(0, 0.5, 200)
    spread = Spread.of(np.append(pace, [1, 1]), np.ones(202), np.repeat([0, 1], [200, 2]), 3)
    for power in (1, 2, 3):
        assert (spread.share[0] * spread.pace[0] ** power).sum() == pytest.approx((pace**power).mean())
    assert spread.matters.tolist() == [True, False, False]
