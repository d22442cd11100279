"""The readings that show each fault's growth, on a scale where 0 is the alarm and 1 is failure."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray

Z_90 = 1.2816
"""Deviations to the 10% and 90% points of a normal distribution."""
MOST_POINTS, MOST_EARLIER_READINGS = 14, 120
"""Of one fault, and from before its detection. They bound the work, however often a sensor is read."""
USUAL_NOISE, LEAST_NOISE = 0.03, 0.002
"""In level: the prior, which counts as two readings, and a floor for readings that never vary."""
SPIKE_DEVIATIONS = 4.0
"""Ordinary noise seldom stands this far out from both neighbours."""
QUIET_DEVIATIONS, QUIET_LEVEL = 2.5, 0.06
"""A reading is at its usual level if it is within both of these of it, or within one deviation."""


@dataclass(frozen=True)
class Readings:
    """One parameter's readings on like components, end to end, and where each fault's lie among them."""

    hours: FloatArray
    value: FloatArray
    start: IntArray
    """For each fault, the first reading since its component was renewed."""
    detected: IntArray
    """Its first reading past the alarm."""
    stop: IntArray
    """One past its last reading."""
    ended: FloatArray
    """When it ended; now, if it is open."""
    failed: BoolArray


@dataclass(frozen=True)
class Paths:
    """A row of points for each fault, from about its onset. Rows are padded with their last point."""

    hours: FloatArray
    level: FloatArray
    readings: FloatArray
    """How many readings each point is the mean of."""
    points: IntArray
    onset_unseen: BoolArray
    """Whether the first point is still at the usual level, so that the growth began at some time after it."""

    def take(self, rows: IntArray) -> "Paths":
        width = int(self.points[rows].max())
        columns = (self.hours[rows, :width], self.level[rows, :width], self.readings[rows, :width])
        return Paths(*columns, self.points[rows], self.onset_unseen[rows])

    @property
    def last_hours(self) -> FloatArray:
        return self.hours[:, -1]


def reading_noise(readings: Readings, level: FloatArray) -> tuple[float, float]:
    """The scatter of normal readings about the line through their neighbours, and their median level."""
    rows, present = _earlier_rows(readings)
    hours, earlier = readings.hours[rows], level[rows]
    inside = present[:, :-2]
    share = (hours[:, 1:-1] - hours[:, :-2])[inside] / (hours[:, 2:] - hours[:, :-2])[inside]
    line = earlier[:, :-2][inside] * (1 - share) + earlier[:, 2:][inside] * share
    misses = np.abs(earlier[:, 1:-1][inside] - line) / np.sqrt(1 + share**2 + (1 - share) ** 2)
    # The 80% point, because readings that are rounded to one digit often have a median miss of 0.
    seen = np.quantile(misses, 0.8) / Z_90 if misses.size else 0.0
    noise = np.sqrt((2 * USUAL_NOISE**2 + misses.size * seen**2) / (2 + misses.size))
    return max(float(noise), LEAST_NOISE), float(np.median(earlier[present])) if present.any() else 0.0


def without_spikes(readings: Readings, level: FloatArray, noise: FloatArray | float) -> FloatArray:
    """The levels, with each that stands far out from both of its neighbours moved to between them."""
    inside = np.zeros(len(level) + 1, int)
    np.add.at(inside, np.minimum(readings.start + 1, readings.stop - 1), 1)
    np.add.at(inside, readings.stop - 1, -1)
    before, after = np.roll(level, 1), np.roll(level, -1)
    stands_out = np.maximum(level - np.maximum(before, after), np.minimum(before, after) - level)
    is_spike = (inside.cumsum()[:-1] > 0) & (stands_out > SPIKE_DEVIATIONS * noise)
    return np.where(is_spike, (before + after) / 2, level)


def growth_paths(readings: Readings, level: FloatArray, noise: float) -> Paths:
    """Each fault's readings from when it was last at its usual level. Long runs are averaged, the oldest the most."""
    rows, present = _earlier_rows(readings)
    earlier = np.where(present, level[rows], np.inf)
    count = present.sum(1)
    usual = np.take_along_axis(np.sort(earlier, axis=1), (count * 0.3).astype(np.int64)[:, None], 1)
    quiet = present & (earlier <= usual + max(min(QUIET_DEVIATIONS * noise, QUIET_LEVEL), noise))
    # One low reading may be noise on a fault that is well under way.
    twice = quiet & np.pad(quiet[:, :-1], ((0, 0), (1, 0)))
    quiet = np.where(twice.any(1)[:, None], twice, quiet)
    first = np.where(count > 0, np.where(quiet, rows, -1).max(1), readings.detected)

    length = readings.stop - first
    points = np.minimum(length, MOST_POINTS)
    to_go = np.maximum(points[:, None] - np.arange(points.max() + 1), 0)
    spare = (length - points)[:, None] * (to_go / points[:, None]) ** 2.5
    edges = readings.stop[:, None] - to_go - np.round(spare).astype(np.int64)
    column = np.minimum(np.arange(points.max()), points[:, None] - 1)
    begin, end = np.take_along_axis(edges, column, 1), np.take_along_axis(edges, column + 1, 1)
    bounds = np.stack([begin, end], -1).ravel()

    def mean(values: FloatArray) -> FloatArray:
        return np.add.reduceat(np.append(values, 0.0), bounds)[::2].reshape(begin.shape) / (end - begin)

    return Paths(
        mean(readings.hours), mean(level), (end - begin).astype(float), points, (count > 0) & (length == points)
    )


def level_at_failure(readings: Readings, worse: FloatArray) -> float:
    """The median of past failures' readings, each carried on to its failure along its last step."""
    last = readings.stop[readings.failed] - 1
    before = np.maximum(last - 1, readings.start[readings.failed])
    step = np.maximum(readings.hours[last] - readings.hours[before], 1e-9)
    steps_to_go = np.minimum((readings.ended[readings.failed] - readings.hours[last]) / step, 1)
    return float(np.median(worse[last] + np.maximum(worse[last] - worse[before], 0) * steps_to_go))


def _earlier_rows(readings: Readings) -> tuple[IntArray, BoolArray]:
    """The readings before each detection, oldest first, and which of them exist."""
    width = int(np.clip((readings.detected - readings.start).max(), 1, MOST_EARLIER_READINGS))
    rows = readings.detected[:, None] + np.arange(-width, 0)
    return np.maximum(rows, 0), rows >= readings.start[:, None]
