"""`wearout confirm`."""

from pathlib import Path
from typing import Annotated

import typer


def confirm(site: Annotated[Path, typer.Argument(help="The site's folder.")]) -> None:
    """Ask what is marked DECIDE or CONFIRM, or has turned up since, and write the answers into wearout.toml."""
    from wearout.flows.console import say
    from wearout.tasks.commands.setup import confirm_site

    confirm_site(site, input, say)
