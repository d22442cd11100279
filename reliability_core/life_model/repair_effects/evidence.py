"""How well each value of an effect explains a group's lives: log marginal likelihoods, up to a constant for each group.

The Weibull's shape is summed over a grid. Given the shape k, its scale integrates out exactly: with n failures at ages
t and an exposure W = sum of (last age ^ k - first age ^ k), what is left is k^(n-1) prod(t^(k-1)) Gamma(n) / W^n.
"""

from dataclasses import replace
from math import prod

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
    by_window = _ByWindow(lives, effects)
    wear, early = by_window.wear_sums(), by_window.early_sums()
    plain, beyond = wear[:, :, :1], wear[:, :, 1:]
    within = np.maximum(plain - beyond, 0.0)[..., 3:]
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
    first, last = (ages[order] for ages in relative_spans(lives, effects.without_change()))
    cells, weight = Segments.of(cell[order], lives.groups * (days.size + 1)), _weights(lives)[order]
    counts = _failure_sums(cells, weight * (lives.failed[order] & (last > first)), last)
    by_day = np.hstack([counts, exposures(cells, weight, first, last)]).reshape(lives.groups, days.size + 1, -1)
    so_far = by_day.cumsum(axis=1)
    sums = np.hstack([so_far[:, -1, :3], np.maximum(so_far[:, -1, 3:], 1e-30)])
    earlier_failures, earlier = so_far[:, :-1, :1], so_far[:, :-1, 3:] / sums[:, None, 3:]
    # Stretching the earlier ages by r multiplies their hazards by r^k.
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


def relative_spans(lives: RepairedLives, effects: Effects) -> tuple[FloatArray, FloatArray]:
    """The `wear_spans` over their group's typical age, which is the unit of all the ages below."""
    (first, last), unit = effects.wear_spans(lives), lives.typical_age[lives.group]
    return first / unit, last / unit


def exposures(cells: Segments, weight: FloatArray, first: FloatArray, last: FloatArray) -> FloatArray:
    """W for each cell of lives and each of `SHAPES`."""
    return _power_sums(cells, weight, last) - _power_sums(cells, weight, first)


class _ByWindow:
    """Lives in cells, so that one pass over them serves all of `WINDOWS`.

    The axes of the cells, and of the results, are the kind of life (after a repair, or not), the group, and how many
    windows it outlasted.
    """

    def __init__(self, lives: RepairedLives, effects: Effects) -> None:
        self.axes, unit = (2, lives.groups, WINDOWS.size + 1), lives.typical_age[lives.group]
        kind = ~lives.after_repair * lives.groups + lives.group
        cell = kind * (WINDOWS.size + 1) + np.searchsorted(WINDOWS, lives.age / unit)
        order = order_of(cell)
        self.cells, self.kinds = Segments.of(cell[order], prod(self.axes)), Segments.of(kind[order], 2 * lives.groups)
        self.age, self.entry_age = (lives.age / unit)[order], (lives.entry_age / unit)[order]
        self.virtual, self.stretch = (effects.virtual_ages(lives) / unit)[order], effects.stretch(lives)[order]
        self.weight = _weights(lives)[order]
        self.failures = self.weight * lives.failed[order]

    def wear_sums(self) -> FloatArray:
        """The `_wear_sums` beyond no window, and then beyond each."""
        last = (self.virtual + self.age) * self.stretch
        counts = _failure_sums(self.cells, self.failures, last, self.stretch)
        by_cell = np.hstack([counts, _power_sums(self.cells, self.weight, last)]).reshape(*self.axes, -1)
        sums: FloatArray = by_cell[:, :, ::-1].cumsum(axis=2)[:, :, ::-1]
        for number, window in enumerate((0.0, *WINDOWS)):
            first = (self.virtual + np.maximum(self.entry_age, window)) * self.stretch
            # Most lives start at the window's end, so each run of equal ages is raised only once.
            runs = Segments.of_runs(self.kinds.group, first)
            weight, kinds = runs.sum(self.weight * (self.age > window)), self.kinds.of_rows(runs.starts)
            unseen = _power_sums(kinds, weight, first[runs.starts]).reshape(*self.axes[:2], -1)
            sums[:, :, number, 3:] = np.maximum(sums[:, :, number, 3:] - unseen, 1e-30)
        return sums

    def early_sums(self) -> FloatArray:
        """Within each window: the failures, their log densities, and the whole windows served."""
        counts = _failure_sums(self.cells, self.failures, self.age).reshape(*self.axes, -1).cumsum(axis=2)[:, :, :-1]
        failures, log_ages, ends = counts[..., 0], counts[..., 1], WINDOWS**EARLY_SHAPE
        densities = failures * np.log(EARLY_SHAPE / ends) + (EARLY_SHAPE - 1) * log_ages
        entered, left = (np.minimum(age**EARLY_SHAPE / ends[:, None], 1) for age in (self.entry_age, self.age))
        served = self.kinds.sum((self.weight * (left - entered)).T).reshape(failures.shape)
        return np.stack([failures, densities, served], axis=-1)


def _weights(lives: RepairedLives) -> FloatArray:
    return lives.count * np.minimum(MOST_FAILURES / np.maximum(lives.failures, 1), 1)[lives.group]


def _power_sums(cells: Segments, weight: FloatArray, age: FloatArray) -> FloatArray:
    """Each cell's sum of weight x age ^ shape. Single precision is ample, and much quicker."""
    kept = np.flatnonzero(weight * age > 0)
    powers = SHAPES[:, None].astype(np.float32) * np.minimum(np.log(age[kept]), 8).astype(np.float32)
    np.exp(powers, out=powers)
    powers *= weight[kept].astype(np.float32)
    return cells.of_rows(kept).sum(powers.T, np.float32)


def _failure_sums(
    cells: Segments, failures: FloatArray, age: FloatArray, stretch: FloatArray | float = 1.0
) -> FloatArray:
    """For each cell: its failures, and the sums of their log ages and log stretches."""
    log_stretch = np.log(stretch) if np.any(stretch != 1) else 0.0
    return np.column_stack([cells.sum(failures * term) for term in (1.0, np.log(age), log_stretch)])


def _wear_sums(lives: RepairedLives, effects: Effects) -> FloatArray:
    """A row for each group: its `_failure_sums`, then W at each shape."""
    first, last = relative_spans(lives, effects)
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
