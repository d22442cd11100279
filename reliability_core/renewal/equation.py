"""How many failures to expect by a given age when each one is mended with a new part."""

from copy import copy

import numpy as np

from reliability_core.arrays import FloatArray, IntArray, quiet
from reliability_core.distributions import Lifetime

LAGRANGE = np.linalg.inv(np.vander(np.arange(6) - 2.5))


@quiet
def solve_renewal(first: FloatArray, time_lived: FloatArray) -> FloatArray:
    """Solve H(t) = G(t) + integral of H(t - x) dF(x) on equal steps from 0, with H straight within each step.

    `first` is G, the chance that the first life has ended in the counted way. `time_lived` is M(t) of a life, in
    steps, and has one more point. The long-run slope is exact even where a step is longer than a life.
    """
    beyond = np.diff(time_lived, axis=-1)
    # The chance of a life of each whole number of steps, longest first, sharing a life between its two neighbours.
    chances = np.ascontiguousarray(-np.diff(beyond, axis=-1)[..., ::-1])
    counts = np.zeros(first.shape)
    for step in range(1, first.shape[-1]):
        earlier = np.einsum("...i,...i->...", counts[..., :step], chances[..., -step:])
        counts[..., step] = (first[..., step] + earlier) / beyond[..., 0]
    return counts


@quiet
def solve_markov_renewal(first: FloatArray, chances: FloatArray) -> FloatArray:
    """The same for two kinds of life, where how one ends sets the kind of the next.

    The axes are the kind that a life is, the kind of its ending, the group and the step. `first` is the chance of that
    ending by each step, and `chances` at each. The result counts each kind of ending, from each kind of start.
    """
    counts, backwards = np.zeros(first.shape), np.ascontiguousarray(chances[..., ::-1])
    at_once = np.linalg.inv(np.eye(2) - np.moveaxis(chances[..., 0], -1, 0) * (1 - 1e-12))
    for step in range(1, first.shape[-1]):
        earlier = np.einsum("segi,ecgi->scg", backwards[..., -step - 1 : -1], counts[..., :step])
        counts[..., step] = np.einsum("gts,scg->tcg", at_once, first[..., step] + earlier)
    return counts


class RenewalFunction:
    """H(t) for each of a row of lives, from new up to its own `reach`."""

    STEPS = 64

    @quiet
    def __init__(self, life: Lifetime, reach: FloatArray) -> None:
        self._life = life[:, None]
        self._step = reach[:, None] / self.STEPS
        ages = self._step / 2 * np.arange(2 * self.STEPS + 3)
        failed, lived = self._life.failure_probability(ages[:, :-2]), self._life.integrated_survival(ages) / self._step
        coarse = solve_renewal(failed[:, ::2], lived[:, ::2])
        fine = solve_renewal(failed, 2 * lived[:, :-1])[:, ::2]
        # Richardson's extrapolation. First failures are known exactly, so only the smoother rest is interpolated.
        self._later_failures = (4 * fine - coarse) / 3 - failed[:, ::2]

    def of_groups(self, groups: IntArray) -> "RenewalFunction":
        """The same functions, for these row numbers."""
        chosen = copy(self)
        chosen._life, chosen._step = self._life[groups], self._step[groups]
        chosen._later_failures = self._later_failures[groups]
        return chosen

    @quiet
    def __call__(self, age: FloatArray) -> FloatArray:
        """Expected failures by each of a row of ages, through the six nearest steps."""
        position = age / self._step
        start = np.clip(np.nan_to_num(position) - 2, 0, self.STEPS - 5).astype(np.int64)
        # Lagrange's formula. The weights of the six steps are polynomials in the distance from their middle.
        distance, weights = (position - start - 2.5)[..., None], LAGRANGE[0]
        for coefficients in LAGRANGE[1:]:
            weights = weights * distance + coefficients
        near = self._later_failures[np.arange(len(age))[:, None, None], start[..., None] + np.arange(6)]
        later = (weights * near).sum(axis=-1)
        return self._life.failure_probability(age) + np.maximum(later, 0.0)
