"""Long-run rates of age replacement where a repair leaves part of the wear in place."""

import numpy as np

from reliability_core.arrays import FloatArray, quiet
from reliability_core.distributions import Lifetime

# Rounds that settle the mean virtual age after a repair.
ROUNDS = 5
# A cumulative hazard beyond which survival is too small to divide by.
DEEPEST = 20.0


@quiet
def imperfect_repair_rates(life: Lifetime, interval: FloatArray, retained: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Planned replacements and failures for each unit of age, when replacing `interval` after any last work.

    A cycle begins with a new part, or with a repaired one. The second kind is given the mean virtual age v that repairs
    leave, so it lasts with chance R(v + T) / R(v). The two kinds form a Markov chain, whose shares weigh their cycles.
    """
    return _settled(life, interval, retained)[:2]


@quiet
def mean_virtual_age(life: Lifetime, interval: FloatArray, retained: FloatArray) -> FloatArray:
    """That v."""
    return np.minimum(_settled(life, interval, retained)[2], life.age_at_hazard(DEEPEST))


def _settled(life: Lifetime, interval: FloatArray, retained: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    interval = np.minimum(interval, life.age_at_hazard(2 * DEEPEST))
    new_fails, new_lived = life.failure_probability(interval), life.integrated_survival(interval)
    # The expected age at failure, times the chance of failing.
    new_ages = new_lived - interval * (1 - new_fails)
    virtual = retained * np.clip(np.nan_to_num(new_ages / new_fails), 0, interval)
    for _ in range(ROUNDS):
        virtual = np.minimum(virtual, life.age_at_hazard(DEEPEST))
        fails = life.failure_probability(virtual + interval, virtual)
        lived = (life.integrated_survival(virtual + interval) - life.integrated_survival(virtual)) / life.survival(
            virtual
        )
        repaired = new_fails / np.maximum(new_fails + 1 - fails, 1e-300)
        ages = (1 - repaired) * new_ages + repaired * (virtual * fails + lived - interval * (1 - fails))
        virtual = retained * np.clip(np.nan_to_num(ages / repaired), 0, virtual + interval)
    cycle = (1 - repaired) * new_lived + repaired * lived
    return (1 - repaired) / cycle, repaired / cycle, virtual
