"""Every distribution and method, tried on each group."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability_core.arrays import BoolArray, FloatArray, IntArray, TextArray
from reliability_core.distributions import DISTRIBUTIONS, LOCATION_SCALE, OTHER_FAMILIES
from reliability_core.fitting.kaplan_meier import KaplanMeier
from reliability_core.fitting.likelihood import Fit, aicc, fit_beyond
from reliability_core.fitting.maximum import maximise, maximise_from_weibull, maximise_weibull
from reliability_core.fitting.ranks import ProbabilityPlot
from reliability_core.fitting.threshold import best_threshold
from reliability_core.lives import Lives
from reliability_core.sample import Sample


@dataclass(frozen=True, eq=False)
class Candidates:
    """One row for each group with a failure, distribution and method."""

    group: IntArray
    distribution: TextArray
    method: TextArray
    shape: FloatArray
    scale: FloatArray
    threshold: FloatArray
    log_likelihood: FloatArray
    aicc: FloatArray
    r_squared: FloatArray
    chosen: BoolArray
    shape_is_fixed: BoolArray


def fit_candidates(lives: Lives, known_shape: Callable[[str], FloatArray]) -> dict[str, Fit]:
    """The maximum-likelihood fit of each distribution. The costlier ones are fitted to the condensed sample."""
    sample = Sample.of(lives)
    weibull = maximise_weibull(sample, known_shape("weibull"))
    exponential = maximise_weibull(sample, np.ones(lives.groups))
    fits = {
        "weibull": Fit.at(weibull, "weibull"),
        "weibull3": fit_beyond(weibull, best_threshold(weibull, roughly=True)),
        "exponential": Fit.at(exponential, "exponential"),
    }
    for name in OTHER_FAMILIES:
        # With its shape known, a distribution has a maximum even where the Weibull has none.
        instead = np.isnan(weibull.level) & ~np.isnan(known_shape(name))
        start = replace(
            weibull.condensed(),
            steepness=np.where(instead, 0.0, weibull.steepness),
            level=np.where(instead, exponential.level, weibull.level),
        )
        fits[name] = Fit.at(maximise_from_weibull(DISTRIBUTIONS[name].family, start, known_shape(name)), name)
    return fits


def refit_exactly(fits: dict[str, Fit], chosen: TextArray) -> dict[str, Fit]:
    """The fits, with each group's chosen one taken from the peak of the condensed sample to that of the whole."""
    weibull, refitted = fits["weibull"].peak, dict(fits)
    for name in OTHER_FAMILIES:
        if (groups := chosen == name).any():
            rough = fits[name].peak
            exact = maximise(replace(rough, sample=weibull.sample, level=np.where(groups, rough.level, np.nan)))
            steepness, level = np.where(groups, [exact.steepness, exact.level], [rough.steepness, rough.level])
            refitted[name] = Fit.at(replace(rough, steepness=steepness, level=level), name)
    if (rows := np.flatnonzero(chosen == "weibull3")).size:
        threshold = fits["weibull3"].threshold.copy()
        threshold[rows] = best_threshold(weibull.take(rows))
        refitted["weibull3"] = fit_beyond(weibull, threshold)
    return refitted


def list_candidates(fits: dict[str, Fit], lives: Lives, steps: KaplanMeier, chosen: TextArray) -> Candidates:
    """The likelihood fits beside the rank regressions. `chosen` names each group's distribution."""
    plot, sample = ProbabilityPlot.of(lives, steps), fits["weibull"].peak.sample.condensed
    groups = np.flatnonzero(lives.failures > 0)
    columns: dict[str, list[NDArray[Any]]] = {field.name: [] for field in fields(Candidates)[1:]}

    def add(name: str, method: str, **values: ArrayLike) -> None:
        values |= {"distribution": np.array(name, dtype=object), "method": np.array(method, dtype=object)}
        for column, parts in columns.items():
            parts.append(np.broadcast_to(values[column], lives.groups)[groups])

    for name, fit in fits.items():
        add(
            name,
            "mle",
            shape=fit.shape,
            scale=fit.scale,
            threshold=fit.threshold,
            log_likelihood=fit.log_likelihood,
            aicc=fit.aicc,
            r_squared=np.nan,
            chosen=chosen == name,
            shape_is_fixed=~fit.peak.shape_is_free & (name != "exponential"),
        )
    for name in LOCATION_SCALE:
        family = DISTRIBUTIONS[name].family
        for method, line in plot.lines(name).items():
            steepness = family.steepness(line.shape)
            level = family.level(steepness, np.log(line.scale / sample.pivot), None)
            value = family.log_likelihood(sample, steepness, level).value + sample.unit_term
            add(
                name,
                method,
                shape=line.shape,
                scale=line.scale,
                threshold=line.scale * 0,
                log_likelihood=value,
                aicc=aicc(value, 1 if name == "exponential" else 2, sample.lives),
                r_squared=line.r_squared,
                chosen=False,
                shape_is_fixed=False,
            )
    return Candidates(np.tile(groups, len(columns["method"])), *map(np.concatenate, columns.values()))
