"""Lives rearranged as the terms of a likelihood, on the scale of log age."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, quiet
from reliability_core.lives import Lives
from reliability_core.segments import Segments

# Groups with no more rows of a kind than this are never condensed.
FEW_ROWS = 80


def two_point_rule(deviation: FloatArray, skew: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Gauss's rule: a row of the two offsets from the mean that have these moments, and one of their shares."""
    reach = np.sqrt(1 + (skew / 2) ** 2)
    upper_share = (1 - skew / 2 / reach) / 2
    offsets = deviation[:, None] * np.column_stack([skew / 2 - reach, skew / 2 + reach])
    return offsets, np.column_stack([1 - upper_share, upper_share])


@dataclass(frozen=True, eq=False)
class Rows:
    """Terms of one kind, in order of group."""

    log_age: FloatArray
    """ln(age / the group's pivot)."""
    count: FloatArray
    segments: Segments

    def total(self, values: FloatArray) -> FloatArray:
        """Each group's sum of count x value."""
        return self.segments.sum(self.count * values)

    @cached_property
    def counts(self) -> FloatArray:
        return self.segments.sum(self.count)

    @cached_property
    def total_log_age(self) -> FloatArray:
        return self.total(self.log_age)

    def take(self, groups: IntArray) -> "Rows":
        rows = self.segments.rows(groups) if self.count.size else slice(None)
        return Rows(self.log_age[rows], self.count[rows], Segments(self.segments.sizes[groups]))

    @quiet
    def condensed(self, fine_start: bool = False) -> "Rows":
        """Far fewer rows with nearly the same total of any smooth function, enough for a fit to four or five digits.

        Neighbouring ages are binned, and each bin becomes the two points that share its first three moments.
        `fine_start` makes the first bins small, for functions that are steep just below the youngest age.
        """
        segments, sizes = self.segments, self.segments.sizes
        if sizes.max(initial=0) <= FEW_ROWS:
            return self
        # A small group stays just as it is, down to its order, so that its fit does not depend on its neighbours.
        large = segments.spread(sizes > FEW_ROWS)
        order = segments.order(np.where(large, self.log_age, 0.0))
        log_age, count, position = self.log_age[order], self.count[order], segments.position
        cuts = np.maximum(14.0, np.sqrt(sizes) / 2)
        lowest = segments.min(log_age)
        by_age = (log_age - segments.spread(lowest)) * segments.spread(cuts / (segments.max(log_age) - lowest + 1e-9))
        by_rank = position * segments.spread(cuts / sizes)
        by_order = np.floor(2 * np.log(position + 1.0)) if fine_start else 0
        opens = (np.diff(np.floor(by_age) + np.floor(by_rank) + by_order, prepend=-1) != 0) | (position == 0) | ~large
        bins = Segments(np.diff(np.flatnonzero(opens), append=opens.size))

        weight = bins.sum(count)
        mean = np.where(bins.sizes == 1, log_age[bins.starts], bins.sum(count * log_age) / weight)
        offset = log_age - bins.spread(mean)
        squares = count * offset * offset
        deviation = np.sqrt(bins.sum(squares) / weight)
        wide = deviation > 1e-12
        offsets, shares = two_point_rule(
            deviation, np.where(wide, bins.sum(squares * offset) / weight / deviation**3, 0.0)
        )
        points, counts = mean[:, None] + offsets, weight[:, None] * np.where(wide[:, None], shares, [1.0, 0.0])
        kept = counts.ravel() > 0
        group = segments.group[bins.starts].repeat(2)[kept]
        return Rows(points.ravel()[kept], counts.ravel()[kept], Segments.of(group, sizes.size))


