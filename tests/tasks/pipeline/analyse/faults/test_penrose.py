"""Penrose's motor windings, from CSV files through every stage."""

import math

import pytest

from tests.support.analysis import rows
from tests.support.faults import analysed, order, readings

SETTINGS = """
[site]
horizon_days = 21
[parameters.polarization_index]
component = "winding"
direction = "falling"
alarm = 4.0
failure = 1.0
slope_unit = "week"
assumed_mttf_hours = 3400
"""
WEEK = 168


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    def falls(asset, first):
        return readings(asset, [5.4, 3.2], first, every=84, parameter="polarization_index")

    inspections, orders = falls("open", 400) + falls("saved", 0), [order("saved", 84 + 70, "replacement", "winding")]
    for number, (weeks, repair) in enumerate(zip([16, 22, 20, 25, 18], [0.43, 1.0, 0.2, 0.8, 1.2], strict=True)):
        inspections += falls(f"M{number}", 0)
        orders.append(order(f"M{number}", 84 + weeks * 7, component="winding", days=repair * 7))
    orders.append(order("open", 300, component="winding"))
    return analysed(tmp_path_factory.mktemp("site"), 400 + 84 + 7, SETTINGS, inspections, orders)


def test_mean_times(site):
    (history,) = rows(site, "from ttfe_history")
    assert (history["detections"], history["failures"], history["repaired_in_time"]) == (7, 5, 1)
    assert history["mttf_hours"] / WEEK == pytest.approx(20.2)
    assert history["mct_hours"] / WEEK == pytest.approx(0.726)
    # Suspensions at 1 and 10 weeks say little where every failure took 16 or more.
    assert 20.2 < history["censored_mttf_hours"] / WEEK < 20.6
    assert history["inspection_interval_days"] == pytest.approx(70.7)
    assert history["missed_share"] == pytest.approx(1 / 6)


def test_probability_four_weeks_after_detection(site):
    (fault,) = rows(site, "from risk_ranking")
    assert fault["severity_modifier"] == pytest.approx(0.816667, abs=5e-7)
    assert fault["ttfe_probability"] == pytest.approx(0.33004, abs=5e-6)


def test_the_best_estimate_knows_that_no_winding_failed_so_soon(site):
    (fault,) = rows(site, "from risk_ranking")
    assert fault["failure_probability"] < 0.05
    assert fault["remaining_life_lower_days"] < 19.2 * 7 < fault["remaining_life_upper_days"]


def test_the_curve_is_his_formula_from_detection_on(site):
    curve = rows(site, "from fault_curves order by hours_since_detection")
    hours = [point["hours_since_detection"] for point in curve]
    assert {0, WEEK, 4 * WEEK} <= set(hours) and len(set(hours)) == len(hours)
    expected = [1 - (1 - 2.2 / 12) * math.exp(-t / WEEK / 20.2) for t in hours]
    assert [point["ttfe_probability"] for point in curve] == pytest.approx(expected, abs=1e-6)
    at_horizon = curve[hours.index(4 * WEEK)]["failure_probability"]
    assert at_horizon == pytest.approx(rows(site, "from risk_ranking")[0]["failure_probability"])
    assert curve[0]["projected_value"] == pytest.approx(3.2, abs=0.1)
    assert [row["value"] for row in rows(site, "from fault_readings order by inspected_at")] == [5.4, 3.2]
