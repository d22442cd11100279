"""The learnt life left, on lives whose truth is known."""

import numpy as np
import pytest

from reliability_core.prognosis.alarms import suggest_alarm
from reliability_core.prognosis.histories import Histories
from reliability_core.prognosis.life_left import learn_life_left


def fleet(seed, wear=1.0, regimes=1, unread=0.0):
    """Forty lives that failed and ten that are 100 hours short of it. One parameter rises, one falls, one is noise."""
    random = np.random.default_rng(seed)
    lasts = random.uniform(600, 1800, 50)
    end = lasts - 100 * (np.arange(50) >= 40)
    ages = [np.append(0, np.sort(random.uniform(0, hours, 80))) for hours in end]
    life, age = np.repeat(np.arange(50), 81), np.concatenate(ages)
    values = wear * np.exp((age - lasts[life]) / 250)[:, None] * [8, -5, 0] + random.normal(0, 0.3, (len(age), 3))
    values += random.normal(0, 100, (regimes, 3))[random.integers(regimes, size=len(age))] * (regimes > 1)
    values[random.random(values.shape) < unread] = np.nan
    return Histories(life, age, values, end, np.arange(50) < 40)


def learnt(histories):
    wanted = np.arange(40, 50)
    return learn_life_left(
        histories, wanted, histories.time_left[histories.last[wanted]], np.tile([30.0, 250], (10, 1))
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("trouble", [{}, {"unread": 0.4}, {"regimes": 4}])
def test_parts_near_their_end_are_seen_to_be(trouble):
    model = learnt(fleet(1, **trouble))
    soon, later = np.median(-np.expm1(-model.hazard), axis=0)
    assert soon < 0.1 and later > 0.85
    assert model.outcomes.favour(model.score - model.score_by_age)


@pytest.mark.parametrize("seed", range(3))
def test_readings_that_tell_nothing_do_not_beat_age(seed):
    model = learnt(fleet(seed, wear=0))
    assert not model.outcomes.favour(model.score - model.score_by_age)


def test_an_alarm_is_suggested_on_the_side_that_failures_show():
    rising, falling, noise = (suggest_alarm(fleet(1), column) for column in range(3))
    assert rising.rising and 1 < rising.alarm < 4
    assert not falling.rising and -3 < falling.alarm < -0.7
    assert noise is None
