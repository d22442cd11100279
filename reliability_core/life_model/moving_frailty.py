"""How often each asset will break down next, from how often it lately has.

Breakdowns bunch in time, on any part or none. An asset's count, faded over m days, gives it the rate

    rate(m) = (faded breakdowns + 1) / (faded days watched + 1 / its class's faded rate)

and its rate over the horizon is a Poisson regression on the logarithms of three of those, of its class's recent rate
and of the days since its last order. The coefficients are learnt from the site's own past, one horizon at a time.
A third of the forecast is the 90-day rate itself.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray, IntArray, quiet
from reliability_core.scoring import area_under_curve, brier_score, log_loss, poisson_deviance
from reliability_core.thresholds import STRONG_EVIDENCE, TO_DIFFER

MEMORIES = np.array([20.0, 90.0, 500.0])
"""In days. The middle one alone is the rival."""
PRIOR_BREAKDOWNS = 1.0
# Before the site's past is seen: the constant, the three rates, the class's rate and the days since an order.
PRIOR_COEFFICIENTS = np.array([0.0, 0.2, 0.6, 0.2, 0.0, 0.0])
PRIOR_DEVIATIONS = np.array([0.1, 0.2, 0.2, 0.2, 0.1, 0.1])
FADED_SHARE = 1 / 3
"""A plant's habits change, so this much of each forecast is left to the faded count, which assumes none of them."""
LEAST_STEPS, MOST_STEPS, SCORED_STEPS = 8, 48, 6
"""The past is cut into steps of one horizon, or shorter ones where it holds too few."""
MOST_ROWS = 150_000
"""A larger site learns from a sample of its assets."""
LONGEST_QUIET_DAYS = 365.0


@dataclass(frozen=True)
class BreakdownRecord:
    """Assets are numbered from 0, and times are in days. Breakdowns and orders may come in any order."""

    asset_class: IntArray
    prior_ratio: FloatArray
    """Like the one above, of each asset: what its attributes make of its class's rate."""
    breakdown_asset: IntArray
    breakdown_day: FloatArray
    order_asset: IntArray
    order_day: FloatArray
    span_asset: IntArray
    span_from: FloatArray
    span_until: FloatArray
    span_sign: FloatArray
    """1 for the days on which an asset was watched, and -1 for a gap within them."""


@dataclass(frozen=True)
class BreakdownScore:
    is_rival: bool
    first_day: float
    last_day: float
    predictions: int
    expected_failures: float
    actual_failures: int
    deviance: float
    brier: float
    log_loss: float
    auc: float


@dataclass(frozen=True)
class MovingFrailty:
    """One value for each asset."""

    found: bool
    """Whether the site's past shows that assets' recent breakdowns foretell their next."""
    daily_rate: FloatArray
    class_rate: FloatArray
    scores: list[BreakdownScore]


@quiet
def fit_moving_frailty(record: BreakdownRecord, today: float, horizon: float) -> MovingFrailty:
    """Each score is of a fit to the steps before it."""
    # An export lags, so the days since its last order are no lull, beyond a usual wait.
    if record.order_day.size > 1:
        today = min(today, record.order_day.max() + np.ptp(record.order_day) / (record.order_day.size - 1) + 1)
    assets, past = record.asset_class.size, max(today - record.breakdown_day.min(initial=today), 1.0)
    step = min(horizon, past / LEAST_STEPS)
    steps = min(int(past / step), MOST_STEPS)
    edges = np.append(-np.inf, today - step * np.arange(steps - 1, -1, -1))
    sampled = np.arange(assets) * 2_654_435_761 % 2**32 < MOST_ROWS / max(assets * steps, 1) * 2**32
    faded, examples = _Faded(record, edges), []
    for number in range(steps):
        faded.add(number)
        if number + 1 < steps:
            # Only an asset that has been watched for a while, and is all through the step, is an example.
            whole = faded.watched(edges[number + 1], edges[number + 2]).sum(axis=0) > 0.999 * step
            kept = sampled & whole & (faded.days[1] > 0) & (faded.counts[1].sum() > 0)
            examples.append(faded.example(np.flatnonzero(kept), step, number + 1))

    scores, coefficients = [], PRIOR_COEFFICIENTS
    for first in range(max(len(examples) - SCORED_STEPS, 1), len(examples), 2):
        later = _Examples.joined(examples[first : first + 2])
        if later.breakdowns.any():
            days = edges[first + 1], edges[min(first + 3, steps)]
            coefficients = _Examples.joined(examples[:first]).fit(coefficients)
            ours = later.forecast(coefficients)
            scores += [
                _score(rival, days, expected, later.breakdowns)
                for rival, expected in ((False, ours), (True, later.rival))
            ]
    everything = _Examples.joined(examples)
    coefficients, now = everything.fit(coefficients), faded.example(np.arange(assets), 1.0, steps)
    # Where most assets have never broken down, the frailty of the whole record says all that can be said.
    repeats = record.breakdown_day.size >= assets
    return MovingFrailty(
        repeats and everything.shows(coefficients),
        now.forecast(coefficients),
        now.usual,
        scores,
    )


