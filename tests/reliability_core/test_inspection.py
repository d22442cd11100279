import csv
import json

import numpy as np
import pytest
from scipy.optimize import brentq

from reliability_core.decisions.inspection import DelayTime, pf_rule_interval
from tests.support.shared_data import shared

VARIANTS = ["shapes_2_3", "shapes_20_30"]


def published_case(variant, charge_detecting_inspection=False, discounted=True):
    with shared("published/delay_time_aven_jensen.csv").open() as file:
        row = next(row for row in csv.reader(file) if row[0] == variant)
    *times, inspection, planned, failure, rate = map(float, row[1:])
    return DelayTime(*times, inspection, planned + inspection * charge_detecting_inspection, failure, rate * discounted)


def answers():
    text = json.loads(shared("published/answers.json").read_text())
    return next(part for part in (text, *text.values()) if "delay_time_aven_jensen" in part)["delay_time_aven_jensen"]


def test_two_months_to_failure_means_monthly_tests():
    assert pf_rule_interval(2) == 1


def test_slow_repairs_and_critical_assets_shorten_the_interval_and_nothing_lengthens_it():
    assert pf_rule_interval(60, [20, 0, 0, 500], [1, 4, 0.25, 1]) == pytest.approx([20, 15, 30, 6])


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("charged", [False, True])
def test_aven_and_jensen_recomputed(variant, charged):
    recomputed = answers()["recomputed"]
    expected = (recomputed["if_detecting_inspection_also_charged"] if charged else recomputed)[variant]
    model = published_case(variant, charged)
    best = model.optimum().interval
    assert best == pytest.approx(expected["optimal_interval"], rel=1e-5)
    assert model.present_value(best) == pytest.approx(expected["discounted_cost"], rel=1e-5)
    for interval, cost in expected["cost_at"].items():
        assert model.present_value(float(interval)) == pytest.approx(cost, rel=1e-5)
    if "undiscounted_cost_rate" in expected:
        plain = published_case(variant, charged, discounted=False)
        assert plain.optimum().interval == pytest.approx(expected["undiscounted_optimal_interval"], rel=1e-5)
        assert plain.optimum().cost_rate == pytest.approx(expected["undiscounted_cost_rate"], rel=1e-5)
        interval = brentq(lambda interval: plain.defective_share(interval) - 0.15, 0.1, 1)
        assert interval == pytest.approx(expected["interval_for_defective_fraction_0_15"], rel=1e-5)


@pytest.mark.parametrize("variant", VARIANTS)
def test_aven_and_jensen_as_printed_from_their_simulation(variant):
    expected, model = answers()["published"][0][variant], published_case(variant)
    assert model.optimum().interval == pytest.approx(expected["optimal_interval"], rel=0.01)
    assert model.present_value(expected["optimal_interval"]) == pytest.approx(expected["discounted_cost"], rel=0.003)


def test_constant_defect_rate_agrees_with_a_simulation():
    random = np.random.default_rng(0)
    defect, delay = random.exponential(2000, 400_000), 300 * random.weibull(2, 400_000)
    visits = np.ceil(defect / 250)
    fails = defect + delay < visits * 250
    cost = 10 * (visits - 1) + np.where(fails, 3000, 300)
    simulated = cost.sum() / np.minimum(defect + delay, visits * 250).sum()
    assert DelayTime(1, 2000, 2, 300, 10, 300, 3000).cost_rate(250) == pytest.approx(simulated, rel=0.01)


def test_optimum_scales_with_time_and_is_absent_where_inspecting_does_not_pay():
    scale = np.array([1, 1e4, 1, 1])
    best = DelayTime(1, 20 * scale, 2, scale, [10, 10, 5000, 10], [300, 300, 300, 4000], 3000).optimum()
    assert best.interval[1] == pytest.approx(best.interval[0] * 1e4, rel=1e-4)
    assert np.isnan(best.interval[2:]).all()
