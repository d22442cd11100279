"""What one kind of fault has taught: how it grows, how fast, where it fails, and how far its trend can be trusted."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray
from reliability_core.prognosis.delay import Delay
from reliability_core.prognosis.growth import StatePosterior, Track, kalman_filter, state_posterior
from reliability_core.prognosis.paths import Paths
from reliability_core.prognosis.shapes import Shapes, usual_shapes

# Each choice with its weight before any data. They are judgements, and a few past faults outweigh them.
NOISE_FACTORS = {0.5: 0.2, 1.0: 0.6, 2.2: 0.2}
WANDERS = {0.01: 0.4, 0.06: 0.45, 0.2: 0.15}
WRONG_LIMIT = 0.02
END_SPREADS = {0.04: 0.5, 0.2: 0.35, 1.0: 0.15}
THRESHOLDS = {0.4: 0.01, 0.6: 0.015, 0.8: 0.03, 0.92: 0.07, 1.0: 0.75, 1.08: 0.07, 1.2: 0.03, 1.4: 0.015, 1.8: 0.01}
THRESHOLD_SPREADS = {0.02: 0.25, 0.06: 0.45, 0.15: 0.2, 0.35: 0.1}
TRUSTS = {0.99: 0.3, 0.95: 0.4, 0.8: 0.15, 0.5: 0.1, 0.1: 0.05}
FAULTS_FOR_NOISE = 40
"""Every choice of noise is tried on each of these, so only the latest are used."""
FAULTS_IN_PRIOR = 3.0
"""How many faults the priors of shape and pace count as."""
USUAL_PACE_SPREAD = 0.8
"""The prior deviation of log pace: like faults differ by a factor of about two."""
PACE_CHANGE = 0.15
"""How much the pace ahead differs from the pace so far, as a share of it."""


@dataclass(frozen=True)
class Growth:
    """How faults of one kind grow and fail, on the scale from alarm (0) to failure (1)."""

    shapes: Shapes
    noise: float
    """Deviation of a reading at the usual level."""
    usual_level: float
    zero_level: float | None
    """The level of a reading of 0, where the noise is in proportion to the reading; None where it is constant."""
    wander: float = 0.06
    log_pace: float = np.nan
    pace_spread: float = USUAL_PACE_SPREAD
    threshold: float = 1.0
    threshold_spread: float = 0.06
    trust: float = 0.95
    """The share of faults that fail when their trend says so. The others fail as the past times alone say."""

    def noise_at(self, level: FloatArray) -> FloatArray | float:
        if self.zero_level is None:
            return self.noise
        return self.noise * np.clip((level - self.zero_level) / (self.usual_level - self.zero_level), 0.1, 30)

    def point_noise(self, paths: Paths) -> FloatArray:
        """At the mean of a point and its neighbours: by its own level, a low reading would always weigh more."""
        level = np.pad(paths.level, ((0, 0), (1, 1)), "edge")
        return self.noise_at((level[:, :-2] + level[:, 1:-1] + level[:, 2:]) / 3) / np.sqrt(paths.readings)

    def posterior(self, paths: Paths) -> StatePosterior:
        """The state of each fault at its last point."""
        track = kalman_filter(paths, self.shapes, self.point_noise(paths), self.wander)
        last = track.at(np.arange(len(paths.points)), paths.points - 1)
        return state_posterior(last, self.shapes.weight, self.log_pace, self.pace_spread)

    def travel_variance(self, travel: FloatArray) -> FloatArray:
        return travel * (self.wander**2 + PACE_CHANGE**2 * travel)


def prior_growth(alarm: float, failure: float, noise: float, usual_level: float) -> Growth:
    """The prior, before any fault is seen: most likely a straight line or a plain exponential."""
    zero_level = -alarm / (failure - alarm)
    proportional = abs(usual_level - zero_level) > 2 * noise and alarm * failure > 0
    return Growth(usual_shapes(usual_level, zero_level), noise, usual_level, zero_level if proportional else None)


def learn_noise(growth: Growth, paths: Paths) -> Growth:
    """The size and kind of noise, and the wander, that best foretell each fault's third and later points."""
    if paths.points.max() < 3:
        return growth
    paths = paths.take(np.flatnonzero(paths.points >= 3)[-FAULTS_FOR_NOISE:])
    choices = list(product(dict.fromkeys([growth.zero_level, None]), NOISE_FACTORS, WANDERS))
    options = [replace(growth, zero_level=zero, noise=growth.noise * by, wander=wander) for zero, by, wander in choices]
    noise = np.array([option.point_noise(paths) for option in options])[:, None]
    wander = np.array([option.wander for option in options])[:, None, None, None]
    evidence = kalman_filter(paths, growth.shapes, noise, wander).evidence
    foretold = evidence[..., np.arange(len(paths.points)), paths.points - 1] - evidence[..., 1]
    scores = np.logaddexp.reduce(foretold + np.log(growth.shapes.weight)[:, None], axis=1).sum(1)
    return options[np.argmax(scores + np.log([NOISE_FACTORS[by] * WANDERS[wander] for _, by, wander in choices]))]


