"""What survival alone says: one-sided lower bounds on life."""

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray, quiet
from reliability_core.lives import Lives

# With no wear-out to fit, it is taken to be this steep, and to be about to show.
STEEP_SHAPE = 3.0


@quiet
def mtbf_at_least(time: FloatArray, failures: FloatArray, confidence: float = 0.95) -> FloatArray:
    """At a constant rate. With no failure it is the time over -ln(1 - confidence): about a third of it."""
    return np.where(time > 0, time / special.gammaincinv(failures + 1, confidence), np.nan)


@quiet
def mean_life_at_least(lives: Lives, shape: FloatArray, confidence: float = 0.95) -> FloatArray:
    """For groups with no failure, under a Weibull of known shape: a shorter life would have shown one (Weibayes)."""
    segments = lives.segments
    oldest = segments.max(lives.age)
    power, unit = segments.spread(shape), segments.spread(oldest)
    exposure = segments.sum(lives.count * ((lives.age / unit) ** power - (lives.entry_age / unit) ** power))
    return oldest * (exposure / -np.log1p(-confidence)) ** (1 / shape) * special.gamma(1 + 1 / shape)


def weibayes_scale(lives: Lives) -> FloatArray:
    """With a steep shape k, and as if the next part failed, the scale is (sum of age ^ k) ^ (1 / k)."""
    return lives.segments.sum(lives.count * (lives.age**STEEP_SHAPE - lives.entry_age**STEEP_SHAPE)) ** (
        1 / STEEP_SHAPE
    )
