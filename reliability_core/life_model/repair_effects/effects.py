"""Lives with the repairs that began them, and what the effects of those repairs make of their ages."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray
from reliability_core.segments import Segments

# Repairs further back than this add next to nothing to a virtual age.
REPAIRS_REMEMBERED = 8


@dataclass(frozen=True, eq=False)
class RepairedLives:
    """Lives in order of group, and of time within each position."""

    group: IntArray
    asset: IntArray
    """The same number, never below 0, for the lives of one asset."""
    age: FloatArray
    entry_age: FloatArray
    failed: BoolArray
    count: FloatArray
    started: FloatArray
    """In days from any fixed date; NaN where it is not known."""
    repaired_age: FloatArray
    """The age of the failed life whose repair began this one; 0 for a part that was fitted new."""
    follows: BoolArray
    """Whether that failed life is the row before."""
    groups: int

    @cached_property
    def segments(self) -> Segments:
        return Segments.of(self.group, self.groups)

    @cached_property
    def failures(self) -> FloatArray:
        return self.segments.sum(self.count * self.failed)

    @cached_property
    def after_repair(self) -> BoolArray:
        return self.repaired_age > 0

    @cached_property
    def typical_age(self) -> FloatArray:
        """Each group's mean length of life, weighted by length, so that a cluster of short lives does not move it."""
        return self.segments.sum(self.count * self.age**2) / np.maximum(
            self.segments.sum(self.count * self.age), 1e-300
        )

    def take(self, groups: IntArray) -> Self:
        """Some of the groups, numbered from 0 in the order given."""
        some = self.rows(self.segments.rows(groups))
        return replace(some, group=Segments(self.segments.sizes[groups]).group, groups=len(groups))

    def where(self, kept: BoolArray | IntArray) -> Self:
        """Some of the lives, in their order, with the groups numbered as they were."""
        rows = np.flatnonzero(kept) if kept.dtype == bool else kept.astype(np.int64)
        return replace(self.rows(rows), follows=self.follows[rows] & (np.diff(rows, prepend=-2) == 1))

    def rows(self, rows: IntArray) -> Self:
        names = [part.name for part in fields(self) if part.name != "groups"]
        return replace(self, **{name: getattr(self, name)[rows] for name in names})


@dataclass(frozen=True)
class Effects:
    """How each group departs from a plain Weibull."""

    window: FloatArray
    """The age up to which failures after a repair count as early; 0 where there are none."""
    new_parts_too: BoolArray
    """Whether parts that were fitted new have that window as well."""
    retained: FloatArray
    """The share of its age that a repair leaves in the part."""
    changed_at: FloatArray
    """The day from which parts last differently; NaN where there is none."""
    life_ratio: FloatArray

    @classmethod
    def none(cls, groups: int) -> "Effects":
        return cls(np.zeros(groups), np.zeros(groups, bool), np.zeros(groups), np.full(groups, np.nan), np.ones(groups))

    @property
    def any(self) -> BoolArray:
        return (self.window > 0) | (self.retained > 0) | ~np.isnan(self.changed_at)

    def take(self, groups: IntArray) -> "Effects":
        return Effects(*(getattr(self, part.name)[groups] for part in fields(self)))

    def windows(self, lives: RepairedLives) -> FloatArray:
        """The window of each life."""
        return self.window[lives.group] * (lives.after_repair | self.new_parts_too[lives.group])

    def stretch(self, lives: RepairedLives) -> FloatArray:
        """What turns each life's ages into those of the parts fitted today."""
        return np.where(lives.started < self.changed_at[lives.group], self.life_ratio[lives.group], 1.0)

    def virtual_ages(self, lives: RepairedLives) -> FloatArray:
        """The virtual age with which each life began."""
        virtual = np.zeros(lives.age.size)
        if self.retained.any():
            retained = self.retained[lives.group]
            left, carried = retained * lives.repaired_age, retained * lives.follows
            for _ in range(REPAIRS_REMEMBERED):
                virtual = left + carried * np.roll(virtual, 1)
        return virtual

    def wear_spans(self, lives: RepairedLives, window: FloatArray | None = None) -> tuple[FloatArray, FloatArray]:
        """The ages from and to which each life tried the wear-out of today's part. Equal if it ended in its window."""
        window = self.windows(lives) if window is None else window
        virtual, stretch = self.virtual_ages(lives), self.stretch(lives)
        first, last = np.maximum(lives.entry_age, window), np.maximum(lives.age, window)
        return (virtual + first) * stretch, (virtual + last) * stretch

    def with_changes_in(self, kept: BoolArray) -> "Effects":
        changed_at, life_ratio = np.where(kept, self.changed_at, np.nan), np.where(kept, self.life_ratio, 1.0)
        return replace(self, changed_at=changed_at, life_ratio=life_ratio)

    def only_in(self, kept: BoolArray) -> "Effects":
        none = Effects.none(kept.size)
        return Effects(*(np.where(kept, getattr(self, each.name), getattr(none, each.name)) for each in fields(self)))

    def without_change(self) -> "Effects":
        return self.with_changes_in(np.zeros(self.window.size, bool))
