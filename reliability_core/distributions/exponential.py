"""The exponential: R(t) = exp(-t / scale)."""

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.distributions._lifetime import Distribution
from reliability_core.distributions.weibull import WEIBULL, Weibull


class Exponential(Weibull):
    """A constant failure rate: the Weibull of shape 1, whose `scale` is the mean life."""

    def __init__(self, scale: ArrayLike, *, shape: ArrayLike = 1.0, threshold: ArrayLike = 0.0) -> None:
        super().__init__(np.ones(np.shape(shape)), scale, threshold)


DISTRIBUTION = Distribution("Constant failure rate", Exponential, WEIBULL)
