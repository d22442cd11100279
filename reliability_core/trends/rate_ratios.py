"""Comparing two failure rates."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv

from reliability_core.arrays import FloatArray


@dataclass(frozen=True)
class RateRatio:
    """The rate after over the rate before, with its confidence interval. Infinite where nothing failed before."""

    ratio: FloatArray
    lower: FloatArray
    upper: FloatArray


def poisson_rate_ratio(
    failures_before: FloatArray,
    exposure_before: FloatArray,
    failures_after: FloatArray,
    exposure_after: FloatArray,
    confidence: float = 0.95,
) -> RateRatio:
    """The exact conditional interval for a ratio of two Poisson rates.

    Given their sum, the failures after are binomial with p = r T1 / (T0 + r T1), where r is the ratio and T0 and T1
    are the exposures before and after. The Clopper-Pearson bounds of p give those of r = p / (1 - p) x T0 / T1.
    """
    tail = (1 - confidence) / 2
    with np.errstate(divide="ignore", invalid="ignore"):
        p_lower = np.where(failures_after > 0, betaincinv(failures_after, failures_before + 1, tail), 0.0)
        p_upper = np.where(failures_before > 0, betaincinv(failures_after + 1, failures_before, 1 - tail), 1.0)
        scale = exposure_before / exposure_after
        return RateRatio(
            failures_after / failures_before * scale, p_lower / (1 - p_lower) * scale, p_upper / (1 - p_upper) * scale
        )
