"""Time-to-failure estimation (TTFE) after H. W. Penrose: the failure curve of a detected fault."""

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import FloatArray


def severity_modifier(worsening: ArrayLike, elapsed: ArrayLike, slope_scale: ArrayLike = 1.0) -> FloatArray:
    """D = 1 - worsening / elapsed / slope_scale, held within 0 and 1.

    `worsening` is the change for the worse from the reading before detection to the detection, and `elapsed` the time
    between them in the slope's unit. Where either is NaN there was no earlier reading, and D is 1.
    `slope_scale` is the slope at which D reaches 0, and failure is taken as certain.
    """
    slope = np.asarray(worsening, float) / np.asarray(elapsed, float) / np.asarray(slope_scale, float)
    return np.where(np.isnan(slope), 1.0, np.clip(1 - slope, 0, 1))


def ttfe_probability(since_detection: ArrayLike, mttf: ArrayLike, severity: ArrayLike = 1.0) -> FloatArray:
    """F(t) = 1 - D exp(-t / MTTF). It is not conditional on the survival so far.

    `since_detection` is t. `mttf` is the mean time from detection to failure, in the same unit. `severity` is D, from
    `severity_modifier`, so the curve starts at 1 - D.
    """
    return 1 - np.asarray(severity, float) * np.exp(-np.asarray(since_detection, float) / np.asarray(mttf, float))
