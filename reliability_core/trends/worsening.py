"""Whether a rate of events has risen between two windows by more than chance, over many assets at once."""

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray


def rise_p_values(
    earlier: FloatArray, recent: FloatArray, recent_share: FloatArray, scatter: FloatArray, freedom: FloatArray
) -> FloatArray:
    """The one-sided binomial test of two counts, where the recent window has `recent_share` of the exposure.

    Breakdowns come in bursts, so the counts are deflated by their dispersion (Pearson's `scatter` over its degrees of
    `freedom`): the asset's own or the fleet's, whichever is more.
    """
    fleet = max(scatter.sum() / max(freedom.sum(), 1), 1.0)
    dispersion = np.maximum(scatter / np.maximum(freedom, 1), fleet)
    tail = special.betainc(np.maximum(recent, 1) / dispersion, earlier / dispersion + 1, recent_share)
    return np.where(recent > 0, tail, 1.0)
