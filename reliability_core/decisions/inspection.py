"""How often to inspect: by the P-F rule, and by the delay-time model."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import FloatArray

LEAST_USABLE_SHARE = 0.2
"""However slow the repair, this share of the P-F interval is taken as warning: more readings cannot make more."""
MOST_INSPECTIONS = 2000
"""The most inspections that the delay-time model follows within one life."""
GOLDEN_SECTION_STEPS = 26
"""Each leaves 0.618 of the bracket, so these leave four millionths of it."""


def pf_rule_interval(pf_interval: ArrayLike, response_time: ArrayLike = 0.0, weight: ArrayLike = 1.0) -> FloatArray:
    """Half of the warning that is left once the parts have come and the repair is done.

        interval = max(pf_interval - response_time, 0.2 pf_interval) / (2 sqrt(max(weight, 1)))

    `pf_interval` is the time from a detectable fault to failure, and `response_time` that for parts and repair, in
    the same unit. `weight` is the asset's criticality, relative to the least critical.
    An asset whose failure weighs four times as much is inspected twice as often, as the cheapest interval goes with
    the inverse square root of the loss. A weight under 1 never lengthens the interval.
    """
    whole = np.asarray(pf_interval, float)
    usable = np.maximum(whole - np.asarray(response_time, float), LEAST_USABLE_SHARE * whole)
    return usable / 2 / np.sqrt(np.maximum(weight, 1.0))


@dataclass(frozen=True)
class InspectionOptimum:
    """The cheapest interval of each model; NaN where inspecting does not pay."""

    interval: FloatArray
    cost_rate: FloatArray


@dataclass(frozen=True)
class DelayTime:
    """A defect arises after one Weibull time, and fails after another unless an inspection finds it first.

    Inspections are perfect and periodic, and a repair or a failure renews the component. Every field broadcasts.
    This is Christer's delay-time model. Each time has S(t) = exp(-(t / scale)^shape): the `defect_` pair is from new
    to the defect, and the `delay_` pair from there to failure. Costs are per event, and `discount_rate` is continuous,
    per unit of the scales' time.
    """

    defect_shape: ArrayLike
    defect_scale: ArrayLike
    delay_shape: ArrayLike
    delay_scale: ArrayLike
    inspection_cost: ArrayLike
    planned_cost: ArrayLike
    """All that a defect found in time costs, the inspection that finds it included."""
    failure_cost: ArrayLike
    discount_rate: ArrayLike = 0.0

    def cost_rate(self, interval: ArrayLike) -> FloatArray:
        """Long-run cost per unit of time, with an inspection every `interval`.

            (inspection_cost * E[clean inspections] + planned_cost * P(found) + failure_cost * P(fails)) / E[life]

        With discounting, each term is discounted, which gives the level rate that has the same present value.
        """
        cost, length, _ = self._cycle(interval)
        return cost / length

    def present_value(self, interval: ArrayLike) -> FloatArray:
        """All future costs, discounted: cost_rate / discount_rate. Needs a discount rate above 0."""
        return self.cost_rate(interval) / np.asarray(self.discount_rate, float)

    def defective_share(self, interval: ArrayLike) -> FloatArray:
        """The share of time spent with a defect that has not been found: E[time defective] / E[life]."""
        _, length, defective = self._cycle(interval)
        return defective / length

    def optimum(self) -> InspectionOptimum:
        """Minimise the cost rate: over a grid, since it can have several dips, and then by golden section."""
        delay = _weibull_mean(self.delay_shape, self.delay_scale)
        life = _weibull_mean(self.defect_shape, self.defect_scale) + delay
        shortest = np.where(self._memoryless, np.minimum(delay, life - delay) / 200, life / 100)
        longest = np.minimum(3 * life, 200 * delay)
        shortest, longest, _ = np.broadcast_arrays(shortest, longest, self.cost_rate(longest))
        grid = np.linspace(np.log(shortest), np.log(longest), 28 if self._memoryless else 200)
        best = np.argmin([self.cost_rate(np.exp(point)) for point in grid], axis=0)
        low, high = (np.take_along_axis(grid, np.clip(best + step, 0, len(grid) - 1)[None], 0)[0] for step in (-1, 1))
        for _ in range(GOLDEN_SECTION_STEPS):
            inset = (high - low) * (3 - math.sqrt(5)) / 2
            leftward = self.cost_rate(np.exp(low + inset)) < self.cost_rate(np.exp(high - inset))
            low, high = np.where(leftward, low, low + inset), np.where(leftward, high - inset, high)
        interval = np.exp((low + high) / 2)
        rate = self.cost_rate(interval)
        pays = (best < len(grid) - 1) & (rate < self.cost_rate(longest))
        pays &= (np.asarray(self.discount_rate) > 0) | (rate < np.asarray(self.failure_cost, float) / life)
        return InspectionOptimum(np.where(pays, interval, np.nan), np.where(pays, rate, np.nan))

    @property
    def _memoryless(self) -> bool:
        return bool(np.all(np.asarray(self.defect_shape) == 1))

    def _cycle(self, interval: ArrayLike) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Discounted cost, length and defective time of a life. Axes: models, inspections, time within an interval."""
        period, shape, scale, delay_shape, delay_scale, inspection, planned, failure, rate = (
            np.asarray(field, float)[..., None, None] for field in (interval, *vars(self).values())
        )
        # With defects at a constant rate, a clean inspection is itself a renewal.
        count = 1 if self._memoryless else math.ceil(np.max(scale * 25 ** (1 / shape) / period))
        if count > MOST_INSPECTIONS:
            raise ValueError(f"The interval gives over {MOST_INSPECTIONS} inspections in a life. Try a longer one.")
        nodes, weights, integral_so_far = _quadrature()
        inspected = np.arange(1, count + 1)[:, None] * period
        wait = nodes * period
        arises = inspected - wait
        sound = np.exp(-((arises / scale) ** shape) - rate * arises) * weights * period
        density = sound * shape / scale * (arises / scale) ** (shape - 1)

        found = np.exp(-((wait / delay_scale) ** delay_shape) - rate * wait)
        hidden = found @ integral_so_far * period
        fails = 1 - found - rate * hidden
        clean = np.exp(-((inspected / scale) ** shape) - rate * inspected)

        cost = (density * (planned * found + failure * fails)).sum((-2, -1)) + (inspection * clean).sum((-2, -1))
        defective = (density * hidden).sum((-2, -1))
        return cost, sound.sum((-2, -1)) + defective, defective


def _weibull_mean(shape: ArrayLike, scale: ArrayLike) -> FloatArray:
    return np.asarray(scale, float) * np.vectorize(math.gamma, otypes=[float])(1 + 1 / np.asarray(shape, float))


@cache
def _quadrature(size: int = 96) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Gauss-Legendre nodes and weights on 0..1, and the matrix from values at the nodes to integrals up to each."""
    legendre = np.polynomial.legendre
    nodes, weights = legendre.leggauss(size)
    integrals = legendre.legval(nodes, legendre.legint(np.eye(size), lbnd=-1))
    return (nodes + 1) / 2, weights / 2, np.linalg.solve(legendre.legvander(nodes, size - 1).T, integrals) / 2
