"""Life left, learnt from the paths of past lives, and scored on lives that it did not learn from."""

from dataclasses import dataclass, replace

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray
from reliability_core.prognosis.delay import fit_delay
from reliability_core.prognosis.health import index_weights, path_features, standard_scores
from reliability_core.prognosis.histories import Histories
from reliability_core.prognosis.regression import fit_log_logistic, spline_basis

FOLDS = 3
LEAST_FAILURES = FOLDS + 1
OFFSET = 0.04
"""This share of a typical life is added before taking logs, so that the last hours do not weigh the most."""
OBSERVATIONS_IN_A_LIFE = 6.0
WIDENINGS = np.geomspace(0.8, 4, 15)
NEARLY_FAILED, TELLING_SPREAD = 0.3, 0.25
"""A life cut short within this share of a typical life of its forecast failure is carried on to that failure,
if the forecast is this sharp. Readings that tell nothing give a spread of about 0.45."""
UNFORESEEN = (0.005, 0.03, 0.1, 0.3)
"""The choices for the share of lives that fail as their age alone says."""
LEAST_CHANCE = 1e-3
"""A floor on the chance given to what happened, so that one surprise does not decide a score."""


@dataclass(frozen=True)
class LifeLeft:
    """The time from each of some visits to failure: ln(T + offset) is logistic, given T > 0."""

    median: FloatArray
    spread: FloatArray
    offset: float

    def log_survival(self, hours: FloatArray) -> FloatArray:
        """At a row of times for each visit."""
        times = np.column_stack([np.zeros(len(hours)), hours])
        logs = -np.logaddexp(0, (np.log(times + self.offset) - self.median[:, None]) / self.spread[:, None])
        return logs[:, 1:] - logs[:, :1]

    def quantile(self, share: FloatArray, lasted: FloatArray) -> FloatArray:
        """The time by which a `share` of those that have `lasted` so long will have failed."""
        so_far = np.logaddexp(0, (np.log(lasted + self.offset) - self.median) / self.spread)
        total = so_far - np.log1p(-share)
        return np.exp(self.median + self.spread * (total + np.log(-np.expm1(-total)))) - self.offset


@dataclass(frozen=True)
class Outcomes:
    """What followed some past visits."""

    life: IntArray
    hours: FloatArray
    failed: BoolArray

    @property
    def window(self) -> FloatArray:
        """Two times for each. A failure is scored as falling between them, and a suspension as outlasting the first."""
        return np.where(self.failed[:, None], self.hours[:, None] * [0.9, 1.1] + [0, 1], self.hours[:, None])

    def log_score(self, survival: FloatArray) -> FloatArray:
        """The log of the chance that a forecast gave to each outcome, from its `survival` at `window`."""
        return np.log(np.maximum(survival[:, 0] - self.failed * survival[:, 1], 0) + LEAST_CHANCE)

    def take(self, rows: IntArray) -> "Outcomes":
        return Outcomes(self.life[rows], self.hours[rows], self.failed[rows])

    def favour(self, gain: FloatArray, errors: float = 1.0) -> bool | None:
        """Whether a `gain` in log score, by life, is over so many standard `errors`. None with too few failures."""
        if len(np.unique(self.life[self.failed])) < LEAST_FAILURES:
            return None
        by_life = np.bincount(np.unique(self.life, return_inverse=True)[1], gain)
        return bool(by_life.mean() > errors * by_life.std(ddof=1) / np.sqrt(len(by_life)))


@dataclass(frozen=True)
class LearntLives:
    """The forecast for the lives asked about, and how the same method did on the past."""

    hazard: FloatArray
    """Cumulative, at each life's row of times ahead."""
    landmarks: IntArray
    outcomes: Outcomes
    score: FloatArray
    """The log score at each landmark, of a model that had not seen its life."""
    score_by_age: FloatArray
    """The same for a model of age alone."""

    @property
    def beats_age(self) -> bool:
        """Whether the readings foretold the past clearly better than age alone."""
        return bool(self.outcomes.favour(self.score - self.score_by_age))


