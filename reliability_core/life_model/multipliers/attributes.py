"""How the register's columns bear on failure rates: a Poisson regression whose every term is shrunk."""

from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from scipy import special

from reliability_core.arrays import BoolArray, FloatArray, IntArray, quiet
from reliability_core.life_model.multipliers.frailty import VARIANCES, fit_ratio_prior
from reliability_core.thresholds import TO_DIFFER

MOST_DISTINCT_NUMBERS = 32
"""Up to this many, each number is a level of its own, as for a floor or a standard size. More are put in bands."""
BANDS = 8
FURTHEST_DEVIATIONS = 3.5
"""A trend goes no further from the mean than this, so that a slip in the register cannot make a wild rate."""
MOST_PAIRED = 6
"""With more attributes than this there are too many pairs to try."""
LONGEST_STEP = 0.8
RANGE = 0.9


@dataclass(frozen=True, eq=False)
class Attribute:
    """One value for each slot."""

    level: IntArray
    """Its category or band, from 0; -1 where its group does not use the attribute."""
    trend: FloatArray
    """A number in standard deviations from the mean; 0 for a blank or a category."""

    def take(self, kept: BoolArray) -> "Attribute":
        return replace(self, level=self.level[kept], trend=self.trend[kept])


@dataclass(frozen=True, eq=False)
class Term:
    """A ratio for each `unit`, or with a `trend` a slope for each. The units of a `pool` share a prior."""

    attributes: tuple[int, ...]
    rows: IntArray
    """The slots that it covers. `unit` and `trend` are of these."""
    unit: IntArray
    pool: IntArray
    trend: FloatArray | None = None
    shared: bool = True
    """False for a group's departure from what all groups share."""


@quiet
def band_numbers(values: FloatArray) -> tuple[IntArray, FloatArray]:
    """Each number's band, and its standard score. The score is of the logarithm where that is much less skewed."""
    distinct = np.unique(values)
    cuts = distinct[1:]
    if distinct.size > MOST_DISTINCT_NUMBERS:
        cuts = np.unique(np.quantile(values, np.arange(1, BANDS) / BANDS, method="higher"))
    band = np.searchsorted(cuts, values, side="right")
    if distinct.size < 3:
        return band, np.zeros(values.size)
    values = values / np.abs(distinct).max()
    if distinct[0] >= 0:
        logs = np.log(np.maximum(values, values[values > 0].min() / 2))
        values = logs if abs(_skew(logs)) < _skew(values) - 0.3 else values
    values = np.clip(values, *np.quantile(values, [0.002, 0.998]))
    score = np.nan_to_num((values - values.mean()) / values.std())
    return band, np.clip(score, -FURTHEST_DEVIATIONS, FURTHEST_DEVIATIONS)


def attribute_terms(attributes: tuple[Attribute, ...], group: IntArray) -> list[Term]:
    """Trends first, then levels for what a trend misses, each group's departures from both, and pairs of levels."""
    slopes, levels, departures, pairs = [], [], [], []
    for number, attribute in enumerate(attributes):
        rows = np.flatnonzero(attribute.level >= 0)
        if not rows.size:
            continue
        own_group = np.unique(group[rows], return_inverse=True)[1]
        level, trend, several = attribute.level[rows], attribute.trend[rows], own_group.any()
        levels.append(Term((number,), rows, level, np.zeros(level.max() + 1, dtype=np.int64)))
        if trend.any():
            slopes.append(Term((number,), rows, np.zeros_like(rows), np.zeros(1, dtype=np.int64), trend))
        if trend.any() and several:
            departures.append(Term((number,), rows, own_group, np.arange(own_group.max() + 1), trend, shared=False))
        if several:
            departures.append(Term((number,), rows, *_crossed(own_group, level), shared=False))
    for first, second in combinations(range(len(attributes) if len(attributes) <= MOST_PAIRED else 0), 2):
        rows = np.flatnonzero((attributes[first].level >= 0) & (attributes[second].level >= 0))
        if rows.size:
            unit, pool = _crossed(attributes[first].level[rows], attributes[second].level[rows])
            pairs.append(Term((first, second), rows, unit, np.zeros_like(pool)))
    return slopes + levels + departures + pairs


