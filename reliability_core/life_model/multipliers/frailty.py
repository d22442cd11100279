"""Shrunken ratios of observed to expected failures, with the spread of the true ratios learnt from the data."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray, IntArray, quiet
from reliability_core.thresholds import TO_DIFFER

VARIANCES = (0.0, 0.01, 0.025, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2, 6.4)
"""The candidates for the variance of the true ratios. At 0 every unit is like the rest."""
# A gamma alone would shrink one bad actor among many like assets too far, so a prior may hold a share of outliers.
OUTLIER_SHAPE, OUTLIER_MEAN = 1.5, 5.0
PRIORS = np.array(
    [(variance, 0.0) for variance in VARIANCES]
    + [(variance, share) for variance in (0.0, 0.1, 0.4) for share in (0.01, 0.06)]
)
"""Each row is a variance and a share of outliers."""


@dataclass(frozen=True)
class RatioPrior:
    """For each pool of units: ratios are gamma distributed with mean 1, but for a share of outliers."""

    variance: FloatArray
    outlier_share: FloatArray

    @property
    def total_variance(self) -> FloatArray:
        outliers = OUTLIER_MEAN**2 / OUTLIER_SHAPE + (OUTLIER_MEAN - 1) ** 2
        return self.variance + self.outlier_share * outliers

    @quiet
    def posterior_mean(self, failures: FloatArray, expected: FloatArray, pool: IntArray) -> FloatArray:
        """(1 / v + failures) / (1 / v + expected) for each unit, mixed with the same for an outlier."""
        if not self.total_variance.any():
            return np.ones(failures.size)
        variance, share = self.variance[pool], self.outlier_share[pool]
        mean = _ordinary_mean(share)
        ordinary = mean * (1 + variance * failures) / (1 + variance * mean * expected)
        if not share.any():
            return ordinary
        outlier = (OUTLIER_SHAPE + failures) / (OUTLIER_SHAPE / OUTLIER_MEAN + expected)
        log_odds = special.logit(share) + _log_marginal(failures, expected, 1 / OUTLIER_SHAPE, OUTLIER_MEAN)
        log_odds -= _log_marginal(failures, expected, variance, mean)
        return ordinary + special.expit(log_odds) * (outlier - ordinary)


@quiet
def fit_ratio_prior(
    failures: FloatArray, expected: FloatArray, pool: IntArray, pools: int, *, outliers: bool = False
) -> RatioPrior:
    """Empirical Bayes: for each pool, the prior under which its units' counts are likeliest.

    A count is Poisson with mean ratio x `expected`, and so negative binomial.
    Without `TO_DIFFER` the variance is 0.
    """
    priors = PRIORS if outliers else PRIORS[: len(VARIANCES)]
    (variance, share), seen = priors[1:].T[..., None], np.flatnonzero(failures + expected > 0)
    failures, expected, pool = failures[seen], expected[seen], pool[seen]
    # Units share a few counts of failures, whose gamma functions are worked out once.
    counts, which = np.unique(failures, return_inverse=True)

    def log_marginal(variance: FloatArray | float, mean: FloatArray | float) -> FloatArray:
        return _of_count(counts, variance, mean)[..., which] - _of_exposure(failures, expected, variance, mean)

    each, mixed = log_marginal(variance, _ordinary_mean(share)), share[:, 0] > 0
    if outliers:
        as_outlier = np.log(share[mixed]) + log_marginal(1 / OUTLIER_SHAPE, OUTLIER_MEAN)
        each[mixed] = np.logaddexp(np.log1p(-share[mixed]) + each[mixed], as_outlier)
    evidence = np.array([np.zeros(pools), *(np.bincount(pool, row, pools) - TO_DIFFER for row in each + expected)])
    return RatioPrior(*priors[evidence.argmax(axis=0)].T)


def _ordinary_mean(share: FloatArray) -> FloatArray:
    return (1 - share * OUTLIER_MEAN) / (1 - share)


def _log_marginal(
    failures: FloatArray, expected: FloatArray, variance: FloatArray | float, mean: FloatArray | float
) -> FloatArray:
    """ln of the mean of ratio^failures x exp(-ratio x expected), over a gamma ratio of this relative variance."""
    return _of_count(failures, variance, mean) - _of_exposure(failures, expected, variance, mean)


def _of_count(failures: FloatArray, variance: FloatArray | float, mean: FloatArray | float) -> FloatArray:
    shape = 1 / np.maximum(variance, 1e-7)
    return special.gammaln(shape + failures) - special.gammaln(shape) + failures * np.log(mean / shape)


def _of_exposure(
    failures: FloatArray, expected: FloatArray, variance: FloatArray | float, mean: FloatArray | float
) -> FloatArray:
    shape = 1 / np.maximum(variance, 1e-7)
    return (shape + failures) * np.log1p(expected * (mean / shape))
