"""The chance of failure over the time ahead, held as a table."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.arrays import FloatArray

LEAST_HAZARD, MOST_HAZARD = 1e-12, 40.0


def hours_ahead(horizon: float) -> FloatArray:
    """The times at which curves are worked out: six minutes to a century, and exactly the horizon."""
    inner = np.geomspace(24, 30_000, 52)
    return np.unique(np.concatenate([[0.1, 1, 3, 6, 10, 16], inner, [45e3, 7e4, 12e4, 3e5, 876e3, horizon]]))


@dataclass(frozen=True)
class FailureCurve:
    """Each fault's cumulative hazard from now. Between the times it is a power law, so a Weibull comes out exact."""

    hours: FloatArray
    hazard: FloatArray
    """A row for each fault; NaN for one with nothing to go on."""

    def probability(self, hours: ArrayLike) -> FloatArray:
        """F(t) = 1 - exp(-H(t)), within so many `hours`: one time, or a row of times for each fault."""
        ahead = np.atleast_2d(np.asarray(hours, float))
        known, wanted = np.log(self.hours), np.log(np.maximum(ahead, self.hours[0]))
        left = np.clip(np.searchsorted(known, wanted, "right") - 1, 0, len(known) - 2)
        share = np.minimum((wanted - known[left]) / (known[left + 1] - known[left]), 1)
        hazard = self._log_hazard()
        before, after = np.take_along_axis(hazard, left, 1), np.take_along_axis(hazard, left + 1, 1)
        result = -np.expm1(-np.exp(before + share * (after - before)) * np.clip(ahead / self.hours[0], 0, 1))
        return result if np.ndim(hours) else result[:, 0]

    def hours_until(self, probability: ArrayLike) -> FloatArray:
        """The t at which each fault's H(t) = -ln(1 - probability); NaN if there is none."""
        hazard, known = self._log_hazard(), np.log(self.hours)
        with np.errstate(divide="ignore", invalid="ignore"):
            wanted = np.broadcast_to(np.log(-np.log1p(-np.asarray(probability, float))), len(hazard))
            below = (hazard < wanted[:, None]).sum(1)
            left, rows = np.clip(below - 1, 0, len(known) - 2), np.arange(len(hazard))
            share = (wanted - hazard[rows, left]) / (hazard[rows, left + 1] - hazard[rows, left])
            hours = np.exp(known[left] + np.clip(share, 0, 1) * (known[left + 1] - known[left]))
        unknown = (below == len(known)) | np.isnan(wanted + hazard[:, 0])
        return np.where(unknown, np.nan, np.where(below == 0, 0.0, hours))

    def at_duty(self, duty: FloatArray) -> "FailureCurve":
        """The curves in calendar time, where each part runs `duty` hours in an hour: H(duty * t)."""
        failed = np.minimum(self.probability(duty[:, None] * self.hours), 1 - LEAST_HAZARD)
        return FailureCurve(self.hours, np.where(duty[:, None] == 1, self.hazard, -np.log1p(-failed)))

    def of_a_share(self, real: FloatArray) -> "FailureCurve":
        """The curves where each fault is real only with the chance `real`, and else never fails: real * F(t)."""
        failed = real[:, None] * -np.expm1(-self.hazard)
        return FailureCurve(self.hours, -np.log1p(-np.minimum(failed, 1 - LEAST_HAZARD)))

    def _log_hazard(self) -> FloatArray:
        return np.log(np.maximum.accumulate(np.clip(self.hazard, LEAST_HAZARD, MOST_HAZARD), axis=1))
