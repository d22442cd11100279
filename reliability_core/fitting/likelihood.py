"""Maximum-likelihood fits of every group at once, with any censoring, truncation and counts."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import BoolArray, FloatArray, floats, quiet
from reliability_core.distributions import Lifetime, lifetime, named
from reliability_core.fitting.bounds import Bounds, Profile
from reliability_core.fitting.maximum import MaximumLikelihood, maximise_from_weibull, maximise_weibull
from reliability_core.fitting.threshold import best_threshold, maximise_beyond
from reliability_core.lives import Lives
from reliability_core.sample import Sample


@dataclass(frozen=True, eq=False)
class Fit:
    """One distribution fitted to each group. NaN where a group has no failure, or its likelihood no finite maximum."""

    distribution: str
    shape: FloatArray
    scale: FloatArray
    threshold: FloatArray
    peak: MaximumLikelihood = field(repr=False)

    @classmethod
    @quiet
    def at(cls, peak: MaximumLikelihood, distribution: str, threshold: FloatArray | float = 0.0) -> "Fit":
        scale = np.exp(peak.family.log_age(peak.steepness, peak.level, None)) * peak.sample.pivot
        blank = np.where(np.isfinite(scale) & (scale > 0) & np.isfinite(threshold), 0.0, np.nan)
        shape = peak.family.shape(peak.steepness)
        # A known shape comes back from its logarithm a bit or two away from the number that was given.
        shape = np.where(peak.shape_is_free, shape, shape.round(12))
        return cls(distribution, shape + blank, scale + blank, threshold + blank, peak)

    @property
    def found(self) -> BoolArray:
        return ~np.isnan(self.scale)

    @property
    def life(self) -> Lifetime:
        return lifetime(self.distribution, self.shape, self.scale, self.threshold)

    @property
    def parameters(self) -> FloatArray:
        """How many were fitted."""
        return 1.0 + self.peak.shape_is_free + (self.distribution == "weibull3")

    @cached_property
    @quiet
    def log_likelihood(self) -> FloatArray:
        peak = self.peak
        value = peak.family.log_likelihood(peak.sample, peak.steepness, peak.level).value + peak.sample.unit_term
        return np.where(self.found, value, np.nan)

    @property
    def aicc(self) -> FloatArray:
        return aicc(self.log_likelihood, self.parameters, self.peak.sample.lives)

    def shape_bounds(self, confidence: float = 0.95) -> Bounds:
        """Two-sided likelihood-ratio bounds, like those below."""
        return self._profile(confidence).shape()

    def scale_bounds(self, confidence: float = 0.95) -> Bounds:
        return self._profile(confidence).age(None)

    def quantile_bounds(self, probability: float, confidence: float = 0.95) -> Bounds:
        """On the age by which this share has failed. 0.1 gives the B10 life."""
        if not 0 < probability < 1:
            raise ValueError("probability must lie between 0 and 1, such as 0.1 for the B10 life.")
        return self._profile(confidence).age(probability)

    def _profile(self, confidence: float) -> Profile:
        if self.distribution == "weibull3":
            raise ValueError('Likelihood-ratio bounds do not hold for a threshold. Fit "weibull" for bounds.')
        return Profile(self.peak, confidence)


@quiet
def aicc(log_likelihood: FloatArray, parameters: FloatArray | float, lives: FloatArray) -> FloatArray:
    """Akaike's criterion for k parameters and n lives, 2k - 2 ln L + 2k(k + 1) / (n - k - 1); NaN if n <= k + 1."""
    spare = lives - parameters - 1
    return np.where(spare > 0, 2 * parameters * (1 + (parameters + 1) / spare) - 2 * log_likelihood, np.nan)


def fit_beyond(weibull: MaximumLikelihood, threshold: FloatArray) -> Fit:
    """The three-parameter Weibull at these thresholds."""
    return Fit.at(maximise_beyond(weibull, threshold), "weibull3", threshold)


def fit_weibull(lives: Lives, shape: ArrayLike | None = None) -> Fit:
    """The Weibull of each group, R(t) = exp(-(t / scale) ^ shape), as `fit_distribution` fits it.

    With r exact failures, scale ^ shape = sum(age ^ shape - entry_age ^ shape) / r, so only the shape is searched for.
    """
    return fit_distribution(lives, "weibull", shape)


@quiet
def fit_distribution(lives: Lives, distribution: str, shape: ArrayLike | None = None) -> Fit:
    """The named distribution of each group, at the maximum of its log-likelihood.

    Each life adds `count` times: ln f(age) if it failed, ln R(age) if not, or ln(R(age_lower) - R(age)) if it failed
    within an interval; less ln R(entry_age). `shape`, one or one for each group, is known except where it is NaN.
    """
    family = named(distribution).family
    known = np.broadcast_to(floats(np.nan if shape is None else shape), lives.groups)
    if np.any((known <= 0) | np.isinf(known)):
        raise ValueError("shape must be a number above zero.")
    sample = Sample.of(lives)
    if distribution == "exponential":
        return Fit.at(maximise_weibull(sample, np.ones(lives.groups)), distribution)
    if distribution == "weibull":
        return Fit.at(maximise_weibull(sample, known), distribution)
    if distribution == "weibull3":
        weibull = maximise_weibull(sample, known)
        return fit_beyond(weibull, best_threshold(weibull))
    start = maximise_weibull(sample, np.where(np.isnan(known), np.nan, 1.0))
    return Fit.at(maximise_from_weibull(family, start, known), distribution)
