"""Fitting the multipliers for a whole site: look for evidence, score what it suggests, and fit the chosen terms."""

from dataclasses import dataclass, field, replace

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, Mapper, quiet
from reliability_core.life_model.multipliers.backfitting import Backfit, Terms
from reliability_core.life_model.multipliers.records import PERIODS, Records, Slots
from reliability_core.life_model.multipliers.selection import Selection, select_model
from reliability_core.life_model.multipliers.totals import Totals
from reliability_core.life_model.part_lives import PartLives
from reliability_core.lives import Lives
from reliability_core.segments import Segments

YEAR = 365.25
SHORTEST_SPAN, LONGEST_SPAN = PERIODS, PERIODS * YEAR
BATCH_SPELLS = 300_000
SCORED_SPELLS = 200_000
"""A larger site is scored on as many of its classes as this allows, those with evidence first."""
EVERYTHING = Terms(age=True, attributes=True, own_record=True, recent_level=True)


@dataclass
class Multipliers:
    """Levels are of each group, against its long-run rate. The rest are of each slot, against its group's mean."""

    slots: Slots
    edges: FloatArray
    """The days on which the periods begin and end."""
    level_by_period: FloatArray
    level: FloatArray
    ratio: FloatArray
    factors: FloatArray
    """The ratio's, as rows: the slot's frailty, the asset's, and each attribute's effect."""
    information: FloatArray
    age_misleads: BoolArray
    """Of each group."""
    selection: Selection | None = None
    spells: list[tuple[Lives, FloatArray]] = field(default_factory=list)
    """The usable lives of the groups that `differ`, cut where periods end, and each piece's multiple."""

    @property
    def differ(self) -> BoolArray:
        """For each group, whether anything beyond age has evidence."""
        return (self.level_by_period != 1).any(axis=1) | (self.slots.by_group(np.abs(self.ratio - 1)) > 1e-9)

    @quiet
    def between(self, slot: IntArray, first_day: FloatArray, last_day: FloatArray) -> FloatArray:
        """The mean multiple of each slot over some days; 1 for a slot of -1."""
        if not self.differ.any():
            return np.ones(slot.size)
        group, totals = self.slots.group[slot], np.pad(self.level_by_period.cumsum(axis=1), ((0, 0), (1, 0)))

        def up_to(day: FloatArray) -> FloatArray:
            time = np.nan_to_num((day - self.edges[0]) / (self.edges[1] - self.edges[0]))
            period = np.clip(time, 0, PERIODS - 1).astype(np.int64)
            return totals[group, period] + (time - period) * self.level_by_period[group, period]

        first_day = np.minimum(first_day, last_day - 1e-3)
        level = (up_to(last_day) - up_to(first_day)) * (self.edges[1] - self.edges[0]) / (last_day - first_day)
        return np.where(slot >= 0, self.ratio[slot] * level, 1.0)


@quiet
def fit_multipliers(
    lives: PartLives, spans: tuple[FloatArray, FloatArray], slots: Slots, free: BoolArray, mapper: Mapper
) -> Multipliers:
    """From the `spans` of age over which the lives of the `free` groups tried the baseline.

    A Weibull of its own stands in for each baseline meanwhile, and is then dropped.
    """
    count, groups = slots.group.size, slots.groups
    ones = np.ones((groups, PERIODS)), np.ones(groups), np.ones(count), np.ones((2 + len(slots.attributes), count))
    found = Multipliers(slots, np.arange(PERIODS + 1.0), *ones, np.zeros(count), np.zeros(groups, bool))
    records = _records(lives, spans, slots, free, found)
    if records is None:
        return found
    class_of_slot = slots.asset_class[slots.group]
    sizes = np.bincount(class_of_slot, records.spell_counts, slots.asset_class.max() + 1).astype(np.int64)
    has_attributes = np.zeros(sizes.size, dtype=bool)
    for attribute in slots.attributes:
        has_attributes[class_of_slot[attribute.level >= 0]] = True

    def batches(classes: BoolArray) -> list[BoolArray]:
        """Masks of slots. Classes with attributes share their effects, so they stay together."""
        plain = np.flatnonzero(classes & ~has_attributes & (sizes > 0))
        sets = [np.flatnonzero(has_attributes), *(plain[each] for each in Segments(sizes[plain]).batches(BATCH_SPELLS))]
        return [np.isin(np.arange(sizes.size), each)[class_of_slot] for each in sets if each.size]

    promising, supported, everything = np.zeros(sizes.size, dtype=bool), Terms(age=True), batches(sizes > 0)
    first_looks = mapper(_first_look, ((records.take(kept),) for kept in everything))
    for kept, (differs, terms) in zip(everything, first_looks, strict=True):
        promising[class_of_slot[kept][differs]] = True
        supported = Terms(*map(max, vars(supported).values(), vars(terms).values()))

    # Ties in the order fall by a hash of the asset's number, so that a part of one huge class is a fair sample.
    order = np.lexsort((slots.asset * 2_654_435_761 % 2**32, class_of_slot, ~promising[class_of_slot]))
    scored = np.zeros(order.size, dtype=bool)
    scored[order[: np.searchsorted(np.cumsum(records.spell_counts[order]), SCORED_SPELLS) + 1]] = True
    found.selection = select_model(records.take(scored), supported)
    chosen = found.selection.chosen
    found.age_misleads[np.unique(slots.group[scored])] = found.selection.age_misleads
    for kept in batches(promising & (chosen != Terms(age=True))):
        _fit_batch(records.take(kept), kept, chosen, found)
    return found


