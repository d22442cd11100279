"""The Lagrangian relaxation of an assignment: each limit gets a price, and each job takes its cheapest option.

For any prices p >= 0, and any sharing w of each stop's cost among the options that need it,

    sum over jobs of min(cost + w + p usage) - p limits

is at most the cost of the best choice. The prices maximise this with a soft minimum, whose temperature falls.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from reliability_core.arrays import FloatArray
from reliability_core.planning.problem import Assignment

TEMPERATURES = (0.1, 0.03, 0.01, 0.003)
"""Shares of the span from a job's cheapest option to its last."""
STEPS, SHARINGS = 20, 3


@dataclass(frozen=True)
class Relaxation:
    charge: FloatArray
    """What each option pays for its use of the limits."""
    reduced_cost: FloatArray
    """By how much each option is dearer, at those prices, than its job's cheapest."""
    bound: float


def relax(problem: Assignment) -> Relaxation:
    job, starts, usage, by_option = problem.job, problem.starts[:-1], problem.usage, problem.usage.T.tocsr()
    stop, stop_cost = problem.stop + 1, np.append(0.0, problem.stop_cost)
    span = problem.cost[problem.last] - np.minimum.reduceat(problem.cost, starts)
    span = np.maximum(span, 0.1 * np.median(span) + 1e-9)[job]
    # In these units every price has about the same curvature.
    unit = 1 / np.sqrt(np.maximum(usage.multiply(usage) @ (1 / span / np.diff(problem.starts)[job]), 1e-12))

    def soft_choice(costs: FloatArray, heat: FloatArray) -> tuple[float, FloatArray]:
        least = np.minimum.reduceat(costs, starts)
        weights = np.exp(np.maximum((least[job] - costs) / heat, -30))
        totals = np.add.reduceat(weights, starts)
        return float((least - heat[starts] * np.log(totals)).sum()), weights / totals[job]

    def negative_bound(scaled: FloatArray, costs: FloatArray, heat: FloatArray) -> tuple[float, FloatArray]:
        value, shares = soft_choice(costs + by_option @ (scaled * unit), heat)
        return float((scaled * unit * problem.limits).sum()) - value, unit * (problem.limits - usage @ shares)

    scaled, part = np.zeros(unit.size), 1 / np.bincount(stop)[stop]
    for temperature in TEMPERATURES:
        heat = temperature * span
        if unit.size:
            given, bounds = (problem.cost + part * stop_cost[stop], heat), [(0, None)] * unit.size
            scaled = minimize(
                negative_bound, scaled, given, "L-BFGS-B", True, bounds=bounds, options={"maxfun": STEPS}
            ).x
        charge = by_option @ (scaled * unit)
        for _ in range(SHARINGS):
            part *= 0.1 + soft_choice(problem.cost + charge + part * stop_cost[stop], heat)[1]
            part /= np.bincount(stop, part)[stop]
    costs = problem.cost + charge + part * stop_cost[stop]
    least = np.minimum.reduceat(costs, starts)
    return Relaxation(charge, costs - least[job], float(least.sum() - (scaled * unit * problem.limits).sum()))
