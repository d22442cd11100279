"""Whether the chances of failure that the cutoff's life models give each part, period by period, came true."""

from dataclasses import dataclass, replace

import numpy as np

from reliability_core.arrays import quiet
from reliability_core.life_model.part_models import PartModels
from reliability_core.scoring import brier_score
from reliability_core.segments import Segments
from wearout.tasks.commands.backtest.holdout import Holdout
from wearout.tasks.commands.backtest.training import Training

BAND_EDGES = (0.0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1.0)
MOST_PERIODS = 400
"""Of one life, to bound the memory. A longer life gets longer periods."""


@dataclass(frozen=True)
class Band:
    """The periods whose chance of failure, at their start, lay between two values."""

    chance_from: float
    chance_to: float
    periods: int
    predicted: float
    constant_rate: float
    actual: int


@dataclass(frozen=True)
class Calibration:
    period_days: float
    bands: list[Band]
    brier_score: float | None
    constant_rate_brier_score: float | None


@quiet
def calibrate(training: Training, holdout: Holdout, period_days: float) -> Calibration:
    """Cut each later life into periods. The models stay as they were at the cutoff; only the parts' ages move on."""
    span = holdout.to_age - holdout.from_age
    length = np.maximum(holdout.usage_per_hour * 24 * period_days, span / MOST_PERIODS)
    periods = Segments(np.maximum(np.ceil(span / length - 1e-9), 1).astype(np.int64))
    life, group = periods.group, periods.spread(holdout.group)
    if not life.size:
        return Calibration(period_days, [], None, None)
    start = holdout.from_age[life] + periods.position * length[life]
    full = start + length[life]
    end = np.minimum(full, holdout.to_age[life])
    failed = holdout.failed[life] & (periods.position == periods.sizes[life] - 1)
    # A part that its asset was not yet known to have had no chance of its own, and gets its group's constant rate.
    hazard_in_full, hazard_served = training.constant_rate[group] * [full - start, end - start]
    for parts, models in PartModels.by_family(training.parts):
        rows = np.flatnonzero(np.isin(holdout.part[life], parts))
        part, own = np.searchsorted(parts, holdout.part[life[rows]]), life[rows]
        later = models.next_life(part, holdout.failed_age[own] > 0, holdout.failed_age[own])
        # The model may take the present part to be younger than recorded, if it gave it a failure that names no part.
        younger = (training.age[parts] - models.present.age)[part] * holdout.is_first[own]
        ages = np.maximum(start[rows] - younger, 0.0)
        rises = [
            replace(each, age=ages).hazard_ahead([full[rows] - start[rows], end[rows] - start[rows]])
            for each in (models.present[part], later)
        ]
        frailty = np.where(
            holdout.is_first[own] & (periods.position[rows] == 0), training.parts["frailty"][parts[part]], 1
        )
        hazard_in_full[rows], hazard_served[rows] = frailty * np.where(holdout.is_first[own], *rises)

    # The hazard over the time really served is the expected count, however a life came to end.
    band = np.searchsorted(BAND_EDGES[1:-1], -np.expm1(-hazard_in_full), side="right")
    rate = training.constant_rate[group]
    sums = [
        np.bincount(band, values) for values in (None, np.minimum(hazard_served, 1e6), rate * (end - start), failed)
    ]
    bands = [
        Band(BAND_EDGES[i], BAND_EDGES[i + 1], int(count), float(predicted), float(baseline), int(actual))
        for i, (count, predicted, baseline, actual) in enumerate(zip(*sums, strict=True))
        if count
    ]
    # A period cut short by a planned replacement is judged on the part of it that was served.
    hazards = np.where(failed, [hazard_in_full, rate * length[life]], [hazard_served, rate * (end - start)])
    ours, baseline = (brier_score(chance, failed) for chance in -np.expm1(-hazards))
    return Calibration(period_days, bands, ours, baseline)
