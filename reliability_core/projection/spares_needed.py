"""The spares that cover a period's expected failures and planned replacements."""

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray, IntArray, quiet


@quiet
def spares_needed(
    failures: FloatArray, replacements: FloatArray, known_from: FloatArray, level: FloatArray
) -> FloatArray:
    """The least stock that covers the demand with this chance.

    Whole planned replacements are taken as certain, and a fraction of one as its chance. Failures are a Poisson count,
    widened to a negative binomial because their rate is itself known from only `known_from` failures.
    """
    certain = np.floor(replacements + 1e-9)
    size = np.minimum(known_from, 1e7 * (1 + failures))
    columns = np.broadcast_arrays(failures, np.maximum(replacements - certain, 0.0), size, level)
    mean, one_more, size, level = (values.ravel() for values in columns)

    def failures_within(count: FloatArray, rows: IntArray) -> FloatArray:
        return np.where(count < 0, 0.0, special.betainc(size[rows], count + 1, size[rows] / (size[rows] + mean[rows])))

    # Cantelli's inequality puts the answer within this many deviations of the mean.
    deviation = np.sqrt(mean + mean**2 / size + one_more * (1 - one_more))
    too_few = np.maximum(np.floor(mean + one_more - deviation * np.sqrt((1 - level) / level)), 0) - 1
    enough = np.ceil(mean + one_more + deviation * np.sqrt(level / (1 - level)))
    enough[~(enough < 2.0**52)] = np.nan
    while (rows := np.flatnonzero(enough - too_few > 1)).size:
        trial = np.floor((too_few[rows] + enough[rows]) / 2)
        chance = (1 - one_more[rows]) * failures_within(trial, rows) + one_more[rows] * failures_within(trial - 1, rows)
        covers = chance >= level[rows]
        enough[rows[covers]], too_few[rows[~covers]] = trial[covers], trial[~covers]
    return certain + enough.reshape(certain.shape)