@dataclass(frozen=True, eq=False)
class Sample:
    """The log-likelihood is ln f(failures) + ln R(suspensions) - ln R(entries) + ln(R(lowers) - R(uppers)).

    Ages are divided by each group's `pivot`, the geometric mean of its ages at failure, so that no result depends on
    their unit and no power of them overflows.
    """

    failures: Rows
    suspensions: Rows
    entries: Rows
    lowers: Rows
    uppers: Rows
    pivot: FloatArray

    @classmethod
    @quiet
    def of(cls, lives: Lives, pivot: FloatArray | None = None) -> "Sample":
        segments, log_age = lives.segments, np.log(lives.age)
        if pivot is None:
            mean = segments.sum(log_age * lives.count * lives.failed) / lives.failures
            pivot = np.where(lives.failures > 0, np.exp(mean), 1.0)
        log_pivot = np.log(pivot)

        def rows(kept: BoolArray, ages: FloatArray | None = None) -> Rows:
            numbers = np.flatnonzero(kept)
            within = segments.of_rows(numbers)
            logs = log_age[numbers] if ages is None else np.log(ages[numbers])
            return Rows(logs - within.spread(log_pivot), lives.count[numbers], within)

        interval = ~np.isnan(lives.age_lower)
        return cls(
            rows(lives.failed & ~interval),
            rows(~lives.failed),
            rows(lives.entry_age > 0, lives.entry_age),
            rows(interval, lives.age_lower),
            rows(interval),
            pivot,
        )

    @cached_property
    def sizes(self) -> IntArray:
        return sum((rows.segments.sizes for rows in self._kinds[1:]), self.failures.segments.sizes)

    @property
    def all_failures(self) -> FloatArray:
        """Failures in each group, whether their age is known exactly or to an interval."""
        return self.failures.counts + self.uppers.counts

    @property
    def lives(self) -> FloatArray:
        return self.all_failures + self.suspensions.counts

    @property
    def unit_term(self) -> FloatArray:
        """Turns a log-likelihood of log ages into one of ages."""
        return -self.failures.total_log_age - self.failures.counts * np.log(self.pivot)

    def take(self, groups: IntArray) -> "Sample":
        failures, suspensions, entries, lowers, uppers = (rows.take(groups) for rows in self._kinds)
        return Sample(failures, suspensions, entries, lowers, uppers, self.pivot[groups])

    @cached_property
    def condensed(self) -> "Sample":
        """A stand-in of a few dozen rows a group, for work that takes many passes or costly functions."""
        failures, suspensions, entries = (rows.condensed() for rows in self._kinds[:3])
        return replace(self, failures=failures, suspensions=suspensions, entries=entries)

    def fits_one_instant(self) -> BoolArray:
        """Whether every life could have failed at one same age. The likelihood then rises for ever with the shape."""
        reached = [rows.segments.max(rows.log_age) for rows in (self.failures, self.suspensions, self.lowers)]
        failed_by = [rows.segments.min(rows.log_age) for rows in (self.failures, self.uppers)]
        return np.max(reached, axis=0) <= np.min(failed_by, axis=0) + 1e-9

    @property
    def _kinds(self) -> tuple[Rows, ...]:
        return self.failures, self.suspensions, self.entries, self.lowers, self.uppers


def condense(lives: Lives) -> Lives:
    """A few dozen weighted lives in place of a large group's many. Late entries and intervals stay as they are."""
    plain = (lives.entry_age == 0) & np.isnan(lives.age_lower)
    parts = [lives.where(~plain)]
    for failed in (True, False):
        some = lives.where(plain & (lives.failed == failed))
        rows = Rows(np.log(some.age), some.count, some.segments).condensed()
        parts.append(Lives.of(np.exp(rows.log_age), failed, count=rows.count, group=rows.segments.group))
    names = ("age", "failed", "entry_age", "age_lower", "count", "group")
    age, flags, entry_age, age_lower, count, group = (
        np.concatenate([getattr(p, name) for p in parts]) for name in names
    )
    return Lives(age, flags, entry_age, age_lower, count, group, lives.groups).where(np.argsort(group, kind="stable"))
