"""Which effects each group has. A plant's habits show in many groups, so each one's prior comes from the others."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import starmap

import numpy as np
from scipy import special

from reliability_core.arrays import BoolArray, FloatArray, IntArray, Mapper, log_sum, quiet
from reliability_core.life_model.repair_effects import evidence
from reliability_core.life_model.repair_effects.effects import Effects, RepairedLives
from reliability_core.life_model.repair_effects.evidence import LIFE_RATIOS, RETAINED, WINDOWS
from reliability_core.life_model.repair_effects.false_changes import change_holds
from reliability_core.segments import Segments
from reliability_core.thresholds import CLEAR_WEAR, FIRM_EVIDENCE, TO_REPORT, TO_STAND_ALONE

# The chance of each effect in a group of a plant of which nothing else is known, and the groups that this is worth.
EARLY_PRIOR, REPAIR_PRIOR, CHANGE_PRIOR, PRIOR_GROUPS = 0.1, 0.04, 0.04, 4.0
# An effect is allowed for from this chance on. Missing early failures costs far more than imagining them.
EARLY_FROM, REPAIR_FROM, CHANGE_FROM = 0.5, 0.7, 0.7
# For the same reason, the window taken is this quantile of those that might be right.
WINDOW_QUANTILE = 0.75
CHANGE_DAYS = 23
# Weak hints in many groups add up, and so does a slight misfit. So the plant's prior counts only if this share of the
# groups with so many failures show the effect by themselves. Otherwise a group needs what would convince it alone.
COMMON_SHARE = 0.2
# The search looks at about so many failures of a group, on at least about so many assets.
SAMPLED_FAILURES, SAMPLED_ASSETS = 300, 30
# A batch holds about this many lives, with a group's own overhead counted as lives.
BATCH_LIVES, GROUP_OVERHEAD = 20_000, 30


@dataclass(frozen=True)
class RepairEffects:
    """One value for each group."""

    effects: Effects
    repair_support: FloatArray
    change_support: FloatArray
    """Like the one above, the log Bayes factor for the effect from the group's own lives."""


@quiet
def find_effects(lives: RepairedLives, mapper: Mapper = starmap, usable: BoolArray | None = None) -> RepairEffects:
    """Choose each effect in turn, given the others. A second round revisits the groups in which any was found."""
    lives = _sampled(lives, np.ones(lives.age.size, dtype=bool) if usable is None else usable)
    effects = Effects.none(lives.groups)
    dated = lives.started[~np.isnan(lives.started)]
    first, last = (np.quantile(dated, 0.01), dated.max()) if dated.size else (0.0, 0.0)
    days = np.linspace(float(first), float(last), CHANGE_DAYS + 2)[1:-1]
    windows, repairs = np.zeros((lives.groups, 1 + 2 * WINDOWS.size)), np.zeros((lives.groups, RETAINED.size))
    changes = np.zeros((lives.groups, CHANGE_DAYS, LIFE_RATIOS.size))
    tested = revisited = lives.failures >= 2
    repaired = tested & (lives.segments.sum(lives.after_repair) > 0)
    has_dates = tested & (lives.segments.sum(np.isnan(lives.started)) == 0)

    def weigh(results: FloatArray, among: BoolArray, function: Callable[..., FloatArray], *more: FloatArray) -> None:
        batches = _batches(lives, np.flatnonzero(among & revisited))
        jobs = ((lives.take(batch), effects.take(batch), *more) for batch in batches)
        for batch, result in zip(batches, mapper(function, jobs), strict=True):
            results[batch] = np.nan_to_num(result)

    for first_round in (True, False):
        weigh(windows, tested, evidence.window_evidence)
        effects = _choose_windows(effects, windows, tested, lives.typical_age)
        weigh(repairs, repaired, evidence.repair_evidence)
        repair_support = _log_mean(repairs[:, 1:]) - repairs[:, 0]
        with_repairs = _where_parts_wear(_choose_retained(effects, repairs, repaired), lives, repair_support)
        # Imperfect repair and a worse design both shorten the later lives. Whichever explains more goes first.
        effects = effects if first_round else with_repairs
        weigh(changes, has_dates, evidence.change_evidence, days)
        change_support = _log_mean(_log_mean(changes))
        effects = _where_changes_hold(_choose_changes(effects, changes, has_dates, days, lives), lives, change_support)
        if first_round:
            changed, retained = ~np.isnan(effects.changed_at), with_repairs.retained
            repair_first = (retained > 0) & ((repair_support > change_support) | ~changed)
            effects = replace(effects, retained=retained * repair_first).with_changes_in(~repair_first)
            revisited = changed | repair_first
    return RepairEffects(effects, repair_support, change_support)


def pooled_chances(log_evidence: FloatArray, prior: FloatArray) -> FloatArray:
    """Each row's posterior over the columns, with the `prior` moved towards the other rows': empirical Bayes."""
    likelihood = np.exp(log_evidence - log_evidence.max(axis=1, keepdims=True))
    chances = np.zeros(likelihood.shape)
    for _ in range(25):
        chances = likelihood * (PRIOR_GROUPS * prior + np.maximum(chances.sum(axis=0) - chances, 0))
        chances /= chances.sum(axis=1, keepdims=True)
    return chances


