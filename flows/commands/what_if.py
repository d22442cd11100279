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
    system: Annotated[str, typer.Argument(metavar="SYSTEM", help="A system_id of the published run.")],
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
) -> None:
    """Try a change to a system, beside the system as it is.

    Reads the published results, and writes nothing.
    """
    from wearout.tasks.commands.what_if import Change, compare
    from wearout.tasks.pipeline.report.results import open_current

    change = Change(take_out or [], add_spare or [], add_crew, crews, run_as.value if run_as else None)
    with open_current(site) as results:
        print("\n".join(compare(results, system, change, hours)))
