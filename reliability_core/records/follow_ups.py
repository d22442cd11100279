"""Recognising second orders for one failure from the gaps between a site's failures.

After a failure, the hazard of the next is taken to go as t^(k-1). Each group's shape k comes from its longer gaps, and
is set low, so that parts which do fail young are not mistaken. Given the n failures within ten windows of the last,
the number within one window is then binomial, with the window's share of the exposure, measured in t^k.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import bdtrc, xlogy

from reliability_core.arrays import BoolArray, FloatArray, IntArray

WINDOWS_DAYS = (2, 4, 7, 14, 21)
FIRST_DAY = 1.0
"""Orders within a day are merged as duplicates beforehand, so the first day shows nothing."""
BACKGROUND_WINDOWS = 10
SHAPES = np.array([0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 1.0])
"""None is above 1: wear-out would make short gaps rarer still, and the test does not lean on that."""
SHAPE_SLACK = 1.0
"""The lowest shape within this much log-likelihood of the best is used: about 1.4 standard errors down."""
SIGNIFICANCE = 0.001
SIGNIFICANCE_TO_WIDEN = 0.02
LEAST_EXCESS = 2.0
"""Short gaps must be this many times what chance gives, so that most of those merged are follow-ups."""
LEAST_FOLLOW_UPS = 3


@dataclass(frozen=True, eq=False)
class Gaps:
    """Times from a job to the next on the same part, or to the end of the records."""

    group: IntArray
    groups: int
    days: FloatArray
    after_failure: BoolArray
    """False after a planned replacement."""
    failed: BoolArray
    """Whether the gap ended in a failure."""
    count: FloatArray

    def total(self, values: FloatArray | BoolArray) -> FloatArray:
        """The sum in each group, over the gaps after failures."""
        return np.bincount(self.group, self.count * self.after_failure * values, self.groups).astype(float)

    def failures(self, start: float, end: float) -> FloatArray:
        return self.total(self.failed & (self.days > start) & (self.days <= end))

    def exposure(self, start: float, end: float, shape: FloatArray | float) -> FloatArray:
        return self.total(np.clip(self.days, start, end) ** shape - start**shape)


def follow_up_windows(gaps: Gaps) -> FloatArray:
    """For each group, the days after a failure within which another is its follow-up; 0 where none is.

    The window is one for the site. It does not apply to a group that fails so often that its short gaps may be chance.
    """
    window, applies = 0.0, np.zeros(gaps.groups, bool)
    for days in WINDOWS_DAYS:
        shape = _cautious_shapes(gaps, days)[gaps.group]
        widens = not window or _in_excess(gaps, window, days, shape, SIGNIFICANCE_TO_WIDEN)
        if widens and _in_excess(gaps, FIRST_DAY, days, shape, SIGNIFICANCE) and not _also_after_new_parts(gaps, days):
            window, applies = days, _beyond_chance(gaps, days, shape)
    return np.where(applies & (not (window and _runs_on(gaps, window))), window, 0.0)


def _runs_on(gaps: Gaps, window: float) -> bool:
    """Second orders stop within days. An excess that goes on beyond them is of repairs that did not hold."""
    near, far = (gaps.failures(window, end * window).sum() for end in (2, 8))
    share = gaps.exposure(window, 2 * window, 1.0).sum() / max(gaps.exposure(window, 8 * window, 1.0).sum(), 1e-12)
    return bool(near >= LEAST_FOLLOW_UPS and bdtrc(near - 1, int(far), share) < SIGNIFICANCE_TO_WIDEN)


def _cautious_shapes(gaps: Gaps, window: float) -> FloatArray:
    """From the Weibull profile likelihood of the gaps longer than the window, left-truncated there."""
    failures = gaps.failures(window, np.inf)
    log_days = gaps.total((gaps.failed & (gaps.days > window)) * np.log(gaps.days))
    profile = np.array(
        [failures * np.log(k) + k * log_days - xlogy(failures, gaps.exposure(window, np.inf, k)) for k in SHAPES]
    )
    shapes: FloatArray = SHAPES[np.argmax(profile >= profile.max(axis=0) - SHAPE_SLACK, axis=0)]
    return shapes


def _in_excess(gaps: Gaps, start: float, end: float, shape: FloatArray, significance: float) -> bool:
    """Whether failures between `start` and `end` outnumber what the failures after `end` would suggest."""
    far = BACKGROUND_WINDOWS * end
    inside, both = gaps.failures(start, end).sum(), gaps.failures(start, end) + gaps.failures(end, far)
    share = gaps.exposure(start, end, shape) / np.maximum(gaps.exposure(start, far, shape), 1e-12)
    expected = float(both @ share)
    if inside < LEAST_FOLLOW_UPS or both.sum() - expected <= 0:
        return False
    odds_ratio_is_large = inside * (both.sum() - expected) >= LEAST_EXCESS * expected * (both.sum() - inside)
    chance = bdtrc(inside - 1, int(both.sum()), expected / both.sum())
    return bool(odds_ratio_is_large and chance < significance)


def _also_after_new_parts(gaps: Gaps, window: float) -> bool:
    """Quick failures that follow planned work nearly as often as repairs are early failures of the part."""
    quick, planned = gaps.failed & (gaps.days <= window), ~gaps.after_failure
    after_planned = gaps.count[quick & planned].sum()
    if after_planned < LEAST_FOLLOW_UPS:
        return False
    share_after_failures = gaps.count[quick & ~planned].sum() / gaps.count[~planned].sum()
    return bool(LEAST_EXCESS * after_planned / gaps.count[planned].sum() > share_after_failures)


def _beyond_chance(gaps: Gaps, window: float, shape: FloatArray) -> BoolArray:
    """The groups whose short gaps are mostly not chance, and are not simply how long the part lasts."""
    far = BACKGROUND_WINDOWS * window
    rate = gaps.failures(window, far) / np.maximum(gaps.exposure(window, far, shape), 1e-12)
    short = gaps.failures(FIRST_DAY, window)
    beyond = short >= LEAST_EXCESS * rate * gaps.exposure(FIRST_DAY, window, shape)
    return beyond & (short > 0) & (short <= gaps.total(gaps.days > window))
