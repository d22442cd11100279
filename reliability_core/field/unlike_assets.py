"""Whether a change is more than a few assets on which parts last less long.

Such assets go through more parts, so they hold more than their share of the later lives, and those look shorter.
A gamma frailty of mean 1 and variance 1 / c allows for that. An asset with n failures and a cumulative hazard H then
adds c^c Gamma(c + n) / (Gamma(c) (c + H)^(c + n)) to the likelihood, in place of exp(-H).
"""

import numpy as np
from scipy import special

from reliability_core.arrays import BoolArray, FloatArray, quiet
from reliability_core.field.evidence import LOG_SHAPE_PRIOR, SHAPES
from reliability_core.field.model import Effects, FieldLives
from reliability_core.segments import Segments

# The values of c that are tried. At the first, the assets are as good as alike.
CONCENTRATIONS = (1e4, 4.0, 1.2, 0.5, 0.25)
# The levels of the hazard that are tried, against the likeliest where assets are alike.
LEVELS = np.exp(np.arange(-1, 15) * 0.2)
# A change stands if it keeps this share of its gain in log-likelihood once assets may differ, or else this gain,
# which is beyond what a search over dates and sizes finds by chance.
SHARE_KEPT, CLEAR_GAIN = 0.7, 6.0


@quiet
def change_holds(lives: FieldLives, effects: Effects) -> BoolArray:
    """For each group, whether its change explains something that unlike assets do not."""
    changed, unchanged = _log_likelihoods(lives, effects), _log_likelihoods(lives, effects.without_change())
    if_alike, if_unlike = changed[0] - unchanged[0], changed.max(axis=0) - unchanged.max(axis=0)
    # The frailty is one more parameter, and so may take about 1 by chance.
    holds: BoolArray = if_unlike >= np.minimum(SHARE_KEPT * if_alike - 1, CLEAR_GAIN)
    return holds


def _log_likelihoods(lives: FieldLives, effects: Effects) -> FloatArray:
    """At the best Weibull: a row for each of `CONCENTRATIONS`, and a column for each group."""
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

    def at(c: float, level: float) -> FloatArray:
        each = special.gammaln(c + failures) - special.gammaln(c) + c * np.log(c)
        each = each - (c + failures) * np.log(c + level * hazards)
        return (densities + count * np.log(level) + assets.sum(each)).max(axis=1)

    return np.array([np.max([at(c, level) for level in LEVELS], axis=0) for c in CONCENTRATIONS])
