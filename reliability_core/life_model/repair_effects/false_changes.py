"""Two things that pass for a change of design, and whether a change is more than either.

Assets on which parts last less long go through more parts. They hold more than their share of the later lives, so
those look shorter. A gamma frailty of mean 1 and variance 1 / c allows for that. An asset with n failures and a
cumulative hazard H then adds c^c Gamma(c + n) / (Gamma(c) (c + H)^(c + n)) to the likelihood, in place of exp(-H).

The earlier parts are also those that were seen old. If the failure rate levels off with age, a Weibull finds them
sturdier than the later ones. Comparing the two kinds within bands of age allows for that.
"""

import numpy as np
from scipy import special

from reliability_core.arrays import BoolArray, FloatArray, quiet
from reliability_core.life_model.repair_effects.effects import Effects, RepairedLives
from reliability_core.life_model.repair_effects.evidence import LOG_SHAPE_PRIOR, SHAPES, likeliest_wear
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
def change_holds(lives: RepairedLives, effects: Effects) -> BoolArray:
    """For each group, whether its change explains something that unlike assets and unlike ages do not."""
    changed, unchanged = _log_likelihoods(lives, effects), _log_likelihoods(lives, effects.without_change())
    if_alike, if_unlike = changed[0] - unchanged[0], changed.max(axis=0) - unchanged.max(axis=0)
    # The frailty is one more parameter, and so may take about 1 by chance.
    holds: BoolArray = if_unlike >= np.minimum(SHARE_KEPT * if_alike - 1, CLEAR_GAIN)
    return holds & (_gain_at_like_ages(lives, effects) >= np.minimum(SHARE_KEPT_IN_BANDS * if_alike - 0.5, CLEAR_GAIN))


def _gain_at_like_ages(lives: RepairedLives, effects: Effects) -> FloatArray:
    """In log-likelihood, from a ratio of the earlier and later parts' hazards, where each band has its own level."""
    spans = effects.without_change().wear_spans(lives)
    first, last = ((ages / lives.typical_age[lives.group])[:, None] for ages in spans)
    shape, total = likeliest_wear(lives, effects)[0][lives.group, None], lives.segments.sum
    lower, upper = BAND_EDGES[:-1], BAND_EDGES[1:]
    exposure = lives.count[:, None] * (np.clip(last, lower, upper) ** shape - np.clip(first, lower, upper) ** shape)
    failed = (lives.count * lives.failed)[:, None] * ((last > np.maximum(first, lower)) & (last <= upper))
    worse = ((lives.started < effects.changed_at[lives.group]) == (effects.life_ratio > 1)[lives.group])[:, None]
    share = np.nan_to_num(total(exposure * worse) / total(exposure))
    of_worse, failures = total(failed * worse), total(failed)
    gains = [(of_worse * log - failures * np.log1p(share * np.expm1(log))).sum(axis=1) for log in LOG_HAZARD_RATIOS]
    best: FloatArray = np.max(gains, axis=0)
    return best


def _log_likelihoods(lives: RepairedLives, effects: Effects) -> FloatArray:
    """At the best Weibull: a row for like assets and each of `CONCENTRATIONS`, and a column for each group."""
    first, last = (ages / lives.typical_age[lives.group] for ages in effects.wear_spans(lives))
    failed, total = lives.count * (lives.failed & (last > first)), lives.segments.sum
    order = np.lexsort((lives.asset, lives.group))
    starts = np.flatnonzero(np.diff(lives.asset[order], prepend=-1) | np.diff(lives.group[order], prepend=-1))
    assets = Segments.of(lives.group[order][starts], lives.groups)
    failures = np.add.reduceat(failed[order], starts)[:, None]
    exposures = np.add.reduceat(
        (lives.count[:, None] * (last[:, None] ** SHAPES - first[:, None] ** SHAPES))[order], starts
    )

    count = total(failed)[:, None]
    rate = np.maximum(count, 1) / assets.sum(exposures)
    densities = count * np.log(SHAPES * rate) + (SHAPES - 1) * total(failed * np.log(last))[:, None] + LOG_SHAPE_PRIOR
    densities += total(failed * np.log(effects.stretch(lives)))[:, None]
    hazards = assets.spread(rate) * exposures

    def at_best_level(c: float) -> FloatArray:
        level = np.ones(densities.shape)
        for _ in range(NEWTON_STEPS):
            share = 1 / (1 + c / (assets.spread(level) * hazards))
            expected = (c + failures) * share
            step = (count - assets.sum(expected)) / assets.sum(expected * (1 - share))
            level *= np.exp(np.clip(np.nan_to_num(step), -1, 1))
        each = special.gammaln(c + failures) - special.gammaln(c) + c * np.log(c)
        each = each - (c + failures) * np.log(c + assets.spread(level) * hazards)
        return (densities + count * np.log(level) + assets.sum(each)).max(axis=1)

    return np.array([(densities - assets.sum(hazards)).max(axis=1), *map(at_best_level, CONCENTRATIONS)])
