"""The forecast for open faults of one kind."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray
from reliability_core.prognosis.curve import LEAST_HAZARD, FailureCurve, hours_ahead
from reliability_core.prognosis.delay import Delay
from reliability_core.prognosis.growth import StatePosterior
from reliability_core.prognosis.learning import Growth, learn_failure, learn_noise, learn_shape_and_pace, prior_growth
from reliability_core.prognosis.paths import (
    Z_90,
    Paths,
    Readings,
    growth_paths,
    level_at_failure,
    reading_noise,
    without_spikes,
)
from reliability_core.prognosis.shapes import FARTHEST_LEVEL
from reliability_core.thresholds import LEAST_GROWTH_TO_LIMIT, MODERATE_EVIDENCE

MOST_TRAINING_FAULTS = 160
"""The most recent faults of a kind that are learnt from."""
FAULTS_AT_ONCE, STATES_KEPT = 256, 64
"""Both bound the array of faults by states by times. The states kept are each fault's likeliest."""
SURPRISES_PER_WATCH, SHORTEST_WATCH_HOURS = 0.01, 720.0
"""A fault that has been quiet may not stay so. This hazard is added for each span ahead as long as its trend's."""
RUNAWAYS = np.array([1.6, 3.0, 7.0, 20.0])
"""A fault that runs away fails this many times sooner than its trend says, each as likely."""
RUNAWAY_SHARE, RUNAWAY_SHARE_IF_STEADY = 0.3, 0.02
"""The share that do, until failures show how faults of the kind end. A judgement: real bearings often do."""


@dataclass(frozen=True)
class Outlook:
    """What the trend foretells for each fault asked about. Times are hours from its `ended`, which is now."""

    curve: FailureCurve
    growth: Growth
    alarm: float
    failure: float
    """The failure limit: as given, or else learnt from past failures."""
    points: IntArray
    """How many points each trend rests on."""
    moments: FloatArray
    """Weight, mean progress now, mean pace, their two variances and their covariance, by fault and shape."""
    replayed: FailureCurve | None = None
    """The forecasts for the question's `replay`."""

    def projection(self, hours: FloatArray) -> FloatArray:
        """The 10%, 50% and 90% points of the true reading at a row of times for each fault, held near the limit."""
        weight, progress, pace, of_progress, of_pace, together = self.moments[..., None]
        ahead = hours[:, None]
        variance = of_progress + ahead * (2 * together + ahead * of_pace)
        deviation = np.sqrt(np.maximum(variance, 0) + self.growth.travel_variance(np.maximum(ahead, 0) * pace))
        ends = progress + ahead * pace + np.array([-Z_90, 0, Z_90])[:, None, None, None] * deviation
        ends = np.minimum(ends, np.maximum(progress, 1) + 0.3)
        level = self.growth.shapes.mean_level(np.moveaxis(ends, 2, 0), np.moveaxis(weight, 1, 0)[:, None])
        return np.sort(self.alarm + level * (self.failure - self.alarm), axis=0)


@dataclass(frozen=True)
class Question:
    """Past and open faults of one kind, and which of them to forecast."""

    readings: Readings
    wanted: BoolArray
    alarm: float
    failure: float
    """The reading at failure. If NaN, it is learnt from five failures or more."""
    horizon: float
    """Hours ahead at which the curve is exact."""
    delay: Delay | None = None
    """What past times alone say."""
    rising: bool = True
    """Which way is worse. Needed only with no failure limit."""
    replay: Readings | None = None
    """Past faults cut short, among the same readings. They are forecast too, to be scored, and teach nothing."""


def predict_each(questions: Sequence[Question]) -> list[Outlook | None]:
    return [predict_failures(question) for question in questions]


def predict_failures(question: Question) -> Outlook | None:
    """Learn from all the faults, and forecast those wanted, each given that it has lasted until its `ended`.

    Readings are scaled to level = (value - alarm) / (failure - alarm). A growth shape turns the level into a progress
    x that rises at a steady pace v. Over the posterior of shape, x and v, the chance of lasting t more hours is

        S(t) = trust * E[Phi((threshold - x - v t) / sd(t))] + (1 - trust) * S_delay(t),

    where sd(t) joins the doubt in x, in the threshold and in the path ahead, and S_delay is `question.delay`.
    The trend's term is conditional on the survival so far, and is lowered a little for surprises. With few past
    failures, a share of the faults is taken to run away.

    The result is None where no trend can be drawn: with no limit, or no sign of a pace.
    """
    readings, alarm, failure, delay = question.readings, question.alarm, question.failure, question.delay
    if np.isnan(failure):
        failure = _learnt_limit(readings, alarm, 1 if question.rising else -1)
        if np.isnan(failure):
            return None
    level = np.clip((readings.value - alarm) / (failure - alarm), -FARTHEST_LEVEL, FARTHEST_LEVEL)
    noise, usual_level = reading_noise(readings, level)
    growth = prior_growth(alarm, failure, noise, usual_level)
    level = without_spikes(readings, level, np.maximum(growth.noise_at(np.roll(level, 1)), noise))
    paths = growth_paths(readings, level, noise)
    detected = readings.hours[readings.detected]

    recent = np.sort(np.argsort(detected, kind="stable")[-MOST_TRAINING_FAULTS:])
    training, ended, failed = paths.take(recent), readings.ended[recent], readings.failed[recent]
    growth = learn_noise(growth, training)
    seen_level = level_at_failure(readings, level) if failed.any() else np.nan
    growth = learn_shape_and_pace(growth, training, ended, failed, seen_level, delay.scale if delay else np.nan)
    if np.isnan(growth.log_pace):
        return None
    growth = learn_failure(growth, training, detected[recent], ended, failed, seen_level, delay)

    rows = np.flatnonzero(question.wanted)
    curve, moments = _forecast(question, growth, readings, paths, rows)
    outlook = Outlook(curve, growth, alarm, failure, paths.points[rows], moments)
    if (past := question.replay) is None:
        return outlook
    replayed, _ = _forecast(question, growth, past, growth_paths(past, level, noise), np.arange(len(past.start)))
    return replace(outlook, replayed=replayed)


