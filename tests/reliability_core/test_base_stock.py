"""Stock levels against the textbook, repyability and a simulated shelf."""

import numpy as np
import pytest
from scipy import stats

from reliability_core.projection.base_stock import fill_rates, rest_after_failure, waiting_saved

ONE, SURE = np.ones(1), np.full(1, np.inf)


def test_twelve_demands_a_year_and_75_days_need_six():
    rates = fill_rates(12 * ONE, SURE, ONE, 75)
    assert (rates.least_stock(0.95), round(rates.at(6), 4), rates.at(0), rates.at(-3)) == (6, 0.9602, 0, 0)


@pytest.mark.parametrize(("yearly", "days", "service"), [(12, 75, 0.95), (0.4, 200, 0.99), (60, 30, 0.8)])
def test_levels_agree_with_repyability(yearly, days, service):
    from repyability import RepairableRBD
    from surpyval import Exponential

    part = {"reliability": Exponential.from_params([yearly / 365]), "repairability": "instant"}
    peer = RepairableRBD([("s", "c"), ("c", "t")], {"c": part}).spares_stock(float(days), fill_rate=service)["c"]
    rates = fill_rates(yearly * ONE, SURE, ONE, days)
    assert rates.least_stock(service) == peer.stock
    assert rates.at(peer.stock) == pytest.approx(peer.fill_rate, abs=1e-4)


def test_a_doubtful_rate_is_served_as_often_as_promised():
    rate = np.random.default_rng(1).gamma(3, 12 / 3, 400_000)
    rates = fill_rates(12 * ONE, 3 * ONE, ONE, 75)
    level = rates.least_stock(0.95)
    served = np.average(stats.poisson.cdf(level - 1, rate * 75 / 365), weights=rate)
    assert level > 6
    assert rates.at(level) == pytest.approx(served, abs=0.002)


def test_jobs_that_take_different_quantities_match_a_simulated_shelf():
    random = np.random.default_rng(2)
    days = random.exponential(365 / 10, 200_000).cumsum()
    taken = random.choice([2, 6], days.size, p=[0.7, 0.3])
    used = np.append(0, taken.cumsum())
    needed = used[1:] - used[np.searchsorted(days, days - 60)]
    rates = fill_rates(np.array([7.0, 3.0]), np.full(2, np.inf), np.array([2.0, 6.0]), 60)
    for stock in (1, 2, 7, 12, 20):
        assert rates.at(stock) == pytest.approx((needed <= stock).mean(), abs=0.005)


@pytest.mark.parametrize("units", [1, 8])
def test_a_small_fleet_that_wears_needs_less_than_a_poisson_count(units):
    days = np.sort((400 * np.random.default_rng(3).weibull(3, (units, 20_000))).cumsum(axis=1), axis=None)
    days = days[days < 7e6]
    needed = 1 + np.arange(days.size) - np.searchsorted(days, days - 90)
    failures = ONE * days.size / 7e6 * 365
    rest = rest_after_failure(failures, units * ONE, ONE * (90 / 400) ** 3, 90 * ONE)
    rates = fill_rates(failures, SURE, ONE, 90, rest)
    level = rates.least_stock(0.97)
    assert (needed <= level).mean() >= 0.97
    assert rates.at(units // 2 + 1) == pytest.approx((needed <= units // 2 + 1).mean(), abs=0.015)
    mixed = fill_rates(np.append(failures, 1e-9), np.full(2, np.inf), np.array([1.0, 2.0]), 90, np.append(rest, 0))
    assert mixed.at(level) == pytest.approx(rates.at(level), abs=0.002)
    assert rates.at(level) > fill_rates(failures, SURE, ONE, 90).at(level)


def test_a_part_that_comes_at_once_needs_one_job_s_worth():
    assert fill_rates(12 * ONE, SURE, 4 * ONE, 0).least_stock(0.95) == 4


def test_a_rare_failure_waits_out_the_lead_time_without_a_spare():
    assert waiting_saved(0.01, 100) == pytest.approx(0.01 * 100, rel=0.002)
