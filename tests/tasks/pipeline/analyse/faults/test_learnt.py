"""Life left that is learnt from past lives, and faults that grow with a meter, through real sites."""

import numpy as np
import pytest

from benchmarks import life_left
from tests.support.analysis import analyse, rows
from tests.support.faults import VIBRATION, inspected_site, on, order, readings
from tests.support.shared_data import shared

SETTINGS = """
[parameters.pressure]
component = "bearing"
[parameters.heat]
component = "bearing"
direction = "rising"
alarm = 10
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Pressure has no alarm, and that of heat is always on. `worn` has 20 days left, and `sound` 200."""
    random, inspections, orders = np.random.default_rng(0), [], []
    lives = {f"P{n}": (0, random.uniform(150, 400)) for n in range(24)} | {"worn": (250, 520), "sound": (400, 700)}
    for asset, (start, end) in lives.items():
        wear = np.exp((np.arange(start, min(end, 500), 5) - end) / 50)
        for parameter, usual, change in (("pressure", 6, -3), ("heat", 50, 20)):
            values = usual + change * (wear + random.normal(0, 0.03, len(wear)))
            inspections += readings(asset, values.tolist(), start, 5, parameter)
        orders += [order(asset, end)] if end < 500 else []
    site = inspected_site(tmp_path_factory.mktemp("site"), SETTINGS, inspections, orders)
    return analyse(site, str(on(500).date()), "risk_ranking")


def test_an_alarm_that_is_always_on_does_not_ruin_the_ranking(site):
    worn, sound = rows(site, "from risk_ranking order by risk_rank")
    assert (worn["asset_id"], worn["learnt"]) == ("worn", True)
    assert worn["remaining_life_days"] == pytest.approx(20, abs=7) and sound["failure_probability"] < 0.03
    parts = rows(site, "from monitored_parts order by asset_id desc")
    assert [part["failure_probability"] for part in parts] == [row["failure_probability"] for row in (worn, sound)]


def test_alarms_are_suggested(site):
    heat, pressure = rows(site, "from suggested_alarms order by parameter")
    assert (heat["alarm_state"], pressure["alarm_state"], pressure["direction"]) == ("always_on", "not_set", "falling")
    assert 52 < heat["suggested_alarm"] < 62 and 4 < pressure["suggested_alarm"] < 5.7
    topics = {row["topic"] for row in rows(site, "from notices")}
    assert {"alarm_suggested", "alarm_badly_set"} <= topics and "parameter_without_settings" not in topics


@pytest.mark.slow
def test_a_fault_on_a_machine_that_has_stopped_grows_slowly(tmp_path):
    inspections = [row for asset in ("running", "stopped") for row in readings(asset, [2, 2, 4, 6, 8])]
    meters = "asset_id,read_at,reading\n" + "".join(
        f"{asset},{on(day)},{20 * (min(day, 40) if asset == 'stopped' else day) + 500}\n"
        for asset in ("running", "stopped")
        for day in range(0, 51, 5)
    )
    site = inspected_site(
        tmp_path, VIBRATION + "failure = 12", inspections, [order("running", 0), order("stopped", 0)], meters=meters
    )
    running, stopped = rows(analyse(site, str(on(50).date()), "risk_ranking"), "from risk_ranking order by asset_id")
    assert stopped["remaining_life_days"] > 1.5 * running["remaining_life_days"]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "most"), [("turbofans, no alarm", 15), ("turbofans, one alarm", 15), ("cracks", 2.6)])
def test_public_data_that_is_kept_back(name, most):
    shared("turbofan")
    case = (life_left.turbofans() | life_left.cracks())[name]
    lower, median, upper = life_left.forecast(case)
    assert life_left.rmse(case, median) <= most
    assert 0.7 <= life_left.inside(case, lower, upper) <= 0.9
