"""One option for each job at the least cost, within limits: a mixed-integer programme, solved by HiGHS.

    minimise    sum(cost[o] x[o]) + sum(stop_cost[s] y[s])
    subject to  sum(x[o] for the options o of a job) = 1
                usage x <= limits
                x[o] <= y[stop[o]]
                y[a] + y[b] <= 1 for each pair of stops that clash

The solver's work is limited by counts of nodes and never by the clock, so one problem always gets one answer.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, milp

from reliability_core.arrays import BoolArray, FloatArray, IntArray

WHOLE_OPTIONS = 600
"""A problem up to this size is searched whole. In a larger one, only the jobs that its relaxation splits are."""
WHOLE_NODES, SPLIT_NODES = 200, 1
WHOLE_GAP, SPLIT_GAP = 1e-6, 0.02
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

    def cost_of(self, chosen: IntArray) -> float:
        return float(self.cost[chosen].sum() + self.stop_cost[self._made(chosen)].sum())

    def allows(self, chosen: IntArray) -> bool:
        within = self.usage[:, chosen].sum(axis=1) <= self.limits + TOLERANCE * np.maximum(self.limits, 1)
        return bool(within.all() and not self._made(chosen)[self.clashes].all(axis=1).any())

    def _made(self, chosen: IntArray) -> BoolArray:
        return np.isin(np.arange(self.stop_cost.size), self.stop[chosen])


@dataclass(frozen=True)
class Solution:
    chosen: IntArray
    """Each job's option."""
    cost: float
    bound: float
    """No choice costs less."""


def solve(problem: Assignment, fallbacks: IntArray, incumbent: IntArray | None = None) -> Solution | None:
    """The best choice found, or None. `incumbent` is a choice to keep unless a cheaper one is found.

    `fallbacks` are options that every search keeps open, so that it has a way out.
    """
    offered = np.ones(problem.job.size, dtype=bool)
    whole = offered.size <= WHOLE_OPTIONS
    shares, bound = _search(problem, offered, WHOLE_NODES if whole else 0, WHOLE_GAP)
    if shares is not None and (shares * (1 - shares) > TOLERANCE).any():
        used = shares > TOLERANCE
        split = np.isin(problem.job, problem.job[used & (shares < 1 - TOLERANCE)])
        offered = used.copy()
        offered[fallbacks[split[fallbacks]]] = True
        shares = _search(problem, offered, SPLIT_NODES, SPLIT_GAP)[0]
        if shares is None:
            offered[fallbacks] = True
            shares = _search(problem, offered, SPLIT_NODES, SPLIT_GAP)[0]
    found = [incumbent, None if shares is None else _improved(problem, np.flatnonzero(shares > 0.5))]
    allowed = [chosen for chosen in found if chosen is not None and problem.allows(chosen)]
    if not allowed:
        return None
    best = min(allowed, key=lambda chosen: round(problem.cost_of(chosen), 6))
    return Solution(best, problem.cost_of(best), min(bound, problem.cost_of(best)))


def _search(problem: Assignment, offered: BoolArray, nodes: int, gap: float) -> tuple[FloatArray | None, float]:
    """Each option's share, and a bound on the cost. With no nodes it solves the linear relaxation."""
    options = np.flatnonzero(offered)
    job, stop, count = problem.job[options], problem.stop[options], options.size
    stopping = np.flatnonzero(stop >= 0)
    users = np.bincount(stop[stopping], minlength=problem.stop_cost.size)
    # A stop that one option needs is that option, and takes no variable of its own.
    shared = np.flatnonzero(users > 1)
    variable = np.full(users.size, -1)
    variable[stop[stopping]] = stopping
    variable[shared] = count + np.arange(shared.size)
    size = count + shared.size
    cost = np.append(problem.cost[options], np.zeros(shared.size))
    cost[variable[users > 0]] += problem.stop_cost[users > 0]

    def pairs(first: IntArray, second: IntArray, sign: float) -> sparse.csr_array:
        rows = np.tile(np.arange(first.size), 2)
        values = np.repeat([1.0, sign], first.size)
        return sparse.csr_array((values, (rows, np.append(first, second))), shape=(first.size, size))

    sharing = stopping[users[stop[stopping]] > 1]
    clashes = variable[problem.clashes[(users[problem.clashes] > 0).all(axis=1)]]
    usage = sparse.hstack([problem.usage[:, options], sparse.csr_array((problem.limits.size, shared.size))])
    constraints = [
        LinearConstraint(sparse.csr_array((np.ones(count), (job, np.arange(count))), shape=(job[-1] + 1, size)), 1, 1),
        LinearConstraint(usage, -np.inf, problem.limits),
        LinearConstraint(pairs(sharing, variable[stop[sharing]], -1), -np.inf, 0),
        LinearConstraint(pairs(clashes[:, 0], clashes[:, 1], 1), -np.inf, 1),
    ]
    result: OptimizeResult = milp(
        cost,
        integrality=(np.arange(size) < count) * (nodes > 0),
        bounds=Bounds(0, 1),
        constraints=constraints,
        options={"node_limit": nodes, "mip_rel_gap": gap} if nodes else {"presolve": False},
    )
    if result.x is None:
        return None, -np.inf
    shares = np.zeros(offered.size)
    shares[options] = result.x[:count]
    return shares, float(result.fun if result.mip_dual_bound is None or not nodes else result.mip_dual_bound)


def _improved(problem: Assignment, chosen: IntArray) -> IntArray:
    """Move single jobs, the dearest first, into any room that is left, for as long as that pays."""
    usage, stop_cost = problem.usage.tocsc(), np.append(problem.stop_cost, 0.0)
    starts = np.searchsorted(problem.job, np.arange(chosen.size + 1))
    room = problem.limits - usage[:, chosen].sum(axis=1)
    users = np.bincount(problem.stop[chosen] % stop_cost.size, minlength=stop_cost.size)
    both = np.concatenate([problem.clashes, problem.clashes[:, ::-1]]).T
    rivals = sparse.csr_array((np.ones(both.shape[1]), tuple(both)), shape=(stop_cost.size,) * 2)

    def take(option: int, sign: int) -> bool:
        """Or give it back. Says whether it fits."""
        entries, stop = slice(*usage.indptr[option : option + 2]), problem.stop[option] % stop_cost.size
        room[usage.indices[entries]] -= sign * usage.data[entries]
        users[stop] += sign
        clashing = users[rivals.indices[rivals.indptr[stop] : rivals.indptr[stop + 1]]].any()
        return not clashing and bool((room[usage.indices[entries]] >= -TOLERANCE).all())

    chosen, moved = chosen.copy(), True
    while moved:
        moved = False
        alone = problem.cost + stop_cost[problem.stop] * (users[problem.stop] == 0)
        alone[chosen] += stop_cost[problem.stop[chosen]] * (users[problem.stop[chosen]] == 1)
        gain = alone[chosen] - np.minimum.reduceat(alone, starts[:-1])
        for job in np.argsort(-gain, kind="stable")[: np.count_nonzero(gain > TOLERANCE)]:
            own, before = slice(starts[job], starts[job + 1]), chosen[job]
            take(before, -1)
            costs = problem.cost[own] + stop_cost[problem.stop[own]] * (users[problem.stop[own]] == 0)
            cheaper = np.count_nonzero(costs < costs[before - own.start] - TOLERANCE)
            for option in own.start + np.argsort(costs, kind="stable")[:cheaper]:
                if take(option, 1):
                    chosen[job], moved = option, True
                    break
                take(option, -1)
            else:
                take(before, 1)
    return chosen