def learn_shape_and_pace(
    growth: Growth, paths: Paths, ended: FloatArray, failed: BoolArray, seen_level: float, mttf: float
) -> Growth:
    """Expectation-maximisation over the faults.

    A failure counts as one more point: near the failure limit or, if that fits far better, near `seen_level`.
    """
    failed = failed & (ended > paths.last_hours)
    telling = np.flatnonzero(paths.points + failed > 1)
    from_mttf = -np.log(mttf)
    if not len(telling):
        return replace(growth, log_pace=from_mttf)
    paths, ended, failed = paths.take(telling), ended[telling], failed[telling]
    fit, track = _follow_to_failure(growth, paths, ended, failed, 1.0)
    if failed.sum() > 1 and abs(seen_level - 1) > 0.1:
        other_fit, other_track = _follow_to_failure(growth, paths, ended, failed, seen_level)
        track = other_track if other_fit + np.log(WRONG_LIMIT) > fit else track

    weight, spread = growth.shapes.weight, USUAL_PACE_SPREAD * 2
    centre = float(np.median(np.log(np.maximum(np.abs(track.pace), track.pace_error / 2))))
    for _ in range(4):
        posterior = state_posterior(track, weight, centre, spread)
        share, log_pace = posterior.weight, np.log(posterior.pace)
        known = [] if np.isnan(mttf) else [from_mttf]
        centre = float(np.mean([*(share * log_pace).sum((1, 2)), *known]))
        squares = (share * np.minimum((log_pace - centre) ** 2, 9)).sum() + sum((pace - centre) ** 2 for pace in known)
        variance = (squares + FAULTS_IN_PRIOR * USUAL_PACE_SPREAD**2) / (len(telling) + FAULTS_IN_PRIOR)
        spread = float(np.sqrt(variance * (1 + 1 / len(telling))))
        weight = _shape_weight(share.sum(2) / weight, growth.shapes.weight)
    return replace(growth, shapes=replace(growth.shapes, weight=weight), log_pace=centre, pace_spread=spread)


def _shape_weight(likelihood: FloatArray, prior: FloatArray) -> FloatArray:
    weight = prior
    for _ in range(15):
        share = likelihood * weight
        counts = (share / share.sum(1, keepdims=True)).sum(0) + FAULTS_IN_PRIOR * prior
        weight = counts / counts.sum()
    return weight


