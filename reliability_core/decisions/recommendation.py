"""The interval to recommend: least expected cost under uncertainty, within what the site asks for."""

from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import BoolArray, FloatArray, IntArray, floats, quiet
from reliability_core.decisions.expected_costs import ExpectedCosts, Practice
from reliability_core.decisions.limit_step import Move, limit_step
from reliability_core.decisions.policies import reliability_interval
from reliability_core.distributions import Lifetime
from reliability_core.life_model.baseline.posterior import Posterior
from reliability_core.life_model.baseline.prior import STARTING_SHAPE, Prior
from reliability_core.life_model.baseline.weibull import locates_scale, weibull_posterior
from reliability_core.life_model.spread import Spread
from reliability_core.lives import Lives
from reliability_core.thresholds import CLEAR_SAVING

# The quantiles of the true best age that are given as its range.
PLAUSIBLE = (0.1, 0.9)
# With no costs to weigh, replacing must be this likely to prevent this share of failures.
CLEAR_WEAR_CHANCE, CLEAR_WEAR_SHARE = 0.8, 0.25
# An interval that a policy imposes has no cost optimum to stay near, so it is held while it moves less than this.
IMPOSED_DRIFT = 0.05
# The trial intervals of a cost curve, as powers of a ratio around the recommendation.
CURVE_POWERS = np.arange(-14, 18)
# So many groups at a time keep the quadrature's arrays small.
BATCH_GROUPS = 200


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
    """A recommendation, with what a site's requirements did to it."""

    unconstrained_interval: FloatArray
    """Before the minimum reliability and the step."""
    longest_reliable: FloatArray
    held_interval: FloatArray
    current_cost_rate: FloatArray
    chance_of_wear: FloatArray
    move: FloatArray
    """A `Move` from today's interval."""
    stays: FloatArray
    """1 where the interval stands only because nothing has happened since it was advised."""
    chance_beats_today: FloatArray
    saving_lower: FloatArray
    saving_upper: FloatArray
    """The true saving against today's practice, as a rate, lies in this range four times in five."""
    curve_intervals: FloatArray
    curve_cost_rates: FloatArray


@dataclass(frozen=True)
class Evidence:
    """What the model and the records say of each group besides its baseline."""

    seen_age: FloatArray
    """The age up to which the life is known, and at least today's interval. NaN lifts all caution."""
    may_lengthen: BoolArray
    retained: FloatArray
    """The share of its age that a repair leaves in a part."""
    other_work: Lifetime
    """The age at which a part gets planned work that follows no interval; NaN where there is none."""
    spread: Spread
    cost_errors: FloatArray

    def take(self, groups: IntArray) -> "Evidence":
        return Evidence(*(getattr(self, field.name)[groups] for field in fields(self)))


@dataclass(frozen=True)
class Requirements:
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
    unchanged: BoolArray
    """Whether that interval was advised on just the evidence that the group still has."""

    def take(self, groups: IntArray) -> "Requirements":
        return Requirements(*(getattr(self, field.name)[groups] for field in fields(self)))


