"""Bayes' rule for a Weibull life, by quadrature: nothing is drawn at random."""

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, quiet
from reliability_core.distributions import Weibull
from reliability_core.life_model.baseline.grids import NEGLIGIBLE, between, gauss_rule, normalised, position_at, zoom
from reliability_core.life_model.baseline.likelihood import (
    LOG_SHAPES,
    Summary,
    censoring_allowance,
    oldest_age,
    summarise,
)
from reliability_core.life_model.baseline.posterior import SCALE_LEVELS, SHAPE_LEVELS, Posterior
from reliability_core.life_model.baseline.prior import Prior
from reliability_core.lives import Lives

# More failures make a narrower posterior. From so many on, these numbers of shapes and of scales suffice.
POINTS = {0: (49, 8), 8: (33, 5), 50: (17, 3)}


def locates_scale(lives: Lives) -> BoolArray:
    """Whether a group's lives alone say where its scale lies: one has failed, and one is known to have lasted."""
    lasted = ~(lives.age_lower <= lives.entry_age)
    return (lives.failures > 0) & (lives.segments.sum(lives.count * lasted) > 0)


@quiet
def weibull_posterior(lives: Lives, prior: Prior, fewest_failures: int = 0) -> Posterior:
    """p(shape, scale | lives), proportional to the `prior` times the likelihood of the `lives`.

    Every group needs a prior on its scale, or lives that locate it. `fewest_failures` is a count that every group
    reaches: the higher it is, the coarser a grid will do.
    """
    grid_points, rule_points = POINTS[max(failures for failures in POINTS if failures <= fewest_failures)]

    def log_density(groups: IntArray, log_shape: FloatArray) -> FloatArray:
        some, own_prior = lives.take(groups), prior.take(groups)
        summary = summarise(some, log_shape)
        summaries[:, groups] = summary
        evidence = _GivenShape(some, own_prior, log_shape, summary).log_evidence()
        return own_prior.shape_log_density(log_shape) + allowance[groups] * log_shape + evidence

    allowance = censoring_allowance(lives.failures, lives.suspensions) * np.isinf(prior.log_scale_sd)[:, None]
    summaries = np.empty((3, lives.groups, grid_points))
    low = np.maximum(prior.log_shape - 7 * prior.log_shape_sd, np.minimum(LOG_SHAPES[0], prior.log_shape)).min(axis=1)
    high = np.minimum(prior.log_shape + 7 * prior.log_shape_sd, np.maximum(LOG_SHAPES[1], prior.log_shape)).max(axis=1)
    grid, density = zoom(log_density, low, high, grid_points)
    weights = normalised(density)

    positions, shape_weights = gauss_rule(weights, rule_points)
    log_shape = between(grid, positions)
    given = _GivenShape(lives, prior, log_shape, summarise(lives, log_shape))
    positions, scale_weights = gauss_rule(given.weights(41), rule_points)
    scales = np.stack([given.scale(positions[..., point]) for point in range(rule_points)], axis=-1)
    nodes = Weibull(np.repeat(np.exp(log_shape), rule_points, axis=1), scales.reshape(lives.groups, -1))

    positions = position_at(weights[:, None, :], SHAPE_LEVELS[None, :])
    log_shape = between(grid, positions)
    given = _GivenShape(lives, prior, log_shape, Summary(*(between(part, positions) for part in summaries)))
    draws = Weibull(np.exp(log_shape), given.scale(position_at(given.weights(25), SCALE_LEVELS[None, :])))

    log_shape = grid[:, :1] + (weights * (grid - grid[:, :1])).sum(axis=1, keepdims=True)
    given = _GivenShape(lives, prior, log_shape, summarise(lives, log_shape))
    typical = Weibull(np.exp(log_shape[:, 0]), given.likeliest_scale()[:, 0])
    return Posterior(typical, nodes, (shape_weights[..., None] * scale_weights).reshape(lives.groups, -1), draws)


class _GivenShape:
    """The posterior in y, the log cumulative hazard at a group's oldest age, at each of a row of shapes.

    Its log density is failures y - exposure exp(y) - precision (y - centre)^2 / 2: the likelihood, then the prior.
    """

    def __init__(self, lives: Lives, prior: Prior, log_shape: FloatArray, summary: Summary) -> None:
        self.log_shape, self.summary = log_shape, summary
        self.log_oldest = np.log(oldest_age(lives))[:, None]
        self.precision = (np.exp(log_shape) * prior.log_scale_sd[:, None]) ** -2.0
        self.centre = np.exp(log_shape) * (self.log_oldest - prior.mean_log_scale(log_shape))
        self.mode = self._find_mode()
        self.expected = np.exp(summary.log_exposure + self.mode)
        self._span: tuple[FloatArray, FloatArray] | None = None

    def log_evidence(self) -> FloatArray:
        """The density integrated over log scale, by Laplace's method: exact up to a constant if the prior is flat."""
        peak = self.summary.failures * self.mode - self.expected - self.precision * (self.mode - self.centre) ** 2 / 2
        return peak + self.summary.constant - np.log(self.expected + self.precision) / 2 - self.log_shape

    def likeliest_scale(self) -> FloatArray:
        return self._scale_at(self.mode)

    def weights(self, points: int) -> FloatArray:
        """The posterior on an even grid over all of y that matters."""
        low, high = self._offsets()
        offset = low[..., None] + (high - low)[..., None] * np.linspace(0, 1, points)
        return normalised(-_drop(offset, self.expected[..., None], self.precision[..., None]))

    def scale(self, position: FloatArray) -> FloatArray:
        """The scale at a position from 0 to 1 on that grid."""
        low, high = self._offsets()
        return self._scale_at(self.mode + low + (high - low) * position)

    def _scale_at(self, y: FloatArray) -> FloatArray:
        return np.exp(np.clip(self.log_oldest - y / np.exp(self.log_shape), -200, 200))

    def _find_mode(self) -> FloatArray:
        failures, log_exposure, _ = self.summary
        if not self.precision.any():
            return np.log(failures) - log_exposure
        # Newton's method from above the root, which for this concave slope cannot overshoot.
        from_data = np.log(failures) - log_exposure
        y = np.log(failures + self.precision * np.maximum(self.centre + log_exposure, 0) + 1) - log_exposure
        y = np.minimum(y, self.centre + failures / self.precision)
        for _ in range(16):
            expected = np.exp(log_exposure + y)
            y = y + (failures - expected - self.precision * (y - self.centre)) / (expected + self.precision)
        return np.where(self.precision > 0, y, from_data)

    def _offsets(self) -> tuple[FloatArray, FloatArray]:
        """How far below and above the mode the density becomes negligible."""
        if self._span is None:
            reach = np.sqrt(2 * NEGLIGIBLE / (self.expected + self.precision))
            offset = np.stack([-reach, np.minimum(reach, np.log(2 + 2 * NEGLIGIBLE / self.expected))])
            for _ in range(4):
                slope = self.expected * np.expm1(offset) + self.precision * offset
                offset = offset - (_drop(offset, self.expected, self.precision) - NEGLIGIBLE) / slope
            self._span = offset[0], offset[1]
        return self._span


def _drop(offset: FloatArray, expected: FloatArray, precision: FloatArray) -> FloatArray:
    """How far the log density lies below its peak, at an offset from the mode."""
    return expected * (np.expm1(np.minimum(offset, 700)) - offset) + precision * offset**2 / 2
