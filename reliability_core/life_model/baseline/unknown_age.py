"""Learning from parts whose age was unknown when the records began.

On an asset of age A, the part is either the original, with chance R(A), or a later one whose age has a density
proportional to R, up to an age B somewhat below A. So it lasts a further x with chance

    R(A + x) + F(A) (M(B + x) - M(x)) / M(B).

That is exact for a young asset, an old one and a constant rate, and close in between. Where parts are replaced on
purpose, A is the age since that was last done.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.arrays import BoolArray, FloatArray, IntArray, quiet
from reliability_core.distributions import Weibull
from reliability_core.life_model.baseline.grids import between, gauss_rule, normalised, position_at, zoom
from reliability_core.life_model.baseline.likelihood import censoring_allowance, oldest_age, summarise
from reliability_core.life_model.baseline.pooling import GRID
from reliability_core.life_model.baseline.posterior import SCALE_LEVELS, SHAPE_LEVELS, Posterior
from reliability_core.life_model.baseline.prior import Prior
from reliability_core.lives import Lives
from reliability_core.segments import Segments

# The sizes of the grids, and of the Gauss rule that stands for each. Few failures make a smooth density.
SHAPE_POINTS, SCALE_POINTS, RULE_POINTS = 15, 15, 6


@dataclass(frozen=True)
class UnknownAgeLives:
    """From the start of the records to a part's first failure or suspension, for `count` like parts, by group."""

    groups: Segments
    asset_age: FloatArray
    length: FloatArray
    failed: BoolArray
    count: FloatArray

    @property
    def failures(self) -> FloatArray:
        return self.groups.sum(self.count * self.failed)

    def take(self, groups: IntArray) -> "UnknownAgeLives":
        rows = self.groups.rows(groups)
        columns = self.asset_age[rows], self.length[rows], self.failed[rows], self.count[rows]
        return UnknownAgeLives(Segments(self.groups.sizes[groups]), *columns)

    def of_groups(self, kept: BoolArray) -> "UnknownAgeLives":
        """With the other groups left empty."""
        rows = self.groups.spread(kept)
        columns = self.asset_age[rows], self.length[rows], self.failed[rows], self.count[rows]
        return UnknownAgeLives(Segments(self.groups.sizes * kept), *columns)

    def log_likelihood(self, shape: FloatArray, log_scale: FloatArray) -> FloatArray:
        """At one shape and a row of log scales for each group."""
        shape, log_scale = self.groups.spread(shape)[:, None], self.groups.spread(log_scale)
        start, length, failed = self.asset_age[:, None], self.length[:, None], self.failed
        log_gamma = special.gammaln(1 + 1 / shape)
        mean = np.exp(log_scale + log_gamma)
        # Renewals set in late where parts wear: on an old asset by mean (1 - cv^2) / 2, and on a young one by less.
        delay = mean * (1 - np.exp(special.gammaln(1 + 2 / shape) - 2 * log_gamma) / 2)
        oldest = start - np.maximum(np.minimum(delay, start * (shape - 1) / (shape + 1)), 0)
        at_start, at_end, at_length, at_oldest, at_oldest_end = (
            np.exp(shape * (np.log(age) - log_scale))
            for age in (start, start + length, length, oldest, oldest + length)
        )
        # With M as a share of the mean life, the later parts together weigh F(A) / M(B).
        later = -np.expm1(-at_start) / np.maximum(special.gammainc(1 / shape, at_oldest), 1e-300)
        chance = np.exp(-at_end)
        lived = special.gammainc(1 / shape[~failed], np.array([at_oldest_end[~failed], at_length[~failed]]))
        chance[~failed] += later[~failed] * (lived[0] - lived[1])
        density = chance * shape * at_end / (start + length)
        density -= later * np.exp(-at_length) * np.expm1(at_length - at_oldest_end) / mean
        chance[failed] = density[failed]
        return self.groups.sum(self.count[:, None] * np.log(np.maximum(np.nan_to_num(chance), 1e-300)))


