"""`wearout fit`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from reliability_core.distribution_names import NAMES


def fit(
    ages: Annotated[
        list[str] | None,
        typer.Argument(metavar="FILE | AGES...", help="A file of lifetimes, or ages at failure. 620+ had not failed."),
    ] = None,
    suspensions: Annotated[
        list[str] | None, typer.Option(metavar="AGES", help="Ages of parts that had not failed, such as 620,990.")
    ] = None,
    planned_cost: Annotated[float | None, typer.Option(help="Cost of a planned replacement.")] = None,
    failure_cost: Annotated[float | None, typer.Option(help="Cost of a failure, lost production included.")] = None,
    distribution: Annotated[str, typer.Option(help=f"{', '.join(NAMES)} or auto.")] = "weibull",
    shape: Annotated[float | None, typer.Option(help="A shape to take as known.")] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE.html", help="Write the plots to this page.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the figures as JSON.")] = False,
) -> None:
    """Fit a life model to a file or a list of ages, with no site.

    With both costs it advises a replacement age. For example:
    wearout fit 200 500 800 1100 1400 --planned-cost 300 --failure-cost 3000
    """
    from wearout.tasks.commands.quick_fit import Request, quick_fit
    from wearout.tasks.commands.quick_fit.inputs import refuse_loose_suspensions

    refuse_loose_suspensions(sys.argv)
    request = Request(ages or [], suspensions or [], planned_cost, failure_cost, distribution, shape, plot, as_json)
    quick_fit(request, sys.stdout, sys.stderr)
