"""Sums over the groups of a flat array. A group's result never depends on which groups stand beside it."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from reliability_core.arrays import BoolArray, FloatArray, IntArray

Value = TypeVar("Value", bound=np.generic)


@dataclass(frozen=True, eq=False)
class Segments:
    """Consecutive runs of rows, one for each group. A run may be empty."""

    sizes: IntArray

    @classmethod
    def of(cls, group: IntArray, groups: int) -> "Segments":
        """From each row's group, in ascending order."""
        return cls(np.diff(np.searchsorted(group, np.arange(groups + 1))))

    @classmethod
    def of_runs(cls, *columns: NDArray[Any]) -> "Segments":
        """One for each run of rows that are equal in all the columns."""
        opens = np.zeros(columns[0].size, dtype=bool)
        opens[:1] = True
        for column in columns:
            opens[1:] |= column[1:] != column[:-1]
        return cls(np.diff(np.flatnonzero(opens), append=opens.size))

    @cached_property
    def starts(self) -> IntArray:
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def group(self) -> IntArray:
        """Each row's group."""
        return self.spread(np.arange(self.sizes.size))

    @property
    def position(self) -> IntArray:
        """Each row's place in its group, from 0."""
        return np.arange(self.sizes.sum()) - self.spread(self.starts)

    @cached_property
    def reversed(self) -> "Segments":
        """The segments of the rows in reverse order."""
        return Segments(self.sizes[::-1])

    def spread(self, per_group: NDArray[Value]) -> NDArray[Value]:
        """Each group's value, on each of its rows."""
        return per_group.repeat(self.sizes, axis=0)

    def sum(self, values: NDArray[Any], precision: type = np.float64) -> FloatArray:
        return self._reduce(np.add, values, 0.0, precision)

    def max(self, values: FloatArray) -> FloatArray:
        return self._reduce(np.maximum, values, -np.inf)

    def min(self, values: FloatArray) -> FloatArray:
        return self._reduce(np.minimum, values, np.inf)

    def running(self, operation: np.ufunc, values: FloatArray) -> FloatArray:
        """A running sum or product that starts afresh in each group."""
        result = np.empty(values.size + 1)
        padded = np.append(values, 0.0)
        for rows in self._blocks:
            result[rows] = operation.accumulate(padded[rows], axis=1)
        return result[:-1]

    def order(self, values: FloatArray) -> IntArray:
        """The rows of each group in order of value. Ties stay as they were."""
        result = np.empty(values.size + 1, dtype=np.int64)
        padded = np.append(values, np.nan)
        for rows in self._blocks:
            result[rows] = rows[:, :1] + np.argsort(padded[rows], axis=1, kind="stable")
        return result[:-1]

    def previous(self, values: FloatArray, first: float) -> FloatArray:
        """The value of the row before, and `first` on each group's first row."""
        shifted = np.roll(values, 1)
        shifted[self._filled_starts] = first
        return shifted

    def rows(self, groups: IntArray) -> IntArray:
        """The row numbers of the given groups, in that order."""
        sizes = self.sizes[groups]
        return np.arange(sizes.sum()) + (self.starts[groups] - (np.cumsum(sizes) - sizes)).repeat(sizes)

    def batches(self, rows: int) -> list[IntArray]:
        """The groups in consecutive batches of about this many rows. No group is split."""
        cuts = np.flatnonzero(np.diff(np.cumsum(self.sizes + 1) // rows)) + 1
        return [np.arange(start, end) for start, end in pairwise([0, *cuts, self.sizes.size]) if end > start]

    def where(self, kept: BoolArray) -> "Segments":
        """The segments of the rows that are kept."""
        return Segments(self.sum(kept).astype(np.int64))

    def of_rows(self, rows: IntArray) -> "Segments":
        """The same from the numbers of those rows, in ascending order."""
        return Segments(np.diff(np.searchsorted(rows, self.starts), append=rows.size))

    def _reduce(
        self, operation: np.ufunc, values: NDArray[Any], empty: float, precision: type = np.float64
    ) -> FloatArray:
        reduced = operation.reduceat(values, self._filled_starts, dtype=precision).astype(np.float64, copy=False)
        if len(reduced) == self.sizes.size:
            return reduced
        result = np.full((self.sizes.size, *values.shape[1:]), empty)
        result[self.sizes > 0] = reduced
        return result

    @cached_property
    def _filled_starts(self) -> IntArray:
        return self.starts[self.sizes > 0]

    @cached_property
    def _blocks(self) -> list[IntArray]:
        """Row numbers with one line for each group, padded with -1. Groups of like size share a block."""
        size_class = np.frexp(self.sizes)[1]
        blocks = []
        for value in np.unique(size_class[self.sizes > 0]):
            sizes, starts = self.sizes[size_class == value, None], self.starts[size_class == value, None]
            steps = np.arange(sizes.max())
            blocks.append(np.where(steps < sizes, starts + steps, -1))
        return blocks


def order_of(numbers: IntArray) -> IntArray:
    """A stable sort of numbers from 0 up. numpy sorts the small types of integer without comparing them."""
    return np.argsort(numbers.astype(np.min_scalar_type(numbers.max(initial=0))), kind="stable")


def sort_keys(group: IntArray, values: FloatArray) -> NDArray[np.complex128]:
    """Keys that sort and search by group and then by value, as numpy orders complex numbers."""
    keys = np.empty(group.size, dtype=np.complex128)
    keys.real, keys.imag = group, values
    return keys
