import numpy as np
import pytest
from scipy import stats

from reliability_core.trends.trend import discoveries
from reliability_core.trends.worsening import rise_p_values


def test_without_bursts_it_is_the_exact_binomial_test():
    earlier, recent, share = np.array([[2.0, 0, 9], [12, 5, 0], [0.5, 0.7, 0.5]])
    expected = stats.binom.sf(recent - 1, earlier + recent, share)
    assert rise_p_values(earlier, recent, share, np.zeros(3), np.full(3, 22)) == pytest.approx(expected)


def test_discoveries_are_benjamini_and_hochbergs():
    p_values = np.random.default_rng(1).uniform(size=200) ** 4
    assert (discoveries(p_values) == (stats.false_discovery_control(p_values) <= 0.05)).all()
    assert discoveries(np.array([])).size == 0


def test_bursts_at_a_steady_rate_are_no_rise_and_a_fourfold_rate_is():
    rates = np.ones((300, 2, 12))
    rates[:10, 1] = 4
    months = 3 * np.random.default_rng(2).poisson(rates)
    counts = months.sum(axis=2).astype(float)
    scatter = (12 * (months**2).sum(axis=2) / counts - counts).sum(axis=1)
    found = discoveries(rise_p_values(*counts.T, np.full(300, 0.5), scatter, np.full(300, 22)))
    assert found[:10].sum() >= 8 and found[10:].sum() <= 1
