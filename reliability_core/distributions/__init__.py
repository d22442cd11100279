"""The registry of life distributions. Each is one file here, named as the settings name it."""

from collections.abc import Iterator
from importlib import import_module

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import IntArray, floats
from reliability_core.distribution_names import NAMES, WEIBULL_FORMS
from reliability_core.distributions._family import LocationScale
from reliability_core.distributions._lifetime import Distribution, Lifetime
from reliability_core.distributions.exponential import Exponential
from reliability_core.distributions.gamma import Gamma
from reliability_core.distributions.loglogistic import LogLogistic
from reliability_core.distributions.lognormal import Lognormal
from reliability_core.distributions.weibull import Weibull

__all__ = [
    "DISTRIBUTIONS",
    "LOCATION_SCALE",
    "OTHER_FAMILIES",
    "Distribution",
    "Exponential",
    "Gamma",
    "Lifetime",
    "LogLogistic",
    "Lognormal",
    "Weibull",
    "by_distribution",
    "lifetime",
    "named",
]

DISTRIBUTIONS: dict[str, Distribution] = {name: import_module(f"{__name__}.{name}").DISTRIBUTION for name in NAMES}
OTHER_FAMILIES = tuple(name for name in NAMES if name not in WEIBULL_FORMS)
LOCATION_SCALE = tuple(
    name for name in NAMES if isinstance(DISTRIBUTIONS[name].family, LocationScale) and name != "weibull3"
)
"""Those that lie straight on a probability paper, and whose scale can follow a stress."""


def named(distribution: str) -> Distribution:
    """The registry's entry, or an error that lists the names."""
    if distribution not in DISTRIBUTIONS:
        raise ValueError(f'"{distribution}" is not a distribution. Use one of {", ".join(DISTRIBUTIONS)}.')
    return DISTRIBUTIONS[distribution]


def lifetime(distribution: str, shape: ArrayLike, scale: ArrayLike, threshold: ArrayLike = 0.0) -> Lifetime:
    """A distribution from the columns of a published fit. A missing threshold is zero."""
    return named(distribution).life(shape=shape, scale=scale, threshold=np.nan_to_num(floats(threshold)))


def by_distribution(
    distributions: ArrayLike, shape: ArrayLike, scale: ArrayLike, threshold: ArrayLike = 0.0
) -> Iterator[tuple[IntArray, Lifetime]]:
    """Rows of mixed distributions, as the row numbers and the `Lifetime` of each. Rows that name none are skipped."""
    names = np.asarray(distributions, dtype=object)
    parameters = [np.broadcast_to(floats(values), names.shape) for values in (shape, scale, threshold)]
    for name in DISTRIBUTIONS:
        if (rows := np.flatnonzero(names == name)).size:
            yield rows, lifetime(name, *(values[rows] for values in parameters))
