"""Smooth functions as tables of cubics, which the simulation reads several times faster than it takes a logarithm.

Each doubling of the argument is cut into even cells. For a life the error is about one part in ten million.
"""

from collections.abc import Callable
from functools import cache, lru_cache

import numpy as np

from reliability_core.arrays import FloatArray
from reliability_core.distributions import Lifetime

CELL_BITS = 4
"""A doubling has two to this power of cells."""
LEAST, MOST = 2.0**-53, 2.0**10
"""From the least uniform draw, to a cumulative hazard that only a part which is mended for ever reaches."""
MINUS_LOG = 0
"""The place of `minus_log` among a system's tables."""

_NODES = np.array([0.0, 0.25, 0.75, 1.0])
"""Where in its cell a cubic is exact: Chebyshev's extremes, so that neighbours meet."""


@cache
def minus_log() -> FloatArray:
    """It turns a uniform draw into an exponential one."""
    return _tabulate(lambda draw: -np.log(draw))


@lru_cache(maxsize=1024)
def age_at_hazard(distribution: type[Lifetime], shape: float) -> FloatArray:
    """The inverse of the cumulative hazard, at a scale of 1."""
    return _tabulate(lambda hazard: np.clip(distribution(shape, 1.0).age_at_hazard(hazard), 1e-200, 1e200))


def _tabulate(function: Callable[[FloatArray], FloatArray]) -> FloatArray:
    """A row for each cell: the coefficients of 1, u, u^2 and u^3, where u runs from 0 to 1 across it."""
    cells = 2**CELL_BITS
    doublings = 2.0 ** np.arange(np.log2(LEAST), np.log2(MOST))
    within_doubling = 1 + (np.arange(cells)[:, None] + _NODES) / cells
    values = function(doublings[:, None, None] * within_doubling).reshape(-1, _NODES.size)
    return values @ np.linalg.inv(np.vander(_NODES, increasing=True)).T
