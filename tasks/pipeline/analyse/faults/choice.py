"""Where the learnt model is used: only where it foretold the site's own past better than the simpler one."""

import numpy as np

from reliability_core.arrays import FloatArray
from reliability_core.prognosis import Delay, FailureCurve
from reliability_core.prognosis.curve import hours_ahead
from reliability_core.thresholds import ERRORS_OVER_TREND
from wearout.sql import query
from wearout.tasks.pipeline.analyse.faults.curves import hazard_column, remaining_life
from wearout.tasks.pipeline.analyse.faults.learnt import Learnt
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

MOST_REPLAYS = 100
"""Landmarks of one route at which its trend is scored. Each costs as much as an open fault's forecast."""


def list_replays(work: Workspace) -> Columns:
    """For each route, an even sample of the landmarks at which it had a fault open."""
    every = work.arrays(query("faults/replayed_faults"))
    _, first, counts = np.unique(every["route_id"], return_index=True, return_counts=True)
    rows = [np.linspace(at, at + n - 1, min(n, MOST_REPLAYS)).astype(int) for at, n in zip(first, counts, strict=True)]
    taken = np.concatenate([np.zeros(0, int), *rows])
    return {name: column[taken] for name, column in every.items()}


def judge_routes(
    learnt: Learnt, replays: Columns, by_trend: FloatArray, hours: FloatArray, delays: dict[int, Delay]
) -> dict[int, bool | None]:
    """For each route, whether the learnt model beat the trend, or the past times, while its faults were open.

    None where too few of those failed to tell, but the model beats age alone. `by_trend` has each replay's hazard.
    """
    verdicts: dict[int, bool | None] = {}
    first = 0
    for kind, model in learnt:
        for route in kind.routes.tolist():
            rows = np.flatnonzero(replays["route_id"] == route)
            landmarks = replays["landmark_no"][rows] - first
            outcomes, verdict = model.outcomes.take(landmarks), None
            if route in delays and len(rows):
                survival = 1 - FailureCurve(hours, by_trend[rows]).probability(outcomes.window)
                by_times = delays[route].survival(replays["running_hours"][rows, None], outcomes.window)
                rival = outcomes.log_score(np.where(np.isnan(survival), by_times, survival))
                verdict = outcomes.favour(model.score[landmarks] - rival, ERRORS_OVER_TREND)
            verdicts[route] = False if verdict is None and not model.beats_age else verdict
        first += len(model.landmarks)
    return verdicts


def store_learnt_forecasts(work: Workspace, learnt: Learnt) -> None:
    """Make `learnt_forecasts`, with a row for each open life, and say where the model beats age alone."""
    hours = hours_ahead(work.settings.site.horizon_days * 24)
    curve = FailureCurve(hours, np.vstack([np.zeros((0, len(hours))), *(model.hazard for _, model in learnt)]))
    lives = [(kind.life_no[kind.open_lives], model) for kind, model in learnt]
    beats_age = [model.beats_age for _, model in lives]
    columns = {
        "life_no": [number for numbers, _ in lives for number in numbers.tolist()],
        "beats_age": np.repeat(np.array(beats_age, bool), [len(numbers) for numbers, _ in lives]),
        "failure_probability": curve.probability(work.settings.site.horizon_days * 24),
        **remaining_life(curve),
        "hazard": hazard_column(curve),
    }
    work.store("learnt_forecasts", columns, life_no="BIGINT")
