"""Which prior each group starts from, how its posterior is found, and what that is then said to rest on."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, TextArray
from reliability_core.distributions import OTHER_FAMILIES, Lifetime
from reliability_core.life_model.baseline.averaging import MOST_FAILURES, average_with_lognormal
from reliability_core.life_model.baseline.laplace import laplace_posterior
from reliability_core.life_model.baseline.posterior import Posterior
from reliability_core.life_model.baseline.prior import STARTING_SD, Prior
from reliability_core.life_model.baseline.unknown_age import UnknownAgeLives, posterior_with_unknown_ages
from reliability_core.life_model.baseline.weibull import locates_scale, weibull_posterior
from reliability_core.life_model.distributions import LifeModels
from reliability_core.lives import Lives
from reliability_core.thresholds import FIRM_EVIDENCE, STRONG_EVIDENCE

# An assumed shape is taken as right to about 20%, and an assumed scale to about 35%.
ASSUMED_SHAPE_SD, ASSUMED_SCALE_SD = 0.2, 0.35
# Each so many failures add an assumption's variance once more, so that even a wild guess gives way to a dozen.
FADING_FAILURES = 3
WEIBULL_METHODS = ("weibull", "averaged", "unknown_ages")


@dataclass(frozen=True)
class PriorSources:
    """What is known of each group besides its lives in service. NaN is "not given"."""

    distribution: TextArray
    """The one asked for, or `auto`."""
    known_shape: FloatArray
    known_scale: FloatArray
    assumed_shape: FloatArray
    assumed_scale: FloatArray
    test_shape: FloatArray
    test_scale: FloatArray
    test_log_shape_sd: FloatArray
    test_log_scale_sd: FloatArray
    test_correlation: FloatArray
    """Like the four above, of an accelerated test's life at the use stress."""

    @property
    def says_nothing(self) -> BoolArray:
        """Whether the family and the shape are left to the lives."""
        return (self.distribution == "auto") & np.isnan([self.known_shape, self.assumed_shape, self.test_shape]).all(
            axis=0
        )

    @property
    def names_other_family(self) -> BoolArray:
        return np.isin(self.distribution, OTHER_FAMILIES)


def choose_prior(pooled: Prior, known: PriorSources, failures: FloatArray) -> Prior:
    """Each source takes the place of those before it, in whatever it speaks of.

    | source | log shape | log scale |
    | --- | --- | --- |
    | `pooled`: like groups, or a typical shape | a mixture of normals | flat |
    | an accelerated test | normal, with the test's error | normal given the shape, by their correlation |
    | an assumption | normal, with deviation 0.2 sqrt(1 + failures / 3), at most 0.6 | the same, from 0.35 |
    | a known Weibull shape | exact | |
    """
    prior = pooled.take(np.arange(failures.size))
    rows = ~np.isnan(known.test_shape)
    shape_sd, scale_sd = known.test_log_shape_sd[rows], known.test_log_scale_sd[rows]
    correlation = np.nan_to_num(known.test_correlation[rows])
    prior.log_shape[rows], prior.log_shape_sd[rows] = np.log(known.test_shape[rows, None]), shape_sd[:, None]
    prior.log_scale[rows] = np.log(known.test_scale[rows])
    prior.log_scale_sd[rows] = scale_sd * np.sqrt(np.maximum(1 - correlation**2, 1e-4))
    prior.scale_slope[rows] = correlation * scale_sd / np.where(shape_sd > 0, shape_sd, np.inf)

    fade = np.sqrt(1 + failures / FADING_FAILURES)
    rows = ~np.isnan(known.assumed_shape)
    prior.log_shape[rows], prior.scale_slope[rows] = np.log(known.assumed_shape[rows, None]), 0.0
    prior.log_shape_sd[rows] = np.minimum(ASSUMED_SHAPE_SD * fade[rows, None], STARTING_SD)
    rows = ~np.isnan(known.assumed_scale)
    prior.log_scale[rows], prior.log_scale_sd[rows] = np.log(known.assumed_scale[rows]), ASSUMED_SCALE_SD * fade[rows]

    rows = ~np.isnan(known.known_shape) & ~known.names_other_family
    prior.log_shape[rows], prior.log_shape_sd[rows] = np.log(known.known_shape[rows, None]), 0.0
    return prior


