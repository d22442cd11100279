"""`wearout preview`."""

import sys
from pathlib import Path
from typing import Annotated

import typer


def preview(
    file: Annotated[Path, typer.Argument(help="An export, in any format that Wearout reads.")],
    site: Annotated[Path | None, typer.Option(help="A site whose settings apply.")] = None,
) -> None:
    """Print a file as Wearout understands it, as CSV. How it was read goes to standard error."""
    from wearout.tasks.commands.preview import preview_file
    from wearout.tasks.foundations.site import Site

    preview_file(file, None if site is None else Site.open(site), sys.stdout.buffer, sys.stderr)
