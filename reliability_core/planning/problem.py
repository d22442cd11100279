"""One option for each job, at the least cost and within limits.

minimise    sum(cost[o] x[o]) + sum(stop_cost[s] y[s])
subject to  sum(x[o] for the options o of a job) = 1
            usage x <= limits
            x[o] <= y[stop[o]]
            y[a] + y[b] <= 1 for each pair of stops that clash
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from reliability_core.arrays import BoolArray, FloatArray, IntArray

TOLERANCE = 1e-6


@dataclass(frozen=True)
class Assignment:
    """The problem. `job`, `cost` and `stop` have one entry for each option, in order of job; jobs count from 0."""

    job: IntArray
    cost: FloatArray
    stop: IntArray
    """The stop that the option needs, or -1. Options that share a stop pay for it once."""
    stop_cost: FloatArray
    clashes: IntArray
    """A row for each pair of stops that cannot both be made."""
    usage: sparse.csr_array
    """A row for each limit, and a column for each option."""
    limits: FloatArray

    @property
    def starts(self) -> IntArray:
        """Each job's first option, and then the count of options."""
        return np.searchsorted(self.job, np.arange(self.job[-1] + 2))

    @property
    def last(self) -> IntArray:
        """Each job's last option, which should be its way out: one that the limits allow if they allow any."""
        return self.starts[1:] - 1

    def cost_of(self, chosen: IntArray) -> float:
        return float(self.cost[chosen].sum() + self.stop_cost[self._made(chosen)].sum())

    def allows(self, chosen: IntArray) -> bool:
        within = self.usage[:, chosen].sum(axis=1) <= self.limits + TOLERANCE * np.maximum(self.limits, 1)
        return bool(within.all() and not self._made(chosen)[self.clashes].all(axis=1).any())

    def _made(self, chosen: IntArray) -> BoolArray:
        return np.isin(np.arange(self.stop_cost.size), self.stop[chosen])
