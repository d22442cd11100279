"""The records that the life model is fitted to."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray
from reliability_core.life_model.repair_effects.effects import Effects, RepairedLives
from reliability_core.lives import Lives

RECENT_DAYS = 730.5


@dataclass(frozen=True, eq=False)
class PartLives(RepairedLives):
    """Every life that was observed, is fit to use or is in service. `age` is a lower bound unless `age_known`."""

    life_id: IntArray
    slot: IntArray
    """The place on an asset where it served; -1 for a life from a file of lifetimes."""
    ended: FloatArray
    age_lower: FloatArray
    used: BoolArray
    """Whether its ages may inform the baseline."""
    age_known: BoolArray
    observed: BoolArray
    """Whether its failure would have been recorded."""
    in_service: BoolArray
    virtual_age: FloatArray
    """That with which it began; 0 until the effects are known."""

    def worn_by(self, effects: Effects) -> Self:
        return replace(self, virtual_age=effects.virtual_ages(self)) if effects.retained.any() else self

    def chained(self) -> RepairedLives:
        """With just what the search for effects needs, which makes its copies smaller."""
        return RepairedLives(**{part.name: getattr(self, part.name) for part in fields(RepairedLives)})

    @property
    def is_recent(self) -> BoolArray:
        """The observed lives that reach into the last two years of their group's records."""
        return self.observed & (self.ended > self.recent_from[self.group])

    @cached_property
    def recent_from(self) -> FloatArray:
        return self.segments.max(np.where(self.observed, self.ended, -np.inf)) - RECENT_DAYS

    def windows(self, effects: Effects) -> FloatArray:
        """Each life's window of early failures. A part of unknown age is taken to be past it."""
        return effects.windows(self) * self.age_known

    def wear_spans(self, effects: Effects) -> tuple[FloatArray, FloatArray]:
        """The ages from and to which each life tried the baseline. They are equal if it ended within its window."""
        if not effects.any.any():
            return self.entry_age, self.age
        return effects.wear_spans(self, self.windows(effects))

    def wear_lives(self, first: FloatArray, last: FloatArray) -> Lives:
        """The usable ones among those spans, as left-truncated lives."""
        lives = Lives(last, self.failed, first, self.age_lower, self.count, self.group, self.groups)
        return lives.where(np.flatnonzero(self.used & (last > first)))
