"""`wearout fit`: a life model and a replacement age from a file or a list of ages, with no site."""

import json
from dataclasses import dataclass
from math import isfinite
from pathlib import Path
from typing import TextIO

from reliability_core.distributions import DISTRIBUTIONS
from reliability_core.life_model.baseline.weibull import locates_scale
from reliability_core.notebook import NoFitError, fit, replacement_in_doubt
from wearout.tasks.commands.quick_fit.answer import Answer
from wearout.tasks.commands.quick_fit.inputs import Batch, read_batches
from wearout.tasks.commands.quick_fit.plot import write_plot
from wearout.tasks.foundations.errors import UsageError


@dataclass(frozen=True)
class Request:
    ages: list[str]
    suspensions: list[str]
    planned_cost: float | None
    failure_cost: float | None
    distribution: str
    shape: float | None
    plot: Path | None
    as_json: bool


def quick_fit(request: Request, output: TextIO, account: TextIO) -> None:
    """Print an answer for each group of lives. How a file was read goes to `account`."""
    _check(request)
    answers = [_answer(batch, request) for batch in read_batches(request.ages, request.suspensions, account)]
    if request.as_json:
        print(json.dumps([answer.as_record() for answer in answers], indent=2, allow_nan=False), file=output)
    else:
        print("\n\n".join("\n".join(answer.lines()) for answer in answers), file=output)
    if request.plot:
        drawn = write_plot(answers, request.plot)
        print(f"Plot: {request.plot}" if drawn else "Nothing was fitted, so there is no plot.", file=account)


def _check(request: Request) -> None:
    numbers = {"--planned-cost": request.planned_cost, "--failure-cost": request.failure_cost, "--shape": request.shape}
    for option, value in numbers.items():
        if value is not None and not (isfinite(value) and value > 0):
            raise UsageError(f"{option} is {value:g}. Give a number above zero.")
    if (request.planned_cost is None) != (request.failure_cost is None):
        raise UsageError("An interval weighs one cost against the other. Give both --planned-cost and --failure-cost.")
    if request.distribution not in ("auto", *DISTRIBUTIONS):
        raise UsageError(f'--distribution is "{request.distribution}". Use auto or one of {", ".join(DISTRIBUTIONS)}.')
    if request.distribution == "exponential" and request.shape not in (None, 1):
        raise UsageError("An exponential has a shape of 1. Leave out --shape or --distribution.")
    if request.plot and request.plot.suffix.lower() not in (".html", ".htm"):
        raise UsageError(f"--plot is {request.plot}, but the plot is a web page. Give a name that ends in .html.")
    if request.plot and request.plot.exists() and request.plot.resolve() == Path(request.ages[0]).resolve():
        raise UsageError(f"--plot would overwrite {request.plot}, which holds the lives. Give another name.")


def _answer(batch: Batch, request: Request) -> Answer:
    costs = (request.planned_cost, request.failure_cost) if request.planned_cost and request.failure_cost else None
    try:
        model = fit(batch.lives, distribution=request.distribution, shape=request.shape)
    except NoFitError as error:
        decidable = request.distribution in ("weibull", "auto") and not request.shape and locates_scale(batch.lives)[0]
        advice = replacement_in_doubt(batch.lives, *costs) if costs and decidable else None
        return Answer(batch, request.shape, None, costs, advice, str(error))
    try:
        return Answer(batch, request.shape, model, costs, model.replacement(*costs) if costs else None)
    except NoFitError as error:
        return Answer(batch, request.shape, model, problem=str(error))
