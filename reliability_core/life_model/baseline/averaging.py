"""Averaging over distributions where the lives cannot choose between them.

The Weibull and the lognormal are the two ends of what fits wear-out: the one's failure rate rises for ever, and the
other's levels off. The gamma and the log-logistic lie near one or the other. Each end is weighed by its prior chance
times the likelihood at its posterior's centre. Both have two parameters under like priors, so the rest of the Bayes
factor cancels.
"""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_core.arrays import BoolArray, FloatArray, quiet
from reliability_core.distributions import Lifetime, Lognormal, Weibull
from reliability_core.life_model.baseline.laplace import laplace_posterior, log_likelihood
from reliability_core.life_model.baseline.posterior import DRAWS, Posterior
from reliability_core.life_model.baseline.prior import Prior
from reliability_core.lives import Lives

# Wear-out is more often Weibull, and that is the more cautious about old age.
LOGNORMAL_PRIOR = 0.25
# With more failures than this, one of the two has won, or they agree over the ages seen.
MOST_FAILURES = 150
# The order in which draws go to the lognormal, which keeps any number of them spread over the lattice.
DRAW_LEVELS = (np.arange(DRAWS) * 26 % DRAWS + 0.5) / DRAWS


class WeibullOrLognormal(Lifetime):
    """An array of lives, each of which is of the one family or the other."""

    lognormal: BoolArray

    def __init__(self, shape: ArrayLike, scale: ArrayLike, lognormal: ArrayLike) -> None:
        super().__init__(shape, scale)
        object.__setattr__(self, "lognormal", np.broadcast_to(lognormal, self.shape.shape))

    def families(self) -> Iterator[tuple[BoolArray, Lifetime]]:
        for chosen, family in ((~self.lognormal, Weibull), (self.lognormal, Lognormal)):
            yield chosen, family(self.shape[chosen], self.scale[chosen])

    def _each(self, function: Callable[[Lifetime, FloatArray], FloatArray], x: FloatArray) -> FloatArray:
        """A function of the standard life, which has only a shape."""
        shape, lognormal, x = np.broadcast_arrays(self.shape, self.lognormal, x)
        values = np.empty(x.shape)
        for chosen, family in ((~lognormal, Weibull), (lognormal, Lognormal)):
            values[chosen] = function(family._of(shape=shape[chosen]), x[chosen])
        return values

    def _cumulative_hazard(self, x: FloatArray) -> FloatArray:
        return self._each(lambda life, x: life._cumulative_hazard(x), x)

    def _hazard(self, x: FloatArray) -> FloatArray:
        return self._each(lambda life, x: life._hazard(x), x)

    def _age_at_hazard(self, hazard: FloatArray) -> FloatArray:
        return self._each(lambda life, x: life._age_at_hazard(x), hazard)

    def _mean(self) -> FloatArray:
        return self._each(lambda life, _: life._mean(), self.shape)

    def _integrated_survival(self, x: FloatArray) -> FloatArray:
        return self._each(lambda life, x: life._integrated_survival(x), x)


@quiet
def average_with_lognormal(weibull: Posterior, lives: Lives, prior: Prior) -> Posterior:
    """The posterior over both families. `typical` stays the Weibull's. The `prior` must say nothing of the scale."""
    centre = weibull.typical
    start = Lognormal(Lognormal.shape_prior(centre.shape, prior.shape_spread())[0], centre.quantile(0.5))
    rival = laplace_posterior(lives, start, np.zeros(lives.groups, bool), prior)
    log_odds = special.logit(LOGNORMAL_PRIOR) + log_likelihood(lives, rival.typical) - log_likelihood(lives, centre)
    chance = np.nan_to_num(special.expit(log_odds))[:, None]
    nodes = WeibullOrLognormal(
        np.hstack([weibull.nodes.shape, rival.nodes.shape]),
        np.hstack([weibull.nodes.scale, rival.nodes.scale]),
        np.repeat([False, True], [weibull.weights.shape[1], rival.weights.shape[1]]),
    )
    taken = chance > DRAW_LEVELS
    draws = WeibullOrLognormal(
        np.where(taken, rival.draws.shape, weibull.draws.shape),
        np.where(taken, rival.draws.scale, weibull.draws.scale),
        taken,
    )
    return Posterior(centre, nodes, np.hstack([(1 - chance) * weibull.weights, chance * rival.weights]), draws)
