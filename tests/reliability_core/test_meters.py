import numpy as np
import pytest

from reliability_core.records.meters import cumulative_usage

NAN = np.nan


def usage(readings, max_rate=1.0, step=1000.0):
    size = len(readings)
    hours = np.arange(size) * step
    return cumulative_usage(np.zeros(size, int), hours, np.array(readings, float), np.full(size, max_rate)).usage


@pytest.mark.parametrize(
    ("readings", "expected"),
    [
        pytest.param([9000, 9500, 9900, 350, 850], [9000, 9500, 9900, 10_350, 10_850], id="rollover"),
        pytest.param([4000, 4500, 5000, 100, 600], [4000, 4500, 5000, 5500, 6000], id="new meter"),
        pytest.param([4000, 4500, 70_000, 70_500, 71_000], [4000, 4500, 5000, 5500, 6000], id="used meter"),
        pytest.param([4000, 4500, 50_000, 5500, 6000], [4000, 4500, NAN, 5500, 6000], id="extra digit"),
        pytest.param([4000, 4500, 500, 5500, 6000], [4000, 4500, NAN, 5500, 6000], id="lost digit"),
        pytest.param([4000, 4100, 4900, 4300, 4400], [4000, 4100, NAN, 4300, 4400], id="possible slip"),
        pytest.param([4000, 4500, 5000, 55_000], [4000, 4500, 5000, NAN], id="last reading"),
        pytest.param([4000, 4500, 0, 0, 6000], [4000, 4500, NAN, NAN, 6000], id="not read"),
    ],
)
def test_faults_of_real_meters(readings, expected):
    np.testing.assert_allclose(usage(readings), expected)


@pytest.mark.parametrize(
    ("last", "expected"),
    [
        pytest.param([301_464], [NAN], id="wrong digits"),
        pytest.param([164_000], [NAN], id="one wrong digit"),
        pytest.param([15_400], [NAN], id="lost digit"),
        pytest.param([156_000], [156_000], id="a busy month"),
        pytest.param([164_000, 165_000], [164_000, 165_000], id="confirmed"),
        pytest.param([301_464, 155_000], [NAN, 155_000], id="contradicted"),
        pytest.param([301_464, 302_464], [154_000, 155_000], id="another odometer"),
    ],
)
def test_a_last_reading_far_off_the_pace_waits_for_the_next(last, expected):
    steady = list(range(145_000, 154_000, 1000))
    np.testing.assert_allclose(usage(steady + last, max_rate=200, step=720), steady + expected)


def test_a_standby_that_takes_over_is_believed_once_it_is_confirmed():
    np.testing.assert_allclose(usage([0, 10, 20, 30, 40, 1000, 1990]), [0, 10, 20, 30, 40, 1000, 1990])


def test_a_counter_with_no_physical_limit_is_judged_by_its_own_pace():
    np.testing.assert_allclose(usage([0, 900, 2000, 3000, 9e8, 5000], NAN), [0, 900, 2000, 3000, NAN, 5000])


@pytest.mark.parametrize("seed", range(20))
def test_usage_is_recovered_through_rollovers_and_slips(seed):
    generator = np.random.default_rng(seed)
    truth = np.cumsum(generator.uniform(300, 700, 60)).round()
    readings = truth % 10_000
    slip = generator.integers(2, 10)
    readings[slip] *= 100
    truth[slip] = NAN
    np.testing.assert_allclose(usage(readings), truth)