def _forecast(
    question: Question, growth: Growth, readings: Readings, paths: Paths, rows: IntArray
) -> tuple[FailureCurve, FloatArray]:
    hours, delay, detected = hours_ahead(question.horizon), question.delay, readings.hours[readings.detected]
    unproven = 1 / (1 + question.readings.failed.sum()) ** 2
    survivals, moments = [], []
    for part in np.split(rows, range(FAULTS_AT_ONCE, len(rows), FAULTS_AT_ONCE)):
        posterior, waited = growth.posterior(paths.take(part)), readings.ended[part] - paths.last_hours[part]
        survival = _survival(growth, posterior, waited, hours)
        steady = posterior.weight.sum(2)[:, growth.shapes.is_steady].sum(1)
        # One that was already past the alarm when its path began has shown no turn for the worse.
        steady[paths.level[part, 0] >= 0] = 1
        runaway = unproven * (RUNAWAY_SHARE_IF_STEADY * steady + RUNAWAY_SHARE * (1 - steady))
        survival += runaway[:, None] * (_run_away(survival, hours) - survival)
        watched = np.maximum(paths.last_hours[part] - paths.hours[part, 0], SHORTEST_WATCH_HOURS)
        survival *= np.exp(-SURPRISES_PER_WATCH * hours / watched[:, None])
        if delay is not None:
            by_history = delay.survival((readings.ended - detected)[part, None], hours)
            survival = growth.trust * survival + (1 - growth.trust) * by_history
        survivals.append(survival)
        moments.append(_moments(posterior, waited))
    curve = FailureCurve(hours, -np.log(np.clip(np.concatenate(survivals), LEAST_HAZARD, 1)))
    return curve, np.concatenate(moments, axis=1)


def _run_away(survival: FloatArray, hours: FloatArray) -> FloatArray:
    curve = FailureCurve(hours, -np.log(np.clip(survival, LEAST_HAZARD, 1)))
    return 1 - np.mean([curve.probability(hours[None] * faster) for faster in RUNAWAYS], axis=0)


def _learnt_limit(readings: Readings, alarm: float, sign: int) -> float:
    if readings.failed.sum() < MODERATE_EVIDENCE:
        return np.nan
    past_alarm = (readings.value - alarm) * sign
    limit = level_at_failure(readings, past_alarm)
    grows = limit > LEAST_GROWTH_TO_LIMIT * np.median(past_alarm[readings.detected[readings.failed]]) and limit > 0
    return alarm + sign * limit if grows else np.nan


def _survival(growth: Growth, posterior: StatePosterior, waited: FloatArray, hours: FloatArray) -> FloatArray:
    """The chance that the progress stays short of the threshold, given that it has for the hours `waited`."""
    from scipy.special import log_ndtr

    gap = np.maximum(growth.threshold - posterior.progress, 0)
    variance = np.broadcast_to(posterior.variance + growth.threshold_spread**2, gap.shape)
    gap, variance, pace, weight = (
        part.reshape(len(gap), -1, 1) for part in (gap, variance, posterior.pace, posterior.log_weight)
    )

    def log_lasting(gap: FloatArray, variance: FloatArray, travel: FloatArray) -> FloatArray:
        return log_ndtr((gap - travel) / np.sqrt(variance + growth.travel_variance(travel)))

    so_far = log_lasting(gap, variance, pace * waited[:, None, None])
    weight = weight + so_far - log_ndtr(gap / np.sqrt(variance))
    likeliest = np.argsort(-weight, axis=1, kind="stable")[:, :STATES_KEPT]
    gap, variance, pace, weight, so_far = (
        np.take_along_axis(part, likeliest, 1) for part in (gap, variance, pace, weight, so_far)
    )
    weight = np.exp(weight - weight[:, :1])
    lasting = np.exp(log_lasting(gap, variance, pace * (waited[:, None, None] + hours)) - so_far)
    return (weight * lasting).sum(1) / weight.sum(1)


def _moments(posterior: StatePosterior, waited: FloatArray) -> FloatArray:
    within = np.exp(posterior.log_weight - posterior.log_weight.max(2, keepdims=True))
    within /= within.sum(2, keepdims=True)
    now = posterior.progress + posterior.pace * waited[:, None, None]
    progress, pace = (within * now).sum(2), (within * posterior.pace).sum(2)
    off_progress, off_pace = now - progress[..., None], posterior.pace - pace[..., None]
    spreads = (off_progress**2 + posterior.variance, off_pace**2, off_progress * off_pace)
    return np.array([posterior.weight.sum(2), progress, pace, *((within * spread).sum(2) for spread in spreads)])
