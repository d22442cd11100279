"""The sums over spells that a fit needs. Each is worked out once, and serves every model that is tried on them."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, floats
from reliability_core.life_model.multipliers.records import NO_AGE, PERIODS, Slots, Spells

YOUNGEST_FAILURE = np.log(1e-3)
"""A failure on the day of fitting counts as at this share of the mean life."""


class _Powers(NamedTuple):
    """At each group's shape: age^shape as each spell starts and ends, and a table of its rise."""

    shape: FloatArray
    at_start: FloatArray
    at_end: FloatArray
    rise: FloatArray


class Totals:
    """Of the spells of the first `periods`. A table's axes are the stratum, the period and the slot.

    The first stratum is the parts of unknown age, and the second those of known age.
    """

    def __init__(self, slots: Slots, spells: Spells, periods: int = PERIODS) -> None:
        self.slots, self.spells, self.periods = slots, spells, periods
        self._group = slots.group[spells.slot]
        self._cell = (spells.age_known * periods + spells.period) * slots.group.size + spells.slot
        # Most spells go on from the one before, and so need no power of their own for their start.
        self._goes_on = spells.log_from == np.roll(spells.log_to, 1)
        self._goes_on &= (spells.slot == np.roll(spells.slot, 1)) & (spells.age_known == np.roll(spells.age_known, 1))
        self._latest = self._powers_at(np.ones(slots.groups))

        self.served = self._latest.rise
        failures = self._table(spells.failed)
        self.failures = failures.sum(axis=0)
        """By period and slot."""
        self.group_failures = slots.by_group(failures)
        """By stratum, period and group."""
        aged = np.flatnonzero(spells.failed & spells.age_known)
        log_ages = np.maximum(spells.log_to[aged], YOUNGEST_FAILURE)
        self.log_failure_age = np.bincount(self._group[aged], log_ages, slots.groups)

    def unit_hazard(self, shape: FloatArray) -> FloatArray:
        """A table of the rise in age^shape; in age itself where that is unknown."""
        return self.served if (shape == 1).all() else self._powers(shape).rise

    def moments_by_period(self, shape: FloatArray, ratio: FloatArray) -> FloatArray:
        """For j = 0, 1 and 2, each period and each group: the rise in ratio x age^shape x ln(age)^j at known ages."""
        spells, powers, groups = self.spells, self._powers(shape), self.slots.groups
        weight, cell = ratio[spells.slot] * spells.age_known, spells.period * groups + self._group
        at_start, at_end, moments = (
            weight * powers.at_start,
            weight * powers.at_end,
            np.empty((3, self.periods, groups)),
        )
        for moment in moments:
            moment[:] = np.bincount(cell, at_end - at_start, moment.size).reshape(moment.shape)
            at_start *= spells.log_from
            at_end *= spells.log_to
        return moments

    def moments(self, shape: FloatArray, ratio: FloatArray) -> FloatArray:
        """The same with all periods as one, which is far less work."""
        slot, log_age, sign = self._life_ends
        group = self.slots.group[slot]
        term = sign * ratio[slot] * np.exp(shape[group] * log_age)
        terms = term, term * log_age, term * log_age**2
        return floats([[np.bincount(group, each, self.slots.groups)] for each in terms])

    @cached_property
    def _life_ends(self) -> tuple[IntArray, FloatArray, FloatArray]:
        """The slots and log ages at which lives began, with a sign of -1, and ended, with 1. Those between cancel."""
        spells = self.spells
        first = np.flatnonzero(spells.age_known & ~self._goes_on & (spells.log_from > np.log(NO_AGE)))
        last = np.flatnonzero(spells.age_known & ~np.roll(self._goes_on, -1))
        log_age = np.append(spells.log_from[first], spells.log_to[last])
        return spells.slot[np.append(first, last)], log_age, np.repeat([-1.0, 1.0], [first.size, last.size])

    def _powers(self, shape: FloatArray) -> _Powers:
        if (self._latest.shape != shape).any():
            self._latest = self._powers_at(shape)
        return self._latest

    def _powers_at(self, shape: FloatArray) -> _Powers:
        power, fresh = np.where(self.spells.age_known, shape[self._group], 1.0), np.flatnonzero(~self._goes_on)
        at_end = np.exp(power * self.spells.log_to)
        at_start = np.roll(at_end, 1)
        at_start[fresh] = np.exp(power[fresh] * self.spells.log_from[fresh])
        return _Powers(shape, at_start, at_end, self._table(np.maximum(at_end - at_start, 0.0)))

    def _table(self, values: FloatArray | BoolArray) -> FloatArray:
        total = np.bincount(self._cell, values, 2 * self.periods * self.slots.group.size)
        return total.reshape(2, self.periods, -1).astype(np.float64, copy=False)
