"""`wearout withdraw`."""

from pathlib import Path
from typing import Annotated

import typer


def withdraw(
    site: Annotated[Path, typer.Argument(help="The site's folder.")],
    file: Annotated[str, typer.Argument(help="The file's name in the inbox, whether or not it is still there.")],
    earlier: Annotated[bool, typer.Option("--earlier", help="Only its earlier versions, not the latest.")] = False,
    undo: Annotated[bool, typer.Option("--undo", help="Put a withdrawn file back.")] = False,
) -> None:
    """Take a wrong file's records out of the results, from the next run on."""
    from wearout.tasks.foundations.figures import counted
    from wearout.tasks.foundations.site import Site
    from wearout.tasks.pipeline.service.lock import site_lock
    from wearout.tasks.pipeline.warehouse.withdrawal import withdraw_file

    opened = Site.open(site)
    path = Path(file).resolve()
    name = path.relative_to(opened.inbox).as_posix() if path.is_relative_to(opened.inbox) else file.replace("\\", "/")
    with site_lock(opened, "withdraw"):
        changed = withdraw_file(opened, name, earlier_only=earlier, undo=undo)
    if changed:
        versions = counted(changed, "version")
        print(f"{name}: {versions} {'put back' if undo else 'withdrawn'}. Run the site to publish the change.")
    else:
        print(f"{name}: no version is {'withdrawn' if undo else 'left to withdraw'}, so nothing changed.")
