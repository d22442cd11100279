"""`wearout run`."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from wearout.tasks.foundations.errors import UsageError

EARLIEST, LATEST = date(1900, 1, 1), date(2199, 12, 31)


def run(
    sites: Annotated[list[Path], typer.Argument(metavar="SITE...", help="The folder of each site.")],
    as_of: Annotated[
        str | None,
        typer.Option(metavar="DATE", help="Use only what was known at 00:00 on this date, such as 2025-01-31."),
    ] = None,
    make_current: Annotated[
        bool,
        typer.Option(
            "--make-current", help="Replace the current run even if it is dated later, or this one would be held."
        ),
    ] = False,
    dask: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Share the work with this Dask scheduler, such as tcp://host:8786."),
    ] = None,
) -> None:
    """Load new exports, analyse all records and publish the results."""
    day = None if as_of is None else _parse_day(as_of)
    if dask is not None:
        from wearout.flows.orchestration.cluster import host_and_port

        host_and_port(dask)
    from wearout.flows.console import exit_at_once
    from wearout.flows.run_now import run_sites

    exit_at_once(run_sites(sites, day, make_current, dask))


def _parse_day(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise UsageError(f"--as-of {text} is not a date. Write it as year-month-day, such as 2025-01-31.") from None
    if not EARLIEST <= day <= LATEST:
        raise UsageError(f"--as-of {text} is out of range. Give a date from {EARLIEST.year} to {LATEST.year}.")
    return day
