"""The prior of a Weibull life: what is known before a group's own lives are looked at."""

from dataclasses import dataclass, fields

import numpy as np
from scipy import special

from reliability_core.arrays import BoolArray, FloatArray, IntArray

# With nothing else to go on: most plant components wear out mildly, and nine shapes in ten lie between 0.6 and 4.6.
STARTING_SHAPE = 1.7
STARTING_SD = 0.6
# The most normal distributions that one group's prior on its log shape is mixed from.
PARTS = 5


@dataclass(frozen=True)
class Prior:
    """Log shape is a mixture of normals. Given the shape, log scale is normal: flat, if its deviation is infinite."""

    shape_weights: FloatArray
    log_shape: FloatArray
    log_shape_sd: FloatArray
    """Like the two above, a row of `PARTS` for each group. Zero throughout says that the shape is known."""
    log_scale: FloatArray
    log_scale_sd: FloatArray
    scale_slope: FloatArray
    """How far the mean log scale moves with the log shape's distance from that of the first part."""

    @classmethod
    def around(cls, shape: FloatArray) -> "Prior":
        """A wide prior around a shape for each group, with nothing said of its scale."""
        parts, groups = (shape.size, PARTS), shape.size
        log_shape = np.repeat(np.log(shape)[:, None], PARTS, axis=1)
        flat = np.zeros(groups), np.full(groups, np.inf), np.zeros(groups)
        return cls(np.full(parts, 1 / PARTS), log_shape, np.full(parts, STARTING_SD), *flat)

    def take(self, groups: IntArray | BoolArray) -> "Prior":
        return Prior(*(getattr(self, field.name)[groups] for field in fields(self)))

    def shape_log_density(self, log_shape: FloatArray) -> FloatArray:
        """At a row of log shapes for each group, up to a constant."""
        sd = np.maximum(self.log_shape_sd, 1e-9)[:, None, :]
        distance = (log_shape[:, :, None] - self.log_shape[:, None, :]) / sd
        return special.logsumexp(np.log(self.shape_weights[:, None, :] / sd) - distance**2 / 2, axis=-1)

    def mean_log_scale(self, log_shape: FloatArray) -> FloatArray:
        return self.log_scale[:, None] + self.scale_slope[:, None] * (log_shape - self.log_shape[:, :1])

    def typical_shape(self) -> FloatArray:
        return np.exp((self.shape_weights * self.log_shape).sum(axis=1))

    def shape_spread(self) -> FloatArray:
        """The standard deviation of the log shape."""
        distance = self.log_shape - np.log(self.typical_shape())[:, None]
        return np.sqrt((self.shape_weights * (self.log_shape_sd**2 + distance**2)).sum(axis=1))
