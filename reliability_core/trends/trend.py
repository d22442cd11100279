"""Tests for a trend in the rate of failures, and the power-law process that describes one."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.arrays import BoolArray, FloatArray, IntArray, TextArray, quiet
from reliability_core.fitting.kaplan_meier import RiskSets
from reliability_core.fitting.likelihood import Fit, fit_weibull
from reliability_core.lives import Lives
from reliability_core.segments import Segments
from reliability_core.thresholds import MODERATE_EVIDENCE
from reliability_core.trends.histories import Histories

FALSE_DISCOVERY_RATE = 0.05


@dataclass(frozen=True, eq=False)
class TrendTests:
    """For each group. Both statistics are standard normal without a trend, and positive where failures speed up."""

    failures: FloatArray
    laplace: FloatArray
    """Against a constant rate."""
    lewis_robinson: FloatArray
    """Against any renewal process: Laplace over the coefficient of variation of the gaps."""


@dataclass(frozen=True, eq=False)
class CumulativeFailures:
    """Nelson's mean cumulative function: one row for each distinct age at failure in each group."""

    group: IntArray
    age: FloatArray
    mean: FloatArray
    segments: Segments


@dataclass(frozen=True, eq=False)
class TrendStudy(TrendTests):
    group: IntArray
    crow_amsaa_shape: FloatArray
    crow_amsaa_shape_lower: FloatArray
    crow_amsaa_shape_upper: FloatArray
    crow_amsaa_scale: FloatArray


def study_trends(histories: Histories) -> TrendStudy:
    """The tests and the power-law process of one batch of groups."""
    tests, process = trend_tests(histories), fit_power_law(histories)
    bounds = process.shape_bounds()
    figures = process.shape, bounds.lower, bounds.upper, process.scale
    return TrendStudy(tests.failures, tests.laplace, tests.lewis_robinson, np.arange(histories.groups), *figures)


@quiet
def trend_tests(histories: Histories) -> TrendTests:
    """Laplace's U = sum(t - (start + end) / 2) / sqrt(sum((end - start) ^ 2) / 12), and Lewis and Robinson's U / CV.

    The sums are over failures, each at age t in a window from `start` to `end`, and CV is the gaps' coefficient of
    variation. A failure that ends its window is left out of the sums: it is why the watching stopped.
    """
    window, failures = histories.failure_window, histories.windows.sum(histories.failures.sizes)
    start, end = histories.start[window], histories.end[window]
    within = histories.failure_age < end
    lateness = histories.total(within * (histories.failure_age - (start + end) / 2))
    laplace = lateness / np.sqrt(histories.total(within * (end - start) ** 2) / 12)

    mean_gap = histories.total(histories.gaps) / failures
    variance = histories.total((histories.gaps / mean_gap[histories.group[window]] - 1) ** 2) / (failures - 1)
    return TrendTests(failures, laplace, np.where(variance > 1e-12, laplace / np.sqrt(variance), np.nan))


def fit_power_law(histories: Histories) -> Fit:
    """Crow-AMSAA by maximum likelihood: a component expects (age / scale) ^ shape failures by an age of its asset."""
    # The failures enter the likelihood only by their number and their geometric mean, so one row can stand for them.
    failures = histories.windows.sum(histories.failures.sizes)
    failing = np.flatnonzero(failures)
    mean_age = np.exp(histories.total(np.log(histories.failure_age))[failing] / failures[failing])
    return fit_weibull(histories.with_failures(mean_age, failures[failing], failing))


@quiet
def mean_cumulative_failures(histories: Histories) -> CumulativeFailures:
    """Nelson's estimate: M(t) is the sum, over ages at failure up to t, of failures / units then watched."""
    ages = histories.failure_age
    lives = histories.with_failures(ages, np.ones(ages.size), histories.group[histories.failure_window])
    sets = RiskSets.of(lives)
    rises = sets.failing(lives.count) / sets.at_risk(lives.count * ~lives.failed)
    return CumulativeFailures(sets.segments.group, sets.age, sets.segments.running(np.add, rises), sets.segments)


@quiet
def like_age_statistic(lives: Lives, began: FloatArray) -> FloatArray:
    """Whether lives that `began` later fail more than earlier ones did at the same age: the log-rank test for trend.

    Parts that wear out fail little in a new fleet and more later, which only the other tests take for a trend.
    """
    began = began - lives.segments.spread(lives.segments.min(began))
    began = np.nan_to_num(began / lives.segments.spread(lives.segments.max(began)))
    sets = RiskSets.of(lives)
    at_risk, failing = sets.at_risk(lives.count), sets.failing(lives.count)
    mean = sets.at_risk(lives.count * began) / at_risk
    variance = (sets.at_risk(lives.count * began**2) / at_risk - mean**2) * (at_risk - failing) / (at_risk - 1)
    score = sets.segments.sum(sets.failing(lives.count * began) - failing * mean)
    spread = sets.segments.sum(np.where(at_risk > 1, failing * variance, 0.0))
    # Lives that all began together, such as a fleet's first, show no change from earlier to later.
    return np.where(lives.failures < MODERATE_EVIDENCE, np.nan, np.where(spread > 1e-9, score / np.sqrt(spread), 0))


def two_sided_p(statistic: FloatArray) -> FloatArray:
    return 2 * special.ndtr(-np.abs(statistic))


def judge_trends(failures: FloatArray, statistic: FloatArray, like_age: FloatArray) -> tuple[TextArray, FloatArray]:
    """`worsening`, `improving`, `none` or `untested`, and the p-value. A trend must show in both statistics.

    `like_age` is needed only where `statistic` is significant.
    """
    tested = (failures >= MODERATE_EVIDENCE) & ~np.isnan(statistic)
    tested &= ~(np.isnan(like_age) & (two_sided_p(statistic) < FALSE_DISCOVERY_RATE))
    p_value = np.where(tested, np.fmax(two_sided_p(statistic), special.ndtr(-np.sign(statistic) * like_age)), np.nan)
    cases = [~tested, ~discoveries(p_value), statistic > 0]
    return np.select(cases, ["untested", "none", "worsening"], "improving").astype(object), p_value


def discoveries(p_value: FloatArray, family: IntArray | None = None, rate: float = FALSE_DISCOVERY_RATE) -> BoolArray:
    """Benjamini and Hochberg's rule within each family: of many tests, some pass by luck. NaN is no test."""
    tested = np.flatnonzero(~np.isnan(p_value))
    family = np.zeros(p_value.size, np.int64) if family is None else family
    order = tested[np.lexsort((p_value[tested], family[tested]))]
    families = Segments.of(family[order], int(family.max(initial=0)) + 1)
    passes = p_value[order] <= rate * (families.position + 1) / families.spread(families.sizes)
    return p_value <= families.max(np.where(passes, p_value[order], -1.0))[family]