class Regression:
    """Backfitting: each term in turn is estimated with the others as they stand."""

    def __init__(self, terms: list[Term], group: IntArray) -> None:
        self.terms, self.group = terms, group
        self.coefficients = [np.zeros(term.pool.size) for term in terms]
        self.log_ratio = np.zeros(group.size)

    def effect(self, number: int) -> FloatArray:
        """One term's logarithm of the ratio, for the slots that it covers."""
        term = self.terms[number]
        return self.coefficients[number][term.unit] * (1.0 if term.trend is None else term.trend)

    def log_ratio_of(self, attribute: int) -> FloatArray:
        """An attribute's part in each slot's ratio. The two of a pair take half each."""
        total = np.zeros(self.group.size)
        for number, term in enumerate(self.terms):
            if attribute in term.attributes:
                total[term.rows] += self.effect(number) / len(term.attributes)
        return total

    @quiet
    def sweep(self, failures: FloatArray, baseline: FloatArray) -> None:
        """Update every term once. `baseline` is each slot's expected failures, but for a factor of its group."""
        in_group = np.bincount(self.group, failures)
        for number, term in enumerate(self.terms):
            if len(term.attributes) > 1 and not self.log_ratio.any():
                break
            expected = baseline * np.exp(self.log_ratio)
            expected *= np.nan_to_num(in_group / np.bincount(self.group, expected), posinf=0.0)[self.group]
            before = self.effect(number)
            if term.trend is None:
                self.coefficients[number] = _levels(term, failures[term.rows], expected[term.rows] * np.exp(-before))
            else:
                counts = failures[term.rows], expected[term.rows]
                self.coefficients[number] = _slopes(term, *counts, self.group[term.rows], self.coefficients[number])
            self.log_ratio[term.rows] += self.effect(number) - before
        self.log_ratio[np.abs(self.log_ratio) < 1e-12] = 0.0


def _levels(term: Term, failures: FloatArray, expected: FloatArray) -> FloatArray:
    counts = [np.bincount(term.unit, values, term.pool.size).astype(np.float64) for values in (failures, expected)]
    pools = int(term.pool.max()) + 1
    counts[1] *= np.nan_to_num(np.bincount(term.pool, counts[0]) / np.bincount(term.pool, counts[1]))[term.pool]
    prior = fit_ratio_prior(counts[0], counts[1], term.pool, pools)
    return np.log(prior.posterior_mean(counts[0], counts[1], term.pool))


def _slopes(term: Term, failures: FloatArray, expected: FloatArray, group: IntArray, slope: FloatArray) -> FloatArray:
    """One Newton step, under the normal prior that makes the estimate likeliest."""
    assert term.trend is not None
    centre = np.nan_to_num(np.bincount(group, expected * term.trend) / np.bincount(group, expected))
    trend = term.trend - centre[group]
    information = np.bincount(term.unit, expected * trend**2)
    score = np.bincount(term.unit, (failures - expected) * trend) + information * slope
    variances = np.array(VARIANCES)[:, None]
    evidence = (score**2 * variances / (1 + information * variances) - np.log1p(information * variances)) / 2
    # A shared slope is one question, asked once. Those of the groups are many.
    evidence[1:] -= TO_DIFFER / (2 if term.shared else 1)
    variance = variances[evidence.argmax(axis=0), 0]
    target = score * variance / (1 + information * variance)
    return np.where(variance > 0, slope + np.clip(target - slope, -LONGEST_STEP, LONGEST_STEP), 0.0)


@dataclass(frozen=True)
class LevelEffects:
    """One row for each group and level of one attribute."""

    group: IntArray
    level: IntArray
    parts: IntArray
    failures: FloatArray
    rate_ratio: FloatArray
    rate_ratio_lower: FloatArray
    rate_ratio_upper: FloatArray
    used: BoolArray


@quiet
def summarise_effect(
    level: IntArray, ratio: FloatArray, group: IntArray, failures: FloatArray, information: FloatArray
) -> LevelEffects:
    """The mean of the slots' `ratio` at each level, with a range of exp(+- z / sqrt(1 + information)).

    A slot's `information` is its expected failures, less what its frailty makes uncertain. Only the group's own counts
    towards the range, so it is on the wide side where groups share an effect, or a trend ties the levels together.
    """
    rows = np.flatnonzero(level >= 0)
    unit, own_group = _crossed(group[rows], level[rows])
    levels = np.zeros_like(own_group)
    levels[unit] = level[rows]
    parts = np.bincount(unit)
    mean = np.bincount(unit, ratio[rows]) / parts
    known = np.bincount(unit, information[rows])
    # The group's average, to which each level is compared, rests on the levels as well.
    overall = np.bincount(own_group, known)[own_group]
    share = parts / np.bincount(own_group, parts)[own_group]
    weight = share * mean
    variance = 1 / (1 + known)
    others = np.bincount(own_group, weight**2 * variance)[own_group] - weight**2 * variance
    spread = np.exp(special.ndtri(0.5 + RANGE / 2) * np.sqrt((1 - weight) ** 2 * variance + np.maximum(others, 0)))
    spread[overall == 0] = np.nan
    used = np.bincount(own_group, np.abs(mean - 1) > 1e-9)[own_group] > 0
    counts = np.bincount(unit, failures[rows]).astype(np.float64)
    return LevelEffects(own_group, levels, parts, counts, mean, mean / spread, mean * spread, used)


def _crossed(first: IntArray, second: IntArray) -> tuple[IntArray, IntArray]:
    """A number for each pair that occurs, and the `first` of each such pair."""
    width = second.max(initial=0) + 1
    pairs, unit = np.unique(first * width + second, return_inverse=True)
    return unit, pairs // width


def _skew(values: FloatArray) -> float:
    return float(np.mean((values - values.mean()) ** 3) / values.std() ** 3)
