"""Loading a site into a throw-away copy of its warehouse, to see what a run would make of the inbox."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.analyse.graph import Analysis
from wearout.tasks.pipeline.analyse.stages import GRAPH
from wearout.tasks.pipeline.analyse.systems import structure_problems
from wearout.tasks.pipeline.warehouse import LoadSummary, load_inbox, row_counts
from wearout.tasks.pipeline.warehouse.accounts import RowCounts

EXAMPLES_PER_RULE = 3


@dataclass(frozen=True)
class Checked:
    """What was read, and what would leave a system with no results."""

    lines: list[str]
    problems: list[str]


@contextmanager
def loaded_copy(site: Site) -> Iterator[tuple[Path, LoadSummary]]:
    """A temporary warehouse that holds the site's own and its inbox, for `open_records`."""
    with tempfile.TemporaryDirectory(prefix="wearout-") as folder:
        copy = Path(folder) / site.warehouse.name
        try:
            for stored in site.root.glob(f"{site.warehouse.name}*"):
                if stored.suffix in (".duckdb", ".wal"):
                    shutil.copyfile(stored, copy.with_name(stored.name))
            summary = load_inbox(site, copy)
        except WearoutError as error:
            raise type(error)(str(error).replace(str(copy), str(site.warehouse))) from None
        except OSError as error:
            raise WearoutError(f"{site.warehouse} could not be copied to {folder}: {error.strerror}.") from error
        yield copy, summary


def check_site(site: Site) -> Checked:
    """Read and validate, as far as the last stage that sets rows aside. Raises what a run would."""
    with (
        loaded_copy(site) as (warehouse, summary),
        closing(Analysis(GRAPH, site, site.as_of(None), warehouse=warehouse).make("source_files").db) as db,
    ):
        warnings = db.execute("select message from notices where level = 'warning' order by topic, message").fetchall()
        lines = [*_files(db), *_set_aside(db), *summary.warnings, *(message for (message,) in warnings)]
        return Checked([*lines, f"In all: {row_counts(db)}."], structure_problems(db))


def _files(db: Connection) -> list[str]:
    files = db.execute(
        "select source_file, kind, coalesce(' ' || arg_max_null(notes, version), ''), "
        "sum(rows_read), sum(rows_loaded), sum(rows_duplicate), sum(rows_set_aside) "
        "from source_files group by all order by all"
    ).fetchall()
    return [f"{name} ({kind}): {RowCounts(*counts)}.{notes}" for name, kind, notes, *counts in files]


def _set_aside(db: Connection) -> list[str]:
    lines = []
    for name, rule, count, messages in db.execute(
        f"select source_file, rule, count(*), arg_min(message, source_row, {EXAMPLES_PER_RULE}) "
        "from quarantine group by all order by all"
    ).fetchall():
        lines += messages
        if count > len(messages):
            lines.append(f"{name}: and {count - len(messages):,} more rows set aside as {rule}.")
    return lines
