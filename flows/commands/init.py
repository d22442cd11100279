"""`wearout init`."""

from pathlib import Path
from typing import Annotated

import typer


def init(
    site: Annotated[Path, typer.Argument(help="The site's folder. It is created if need be.")],
    files: Annotated[list[Path] | None, typer.Argument(help="Exports, or folders of them.")] = None,
) -> None:
    """Copy exports to a site's inbox and write a wearout.toml with what they seem to mean. Overwrites nothing."""
    from wearout.tasks.commands.setup import start_site

    print("\n".join(start_site(site, files or [])))
