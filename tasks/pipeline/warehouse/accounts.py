"""What became of every file and row: rows read = loaded + duplicates + set aside."""

import json
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from wearout.sql import query
from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.meaning import unused_corrections

ACCOUNTS = "open_set_aside sheet_accounts not_understood"


@dataclass(frozen=True)
class RowCounts:
    """A duplicate repeats another row, or was replaced by a later export."""

    read: int
    loaded: int
    duplicates: int
    set_aside: int

    def __str__(self) -> str:
        parts = f"{self.loaded:,} loaded + {self.duplicates:,} duplicates + {self.set_aside:,} set aside"
        return f"{self.read:,} {'row' if self.read == 1 else 'rows'} read = {parts}"


@dataclass(frozen=True)
class LoadSummary:
    """The warehouse after loading. The counts cover every file loaded so far."""

    rows: RowCounts
    files_read: list[str]
    """The files that this run had to read."""
    warnings: list[str]
    newest_record_at: datetime | None
    inputs: list[tuple[str, str]]
    """The name and SHA-256 of each file that the records come from."""
    validations: list[dict[str, Any]]
    """Great Expectations' results for the latest version of each file in the inbox."""
    origin: str = ""
    """Tells this warehouse and its copies from any other: a digest of what it first loaded, and when."""


def make_tables(db: Connection, tables: str, as_of: datetime | None = None) -> None:
    """Make each table from its query in sql/warehouse, which reads the attached warehouse."""
    for table in tables.split():
        sql = query(f"warehouse/{table}")
        db.execute(f"create or replace table {table} as {sql}", {"as_of": as_of} if "$as_of" in sql else None)


def row_counts(db: Connection, accounts: str = "source_files") -> RowCounts:
    """The totals of a table of accounts."""
    sums = ", ".join(f"coalesce(sum(rows_{part}), 0)" for part in ("read", "loaded", "duplicate", "set_aside"))
    return RowCounts(*db.execute(f"select {sums} from {accounts}").fetchall()[0])


def summarise(db: Connection, site: Site, in_inbox: list[str], read: list[str], waiting: list[str]) -> LoadSummary:
    """Sum up the attached warehouse. Refuses one that holds no usable record."""
    make_tables(db, ACCOUNTS)
    skipped = db.execute(
        "select source_file, cause from not_understood where name in (select unnest(?)) order by all", [in_inbox]
    ).fetchall()
    warnings = [f"{name} is still being copied, and waits for the next run." for name in waiting]
    warnings += [skipped_message(name, cause) for name, cause in skipped]
    noted = db.execute(
        "select source_file, unnest(notes) from warehouse.sheets join warehouse.files using (file_id) "
        "where name in (select unnest(?)) qualify file_id = max(file_id) over (partition by name) order by all",
        [in_inbox],
    ).fetchall()
    warnings += [f"{name}:{note.removeprefix('Warning:')}" for name, note in noted if note.startswith("Warning:")]
    if site.settings.corrections:
        notes = db.execute("select distinct meaning_note from warehouse.work_orders").fetchall()
        warnings += unused_corrections((note for (note,) in notes), site.settings)
    rows = row_counts(db, "sheet_accounts")
    if rows.loaded == 0:
        first = db.execute(
            "select source_file, source_row, message from open_set_aside order by all limit 3"
        ).fetchall()
        causes = [f"{name}, row {row}: {message}" for name, row, message in first] + warnings
        raise WearoutError(
            " ".join(
                [f"{site.inbox} holds no usable record ({rows}).", *(causes or ["Put an export with rows in it."])]
            )
        )
    ((newest,),) = db.execute("select max(newest_record_at) from sheet_accounts").fetchall()
    inputs = db.execute(
        "select name, sha256 from warehouse.files where not withdrawn order by name, file_id"
    ).fetchall()
    stored = db.execute(
        "select validation from warehouse.sheets where file_id in (select max(file_id) from warehouse.files "
        "where name in (select unnest(?)) group by name) order by source_file",
        [in_inbox],
    ).fetchall()
    validations = [result for (results,) in stored for result in json.loads(results)]
    ((origin,),) = db.execute("select md5(arg_min(sha256 || loaded_at, file_id)) from warehouse.files").fetchall()
    return LoadSummary(rows, read, warnings, newest, inputs, validations, origin)


def skipped_message(source_file: str, cause: str) -> str:
    return f"{source_file} was not loaded: {cause.rstrip('.')}."
