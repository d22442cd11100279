"""How many more parts fail within their window than the baseline explains."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import FloatArray, quiet
from reliability_core.life_model.part_lives import PartLives
from reliability_core.life_model.part_models import early_share
from reliability_core.life_model.repair_effects.effects import Effects

# A group's level of early failures is drawn towards the plant's as if by so many lives.
POOLED_LIVES = 15


@dataclass(frozen=True)
class EarlyFailures:
    """A column for each group. The rows are for lives after a repair, and then for parts fitted new."""

    failures: FloatArray
    """Those within the window."""
    expected: FloatArray
    """How many of them the baseline explains."""
    exposure: FloatArray
    """Whole windows served."""

    @classmethod
    @quiet
    def count(cls, lives: PartLives, effects: Effects, by_wear: FloatArray) -> "EarlyFailures":
        """`by_wear` is the baseline's cumulative hazard over as much of its window as each life served."""
        window = lives.windows(effects)
        served = early_share(lives.age, window) - early_share(lives.entry_age, window)
        terms = np.column_stack([lives.failed & (lives.age <= window), np.nan_to_num(by_wear), served])
        counted = lives.count * lives.used * (window > 0)
        kinds = [
            lives.segments.sum(terms * (counted * kind)[:, None]) for kind in (lives.after_repair, ~lives.after_repair)
        ]
        return cls(*np.transpose(kinds, (2, 0, 1)))

    @property
    def hazard(self) -> FloatArray:
        """The cumulative hazard within the window, beyond the baseline's."""
        excess = self.failures - self.expected
        of_plant = excess.sum(axis=1, keepdims=True) / np.maximum(self.exposure.sum(axis=1, keepdims=True), 1)
        return np.maximum(excess + POOLED_LIVES * of_plant, 0) / (self.exposure + POOLED_LIVES) * (self.exposure > 0)
