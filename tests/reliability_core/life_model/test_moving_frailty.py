"""Breakdowns on fleets whose true rates are known."""

import numpy as np
import pytest

from reliability_core.life_model.moving_frailty import BreakdownRecord, fit_moving_frailty

ASSETS, DAYS = 80, 720


def record_of(rates, random, gap=(0, 0)):
    asset, day = np.nonzero(random.random(rates.shape) < rates)
    kept, every = (day < gap[0]) | (day >= gap[1]), np.arange(ASSETS)
    events = asset[kept], day[kept] + 0.5
    spans = [np.repeat(ends, ASSETS).astype(float) for ends in ((0, gap[0]), (DAYS, gap[1]), (1, -1))]
    return BreakdownRecord(0 * every, np.ones(ASSETS), *events, *events, np.tile(every, 2), *spans)


@pytest.mark.parametrize("seed", range(3))
def test_rates_that_wander_are_followed_as_well_as_by_the_faded_count(seed):
    random, logs = np.random.default_rng(seed), np.zeros((ASSETS, DAYS))
    logs[:, 0] = random.normal(size=ASSETS)
    for day in range(1, DAYS):
        logs[:, day] = 0.995 * logs[:, day - 1] + 0.1 * random.normal(size=ASSETS)
    rates = 0.02 * np.exp(logs)
    frailty = fit_moving_frailty(record_of(rates, random), DAYS, 30)
    ours, rival = (sum(s.deviance for s in frailty.scores if s.is_rival == which) for which in (False, True))
    assert frailty.found and ours < 1.02 * rival
    assert np.corrcoef(np.log(frailty.daily_rate), logs[:, -1])[0, 1] > 0.6


@pytest.mark.parametrize("gap", [(0, 0), (500, 650)])
def test_like_assets_have_no_frailty_and_a_gap_in_the_records_is_no_lull(gap):
    frailty = fit_moving_frailty(record_of(np.full((ASSETS, DAYS), 0.03), np.random.default_rng(0), gap), DAYS, 30)
    assert not frailty.found
    assert frailty.class_rate == pytest.approx(0.03, rel=0.1)
