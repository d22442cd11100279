"""The readings of like components over their lives, and the moments in them from which forecasts are practised."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray

VISITS_IN_A_LIFE = 400
"""Readings closer than a typical life over this are one visit. That bounds the work, however often sensors are read."""
MOST_LANDMARKS, LANDMARKS_IN_A_LIFE = 1200, 40
MOST_TRAINING_LIVES = 200


@dataclass(frozen=True)
class Histories:
    """A row for each visit, in order of life and time. Ages are running hours since the life's first reading."""

    life: IntArray
    age: FloatArray
    values: FloatArray
    """A column for each parameter; NaN where it was not read."""
    end: FloatArray
    """For each life, oldest first: the age at which it failed, or was last known to work."""
    failed: BoolArray

    @cached_property
    def first(self) -> IntArray:
        """Each life's first visit."""
        return np.searchsorted(self.life, np.arange(len(self.end)))

    @cached_property
    def last(self) -> IntArray:
        return np.append(self.first[1:], len(self.life)) - 1

    @cached_property
    def typical_life(self) -> float:
        return float(np.median(self.end[self.failed]))

    @cached_property
    def time_left(self) -> FloatArray:
        """From each visit to its life's end."""
        return self.end[self.life] - self.age

    def landmarks(self) -> IntArray:
        """Visits spread evenly over the latest lives, up to the last failures that there is room for.

        Every visit has the same chance of being taken, so long lives weigh as they do among the parts in service.
        """
        failures = np.flatnonzero(self.failed)
        oldest = failures[-MOST_TRAINING_LIVES] if len(failures) > MOST_TRAINING_LIVES else 0
        visits = np.flatnonzero((self.life >= oldest) & (self.time_left > 0))
        count = min(len(visits), MOST_LANDMARKS, LANDMARKS_IN_A_LIFE * len(self.end))
        jitter = np.random.default_rng(0).random(count) if count < len(visits) else 0.5
        return visits[np.unique(((np.arange(count) + jitter) * len(visits) / max(count, 1)).astype(np.int64))]


def gather_visits(
    life: IntArray, age: FloatArray, parameter: IntArray, value: FloatArray, end: FloatArray, failed: BoolArray
) -> tuple[Histories, IntArray]:
    """Histories from single readings in order of life and age, and the last of the readings in each visit."""
    step = np.floor(age / np.median(end[failed]) * VISITS_IN_A_LIFE)
    closes = np.append((np.diff(life) != 0) | (np.diff(step) != 0), True)
    visit, rows = np.cumsum(closes) - closes, np.flatnonzero(closes)
    shape = len(rows), int(parameter.max()) + 1
    cell = visit * shape[1] + parameter
    total, count = (np.bincount(cell, weights, shape[0] * shape[1]).reshape(shape) for weights in (value, None))
    values = np.divide(total, count, out=np.full(shape, np.nan), where=count > 0)
    return Histories(life[rows], age[rows], values, end, failed), rows
