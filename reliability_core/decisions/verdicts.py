"""The facts that the `rules` look at, and the verdicts that they reach."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, TextArray, quiet
from reliability_core.decisions.limit_step import Move
from reliability_core.decisions.recommendation import Advice, Requirements
from reliability_core.decisions.rules import CHANGE, CHANGES, RULES
from reliability_core.thresholds import (
    CHANCE_TO_DEPART,
    CLEAR_SAVING,
    FIRM_EVIDENCE,
    LEAST_EVIDENCE,
    LEAST_SAVING,
    MODERATE_EVIDENCE,
    OWN_EVIDENCE,
    PROVEN_BY,
    SAME_INTERVAL,
    SHORTEST_INTERVAL,
    STRONG_EVIDENCE,
    SURE_WEAR,
)


@dataclass(frozen=True)
class Case:
    """All that the rules look at, with one value for each group."""

    advice: Advice
    required: Requirements
    evidence: TextArray
    failures: FloatArray
    """Of wear-out, at known ages."""
    unfailed_step: FloatArray
    """The interval to go on to where nothing has worn out: today's, or longer."""
    aged_replacements: FloatArray
    many_unplaced: BoolArray
    at_odds: BoolArray
    """Whether the lives of known age fail to speak for the rest."""
    fails_a_check: BoolArray
    saves_more_than_spent: BoolArray
    """That may be true of a young fleet, but is not claimed."""
    cost_orders: FloatArray
    """The orders behind the less certain of its two costs; infinite where both are given, or costs do not decide."""
    standing_action: TextArray
    """The last run's, where the group has no new evidence since; else None."""
    merged_within: FloatArray
    """The age within which a second failure is merged with the first; NaN where the lives are not from orders."""
    is_remainder: BoolArray
    more_than_money: BoolArray
    irregular: BoolArray
    """Whether planned work goes on at no regular age, such as on condition."""
    follows_policy: BoolArray

    @cached_property
    def has_model(self) -> BoolArray:
        return ~np.isin(self.evidence, ("none", "mtbf"))

    @cached_property
    def has_interval(self) -> BoolArray:
        return ~np.isnan(self.required.current_interval)

    @cached_property
    def has_costs(self) -> BoolArray:
        return ~np.isnan(self.required.planned_cost + self.required.failure_cost)

    @cached_property
    def is_free(self) -> BoolArray:
        """Whether the settings leave the interval to the records."""
        return ~self.follows_policy & np.isnan(self.advice.longest_reliable) & (self.evidence != "fixed")

    @cached_property
    def interval(self) -> FloatArray:
        """The one that the model proposes; NaN for running to failure."""
        return np.where(self.has_model, self.advice.interval, self.unfailed_step)

    @cached_property
    def proposes(self) -> BoolArray:
        return ~np.isnan(self.interval)

    @cached_property
    def touches_plans(self) -> BoolArray:
        """Whether the model would begin, keep or end any planned work."""
        return self.proposes | self.has_interval | self.irregular

    @cached_property
    def as_today(self) -> BoolArray:
        return self.interval == self.required.current_interval

    @property
    def is_barred(self) -> BoolArray:
        return self.advice.move == Move.BARRED

    @property
    def is_kept(self) -> BoolArray:
        return self.advice.move == Move.KEEP

    @property
    def is_step(self) -> BoolArray:
        return self.advice.move == Move.STEP

    @property
    def is_held_down(self) -> BoolArray:
        """Whether a minimum reliability shortens the interval."""
        return self.advice.longest_reliable < np.nan_to_num(self.advice.unconstrained_interval, nan=np.inf)

    @property
    def is_too_short(self) -> BoolArray:
        """No recorded life is shorter than the window, and that safe start passes for wear."""
        return self.is_free & ~self.has_interval & (self.interval < SHORTEST_INTERVAL * self.merged_within)

    @property
    def cost_is_thin(self) -> BoolArray:
        return self.cost_orders < LEAST_EVIDENCE

    @property
    def might_wear(self) -> BoolArray:
        leans = (self.advice.chance_of_wear > 0.5) & (self.failures < STRONG_EVIDENCE)
        return np.where(self.proposes, self.is_free & (self.failures < FIRM_EVIDENCE), leans)

    @cached_property
    def stays(self) -> BoolArray:
        """Whether it is still replaced, as only other groups' events or the passing of time speak against it."""
        return (self.advice.stays == 1) | ((self.standing_action == "replace") & self.proposes & self.irregular)

    @cached_property
    def waits(self) -> BoolArray:
        """Whether replacement would begin on no new evidence of its own, and for no clear gain."""
        was_left = (self.standing_action == "run_to_failure") | (self.standing_action == "collect_data")
        is_clear = ~self.is_weak & (self.advice.cost_rate < (1 - CLEAR_SAVING) * self.advice.current_cost_rate)
        return was_left & self.proposes & self.is_free & ~self.has_interval & self.has_costs & ~is_clear

    @cached_property
    def near_today(self) -> BoolArray:
        planned_by = np.where(self.has_model, self.advice.held_interval, self.interval)
        saves_little = np.abs(1 - self.advice.cost_rate / self.advice.current_cost_rate) < LEAST_SAVING
        near = np.abs(planned_by / self.required.current_interval - 1) <= SAME_INTERVAL
        return self.proposes & self.has_interval & (near | (saves_little & ~self.required.imposed))

    @cached_property
    def no_gain_over_condition(self) -> BoolArray:
        unsure = ~self.proposes | self.saves_more_than_spent | (self.advice.chance_beats_today < CHANCE_TO_DEPART)
        return self.irregular & self.is_free & self.has_model & unsure & ~self.stays

    @cached_property
    def wear_unproven(self) -> BoolArray:
        """With no costs to weigh, new planned work needs plenty of the group's own failures to show wear."""
        own = np.isin(self.evidence, OWN_EVIDENCE)
        proven = (self.advice.chance_of_wear >= SURE_WEAR) & (self.failures >= STRONG_EVIDENCE)
        return self.required.needs_clear_wear & own & ~proven & ~(self.is_kept | self.is_barred)

    @cached_property
    def is_weak(self) -> BoolArray:
        proven = (self.aged_replacements >= PROVEN_BY) & (self.interval >= self.required.current_interval)
        doubtful = ((self.failures < MODERATE_EVIDENCE) & ~proven) | self.many_unplaced | self.saves_more_than_spent
        doubtful |= self.advice.stays == 1
        return ((doubtful | (self.wear_unproven & self.proposes)) & (self.evidence != "fixed")) | self.at_odds

    @cached_property
    def is_withheld(self) -> BoolArray:
        """Whether a rule below will set the model's interval aside."""
        unproven = self.wear_unproven & self.might_wear
        withheld = (
            self.fails_a_check
            | self.cost_is_thin
            | self.no_gain_over_condition
            | unproven
            | self.waits
            | self.is_too_short
        )
        return withheld | (self.is_remainder & self.is_free)


@dataclass(frozen=True)
class Verdicts:
    """One value for each group."""

    verdict: TextArray
    grounds: TextArray
    action: TextArray
    interval: FloatArray
    """NaN unless the action is to replace."""


@quiet
def reach_verdicts(case: Case) -> Verdicts:
    """The first rule that holds of a group decides."""
    first = np.argmax([rule.holds(case) for rule in RULES], axis=0)
    verdict, grounds, action = (
        np.array([getattr(rule, name) for rule in RULES], dtype=object)[first]
        for name in ("verdict", "grounds", "action")
    )
    action = np.where(action == "as proposed", np.where(case.proposes, "replace", "run_to_failure"), action)
    action = np.where(action == "as before", case.standing_action, action)
    sooner = case.interval < case.required.current_interval
    change = np.select([~case.has_interval, sooner, case.proposes], CHANGES[:3], CHANGES[3])
    interval = np.where(action == "replace", case.interval, np.nan)
    return Verdicts(np.where(verdict == CHANGE, change, verdict), grounds, action, interval)
