"""How well each value of an effect explains a group's lives: log marginal likelihoods, up to a constant for each group.

The Weibull's shape is summed over a grid. Given the shape k, its scale integrates out exactly: with n failures at ages
t and an exposure W = sum of (last age ^ k - first age ^ k), what is left is k^(n-1) prod(t^(k-1)) Gamma(n) / W^n.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse, special

from reliability_core.arrays import FloatArray, IntArray, quiet
from reliability_core.life_model.baseline.prior import STARTING_SD, STARTING_SHAPE
from reliability_core.life_model.repair_effects.effects import Effects, RepairedLives

SHAPES = np.geomspace(0.4, 9, 24)
LOG_SHAPE_PRIOR = -((np.log(SHAPES / STARTING_SHAPE) / STARTING_SD) ** 2) / 2
# Half a failure more keeps the integral over the scale finite where nothing has worn out.
PRIOR_FAILURES = 0.5
# A group counts as at most so many failures. An effect must then be large, not merely significant, in a big fleet.
MOST_FAILURES = 150
# The windows tried, as shares of the group's typical age.
WINDOWS = np.array([0.005, 0.012, 0.03, 0.06, 0.11, 0.2, 0.33])
# Within a window the cumulative hazard grows as this power of age: early failures crowd towards the start.
EARLY_SHAPE = 0.6
# The prior mean of a window's cumulative hazard beyond that of wear-out. It is exponentially distributed.
EARLY_HAZARD = 0.15
RETAINED = np.array([0.0, 0.25, 0.5, 0.7, 0.85])
LIFE_RATIOS = np.array([1 / 4, 1 / 2.8, 1 / 2, 1 / 1.5, 1.5, 1.9, 2.4, 3, 4])


@quiet
def window_evidence(lives: RepairedLives, effects: Effects) -> FloatArray:
    """A row for each group: no window, each of `WINDOWS` after repairs alone, and each of them for all lives."""
    weight, repaired = _weights(lives), lives.after_repair
    virtual, stretch = effects.virtual_ages(lives), effects.stretch(lives)
    last = (virtual + lives.age) * stretch
    # Lives after a repair, and then the others.
    kinds = np.array([weight * repaired, weight * ~repaired])
    counted = _failure_terms(lives, last, stretch) * lives.failed[:, None]
    everything = np.concatenate([_totals(lives, kinds, counted), _power_totals(lives, kinds, last)], axis=2)

    def wear(window: FloatArray) -> FloatArray:
        """The sums of each kind, for a window of each group. Most lives outlast it, and so start at the same age."""
        first = (virtual + np.clip(window[lives.group], lives.entry_age, lives.age)) * stretch
        early = np.flatnonzero(lives.age <= window[lives.group])
        within = _totals(lives, kinds, counted[early], early), _power_totals(lives, kinds, first, window)
        sums: FloatArray = everything - np.concatenate(within, axis=2)
        sums[..., 3:] = np.maximum(sums[..., 3:], 1e-30)
        return sums

    plain = wear(np.zeros(lives.groups))
    repairs_alone, all_lives = [], []
    for share in WINDOWS:
        window = share * lives.typical_age
        beyond, early = wear(window), _early_sums(lives, kinds, window[lives.group])
        within = np.maximum(plain - beyond, 0.0)[..., 3:]
        repairs_alone.append(_evidence_with_windows(beyond[0] + plain[1], early[:1], within[:1]))
        all_lives.append(_evidence_with_windows(beyond.sum(axis=0), early, within))
    return np.stack([_wear_evidence(plain.sum(axis=0)), *repairs_alone, *all_lives], axis=1)


@quiet
def repair_evidence(lives: RepairedLives, effects: Effects) -> FloatArray:
    """A row for each group, with a column for each of `RETAINED`."""
    trials = (replace(effects, retained=np.full(lives.groups, retained)) for retained in RETAINED)
    return np.stack([_wear_evidence(_wear_sums(lives, trial)) for trial in trials], axis=1)


@quiet
def change_evidence(lives: RepairedLives, effects: Effects, days: FloatArray) -> FloatArray:
    """Against no change: for each group, each of the `days` and each of `LIFE_RATIOS`."""
    first, last = effects.without_change().wear_spans(lives)
    weight, failed = _weights(lives), lives.failed & (last > first)
    typical_age = lives.typical_age[lives.group]
    exposure = _powers(last / typical_age) - _powers(first / typical_age)
    counts = _totals(lives, (weight * failed)[None], _failure_terms(lives, last, np.ones(last.size)))[0]
    sums = np.hstack([counts, np.maximum(_totals(lives, weight[None], exposure)[0], 1e-30)])
    cell = lives.group * (days.size + 1) + np.searchsorted(days, lives.started, "right")
    by_cell = sparse.csc_array((weight, cell, np.arange(cell.size + 1)), (lives.groups * (days.size + 1), cell.size))

    def before_each_day(values: FloatArray) -> FloatArray:
        return (by_cell @ values).reshape(lives.groups, days.size + 1, -1).cumsum(axis=1)[:, :-1]

    earlier_failures, earlier = (
        before_each_day(failed[:, None].astype(np.float64)),
        before_each_day(exposure) / sums[:, None, 3:],
    )
    # Stretching the earlier ages by r multiplies their hazards by r^k. Single precision is ample, and much quicker.
    earlier, failures = np.clip(earlier, 0, 1).astype(np.float32), sums[:, :1, None].astype(np.float32)
    shapes = special.softmax(_by_shape(sums), axis=1)[:, None, :]
    log_shapes, evidence = np.log(shapes + 1e-300).astype(np.float32), []
    for ratio in LIFE_RATIOS:
        factor = (ratio**SHAPES).astype(np.float32)
        gain = earlier_failures.astype(np.float32) * np.log(factor)
        gain -= (failures + np.float32(PRIOR_FAILURES)) * np.log(1 - earlier + earlier * factor)
        evidence.append(_log_sum(gain + log_shapes))
    return np.stack(evidence, axis=-1).astype(np.float64)


@quiet
def likeliest_wear(lives: RepairedLives, effects: Effects) -> tuple[FloatArray, FloatArray]:
    """The posterior's central Weibull shape and scale."""
    sums = _wear_sums(lives, effects)
    weights = special.softmax(_by_shape(sums), axis=1)
    log_scales = np.log(sums[:, 3:] / np.maximum(sums[:, :1], PRIOR_FAILURES)) / SHAPES
    shape, scale = np.exp((weights * np.log(SHAPES)).sum(axis=1)), np.exp((weights * log_scales).sum(axis=1))
    return shape, scale * lives.typical_age


