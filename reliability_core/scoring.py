"""How well forecasts foretold what happened."""

import numpy as np
from scipy import special

from reliability_core.arrays import BoolArray, FloatArray


def brier_score(probability: FloatArray, failed: BoolArray) -> float:
    """The mean of (probability - failed)^2, with `failed` as 0 or 1. 0 is perfect; 50% for everything scores 0.25."""
    return float(np.mean((probability - failed) ** 2))


def poisson_deviance(expected: FloatArray, seen: FloatArray) -> float:
    """The mean of 2 (seen ln(seen / expected) - seen + expected), for forecasts of counts. 0 is perfect."""
    return float(2 * np.mean(special.xlogy(seen, seen / np.maximum(expected, 1e-300)) - seen + expected))


def r_precision(score: FloatArray, failed: BoolArray) -> float:
    """Of the R cases that `failed`, the share among the R with the highest `score`; NaN if none failed.

    Cases that tie for the last places share them equally.
    """
    if not (failures := int(failed.sum())):
        return np.nan
    least = np.sort(score)[-failures]
    above, tied = score > least, score == least
    return float(failed[above].sum() + (failures - above.sum()) * failed[tied].mean()) / failures


def log_loss(probability: FloatArray, failed: BoolArray) -> float:
    """The mean of -ln(the chance given to what happened). No chance counts as under one in a million."""
    return float(-np.mean(np.log(np.maximum(np.where(failed, probability, 1 - probability), 1e-6))))


def area_under_curve(score: FloatArray, failed: BoolArray) -> float:
    """The chance that a case which `failed` has a higher `score` than one which did not, with ties as half (AUC)."""
    if failed.all() or not failed.any():
        return np.nan
    sound, failures = np.sort(score[~failed]), np.sort(score[failed])
    below = np.searchsorted(sound, failures, "left") + np.searchsorted(sound, failures, "right")
    return float(below.mean() / 2 / sound.size)
