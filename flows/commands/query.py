"""`wearout query`."""

import io
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


def query(
    site: Annotated[Path, typer.Argument(metavar="SITE", help="The site's folder.")],
    sql: Annotated[str, typer.Argument(metavar="SQL", help='One SELECT in DuckDB\'s dialect. Try "show tables".')],
    style: Annotated[Format, typer.Option("--format", case_sensitive=False, help="How to print it.")] = Format.TABLE,
) -> None:
    """Run read-only SQL on the published tables."""
    from wearout.tasks.commands.query import print_query
    from wearout.tasks.pipeline.report.results import open_current

    if style == Format.CSV and isinstance(sys.stdout, io.TextIOWrapper):
        # Like the published files, whatever the terminal's own encoding.
        sys.stdout.reconfigure(encoding="utf-8")
    with open_current(site) as results:
        print_query(results, sql, style, sys.stdout)
