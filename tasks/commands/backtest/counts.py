"""Predicted against actual failures, for each class and component."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import FloatArray, IntArray
from reliability_core.life_model.part_models import PartModels
from reliability_core.projection.replay import Replay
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
    exposure = np.bincount(training.group, ahead, training.failures.size).astype(np.float64)
    baseline = training.constant_rate * exposure
    runs = int(np.clip(SIMULATED_LIVES / (ahead.size + baseline.sum() + 1), FEWEST_RUNS, MOST_RUNS))
    listed = np.flatnonzero(exposure > 0)
    counts = np.zeros((exposure.size, runs), dtype=np.int64)
    watched = np.flatnonzero(ahead > 0)
    for parts, models in PartModels.by_family(training.parts, watched):
        groups, group = np.unique(training.group[parts], return_inverse=True)
        replay = Replay(training.planned[groups], training.known_from[groups])
        # Batches end where a group does, so that a group's parts share each run's draw of its rate.
        ends = np.searchsorted(group, group[BATCH_PARTS::BATCH_PARTS])
        for batch in np.split(np.arange(parts.size), np.unique(ends[ends > 0])):
            own = parts[batch]
            counts[groups] += replay.failures(
                models[batch], group[batch], training.age[own], ahead[own], runs, int(own[0])
            )
    counts = _as_published(counts, training, holdout, exposure)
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


def _as_published(counts: IntArray, training: Training, holdout: Holdout, exposure: FloatArray) -> IntArray:
    """With the rest of what `forecast` holds: the moving frailty over the horizon, and failures with no position."""
    parts, random = training.parts, np.random.default_rng(0)
    within = np.minimum(holdout.hours_watched / (24 * training.horizon_days), 1) * holdout.scored[training.group]
    moved = within * parts["expected_failures"] * (1 - 1 / parts["frailty"])
    more = (np.bincount(training.group, moved, exposure.size) + training.unplaced_rate * exposure)[:, None]
    kept = np.clip(1 + more / np.maximum(counts.mean(axis=1, keepdims=True), 1e-9), 0, 1)
    return random.binomial(counts, kept) + random.poisson(np.maximum(more, 0), counts.shape)
