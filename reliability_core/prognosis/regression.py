"""Censored regression of log life left on the features of a path, with a spread that depends on them too."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray

KNOTS = np.array([0, 0.1, 0.3, 0.5, 0.7, 0.85, 0.95, 1])
"""Quantiles of a feature between which its effect is straight. Beyond the last, the effect stays as it is there."""
SMOOTHING, SHRINKAGE = 1.0, 0.05
"""Penalties on the bends and on the size of an effect on the median."""
SPREAD_PENALTY = 12.0
"""The same on the spread, as a multiple: it takes more data to learn."""
LEAST_SPREAD, MOST_SPREAD = 0.008, 1.5
MOST_STEPS, SETTLED = 30, 0.01


def spline_basis(features: FloatArray, training: int) -> FloatArray:
    """A constant, and linear B-splines of each feature with knots from the first `training` rows."""
    columns = [np.ones((len(features), 1))]
    for feature, knots in zip(features.T, np.quantile(features[:training], KNOTS, axis=0).T, strict=True):
        place = np.interp(feature, knots + 1e-9 * np.arange(len(knots)), np.arange(len(knots)))
        columns.append(np.maximum(1 - np.abs(place[:, None] - np.arange(len(knots))), 0))
    return np.hstack(columns)


@dataclass(frozen=True)
class LogLogisticRegression:
    """ln T = basis @ location + exp(basis @ log_spread) * e, where e has the standard logistic distribution."""

    location: FloatArray
    log_spread: FloatArray

    def predict(self, basis: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The median of ln T, and its spread."""
        bounds = np.log([LEAST_SPREAD, MOST_SPREAD])
        return basis @ self.location, np.exp(np.clip(basis @ self.log_spread, *bounds))


def fit_log_logistic(
    basis: FloatArray, log_time: FloatArray, failed: BoolArray, weight: float
) -> LogLogisticRegression:
    """Penalised maximum likelihood, by Fisher scoring. Times that have not `failed` are suspensions.

    Each row counts as `weight` of an observation, because the rows of one life share its luck.
    """
    penalty, constant = _penalty(basis.shape[1]) / weight, np.eye(basis.shape[1])[0]
    model = LogLogisticRegression(constant * log_time.mean(), constant * np.log(0.5))
    counted = basis[failed].T @ basis[failed] + 0.5 * basis[~failed].T @ basis[~failed]
    spread_step = np.linalg.inv(1.43 * counted + SPREAD_PENALTY * penalty)
    for _ in range(MOST_STEPS):
        median, spread = model.predict(basis)
        residual = (log_time - median) / spread
        below = (1 + np.tanh(residual / 2)) / 2
        pull = np.where(failed, 2 * below - 1, below)
        # At least the curvature of the likelihood, so that no step overshoots far.
        curvature = np.where(failed, 0.4, np.clip(below, 0.05, 0.25)) / spread**2
        rooted = basis * np.sqrt(curvature)[:, None]
        step = np.linalg.solve(rooted.T @ rooted + penalty, basis.T @ (pull / spread) - penalty @ model.location)
        surprise = np.clip(pull * residual - failed, -1, 6)
        widening = spread_step @ (basis.T @ surprise - SPREAD_PENALTY * penalty @ model.log_spread)
        model = LogLogisticRegression(model.location + step, model.log_spread + 0.7 * widening)
        if np.abs(basis @ step / spread).mean() + np.abs(basis @ widening).mean() < 2 * SETTLED:
            break
    return model


def _penalty(columns: int) -> FloatArray:
    bends = np.diff(np.eye(len(KNOTS)), 2, axis=0)
    penalty = np.eye(columns) * 1e-6
    penalty[1:, 1:] = np.kron(
        np.eye(columns // len(KNOTS)), SMOOTHING * bends.T @ bends + SHRINKAGE * np.eye(len(KNOTS))
    )
    return penalty
