"""Two things that pass for a change of design, and whether a change is more than either.

Assets on which parts last less long go through more parts. They hold more than their share of the later lives, so
those look shorter. A gamma frailty of mean 1 and variance 1 / c allows for that. An asset with n failures and a
cumulative hazard H then adds c^c Gamma(c + n) / (Gamma(c) (c + H)^(c + n)) to the likelihood, in place of exp(-H).

The earlier parts are also those that were seen old. If the failure rate levels off with age, a Weibull finds them
sturdier than the later ones. Comparing the two kinds within bands of age allows for that.
"""

import numpy as np
from scipy import special

from reliability_core.arrays import BoolArray, FloatArray, IntArray, floats, quiet
from reliability_core.life_model.repair_effects.effects import Effects, RepairedLives
from reliability_core.life_model.repair_effects.evidence import LOG_SHAPE_PRIOR, SHAPES, exposures, relative_spans
from reliability_core.segments import Segments

# The values of c that are tried, besides assets that are alike.
CONCENTRATIONS = (4.0, 1.2, 0.5, 0.25)
NEWTON_STEPS = 3
# The edges of the bands, as shares of the group's typical age, and the ratios of hazard that are tried within them.
BAND_EDGES = np.array([0, *np.geomspace(0.15, 6, 15), np.inf])
LOG_HAZARD_RATIOS = np.linspace(0, 5, 21)
# A change stands if it keeps this share of its gain in log-likelihood once assets may differ, or else this gain,
# which is beyond what a search over dates and sizes finds by chance.
SHARE_KEPT, CLEAR_GAIN = 0.7, 6.0
# Bands of age waste some of the evidence, so less is asked of them.
SHARE_KEPT_IN_BANDS = 0.5


@quiet
def change_holds(lives: RepairedLives, effects: Effects, shape: FloatArray) -> BoolArray:
    """For each group, whether its change explains something that unlike assets and unlike ages do not.

    `shape` is the likeliest Weibull shape, given the change.
    """
    by_asset = np.lexsort((lives.asset, lives.group))
    changed, unchanged = (_log_likelihoods(lives, each, by_asset) for each in (effects, effects.without_change()))
    if_alike, if_unlike = changed[0] - unchanged[0], changed.max(axis=0) - unchanged.max(axis=0)
    # The frailty is one more parameter, and so may take about 1 by chance.
    holds: BoolArray = if_unlike >= np.minimum(SHARE_KEPT * if_alike - 1, CLEAR_GAIN)
    at_like_ages = _gain_at_like_ages(lives, effects, shape)
    return holds & (at_like_ages >= np.minimum(SHARE_KEPT_IN_BANDS * if_alike - 0.5, CLEAR_GAIN))


def _gain_at_like_ages(lives: RepairedLives, effects: Effects, shape: FloatArray) -> FloatArray:
    """In log-likelihood, from a ratio of the earlier and later parts' hazards, where each band has its own level."""
    first, last = relative_spans(lives, effects.without_change())
    worse = (lives.started < effects.changed_at[lives.group]) == (effects.life_ratio > 1)[lives.group]
    lower, upper = (edges ** shape[:, None] for edges in (BAND_EDGES[:-1], BAND_EDGES[1:]))

    def by_band(age: FloatArray, values: FloatArray | BoolArray) -> FloatArray:
        """Sums for the better parts and the worse, each group, and the band in which the age lies."""
        cell = (worse * lives.groups + lives.group) * lower.shape[1] + np.searchsorted(BAND_EDGES[1:], age)
        return floats(np.bincount(cell, lives.count * values, 2 * lower.size)).reshape(2, *lower.shape)

    def exposure_to(age: FloatArray) -> FloatArray:
        """Each life adds the whole of the bands that it passes, and a part of the one in which it ends."""
        ending = by_band(age, np.ones(age.size))
        so_far = ending.cumsum(axis=2)
        whole = (so_far[..., -1:] - so_far) * np.nan_to_num(upper - lower)
        return whole + by_band(age, age ** shape[lives.group]) - ending * lower

    exposure = np.maximum(exposure_to(last) - exposure_to(first), 0)
    failed = by_band(last, lives.failed & (last > first))
    share, of_worse, failures = np.nan_to_num(exposure[1] / exposure.sum(axis=0)), failed[1], failed.sum(axis=0)
    gains = [(of_worse * log - failures * np.log1p(share * np.expm1(log))).sum(axis=1) for log in LOG_HAZARD_RATIOS]
    best: FloatArray = np.max(gains, axis=0)
    return best


def _log_likelihoods(lives: RepairedLives, effects: Effects, by_asset: IntArray) -> FloatArray:
    """At the best Weibull: a row for like assets and each of `CONCENTRATIONS`, and a column for each group."""
    first, last = relative_spans(lives, effects)
    failed, total = lives.count * (lives.failed & (last > first)), lives.segments.sum
    of_asset = Segments.of_runs(lives.group[by_asset], lives.asset[by_asset])
    assets = lives.segments.of_rows(of_asset.starts)
    failures = of_asset.sum(failed[by_asset])[:, None]
    exposure = np.maximum(exposures(of_asset, lives.count[by_asset], first[by_asset], last[by_asset]), 0)

    count = total(failed)[:, None]
    rate = np.maximum(count, 1) / assets.sum(exposure)
    densities = count * np.log(SHAPES * rate) + (SHAPES - 1) * total(failed * np.log(last))[:, None] + LOG_SHAPE_PRIOR
    densities += total(failed * np.log(effects.stretch(lives)))[:, None]
    hazards = assets.spread(rate) * exposure

    # Single precision is ample for the search, and much quicker.
    rough_hazards, rough_failures = hazards.astype(np.float32), failures.astype(np.float32)

    def at_best_level(c: float) -> FloatArray:
        level = np.ones(densities.shape, np.float32)
        for _ in range(NEWTON_STEPS):
            hazard = assets.spread(level) * rough_hazards
            share = hazard / (c + hazard)
            expected = (c + rough_failures) * share
            step = (count - assets.sum(expected, np.float32)) / assets.sum(expected * (1 - share), np.float32)
            level *= np.exp(np.clip(np.nan_to_num(step), -1, 1))
        constant = assets.sum(special.gammaln(c + failures) - special.gammaln(c) + c * np.log(c))
        logs = assets.sum((c + failures) * np.log(c + assets.spread(level) * hazards))
        return (densities + count * np.log(level) + constant - logs).max(axis=1)

    return np.array([(densities - assets.sum(hazards)).max(axis=1), *map(at_best_level, CONCENTRATIONS)])
