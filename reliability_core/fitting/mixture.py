"""A mix of two Weibull populations, fitted only to tell whether one distribution is too few."""

from itertools import combinations_with_replacement

import numpy as np
from scipy import special

from reliability_core.arrays import BoolArray, Curve, FloatArray, quiet
from reliability_core.distributions._family import LogLikelihood
from reliability_core.distributions.weibull import WEIBULL
from reliability_core.fitting.maximum import MaximumLikelihood
from reliability_core.fitting.solve import newton_ascent
from reliability_core.sample import Rows, Sample

# A steeper part is a spike on a few close or rounded ages, which any sample has.
STEEPEST_SHAPE = 30.0
AGES_FOR_A_MIXTURE = 12


@quiet
def looks_mixed(weibull: MaximumLikelihood, best_single: FloatArray) -> BoolArray:
    """Whether two populations explain the lives far better than the best single distribution's log-likelihood."""
    steepness, level, sample = weibull.steepness, weibull.level, weibull.sample
    early_share = special.logit(np.clip(sample.all_failures / sample.lives, 1e-4, 0.9) / 2)
    early_and_late = [steepness + 0.7, np.full(level.size, 1.0), steepness + 0.7, level - 1.5, early_share]
    flat_and_steep = [steepness - 0.3, np.minimum(level + 0.7, 0.5), steepness + 1.2, level - 2, early_share]
    starts = np.concatenate([np.stack(start, axis=1) for start in (early_and_late, flat_and_steep)])
    twice = sample.take(np.tile(np.arange(level.size), 2))
    free, single = np.ones(starts.shape, dtype=bool), np.tile(best_single - sample.unit_term, 2)
    point, height, _, _ = newton_ascent(_log_likelihood, twice, starts, free, steps=7)
    # A real mix has shown some gain by now. The rest would only creep along a ridge.
    point[height < single + 1] = np.nan
    point, height, _, _ = newton_ascent(_log_likelihood, twice, point, free, steps=14)
    height[np.maximum(point[:, 0], point[:, 2]) > np.log(STEEPEST_SHAPE)] = -np.inf
    gain = 2 * (height - single).reshape(2, -1).max(axis=0)
    return gain > np.maximum(15.0, 3 * np.log(sample.all_failures))


def _log_likelihood(sample: Sample, point: FloatArray) -> Curve:
    """A point is the steepness and level of each population, and the log odds of the first."""
    parts = (point[:, 0], point[:, 1]), (point[:, 2], point[:, 3])
    curve = np.zeros(len(point)), np.zeros(point.shape), np.zeros((len(point), 5, 5))
    for rows, sign, terms in (
        (sample.failures, 1.0, WEIBULL.log_density),
        (sample.suspensions, 1.0, WEIBULL.log_survival),
        (sample.entries, -1.0, WEIBULL.log_survival),
        (sample.uppers, 1.0, lambda _, steepness, level: WEIBULL.log_interval(sample, steepness, level)),
    ):
        if rows.count.size:
            first, second = (terms(rows, *part) for part in parts)
            for total, more in zip(curve, _mix(rows, first, second, point[:, 4]), strict=True):
                total += sign * more
    return curve


def _mix(rows: Rows, first: LogLikelihood, second: LogLikelihood, log_odds: FloatArray) -> Curve:
    """Each group's total of ln(share x exp(first) + (1 - share) x exp(second)), with derivatives."""
    share, spread = special.expit(log_odds), rows.segments.spread
    lead = first.value - second.value + spread(log_odds)
    behind = np.exp(-np.abs(lead))
    value = np.where(lead > 0, first.value + spread(log_odds), second.value) + np.log1p(behind)
    in_first, in_second = (np.where(ahead, 1.0, behind) / (1 + behind) for ahead in (lead > 0, lead <= 0))

    gradient, hessian = np.empty((share.size, 5)), np.zeros((share.size, 5, 5))
    for at, terms, belongs in ((0, first, in_first), (2, second, in_second)):
        totals = LogLikelihood(*(rows.total(belongs * part) for part in terms))
        _, gradient[:, at : at + 2], hessian[:, at : at + 2, at : at + 2] = totals.curve()
    gradient[:, 4] = rows.total(in_first) - rows.counts * share
    hessian[:, 4, 4] = -rows.counts * share * (1 - share)
    doubt = np.sqrt(rows.count * in_first * in_second)
    apart = [doubt * first.s, doubt * first.l, -doubt * second.s, -doubt * second.l, doubt]
    for i, j in combinations_with_replacement(range(5), 2):
        hessian[:, j, i] = hessian[:, i, j] = hessian[:, i, j] + rows.segments.sum(apart[i] * apart[j])
    return rows.total(value) + rows.counts * special.log_expit(-log_odds), gradient, hessian
