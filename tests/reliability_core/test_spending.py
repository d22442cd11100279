"""Next year's spending, from simulated plants' past years."""

import numpy as np
import pytest

from reliability_core.projection.spending import scored_variance, spending_level, spending_range


def budget(months):
    level = spending_level(months)
    return level.growth * level.weights @ months.sum(axis=1), level.variance


def test_a_steady_plant_with_lumpy_costs_beats_last_year_and_its_range_holds():
    plants = np.random.default_rng(3).gamma(2, 500, (600, 6, 12))
    totals, variances = np.array([budget(plant[:-1]) for plant in plants]).T
    before, booked = plants[:, -2:].sum(axis=2).T
    assert np.abs(totals - booked).mean() < 0.9 * np.abs(before - booked).mean()
    low, high = np.array([spending_range(t, v * t**2) for t, v in zip(totals, variances, strict=True)]).T
    assert 0.75 < ((low < booked) & (booked < high)).mean() < 0.9


def test_a_step_in_regular_costs_is_followed_at_once():
    assert budget(np.repeat([[100.0], [100.0], [160.0]], 12, axis=1))[0] == pytest.approx(1920)


def test_a_yearly_shutdown_counts_once_wherever_it_falls():
    for month in (0, 11):
        months = np.full((3, 12), 100.0)
        months[:, month] += 5000
        assert budget(months)[0] == pytest.approx(6200)


def test_steady_growth_goes_on_at_half_its_pace():
    months = np.repeat(100 * 1.21 ** np.arange(5)[:, None], 12, axis=1)
    assert budget(months)[0] == pytest.approx(1.1 * months[-1].sum())


def test_past_misses_widen_the_range():
    assert scored_variance(0.01, np.array([100.0]), np.array([200.0])) > 0.1