def _sampled(lives: RepairedLives, usable: BoolArray) -> RepairedLives:
    """Of a large group, just enough of its assets: it counts as no more than `MOST_FAILURES` anyway."""
    opens_asset = np.diff(lives.asset[usable], prepend=-1) != 0
    assets = np.bincount(lives.group[usable][opens_asset], minlength=lives.groups)
    failures = lives.segments.sum(lives.count * (lives.failed & usable))
    share = np.maximum(SAMPLED_FAILURES / np.maximum(failures, 1), SAMPLED_ASSETS / np.maximum(assets, 1))
    return lives.where(usable & (lives.asset % 2**31 * 2_654_435_761 % 2**32 < share[lives.group] * 2**32))


def _log_mean(logs: FloatArray) -> FloatArray:
    """ln(mean(exp)) over the second axis."""
    return log_sum(logs, axis=1) - np.log(logs.shape[1])


def _none_or_any(chance: float, alternatives: int) -> FloatArray:
    return np.append(1 - chance, np.full(alternatives, chance / alternatives))


def _batches(lives: RepairedLives, rows: IntArray) -> list[IntArray]:
    return [rows[batch] for batch in Segments(lives.segments.sizes[rows] + GROUP_OVERHEAD).batches(BATCH_LIVES)]


def _choose_windows(effects: Effects, log_evidence: FloatArray, tested: BoolArray, typical_age: FloatArray) -> Effects:
    chances = np.zeros(log_evidence.shape)
    chances[tested] = pooled_chances(log_evidence[tested], _none_or_any(EARLY_PRIOR, 2 * WINDOWS.size))
    repairs_alone, all_lives = np.split(chances[:, 1:], 2, axis=1)
    so_far = (repairs_alone + all_lives).cumsum(axis=1)
    found = so_far[:, -1] > EARLY_FROM
    share = WINDOWS[np.argmax(so_far >= WINDOW_QUANTILE * so_far[:, -1:], axis=1)]
    new_parts_too = found & (all_lives.sum(axis=1) > repairs_alone.sum(axis=1))
    return replace(effects, window=np.where(found, share * typical_age, 0.0), new_parts_too=new_parts_too)


def _choose_retained(effects: Effects, log_evidence: FloatArray, tested: BoolArray) -> Effects:
    chances = np.zeros(log_evidence.shape)
    chances[tested] = pooled_chances(log_evidence[tested], _none_or_any(REPAIR_PRIOR, RETAINED.size - 1))
    found = chances[:, 1:].sum(axis=1) > REPAIR_FROM
    return replace(effects, retained=np.where(found, chances @ RETAINED, 0.0))


def _where_parts_wear(effects: Effects, lives: RepairedLives, support: FloatArray) -> Effects:
    retained = effects.retained.copy()
    for rows in _batches(lives, np.flatnonzero(retained > 0)):
        shape, _ = evidence.likeliest_wear(lives.take(rows), effects.take(rows))
        retained[rows] *= shape >= CLEAR_WEAR
    return replace(effects, retained=retained * _shown_or_common(retained > 0, support, lives))


def _choose_changes(
    effects: Effects, log_evidence: FloatArray, tested: BoolArray, days: FloatArray, lives: RepairedLives
) -> Effects:
    """First whether there is a change and of what size, then its day, and then its size given the day."""
    by_ratio = np.pad(_log_mean(log_evidence), ((0, 0), (1, 0)))
    chances = np.zeros(by_ratio.shape)
    chances[tested] = pooled_chances(by_ratio[tested], _none_or_any(CHANGE_PRIOR, LIFE_RATIOS.size))
    rows = np.flatnonzero(chances[:, 1:].sum(axis=1) > CHANGE_FROM)
    joint = log_evidence[rows] + (np.log(chances[rows, 1:] + 1e-300) - by_ratio[rows, 1:])[:, None, :]
    day = pooled_chances(log_sum(joint), np.full(days.size, 1 / days.size)).argmax(axis=1)
    changed_at, life_ratio = np.full(lives.groups, np.nan), np.ones(lives.groups)
    changed_at[rows] = days[day]
    life_ratio[rows] = np.exp(special.softmax(joint[np.arange(rows.size), day], axis=1) @ np.log(LIFE_RATIOS))
    # The change is dated by the first part fitted after it. There must be lives on both sides.
    first_after = lives.segments.min(np.where(lives.started >= changed_at[lives.group], lives.started, np.inf))
    found = np.isfinite(first_after) & (first_after > lives.segments.min(lives.started))
    return replace(effects, changed_at=first_after, life_ratio=life_ratio).with_changes_in(found)


def _where_changes_hold(effects: Effects, lives: RepairedLives, support: FloatArray) -> Effects:
    """Without wear, a change moves no interval and its size is a guess. The group's own lives must then show it."""
    holds = ~np.isnan(effects.changed_at)
    for rows in _batches(lives, np.flatnonzero(holds)):
        some, own = lives.take(rows), effects.take(rows)
        shape, _ = evidence.likeliest_wear(some, own)
        holds[rows] = change_holds(some, own, shape) & ((shape >= CLEAR_WEAR) | (support[rows] > TO_REPORT))
    better, worse = (
        _shown_or_common(holds & way, support, lives) for way in (effects.life_ratio > 1, effects.life_ratio < 1)
    )
    return effects.with_changes_in(better | worse)


def _shown_or_common(found: BoolArray, support: FloatArray, lives: RepairedLives) -> BoolArray:
    shown, able = np.count_nonzero(found & (support > TO_REPORT)), np.count_nonzero(lives.failures >= FIRM_EVIDENCE)
    return found & ((shown >= COMMON_SHARE * max(int(able), 1)) | (support > TO_STAND_ALONE))
