"""What follows in a place once its present part has gone."""

import numpy as np

from reliability_core.arrays import FloatArray, IntArray
from reliability_core.distributions import Lifetime
from reliability_core.life_model.part_models import PartLife, Repairs
from reliability_core.renewal.equation import solve_markov_renewal, solve_renewal

# Steps of the renewal equation over the whole forecast: about a dozen to each month of a year.
STEPS = 160
# The first step is cut finer where a life is added up piece by piece, since early failures crowd into it.
FIRST_STEP = np.array([0, 1 / 4096, 1 / 512, 1 / 128, 1 / 32, 1 / 16, 1 / 8, 1 / 4, 3 / 8, 1 / 2, 3 / 4])


class Successors:
    """Expected failures and planned replacements by the time that the parts which follow have gained an age."""

    def __init__(
        self,
        life: Lifetime,
        interval: FloatArray,
        reach: FloatArray,
        other_work: Lifetime | None = None,
        repairs: Repairs | None = None,
    ) -> None:
        self.step = reach / STEPS
        if repairs is None and other_work is None:
            self._repaired = self._new = self._renewing(life[:, None], interval[:, None]).reshape(2, -1)
            return
        starts = (
            [PartLife.plain(life)] * 2 if repairs is None else [repairs.repaired(life, interval), repairs.new(life)]
        )
        first, chances = zip(*(self._endings(each, interval[:, None], other_work) for each in starts), strict=True)
        self._repaired, self._new = solve_markov_renewal(np.array(first), np.array(chances)).reshape(2, 2, -1)

    def after_failure(self, group: IntArray, age: FloatArray) -> FloatArray:
        return self._at(self._repaired, group, age)

    def after_replacement(self, group: IntArray, age: FloatArray) -> FloatArray:
        return self._at(self._new, group, age)

    def _at(self, counts: FloatArray, group: IntArray, age: FloatArray) -> FloatArray:
        position = age / self.step[group, None]
        below = np.minimum(position, STEPS - 1).astype(np.int64)
        cell = below + (STEPS + 1) * group[:, None]
        low, high = counts.take(cell, axis=1), counts.take(cell + 1, axis=1)
        return low + (position - below) * (high - low)

    def _renewing(self, life: Lifetime, interval: FloatArray) -> FloatArray:
        """Where every life is alike, its curves are known exactly."""
        step = self.step[:, None]
        served = np.minimum(step * np.arange(STEPS + 2), interval)
        failed, planned = life.failure_probability(served)[:, :-1], life.survival(interval) * self._due(interval)
        return solve_renewal(np.array([failed, np.nan_to_num(planned)]), life.integrated_survival(served) / step)

    def _due(self, interval: FloatArray) -> FloatArray:
        """The jump at the interval is spread over one step, centred on it."""
        return np.clip(np.arange(STEPS + 1) - interval / self.step[:, None] + 0.5, 0, 1)

    def _endings(self, life: PartLife, interval: FloatArray, other: Lifetime | None) -> tuple[FloatArray, FloatArray]:
        """For a failure and for planned work: the chance of ending so by each step, and at each step.

        The hazards are taken as level between neighbouring looks. An ending is shared between the steps on either
        side of it, which keeps the mean life.
        """
        step, groups = self.step[:, None], np.arange(self.step.size)[:, None]
        ages = np.minimum(step * np.append(FIRST_STEP, np.arange(1, STEPS + 2)), interval)
        hazards = (
            life[:, None].hazard_ahead(ages),
            0 * ages if other is None else other[:, None].cumulative_hazard(ages),
        )
        rises = np.nan_to_num(np.diff(np.minimum(hazards, 700.0)))
        total = np.maximum(rises.sum(axis=0), 1e-12)
        lasting = np.exp(-np.pad(rises.sum(axis=0).cumsum(axis=1), ((0, 0), (1, 0))))
        ended = -np.diff(lasting) * rises / total
        pace = np.clip(total, 1e-4, 50)
        ended_at = ages[:, :-1] + np.diff(ages) * (1 / pace - 1 / np.expm1(pace))

        first = np.pad(ended.cumsum(axis=-1)[..., FIRST_STEP.size - 1 : -1], ((0, 0), (0, 0), (1, 0)))
        first[1] += lasting[:, -1:] * self._due(interval)
        ended = np.concatenate([ended, [0 * lasting[:, -1:], lasting[:, -1:]]], axis=-1)
        position = np.column_stack([ended_at, ages[:, -1]]) / step
        below, size = position.astype(np.int64), self.step.size * (STEPS + 3)
        cell, later = (groups * (STEPS + 3) + below).ravel(), (position - below).ravel()
        chances = [
            np.bincount(cell, each.ravel() * (1 - later), size) + np.bincount(cell + 1, each.ravel() * later, size)
            for each in ended
        ]
        return first, np.reshape(chances, (2, -1, STEPS + 3))[..., : STEPS + 1]
