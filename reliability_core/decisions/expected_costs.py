"""Cost rates averaged over a posterior, and the interval that makes them least."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from scipy import special

from reliability_core.arrays import BoolArray, FloatArray
from reliability_core.decisions.policies import (
    age_replacement_rate,
    block_rate,
    minimal_repair_rate,
    optimal_age_replacement,
    optimal_block_replacement,
    optimal_minimal_repair,
)
from reliability_core.distributions import Lifetime, Weibull
from reliability_core.life_model.baseline.posterior import DRAWS, Posterior
from reliability_core.life_model.spread import Spread
from reliability_core.minimise import geometric_grid, lowest, refine
from reliability_core.renewal.imperfect_repair import imperfect_repair_rates
from reliability_core.renewal.other_work import cycle_beside_other_work

# How an interval is put into practice: by each part's age, the same with failures only patched, or at fixed dates.
Practice = Literal["age", "minimal_repair", "block"]
# Two more dimensions of the posterior's lattice, as standard normal deviations of the two costs.
COST_DEVIATIONS = special.ndtri((np.outer([23, 37], np.arange(DRAWS)) % DRAWS + 0.5) / DRAWS)


@dataclass(frozen=True)
class ExpectedCosts:
    """For each group of a posterior. Intervals and results have one row a group, and are NaN where a cost is."""

    posterior: Posterior
    planned: FloatArray
    failure: FloatArray
    practice: Practice = "age"
    retained: FloatArray | None = None
    """Under the `age` practice, the share of its age that a repair leaves in a part. None where repairs renew."""
    other_work: Lifetime | None = None
    """Under the `age` practice, the age at which a part gets planned work that goes on beside any interval."""
    spread: Spread | None = None
    """Under the `age` practice, how the parts in service differ."""
    cost_errors: FloatArray | None = None
    """As two columns, the relative standard errors of the planned cost and of the failure cost."""

    def curve(self, intervals: FloatArray) -> FloatArray:
        """The expected cost rate at a row of intervals for each group."""
        if self.practice == "block":
            return block_rate(self.posterior.typical, intervals, self.planned, self.failure)
        return self.posterior.average(self._rates(self.posterior.nodes, intervals))

    def at(self, interval: FloatArray) -> FloatArray:
        return np.full(interval.size, np.nan) if np.isnan(interval).all() else self.curve(interval[:, None])[:, 0]

    def run_to_failure(self) -> FloatArray:
        """With no interval. NaN under minimal repair, where a part that is never replaced has no steady cost."""
        if self.practice == "minimal_repair":
            return np.full(self.failure.shape, np.nan)
        return self.posterior.average(self._rate_of(*self._nodes_without_interval))

    def of_draws(self, interval: FloatArray) -> FloatArray:
        """The cost rate if each draw of the life and the costs were the truth. NaN or infinity is no interval."""
        draws, costs = self.posterior.draws, self
        if self.cost_errors is not None and self.cost_errors.any():
            errors = self.cost_errors.T[..., None]
            planned, failure = np.exp(errors * COST_DEVIATIONS[:, None] - errors**2 / 2)
            costs = replace(self, planned=self.planned[:, None] * planned, failure=self.failure[:, None] * failure)
        limited = np.isfinite(interval)[:, None]
        rates = costs._rates(draws, interval[:, None])[:, 0] if limited.any() else np.nan
        return np.where(limited, rates, costs._rate_of(*self._draws_without_interval))

    def best(self, minimum_saving: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The cheapest interval, if it saves enough, and the least failure cost at which one would."""
        typical = self.posterior.typical
        if np.isnan(self.planned).all():
            return np.nan * self.planned, np.nan * self.planned
        if self.practice == "block":
            return optimal_block_replacement(typical, self.planned, self.failure).interval, np.nan * self.planned
        if self.practice == "minimal_repair":
            ratio = self.planned / self.failure
            grid = geometric_grid(typical.age_at_hazard(ratio * 1e-3), typical.age_at_hazard(ratio * 200), 32)
            interval, rate = lowest(self.curve, grid, steps=14)
            pays = (interval < grid[:, -2]) & (self.at(grid[:, -1]) * (1 - minimum_saving) > rate)
            return np.where(pays & (self.chance_of_fewer_failures() > 0.5), interval, np.nan), np.nan * ratio

        # The rate is at least Cp / t, so no age below Cp over the run-to-failure rate can pay.
        youngest = np.fmin(self.planned / self.run_to_failure(), typical.age_at_hazard(0.02))
        grid = geometric_grid(0.9 * youngest, typical.age_at_hazard(12.0), 24)
        kept_planned, kept_failures = (
            ((1 - minimum_saving) * self.posterior.average(rates))[:, None] for rates in self._nodes_without_interval
        )

        def cost_ratio_allowed(replacements: FloatArray, failures: FloatArray) -> FloatArray:
            """Minus the greatest Cp / Cf at which each age pays."""
            return (failures - kept_failures) / np.maximum(replacements - kept_planned, 1e-300)

        replacements, failures = self._expected_events(grid)
        ratios = cost_ratio_allowed(replacements, failures)
        _, ratio = refine(
            lambda t: cost_ratio_allowed(*self._expected_events(t)), grid, ratios, ratios.argmin(axis=1), 4
        )
        rates = self.planned[:, None] * replacements + self.failure[:, None] * failures
        interval, rate = refine(self.curve, grid, rates, rates.argmin(axis=1), 11)
        pays = rate < (1 - 1e-9) * (1 - minimum_saving) * self.run_to_failure()
        return np.where(pays, interval, np.nan), np.where(ratio < -1e-6, self.planned / -ratio, np.nan)

    def chance_of_saving(self, interval: FloatArray) -> FloatArray:
        """The chance that the interval is truly cheaper than running to failure."""
        if self.practice == "minimal_repair":
            # A part that wears and is only ever patched costs more and more, so any interval wins in the end.
            return np.where(np.isnan(interval), np.nan, self.chance_of_fewer_failures())
        draws = self.posterior.draws
        rates = self.at(interval)[:, None] if self.practice == "block" else self._rates(draws, interval[:, None])[:, 0]
        return np.where(np.isnan(rates[:, 0]), np.nan, _chance(rates < self._rate_of(*self._draws_without_interval)))

    def chance_of_fewer_failures(self, by: float = 1e-9) -> FloatArray:
        """The chance of wear-out: that replacing at the B10 life cuts failures by more than this share."""
        draws = self.posterior.draws
        return _chance(age_replacement_rate(draws, draws.quantile(0.1), 0.0, 1.0) * draws.mean() < 1 - by)

    def true_optima(self) -> FloatArray:
        """The best interval if each draw were the truth; infinite where that is running to failure."""
        draws = self.posterior.draws
        # Only the plain Weibull has a quick solution.
        draws = draws if isinstance(draws, Weibull) and not draws.threshold.any() else draws[:, ::3]
        solve = optimal_minimal_repair if self.practice == "minimal_repair" else optimal_age_replacement
        optima = np.empty(draws.shape.shape)
        for chosen, lives in draws.families():
            rows = np.nonzero(chosen)[0]
            optima[chosen] = solve(lives, self.planned[rows], self.failure[rows]).interval
        return np.nan_to_num(optima, nan=np.inf)

    @property
    def _plain(self) -> bool:
        return self.retained is None and self.other_work is None and self.spread is None

    def _events(self, lives: Lifetime, intervals: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Planned replacements and failures for each unit of age, by group, interval and life."""
        if self.spread is not None:
            alike, events = replace(self, spread=None), 0.0
            for pace, share in zip(self.spread.pace.T, self.spread.share.T, strict=True):
                some = alike._events(lives.with_scale(lives.scale / pace[:, None]), intervals)
                events = events + share[:, None, None] * np.array(some)
            planned, failures = np.asarray(events)
            return planned, failures
        lives, ages = lives[:, None, :], intervals[..., None]
        if self.other_work is not None:
            fails, lived = cycle_beside_other_work(lives, ages, self.other_work[:, None, None])
            return (1 - fails) / lived, fails / lived
        if self.retained is not None:
            return imperfect_repair_rates(lives, ages, self.retained[:, None, None])
        hazard, lived = lives.cumulative_hazard(ages), lives.integrated_survival(ages)
        return np.exp(-hazard) / lived, -np.expm1(-hazard) / lived

    def _expected_events(self, intervals: FloatArray) -> tuple[FloatArray, FloatArray]:
        planned, failures = self._events(self.posterior.nodes, intervals)
        return self.posterior.average(planned), self.posterior.average(failures)

    @cached_property
    def _nodes_without_interval(self) -> tuple[FloatArray, FloatArray]:
        return self._events_without_interval(self.posterior.nodes)

    @cached_property
    def _draws_without_interval(self) -> tuple[FloatArray, FloatArray]:
        return self._events_without_interval(self.posterior.draws)

    def _events_without_interval(self, lives: Lifetime) -> tuple[FloatArray, FloatArray]:
        if self._plain:
            return np.zeros(lives.shape.shape), 1 / lives.mean()
        planned, failures = self._events(lives, np.full((len(self.planned), 1), np.inf))
        return planned[:, 0], failures[:, 0]

    def _rate_of(self, planned: FloatArray, failures: FloatArray) -> FloatArray:
        """The cost rate of the events without an interval."""
        of_other_work = 0.0 if self.other_work is None else _by_life(self.planned) * planned
        return _by_life(self.failure) * failures + of_other_work

    def _rates(self, lives: Lifetime, intervals: FloatArray) -> FloatArray:
        planned_cost, failure_cost = _by_life(self.planned)[:, None], _by_life(self.failure)[:, None]
        if np.isnan(planned_cost + failure_cost).all():
            return np.full((*intervals.shape, lives.shape.shape[1]), np.nan)
        if self._plain:
            rate = minimal_repair_rate if self.practice == "minimal_repair" else age_replacement_rate
            return rate(lives[:, None, :], intervals[..., None], planned_cost, failure_cost)
        planned, failures = self._events(lives, intervals)
        return planned_cost * planned + failure_cost * failures


def _by_life(cost: FloatArray) -> FloatArray:
    """A row for each group, with one cost or one for each draw."""
    return cost.reshape(len(cost), -1)


def _chance(holds: BoolArray) -> FloatArray:
    """The share of draws. They are too few to show certainty, unless there is only the one."""
    share = holds.mean(axis=1)
    return share if holds.shape[1] == 1 else np.clip(share, 0.01, 0.99)
