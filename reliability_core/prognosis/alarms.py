"""An alarm for a parameter, from how it read in sound parts and just before failures."""

from dataclasses import dataclass

import numpy as np

from reliability_core.prognosis.histories import Histories
from reliability_core.prognosis.life_left import LEAST_FAILURES
from reliability_core.thresholds import FALSE_ALARMS, LEAST_CAUGHT, SOUND_SHARE, WAY_TO_FAILURE


@dataclass(frozen=True)
class SuggestedAlarm:
    """Which way is worse, and where the alarm would go."""

    rising: bool
    alarm: float
    usual: float
    at_failure: float
    caught_share: float
    """Of the past failures, those whose last reading was past the alarm."""


def suggest_alarm(histories: Histories, parameter: int) -> SuggestedAlarm | None:
    """Three tenths of the way from the usual reading to that at failure, or further if 1% of sound readings pass it.

    None where that alarm would have caught under 60% of the failures.
    """
    visits = np.flatnonzero(np.isfinite(histories.values[:, parameter]))
    life, values = histories.life[visits], histories.values[visits, parameter]
    sound = values[histories.age[visits] <= SOUND_SHARE * np.minimum(histories.end[life], histories.typical_life)]
    last = values[(np.diff(life, append=-1) != 0) & histories.failed[life]]
    if len(last) < LEAST_FAILURES or not len(sound):
        return None
    usual, at_failure = float(np.median(sound)), float(np.median(last))
    sign = 1 if at_failure > usual else -1
    margin = max(float(np.quantile(sign * (sound - usual), 1 - FALSE_ALARMS)), WAY_TO_FAILURE * abs(at_failure - usual))
    caught = float(np.mean(sign * (last - usual) > margin))
    if caught < LEAST_CAUGHT or at_failure == usual:
        return None
    digits = 1 - int(np.floor(np.log10(margin)))
    return SuggestedAlarm(sign > 0, round(usual + sign * margin, digits), usual, at_failure, caught)
