"""The ways that a fault may grow, on the scale where 0 is the alarm and 1 is failure.

A shape says how the speed of growth depends on the level. The share of the time from alarm to failure that a fault has
used is then a function of its level: its progress, which grows in a straight line whatever the shape.
"""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray

FARTHEST_LEVEL = 1e3
LEVELS = np.concatenate([[-FARTHEST_LEVEL], np.arange(-200, 201) / 100, [FARTHEST_LEVEL]])


@dataclass(frozen=True)
class Shapes:
    """Each shape's progress at `LEVELS`, its derivative, and the share of faults that take the shape."""

    progress: FloatArray
    slope: FloatArray
    weight: FloatArray

    @property
    def is_steady(self) -> BoolArray:
        """Whether each shape grows no faster at failure than at the alarm."""
        return self.slope[:, LEVELS == 1][:, 0] >= self.slope[:, LEVELS == 0][:, 0]

    def straighten(self, level: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Progress and its derivative at each level, with a first axis for the shape."""
        progress, slope = ([np.interp(level, LEVELS, row) for row in table] for table in (self.progress, self.slope))
        return np.array(progress), np.array(slope)

    def mean_level(self, progress: FloatArray, weight: FloatArray) -> FloatArray:
        """The inverse, averaged over the first axis."""
        levels = [np.interp(own, row, LEVELS) for own, row in zip(progress, self.progress, strict=True)]
        return (weight * np.array(levels)).sum(0)


def usual_shapes(usual_level: float, zero_level: float) -> Shapes:
    """The shapes, given the levels of a healthy reading and of a reading of 0. The weights are a judgement."""
    level = np.clip(LEVELS, -2, 2)
    healthy = min(usual_level, -0.1)
    excess = np.maximum(1 - level / healthy, 0.25)
    # A scale that passes through 0 between alarm and failure has no exponential of its own.
    zero = zero_level if not -0.001 < zero_level < 1.001 else -0.6
    reading = np.maximum(1 - level / zero, 0.25 * min(1, 1 - 1 / zero))

    def second_stage(start: float) -> FloatArray:
        return 1 + 2.5 / (1 + np.exp((start - level) / 0.06))

    speeds_and_weights = [
        (np.ones_like(level), 0.31),  # a straight line
        (reading, 0.33),  # an exponential
        (np.sqrt(excess), 0.08),  # the square of the time since onset
        (excess, 0.08),  # an exponential on top of the healthy reading
        (excess * np.exp(level), 0.04),  # running away
        (reading**1.6, 0.04),  # a power of the reading, as in Paris's law
        (np.exp(-0.6 * level), 0.01),  # slowing down
        (1 / excess, 0.01),  # the root of the time since onset, as corrosion under its own scale
        (second_stage(0.15), 0.05),
        (second_stage(0.45), 0.05),
    ]
    slope = 1 / np.array([speed for speed, _ in speeds_and_weights])
    progress = np.cumsum((slope + np.roll(slope, 1, axis=1)) / 2 * np.diff(LEVELS, prepend=LEVELS[0]), axis=1)
    progress -= progress[:, LEVELS == 0]
    whole = progress[:, LEVELS == 1]
    return Shapes(progress / whole, slope / whole, np.array([weight for _, weight in speeds_and_weights]))
