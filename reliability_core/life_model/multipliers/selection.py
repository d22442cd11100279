"""Scoring models on past periods, each fitted only to what came before, and choosing among them."""

from dataclasses import dataclass, replace

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, floats, quiet
from reliability_core.life_model.multipliers.backfitting import Backfit, Terms
from reliability_core.life_model.multipliers.records import PERIODS, Records, Spells
from reliability_core.life_model.multipliers.totals import Totals
from reliability_core.scoring import area_under_curve, brier_score, log_loss
from reliability_core.thresholds import AGE_MARGIN, FIRM_EVIDENCE, STRONG_EVIDENCE, TO_OVERRULE_AGE

SCORED = ((PERIODS - 6, PERIODS - 4), (PERIODS - 4, PERIODS - 2), (PERIODS - 2, PERIODS))
"""The first period and the end of each stretch that is scored."""
TIE = 0.1
"""Total log losses this close are a tie, and then a term stays, since the whole record gives evidence for it."""
CLEAR_GAIN = 3.0
"""What fading must gain, since nothing else speaks for it."""


@dataclass(frozen=True)
class Score:
    terms: Terms
    first_period: int
    end_period: int
    predictions: int
    expected_failures: float
    actual_failures: int
    brier: float
    log_loss: float
    auc: float
    loss_by_group: FloatArray
    failures_by_group: FloatArray


@dataclass(frozen=True)
class Selection:
    chosen: Terms
    scores: list[Score]
    age_misleads: BoolArray
    """For each group, whether the same terms foretold its failures far better at a constant rate."""


def select_model(records: Records, supported: Terms) -> Selection:
    """Add each `supported` term in turn, and keep it unless it foretold the past worse."""
    spells = records.spells()
    stretches = []
    for first, end in SCORED:
        before = Totals(records.slots, spells.between(0, first), first)
        had_failed = (before.group_failures.sum(axis=(0, 1)) > 0)[records.slots.group[spells.slot]]
        after = spells.between(first, end, had_failed & (spells.log_full > spells.log_from))
        stretches += [(before, after, end)] if after.slot.size else []
    scores: dict[Terms, list[Score]] = {}

    def scored(terms: Terms) -> list[Score]:
        if terms not in scores:
            scores[terms] = [_score(terms, *each) for each in stretches]
        return scores[terms]

    def loss(terms: Terms) -> float:
        return sum(score.log_loss * score.predictions for score in scored(terms))

    loss(Terms())
    decisive = sum(score.actual_failures for score in scores[Terms()]) >= FIRM_EVIDENCE
    tie = TIE if decisive else np.inf
    chosen = Terms(age=True)
    for name in ("recent_level", "attributes", "own_record"):
        richer = replace(chosen, **{name: True})
        if getattr(supported, name) and loss(richer) <= loss(chosen) + tie:
            chosen = richer
    fading = replace(chosen, fading=True)
    if decisive and (chosen.attributes or chosen.own_record) and loss(fading) < loss(chosen) - CLEAR_GAIN:
        chosen = fading
    ageless, none = replace(chosen, age=False), np.zeros(records.slots.groups)
    failures = sum((score.failures_by_group for score in scores[Terms()]), none)
    by_age, without = (sum((score.loss_by_group for score in scored(terms)), none) for terms in (chosen, ageless))
    misleads = (failures >= STRONG_EVIDENCE) & (by_age - without > TO_OVERRULE_AGE) & (by_age > AGE_MARGIN * without)
    return Selection(chosen, [score for each in scores.values() for score in each], misleads)


@quiet
def _score(terms: Terms, before: Totals, after: Spells, end: int) -> Score:
    """Each later spell is one prediction. One that a planned replacement cut short is judged on the time served."""
    model, slots, failed = Backfit(before, terms), before.slots, after.failed
    to_period_end, served = model.hazard_between(after, np.array([after.log_full, after.log_to]))
    chance = -np.expm1(-to_period_end)
    # Chances that differ only by rounding are a tie.
    measures = brier_score(chance, failed), log_loss(chance, failed), area_under_curve(chance.round(12), failed)
    losses = -np.log(np.clip(np.where(failed, chance, 1 - chance), 1e-12, 1))
    by_group = (floats(np.bincount(slots.group[after.slot], each, slots.groups)) for each in (losses, failed))
    return Score(terms, before.periods, end, failed.size, float(served.sum()), int(failed.sum()), *measures, *by_group)
