"""`wearout explain`."""

from pathlib import Path
from typing import Annotated

import typer


def explain(
    site: Annotated[Path, typer.Argument(metavar="SITE", help="The site's folder.")],
    name: Annotated[
        str, typer.Argument(metavar="ASSET_OR_CLASS", help='An asset, class, component or system, or "pump seal".')
    ],
    everything: Annotated[bool, typer.Option("--all", help="List every order and life, not only the latest.")] = False,
) -> None:
    """Follow a decision from the work orders, through the lives and the fit, in plain words."""
    from wearout.tasks.commands.explain import explanation
    from wearout.tasks.pipeline.report.results import open_current

    with open_current(site) as results:
        print("\n".join(explanation(results, name, everything=everything)))
