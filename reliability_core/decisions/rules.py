"""The ordered table of rules that gives each group its one verdict. Everything else only shows it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from reliability_core.thresholds import LEAST_SAVING, SAME_INTERVAL

if TYPE_CHECKING:
    from reliability_core.arrays import BoolArray
    from reliability_core.decisions.verdicts import Case

Action = Literal["replace", "run_to_failure", "collect_data", "as proposed", "as before"]
CHANGE = "change"
"""Stands for whichever of `CHANGES` the interval makes."""
CHANGES = ("start_replacing", "replace_sooner", "replace_later", "stop_replacing")


@dataclass(frozen=True)
class Rule:
    grounds: str
    verdict: str
    action: Action
    meaning: str
    holds: Callable[["Case"], "BoolArray"]


# fmt: off
RULES = (
    Rule("more_than_money", "needs_review", "collect_data",
         "A failure puts more than money at stake, and no interval can be advised.",
         lambda case: case.more_than_money & (~case.proposes | case.is_withheld)),
    Rule("no_part_named", "run_to_failure", "run_to_failure",
         "These failures name no part, where others of the class do. There is nothing to replace.",
         lambda case: case.is_remainder & case.is_free & case.has_model & case.proposes),
    Rule("fails_too_often", "needs_review", "collect_data",
         "It fails every few days, which is too often to tell wear from the merging of orders.",
         lambda case: case.is_too_short),
    Rule("few_cost_orders", "keep_practice", "collect_data",
         "A cost that decides rests on one or two orders.",
         lambda case: case.cost_is_thin & case.touches_plans),
    Rule("failed_check", "keep_practice", "collect_data",
         "The model or its saving fails a check against the records.",
         lambda case: case.fails_a_check & case.touches_plans),
    Rule("no_wear_out_yet", "keep_interval", "replace",
         "The records hold no failure that could set a better interval.",
         lambda case: ~case.has_model & case.as_today),
    Rule("no_life_model", "collect_data", "collect_data",
         "No failure has a known age.",
         lambda case: ~case.has_model & ~case.proposes),
    Rule("on_condition", "keep_practice", "collect_data",
         "Parts go at no regular age, and no age limit is surely better.",
         lambda case: case.no_gain_over_condition),
    Rule("wear_unproven", "collect_data", "collect_data",
         "There are no costs to weigh, and the failures are too few to show whether it wears.",
         lambda case: case.wear_unproven & case.might_wear),
    Rule("no_new_evidence", "keep_practice", "as before",
         "The model now leans to replacing, but the group has had no event since the last run.",
         lambda case: case.waits),
    Rule("costs_incomplete", "keep_interval", "replace",
         "A longer interval cannot be judged without knowing all that a failure costs.",
         lambda case: case.is_barred & case.as_today),
    Rule("no_sure_gain", "keep_interval", "replace",
         "No other interval is surely cheaper.",
         lambda case: case.is_kept & case.as_today),
    Rule("near_best", "keep_interval", "replace",
         f"Today's interval is within {SAME_INTERVAL:.0%} of the best, or within {LEAST_SAVING:.0%} of its cost.",
         lambda case: case.near_today),
    Rule("no_interval_pays", "run_to_failure", "run_to_failure",
         "It is run to failure today, and no interval is better.",
         lambda case: ~case.proposes & ~case.has_interval),
    Rule("weak_evidence", "provisional", "as proposed",
         "A change is the best guess, but on weak evidence. It makes no work until it is approved.",
         lambda case: case.is_weak),
    Rule("no_costs", "by_reliability", "as proposed",
         "There are no costs to weigh, so reliability or the site's policy decides.",
         lambda case: ~case.has_costs),
    Rule("step", CHANGE, "replace",
         "Longer looks cheaper, but few parts have been older, so it is one step.",
         lambda case: ~case.has_model | case.is_step),
    Rule("as_set", CHANGE, "as proposed",
         "A policy or a minimum reliability in the settings decides.",
         lambda case: case.follows_policy | case.is_held_down),
    Rule("likely_cheaper", CHANGE, "as proposed",
         "It has the least expected cost, though the saving's range includes a loss.",
         lambda case: case.advice.saving_lower < 0),
    Rule("cheaper", CHANGE, "as proposed",
         "It has the least expected cost.",
         lambda case: case.proposes | ~case.proposes),
)
# fmt: on
GROUNDS = tuple(rule.grounds for rule in RULES)
VERDICTS = (*CHANGES, *dict.fromkeys(rule.verdict for rule in RULES if rule.verdict != CHANGE))
