"""`wearout what-if`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Arrangement(StrEnum):
    PARALLEL = "parallel"
    STANDBY = "standby"
    ALTERNATING = "alternating"


def what_if(
    site: Annotated[Path, typer.Argument(metavar="SITE", help="The site's folder.")],
    system: Annotated[
        str | None,
        typer.Argument(metavar="[SYSTEM]", help="A system_id of the published run, to see the effect on it."),
    ] = None,
    take_out: Annotated[
        list[str] | None, typer.Option(metavar="ASSET", help="Do without this asset or subsystem. Repeatable.")
    ] = None,
    add_spare: Annotated[
        list[str] | None, typer.Option(metavar="ASSET", help="Add a new one like this asset or subsystem. Repeatable.")
    ] = None,
    add_crew: Annotated[int, typer.Option("--add-crew", count=True, show_default=False, help="One more crew.")] = 0,
    crews: Annotated[int | None, typer.Option(min=1, max=10_000, metavar="N", help="This many crews.")] = None,
    run_as: Annotated[Arrangement | None, typer.Option(case_sensitive=False, help="Share the duty this way.")] = None,
    hours: Annotated[float | None, typer.Option(help="The time ahead, in place of mission_hours.")] = None,
    asset_class: Annotated[
        str | None, typer.Option("--class", metavar="CLASS", help="The class whose interval or cost to try.")
    ] = None,
    component: Annotated[
        str | None, typer.Option(metavar="NAME", help="The component, with --class or --repair.")
    ] = None,
    interval: Annotated[
        str | None, typer.Option(metavar="AGE", help='Replace at this age: 4000, in its own unit, or "6 months".')
    ] = None,
    planned_cost: Annotated[float | None, typer.Option(metavar="COST", help="Cost of a planned replacement.")] = None,
    failure_cost: Annotated[float | None, typer.Option(metavar="COST", help="Cost of a failure.")] = None,
    repair: Annotated[
        list[str] | None, typer.Option(metavar="ASSET", help="Repair this asset's open faults today. Repeatable.")
    ] = None,
    budget: Annotated[
        float | None, typer.Option(metavar="AMOUNT", help="Plan the twelve months ahead with this much cash.")
    ] = None,
) -> None:
    """Try a change to a system, an interval, a cost, a repair or the budget, beside things as they are.

    Starts from the published run, and writes nothing.
    """
    from wearout.tasks.commands.what_if import Change, Trial, compare, try_out
    from wearout.tasks.foundations.errors import UsageError
    from wearout.tasks.pipeline.report.results import open_current

    change = Change(take_out or [], add_spare or [], add_crew, crews, run_as.value if run_as else None)
    tried = asset_class, component, interval, planned_cost, failure_cost, repair
    if budget is not None:
        from wearout.tasks.commands.what_if.budget import try_budget

        if change != Change() or any(option is not None for option in (*tried, system, hours)):
            raise UsageError("Try a budget on its own: wearout what-if SITE --budget AMOUNT")
        print("\n".join(try_budget(site, budget)))
        return
    if any(option is not None for option in tried):
        if change != Change():
            raise UsageError("Try a change to a system's members or crews apart from an interval, a cost or a repair.")
        trial = Trial(asset_class, component, interval, planned_cost, failure_cost, repair or [])
        print("\n".join(try_out(site, trial, system, hours)))
        return
    if system is None and change != Change():
        raise UsageError("Name the system to change: wearout what-if SITE SYSTEM ...")
    with open_current(site) as results:
        print("\n".join(compare(results, system or "", change, hours)))
