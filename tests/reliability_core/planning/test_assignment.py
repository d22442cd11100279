"""The solver against every possible choice."""

from itertools import product

import numpy as np
import pytest
from scipy import sparse

from reliability_core.distributions import Weibull
from reliability_core.life_model.part_models import PartModels
from reliability_core.planning import assignment
from reliability_core.planning.delay import by_age
from reliability_core.planning.problem import Assignment

JOBS, WEEKS = 6, 3


def drawn(seed):
    """Three assets with two jobs each, of which the first two assets are partners. The last option defers."""
    draw = np.random.default_rng(seed)
    job, week = np.divmod(np.arange(JOBS * (WEEKS + 1)), WEEKS + 1)
    placed, hours, cash = week < WEEKS, draw.integers(2, 9, JOBS), draw.integers(1, 6, JOBS)
    usage = [hours[job] * (week == each) for each in range(WEEKS)] + [cash[job] * placed]
    return Assignment(
        job,
        draw.uniform(0, 10, job.size) + 15 * ~placed,
        np.where(placed, job // 2 * WEEKS + week, -1),
        draw.uniform(0, 6, 3).repeat(WEEKS),
        np.array([[each, WEEKS + each] for each in range(WEEKS)]),
        sparse.csr_array(np.array(usage, dtype=float)),
        np.append(draw.integers(6, 14, WEEKS), 0.8 * cash.sum()),
    )


def costs_of_allowed_choices(problem):
    usage, costs = problem.usage.toarray(), {}
    every = np.array(list(product(range(WEEKS + 1), repeat=JOBS))) + np.arange(JOBS) * (WEEKS + 1)
    for chosen in every[(problem.limits >= usage[:, every].sum(axis=2).T).all(axis=1)]:
        stops = set(problem.stop[chosen].tolist()) - {-1}
        if not any({one, other} <= stops for one, other in problem.clashes.tolist()):
            costs[tuple(chosen)] = problem.cost[chosen].sum() + sum(problem.stop_cost[stop] for stop in stops)
    return costs


@pytest.mark.parametrize("seed", range(12))
def test_a_small_problem_gets_the_cheapest_of_all_choices(seed):
    problem = drawn(seed)
    costs, found = costs_of_allowed_choices(problem), assignment.solve(problem)
    assert costs[tuple(found.chosen)] == pytest.approx(min(costs.values())) == found.cost
    assert found.bound == pytest.approx(found.cost, rel=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_the_way_for_large_problems_keeps_the_limits_and_its_bound_is_one(seed, monkeypatch):
    monkeypatch.setattr(assignment, "SEARCHED_OPTIONS", 8)
    problem = drawn(seed)
    costs, found = costs_of_allowed_choices(problem), assignment.solve(problem)
    assert costs[tuple(found.chosen)] == pytest.approx(found.cost)
    assert 0.6 * min(costs.values()) < found.bound <= min(costs.values()) + 1e-9


def test_an_incumbent_stays_unless_another_choice_is_cheaper():
    no_limits = np.zeros(0), np.zeros((0, 2), dtype=int), sparse.csr_array((0, 3)), np.zeros(0)
    problem = Assignment(np.zeros(3, dtype=int), np.array([1.0, 1.0, 2.0]), np.full(3, -1), *no_limits)
    kept = [assignment.solve(problem, np.array([option])).chosen[0] for option in range(3)]
    assert kept[:2] == [0, 1]
    assert kept[2] != 2


def test_failures_under_minimal_repair_are_the_cumulative_hazard():
    parts = PartModels.plain(Weibull(np.array([2.0]), np.array([100.0])), np.array([50.0]), np.array([True]))
    curves, part = by_age(parts, np.zeros(1, dtype=int), np.ones(1)), np.zeros(2, dtype=int)
    # Aged from 50 to 120 days, replaced, aged 140, replaced, and aged 140.
    expected = 1.2**2 - 0.5**2 + 2 * 1.4**2
    assert curves.under(part, np.array([70.0, 210.0]), 350)[0] == pytest.approx(expected, rel=0.01)
