"""Solving an `Assignment` as a mixed-integer programme, with HiGHS.

A small problem is searched whole. In a large one, the prices of its relaxation give a first choice, and HiGHS searches
that and the most promising other options. All work is limited by counts, never by the clock, so a problem always gets
the same answer.
"""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from reliability_core.arrays import BoolArray, IntArray
from reliability_core.planning.problem import TOLERANCE, Assignment
from reliability_core.planning.relaxation import relax

SEARCHED_OPTIONS = 400
WHOLE_NODES, CORE_NODES = 200, 1
WHOLE_GAP, CORE_GAP = 1e-6, 0.005
SWEEPS = 2


@dataclass(frozen=True)
class Solution:
    chosen: IntArray
    """Each job's option."""
    cost: float
    bound: float
    """No choice costs less."""


def solve(problem: Assignment, incumbent: IntArray | None = None) -> Solution | None:
    """The best choice found, or None. `incumbent` is a choice to keep unless a cheaper one is found."""
    found = [incumbent]
    if problem.job.size <= SEARCHED_OPTIONS:
        searched, bound = _search(problem, np.ones(problem.job.size, dtype=bool), WHOLE_NODES, WHOLE_GAP)
    else:
        relaxed = relax(problem)
        start = problem.last if incumbent is None or problem.allows(problem.last) else incumbent
        first = _improved(problem, _improved(replace(problem, cost=problem.cost + relaxed.charge), start))
        # What the relaxation would save on a job counts for its other options.
        promise = relaxed.reduced_cost - relaxed.reduced_cost[first][problem.job]
        promise[first] = -np.inf
        offered = np.zeros(problem.job.size, dtype=bool)
        offered[np.argsort(promise, kind="stable")[: first.size + SEARCHED_OPTIONS]] = True
        searched, bound = _search(problem, offered, CORE_NODES, CORE_GAP)[0], relaxed.bound
        found.append(first)
    allowed = [chosen for chosen in (*found, searched) if chosen is not None and problem.allows(chosen)]
    if not allowed:
        return None
    best = min(allowed, key=lambda chosen: round(problem.cost_of(chosen), 6))
    return Solution(best, problem.cost_of(best), min(bound, problem.cost_of(best)))


def _search(problem: Assignment, offered: BoolArray, nodes: int, gap: float) -> tuple[IntArray | None, float]:
    """The best choice among these options, and a bound on its cost. The variables are those, and then shared stops."""
    job, stop, count = problem.job[offered], problem.stop[offered], np.count_nonzero(offered)
    stopping = np.flatnonzero(stop >= 0)
    users = np.bincount(stop[stopping], minlength=problem.stop_cost.size)
    # A stop that one option needs is that option, and takes no variable of its own.
    shared, variable = np.flatnonzero(users > 1), np.full(users.size, -1)
    variable[stop[stopping]] = stopping
    variable[shared] = count + np.arange(shared.size)
    cost = np.append(problem.cost[offered], np.zeros(shared.size))
    cost[variable[users > 0]] += problem.stop_cost[users > 0]

    def pairs(first: IntArray, second: IntArray, sign: float) -> sparse.csr_array:
        rows, values = np.tile(np.arange(first.size), 2), np.repeat([1.0, sign], first.size)
        return sparse.csr_array((values, (rows, np.append(first, second))), shape=(first.size, cost.size))

    sharing = stopping[users[stop[stopping]] > 1]
    clashes = variable[problem.clashes[(users[problem.clashes] > 0).all(axis=1)]]
    own = sparse.hstack([problem.usage[:, offered], sparse.csr_array((problem.limits.size, shared.size))])
    usage = sparse.vstack([own, pairs(sharing, variable[stop[sharing]], -1), pairs(clashes[:, 0], clashes[:, 1], 1)])
    limits = np.concatenate([problem.limits, np.zeros(sharing.size), np.ones(len(clashes))])
    one_each = sparse.csr_array((np.ones(count), (job, np.arange(count))), shape=(job[-1] + 1, cost.size))
    result = milp(
        cost,
        integrality=np.arange(cost.size) < count,
        bounds=Bounds(0, 1),
        constraints=[LinearConstraint(one_each, 1, 1), LinearConstraint(usage, -np.inf, limits)],
        options={"node_limit": nodes, "mip_rel_gap": gap},
    )
    if result.x is None:
        return None, -np.inf
    return np.flatnonzero(offered)[result.x[:count] > 0.5], float(result.mip_dual_bound)


def _improved(problem: Assignment, chosen: IntArray) -> IntArray:
    """Move single jobs, the dearest first, into any room that is left, where that pays."""
    starts, stop_cost, by_option = problem.starts, np.append(problem.stop_cost, 0.0), problem.usage.tocsc()
    stop = problem.stop % stop_cost.size
    users = np.bincount(stop[chosen], minlength=stop_cost.size)
    room = (problem.limits - by_option[:, chosen].sum(axis=1)).tolist()
    edges, entries = by_option.indptr.tolist(), [*zip(by_option.indices.tolist(), by_option.data.tolist(), strict=True)]
    rivals = defaultdict(list)
    for one, other in problem.clashes.tolist():
        rivals[one].append(other)
        rivals[other].append(one)

    def fits(option: int) -> bool:
        has_room = all(amount <= room[row] + TOLERANCE for row, amount in entries[edges[option] : edges[option + 1]])
        return has_room and not any(users[other] for other in rivals.get(stop[option], ()))

    def take(option: int, times: int) -> None:
        users[stop[option]] += times
        for row, amount in entries[edges[option] : edges[option + 1]]:
            room[row] -= times * amount

    chosen = chosen.copy()
    for _ in range(SWEEPS):
        alone = problem.cost + stop_cost[stop] * (users[stop] == 0)
        alone[chosen] += stop_cost[stop[chosen]] * (users[stop[chosen]] == 1)
        gain = alone[chosen] - np.minimum.reduceat(alone, starts[:-1])
        for job in np.argsort(-gain, kind="stable")[: np.count_nonzero(gain > TOLERANCE)]:
            own, before = slice(starts[job], starts[job + 1]), chosen[job]
            take(before, -1)
            costs = problem.cost[own] + stop_cost[stop[own]] * (users[stop[own]] == 0)
            count = np.count_nonzero(costs < costs[before - own.start] - TOLERANCE)
            cheaper = own.start + costs.argsort(kind="stable")[:count]
            chosen[job] = next(filter(fits, cheaper.tolist()), before)
            take(chosen[job], 1)
    return chosen