def early_exposure(lives: RepairedLives, window: FloatArray) -> FloatArray:
    """The share of its window's hazard that each life met."""
    exposure, partly = np.ones(window.size), np.flatnonzero((lives.age < window) | (lives.entry_age > 0))
    first, last = (np.minimum(age[partly] / window[partly], 1) for age in (lives.entry_age, lives.age))
    exposure[partly] = last**EARLY_SHAPE - first**EARLY_SHAPE
    return exposure


def _weights(lives: RepairedLives) -> FloatArray:
    return lives.count * np.minimum(MOST_FAILURES / np.maximum(lives.failures, 1), 1)[lives.group]


def _powers(relative_age: FloatArray) -> FloatArray:
    """Of ages over their group's typical age, with a column for each of `SHAPES`."""
    log_age = np.clip(np.log(relative_age), -200, 8).astype(np.float32)
    # Powers too small to matter are kept from the slow, denormal end of the floats.
    powers: FloatArray = np.maximum(log_age[:, None] * SHAPES.astype(np.float32), np.float32(-50))
    return np.exp(powers, out=powers)


def _totals(lives: RepairedLives, weights: FloatArray, values: FloatArray, rows: IntArray | None = None) -> FloatArray:
    """For each row of `weights` and each group, the weighted sums of `values`, over some or all lives."""
    rows = np.arange(lives.age.size) if rows is None else rows
    starts, size = np.searchsorted(lives.group[rows], np.arange(lives.groups + 1)), (lives.groups, rows.size)
    adders = (sparse.csr_array((weight[rows], np.arange(rows.size), starts), size) for weight in weights)
    return np.array([adder @ values for adder in adders])


