"""The interval to recommend: least expected cost under uncertainty, within what the site asks for."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import BoolArray, FloatArray, IntArray, floats, quiet
from reliability_core.expected_costs import ExpectedCosts, Practice
from reliability_core.lives import Lives
from reliability_core.policies import reliability_interval
from reliability_core.posteriors.posterior import Posterior
from reliability_core.posteriors.prior import STARTING_SHAPE, Prior
from reliability_core.posteriors.weibull import locates_scale, weibull_posterior

PLAUSIBLE = (0.1, 0.9)
# With no costs to weigh, replacing must be this likely to prevent this share of failures.
CLEAR_WEAR_CHANCE, CLEAR_WEAR_SHARE = 0.8, 0.25
# An interval that a policy imposes has no cost optimum to stay near, so it is held while it moves less than this.
IMPOSED_DRIFT = 0.05
# The trial intervals of a cost curve, as powers of a ratio around the recommendation.
CURVE_POWERS = np.arange(-14, 18)


@dataclass(frozen=True)
class Recommendation:
    """One value for each group. Rates are costs for each unit of age, averaged over what the data leave uncertain."""

    interval: FloatArray
    """The age at which to replace; NaN where running to failure is the advice, or nothing has failed."""
    interval_lower: FloatArray
    interval_upper: FloatArray
    """The true best age lies in this range four times in five. Infinite where running to failure may be best."""
    cost_rate: FloatArray
    run_to_failure_cost_rate: FloatArray
    chance_beats_run_to_failure: FloatArray
    reliability: FloatArray
    """The chance that a new part lasts the interval."""
    break_even_failure_cost: FloatArray
    """The failure cost from which replacement would be advised; NaN where it never would."""


@dataclass(frozen=True)
class Advice(Recommendation):
    """A recommendation, with what a site's terms did to it."""

    unconstrained_interval: FloatArray
    """Before the minimum reliability and the step."""
    longest_reliable: FloatArray
    held_interval: FloatArray
    current_cost_rate: FloatArray
    chance_of_wear: FloatArray
    curve_intervals: FloatArray
    curve_cost_rates: FloatArray


@dataclass(frozen=True)
class Terms:
    """What a site asks for each group. NaN is "not set"."""

    planned_cost: FloatArray
    failure_cost: FloatArray
    minimum_saving: FloatArray
    imposed: BoolArray
    """Whether `imposed_interval` stands in place of the least expected cost."""
    imposed_interval: FloatArray
    imposed_reliability: FloatArray
    """The target, where that interval comes from one."""
    needs_clear_wear: BoolArray
    minimum_reliability: FloatArray
    step: FloatArray
    current_interval: FloatArray
    previous_interval: FloatArray
    hold_tolerance: FloatArray

    def take(self, groups: IntArray) -> "Terms":
        return Terms(*(getattr(self, field.name)[groups] for field in fields(self)))


def recommend_replacement(
    lives: Lives, planned_cost: ArrayLike, failure_cost: ArrayLike, minimum_saving: float = 0.01
) -> Recommendation:
    """The replacement age with the least cost rate, averaged over every Weibull life that the data allow.

    The prior is flat in log scale, with log shape normal around ln 1.7 with deviation 0.6, so one failure is enough.
    Where most parts have survived, it leans a little less towards low shapes. Each group is judged alone.
    Assumes that a replacement is as good as new.
    """
    planned, failure = (np.broadcast_to(floats(cost), lives.groups) for cost in (planned_cost, failure_cost))
    if not np.all((planned > 0) & (failure > 0) & np.isfinite(planned + failure)):
        raise ValueError("planned_cost and failure_cost must be numbers above zero.")
    answers = np.full((len(fields(Recommendation)), lives.groups), np.nan)
    located = np.flatnonzero(locates_scale(lives))
    for start in range(0, located.size, 200):
        rows = located[start : start + 200]
        unset, no, saving = np.full(rows.size, np.nan), np.zeros(rows.size, bool), np.full(rows.size, minimum_saving)
        terms = Terms(planned[rows], failure[rows], saving, no, unset, unset, no, unset, unset, unset, unset, unset)
        advice = advise(weibull_posterior(lives.take(rows), Prior.around(np.full(rows.size, STARTING_SHAPE))), terms)
        answers[:, rows] = [getattr(advice, field.name) for field in fields(Recommendation)]
    return Recommendation(*answers)


