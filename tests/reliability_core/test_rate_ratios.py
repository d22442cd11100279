import numpy as np
import pytest
from scipy.stats import binomtest

from reliability_core.trends.rate_ratios import poisson_rate_ratio


@pytest.mark.parametrize(("before", "after"), [(23, 11), (9, 0), (1, 40)])
def test_the_bounds_are_those_of_the_exact_binomial_test(before, after):
    found = poisson_rate_ratio(*map(np.array, (float(before), 3.0, float(after), 0.8)))
    shares = np.array(binomtest(after, before + after).proportion_ci(0.95))
    assert [found.lower, found.upper] == pytest.approx(shares / (1 - shares) * 3 / 0.8)


def test_an_unchanged_rate_is_seldom_called_a_change():
    random = np.random.default_rng(1)
    before, after = (random.poisson(mean, 4000).astype(float) for mean in (18, 6))
    found = poisson_rate_ratio(before, np.full(4000, 3.0), after, np.ones(4000))
    assert np.mean((found.lower > 1) | (found.upper < 1)) < 0.05


def test_with_no_failure_before_there_is_no_upper_bound():
    assert poisson_rate_ratio(*map(np.array, (0.0, 1.0, 4.0, 1.0))).upper == np.inf
