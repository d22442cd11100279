"""The numbers behind a probability plot and a survival plot."""

from dataclasses import dataclass, replace

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray
from reliability_core.distributions import Lifetime, Weibull
from reliability_core.fitting.bounds import Bounds, Profile
from reliability_core.fitting.kaplan_meier import KaplanMeier, median_rank
from reliability_core.lives import Lives
from reliability_core.segments import Segments

MOST_POINTS = 60
# Turnbull's iteration empties a needless step only slowly. One with under this share of a failure is such a remnant.
LEAST_STEP = 0.01
AT_THE_SCALE = float(-np.expm1(-1))
# The band also passes through the B10 life and the scale.
BAND_PROBABILITIES = (0.001, 0.01, 0.03, 0.2, 0.4, 0.9, 0.99)


@dataclass(frozen=True, eq=False)
class Points:
    """Steps of the Kaplan-Meier estimate, with their places on probability paper."""

    group: IntArray
    age: FloatArray
    at_risk: FloatArray
    failures: FloatArray
    plotting_position: FloatArray
    survival: FloatArray
    survival_lower: FloatArray
    survival_upper: FloatArray
    thinned: BoolArray
    leans_on_fit: BoolArray
    """No life was watched from new, so the Weibull supplies the survival up to the first entry."""


@dataclass(frozen=True, eq=False)
class Band:
    """Points on each group's Weibull line, with bounds on the age."""

    group: IntArray
    probability: FloatArray
    age: FloatArray
    age_lower: FloatArray
    age_upper: FloatArray


def thin(segments: Segments) -> IntArray:
    """At most `MOST_POINTS` rows of each group, closer together at the ends, which probability paper stretches."""
    kept = Segments(np.minimum(segments.sizes, MOST_POINTS))
    eased = (1 - np.cos(np.pi * kept.position / (MOST_POINTS - 1))) / 2
    skipped = np.floor(eased**1.5 * kept.spread(segments.sizes - kept.sizes) + 1e-6).astype(np.int64)
    return kept.spread(segments.starts) + kept.position + skipped


def plot_points(lives: Lives, steps: KaplanMeier, weibull: Weibull) -> Points:
    rows = thin(steps.segments)
    rows = rows[steps.failures[rows] > LEAST_STEP]
    group = steps.group[rows]
    reached = np.nan_to_num(weibull.survival(lives.segments.min(lives.entry_age)), nan=1.0)[group]
    position = median_rank(steps.rank[rows], (lives.failures + lives.suspensions)[group])
    return Points(
        group,
        steps.age[rows],
        steps.at_risk[rows],
        steps.failures[rows],
        np.where(position > 0, 1 - reached + reached * position, np.nan),
        reached * steps.survival[rows],
        reached * steps.survival_lower[rows],
        reached * steps.survival_upper[rows],
        steps.segments.sizes[group] > MOST_POINTS,
        reached < 1,
    )


def weibull_band(weibull: Lifetime, profile: Profile, b10: Bounds, scale: Bounds) -> Band:
    groups, further = np.flatnonzero(~np.isnan(weibull.scale)), len(BAND_PROBABILITIES)
    probability = np.repeat([*BAND_PROBABILITIES, 0.1, AT_THE_SCALE], groups.size)
    copies = profile.peak.condensed().take(np.tile(groups, further))
    bounds = replace(profile, peak=copies).age(probability[: further * groups.size])
    group = np.tile(groups, further + 2)
    return Band(
        group,
        probability,
        weibull[group].quantile(probability),
        np.concatenate([bounds.lower, b10.lower[groups], scale.lower[groups]]),
        np.concatenate([bounds.upper, b10.upper[groups], scale.upper[groups]]),
    )