@quiet
def advise(posterior: Posterior, terms: Terms, practice: Practice = "age") -> Advice:
    """Choose each group's interval, fit it to the site's terms, and say what it is worth."""
    costs = ExpectedCosts(posterior, terms.planned_cost, terms.failure_cost, practice)
    run_to_failure, chance_of_wear = costs.run_to_failure(), costs.chance_of_fewer_failures()
    cheapest, break_even = costs.best(terms.minimum_saving)
    unconstrained = np.where(terms.imposed, terms.imposed_interval, cheapest)
    if terms.needs_clear_wear.any():
        unclear = costs.chance_of_fewer_failures(CLEAR_WEAR_SHARE) < CLEAR_WEAR_CHANCE
        unconstrained[terms.needs_clear_wear & unclear] = np.nan

    # Replacing a part that does not wear makes it no more reliable.
    longest = np.where(chance_of_wear > 0.5, _age_at_reliability(posterior, terms.minimum_reliability), np.nan)
    interval = _on_step(np.fmin(unconstrained, longest), longest, costs, terms)
    rate = costs.at(interval)
    stopped_paying = ~terms.imposed & np.isnan(longest) & (rate > (1 - terms.minimum_saving) * run_to_failure)
    interval[stopped_paying] = np.nan
    rate = np.where(np.isnan(interval), run_to_failure, rate)

    lower, upper = _plausible_range(interval, costs, terms)
    curve_intervals = _trial_intervals(posterior, interval, terms.current_interval)
    return Advice(
        interval=interval,
        interval_lower=lower,
        interval_upper=upper,
        cost_rate=rate,
        run_to_failure_cost_rate=run_to_failure,
        chance_beats_run_to_failure=costs.chance_of_saving(interval),
        reliability=posterior.average(posterior.nodes.survival(interval[:, None])),
        break_even_failure_cost=break_even,
        unconstrained_interval=unconstrained,
        longest_reliable=longest,
        held_interval=_held(interval, rate, longest, costs, terms),
        current_cost_rate=np.where(np.isnan(terms.current_interval), run_to_failure, costs.at(terms.current_interval)),
        chance_of_wear=chance_of_wear,
        curve_intervals=curve_intervals,
        curve_cost_rates=costs.curve(curve_intervals),
    )


def _age_at_reliability(posterior: Posterior, reliability: FloatArray) -> FloatArray:
    """The oldest age that a new part has this chance of reaching, given all that is uncertain."""
    if np.isnan(reliability).all():
        return reliability
    ages = reliability_interval(posterior.nodes, reliability[:, None])
    low, high = np.maximum(ages.min(axis=1), 1e-100), np.minimum(ages.max(axis=1), 1e100)
    for _ in range(32):
        middle = np.sqrt(low * high)
        reached = posterior.average(posterior.nodes.survival(middle[:, None])) >= reliability
        low, high = np.where(reached, middle, low), np.where(reached, high, middle)
    return low


def _on_step(interval: FloatArray, longest: FloatArray, costs: ExpectedCosts, terms: Terms) -> FloatArray:
    """The better of the multiples on either side. Reliability goes first: where no multiple keeps it, none is taken."""
    if np.isnan(terms.step).all():
        return interval
    shorter = np.floor(interval / terms.step + 1e-9) * terms.step
    longer = shorter + terms.step
    nearer = longer * shorter < interval**2
    better = np.where(terms.imposed, nearer, costs.at(longer) < costs.at(shorter)) | (shorter == 0)
    allowed = ~(longer > longest) & np.isnan(terms.imposed_reliability)
    return np.where(better & allowed, longer, np.where(shorter > 0, shorter, interval))


def _held(
    interval: FloatArray, rate: FloatArray, longest: FloatArray, costs: ExpectedCosts, terms: Terms
) -> FloatArray:
    """The previous interval, where it still meets the terms and is nearly as good."""
    previous = terms.previous_interval
    as_cheap = ~(costs.at(previous) > (1 + terms.hold_tolerance) * rate)
    near = ~terms.imposed | (np.abs(previous / interval - 1) <= IMPOSED_DRIFT * (terms.hold_tolerance > 0))
    # A step of calendar time shifts a little with the group's usage.
    off_step = np.abs(np.round(previous / terms.step) * terms.step / previous - 1) > 0.02
    holds = np.isfinite(previous + interval) & as_cheap & near & ~off_step & ~(previous > longest)
    return np.where(holds, previous, interval)


def _plausible_range(interval: FloatArray, costs: ExpectedCosts, terms: Terms) -> tuple[FloatArray, FloatArray]:
    """The middle of the intervals that the policy would give if the truth were known, stretched to hold the advice."""

    def middle(optima: FloatArray) -> FloatArray:
        return np.quantile(optima, PLAUSIBLE, axis=1, method="nearest")

    bounds = np.full((2, interval.size), np.nan)
    if not terms.imposed.all():
        bounds = np.where(terms.imposed, np.nan, middle(costs.true_optima()))
    if (by_reliability := ~np.isnan(terms.imposed_reliability)).any():
        ages = reliability_interval(costs.posterior.draws, terms.imposed_reliability[:, None])
        bounds = np.where(by_reliability, middle(ages), bounds)
    return np.minimum(bounds[0], interval), np.maximum(bounds[1], interval)


def _trial_intervals(posterior: Posterior, interval: FloatArray, current: FloatArray) -> FloatArray:
    """Intervals around the recommended one, or else the median life, that reach past today's."""
    centre = np.where(np.isnan(interval), posterior.typical.quantile(0.5), interval)
    reach = np.fmax(
        (1.25 * current / centre) ** (1 / CURVE_POWERS[-1]), (0.8 * current / centre) ** (1 / CURVE_POWERS[0])
    )
    return centre[:, None] * np.fmax(reach, 1.1)[:, None] ** CURVE_POWERS
