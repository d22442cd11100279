"""Posteriors about lives other than the Weibull: normal in the logarithms, around the likeliest values."""

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, quiet
from reliability_core.distributions import Lifetime
from reliability_core.life_model.baseline.posterior import Posterior
from reliability_core.life_model.baseline.prior import STARTING_SHAPE, Prior
from reliability_core.lives import Lives

# The step of the finite differences, in log shape and log scale: about the fourth root of a float's precision.
NUDGE = 1e-4


@quiet
def laplace_posterior(lives: Lives, fitted: Lifetime, shape_known: BoolArray, prior: Prior | None = None) -> Posterior:
    """Go from a fit to the posterior mode, and take the width from the Hessian there.

    Only the shape of the `prior` counts, carried from the Weibull to this family. The default is the starting one.
    """
    prior = prior or Prior.around(np.full(lives.groups, STARTING_SHAPE))
    shape_prior = np.array(fitted.shape_prior(prior.typical_shape(), prior.shape_spread()))
    point = np.log([fitted.shape, fitted.scale])
    sd, correlation = np.zeros(point.shape), np.zeros(lives.groups)
    rows = np.arange(lives.groups)
    for _ in range(30):
        slope, sd[:, rows], correlation[rows] = _local_normal(
            lives, fitted, point, rows, shape_known[rows], shape_prior[:, rows]
        )
        in_sds = slope * sd[:, rows]
        step = in_sds + correlation[rows] * in_sds[::-1]
        moving = np.abs(step).max(axis=0) > 0.02
        step *= sd[:, rows]
        rows, step = rows[moving], (step / np.maximum(2 * np.abs(step).max(axis=0), 1))[:, moving]
        point[:, rows] += step
        if not rows.size:
            break
    life = type(fitted)(np.exp(point[0]), np.exp(point[1]), fitted.threshold)
    return Posterior.normal(life, sd[0], sd[1], correlation)


def _local_normal(
    lives: Lives, fitted: Lifetime, point: FloatArray, rows: IntArray, shape_known: BoolArray, shape_prior: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The log density's slope in log shape and log scale, and the deviations and correlation from its Hessian."""
    some = lives.take(rows)
    centre, width = shape_prior

    def at(shape_nudges: int, scale_nudges: int) -> FloatArray:
        log_shape, log_scale = point[0, rows] + NUDGE * shape_nudges, point[1, rows] + NUDGE * scale_nudges
        life = type(fitted)(np.exp(log_shape), np.exp(log_scale), fitted.threshold[rows])
        return log_likelihood(some, life) - ((log_shape - np.log(centre)) / width) ** 2 / 2

    here, up, down = at(0, 0), np.array([at(1, 0), at(0, 1)]), np.array([at(-1, 0), at(0, -1)])
    curvature = (2 * here - up - down) / NUDGE**2
    cross = ((2 * here - at(1, 1) - at(-1, -1)) / NUDGE**2 - curvature.sum(axis=0)) / 2
    curvature = np.maximum(np.abs(curvature), 0.1)
    correlation = np.where(shape_known, 0.0, np.clip(-cross / np.sqrt(curvature.prod(axis=0)), -0.9999, 0.9999))
    sd = np.minimum(1 / np.sqrt(curvature * (1 - correlation**2)), [width, np.full(rows.size, 4.0)])
    sd[0, shape_known] = 0.0
    return (up - down) / (2 * NUDGE), sd, correlation


def log_likelihood(lives: Lives, life: Lifetime) -> FloatArray:
    """Of each group's lives under its own distribution."""
    each = life[lives.group]
    terms = -each.cumulative_hazard(lives.age)
    exact = lives.failed & np.isnan(lives.age_lower)
    terms[exact] += np.log(each[exact].hazard(lives.age[exact]))
    within = ~np.isnan(lives.age_lower)
    survived = -each[within].cumulative_hazard(lives.age_lower[within])
    terms[within] = survived + np.log(-np.expm1(terms[within] - survived))
    late = lives.entry_age > 0
    terms[late] += each[late].cumulative_hazard(lives.entry_age[late])
    return lives.segments.sum(lives.count * terms)
