"""Failures that name no part, shared among the parts of their asset.

Such a failure may have renewed any part, whose recorded life is then really two. Where the part was a old at the time,
and its record runs on for b more, the odds that it was this part are

    unnamed share x h(a) R(a) g(b) / g(a + b)

with g the density if the record ends in a failure, and else the survival R. They are set against the rate of failures
of parts that the records never name. Choices and lives are estimated in turn (stochastic EM), with draws that depend
only on each failure's date, so that the same records give the same result.
"""

from dataclasses import dataclass, replace

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, quiet
from reliability_core.distributions import Weibull
from reliability_core.life_model.part_lives import PartLives
from reliability_core.life_model.repair_effects.effects import Effects
from reliability_core.life_model.repair_effects.evidence import likeliest_wear
from reliability_core.segments import Segments
from reliability_core.thresholds import CLEAR_WEAR

ROUNDS = 12
# Neighbouring failures of an asset bear on each other, so they take turns.
TURNS = 3
# The share of unnamed failures that is at first put down to parts that are never named.
OTHER_PARTS = 0.2
# The floor under a part's hazard, as a share of 1 / scale, so that one early failure does not decide everything.
HAZARD_FLOOR = 0.02
# The share of a typical age within which failures may be early ones.
YOUNG = 0.15
# A part is given at most this many for each failure that names it.
MOST_SHARED = 0.7


@dataclass(frozen=True)
class UnnamedCandidates:
    """One row for each unnamed failure and each life that was running on its asset then, in order of failure."""

    failure: IntArray
    """Numbered from 0, by asset and then by time."""
    failed_life: IntArray
    """The row of the life, in the group that names no part, which the failure ends."""
    life: IntArray
    """The row of the life that was running."""
    group: IntArray
    age: FloatArray
    day: FloatArray
    age_per_day: FloatArray
    pool: IntArray
    """The failure's class, numbered from 0."""
    unnamed_share: FloatArray
    unnamed_per_day: FloatArray
    """Like the share, of one asset of the class."""


@quiet
def share_unnamed(lives: PartLives, candidates: UnnamedCandidates) -> PartLives:
    """The lives, cut at the failures that they are given. Those are then no failures of the group that names no part.

    Only wear tells whose failure it was. So a part is given none unless it wears, and most of its failures name it.
    """
    involved = np.unique(candidates.group)
    rows = lives.segments.rows(involved)
    own = replace(
        candidates, life=np.searchsorted(rows, candidates.life), group=np.searchsorted(involved, candidates.group)
    )
    chosen, shape = _draw(lives.take(involved), own)
    believed = (shape >= CLEAR_WEAR) & (np.bincount(own.group, chosen) <= MOST_SHARED * lives.failures[involved])
    chosen &= believed[own.group]
    failed = lives.failed.copy()
    failed[candidates.failed_life[chosen]] = False
    return _cut(replace(lives, failed=failed), candidates, chosen)


def _draw(lives: PartLives, candidates: UnnamedCandidates) -> tuple[BoolArray, FloatArray]:
    """Which candidates are chosen, and each group's Weibull shape beyond the ages of early failures."""
    failures = Segments.of(candidates.failure, int(candidates.failure.max(initial=-1)) + 1)
    pool, chosen = candidates.pool[failures.starts], np.zeros(candidates.life.size, bool)
    other_share = np.full(pool.max(initial=0) + 1, OTHER_PARTS)
    order = np.lexsort((candidates.age, candidates.life))
    for number in range(ROUNDS):
        shared = _cut(lives, candidates, chosen)
        cut = shared.chained().where(shared.used)
        shape, scale = likeliest_wear(cut, Effects.none(lives.groups))
        wear = Weibull(shape, np.where(scale > 0, scale, np.nan))[candidates.group]
        other = other_share[pool] * candidates.unnamed_per_day[failures.starts]
        draw = np.modf(np.abs(np.sin(candidates.day[failures.starts] + number)) * 1e4)[0]
        for turn in range(TURNS):
            odds = np.nan_to_num(_odds(lives, candidates, chosen, wear, order))
            so_far, target = failures.running(np.add, odds), failures.spread(draw * (failures.sum(odds) + other))
            drawn = (failures.previous(so_far, 0.0) <= target) & (target < so_far)
            chosen = np.where(candidates.failure % TURNS == turn, drawn, chosen)
        unshared = np.bincount(pool, failures.sum(chosen) == 0, other_share.size)
        other_share = (unshared + OTHER_PARTS) / (np.bincount(pool, minlength=other_share.size) + 1)
    beyond = replace(
        Effects.none(lives.groups), window=YOUNG * cut.typical_age, new_parts_too=np.ones(lives.groups, bool)
    )
    return chosen, likeliest_wear(cut, beyond)[0]


def _cut(lives: PartLives, candidates: UnnamedCandidates, chosen: BoolArray) -> PartLives:
    """Each chosen candidate ends its life in a failure, and the rest of that life is a new one."""
    row = np.append(candidates.life[chosen], np.arange(lives.age.size))
    end, day = np.append(candidates.age[chosen], lives.age), np.append(candidates.day[chosen], lives.ended)
    order = np.lexsort((end, row))
    cut, end, day, is_cut = lives.rows(row[order]), end[order], day[order], order < chosen.sum()
    after_cut = np.roll(is_cut, 1)
    age = np.maximum(end - np.roll(end, 1) * after_cut, 1e-9 * end)
    follows = after_cut | cut.follows
    return replace(
        cut,
        age=age,
        entry_age=np.where(after_cut, 0.0, cut.entry_age),
        failed=is_cut | cut.failed,
        started=np.where(after_cut, np.roll(day, 1), cut.started),
        ended=day,
        repaired_age=np.where(follows, np.roll(age, 1), cut.repaired_age),
        follows=follows,
        age_known=cut.age_known | after_cut,
        in_service=cut.in_service & ~is_cut,
    )


def _odds(
    lives: PartLives, candidates: UnnamedCandidates, chosen: BoolArray, wear: Weibull, order: IntArray
) -> FloatArray:
    """For each candidate, given the other choices: a rate of failures a day. `order` is by life and age."""
    life, age, taken = candidates.life[order], candidates.age[order], chosen[order]
    by_life = Segments.of_runs(life)
    earlier, later = np.empty((2, age.size))
    earlier[order] = by_life.previous(by_life.running(np.maximum, np.where(taken, age, 0.0)), 0.0)
    backwards = by_life.reversed.running(np.minimum, np.where(taken, age, np.inf)[::-1])
    later[order] = by_life.reversed.previous(backwards, np.inf)[::-1]
    ends_failed = np.isfinite(later) | lives.failed[candidates.life]
    before, after = candidates.age - earlier, np.minimum(later, lives.age[candidates.life]) - candidates.age

    def log_hazard(age: FloatArray) -> FloatArray:
        return np.log(wear.hazard(np.maximum(age, 1e-3 * wear.scale)) + HAZARD_FLOOR / wear.scale)

    log_odds = log_hazard(before) + ends_failed * (log_hazard(after) - log_hazard(before + after))
    log_odds += wear.cumulative_hazard(before + after) - wear.cumulative_hazard(before) - wear.cumulative_hazard(after)
    # A life of unknown age may be the one that ended, but tells nothing about it.
    rate = np.where(lives.used[candidates.life], np.exp(np.minimum(log_odds, 30)), 1 / wear.mean())
    return candidates.unnamed_share * rate * candidates.age_per_day
