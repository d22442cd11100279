"""Simulating a fleet's failures while the site goes on replacing parts as it always has."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import FloatArray, IntArray, quiet
from reliability_core.distributions import Lifetime
from reliability_core.life_model.part_models import PartModels


@dataclass(frozen=True)
class Replay:
    """One value for each group."""

    planned: Lifetime
    """The age at which a part gets a planned replacement; NaN for never."""
    known_from: FloatArray
    """The failures behind the life model. Each run scales the hazard by a draw of what that leaves uncertain."""

    @quiet
    def failures(
        self, parts: PartModels, group: IntArray, age: FloatArray, ahead: FloatArray, runs: int, seed: int
    ) -> IntArray:
        """The failures of each group (rows) in each run (columns), while each part's position gains the age `ahead`.

        `age` is each part's as recorded. It fails once its cumulative hazard has risen by E / Z, with E a unit
        exponential, and Z one gamma draw for the group and run, of mean 1 and variance 1 / known_from.
        """
        random = np.random.default_rng(seed)
        cells = self.known_from.size * runs
        size = np.minimum(self.known_from, 1e9).repeat(runs)
        frailty = random.gamma(size, 1 / size)
        cell, part = (group[:, None] * runs + np.arange(runs)).ravel(), np.arange(group.size).repeat(runs)
        life, age, ahead = parts.present[part], age[part], ahead[part]
        counts = np.zeros(cells, dtype=np.int64)
        while cell.size:
            planned = self.planned[cell // runs]
            fails_in = life.further_age(random.exponential(1 / frailty[cell]))
            replaced_at = planned.age_at_hazard(planned.cumulative_hazard(age) + random.exponential(size=cell.size))
            served = np.maximum(np.fmin(fails_in, replaced_at - age), 0.0)
            within, failed = ahead > served, ~(replaced_at - age < fails_in)
            counts += np.bincount(cell[within & failed], minlength=cells)
            # A patched part that wears steeply would fail without end.
            within &= counts[cell] < 20 * np.bincount(cell, minlength=cells)[cell] + 20_000
            worn, age, ahead = (
                (life.virtual_age + life.age + served)[within],
                (age + served)[within],
                (ahead - served)[within],
            )
            cell, part, failed = cell[within], part[within], failed[within]
            life = parts.next_life(part, failed, worn)
            age = np.where(failed & parts.minimal_repair[part], age, 0.0)
        return counts.reshape(-1, runs)
