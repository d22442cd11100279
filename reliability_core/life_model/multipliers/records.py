"""The record of each slot, which is the place on an asset where a part and its successors serve."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, quiet
from reliability_core.life_model.multipliers.attributes import Attribute, Term, attribute_terms
from reliability_core.segments import Segments

PERIODS = 16
"""The records are cut into this many equal periods. The first also takes whatever came before it."""


@dataclass(frozen=True, eq=False)
class Slots:
    """Groups, assets and classes are numbered from 0 with no gaps."""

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

    def by_group(self, values: FloatArray) -> FloatArray:
        """The sum over each group's slots."""
        return np.bincount(self.group, values, self.groups).astype(np.float64)

    def take(self, kept: BoolArray) -> "Slots":
        groups, group = np.unique(self.group[kept], return_inverse=True)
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

    def between(self, first: int, end: int) -> "Spells":
        """Those of the periods from `first` up to, but not including, `end`."""
        kept = (self.period >= first) & (self.period < end)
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

    @property
    def spell_counts(self) -> FloatArray:
        """For each slot, a bound on its spells: the measure of the work that it takes."""
        return (np.bincount(self.slot, minlength=self.slots.group.size) + PERIODS).astype(np.float64)

    def take(self, kept: BoolArray) -> "Records":
        """The records of these slots."""
        rows = kept[self.slot]
        names = "entry_time", "end_time", "entry_age", "age", "failed", "age_known", "used"
        slot = (np.cumsum(kept) - 1)[self.slot[rows]]
        return replace(self, slots=self.slots.take(kept), slot=slot, **{n: getattr(self, n)[rows] for n in names})

    @quiet
    def spells(self) -> Spells:
        """Cut each life where periods end. Within a life, age is taken to rise evenly with time."""
        last = np.clip(np.ceil(self.end_time) - 1, 0, PERIODS - 1).astype(np.int64)
        first = np.clip(np.floor(self.entry_time), 0, last).astype(np.int64)
        lives = Segments(last - first + 1)
        life = lives.group
        period = first[life] + lives.position
        length = self.end_time - self.entry_time
        pace = np.where(length > 0, (self.age - self.entry_age) / length, 0.0)[life]
        at_period_end = self.age[life] + pace * (period + 1 - self.end_time[life])
        is_last = period == last[life]
        to_age = np.where(is_last, self.age[life], at_period_end)
        from_age = np.roll(to_age, 1)
        from_age[lives.starts] = self.entry_age
        failed = self.failed[life] & is_last
        unit = self.age_unit[self.slots.group[self.slot]][life]
        ages = from_age, to_age, np.where(failed, at_period_end, to_age)
        log_from, log_to, log_full = (np.log(np.maximum(age / unit, 1e-30)) for age in ages)
        return Spells(
            self.slot[life], period, log_from, log_to, log_full, failed, self.age_known[life], self.used[life]
        )


def _renumbered(numbers: IntArray) -> IntArray:
    return np.unique(numbers, return_inverse=True)[1]
