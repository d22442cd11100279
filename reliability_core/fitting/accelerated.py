"""Accelerated life tests: one shape at every stress, and a log scale that is a straight line in the stress's term."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import BoolArray, Curve, FloatArray, floats, quiet
from reliability_core.distributions import DISTRIBUTIONS, LOCATION_SCALE, OTHER_FAMILIES, Lifetime, lifetime
from reliability_core.distributions._family import Family, LogLikelihood
from reliability_core.fitting.bounds import Bounds, Profile
from reliability_core.fitting.maximum import MaximumLikelihood
from reliability_core.fitting.plots import Band, weibull_band
from reliability_core.fitting.solve import newton_ascent
from reliability_core.lives import Lives
from reliability_core.sample import Sample
from reliability_core.thresholds import FIRM_EVIDENCE

KELVIN_PER_ELECTRONVOLT = 11604.518
LOWEST_STRESS = {"arrhenius": -273.15, "power": 0.0}


def stress_term(model: str, stress: ArrayLike) -> FloatArray:
    """ln(scale) = constant + coefficient x this. Arrhenius stress is in Celsius."""
    if model not in LOWEST_STRESS:
        raise ValueError(f'"{model}" is not a model of stress. Use "arrhenius" or "power".')
    above_lowest = floats(stress) - LOWEST_STRESS[model]
    if not np.all(np.isfinite(above_lowest) & (above_lowest > 0)):
        raise ValueError(f"Each stress must be a number above {LOWEST_STRESS[model]:g} for the {model} model.")
    return KELVIN_PER_ELECTRONVOLT / above_lowest if model == "arrhenius" else -np.log(above_lowest)


@dataclass(frozen=True, eq=False)
class AcceleratedFit:
    """The life at the use stress. NaN without a finite maximum, as where only one stress saw failures."""

    distribution: str
    model: str
    use_stress: float
    shape: float
    scale: float
    coefficient: float
    """The activation energy in eV (Arrhenius), or n in life = c / stress ^ n (power)."""
    log_likelihood: float
    covariance: FloatArray
    """Of ln(shape) and ln(scale), allowing for the doubt in `coefficient`."""
    profile: Profile
    """Gives likelihood-ratio bounds that allow for it too: `profile.shape()`, or `profile.age(0.1)` for B10."""

    @property
    def life(self) -> Lifetime:
        return lifetime(self.distribution, self.shape, self.scale)

    def acceleration_factor(self, stress: ArrayLike) -> FloatArray:
        """Life at the use stress over life at this one."""
        return np.exp(self.coefficient * (stress_term(self.model, self.use_stress) - stress_term(self.model, stress)))


@quiet
def fit_accelerated(
    lives: Lives, stress: ArrayLike, model: str, use_stress: float, distribution: str = "weibull", shape: float = np.nan
) -> AcceleratedFit:
    """Fit one group's lives, each with its stress, by maximum likelihood.

    `model` is `arrhenius`, where scale = c exp(coefficient / kT) and the stress is in Celsius, or `power`, where
    scale = c / stress ^ coefficient. The result is the life at `use_stress`. `shape` is known unless it is NaN.
    """
    if distribution not in LOCATION_SCALE:
        raise ValueError(f'"{distribution}" is not offered here. Use one of {", ".join(LOCATION_SCALE)}.')
    if lives.groups != 1 or np.shape(stress) != lives.age.shape:
        raise ValueError("Give the lives of one group, and one stress for each.")
    family = DISTRIBUTIONS[distribution].family
    shape = 1.0 if distribution == "exponential" else shape
    terms, level_of_row = np.unique(stress_term(model, stress) - stress_term(model, use_stress), return_inverse=True)
    span = float(np.abs(terms).max(initial=1e-300))
    pooled = Sample.of(lives)
    columns = {"entry_age": lives.entry_age, "age_lower": lives.age_lower, "count": lives.count}
    levels = Lives.of(lives.age, lives.failed, **columns, group=level_of_row, groups=terms.size)
    surface = partial(_log_likelihood, family, Sample.of(levels, pooled.pivot.repeat(terms.size)), terms / span)

    start = np.array([[0.0 if np.isnan(shape) else family.steepness(floats(shape)), -1.0, 0.0]])
    free = np.array([[np.isnan(shape), True, True]])
    points, height, hessians, peaked = newton_ascent(surface, pooled, start, free, steps=200)
    # A scale that no float can hold is no estimate either.
    peaked &= np.abs(np.log(pooled.pivot) - points[:, 1] / np.exp(points[:, 0])) < 600
    point = np.where(peaked[0], points[0], np.nan)
    covariance, fitted = np.zeros((3, 3)), np.ix_(free[0], free[0])
    covariance[fitted] = np.linalg.inv(-hessians[0][fitted]) if peaked[0] else np.nan
    log_scale, slope = -point[1] / np.exp(point[0]), np.exp(point[0])
    to_logs = np.array([[np.log(family.shape(floats(1.0))), 0, 0], [-log_scale, -1 / slope, 0]])

    peak = MaximumLikelihood(family, pooled, point[:1], point[1:2], free[:, 0])
    return AcceleratedFit(
        distribution,
        model,
        use_stress,
        float(family.shape(point[0])),
        float(np.exp(log_scale) * pooled.pivot[0]),
        float(-point[2] / slope / span),
        float(height[0] + pooled.unit_term[0]) if peaked[0] else np.nan,
        to_logs @ covariance @ to_logs.T,
        Profile(peak, surface=partial(_at_best_coefficient, surface, point, hessians[0])),
    )


def _log_likelihood(family: Family, levels: Sample, terms: FloatArray, _: Sample, points: FloatArray) -> Curve:
    """A point is the steepness, the level at the use stress, and the level's rise with the stress's term."""
    copies = levels.take(np.tile(np.arange(terms.size), len(points)))
    level = points[:, 1:2] + points[:, 2:] * terms
    value, gradient, hessian = family.log_likelihood(copies, points[:, 0].repeat(terms.size), level.ravel()).curve()
    chain = np.zeros((terms.size, 2, 3))
    chain[:, 0, 0], chain[:, 1, 1], chain[:, 1, 2] = 1, 1, terms
    return (
        value.reshape(level.shape).sum(axis=1),
        np.einsum("pki,kia->pa", gradient.reshape(*level.shape, 2), chain),
        np.einsum("pkij,kia,kjb->pab", hessian.reshape(*level.shape, 2, 2), chain, chain),
    )


def _at_best_coefficient(
    surface: partial[Curve],
    top: FloatArray,
    at_top: FloatArray,
    sample: Sample,
    steepness: FloatArray,
    level: FloatArray,
) -> LogLikelihood:
    rise = top[2] - (at_top[2, 0] * (steepness - top[0]) + at_top[2, 1] * (level - top[1])) / at_top[2, 2]
    free = np.tile([False, False, True], (level.size, 1))
    value, gradient, full = surface(
        sample, newton_ascent(surface, sample, np.stack([steepness, level, rise], 1), free)[0]
    )
    hessian = full - full[:, :, 2:] * full[:, 2:, :] / full[:, 2:, 2:]
    return LogLikelihood(value, gradient[:, 0], gradient[:, 1], hessian[:, 0, 0], hessian[:, 0, 1], hessian[:, 1, 1])


@dataclass(frozen=True, eq=False)
class StressedLives:
    """One group's lives and settings. Lives from service are at the use stress."""

    lives: Lives
    stress: FloatArray
    tested: BoolArray
    model: str
    use_stress: float
    distribution: str
    shape: float
    """Of `distribution`, where it is known."""


