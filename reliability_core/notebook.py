"""One group's fit and replacement age as plain numbers, for a notebook."""

from dataclasses import dataclass, field, replace
from math import isfinite, isnan

import numpy as np
from numpy.typing import ArrayLike

from reliability_core.decisions.policies import optimal_age_replacement
from reliability_core.decisions.recommendation import recommend_replacement
from reliability_core.distributions import DISTRIBUTIONS, Lifetime, lifetime
from reliability_core.fitting.study import FitSpec, Study, study_lives
from reliability_core.lives import Lives


class NoFitError(ValueError):
    """The lives are sound, but do not settle the distribution: nothing failed, or the likelihood has no maximum."""


@dataclass(frozen=True)
class Estimate:
    """A value with its 95% likelihood-ratio bounds. A bound is None where the value is fixed or has no limit."""

    value: float
    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class Replacement:
    """When to replace. Rates are costs for each unit of age."""

    interval: float | None
    """The age at which to replace; None where running to failure is the advice."""
    cost_rate: float
    run_to_failure_cost_rate: float
    chance_beats_run_to_failure: float | None
    """None with no interval, or where the fit is taken as exact: any fit but a Weibull with a fitted shape."""
    plain_interval: float | None
    """The optimum if the fit were exactly right, as other tools give it."""
    plain_cost_rate: float | None


@dataclass(frozen=True)
class LifeFit:
    """A maximum-likelihood fit. The `weibull_*` figures are the Weibull's, whichever the distribution."""

    distribution: str
    shape: float
    scale: float
    threshold: float
    failures: float
    suspensions: float
    mean_life: float
    b10_life: Estimate
    weibull_shape: Estimate | None
    weibull_scale: Estimate | None
    fit_p_value: float | None
    """Of a chi-square test of the fit; None with under 20 failures, or with intervals."""
    mixed_modes: bool | None
    """Whether the lives look like a mix of failure modes; None with under 20 failures."""
    shape_in_doubt: bool = field(repr=False)
    """Whether this is a Weibull with a fitted shape, or a constant rate that `auto` chose for want of evidence."""
    lives: Lives = field(repr=False, compare=False)
    study: Study = field(repr=False, compare=False)
    """As arrays: `study.candidates` has every distribution and method, and `points` and `band` a probability plot."""

    @property
    def life(self) -> Lifetime:
        return lifetime(self.distribution, self.shape, self.scale, self.threshold)

    def replacement(self, planned_cost: float, failure_cost: float) -> Replacement:
        """The age with the least cost rate, averaged over what the lives leave uncertain of a Weibull."""
        if not (planned_cost > 0 and failure_cost > 0 and isfinite(planned_cost + failure_cost)):
            raise ValueError("planned_cost and failure_cost must be numbers above zero.")
        if not isfinite(self.mean_life):
            raise NoFitError(
                "The fitted mean life is infinite, so there is no long-run cost. Fit another distribution."
            )
        plain = optimal_age_replacement(self.life, planned_cost, failure_cost)
        interval = _number(plain.interval)
        rate, to_failure = interval and float(plain.cost_rate), failure_cost / self.mean_life
        if not self.shape_in_doubt:
            pays = rate is not None and rate < 0.99 * to_failure
            return Replacement(
                interval if pays else None, (pays and rate) or to_failure, to_failure, None, interval, rate
            )
        advice = replacement_in_doubt(self.lives, planned_cost, failure_cost)
        return replace(advice, plain_interval=interval, plain_cost_rate=rate)


def replacement_in_doubt(lives: Lives, planned_cost: float, failure_cost: float) -> Replacement:
    """One group's advice over every Weibull that its lives allow. It needs a failure, but no finite maximum."""
    advice = recommend_replacement(lives, planned_cost, failure_cost)
    interval = _number(advice.interval)
    chance = interval and _number(advice.chance_beats_run_to_failure)
    return Replacement(interval, advice.cost_rate.item(), advice.run_to_failure_cost_rate.item(), chance, None, None)


def fit(
    failures: ArrayLike | Lives,
    suspensions: ArrayLike = (),
    *,
    distribution: str = "weibull",
    shape: float | None = None,
) -> LifeFit:
    """Fit ages at failure, beside the ages of parts that had not failed. Give `Lives` for anything more.

    `distribution` may be "auto". `shape` is taken as known.
    """
    if isinstance(failures, Lives) and (failures.groups != 1 or np.size(suspensions)):
        raise ValueError("Give Lives of one group, with the suspensions in them. fit_distribution fits many groups.")
    if distribution not in ("auto", *DISTRIBUTIONS):
        raise ValueError(f'"{distribution}" is not a distribution. Use auto or one of {", ".join(DISTRIBUTIONS)}.')
    if shape is not None and not (0 < shape < np.inf and (distribution != "exponential" or shape == 1)):
        raise ValueError("shape must be a number above zero, and an exponential's is 1.")
    lives = failures if isinstance(failures, Lives) else Lives.from_ages(failures, suspensions)
    if not lives.failures[0]:
        raise NoFitError("Nothing has failed, so there is nothing to fit.")
    study = study_lives(lives, FitSpec.alike(1, distribution, np.nan if shape is None else shape))
    row = {name: values.tolist()[0] for name, values in vars(study.findings).items()}
    if row["distribution"] is None or (distribution == "weibull3" != row["distribution"]):
        cause = "the failures could all be at one age, and no life outlasted it"
        advice = "Fit a two-parameter Weibull" if row["distribution"] else "Give a known shape, or more lives"
        cause = cause if row["one_instant"] else "these ages do not settle its parameters"
        raise NoFitError(f"The likelihood has no finite maximum: {cause}. {advice}.")

    def estimate(name: str) -> Estimate:
        return Estimate(row[name], _number(row[f"{name}_lower"]), _number(row[f"{name}_upper"]))

    weibull = not isnan(row["weibull_scale"])
    return LifeFit(
        **{name: row[name] for name in ("distribution", "shape", "scale", "threshold", "failures", "suspensions")},
        mean_life=row["mean_life"],
        b10_life=estimate("b10_life"),
        weibull_shape=estimate("weibull_shape") if weibull else None,
        weibull_scale=estimate("weibull_scale") if weibull else None,
        fit_p_value=_number(row["fit_p_value"]),
        mixed_modes=None if isnan(row["mixed_modes"]) else bool(row["mixed_modes"]),
        shape_in_doubt=shape is None
        and distribution != "exponential"
        and row["distribution"] in ("weibull", "exponential"),
        lives=lives,
        study=study,
    )


def _number(value: ArrayLike) -> float | None:
    number = float(np.asarray(value).item())
    return number if isfinite(number) else None
