"""How well a life model describes the lives."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray, IntArray, TextArray, quiet
from reliability_core.distributions import DISTRIBUTIONS, lifetime
from reliability_core.fitting.kaplan_meier import KaplanMeier
from reliability_core.lives import Lives
from reliability_core.sample import Sample
from reliability_core.thresholds import STRONG_EVIDENCE

MOST_BANDS = 10


@dataclass(frozen=True, eq=False)
class ChosenModels:
    """One life model for each group, of any distribution. None and NaN where there is none."""

    distribution: TextArray
    shape: FloatArray
    scale: FloatArray
    threshold: FloatArray
    parameters: FloatArray
    """How many were fitted."""

    def cumulative_hazard(self, age: FloatArray, group: IntArray) -> FloatArray:
        """At each age, under the model of the group beside it."""
        hazard = np.full(age.size, np.nan)
        for name in DISTRIBUTIONS:
            if (members := self.distribution == name).any():
                rows = np.flatnonzero(members[group])
                life = lifetime(name, self.shape, self.scale, self.threshold)[group[rows]]
                hazard[rows] = life.cumulative_hazard(age[rows])
        return hazard


@quiet
def ks_distance(models: ChosenModels, lives: Lives, steps: KaplanMeier) -> FloatArray:
    """The largest gap between the model's survival and Kaplan-Meier's, both from the first age of entry."""
    segments = steps.segments
    at_entry = models.cumulative_hazard(lives.segments.min(lives.entry_age), np.arange(lives.groups))
    fitted = np.exp(segments.spread(at_entry) - models.cumulative_hazard(steps.age, steps.group))
    after, before = np.abs(fitted - steps.survival), np.abs(fitted - segments.previous(steps.survival, 1.0))
    # With intervals, nothing is known of the survival just before a step.
    exact = segments.spread(lives.segments.sum(~np.isnan(lives.age_lower)) == 0)
    return np.where(segments.sizes > 0, segments.max(np.where(exact, np.maximum(after, before), after)), np.nan)


@quiet
def fit_p_value(models: ChosenModels, sample: Sample, steps: KaplanMeier) -> FloatArray:
    """A chi-square test of observed against expected failures in bands of age that hold like numbers of failures.

    A band expects the cumulative hazard that the lives met within it, which allows for censoring and truncation.
    NaN with few failures or with intervals.
    """
    segments, total = steps.segments, sample.all_failures
    testable = (total >= STRONG_EVIDENCE) & (sample.uppers.segments.sizes == 0)
    if not testable.any():
        return np.full(total.size, np.nan)
    bands = np.clip(total // 8, 5, MOST_BANDS)
    so_far = segments.running(np.add, steps.failures)
    share_so_far = so_far * segments.spread(bands / total)
    next_age = np.where(so_far < segments.spread(total) - 1e-9, np.roll(steps.age, -1), np.inf)
    met = [
        (rows, sign, models.cumulative_hazard(np.exp(rows.log_age) * sample.pivot[group], group))
        for rows, sign in ((sample.failures, 1), (sample.suspensions, 1), (sample.entries, -1))
        for group in [rows.segments.group]
    ]
    observed, expected = np.zeros((2, MOST_BANDS + 1, total.size))
    for band in range(1, MOST_BANDS + 1):
        earlier = np.minimum(segments.sum(share_so_far < band - 1e-9).astype(np.int64), segments.sizes - 1)
        last = np.where(testable, segments.starts + earlier, 0)
        # An edge halfway to the next failure is fair to ages that were rounded.
        edge = models.cumulative_hazard((steps.age[last] + next_age[last]) / 2, np.arange(total.size))
        observed[band] = so_far[last]
        expected[band] = sum(sign * rows.total(np.minimum(h, rows.segments.spread(edge))) for rows, sign, h in met)
    observed, expected = np.diff(observed, axis=0), np.diff(expected, axis=0)
    deviance = 2 * sum(np.where(observed > 0, special.kl_div(observed, np.maximum(expected, 1e-300)), 0.0))
    freedom = (observed > 0).sum(axis=0) - models.parameters
    return np.where(testable & (freedom > 0), special.chdtrc(freedom, deviance), np.nan)
