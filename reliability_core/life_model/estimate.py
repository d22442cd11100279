"""Fitting the life model, whose formula is in this package's docstring. Each step takes those before it as known."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import starmap
from typing import Any

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, Mapper, quiet
from reliability_core.fitting.no_failures import weibayes_scale
from reliability_core.life_model.baseline.binning import bin_lives, joined
from reliability_core.life_model.baseline.fit import Baseline, GroupFacts, fit_baseline
from reliability_core.life_model.baseline.unknown_age import UnknownAgeLives
from reliability_core.life_model.checks import far_apart, unknown_age_failures
from reliability_core.life_model.distributions import LifeModels
from reliability_core.life_model.early_failures import EarlyFailures
from reliability_core.life_model.multipliers.fit import Multipliers, fit_multipliers
from reliability_core.life_model.multipliers.records import Slots
from reliability_core.life_model.part_lives import PartLives
from reliability_core.life_model.part_models import Repairs, early_share
from reliability_core.life_model.repair_effects.effects import Effects
from reliability_core.life_model.repair_effects.search import RepairEffects, find_effects
from reliability_core.life_model.repair_effects.unnamed import UnnamedCandidates, share_unnamed
from reliability_core.lives import Lives

OUTLIVED_HAZARD = np.log(1000)
"""A part that had less than one chance in a thousand of reaching its age is sturdier than its place."""
BATCH_LIVES = 150_000


@dataclass(frozen=True)
class LifeModel:
    """The fit. Arrays have one value for each group unless they are said to be of lives."""

    facts: GroupFacts
    lives: PartLives
    """As the model takes them, which is with the failures that name no part shared out."""
    shared_failures: FloatArray
    """Gained by that sharing; below zero for the group that gave them up."""
    found: RepairEffects
    multipliers: Multipliers
    baseline: Baseline
    today: FloatArray
    """The multiple at which the baseline stands: the latest level, times the mean ratio of the parts in service."""
    weibayes_scale: FloatArray
    """A cautious scale, for where nothing has worn out."""

    @property
    def effects(self) -> Effects:
        return self.found.effects

    @property
    def is_textbook(self) -> BoolArray:
        """Whether the model is no more than a distribution fitted to the recorded lives."""
        return ~(
            self.effects.any | self.multipliers.differ | self.multipliers.age_misleads | (self.shared_failures != 0)
        )

    @cached_property
    def early(self) -> EarlyFailures:
        return self.count_early(self.lives)

    @cached_property
    def repairs(self) -> Repairs:
        after_repair, when_new = self.early.hazard
        return Repairs(self.effects.window, after_repair, when_new, self.effects.retained)

    @cached_property
    @quiet
    def unplaced_rate(self) -> FloatArray:
        """Of the failures that end no life, for each unit of age. A rate that is given, or is the MTBF's, has them."""
        beside = ~np.isin(self.baseline.evidence, ("fixed", "none", "mtbf"))
        return np.nan_to_num(self.facts.unplaced_failures / self.facts.operating_time, posinf=0.0) * beside

    @cached_property
    def unknown_age_counts(self) -> tuple[FloatArray, FloatArray]:
        """The failures of the parts of unknown age, and as two rows the least and the most that the baseline allows."""
        lives = self.lives.where(self.lives.observed & ~self.lives.age_known)
        allowed = self._unknown_age_failures(lives, lives.entry_age)
        return lives.failures, np.sort(lives.segments.sum(allowed.T).T, axis=0)

    @cached_property
    def unknown_age_ratio(self) -> FloatArray:
        """Lives of known age begin at a failure, so they can come from a few bad places and speak for no others."""
        recorded, allowed = self.unknown_age_counts
        # A part's age is taken at its lower bound, and that count is what the ratio scales.
        expected = np.clip(recorded, *allowed)
        unlike = far_apart(expected, recorded) & ~self.facts.is_fixed & (self.baseline.evidence != "mtbf")
        return np.where(unlike, (recorded + 0.5) / (expected + 0.5), 1.0)

    def count_early(self, lives: PartLives) -> EarlyFailures:
        """Of these lives, or of those that the records hold."""
        some = lives.where(self.effects.window[lives.group] > 0)
        within = np.clip(some.windows(self.effects), some.entry_age, some.age)
        return EarlyFailures.count(some, self.effects, self._wear_hazard(some, some.entry_age, within))

    def expected_failures(self, lives: PartLives, first_age: FloatArray) -> FloatArray:
        """As two rows, each group's least and most among these lives, from an age to their ends."""
        window, hazard = lives.windows(self.effects), self._early_hazard(lives)
        early = hazard * (early_share(lives.age, window) - early_share(first_age, window))
        known = np.nan_to_num(self._wear_hazard(lives, first_age, lives.age) + early)
        unknown = self._unknown_age_failures(lives, first_age) * self.unknown_age_ratio[lives.group]
        return np.sort(lives.segments.sum(np.where(lives.age_known, known, unknown).T).T, axis=0)

    @quiet
    def parts(self) -> dict[str, Any]:
        """The model of each part in service, as the columns that `PartModels` reads."""
        rows = np.flatnonzero(self.lives.in_service)
        virtual_age, lives = self.lives.virtual_age[rows], self.lives.where(rows)
        group, stretch = lives.group, self.effects.stretch(lives)
        ratio = self.multipliers.ratio[lives.slot] * (self.multipliers.level / self.today)[group]
        ratio *= np.where(lives.age_known, 1.0, self.unknown_age_ratio[group])
        own = self.baseline.centre.take(group)
        reached = ratio * own.hazard_between(virtual_age * stretch, (virtual_age + lives.age) * stretch)
        renews = ~(self.facts.minimal_repair | self.facts.is_fixed)[group] & (own.distribution != "exponential")
        # Its own survival then sets its frailty, from a prior of one failure.
        outlived = renews & (reached > OUTLIVED_HAZARD)
        ratio = np.where(outlived, ratio / (1 + reached), ratio)
        own = own.at_ratio(ratio)
        return vars(own) | {
            "life_id": lives.life_id,
            "group_id": group,
            "slot": lives.slot,
            "rate_ratio": np.where(own.known, ratio, np.nan),
            "outlived": outlived,
            "unlike_the_aged": ~lives.age_known & (self.unknown_age_ratio[group] != 1),
            "present_scale": own.scale / stretch,
            "model_age": lives.age,
            "virtual_age": virtual_age,
            "early_hazard": self._early_hazard(lives),
        }

    def _unknown_age_failures(self, lives: PartLives, first_age: FloatArray) -> FloatArray:
        rows, counts = np.flatnonzero(~lives.age_known), np.zeros((2, lives.age.size))
        lives, first_age = lives.where(rows), first_age[rows]
        own = self.baseline.centre.take(lives.group).at_ratio(self._multiple(lives, first_age))
        counts[:, rows] = unknown_age_failures(
            replace(own, scale=own.scale / self.effects.stretch(lives)), first_age, lives.age
        )
        return counts

    def _early_hazard(self, lives: PartLives) -> FloatArray:
        return self.early.hazard[1 - lives.after_repair.astype(np.int64), lives.group] * lives.age_known

    @quiet
    def _multiple(self, lives: PartLives, first_age: FloatArray) -> FloatArray:
        """Each life's z, on average from an age to its end."""
        since = lives.started + np.nan_to_num(first_age / lives.age) * (lives.ended - lives.started)
        return self.multipliers.between(lives.slot, since, lives.ended) / self.today[lives.group]

    @quiet
    def _wear_hazard(self, lives: PartLives, first_age: FloatArray, last_age: FloatArray) -> FloatArray:
        virtual, stretch = lives.virtual_age, self.effects.stretch(lives)
        rise = self.baseline.centre.take(lives.group).hazard_between(
            (virtual + first_age) * stretch, (virtual + last_age) * stretch
        )
        return self._multiple(lives, first_age) * rise