def _follow_to_failure(
    growth: Growth, paths: Paths, ended: FloatArray, failed: BoolArray, end_level: float
) -> tuple[float, Track]:
    """The last point of each fault, with the scatter around `end_level` that fits best, and how well that is."""
    is_end = failed[:, None] & (np.arange(paths.hours.shape[1] + 1) >= paths.points[:, None])
    hours, level, readings = (
        np.column_stack([part, part[:, -1]]) for part in (paths.hours, paths.level, paths.readings)
    )
    hours, level = np.where(is_end, ended[:, None], hours), np.where(is_end, end_level, level)
    paths = Paths(hours, level, readings, paths.points + failed, paths.onset_unseen)
    noise = np.where(is_end, np.array([*END_SPREADS])[:, None, None, None], growth.point_noise(paths))
    tracks = kalman_filter(paths, growth.shapes, noise, growth.wander).at(np.arange(len(failed)), paths.points - 1)
    fits = np.logaddexp.reduce(tracks.evidence + np.log(growth.shapes.weight), axis=-1).sum(-1)
    fits += np.log([*END_SPREADS.values()])
    return float(fits.max()), Track(*(field[np.argmax(fits)] for field in vars(tracks).values()))


def learn_failure(
    growth: Growth,
    paths: Paths,
    detected: FloatArray,
    ended: FloatArray,
    failed: BoolArray,
    seen_level: float,
    delay: Delay | None,
) -> Growth:
    """Replay the past: from each point, forecast up to the next, and keep the threshold and trust that did best.

    Forecasting one step at a time means that repairs made because of a high reading do not bias the result.
    """
    from scipy.special import log_ndtr

    column = np.arange(paths.hours.shape[1])
    is_last = column == paths.points[:, None] - 1
    ahead = np.where(is_last, ended[:, None], np.roll(paths.hours, -1, axis=1)) - paths.hours
    faults, points = np.nonzero((column < paths.points[:, None]) & (paths.hours >= detected[:, None]) & (ahead > 0))
    if delay is None or not failed.any() or not len(faults):
        return growth
    track = kalman_filter(paths, growth.shapes, growth.point_noise(paths), growth.wander).at(faults, points)
    posterior = state_posterior(track, growth.shapes.weight, growth.log_pace, growth.pace_spread)
    ahead, fails = ahead[faults, points], (failed[:, None] & is_last)[faults, points]
    # A failure is scored as falling within a short window around its time.
    spans = np.where(fails, [0.9 * ahead, 1.1 * ahead + 12], ahead)

    weight = posterior.weight
    progress, pace = ((weight * part).sum((1, 2)) for part in (posterior.progress, posterior.pace))
    off_progress, off_pace = posterior.progress - progress[:, None, None], posterior.pace - pace[:, None, None]
    now = (weight * (off_progress**2 + posterior.variance)).sum((1, 2))
    together, of_pace = (weight * off_progress * off_pace).sum((1, 2)), (weight * off_pace**2).sum((1, 2))
    then = now + spans * (2 * np.maximum(together, 0) + spans * of_pace) + growth.travel_variance(spans * pace)

    thresholds = {seen_level: WRONG_LIMIT} | THRESHOLDS
    gap = np.maximum(np.array([*thresholds])[:, None, None, None] - progress, 0)
    scatter = np.array([*THRESHOLD_SPREADS])[:, None, None] ** 2
    by_trend = np.exp(log_ndtr((gap - spans * pace) / np.sqrt(then + scatter)) - log_ndtr(gap / np.sqrt(now + scatter)))
    by_history = delay.survival(paths.hours[faults, points] - detected[faults], spans)
    trust = np.array([*TRUSTS])[:, None, None, None, None]
    survival = trust * by_trend + (1 - trust) * by_history
    chance = np.maximum(survival[..., 0, :] - fails * survival[..., 1, :], 1e-9)
    choices = list(product(TRUSTS.items(), thresholds.items(), THRESHOLD_SPREADS.items()))
    prior = np.log([first[1] * second[1] * third[1] for first, second, third in choices])
    (trusted, _), (threshold, _), (spread, _) = choices[np.argmax(np.log(chance).sum(-1).ravel() + prior)]
    return replace(growth, trust=trusted, threshold=threshold, threshold_spread=spread)