def recommend_replacement(
    lives: Lives, planned_cost: ArrayLike, failure_cost: ArrayLike, minimum_saving: float = 0.01
) -> Recommendation:
    """The replacement age with the least cost rate, averaged over every Weibull life that the data allow.

    It minimises E[(Cp R(t) + Cf F(t)) / M(t)] over the posterior of each group's `lives`, where Cp is `planned_cost`,
    Cf is `failure_cost`, R the survival, F = 1 - R and M the integral of R. An age is given only if it saves the
    share `minimum_saving` of E[Cf / mean life], the rate of running to failure.

    The prior is flat in log scale, with log shape normal around ln 1.7 with deviation 0.6, so one failure is enough.
    Where most parts have survived, it leans a little less towards low shapes. Each group is judged alone.
    Assumes that a replacement is as good as new.
    """
    planned, failure = (np.broadcast_to(floats(cost), lives.groups) for cost in (planned_cost, failure_cost))
    if not np.all((planned > 0) & (failure > 0) & np.isfinite(planned + failure)):
        raise ValueError("planned_cost and failure_cost must be numbers above zero.")
    answers = np.full((len(fields(Recommendation)), lives.groups), np.nan)
    located = np.flatnonzero(locates_scale(lives))
    for start in range(0, located.size, BATCH_GROUPS):
        rows = located[start : start + BATCH_GROUPS]
        unset, no, saving = np.full(rows.size, np.nan), np.zeros(rows.size, bool), np.full(rows.size, minimum_saving)
        required = Requirements(
            planned[rows], failure[rows], saving, no, unset, unset, no, unset, unset, unset, unset, unset, no
        )
        advice = advise(weibull_posterior(lives.take(rows), Prior.around(np.full(rows.size, STARTING_SHAPE))), required)
        answers[:, rows] = [getattr(advice, field.name) for field in fields(Recommendation)]
    return Recommendation(*answers)