@dataclass(frozen=True)
class _Examples:
    """One column for each asset and step. Counts are expected, or seen, within the step."""

    features: FloatArray
    usual: FloatArray
    """At its class's long-run rate, which the rates among the features are relative to."""
    faded: FloatArray
    rival: FloatArray
    """Both are the middle memory's count: drawn towards its class's rate, and towards the site's."""
    breakdowns: FloatArray

    @classmethod
    def joined(cls, steps: list["_Examples"]) -> "_Examples":
        empty = cls(np.empty((PRIOR_COEFFICIENTS.size, 0)), *np.empty((4, 0)))
        return cls(*(np.concatenate([vars(each)[name] for each in (empty, *steps)], axis=-1) for name in vars(empty)))

    def expected(self, coefficients: FloatArray) -> FloatArray:
        return self.usual * np.exp(coefficients @ self.features)

    def forecast(self, coefficients: FloatArray) -> FloatArray:
        return (1 - FADED_SHARE) * self.expected(coefficients) + FADED_SHARE * self.faded

    def dispersion(self, expected: FloatArray) -> float:
        return max(float(((self.breakdowns - expected) ** 2).sum() / max(expected.sum(), 1e-9)), 1.0)

    def fit(self, start: FloatArray) -> FloatArray:
        """The mode of the posterior, by Newton's method on the quasi-likelihood."""
        coefficients, precision = start, PRIOR_DEVIATIONS**-2.0
        for _ in range(12):
            expected = self.expected(coefficients)
            dispersion, pull = self.dispersion(expected), precision * (coefficients - PRIOR_COEFFICIENTS)
            slope = self.features @ (self.breakdowns - expected) / dispersion - pull
            weighted = self.features * np.sqrt(expected)
            change = np.linalg.solve(weighted @ weighted.T / dispersion + np.diag(precision), slope)
            coefficients = coefficients + change / max(2 * np.abs(change).max(), 1.0)
            if np.abs(change).max() < 1e-4:
                break
        return coefficients

    def shows(self, coefficients: FloatArray) -> bool:
        """Whether they foretell the breakdowns better than the classes' rates do, and by more than chance."""
        if self.breakdowns.sum() < STRONG_EVIDENCE:
            return False
        expected, alike = self.expected(coefficients), self.usual * self.breakdowns.sum() / self.usual.sum()
        gain = (special.xlogy(self.breakdowns, expected / alike) - expected + alike).sum() / self.dispersion(expected)
        return bool(gain > TO_DIFFER)


