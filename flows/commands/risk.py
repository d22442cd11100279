"""`wearout risk`."""

from typing import Annotated

import typer


def risk(
    mtbf: Annotated[float, typer.Option(help="Mean time between failures, in hours or any other unit.")],
    hours: Annotated[float, typer.Option("--hours", "--time", help="How long it must last, in the same unit.")],
    shape: Annotated[float, typer.Option(help="Weibull shape: 1 is a constant rate, and more is wear-out.")] = 1.0,
    age: Annotated[float, typer.Option(help="How long it has run already.")] = 0.0,
    units: Annotated[int, typer.Option(help="How many like units there are.")] = 1,
    required: Annotated[int, typer.Option(help="How many of them must last.")] = 1,
    standby: Annotated[bool, typer.Option("--standby", help="Spares wait without ageing, instead of running.")] = False,
    trials: Annotated[int, typer.Option(help="How many times to simulate it.")] = 100_000,
    seed: Annotated[int, typer.Option(help="Another seed draws other lives.")] = 0,
) -> None:
    """Give the chance that something with this MTBF lasts this long.

    By equation and by simulation, with no site. For example: wearout risk --mtbf 8000 --hours 2000
    """
    from wearout.tasks.commands.risk import Question, answer

    print("\n".join(answer(Question(mtbf, hours, shape, age, units, required, standby, trials, seed))))
