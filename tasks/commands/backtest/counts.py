"""Predicted against actual failures, for each class and component."""

from dataclasses import dataclass

import numpy as np

from reliability_core.replay import Replay
from wearout.tasks.commands.backtest.holdout import Holdout
from wearout.tasks.commands.backtest.training import Training

RANGE = (0.05, 0.95)
# The runs are as many as this many simulated lives allow, within these limits.
SIMULATED_LIVES, FEWEST_RUNS, MOST_RUNS = 3_000_000, 40, 2_000
BATCH_PARTS = 10_000
"""Parts simulated at once, each in every run: this bounds the memory."""


@dataclass(frozen=True)
class GroupCount:
    asset_class: str
    component: str
    failures_before: int
    actual: int
    predicted: float
    predicted_lower: int
    predicted_upper: int
    """The count should lie within these nine times in ten."""
    constant_rate: float
    """What the MTBF at the cutoff predicts."""


def compare_counts(training: Training, holdout: Holdout) -> list[GroupCount]:
    ahead = training.usage_per_hour * holdout.hours_watched * holdout.scored[training.group]
    exposure = np.bincount(training.group, ahead, training.failures.size)
    baseline = training.constant_rate * exposure
    runs = int(np.clip(SIMULATED_LIVES / (ahead.size + baseline.sum() + 1), FEWEST_RUNS, MOST_RUNS))
    listed = np.flatnonzero(exposure > 0)
    counts = np.zeros((exposure.size, runs), dtype=np.int64)
    for places, life in training.models.lives(listed):
        groups = listed[places]
        replay = Replay(life, training.planned[groups], training.minimal_repair[groups], training.known_from[groups])
        parts = np.flatnonzero(np.isin(training.group, groups) & (ahead > 0))
        # Batches end where a group does, so that a group's parts share each run's draw of its rate.
        ends = np.searchsorted(training.group[parts], training.group[parts[BATCH_PARTS::BATCH_PARTS]])
        for batch in np.split(parts, np.unique(ends[ends > 0])):
            own = np.searchsorted(groups, training.group[batch])
            counts[groups] += replay.failures(own, training.age[batch], ahead[batch], runs, seed=int(batch[0]))
    lower, upper = np.quantile(counts, RANGE, axis=1, method="nearest") if listed.size else counts.T[:2]
    return [
        GroupCount(
            training.asset_class[group],
            training.component[group],
            int(training.failures[group]),
            int(holdout.failures[group]),
            float(counts[group].mean()),
            int(lower[group]),
            int(upper[group]),
            float(baseline[group]),
        )
        for group in listed
    ]