@dataclass(frozen=True, eq=False)
class AcceleratedStudy:
    chosen: AcceleratedFit
    b10: Bounds
    weibull: AcceleratedFit
    weibull_shape: Bounds
    weibull_scale: Bounds
    weibull_b10: Bounds
    band: Band
    test_alone: AcceleratedFit
    """The Weibull without the lives from service: a posterior that those can then be weighed against."""


def study_accelerated(groups: Sequence[StressedLives]) -> list[AcceleratedStudy]:
    return [_study(group) for group in groups]


@quiet
def _study(group: StressedLives) -> AcceleratedStudy:
    fit = partial(fit_accelerated, model=group.model, use_stress=group.use_stress)
    weibull_shape = np.nan if group.distribution in OTHER_FAMILIES else group.shape
    chosen = weibull = fit(group.lives, group.stress, shape=weibull_shape)
    if group.distribution in LOCATION_SCALE and group.distribution != "weibull":
        chosen = fit(group.lives, group.stress, distribution=group.distribution, shape=group.shape)
    elif group.distribution == "auto" and group.lives.failures[0] >= FIRM_EVIDENCE:
        lognormal = fit(group.lives, group.stress, distribution="lognormal")
        if 2 * (lognormal.log_likelihood - weibull.log_likelihood) > DISTRIBUTIONS["lognormal"].clearly_better:
            chosen = lognormal
    scale, b10 = weibull.profile.age(None), weibull.profile.age(0.1)
    return AcceleratedStudy(
        chosen,
        b10 if chosen is weibull else chosen.profile.age(0.1),
        weibull,
        weibull.profile.shape(),
        scale,
        b10,
        weibull_band(weibull.life[None], weibull.profile, b10, scale),
        fit(group.lives.where(group.tested), group.stress[group.tested], shape=weibull_shape),
    )