@quiet
def advise(
    posterior: Posterior, required: Requirements, practice: Practice = "age", evidence: Evidence | None = None
) -> Advice:
    """Choose each group's interval, fit it to the site's requirements, and say what it is worth."""
    costs = ExpectedCosts(posterior, required.planned_cost, required.failure_cost, practice)
    if evidence:
        spread = evidence.spread if practice == "age" and evidence.spread.matters.any() else None
        costs = replace(costs, spread=spread, cost_errors=evidence.cost_errors)
    if evidence and practice == "age" and evidence.retained.any():
        costs = replace(costs, retained=evidence.retained)
    failures_alone = costs
    if evidence and practice == "age" and np.isfinite(evidence.other_work.scale).all():
        costs = replace(costs, other_work=evidence.other_work)
    run_to_failure, chance_of_wear = costs.run_to_failure(), costs.chance_of_fewer_failures()
    cheapest, break_even = costs.best(required.minimum_saving)
    unconstrained = np.where(required.imposed, required.imposed_interval, cheapest)
    if required.needs_clear_wear.any():
        unclear = costs.chance_of_fewer_failures(CLEAR_WEAR_SHARE) < CLEAR_WEAR_CHANCE
        unconstrained[required.needs_clear_wear & unclear] = np.nan

    current, move = required.current_interval, np.full(cheapest.size, Move.BEST)
    optima = np.full((cheapest.size, 1), np.inf) if required.imposed.all() else costs.true_optima()
    if evidence and practice == "age":
        unconstrained, move = limit_step(
            costs, optima, unconstrained, current, evidence.seen_age, evidence.may_lengthen, required.minimum_saving
        )

    # Replacing a part that does not wear makes it no more reliable.
    longest = np.where(chance_of_wear > 0.5, _age_at_reliability(posterior, required.minimum_reliability), np.nan)
    interval = _on_step(np.fmin(unconstrained, longest), longest, costs, required)
    as_today = (move >= Move.KEEP) & ~(longest < current)
    interval[as_today] = current[as_today]
    rate = costs.at(interval)
    stopped_paying = ~required.imposed & np.isnan(longest) & (rate > (1 - required.minimum_saving) * run_to_failure)
    interval[stopped_paying & (move == Move.BEST)] = np.nan
    rate = np.where(np.isnan(interval), run_to_failure, rate)
    stays = required.unchanged & np.isnan(interval) & np.isnan(current) & ~required.imposed
    if stays.any():
        as_before = costs.at(required.previous_interval)
        stays &= as_before <= (1 + CLEAR_SAVING) * run_to_failure
        interval[stays], rate[stays] = required.previous_interval[stays], as_before[stays]

    lower, upper = _plausible_range(interval, optima, costs, required)
    current_rate = np.where(np.isnan(current), run_to_failure, costs.at(current))
    saved = costs.of_draws(current) - costs.of_draws(interval)
    savings = np.quantile(saved, PLAUSIBLE, axis=1)
    if practice == "block":
        savings[:] = np.nan
    curve_intervals = _trial_intervals(posterior, interval, required.current_interval)
    return Advice(
        interval=interval,
        interval_lower=lower,
        interval_upper=upper,
        cost_rate=rate,
        run_to_failure_cost_rate=failures_alone.run_to_failure(),
        chance_beats_run_to_failure=failures_alone.chance_of_saving(interval),
        reliability=posterior.average(posterior.nodes.survival(interval[:, None])),
        break_even_failure_cost=break_even,
        unconstrained_interval=unconstrained,
        longest_reliable=longest,
        held_interval=np.where(as_today, interval, _held(interval, rate, longest, costs, required)),
        current_cost_rate=current_rate,
        move=move.astype(np.float64),
        stays=stays.astype(np.float64),
        chance_beats_today=(saved > 0).mean(axis=1),
        saving_lower=savings[0],
        saving_upper=savings[1],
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


def _on_step(interval: FloatArray, longest: FloatArray, costs: ExpectedCosts, required: Requirements) -> FloatArray:
    """The better of the multiples on either side. Reliability goes first: where no multiple keeps it, none is taken."""
    if np.isnan(required.step).all():
        return interval
    shorter = np.floor(interval / required.step + 1e-9) * required.step
    longer = shorter + required.step
    nearer = longer * shorter < interval**2
    better = np.where(required.imposed, nearer, costs.at(longer) < costs.at(shorter)) | (shorter == 0)
    allowed = ~(longer > longest) & np.isnan(required.imposed_reliability)
    return np.where(better & allowed, longer, np.where(shorter > 0, shorter, interval))


def _held(
    interval: FloatArray, rate: FloatArray, longest: FloatArray, costs: ExpectedCosts, required: Requirements
) -> FloatArray:
    """The previous interval, where it still meets the requirements and is nearly as good."""
    previous = required.previous_interval
    as_cheap = ~(costs.at(previous) > (1 + required.hold_tolerance) * rate)
    near = ~required.imposed | (np.abs(previous / interval - 1) <= IMPOSED_DRIFT * (required.hold_tolerance > 0))
    # A step of calendar time shifts a little with the group's usage.
    off_step = np.abs(np.round(previous / required.step) * required.step / previous - 1) > 0.02
    holds = np.isfinite(previous + interval) & as_cheap & near & ~off_step & ~(previous > longest)
    return np.where(holds, previous, interval)


def _plausible_range(
    interval: FloatArray, optima: FloatArray, costs: ExpectedCosts, required: Requirements
) -> tuple[FloatArray, FloatArray]:
    """The middle of the intervals that the policy would give if the truth were known, stretched to hold the advice."""

    def middle(optima: FloatArray) -> FloatArray:
        return np.quantile(optima, PLAUSIBLE, axis=1, method="nearest")

    bounds = np.full((2, interval.size), np.nan)
    if not required.imposed.all():
        bounds = np.where(required.imposed, np.nan, middle(optima))
    if (by_reliability := ~np.isnan(required.imposed_reliability)).any():
        ages = reliability_interval(costs.posterior.draws, required.imposed_reliability[:, None])
        bounds = np.where(by_reliability, middle(ages), bounds)
    return np.minimum(bounds[0], interval), np.maximum(bounds[1], interval)


def _trial_intervals(posterior: Posterior, interval: FloatArray, current: FloatArray) -> FloatArray:
    """Intervals around the recommended one, or else the median life, that reach past today's."""
    centre = np.where(np.isnan(interval), posterior.typical.quantile(0.5), interval)
    reach = np.fmax(
        (1.25 * current / centre) ** (1 / CURVE_POWERS[-1]), (0.8 * current / centre) ** (1 / CURVE_POWERS[0])
    )
    return centre[:, None] * np.fmax(reach, 1.1)[:, None] ** CURVE_POWERS
