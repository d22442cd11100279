"""The record of each slot, which is the place on an asset where a part and its successors serve."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, quiet
from reliability_core.life_model.multipliers.attributes import Attribute, Term, attribute_terms
from reliability_core.segments import Segments

PERIODS = 16
"""The records are cut into this many equal periods. The first also takes whatever came before it."""
NO_AGE = 1e-30
"""Stands for an age of zero, which has no logarithm."""


@dataclass(frozen=True, eq=False)
class Slots:
    """In order of group. Groups, assets and classes are numbered from 0 with no gaps."""

    group: IntArray
    asset: IntArray
    attributes: tuple[Attribute, ...]
    asset_class: IntArray
    """Of each group."""
    held_shape: FloatArray
    """Of each group: a Weibull shape that is not to be estimated, or NaN."""

    @property
    def groups(self) -> int:
        return self.asset_class.size

    @cached_property
    def class_of_asset(self) -> IntArray:
        classes = np.zeros(self.asset.max(initial=-1) + 1, dtype=np.int64)
        classes[self.asset] = self.asset_class[self.group]
        return classes

    @cached_property
    def terms(self) -> list[Term]:
        return attribute_terms(self.attributes, self.group)

    @cached_property
    def segments(self) -> Segments:
        return Segments.of(self.group, self.groups)

    def by_group(self, values: FloatArray | BoolArray) -> FloatArray:
        """The sum over each group's slots, which are on the last axis."""
        return self.segments.sum(values.T).T

    def take(self, kept: BoolArray) -> "Slots":
        groups, group = np.flatnonzero(self.by_group(kept)), _renumbered(self.group[kept])
        attributes = tuple(attribute.take(kept) for attribute in self.attributes)
        classes = _renumbered(self.asset_class[groups])
        return Slots(group, _renumbered(self.asset[kept]), attributes, classes, self.held_shape[groups])


@dataclass(frozen=True, eq=False)
class Spells:
    """One row for each life and period in which it served. Ages are logarithms, in units of the group's mean life."""

    slot: IntArray
    period: IntArray
    log_from: FloatArray
    log_to: FloatArray
    log_full: FloatArray
    """The age that a part which failed would have reached by the end of the period; else the same as `log_to`."""
    failed: BoolArray
    age_known: BoolArray
    used: BoolArray

    def between(self, first: int, end: int, among: BoolArray | bool = True) -> "Spells":
        """Those of the periods from `first` up to, but not including, `end`."""
        kept = np.flatnonzero((self.period >= first) & (self.period < end) & among)
        return Spells(**{name: values[kept] for name, values in vars(self).items()})


@dataclass(frozen=True, eq=False)
class Records:
    """One row for each observed life. Time is counted in periods, from 0 to `PERIODS`."""

    slots: Slots
    slot: IntArray
    entry_time: FloatArray
    end_time: FloatArray
    entry_age: FloatArray
    age: FloatArray
    failed: BoolArray
    age_known: BoolArray
    used: BoolArray
    """Whether it may inform the baseline."""

    @cached_property
    def age_unit(self) -> FloatArray:
        """Each group's mean age at the end of a life. Powers of ages in this unit stay within range."""
        group, groups = self.slots.group[self.slot], self.slots.groups
        total = np.bincount(group, self.age, groups)
        return np.where(total > 0, total / np.maximum(np.bincount(group, minlength=groups), 1), 1.0)

    @cached_property
    def spell_counts(self) -> FloatArray:
        """For each slot, a bound on its spells: the measure of the work that it takes."""
        return (np.bincount(self.slot, minlength=self.slots.group.size) + PERIODS).astype(np.float64)

    def take(self, kept: BoolArray) -> "Records":
        """The records of these slots."""
        rows = np.flatnonzero(kept[self.slot])
        names = "entry_time", "end_time", "entry_age", "age", "failed", "age_known", "used"
        slot = (np.cumsum(kept) - 1)[self.slot[rows]]
        return replace(self, slots=self.slots.take(kept), slot=slot, **{n: getattr(self, n)[rows] for n in names})

    @quiet
    def spells(self) -> Spells:
        """Cut each life where periods end. Within a life, age is taken to rise evenly with time."""
        last = np.clip(np.ceil(self.end_time) - 1, 0, PERIODS - 1).astype(np.int64)
        first = np.clip(np.floor(self.entry_time), 0, last).astype(np.int64)
        lives = Segments(last - first + 1)
        spread, final = lives.spread, lives.starts + lives.sizes - 1
        period = spread(first) + lives.position
        unit = self.age_unit[self.slots.group[self.slot]]
        entry_age, age, length = self.entry_age / unit, self.age / unit, self.end_time - self.entry_time
        pace = np.where(length > 0, (age - entry_age) / length, 0.0)

        def log(ages: FloatArray) -> FloatArray:
            return np.log(np.maximum(ages, NO_AGE))

        log_full = log(spread(age) + spread(pace) * (period + 1 - spread(self.end_time)))
        log_to, failed = log_full.copy(), np.zeros(period.size, dtype=bool)
        log_to[final], failed[final] = log(age), self.failed
        log_full[final] = np.where(self.failed, log_full[final], log_to[final])
        log_from = np.roll(log_to, 1)
        log_from[lives.starts] = log(entry_age)
        flags = failed, spread(self.age_known), spread(self.used)
        return Spells(spread(self.slot), period, log_from, log_to, log_full, *flags)


def _renumbered(numbers: IntArray) -> IntArray:
    return (np.cumsum(np.bincount(numbers) > 0) - 1)[numbers]
