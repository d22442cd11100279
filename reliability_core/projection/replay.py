"""Simulating a fleet's failures while the site goes on replacing parts as it always has."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, quiet
from reliability_core.distributions import Lifetime


@dataclass(frozen=True)
class Replay:
    """For each group: its lives, and the age at which it gets a planned replacement (NaN for never)."""

    life: Lifetime
    planned: Lifetime
    minimal_repair: BoolArray
    known_from: FloatArray
    """The failures behind the life model. Each run scales the hazard by a draw of what that leaves uncertain."""

    @quiet
    def failures(
        self,
        group: IntArray,
        age: FloatArray,
        ahead: FloatArray,
        runs: int,
        seed: int,
        own_life: Lifetime | None = None,
    ) -> IntArray:
        """The failures of each group (rows) in each run (columns), while each part's position gains the age `ahead`.

        `group` and `age` are those of each part in service. A part fails at the t where H(t) = H(age) + E / Z, with E
        a unit exponential, and Z one gamma draw for the group and run, of mean 1 and variance 1 / known_from.
        With `own_life`, each part and its successors follow that in place of their group's.
        """
        random = np.random.default_rng(seed)
        cells = self.known_from.size * runs
        size = np.minimum(self.known_from, 1e9).repeat(runs)
        frailty = random.gamma(size, 1 / size)
        cell = (group[:, None] * runs + np.arange(runs)).ravel()
        age, ahead = age.repeat(runs), ahead.repeat(runs)
        lives = self.life[group] if own_life is None else own_life
        part = np.arange(group.size).repeat(runs)
        counts = np.zeros(cells, dtype=np.int64)
        while cell.size:
            own = cell // runs
            life, planned = lives[part], self.planned[own]
            fails_at = life.age_at_hazard(life.cumulative_hazard(age) + random.exponential(1 / frailty[cell]))
            replaced_at = planned.age_at_hazard(planned.cumulative_hazard(age) + random.exponential(size=cell.size))
            ends_at = np.maximum(np.fmin(fails_at, replaced_at), age)
            ahead = ahead - (ends_at - age)
            within, failed = ahead > 0, ~(replaced_at < fails_at)
            counts += np.bincount(cell[within & failed], minlength=cells)
            age = np.where(failed & self.minimal_repair[own], ends_at, 0.0)
            # A patched part that wears steeply would fail without end.
            within &= counts[cell] < 20 * np.bincount(cell, minlength=cells)[cell] + 20_000
            cell, part, age, ahead = cell[within], part[within], age[within], ahead[within]
        return counts.reshape(-1, runs)