class _Faded:
    """Each asset's breakdowns and days watched under each of `MEMORIES`, carried forward one step at a time."""

    def __init__(self, record: BreakdownRecord, edges: FloatArray) -> None:
        self.record, self.edges, self.assets = record, edges, record.asset_class.size
        self.counts, self.days = np.zeros((2, MEMORIES.size, self.assets))
        self.last_order, self.now = np.full(self.assets, np.inf), -np.inf
        np.minimum.at(self.last_order, record.span_asset, record.span_from)
        self.breakdowns, self.orders = (self._by_step(days) for days in (record.breakdown_day, record.order_day))

    def add(self, number: int) -> None:
        record, rows, (start, end) = self.record, self.breakdowns[number], self.edges[number : number + 2]
        fading = np.exp((start - end) / MEMORIES)[:, None]
        weights = np.exp((record.breakdown_day[rows] - end) / MEMORIES[:, None])
        self.counts = fading * self.counts + [
            np.bincount(record.breakdown_asset[rows], w, self.assets) for w in weights
        ]
        self.days = fading * self.days + self.watched(start, end, MEMORIES)
        np.maximum.at(self.last_order, record.order_asset[self.orders[number]], record.order_day[self.orders[number]])
        self.now = end

    def watched(self, start: float, end: float, memories: FloatArray | None = None) -> FloatArray:
        """Each asset's days within a step, as a row for each memory, or as one row unfaded."""
        record = self.record
        first, last = (np.clip(day, start, end) - end for day in (record.span_from, record.span_until))
        spans = [last - first] if memories is None else [m * (np.exp(last / m) - np.exp(first / m)) for m in memories]
        return np.maximum([np.bincount(record.span_asset, record.span_sign * s, self.assets) for s in spans], 0.0)

    def example(self, kept: IntArray, days: float, next_step: int) -> _Examples:
        record, classes = self.record, self.record.asset_class
        of_site = (self.counts.sum(axis=1) + 1e-3) / (self.days.sum(axis=1) + 1e-3)
        by_class = [
            [np.bincount(classes, row) for row in each] for each in (self.counts, self.days * record.prior_ratio)
        ]
        class_rates = _shrunk(np.array(by_class[0]), np.array(by_class[1]), of_site[:, None])
        of_class = class_rates[:, classes[kept]] * record.prior_ratio[kept]
        counts, watched, usual = self.counts[:, kept], self.days[:, kept], of_class[-1]
        # A short memory is drawn towards the asset's own longer one.
        weight = self._prior_weight(class_rates[-1, classes] * record.prior_ratio)
        rates = [_shrunk(counts[-1], watched[-1], usual, weight)]
        for memory in (1, 0):
            rates.insert(0, _shrunk(counts[memory], watched[memory], rates[0]))
        quiet_days = np.clip(self.now - self.last_order[kept], 0, LONGEST_QUIET_DAYS)
        # Against the gap to expect, so that it says what the rates do not.
        features = np.log([np.e + 0 * usual, *(rates / usual), of_class[0] / usual, 1 + quiet_days * rates[1]])
        rows = self.breakdowns[next_step] if next_step < len(self.breakdowns) else slice(0)
        seen = np.bincount(record.breakdown_asset[rows], minlength=self.assets)[kept].astype(np.float64)
        faded, rival = (days * _shrunk(counts[1], watched[1], *prior) for prior in ((usual, weight), (of_site[1], 1.0)))
        return _Examples(features, days * usual, faded, rival, seen)

    def _prior_weight(self, usual: FloatArray) -> float:
        """Less than one breakdown where the assets' rates differ by more than their mean. Fading halves the noise."""
        counts, expected = self.counts[-1], usual * self.days[-1]
        variance = ((counts - expected) ** 2 - counts / 2).sum() / max((expected**2).sum(), 1e-12)
        return PRIOR_BREAKDOWNS / float(np.clip(variance, 1, 20))

    def _by_step(self, days: FloatArray) -> list[IntArray]:
        """The rows of each step, in order of time."""
        order = np.argsort(days)
        return np.split(order, np.searchsorted(days[order], self.edges[1:], "right"))[:-1]


def _shrunk(
    count: FloatArray, days: FloatArray, prior_rate: FloatArray, weight: float = PRIOR_BREAKDOWNS
) -> FloatArray:
    return (count + weight) / (days + weight / prior_rate)


def _score(is_rival: bool, days: tuple[float, float], expected: FloatArray, seen: FloatArray) -> BreakdownScore:
    chance, broke = -np.expm1(-expected), seen > 0
    measures = brier_score(chance, broke), log_loss(chance, broke), area_under_curve(chance, broke)
    totals = expected.size, float(expected.sum()), int(seen.sum())
    return BreakdownScore(is_rival, days[0], days[1], *totals, poisson_deviance(expected, seen), *measures)
