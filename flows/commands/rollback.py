"""`wearout rollback`."""

from pathlib import Path
from typing import Annotated

import typer


def rollback(
    site: Annotated[Path, typer.Argument(help="The site's folder.")],
    run_id: Annotated[str | None, typer.Argument(help="A folder of published/runs. Default: the run before.")] = None,
) -> None:
    """Make an earlier run current. The warehouse keeps its records."""
    from wearout.flows.console import say
    from wearout.tasks.pipeline.publish import read_manifest
    from wearout.tasks.pipeline.service.database_copy import update_postgres
    from wearout.tasks.pipeline.service.failures import explain_failure
    from wearout.tasks.pipeline.service.lock import site_lock
    from wearout.tasks.pipeline.service.recovery import open_or_recall
    from wearout.tasks.pipeline.service.rollback import roll_back

    plant, problem = open_or_recall(site)
    if problem:
        say(f"Warning: {problem}")
    with site_lock(plant, "rollback"):
        try:
            run = roll_back(plant, run_id)
            say(f"Run {run.name}, as of {read_manifest(run)['as_of']}, is now current.")
            update_postgres(plant)
        except Exception as error:
            raise explain_failure(error, plant, "rollback") from None
    say("The next run uses every record loaded. To take a wrong export out: wearout withdraw SITE FILE")
