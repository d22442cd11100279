"""`wearout backtest`."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer


def backtest(
    site: Annotated[Path, typer.Argument(help="The site's folder.")],
    cutoff: Annotated[
        datetime, typer.Option(formats=["%Y-%m-%d"], metavar="DATE", help="Fit on the records up to it.")
    ],
    as_of: Annotated[
        datetime | None, typer.Option(formats=["%Y-%m-%d"], metavar="DATE", help="Score up to it. The default is now.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print every figure as JSON.")] = False,
) -> None:
    """Fit on the past and score against what followed. Changes nothing."""
    from wearout.tasks.foundations.errors import UsageError
    from wearout.tasks.foundations.site import Site

    opened = Site.open(site)
    start, end = opened.as_of(cutoff.date()), opened.as_of(as_of.date() if as_of else None)
    if start >= end:
        limit = f"--as-of {as_of:%Y-%m-%d}" if as_of else "today"
        raise UsageError(f"--cutoff {cutoff:%Y-%m-%d} leaves nothing to score against. Choose a date before {limit}.")

    import json

    from wearout.tasks.commands.backtest import run_backtest
    from wearout.tasks.commands.backtest.text import as_lines, as_record

    result = run_backtest(opened, start, end)
    print(json.dumps(as_record(result), indent=2) if as_json else "\n".join(as_lines(result)))
