"""How well each value of an effect explains a group's lives: log marginal likelihoods, up to a constant for each group.

The Weibull's shape is summed over a grid. Given the shape k, its scale integrates out exactly: with n failures at ages
t and an exposure W = sum of (last age ^ k - first age ^ k), what is left is k^(n-1) prod(t^(k-1)) Gamma(n) / W^n.
"""

from dataclasses import replace

import numpy as np
from scipy import special

from reliability_core.arrays import BoolArray, FloatArray, quiet
from reliability_core.field.model import Effects, FieldLives
from reliability_core.posteriors.prior import STARTING_SD, STARTING_SHAPE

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
# The prior mean of a window's cumulative hazard, which is exponentially distributed.
EARLY_HAZARD = 0.15
RETAINED = np.array([0.0, 0.25, 0.5, 0.7, 0.85])
LIFE_RATIOS = np.array([1 / 4, 1 / 2.8, 1 / 2, 1 / 1.5, 1.5, 1.9, 2.4, 3, 4])


@quiet
def window_evidence(lives: FieldLives, effects: Effects) -> FloatArray:
    """A row for each group: no window, each of `WINDOWS` after repairs alone, and each of them for all lives."""
    weight, repaired = _weights(lives), lives.after_repair
    virtual, stretch = effects.virtual_ages(lives), effects.stretch(lives)
    last = (virtual + lives.age) * stretch
    powers_at_end = _powers(lives, last)

    def wear(window: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The sums of the lives that follow a repair, and of the others."""
        first = (virtual + np.clip(window, lives.entry_age, lives.age)) * stretch
        exposure, failed = powers_at_end - _powers(lives, first), lives.failed & (lives.age > window)
        return (
            _sums(lives, weight * repaired, failed, last, stretch, exposure),
            _sums(lives, weight * ~repaired, failed, last, stretch, exposure),
        )

    plain_repaired, plain_new = wear(np.zeros(lives.age.size))
    repairs_alone, all_lives = [], []
    for share in WINDOWS:
        window = share * lives.typical_age[lives.group]
        wear_repaired, wear_new = wear(window)
        early_repaired = _early_evidence(lives, weight * repaired, window)
        early_new = _early_evidence(lives, weight * ~repaired, window)
        repairs_alone.append(_wear_evidence(wear_repaired + plain_new) + early_repaired)
        all_lives.append(_wear_evidence(wear_repaired + wear_new) + early_repaired + early_new)
    return np.stack([_wear_evidence(plain_repaired + plain_new), *repairs_alone, *all_lives], axis=1)


@quiet
def repair_evidence(lives: FieldLives, effects: Effects) -> FloatArray:
    """A row for each group, with a column for each of `RETAINED`."""
    trials = (replace(effects, retained=np.full(lives.groups, retained)) for retained in RETAINED)
    return np.stack([_wear_evidence(_wear_sums(lives, trial)) for trial in trials], axis=1)


@quiet
def change_evidence(lives: FieldLives, effects: Effects, days: FloatArray) -> FloatArray:
    """Against no change: for each group, each of the `days` and each of `LIFE_RATIOS`."""
    first, last = effects.without_change().wear_spans(lives)
    weight, failed = _weights(lives), lives.failed & (last > first)
    exposure = _powers(lives, last) - _powers(lives, first)
    sums = _sums(lives, weight, failed, last, np.ones(last.size), exposure)
    cell = lives.group * (days.size + 1) + np.searchsorted(days, lives.started, "right")

    def before_each_day(values: FloatArray) -> FloatArray:
        totals = np.bincount(cell, weight * values, lives.groups * (days.size + 1))
        return totals.reshape(lives.groups, -1).cumsum(axis=1)[:, :-1]

    earlier_failures = before_each_day(failed.astype(np.float64))[..., None]
    earlier = np.stack([before_each_day(column) for column in exposure.T], axis=-1) / sums[:, None, 3:]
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
def likeliest_wear(lives: FieldLives, effects: Effects) -> tuple[FloatArray, FloatArray]:
    """The posterior's central Weibull shape and scale."""
    sums = _wear_sums(lives, effects)
    weights = special.softmax(_by_shape(sums), axis=1)
    log_scales = np.log(sums[:, 3:] / np.maximum(sums[:, :1], PRIOR_FAILURES)) / SHAPES
    shape, scale = np.exp((weights * np.log(SHAPES)).sum(axis=1)), np.exp((weights * log_scales).sum(axis=1))
    return shape, scale * lives.typical_age


def early_exposure(lives: FieldLives, window: FloatArray) -> FloatArray:
    """The share of its window's hazard that each life met."""
    return np.minimum(lives.age / window, 1) ** EARLY_SHAPE - np.minimum(lives.entry_age / window, 1) ** EARLY_SHAPE


def _weights(lives: FieldLives) -> FloatArray:
    return lives.count * np.minimum(MOST_FAILURES / np.maximum(lives.failures, 1), 1)[lives.group]


def _powers(lives: FieldLives, age: FloatArray) -> FloatArray:
    """(age / typical age) ^ shape, with a column for each of `SHAPES`."""
    log_age = np.clip(np.log(age / lives.typical_age[lives.group]), -200, 8).astype(np.float32)
    # Powers too small to matter are kept from the slow, denormal end of the floats.
    powers: FloatArray = np.exp(np.maximum(log_age[:, None] * SHAPES.astype(np.float32), -50))
    return powers


def _wear_sums(lives: FieldLives, effects: Effects) -> FloatArray:
    first, last = effects.wear_spans(lives)
    exposure = _powers(lives, last) - _powers(lives, first)
    return _sums(lives, _weights(lives), lives.failed & (last > first), last, effects.stretch(lives), exposure)


def _sums(
    lives: FieldLives,
    weight: FloatArray,
    failed: BoolArray,
    last: FloatArray,
    stretch: FloatArray,
    exposure: FloatArray,
) -> FloatArray:
    """A row for each group: its failures, the sums of their log ages and log stretches, then W at each shape."""
    total, failures = lives.segments.sum, weight * failed
    log_age = np.log(last / lives.typical_age[lives.group])
    counts = [total(failures), total(failures * log_age), total(failures * np.log(stretch))]
    return np.column_stack([*counts, total(exposure * weight.astype(np.float32)[:, None]) + 1e-30])


def _by_shape(sums: FloatArray) -> FloatArray:
    failures, log_ages, log_stretches, exposure = sums[:, :1], sums[:, 1:2], sums[:, 2:3], sums[:, 3:]
    densities = (failures - 1) * np.log(SHAPES) + (SHAPES - 1) * log_ages + log_stretches
    over_scales = special.gammaln(failures + PRIOR_FAILURES) - (failures + PRIOR_FAILURES) * np.log(exposure)
    by_shape: FloatArray = LOG_SHAPE_PRIOR + densities + over_scales
    return by_shape


def _wear_evidence(sums: FloatArray) -> FloatArray:
    return _log_sum(_by_shape(sums))


def _early_evidence(lives: FieldLives, weight: FloatArray, window: FloatArray) -> FloatArray:
    """The same for the failures within the window, with its cumulative hazard integrated out."""
    total, early = lives.segments.sum, weight * (lives.failed & (lives.age <= window))
    log_density = np.log(EARLY_SHAPE * lives.typical_age[lives.group] / window)
    log_density += (EARLY_SHAPE - 1) * np.log(lives.age / window)
    failures, exposure = total(early), total(weight * early_exposure(lives, window))
    over_levels = special.gammaln(failures + 1) - (failures + 1) * np.log(exposure + 1 / EARLY_HAZARD)
    evidence: FloatArray = total(early * log_density) + over_levels - np.log(EARLY_HAZARD)
    return evidence


def _log_sum(logs: FloatArray) -> FloatArray:
    """ln(sum(exp)) over the last axis."""
    peak = logs.max(axis=-1)
    total: FloatArray = peak + np.log(np.exp(np.maximum(logs - peak[..., None], -50)).sum(axis=-1))
    return total
