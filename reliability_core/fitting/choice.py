"""Which distribution `auto` chooses, and how far a fit is to be trusted."""

from collections.abc import Mapping

import numpy as np

from reliability_core.arrays import BoolArray, TextArray, quiet
from reliability_core.distributions import DISTRIBUTIONS, OTHER_FAMILIES
from reliability_core.fitting.likelihood import Fit
from reliability_core.thresholds import FIRM_EVIDENCE


@quiet
def choose_distribution(fits: Mapping[str, Fit], may_leave_weibull: BoolArray) -> TextArray:
    """Weibull, unless a constant rate is enough or another is clearly better. None where the Weibull has no maximum."""
    weibull, exponential = fits["weibull"], fits["exponential"]
    failures = weibull.peak.sample.all_failures
    # The shape must earn its place: by Akaike's rule with few failures, rising to a 5% test with many.
    price = np.clip(np.log(failures), 2.0, 3.841459)
    constant = 2 * (weibull.log_likelihood - exponential.log_likelihood) < price
    chosen = np.where(constant, "exponential", "weibull").astype(object)

    to_beat = np.fmin(weibull.aicc, exponential.aicc)
    best_lead = np.where(may_leave_weibull & (failures >= FIRM_EVIDENCE), 0.0, np.inf)
    for name in (*OTHER_FAMILIES, "weibull3"):
        lead = to_beat - fits[name].aicc - DISTRIBUTIONS[name].clearly_better
        wins = (lead > best_lead) & np.isfinite(fits[name].life.mean())
        chosen[wins], best_lead[wins] = name, lead[wins]
    chosen[~weibull.found] = None
    return chosen
