"""One group's answer, as text and as a record."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from math import isfinite
from typing import Any

import numpy as np

from reliability_core.fitting.no_failures import mean_life_at_least
from reliability_core.life_model.baseline.prior import STARTING_SHAPE
from reliability_core.notebook import Estimate, LifeFit, Replacement
from reliability_core.thresholds import LEAST_SAVING, MODERATE_EVIDENCE, POOR_FIT_P_VALUE
from wearout.tasks.commands.quick_fit.inputs import Batch
from wearout.tasks.foundations.figures import counted, percent, precise, probability

METHODS = {"mle": "likelihood", "rank_x": "rank on X", "rank_y": "rank on Y"}


@dataclass(frozen=True, eq=False)
class Answer:
    batch: Batch
    known_shape: float | None
    model: LifeFit | None = None
    costs: tuple[float, float] | None = None
    replacement: Replacement | None = None
    problem: str | None = None
    """Why there is no model, or no advice."""

    @property
    def mtbf(self) -> float | None:
        lives = self.batch.lives
        ends = np.where(np.isnan(lives.age_lower), lives.age, (lives.age + lives.age_lower) / 2)
        return float(np.sum(lives.count * (ends - lives.entry_age)) / lives.failures[0]) if lives.failures[0] else None

    @property
    def mean_life_at_least(self) -> float | None:
        lives = self.batch.lives
        return None if lives.failures[0] else mean_life_at_least(lives, np.array([self.known_shape or 1.0])).item()

    def lines(self) -> Iterator[str]:
        lives, name, unit = self.batch.lives, self.batch.name, self.batch.unit
        counts = f"{counted(lives.failures[0], 'failure')} and {counted(lives.suspensions[0], 'suspension')}"
        yield f"{name + ': ' if name else ''}{counts}{', in ' + unit if unit else ''}."
        if self.model is None:
            yield str(self.problem)
            if self.mean_life_at_least is not None:
                basis = f"a Weibull shape of {self.known_shape:g}" if self.known_shape else "a constant failure rate"
                yield f"At {basis}, the mean life is at least {precise(self.mean_life_at_least)} (95% sure)."
            else:
                yield f"MTBF is {precise(self.mtbf)}."
            if self.replacement:
                yield f"The advice is weak evidence: it leans on a typical Weibull shape of {STARTING_SHAPE:g}."
        else:
            yield from ["", *self._figures(self.model), "", *_candidates(self.model), "", *_remarks(self.model)]
        if self.replacement and self.costs:
            yield from _advice(self.replacement, *self.costs, unit or "unit of age")
        elif self.model:
            yield self.problem or "Add --planned-cost and --failure-cost for a replacement age."

    def as_record(self) -> dict[str, Any]:
        lives, model = self.batch.lives, self.model
        record: dict[str, Any] = {"name": self.batch.name or None, "age_unit": self.batch.unit or None}
        record |= {"failures": int(lives.failures[0]), "suspensions": int(lives.suspensions[0]), "mtbf": self.mtbf}
        record["mean_life_at_least"] = self.mean_life_at_least
        for name in ("distribution", "shape", "scale", "threshold", "mean_life", "fit_p_value", "mixed_modes"):
            record[name] = getattr(model, name, None)
        for name in ("b10_life", "weibull_shape", "weibull_scale"):
            for suffix, part in (("", "value"), ("_lower", "lower"), ("_upper", "upper")):
                record[name + suffix] = getattr(getattr(model, name, None), part, None)
        record |= {"replacement": self.replacement and asdict(self.replacement), "reason": self.problem}
        return {name: None if isinstance(v, float) and not isfinite(v) else v for name, v in record.items()}

    def _figures(self, model: LifeFit) -> Iterator[str]:
        rows = [("Distribution", model.distribution, "95% bounds")]
        if model.distribution != "weibull":
            rows += [("Shape", precise(model.shape), ""), ("Scale", precise(model.scale), "")]
            rows += [("Threshold", precise(model.threshold), "")] * (model.distribution == "weibull3")
        for label, estimate in (
            ("Weibull shape", model.weibull_shape),
            ("Weibull scale", model.weibull_scale),
            ("B10 life", model.b10_life),
        ):
            rows += [(label, precise(estimate.value), _span(estimate))] if estimate else []
        rows += [("Mean life", precise(model.mean_life), ""), ("MTBF", precise(self.mtbf), "")]
        return (f"  {label:<14}{value:>12}   {span}".rstrip() for label, value, span in rows)


def _span(estimate: Estimate) -> str:
    if estimate.lower is None and estimate.upper is None:
        return ""
    return f"{precise(estimate.lower or 0)} to {precise(estimate.upper) if estimate.upper else 'no limit'}"


def _candidates(model: LifeFit) -> Iterator[str]:
    found = model.study.candidates
    shown = ~np.isnan(found.scale) & ((found.method == "mle") | (found.distribution == "weibull"))
    yield f"  {'Compared with':<14}{'method':<12}{'shape':>11}{'scale':>12}{'AICc':>11}"
    for row in np.flatnonzero(shown & ~(found.threshold == 0) | shown & (found.distribution != "weibull3")):
        numbers = f"{precise(found.shape[row]):>11}{precise(found.scale[row]):>12}{precise(found.aicc[row]):>11}"
        threshold = f"   threshold {precise(found.threshold[row])}" if found.threshold[row] else ""
        yield f"  {found.distribution[row]:<14}{METHODS[found.method[row]]:<12}{numbers}{threshold}"


def _remarks(model: LifeFit) -> Iterator[str]:
    shape, preferred = model.weibull_shape, model.study.findings.preferred[0]
    if shape and shape.upper:
        if (shape.lower or 0) > 1:
            yield "The failure rate rises with age."
        else:
            yield "The failure rate falls with age." if shape.upper < 1 else "A constant failure rate is not ruled out."
    if model.distribution == "weibull" and preferred not in ("weibull", "exponential", None) and shape and shape.upper:
        yield f"Another distribution fits clearly better: try --distribution {preferred}."
    if model.failures < MODERATE_EVIDENCE:
        yield "So few failures are weak evidence: do not decide on this fit alone."
    if model.mixed_modes:
        yield "The lives look like a mix of failure modes. Fit each mode with the others as suspensions."
    elif model.fit_p_value is not None and model.fit_p_value < POOR_FIT_P_VALUE:
        yield "The distribution describes the lives poorly: look at the plot."


def _advice(advice: Replacement, planned_cost: float, failure_cost: float, unit: str) -> Iterator[str]:
    per = f"per {unit.removesuffix('s')}"
    if advice.interval is None:
        cause = (
            "a failure costs no more than planned work"
            if planned_cost >= failure_cost
            else f"no age saves {percent(LEAST_SAVING)} or more"
        )
        yield f"Run to failure: {cause}. That costs {precise(advice.cost_rate)} {per}."
    else:
        saving = 1 - advice.cost_rate / advice.run_to_failure_cost_rate
        yield (
            f"Replace at an age of {precise(advice.interval)}. That costs {precise(advice.cost_rate)} {per},"
            f" {percent(saving)} less than running to failure ({precise(advice.run_to_failure_cost_rate)})."
        )
    if advice.chance_beats_run_to_failure is not None:
        chance = probability(advice.chance_beats_run_to_failure)
        yield f"It allows for the doubt in the fit, and its chance of beating running to failure is {chance}."
    elif advice.interval is not None:
        yield "It takes the fit as exact."
    if advice.plain_interval not in (None, advice.interval):
        yield (
            f"If the fit were exact, the best age would be {precise(advice.plain_interval)},"
            f" at {precise(advice.plain_cost_rate)} {per}."
        )
