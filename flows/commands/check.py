"""`wearout check`."""

from pathlib import Path
from typing import Annotated

import typer


def check(site: Annotated[Path, typer.Argument(help="The site's folder.")]) -> None:
    """Read and validate a site's settings and inbox, as a run would. Writes nothing."""
    from wearout.flows.console import say
    from wearout.tasks.commands.dry_run import check_site
    from wearout.tasks.foundations.errors import WearoutError
    from wearout.tasks.foundations.site import Site

    checked = check_site(Site.open(site))
    say("\n".join(checked.lines))
    if checked.problems:
        raise WearoutError("\n".join(checked.problems))
