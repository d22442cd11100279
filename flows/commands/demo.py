"""`wearout demo`."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer


def demo(
    site: Annotated[Path, typer.Argument(metavar="SITE", help="A new folder for the plant.")] = Path("demo-site"),
) -> None:
    """Generate a plant, run it, and show what was found."""
    from wearout.tasks.commands.demo import is_demo, write_plant

    if is_demo(site):
        print(f"Running the demo plant in {site} as it stands. For a fresh one, delete that folder.", flush=True)
    else:
        write_plant(site, date.today())
        print(f"Generated a plant with seven years of records in {site}.", flush=True)

    from wearout.flows.run_now import run_sites

    if code := run_sites([site]):
        raise typer.Exit(code)
    print(f'\nNext, follow one decision back to its work orders: wearout explain "{site}" P-101A')
