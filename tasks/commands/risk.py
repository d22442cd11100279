"""`wearout risk`: the chance that an MTBF lasts a given time, in words."""

import math
from dataclasses import asdict, dataclass

from reliability_core.systems.risk import chance_of_lasting
from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.figures import fine_percent

MAX_DRAWS = 20_000_000
LIMITS = {
    "mtbf": (1e-12, 1e15),
    "time": (0, 1e15),
    "shape": (0.1, 100),
    "age": (0, 1e15),
    "units": (1, 100),
    "trials": (100, MAX_DRAWS),
    "seed": (0, 1e18),
}


@dataclass(frozen=True)
class Question:
    """The command's options."""

    mtbf: float
    time: float
    shape: float
    age: float
    units: int
    required: int
    standby: bool
    trials: int
    seed: int


def answer(question: Question) -> list[str]:
    """The lines to print."""
    _check(question)
    result = chance_of_lasting(**asdict(question))
    simulated = result.simulated
    chance = simulated.value if math.isnan(result.exact) else result.exact
    subject = "it lasts" if question.units == 1 else f"at least {question.required} of {question.units} units last"
    more = f" more, from an age of {question.age:,.10g}" if question.age else ""
    equation = "none for this case" if math.isnan(result.exact) else fine_percent(result.exact)
    trials = f"{result.survivors:,} of {question.trials:,} trials"
    bounds = f"95% interval {fine_percent(simulated.lower)} to {fine_percent(simulated.upper)}"
    return [
        f"With an MTBF of {question.mtbf:,.10g}, the chance that {subject} {question.time:,.10g}{more}:",
        f"  by equation    {equation}",
        f"  by simulation  {fine_percent(simulated.value)} ({trials}; {bounds})",
        f"The risk of failing sooner is {fine_percent(1 - chance)}.",
        _assumptions(question, float(result.life.scale)),
    ]


def _check(question: Question) -> None:
    for name, (lowest, highest) in LIMITS.items():
        if not lowest <= getattr(question, name) <= highest:
            option = "hours" if name == "time" else name
            least = "above 0, up" if name == "mtbf" else f"from {lowest:g}"
            raise UsageError(f"--{option} is {getattr(question, name)}. Give a number {least} to {highest:g}.")
    if not 1 <= question.required <= question.units:
        raise UsageError(f"--required is {question.required}. Give a number from 1 to --units, {question.units}.")
    if question.standby and question.required == question.units:
        raise UsageError("--standby needs a spare. Give more --units than --required, such as --units 2.")
    if question.trials * question.units > MAX_DRAWS:
        raise UsageError(f"--trials times --units is over {MAX_DRAWS:,}. Ask for fewer trials.")
    if question.age and question.shape * math.log10(question.age / question.mtbf) > 9:
        raise UsageError("--age is far beyond any life that this MTBF allows. Check that both are in the same unit.")


def _assumptions(question: Question, scale: float) -> str:
    if question.shape == 1:
        life = "a constant failure rate, R = exp(-t / MTBF)"
    else:
        life = f"Weibull lives of shape {question.shape:g} and scale {scale:,.6g}"
    if question.units == 1:
        reach_the_mean = math.exp(-((question.mtbf / scale) ** question.shape))
        return f"This assumes {life}. Only {fine_percent(reach_the_mean)} of new units reach the MTBF."
    spares = "spares that wait without ageing and always start" if question.standby else "units that all run"
    return f"This assumes {life}, {spares}, independent failures and no repair."
