"""The crews' weeks, the partners and the budget as the rows of an assignment problem, and its solving."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from reliability_core.arrays import FloatArray, IntArray
from reliability_core.planning.assignment import Solution, solve
from reliability_core.planning.problem import Assignment
from wearout.tasks.pipeline.analyse.year_plan.options import Options, was_planned
from wearout.tasks.pipeline.analyse.year_plan.prices import Prices, added_risk
from wearout.tasks.pipeline.analyse.year_plan.year import Year

WEEKS = 54
BUDGET_ROUNDS = 4
"""Options price a part's jobs one by one. If together they overrun the budget, it is tightened by that much."""
_DAYS = 1024


@dataclass(frozen=True)
class Plan:
    problem: Assignment
    """Its first limits are each crew's `WEEKS`, and its last is the budget's, if there is one."""
    solution: Solution
    option: IntArray
    """Each job's. The days that a part gets go to its first jobs, so those that are deferred are its last."""
    days: FloatArray
    """`Year.end` for a job that is deferred."""
    due: FloatArray
    added_risk: FloatArray
    cash: float
    """Of the jobs, and of the failures that the plan adds."""


def best_plan(year: Year, options: Options, prices: Prices) -> Plan | None:
    """Where the budget cannot be met, the plan that comes nearest to it."""
    problem, budget = _without_budget(year, options, prices), year.settings.site.budget
    held = options.last.copy()
    kept = np.flatnonzero(options.day == options.held[options.job])
    held[options.job[kept]] = kept
    if budget is None:
        return _plan(year, options, problem, solve(problem, held))

    # However much they would save in breakdowns, the jobs alone never take more than the budget.
    must = year.jobs["is_safety"] | year.jobs["is_fixed"]
    chosen_cash = ~options.deferred * (year.cash * ~must)[options.job]
    problem = _limited(problem, chosen_cash, max(budget - year.cash[must].sum(), 0))
    allowance, thriftiest = budget - year.other_cash, options.last
    if prices.cash[thriftiest].sum() > allowance:
        in_cash = replace(problem, cost=prices.cash + 1e-4 * problem.cost, stop_cost=0 * problem.stop_cost)
        thriftiest = found.chosen if (found := solve(in_cash, options.last)) else thriftiest
    least, limit, plan = prices.cash[thriftiest].sum(), allowance, None
    for _ in range(BUDGET_ROUNDS):
        within = _limited(problem, prices.cash, max(limit, least))
        plan = _plan(year, options, within, solve(within, held if within.allows(held) else thriftiest))
        if plan is None or plan.cash <= allowance + 0.005 or limit <= least:
            break
        limit = prices.cash[plan.solution.chosen].sum() - (plan.cash - allowance)
    return plan


def _plan(year: Year, options: Options, problem: Assignment, solution: Solution | None) -> Plan | None:
    if solution is None:
        return None
    deferred = options.deferred[solution.chosen]
    option = solution.chosen[np.lexsort([deferred, year.jobs["part"]])]
    days = np.where(options.deferred[option], year.end, options.day[option]).astype(np.float64)
    risk = added_risk(year, days)
    cash = year.cash[days < year.end].sum() + np.nansum(risk * year.jobs["cash_share"])
    return Plan(problem, solution, option, days, year.due_days(days), risk, float(cash))


def _limited(problem: Assignment, usage: FloatArray, limit: float) -> Assignment:
    rows = sparse.csr_array(sparse.vstack([problem.usage, sparse.csr_array(usage[None])]))
    return replace(problem, usage=rows, limits=np.append(problem.limits, limit))


def _without_budget(year: Year, options: Options, prices: Prices) -> Assignment:
    job, placed = options.job, np.flatnonzero(~options.deferred)
    names, asset = np.unique(year.jobs["asset_id"], return_inverse=True)
    stops, first, place = np.unique(
        asset[job[placed]] * _DAYS + options.day[placed], return_index=True, return_inverse=True
    )
    stop = np.full(job.size, -1)
    stop[placed] = place
    stop_cost = prices.stop_cost[job[placed[first]]]
    # A stop in a shutdown is free. One that outlasts the shutdown is not.
    stop_cost[stop[options.shutdown >= 0]] = 0
    cost = prices.cost + ((stop >= 0) & (options.shutdown < 0)) * (
        prices.stop_cost[job] - np.append(stop_cost, 0)[stop]
    )
    days_out = np.ones(stops.size, dtype=np.int64)
    np.maximum.at(days_out, place, year.jobs["days_out"][job[placed]])
    clashes = _clashes(year, names.tolist(), stops, days_out)
    begun = np.isin(clashes, stop[year.jobs["is_fixed"][job]])
    return Assignment(job, cost, stop, stop_cost, clashes[~begun.all(axis=1)], *_crew_weeks(year, options))


def _clashes(year: Year, assets: list[str], stops: IntArray, days_out: IntArray) -> IntArray:
    """Pairs of stops that would have partners out on one day. A stop is its asset times `_DAYS`, plus its day."""
    edges, pairs = np.searchsorted(stops, np.arange(len(assets) + 1) * _DAYS), [np.zeros((0, 2), dtype=np.int64)]
    own = {asset: np.arange(edges[place], edges[place + 1]) for place, asset in enumerate(assets)}
    start = stops % _DAYS
    end = start + days_out
    for asset, partners in sorted(year.partners.items()):
        if others := [own[partner] for partner in sorted(partners) if partner > asset]:
            one, other = own[asset], np.concatenate(others)
            rows, columns = np.nonzero((start[one, None] < end[other]) & (start[other] < end[one, None]))
            pairs.append(np.column_stack([one[rows], other[columns]]))
    return np.concatenate(pairs)


def _crew_weeks(year: Year, options: Options) -> tuple[sparse.csr_array, FloatArray]:
    """Of this week a crew has its share for the days left, or what last night's plan gave it for them."""
    job, weekly = options.job, np.array([*year.crews.values()], dtype=np.float64)
    counted = np.flatnonzero(~options.deferred & (year.crew[job] >= 0) & (year.hours[job] > 0))
    row = year.crew[job[counted]] * WEEKS + year.week_of(options.day[counted])
    usage = sparse.csr_array((year.hours[job[counted]], (row, counted)), shape=(weekly.size * WEEKS, job.size))
    limits = weekly.repeat(WEEKS)
    is_promised = np.array([was_planned(year, *each) for each in enumerate(options.held)])
    promised = usage @ (is_promised[job] & (options.day == options.held[job]))
    limits[::WEEKS] = np.clip(promised[::WEEKS], weekly * (7 - year.today.weekday()) / 7, weekly)
    # Work that has begun goes on, whatever it takes.
    return usage, np.maximum(limits, usage @ year.jobs["is_fixed"][job])
