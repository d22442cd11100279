"""The tables that the simulation draws from, read as it reads them, against scipy."""

import numpy as np
import pytest
from scipy import stats

from reliability_core.distributions import Gamma, LogLogistic, Lognormal, Weibull
from reliability_core.systems import tabulation
from reliability_core.systems.kernel.draws import look_up


def read(table, values):
    return np.array([look_up(table[None], 0, value) for value in values])


@pytest.mark.parametrize(
    ("distribution", "peer", "shape"),
    [
        (Weibull, stats.weibull_min, 0.5),
        (Weibull, stats.weibull_min, 6.0),
        (Gamma, stats.gamma, 0.7),
        (Gamma, stats.gamma, 9.0),
        (Lognormal, stats.lognorm, 0.3),
        (Lognormal, stats.lognorm, 1.5),
        (LogLogistic, stats.fisk, 3.0),
    ],
)
def test_a_life_is_read_to_one_part_in_a_million(distribution, peer, shape):
    hazards = np.exp(np.random.default_rng(1).uniform(np.log(1e-6), np.log(5), 500))
    lives = read(tabulation.age_at_hazard(distribution, shape), hazards)
    assert lives == pytest.approx(peer(shape).ppf(-np.expm1(-hazards)), rel=1e-6)


def test_an_exponential_draw_is_right_from_the_least_uniform_one_to_the_greatest():
    draws = np.array([2.0**-53, *np.random.default_rng(2).uniform(size=500), 1 - 2.0**-53])
    assert read(tabulation.minus_log(), draws) == pytest.approx(-np.log(draws), abs=1e-6)
