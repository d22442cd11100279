"""The last word on each group: the advice stands, or today's practice does, and a saving needs grounds."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, TextArray, quiet
from reliability_core.decisions.limit_step import CHANCE_TO_DEPART, Move, step_without_failures
from reliability_core.decisions.recommendation import Advice, Requirements
from wearout.tasks.pipeline.analyse.decisions.checks import Check
from wearout.tasks.pipeline.analyse.decisions.field import Field
from wearout.tasks.pipeline.analyse.decisions.groups import Groups

# A young fleet has yet to spend what it will. A saving of this many times the spend is past that excuse.
ABSURD_SAVING = 3.0


@dataclass(frozen=True)
class Verdicts:
    """One value for each group."""

    ground: TextArray
    """`model` where the advice is the model's best, and else the key of its words in `reasons.GROUNDS`."""
    interval: FloatArray
    cost_rate: FloatArray
    current_rate: FloatArray
    savings: FloatArray
    """Three rows, as rates: the saving claimed, and the ends of its range."""
    saving_check: Check


@quiet
def reach_verdicts(
    groups: Groups,
    field: Field,
    required: Requirements,
    advice: Advice,
    evidence: TextArray,
    doubted: BoolArray,
) -> Verdicts:
    """`doubted` says whether the group's model failed a check."""
    current, interval = groups.current_interval, advice.interval.copy()
    has_interval, no_model = ~np.isnan(current), evidence == "none"
    free = ~groups.follows_policy & np.isnan(advice.longest_reliable) & (evidence != "fixed")
    irregular = np.isfinite(field.other_work.scale)

    step = step_without_failures(field.wear_lives, current, groups.seen_age, field.planned_cost, field.failure_cost)
    may_step = (
        groups.may_lengthen & np.isfinite(step) & (groups.observed_failures <= field.fit.early_failures.sum(axis=0))
    )
    step = np.fmax(np.where(required.step > 0, np.floor(step / required.step) * required.step, step), current)
    interval[no_model] = np.where(may_step & np.isnan(required.minimum_reliability), step, current)[no_model]

    cost_rate, current_rate = advice.cost_rate.copy(), advice.current_cost_rate
    savings = np.array([current_rate - cost_rate, advice.saving_lower, advice.saving_upper])
    # Nothing is claimed from ages that no part has reached.
    unseen = (advice.move == Move.STEP) & (interval > groups.seen_age)
    savings[:2, unseen] = np.minimum(savings[:2, unseen], 0.0)

    yearly = np.where((evidence != "fixed") & (savings[0] > 0), savings[0] * groups.age_per_year, np.nan)
    spend = np.where(groups.spend_per_year > 0, groups.spend_per_year, np.nan)
    check = Check("saving", yearly, spend, yearly > spend)
    no_gain = np.isnan(interval) | check.failed | (advice.chance_beats_today < CHANCE_TO_DEPART)
    cases = {
        "remainder": groups.is_remainder & ~np.isnan(interval) & free,
        "unfailed_step": no_model & (interval > current),
        "unfailed": no_model & has_interval,
        "model": no_model,
        "doubted": free & np.where(doubted, has_interval | irregular, yearly > ABSURD_SAVING * spend),
        "irregular": free & irregular & no_gain,
        "barred": (advice.move == Move.BARRED) & (interval == current),
        "kept": (advice.move == Move.KEEP) & (interval == current),
        "step": (advice.move == Move.STEP) & (interval > current),
    }
    ground = np.select(list(cases.values()), list(cases), "model").astype(object)
    as_today = np.isin(ground, ("doubted", "irregular"))
    interval[as_today], cost_rate[as_today] = current[as_today], current_rate[as_today]
    interval[ground == "remainder"], cost_rate[ground == "remainder"] = np.nan, current_rate[ground == "remainder"]
    savings[:, as_today | (ground == "remainder") | ((doubted | check.failed) & (savings[0] > 0))] = np.nan
    savings[1], savings[2] = np.minimum(savings[0], savings[1]), np.maximum(savings[0], savings[2])
    return Verdicts(ground, interval, cost_rate, current_rate, savings, check)
