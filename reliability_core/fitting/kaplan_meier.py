"""Survival with no distribution assumed: Kaplan-Meier, or Turnbull's extension of it where there are intervals."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import FloatArray, IntArray, quiet
from reliability_core.lives import Lives
from reliability_core.segments import Segments, sort_keys


@dataclass(frozen=True, eq=False)
class RiskSets:
    """The distinct ages at failure in each group, and for which of them each life was under observation."""

    age: FloatArray
    segments: Segments
    lives: Lives
    enters: IntArray
    """For each life, the first of those rows after its entry."""
    leaves: IntArray
    """For each life, the first of those rows after its end."""

    @classmethod
    def of(cls, lives: Lives) -> "RiskSets":
        keys = sort_keys(lives.group, lives.age)
        steps = np.sort(keys[lives.failed], kind="stable")
        steps = steps[np.append(True, steps[1:] != steps[:-1])[: steps.size]]
        segments = Segments.of(steps.real.astype(np.int64), lives.groups)
        enters, late = lives.segments.spread(segments.starts), lives.entry_age > 0
        enters[late] = np.searchsorted(steps, sort_keys(lives.group[late], lives.entry_age[late]), "right")
        return cls(steps.imag.copy(), segments, lives, enters, np.searchsorted(steps, keys, "right"))

    def at_risk(self, values: FloatArray, enters: IntArray | None = None) -> FloatArray:
        """At each age, the total of a value of the lives that are under observation."""
        # Each group gets one spare row, for the lives that enter or leave after its last failure.
        group, size = self.lives.group, self.age.size + self.lives.groups
        gained = np.bincount((self.enters if enters is None else enters) + group, values, size)
        change = gained - np.bincount(self.leaves + group, values, size)
        return self.segments.running(np.add, change[np.arange(self.age.size) + self.segments.group].astype(np.float64))

    def failing(self, values: FloatArray) -> FloatArray:
        """At each age, the total of a value of the lives that fail then."""
        failed = self.lives.failed
        return np.bincount(self.leaves[failed] - 1, values[failed], self.age.size).astype(np.float64)


@dataclass(frozen=True, eq=False)
class KaplanMeier:
    """One row for each distinct age at failure in each group.

    Where every life entered late, survival is that of a part which has reached the first age of entry.
    """

    group: IntArray
    age: FloatArray
    at_risk: FloatArray
    failures: FloatArray
    survival: FloatArray
    """Just after `age`."""
    survival_lower: FloatArray
    """With `survival_upper`, a 95% interval: Greenwood's variance on the scale of ln(-ln R). NaN where R is 0."""
    survival_upper: FloatArray
    rank: FloatArray
    """Johnson's rank of the last failure at this age: its expected place, had the suspensions gone on to fail."""
    segments: Segments


@quiet
def kaplan_meier(lives: Lives) -> KaplanMeier:
    """R(t) is the product, over ages at failure up to t, of 1 - failures / lives at risk.

    A life is at risk from its `entry_age` to its `age`. A failure comes before a suspension at the same age.
    """
    sets = RiskSets.of(lives)
    segments, at_risk, failures = sets.segments, sets.at_risk(lives.count), sets.failing(lives.count)
    if (with_intervals := np.unique(lives.group[~np.isnan(lives.age_lower)])).size:
        rows = segments.rows(with_intervals)
        at_risk[rows], failures[rows] = _share_out_intervals(lives.take(with_intervals))
    hazard = _hazard(failures, at_risk)
    survival = segments.running(np.multiply, 1 - hazard)
    variance = segments.running(np.add, np.where(hazard > 0, hazard / (1 - hazard) / at_risk, 0.0))
    power = np.where(survival > 0, np.exp(1.959963984540054 * np.sqrt(variance) / -np.log(survival)), np.nan)
    unranked = segments.running(np.multiply, 1 - failures / (at_risk + 1))
    rank = segments.spread(lives.failures + lives.suspensions + 1) * (1 - unranked)
    bounds = survival**power, survival ** (1 / power)
    return KaplanMeier(segments.group, sets.age, at_risk, failures, survival, *bounds, rank, segments)


def median_rank(rank: FloatArray, lives: FloatArray) -> FloatArray:
    """Benard's plotting position. Late entry can put a rank past the last."""
    return (np.minimum(rank, lives) - 0.3) / (lives + 0.4)


def _hazard(failures: FloatArray, at_risk: FloatArray) -> FloatArray:
    hazard = np.where(at_risk > 0, failures / at_risk, 0.0)
    return np.where(hazard > 1 - 1e-12, 1.0, hazard)


def _share_out_intervals(lives: Lives) -> tuple[FloatArray, FloatArray]:
    """Lives at risk and failures, with each interval's count shared among its ages as the estimate itself expects."""
    sets = RiskSets.of(lives)
    segments, interval = sets.segments, ~np.isnan(lives.age_lower)
    opens = sets.enters.copy()
    lower_keys = sort_keys(lives.group[interval], lives.age_lower[interval])
    opens[interval] = np.searchsorted(sort_keys(segments.group, sets.age), lower_keys, "right")
    exact, at_upper_ends = sets.failing(lives.count * ~interval), sets.failing(lives.count)
    at_risk_until_upper_ends = sets.at_risk(lives.count)

    mass = np.ones(sets.age.size)
    for _ in range(100):
        later = segments.reversed.running(np.add, mass[::-1])[::-1]
        last = sets.leaves[interval] - 1
        weights = np.zeros(lives.age.size)
        weights[interval] = lives.count[interval] / np.maximum(
            later[opens[interval]] - later[last] + mass[last], 1e-200
        )
        failures = exact + mass * np.maximum(sets.at_risk(weights, opens), 0.0)
        early = segments.previous(segments.running(np.add, failures - at_upper_ends), 0.0)
        at_risk = np.maximum(at_risk_until_upper_ends - early, failures)
        # Late entry can empty the risk set early. Some mass must stay for the lives that follow.
        hazard = np.minimum(_hazard(failures, at_risk), 0.999999)
        mass = hazard * segments.previous(segments.running(np.multiply, 1 - hazard), 1.0)
    return at_risk, failures
