"""How well each value of an effect explains a group's lives: log marginal likelihoods, up to a constant for each group.

The Weibull's shape is summed over a grid. Given the shape k, its scale integrates out exactly: with n failures at ages
t and an exposure W = sum of (last age ^ k - first age ^ k), what is left is k^(n-1) prod(t^(k-1)) Gamma(n) / W^n.
"""

from dataclasses import replace

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray, log_sum, quiet
from reliability_core.life_model.baseline.prior import STARTING_SD, STARTING_SHAPE
from reliability_core.life_model.repair_effects.effects import Effects, RepairedLives
from reliability_core.segments import Segments, order_of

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
    # A kind is a group's lives after a repair, or its others. A cell is those of a kind that outlasted so many windows.
    kind, typical_age = ~lives.after_repair * lives.groups + lives.group, lives.typical_age[lives.group]
    outlasted, shape = np.searchsorted(WINDOWS, lives.age / typical_age), (2, lives.groups, WINDOWS.size + 1)
    cell = kind * shape[2] + outlasted
    order = order_of(cell)
    age, entry_age, virtual = (
        each[order] / typical_age[order] for each in (lives.age, lives.entry_age, effects.virtual_ages(lives))
    )
    weight, failed, stretch = _weights(lives)[order], lives.failed[order], effects.stretch(lives)[order]
    cells, kinds = Segments.of(cell[order], np.prod(shape).item()), Segments.of(kind[order], 2 * lives.groups)

    last = (virtual + age) * stretch
    ends = np.hstack([_failure_sums(cells, weight * failed, last, stretch), _power_sums(cells, weight, last)])
    # The `_wear_sums` of each kind beyond no window, and beyond each of `WINDOWS`.
    beyond = ends.reshape(*shape, -1)[:, :, ::-1].cumsum(axis=2)[:, :, ::-1]
    for number, window in enumerate((0.0, *WINDOWS)):
        first = (virtual + np.maximum(entry_age, window)) * stretch
        starts = _power_sums(kinds, weight * (age > window), first).reshape(2, lives.groups, -1)
        beyond[:, :, number, 3:] = np.maximum(beyond[:, :, number, 3:] - starts, 1e-30)
    plain, beyond = beyond[:, :, :1], beyond[:, :, 1:]
    within = np.maximum(plain - beyond, 0.0)[..., 3:]

    # For each kind and window: the failures within it, their log densities, and the exposure.
    counts = _failure_sums(cells, weight * failed, age).reshape(*shape, -1).cumsum(axis=2)[:, :, :-1]
    failures, log_ages = counts[..., 0], counts[..., 1]
    densities = failures * np.log(EARLY_SHAPE / WINDOWS**EARLY_SHAPE) + (EARLY_SHAPE - 1) * log_ages
    entered, left = (np.minimum(each**EARLY_SHAPE / WINDOWS[:, None] ** EARLY_SHAPE, 1) for each in (entry_age, age))
    early = np.stack([failures, densities, kinds.sum((weight * (left - entered)).T).reshape(failures.shape)], axis=-1)

    repairs_alone = _evidence_with_windows(beyond[0] + plain[1], early[:1], within[:1])
    all_lives = _evidence_with_windows(beyond.sum(axis=0), early, within)
    return np.hstack([_wear_evidence(plain.sum(axis=0)), repairs_alone, all_lives])


@quiet
def repair_evidence(lives: RepairedLives, effects: Effects) -> FloatArray:
    """A row for each group, with a column for each of `RETAINED`."""
    trials = (replace(effects, retained=np.full(lives.groups, retained)) for retained in RETAINED)
    return np.stack([_wear_evidence(_wear_sums(lives, trial)) for trial in trials], axis=1)


@quiet
def change_evidence(lives: RepairedLives, effects: Effects, days: FloatArray) -> FloatArray:
    """Against no change: for each group, each of the `days` and each of `LIFE_RATIOS`."""
    cell = lives.group * (days.size + 1) + np.searchsorted(days, lives.started, "right")
    order = order_of(cell)
    first, last = (
        (ages / lives.typical_age[lives.group])[order] for ages in effects.without_change().wear_spans(lives)
    )
    cells, weight = Segments.of(cell[order], lives.groups * (days.size + 1)), _weights(lives)[order]
    counts = _failure_sums(cells, weight * (lives.failed[order] & (last > first)), last)
    by_day = np.hstack([counts, exposures(cells, weight, first, last)]).reshape(lives.groups, days.size + 1, -1)
    so_far = by_day.cumsum(axis=1)
    sums = np.hstack([so_far[:, -1, :3], np.maximum(so_far[:, -1, 3:], 1e-30)])
    earlier_failures, earlier = so_far[:, :-1, :1], so_far[:, :-1, 3:] / sums[:, None, 3:]
    # Stretching the earlier ages by r multiplies their hazards by r^k. Single precision is ample, and much quicker.
    earlier, failures = np.clip(earlier, 0, 1).astype(np.float32), sums[:, :1, None].astype(np.float32)
    shapes = special.softmax(_by_shape(sums), axis=1)[:, None, :]
    log_shapes, evidence = np.log(shapes + 1e-300).astype(np.float32), []
    for ratio in LIFE_RATIOS:
        factor = (ratio**SHAPES).astype(np.float32)
        gain = earlier_failures.astype(np.float32) * np.log(factor)
        gain -= (failures + np.float32(PRIOR_FAILURES)) * np.log(1 - earlier + earlier * factor)
        evidence.append(log_sum(gain + log_shapes))
    return np.stack(evidence, axis=-1).astype(np.float64)