def _power_totals(
    lives: RepairedLives, weights: FloatArray, age: FloatArray, usual: FloatArray | None = None
) -> FloatArray:
    """`_totals` of the `_powers`. Those of the lives that have their group's `usual` age are worked out once."""
    usual = np.zeros(lives.groups) if usual is None else usual
    is_usual = age == usual[lives.group]
    rows = np.flatnonzero(~is_usual)
    totals = _totals(lives, weights, _powers(age[rows] / lives.typical_age[lives.group[rows]]), rows)
    return totals + _totals(lives, weights, is_usual[:, None]) * _powers(usual / lives.typical_age)


def _failure_terms(lives: RepairedLives, last: FloatArray, stretch: FloatArray) -> FloatArray:
    """What each life adds to the first three of `_wear_sums`, if it ended in wear-out."""
    return np.stack([np.ones(last.size), np.log(last / lives.typical_age[lives.group]), np.log(stretch)], axis=1)


def _wear_sums(lives: RepairedLives, effects: Effects) -> FloatArray:
    """A row for each group: its failures, the sums of their log ages and log stretches, then W at each shape."""
    first, last = effects.wear_spans(lives)
    weight, failed = _weights(lives)[None], lives.failed & (last > first)
    counted = _failure_terms(lives, last, effects.stretch(lives))
    exposure = _power_totals(lives, weight, last) - _power_totals(lives, weight, first)
    return np.hstack([_totals(lives, weight * failed, counted)[0], np.maximum(exposure[0], 1e-30)])


def _by_shape(sums: FloatArray) -> FloatArray:
    failures, log_ages, log_stretches, exposure = sums[:, :1], sums[:, 1:2], sums[:, 2:3], sums[:, 3:]
    densities = (failures - 1) * np.log(SHAPES) + (SHAPES - 1) * log_ages + log_stretches
    over_scales = special.gammaln(failures + PRIOR_FAILURES) - (failures + PRIOR_FAILURES) * np.log(exposure)
    by_shape: FloatArray = LOG_SHAPE_PRIOR + densities + over_scales
    return by_shape


def _wear_evidence(sums: FloatArray) -> FloatArray:
    return _log_sum(_by_shape(sums))


def _early_sums(lives: RepairedLives, weights: FloatArray, window: FloatArray) -> FloatArray:
    """For each row of weights and each group: the failures in the window, their log densities, and the exposure."""
    early = np.flatnonzero(lives.failed & (lives.age <= window))
    log_density = np.log(EARLY_SHAPE * lives.typical_age[lives.group[early]] / window[early])
    log_density += (EARLY_SHAPE - 1) * np.log(lives.age[early] / window[early])
    failures = _totals(lives, weights, np.stack([np.ones(early.size), log_density], axis=1), early)
    return np.dstack([failures, _totals(lives, weights, early_exposure(lives, window))])


def _evidence_with_windows(wear: FloatArray, early: FloatArray, within: FloatArray) -> FloatArray:
    """With each window's cumulative hazard integrated out. `within` is the part of W that lies in the windows.

    That hazard is never below wear-out's own, or a safe start would pass for a window of early failures.
    """
    failures, densities, exposure = np.split(early, 3, axis=2)
    floor = (wear[:, :1] + PRIOR_FAILURES) * within / wear[:, 3:] / np.maximum(exposure, 1e-9)
    rate = exposure + 1 / EARLY_HAZARD
    above_floor = np.log(np.maximum(special.gammaincc(failures + 1, rate * floor), 1e-300))
    over_levels = special.gammaln(failures + 1) - (failures + 1) * np.log(rate) - np.log(EARLY_HAZARD)
    # Where the chance has underflowed, the two terms must not be left to cancel by accident.
    over_levels = over_levels + np.where(above_floor > -600, above_floor + floor / EARLY_HAZARD, -600)
    return _log_sum(_by_shape(wear) + (densities + over_levels).sum(axis=0))


def _log_sum(logs: FloatArray) -> FloatArray:
    """ln(sum(exp)) over the last axis."""
    peak = logs.max(axis=-1)
    total: FloatArray = peak + np.log(np.exp(np.maximum(logs - peak[..., None], -50)).sum(axis=-1))
    return total