@quiet
def estimate_life_model(
    lives: PartLives,
    unaged: UnknownAgeLives,
    unnamed: UnnamedCandidates | None,
    slots: Slots,
    facts: GroupFacts,
    mapper: Mapper = starmap,
) -> LifeModel:
    """Share out the `unnamed` failures, find the effects of repairs, then the multipliers, and last the baseline."""
    recorded = lives.failures
    lives = lives if unnamed is None else share_unnamed(lives, unnamed)
    shared = lives.failures - recorded
    found = find_effects(lives.chained(), mapper, usable=lives.used & facts.may_have_effects[lives.group])
    spans = lives.wear_spans(found.effects)
    multipliers = fit_multipliers(lives, spans, slots, facts.may_have_multipliers, mapper)
    if (constant := multipliers.age_misleads & facts.may_have_effects & facts.sources.says_nothing).any():
        # The calendar and age can pass for each other. Where age foretold the past badly, the calendar takes it all.
        found, facts = replace(found, effects=found.effects.only_in(~constant)), facts.at_a_constant_rate(constant)
        slots = replace(slots, held_shape=np.where(constant, 1.0, slots.held_shape))
        spans = lives.wear_spans(found.effects)
        multipliers = fit_multipliers(lives, spans, slots, facts.may_have_multipliers, mapper)
    multipliers.age_misleads = constant
    lives = lives.worn_by(found.effects)
    evidence = _binned(lives, spans, multipliers, mapper)
    baseline = fit_baseline(
        evidence, unaged, facts, found.effects.any | (shared != 0), multipliers.differ | constant, mapper
    )

    serving = lives.slot[lives.in_service]
    parts = np.bincount(slots.group[serving], minlength=lives.groups)
    mean_ratio = np.where(
        parts > 0, np.bincount(slots.group[serving], multipliers.ratio[serving], parts.size) / parts, 1
    )
    today = np.where(multipliers.differ, multipliers.level * mean_ratio, 1.0)
    early = lives.segments.sum(lives.count * lives.failed * lives.used * (lives.age <= lives.windows(found.effects)))
    baseline = _or_constant_rate(baseline, facts, facts.recorded_failures + shared - early)
    return LifeModel(
        facts, lives, shared, found, multipliers, baseline.at_ratio(today), today, weibayes_scale(evidence)
    )


