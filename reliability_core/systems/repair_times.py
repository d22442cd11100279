"""Choosing the distribution of repair times."""

import math

LEAST_LOG_VARIANCE = 1e-12
"""Keeps the lognormal's likelihood finite when every repair took the same time."""


def exponential_fits_better(count: int, mean: float, log_mean: float, log_variance: float) -> bool:
    """Whether repair times have a lower AIC, 2 x parameters - 2 ln L, as an exponential than as a lognormal.

    At their maxima, ln L = -n (ln m + 1) for the exponential, and -n (ln(2 pi v) / 2 + 1 / 2 + u) for the lognormal.

    Args:
        count: n, the number of repairs.
        mean: m, their mean time.
        log_mean: u, the mean of the logarithms of their times.
        log_variance: v, the variance of those logarithms, dividing by n.
    """
    exponential = -count * (math.log(mean) + 1)
    lognormal = -count * (math.log(2 * math.pi * max(log_variance, LEAST_LOG_VARIANCE)) / 2 + 0.5 + log_mean)
    return 2 * 1 - 2 * exponential < 2 * 2 - 2 * lognormal