def choose_method(
    lives: Lives, stretches: UnknownAgeLives, known: PriorSources, fitted: LifeModels, weibull_shape: FloatArray
) -> TextArray:
    """The `method` of `find_posterior` for each group, or `none` where nothing locates its scale.

    `fitted` is the maximum-likelihood fit of the chosen family, and `weibull_shape` that of the Weibull's.
    """
    plenty, located = lives.failures >= STRONG_EVIDENCE, locates_scale(lives)
    tested, assumed = ~np.isnan(known.test_shape), ~np.isnan(known.assumed_shape)
    other_family = fitted.known & ~np.isin(fitted.distribution, ("weibull", "exponential"))
    # Such a curve's safe start often comes of merging near orders. It is no ground to replace parts that do not wear.
    other_family &= (known.distribution != "auto") | (weibull_shape > 1) | tested
    return _first_case(
        "weibull",
        certain=fitted.known & ~np.isnan(known.known_scale),
        test=other_family & tested & ~plenty & ~assumed & (fitted.distribution != "weibull3"),
        laplace=other_family & (plenty | (known.names_other_family & located & ~assumed)),
        none=~located & ~tested & np.isnan(known.assumed_scale) & (stretches.failures == 0),
        unknown_ages=stretches.groups.sizes > 0,
    )


def may_average(lives: Lives, known: PriorSources) -> BoolArray:
    """Whether the family is left to the lives, which are neither too few to speak of it nor enough to settle it."""
    in_doubt = (lives.failures >= FIRM_EVIDENCE) & (lives.failures <= MOST_FAILURES)
    return known.says_nothing & in_doubt


def name_evidence(method: TextArray, known: PriorSources, failures: FloatArray, pooled: BoolArray) -> TextArray:
    """What each posterior chiefly rests on. `pooled` says whether like groups inform its shape."""
    tested, assumed = ~np.isnan(known.test_shape), ~np.isnan(known.assumed_shape)
    prior_outweighed = (method == "laplace") | ((failures >= STRONG_EVIDENCE) & ~tested)
    return _first_case(
        "typical",
        none=method == "none",
        fixed=method == "certain",
        data=prior_outweighed | (~np.isnan(known.known_shape) & ~tested & ~assumed),
        assumed=assumed,
        accelerated=tested,
        pooled=pooled,
    )


def find_posterior(
    method: str, lives: Lives, stretches: UnknownAgeLives, prior: Prior, fitted: Lifetime | None, shape_known: BoolArray
) -> Posterior:
    """The posterior of groups that share a method. `fitted` is their fit, which only the first three methods need.

    | method | posterior |
    | --- | --- |
    | `certain` | the fit alone, since both its parameters were given |
    | `test` | normal in the logarithms around the fit, as wide as the accelerated test's errors |
    | `laplace` | normal in the logarithms around the mode, from the Hessian there |
    | `unknown_ages` | Weibull, by quadrature, from the lives and the first stretches |
    | `weibull` | Weibull, by quadrature, from the lives |
    | `averaged` | that and a lognormal, each by its chance |
    """
    if method == "unknown_ages":
        return posterior_with_unknown_ages(lives, stretches, prior)
    if method in WEIBULL_METHODS or fitted is None:
        weibull = weibull_posterior(lives, prior, int(lives.failures.min()))
        return average_with_lognormal(weibull, lives, prior) if method == "averaged" else weibull
    if method == "certain":
        return Posterior.certain(fitted)
    if method == "test":
        shape_sd = prior.log_shape_sd[:, 0] * ~shape_known
        return Posterior.normal(fitted, shape_sd, prior.log_scale_sd, np.zeros(lives.groups))
    return laplace_posterior(lives, fitted, shape_known)


def _first_case(otherwise: str, **cases: BoolArray) -> TextArray:
    """For each group, the name of the first case that holds."""
    return np.select(list(cases.values()), list(cases), otherwise).astype(object)
