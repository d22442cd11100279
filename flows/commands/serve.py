"""`wearout serve`."""

from pathlib import Path
from typing import Annotated

import typer


def serve(
    sites: Annotated[list[Path], typer.Argument(metavar="SITE...", help="The folder of each site.")],
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, help="Port of Prefect's UI on this machine. Default: 4200, or else a free one."),
    ] = None,
) -> None:
    """Run each site on its schedule, until stopped."""
    from wearout.flows.run_scheduled import serve_sites

    raise typer.Exit(serve_sites(sites, port))
