"""Following a fault's growth through its noisy readings.

Under each shape, the fault's progress grows at a steady pace and wanders a little. That is linear, so one pass of a
Kalman filter gives the likelihood of every pace at once.
"""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import FloatArray, IntArray
from reliability_core.prognosis.paths import Paths
from reliability_core.prognosis.shapes import Shapes

ONSET_SHIFT, ONSET_SPREAD = 0.25, 0.35
"""Where growth began unseen after a point, its line passes below that point by about this share of the next rise."""
NOISE_DEGREES, PACE_DEGREES = 5.0, 5.0
"""Noise and log pace have Student's t distributions, so that one odd fault or reading is not taken as impossible."""
LEAST_PACE = 1e-8
PRIOR_NODES = np.array([-9, -5, -3, -2, -1.3, -0.75, -0.25, 0.25, 0.75, 1.3, 2, 3, 5])
DATA_NODES = np.array([-4.5, -3, -2.1, -1.4, -0.8, -0.27, 0.27, 0.8, 1.4, 2.1, 3, 4.5])
"""Where the pace is integrated: in deviations from the usual log pace, and from the least-squares pace."""


@dataclass(frozen=True)
class Track:
    """What is known after each point. Given a pace, the progress is normal around `offset + lag * pace`."""

    offset: FloatArray
    lag: FloatArray
    variance: FloatArray
    pace: FloatArray
    """The least-squares pace, per hour."""
    pace_error: FloatArray
    """Its standard error; very large after one point."""
    evidence: FloatArray
    """Log likelihood of the points after the first, under a flat prior on the pace."""

    def at(self, faults: IntArray, points: IntArray) -> "Track":
        """One point of each of some faults. The last axis is then the shape."""
        return Track(*(np.moveaxis(field[..., faults, points], -1, -2) for field in vars(self).values()))


def kalman_filter(paths: Paths, shapes: Shapes, noise: FloatArray, wander: FloatArray | float) -> Track:
    """Filter every path. `noise` is each point's deviation in level. Axes: any of its own, shape, fault, point."""
    progress, slope = shapes.straighten(paths.level)
    scatter = (noise * slope) ** 2
    if paths.level.shape[1] > 1:
        rise = np.maximum(progress[..., 1] - progress[..., 0], 0) * paths.onset_unseen
        progress[..., 0] -= ONSET_SHIFT * rise
        scatter[..., 0] += (ONSET_SPREAD * rise) ** 2
    size = np.broadcast_shapes(scatter.shape, np.shape(wander))
    offset, lag, variance, lag_lag, lag_miss, miss_miss, stretch = np.zeros((7, size[-1], *size[:-1]))
    offset[0], variance[0] = progress[..., 0], scatter[..., 0]
    drift = np.broadcast_to(np.square(wander), size)[..., 0]
    for now in range(1, size[-1]):
        last, step = now - 1, paths.hours[:, now] - paths.hours[:, now - 1]
        elapsed = np.maximum(paths.hours[:, now] - paths.hours[:, 0], 1e-9)
        travelled = np.maximum(progress[..., now] - progress[..., 0], 0.1) * step / elapsed
        spread, behind = variance[last] + drift * travelled, lag[last] + step
        total, miss = spread + scatter[..., now], progress[..., now] - offset[last]
        gain = spread / total
        offset[now], lag[now], variance[now] = offset[last] + gain * miss, behind * (1 - gain), spread * (1 - gain)
        lag_lag[now] = lag_lag[last] + behind**2 / total
        lag_miss[now] = lag_miss[last] + behind * miss / total
        miss_miss[now] = miss_miss[last] + miss**2 / total
        stretch[now] = stretch[last] + np.log(slope[..., now] ** 2 / total) / 2

    precision = np.maximum(lag_lag, 1e-6)
    pace = lag_miss / precision
    residual = np.maximum(miss_miss - pace * lag_miss, 0)
    degrees = NOISE_DEGREES + np.maximum(np.arange(size[-1]) - 1, 0).reshape(-1, *[1] * (len(size) - 1))
    inflation = (NOISE_DEGREES + residual) / degrees
    evidence = stretch - np.log(precision) / 2 - degrees / 2 * np.log1p(residual / NOISE_DEGREES)
    fields = (offset, lag, variance * inflation, pace, np.sqrt(inflation / precision), evidence)
    return Track(*(np.moveaxis(field, 0, -1) for field in fields))


@dataclass(frozen=True)
class StatePosterior:
    """The posterior of each fault's state: its possible values, with their log weights. Axes: fault, shape, pace."""

    pace: FloatArray
    progress: FloatArray
    variance: FloatArray
    log_weight: FloatArray
    """They add up to the likelihood of the fault's points, apart from a constant."""

    @property
    def weight(self) -> FloatArray:
        weight = np.exp(self.log_weight - self.log_weight.max((1, 2), keepdims=True))
        return weight / weight.sum((1, 2), keepdims=True)


def state_posterior(track: Track, shape_weight: FloatArray, log_pace: float, pace_spread: float) -> StatePosterior:
    """Combine a track at one point with the usual pace. The nodes cover both, whichever is the sharper."""
    seen, error = track.pace[..., None], track.pace_error[..., None]
    usual = log_pace + pace_spread * PRIOR_NODES
    near_data = np.maximum(seen, 0) + error * DATA_NODES
    # A node that the data cannot place goes where the prior has use for it.
    near_data = np.where((near_data > LEAST_PACE) & (error < 1), near_data, np.exp(usual[:-1] + usual[1:]) ** 0.5)
    nodes = np.sort(np.concatenate([np.log(near_data), np.broadcast_to(usual, (*seen.shape[:-1], len(usual)))], -1))
    gaps = np.diff(nodes, prepend=2 * nodes[..., :1] - nodes[..., 1:2], append=2 * nodes[..., -1:] - nodes[..., -2:-1])
    width = np.maximum((gaps[..., 1:] + gaps[..., :-1]) / 2, 1e-12)
    pace = np.exp(nodes)
    prior = -(PACE_DEGREES + 1) / 2 * np.log1p(((nodes - log_pace) / pace_spread) ** 2 / PACE_DEGREES)
    fit = track.evidence[..., None] - np.log(error) - ((pace - seen) / error) ** 2 / 2
    return StatePosterior(
        pace,
        track.offset[..., None] + track.lag[..., None] * pace,
        track.variance[..., None],
        np.log(shape_weight)[:, None] + fit + prior + np.log(width),
    )
