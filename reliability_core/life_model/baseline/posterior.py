"""The posterior of each group's life: the distributions that it might follow, with their weights."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray, IntArray
from reliability_core.distributions import Lifetime
from reliability_core.life_model.distributions import at_ratio

# A Fibonacci lattice: pairs of probabilities that cover the unit square far more evenly than random ones.
DRAWS = 89
SHAPE_LEVELS = (np.arange(DRAWS) + 0.5) / DRAWS
SCALE_LEVELS = (np.arange(DRAWS) * 55 % DRAWS + 0.5) / DRAWS


@dataclass(frozen=True)
class Posterior:
    """Each field has one row for each group. The parameters are NaN where nothing is known of the scale."""

    typical: Lifetime
    """The one distribution that best stands for the posterior."""
    nodes: Lifetime
    """With `weights`, a quadrature rule: for averages of smooth things such as cost."""
    weights: FloatArray
    draws: Lifetime
    """Equally likely distributions: for chances and ranges."""

    @classmethod
    def certain(cls, life: Lifetime) -> "Posterior":
        """A flat row of lives that are taken as known."""
        return cls(life, life[:, None], np.ones((life.shape.size, 1)), life[:, None])

    @classmethod
    def normal(
        cls, life: Lifetime, log_shape_sd: FloatArray, log_scale_sd: FloatArray, correlation: FloatArray
    ) -> "Posterior":
        """Log shape and log scale jointly normal around a flat row of lives. A threshold is taken as known."""

        def shifted(first: FloatArray, second: FloatArray) -> Lifetime:
            along = correlation[:, None] * first + np.sqrt(1 - correlation[:, None] ** 2) * second
            return type(life)(
                shape=life.shape[:, None] * np.exp(log_shape_sd[:, None] * first),
                scale=life.scale[:, None] * np.exp(log_scale_sd[:, None] * along),
                threshold=life.threshold[:, None],
            )

        points, weights = np.polynomial.hermite_e.hermegauss(5)
        weights = np.outer(weights, weights).ravel() / weights.sum() ** 2
        return cls(
            life,
            shifted(np.repeat(points, 5), np.tile(points, 5)),
            np.tile(weights, (life.shape.size, 1)),
            shifted(special.ndtri(SHAPE_LEVELS), special.ndtri(SCALE_LEVELS)),
        )

    def take(self, groups: IntArray) -> "Posterior":
        return Posterior(self.typical[groups], self.nodes[groups], self.weights[groups], self.draws[groups])

    def at_ratio(self, ratio: FloatArray) -> "Posterior":
        """With each group's hazard multiplied."""
        typical, nodes, draws = (at_ratio(life, ratio) for life in (self.typical, self.nodes, self.draws))
        return Posterior(typical, nodes, self.weights, draws)

    def average(self, values: FloatArray) -> FloatArray:
        """The expectation of values that have the groups on their first axis and the nodes on their last."""
        weights = self.weights[:, None, :] if values.ndim == 3 else self.weights
        return (values * weights).sum(axis=-1)