@quiet
def likeliest_wear(lives: RepairedLives, effects: Effects) -> tuple[FloatArray, FloatArray]:
    """The posterior's central Weibull shape and scale."""
    sums = _wear_sums(lives, effects)
    weights = special.softmax(_by_shape(sums), axis=1)
    log_scales = np.log(sums[:, 3:] / np.maximum(sums[:, :1], PRIOR_FAILURES)) / SHAPES
    shape, scale = np.exp((weights * np.log(SHAPES)).sum(axis=1)), np.exp((weights * log_scales).sum(axis=1))
    return shape, scale * lives.typical_age


def exposures(cells: Segments, weight: FloatArray, first: FloatArray, last: FloatArray) -> FloatArray:
    """W for each cell of lives and each of `SHAPES`. Ages are over their group's typical age, here and below."""
    return _power_sums(cells, weight, last) - _power_sums(cells, weight, first)


def _weights(lives: RepairedLives) -> FloatArray:
    return lives.count * np.minimum(MOST_FAILURES / np.maximum(lives.failures, 1), 1)[lives.group]


def _power_sums(cells: Segments, weight: FloatArray, age: FloatArray) -> FloatArray:
    """Each cell's sum of weight x age ^ shape. Many lives start at one age, which is then raised only once."""
    runs = Segments.of_runs(cells.group, age)
    weight, age = runs.sum(weight), age[runs.starts]
    kept = np.flatnonzero(weight * age > 0)
    powers = SHAPES[:, None].astype(np.float32) * np.minimum(np.log(age[kept]), 8).astype(np.float32)
    np.exp(powers, out=powers)
    powers *= weight[kept].astype(np.float32)
    return Segments.of(cells.group[runs.starts[kept]], cells.sizes.size).sum(powers.T, np.float32)


def _failure_sums(
    cells: Segments, failures: FloatArray, age: FloatArray, stretch: FloatArray | float = 1.0
) -> FloatArray:
    """For each cell: its failures, and the sums of their log ages and log stretches."""
    log_stretch = np.log(stretch) if np.any(stretch != 1) else 0.0
    return np.column_stack([cells.sum(failures * term) for term in (1.0, np.log(age), log_stretch)])


def _wear_sums(lives: RepairedLives, effects: Effects) -> FloatArray:
    """A row for each group: its `_failure_sums`, then W at each shape."""
    first, last = (ages / lives.typical_age[lives.group] for ages in effects.wear_spans(lives))
    weight, groups = _weights(lives), lives.segments
    counts = _failure_sums(groups, weight * (lives.failed & (last > first)), last, effects.stretch(lives))
    return np.hstack([counts, np.maximum(exposures(groups, weight, first, last), 1e-30)])


def _by_shape(sums: FloatArray) -> FloatArray:
    failures, log_ages, log_stretches, exposure = np.split(sums, [1, 2, 3], axis=-1)
    densities = (failures - 1) * np.log(SHAPES) + (SHAPES - 1) * log_ages + log_stretches
    over_scales = special.gammaln(failures + PRIOR_FAILURES) - (failures + PRIOR_FAILURES) * np.log(exposure)
    by_shape: FloatArray = LOG_SHAPE_PRIOR + densities + over_scales
    return by_shape


def _wear_evidence(sums: FloatArray) -> FloatArray:
    return log_sum(_by_shape(sums))


def _evidence_with_windows(wear: FloatArray, early: FloatArray, within: FloatArray) -> FloatArray:
    """With each window's cumulative hazard integrated out. `within` is the part of W that lies in the windows.

    That hazard is never below wear-out's own, or a safe start would pass for a window of early failures.
    """
    failures, densities, exposure = np.split(early, 3, axis=-1)
    floor = (wear[..., :1] + PRIOR_FAILURES) * within / wear[..., 3:] / np.maximum(exposure, 1e-9)
    rate = exposure + 1 / EARLY_HAZARD
    above_floor = np.log(np.maximum(special.gammaincc(failures + 1, rate * floor), 1e-300))
    over_levels = special.gammaln(failures + 1) - (failures + 1) * np.log(rate) - np.log(EARLY_HAZARD)
    # Where the chance has underflowed, the two terms must not be left to cancel by accident.
    over_levels = over_levels + np.where(above_floor > -600, above_floor + floor / EARLY_HAZARD, -600)
    return log_sum(_by_shape(wear) + (densities + over_levels).sum(axis=0))