def _records(
    lives: PartLives, spans: tuple[FloatArray, FloatArray], slots: Slots, free: BoolArray, found: Multipliers
) -> Records | None:
    """Also sets the edges of the periods. None without failures. Within a life, age is taken to rise evenly."""
    first, last = spans
    # A failure that opens an asset's record says nothing of its rate.
    tried = (last > first) | (lives.failed & lives.age_known & (lives.age <= lives.entry_age) & (last == lives.age))
    rows = np.flatnonzero(tried & lives.observed & (lives.slot >= 0) & free[lives.group])
    failed, ended, first, last = lives.failed[rows], lives.ended[rows], first[rows], last[rows]
    if not failed.any():
        return None
    end = ended.max()
    span = np.clip(end - ended[failed].min(), SHORTEST_SPAN, LONGEST_SPAN)
    found.edges = np.linspace(end - span, end, PERIODS + 1)
    share_tried = np.clip(np.nan_to_num((last - first) / lives.age[rows]), 0, 1)
    entered = ended - share_tried * (ended - lives.started[rows])
    entry_time, end_time = (PERIODS * (1 - (end - day) / span) for day in (entered, ended))
    return Records(
        slots, lives.slot[rows], entry_time, end_time, first, last, failed, lives.age_known[rows], lives.used[rows]
    )


def _first_look(records: Records) -> tuple[BoolArray, Terms]:
    """For each slot, whether its group shows anything beyond age, and the terms that have evidence."""
    fit = Backfit(Totals(records.slots, records.spells()), EVERYTHING, rounds=1)
    return fit.differs[records.slots.group], fit.supported


def _fit_batch(records: Records, kept: BoolArray, terms: Terms, found: Multipliers) -> None:
    slots, spells = records.slots, records.spells()
    fit, ids, rows = Backfit(Totals(slots, spells), terms), np.unique(found.slots.group[kept]), np.flatnonzero(kept)
    differs = fit.differs & (slots.by_group(fit.failures) > 0)
    own = differs[slots.group]

    def centred(ratio: FloatArray) -> FloatArray:
        return np.where(own, ratio / (slots.by_group(ratio) / slots.by_group(np.ones(ratio.size)))[slots.group], 1.0)

    effects = [np.exp(fit.regression.log_ratio_of(number)) for number in range(len(slots.attributes))]
    ratio = centred(fit.ratio)
    found.ratio[rows], found.information[rows] = ratio, fit.information
    found.factors[:, rows] = [centred(factor) for factor in (fit.slot_frailty, fit.asset_frailty, *effects)]
    found.level[ids[differs]], found.level_by_period[ids[differs]] = fit.level[differs], fit.level_by_period[differs]

    some = np.flatnonzero(spells.used & own[spells.slot] & ((spells.log_to > spells.log_from) | spells.failed))
    group = slots.group[spells.slot[some]]
    first, last = (np.exp(logs[some]) * records.age_unit[group] for logs in (spells.log_from, spells.log_to))
    pieces = Lives(last, spells.failed[some], first, last * np.nan, np.ones(some.size), ids[group], found.slots.groups)
    multiple = ratio[spells.slot[some]] * fit.level_by_period[group, spells.period[some]]
    found.spells.append((replace(pieces, entry_age=np.where(first > 1e-20 * last, first, 0.0)), multiple))