def _binned(lives: PartLives, spans: tuple[FloatArray, FloatArray], multipliers: Multipliers, mapper: Mapper) -> Lives:
    """All that the baseline's likelihood needs. The multipliers' spells stand in for the lives that they cut up."""
    whole = lives.wear_lives(*spans)
    as_spells = multipliers.differ[lives.group] & (lives.slot >= 0)
    rest = replace(lives, used=lives.used & ~as_spells).wear_lives(*spans) if as_spells.any() else whole
    sets = [rest, *(spells for spells, _ in multipliers.spells)]
    multiple = np.concatenate([np.ones(rest.age.size), *(each for _, each in multipliers.spells)])
    multiple = multiple[np.argsort(np.concatenate([each.group for each in sets]), kind="stable")]
    pieces = joined(*sets) if multipliers.spells else rest
    batches = pieces.batches(BATCH_LIVES)

    def job(groups: IntArray) -> tuple[Lives, FloatArray, FloatArray]:
        return pieces.take(groups), multiple[pieces.segments.rows(groups)], whole.suspensions[groups]

    binned = zip(batches, mapper(bin_lives, map(job, batches)), strict=True)
    parts = [replace(part, group=groups[part.group], groups=lives.groups) for groups, part in binned]
    return joined(*parts) if parts else pieces


def _or_constant_rate(baseline: Baseline, facts: GroupFacts, failures: FloatArray) -> Baseline:
    """Where parts have failed but no age locates a scale, the baseline is constant, at their count over the time."""
    mean_life = np.where(facts.recorded_failures > 0, facts.operating_time / np.maximum(failures, 0.5), np.nan)
    constant = LifeModels.of("exponential", 1.0, np.where(mean_life > 0, mean_life, np.nan))
    evidence = np.where(~baseline.centre.known & constant.known, "mtbf", baseline.evidence).astype(object)
    return replace(baseline, centre=baseline.centre.where(baseline.centre.known, constant), evidence=evidence)