def learn_life_left(histories: Histories, wanted: IntArray, waited: FloatArray, ahead: FloatArray) -> LearntLives:
    """Forecast the `wanted` lives over the hours `ahead`, given that each has `waited` so long since its last visit.

    The readings are combined into a health index. At landmarks along every life, ln(time left) is regressed on the
    index's levels and paces and on age. Lives are then left out by turns, and the forecasts of those choose how much
    to widen the spread, and the share u of failures that come unforeseen:

        S(t) = (1 - u) * S_readings(t) + u * S_age(t).

    It needs `LEAST_FAILURES` lives that failed after a visit.
    """
    scores, landmarks = standard_scores(histories), histories.landmarks()
    life = histories.life[landmarks]
    outcomes = Outcomes(life, histories.time_left[landmarks], histories.failed[life])
    completed = _carried_to_failure(histories, scores, landmarks)

    # Failures are dealt out in turn, and then the other lives, so that every fold has its share of both.
    lives = np.unique(life)
    fold = np.zeros(len(histories.end), int)
    fold[lives[np.argsort(~histories.failed[lives], kind="stable")]] = np.arange(len(lives)) % FOLDS
    median, spread = np.zeros((2, len(landmarks)))
    for left_out in (fold[life] == number for number in range(FOLDS)):
        forecast = _forecast(histories, completed, scores, landmarks[~left_out], landmarks[left_out])
        median[left_out], spread[left_out] = forecast.median, forecast.spread

    by_age = fit_delay(histories.end[lives], histories.failed[lives])
    aged = by_age.survival(histories.age[landmarks, None], outcomes.window)
    tried: dict[tuple[float, float], FloatArray] = {}
    for widening in WIDENINGS:
        survival = np.exp(LifeLeft(median, spread * widening, forecast.offset).log_survival(outcomes.window))
        tried |= {(widening, share): outcomes.log_score((1 - share) * survival + share * aged) for share in UNFORESEEN}
    widening, share = max(tried, key=lambda choice: tried[choice].sum())

    visits = histories.last[wanted]
    forecast = _forecast(histories, completed, scores, landmarks, visits)
    # The folds' scatter understates the doubt where there are few lives to take it from.
    forecast = replace(forecast, spread=forecast.spread * widening * np.sqrt(1 + 2 / histories.failed.sum()))
    logs = forecast.log_survival(np.column_stack([waited, waited[:, None] + ahead]))
    aged_now = by_age.survival((histories.age[visits] + waited)[:, None], ahead)
    survival = (1 - share) * np.exp(logs[:, 1:] - logs[:, :1]) + share * aged_now
    hazard = -np.log(np.clip(survival, 1e-12, 1))
    return LearntLives(hazard, landmarks, outcomes, tried[widening, share], outcomes.log_score(aged))


def _forecast(
    histories: Histories,
    completed: Histories,
    scores: FloatArray,
    training: IntArray,
    visits: IntArray,
    by_age: bool = True,
) -> LifeLeft:
    """Learn at the `training` visits how the lives ended in `completed`, and forecast from `visits`."""
    index = scores @ index_weights(completed, scores, training)
    features = path_features(histories, index, np.concatenate([training, visits]))
    basis = spline_basis(features if by_age else features[:, 1:], len(training))
    offset, life = OFFSET * histories.typical_life, histories.life[training]
    weight = min(OBSERVATIONS_IN_A_LIFE * len(np.unique(life)) / len(training), 1)
    log_time = np.log(completed.time_left[training] + offset)
    model = fit_log_logistic(basis[: len(training)], log_time, completed.failed[life], weight)
    return LifeLeft(*model.predict(basis[len(training) :]), offset)


def _carried_to_failure(histories: Histories, scores: FloatArray, landmarks: IntArray) -> Histories:
    """The lives, with those that were stopped just short of failure ending where their last readings pointed.

    A repair made because of high readings is no chance suspension. Taken as one, it makes the others look long-lived.
    """
    stopped = np.flatnonzero(~histories.failed)
    if not len(stopped):
        return histories
    visits = histories.last[stopped]
    lasted, luck = histories.time_left[visits], np.random.default_rng(0).uniform(0.05, 0.95, len(visits))
    # By the readings alone: the lives that failed are the short ones, and their ages would condemn every other.
    to_failure = landmarks[histories.failed[histories.life[landmarks]]]
    forecast = _forecast(histories, histories, scores, to_failure, visits, by_age=False)
    near = np.exp(forecast.median) - forecast.offset < NEARLY_FAILED * histories.typical_life
    near &= forecast.spread < TELLING_SPREAD
    end, failed = histories.end.copy(), histories.failed.copy()
    end[stopped[near]] = (histories.age[visits] + forecast.quantile(luck, lasted))[near]
    failed[stopped[near]] = True
    return replace(histories, end=end, failed=failed)