@quiet
def posterior_with_unknown_ages(lives: Lives, stretches: UnknownAgeLives, prior: Prior) -> Posterior:
    """Bayes' rule on a grid of shapes, with a grid of scales at each. Every group needs a failure or a scale prior."""
    allowance = censoring_allowance(lives.failures, lives.suspensions) * np.isinf(prior.log_scale_sd)[:, None]
    log_scales, densities = np.empty((2, lives.groups, SHAPE_POINTS, SCALE_POINTS))

    def log_density(groups: IntArray, log_shape: FloatArray) -> FloatArray:
        own_prior = prior.take(groups)
        grid, density = _given_shapes(lives.take(groups), stretches.take(groups), own_prior, log_shape)
        log_scales[groups], densities[groups] = grid, density
        evidence = special.logsumexp(density, axis=-1) + np.log(grid[..., -1] - grid[..., 0])
        return own_prior.shape_log_density(log_shape) + allowance[groups] * log_shape + evidence

    log_shape, shape_density = zoom(log_density, *_shape_limits(lives, prior), SHAPE_POINTS)
    weights = normalised(shape_density)
    log_scale, density = log_scales.reshape(-1, SCALE_POINTS), densities.reshape(-1, SCALE_POINTS)
    # A finer grid of scales, through straight lines in the log density, for the rule and the draws.
    fine = normalised(between(density, np.tile(np.linspace(0, 1, 3 * SCALE_POINTS - 2), (len(density), 1))))

    def across_shapes(log_scales: FloatArray, positions: FloatArray) -> FloatArray:
        """From a row of log scales at each grid shape, to scales at the shapes at these positions."""
        by_shape = log_scales.reshape(lives.groups, SHAPE_POINTS, -1).transpose(0, 2, 1)
        return np.exp(between(by_shape, np.broadcast_to(positions, (*by_shape.shape[:2], positions.shape[-1]))))

    positions, shape_weights = gauss_rule(weights, RULE_POINTS)
    scale_positions, scale_weights = gauss_rule(fine, RULE_POINTS)
    scales = across_shapes(between(log_scale, scale_positions), positions[:, None, :])
    node_weights = across_shapes(np.log(scale_weights + 1e-30), positions[:, None, :])
    node_weights *= shape_weights[:, None, :] / node_weights.sum(axis=1, keepdims=True)
    nodes = Weibull(np.tile(np.exp(between(log_shape, positions)), RULE_POINTS), scales.reshape(lives.groups, -1))

    positions = position_at(weights[:, None, :], SHAPE_LEVELS[None, :])
    levels = between(log_scale, position_at(fine[:, None, :], SCALE_LEVELS[None, :]))
    draws = Weibull(np.exp(between(log_shape, positions)), across_shapes(levels, positions[:, :, None])[..., 0])

    middle = (weights * np.linspace(0, 1, SHAPE_POINTS)).sum(axis=1, keepdims=True)
    median = between(log_scale, position_at(fine, np.full(len(fine), 0.5))[:, None])
    typical = Weibull(np.exp(between(log_shape, middle)[:, 0]), across_shapes(median, middle[:, None, :])[:, 0, 0])
    return Posterior(typical, nodes, node_weights.reshape(lives.groups, -1), draws)


def _given_shapes(
    lives: Lives, stretches: UnknownAgeLives, prior: Prior, log_shape: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """A grid of log scales at each of a row of shapes for each group, and the log density on it."""
    group = np.arange(lives.groups).repeat(SHAPE_POINTS)
    shape, log_oldest = np.exp(log_shape).ravel(), np.log(oldest_age(lives))[group]
    failures, log_exposure, constant = (part.reshape(-1, 1) for part in summarise(lives, log_shape))
    centre, width = prior.mean_log_scale(log_shape).reshape(-1, 1), prior.log_scale_sd[group, None]
    has_lives = (lives.segments.sizes > 0)[group, None]

    def log_density(rows: IntArray, log_scale: FloatArray) -> FloatArray:
        y = shape[rows, None] * (log_oldest[rows, None] - log_scale)
        own = np.where(has_lives[rows], failures[rows] * y - np.exp(log_exposure[rows] + y) + constant[rows], 0.0)
        log_prior = -(((log_scale - centre[rows]) / width[rows]) ** 2) / 2
        return own + log_prior + stretches.take(group[rows]).log_likelihood(shape[rows], log_scale)

    grid, density = zoom(log_density, *_scale_limits(lives, stretches, prior, group, shape), SCALE_POINTS)
    return grid.reshape(*log_shape.shape, -1), density.reshape(*log_shape.shape, -1)


def _shape_limits(lives: Lives, prior: Prior) -> tuple[FloatArray, FloatArray]:
    """The log shapes that the prior and the lives of known age leave open."""
    grid = np.tile(GRID[::2], (lives.groups, 1))
    failures, log_exposure, constant = summarise(lives, grid)
    density = prior.shape_log_density(grid) + np.where(failures > 0, constant - failures * log_exposure, 0.0)
    weights = normalised(density)
    ends = between(grid, position_at(weights[:, None, :], np.array([[1e-4, 1 - 1e-4]])))
    return ends[:, 0] - 0.2, ends[:, 1] + 0.2


def _scale_limits(
    lives: Lives, stretches: UnknownAgeLives, prior: Prior, group: IntArray, shape: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Log scales that enclose the posterior at each shape: from a constant rate's to that of all parts original."""
    failures = np.maximum(lives.failures + stretches.failures, 1)
    observed = lives.segments.sum(lives.count * (lives.age - lives.entry_age))
    observed += stretches.groups.sum(stretches.count * stretches.length)
    longest = np.maximum(lives.segments.max(lives.age), stretches.groups.max(stretches.length))
    oldest = np.maximum(longest, stretches.groups.max(stretches.asset_age + stretches.length))
    log_mtbf, log_share = np.log(observed / failures)[group], np.log(observed / longest / failures)[group]
    guesses = [log_mtbf - special.gammaln(1 + 1 / shape), np.log(longest)[group] + log_share / shape]
    guesses.append(np.where(np.isfinite(prior.log_scale_sd), prior.log_scale, np.nan)[group])
    margin = np.maximum(1 / shape, 0.7) / np.sqrt(failures[group])
    low, high = np.nanmin(guesses, axis=0), np.nanmax(guesses, axis=0)
    high = np.maximum(high, np.minimum(np.log(oldest)[group], high + 1))
    return low - 3 * margin, np.minimum(high + 7 * margin, low + 100)
