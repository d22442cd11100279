"""Taking one file in: reading, interpreting and validating it, then storing what was found."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.kinds import Kind
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.ingest import drop_sheet, read_file
from wearout.tasks.pipeline.ingest.sheet import Sheet
from wearout.tasks.pipeline.meaning import interpret
from wearout.tasks.pipeline.validate.gates import Extent, check_complete, check_set_aside
from wearout.tasks.pipeline.validate.suites import Validation, validate_sheet
from wearout.tasks.pipeline.warehouse.ledger import Amounts, add_up, enter
from wearout.tasks.pipeline.warehouse.merge import DATED_BY, merge_sheet, stored_columns
from wearout.tasks.pipeline.warehouse.renumbering import drop_renumbered, renumber
from wearout.tasks.pipeline.warehouse.vanished import Export, complete_as, is_partial, settling_vanished


@dataclass(frozen=True)
class CheckedSheet:
    sheet: Sheet
    extent: Extent
    validation: Validation
    complete_as: str | None
    ledger: dict[str, Amounts]
    """What a sheet of orders summed to as it was read, and what the settings' corrections took off that."""


@dataclass(frozen=True)
class CheckedFile:
    """A file that has passed the gates, and the parts of it that hold no records."""

    name: str
    sheets: list[CheckedSheet]
    skipped: list[tuple[str, str]]


@contextmanager
def checked_file(
    db: Connection, path: Path, name: str, settings: Settings, loaded_at: datetime, *, is_new: bool
) -> Iterator[CheckedFile]:
    """Read and judge a file. Its working tables last as long as the context."""
    contents = read_file(db, path, name, settings)
    sheets = []
    for read in contents.sheets:
        ledger = {"read": add_up(db, read.table)} if read.kind == "work_orders" else {}
        sheet = interpret(db, read, settings)
        if ledger and settings.corrections:
            before, after = ledger["read"], add_up(db, sheet.table)
            ledger["corrected"] = Amounts(0, before.cost - after.cost, before.downtime_hours - after.downtime_hours)
        validation = validate_sheet(db, sheet, settings, _unseen(db, sheet))
        extent = _extent(db, sheet, loaded_at)
        if is_new:
            check_complete(sheet, name, extent, _previous_extent(db, sheet), settings.loading)
        check_set_aside(db, sheet, name, extent.rows, settings.loading)
        sheets.append(CheckedSheet(sheet, extent, validation, complete_as(sheet, name, settings), ledger))
    yield CheckedFile(name, sheets, list(contents.skipped))
    for checked in sheets:
        drop_sheet(db, checked.sheet)
        drop_renumbered(db, checked.sheet)


def store_file(db: Connection, file_id: int, checked: CheckedFile, settings: Settings) -> None:
    """Add a file's records to the warehouse. The caller holds a transaction."""
    for source_file, cause in checked.skipped:
        db.execute("insert into warehouse.skipped values (?, ?, ?)", [file_id, source_file, cause])
    lists: dict[tuple[Kind, str | None], list[CheckedSheet]] = {}
    for entry in checked.sheets:
        sheet = renumber(db, entry.sheet, entry.extent.newest, settings.renamed_assets)
        lists.setdefault((sheet.kind, entry.complete_as), []).append(replace(entry, sheet=sheet))
    for (kind, pattern), entries in lists.items():
        oldest = min(filter(None, (entry.extent.oldest for entry in entries)), default=None)
        newest = max(filter(None, (entry.extent.newest for entry in entries)), default=None)
        sheets = [entry.sheet for entry in entries]
        partial = is_partial(sheets[0], checked.name, settings)
        export = Export(checked.name, kind, sheets, oldest, newest, pattern, partial)
        with settling_vanished(db, export, settings.loading) as notes:
            for entry in entries:
                _store_sheet(db, file_id, entry, notes if entry is entries[0] else [])


def _store_sheet(db: Connection, file_id: int, entry: CheckedSheet, notes: list[str]) -> None:
    sheet, extent = entry.sheet, entry.extent
    ((sheet_id,),) = db.execute("select coalesce(max(sheet_id), 0) + 1 from warehouse.sheets").fetchall()
    about = [sheet.source_file, sheet.kind, extent.rows, extent.oldest, extent.newest]
    notes = [*sheet.notes, *entry.validation.notes, *notes]
    checks = [entry.validation.rules, notes, json.dumps(entry.validation.results), entry.complete_as]
    db.execute(
        "insert into warehouse.sheets values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", [sheet_id, file_id, *about, *checks]
    )
    for outcome, amounts in entry.ledger.items():
        enter(db, outcome, amounts)
    if db.execute(f"select 1 from {sheet.table} where rule is not null limit 1").fetchall():
        db.execute(f"""
            insert into warehouse.set_aside
            select {sheet_id}, source_row, {DATED_BY.get(sheet.kind, "null")},
                   {"system_id" if sheet.kind == "systems" else "null"}, rule, message, written.record,
                   {"cost, downtime_hours" if sheet.kind == "work_orders" else "null, null"}
            from {sheet.table} left join (
                select source_row, min(record) as record from {sheet.records}
                where source_row in (select source_row from {sheet.table} where rule is not null)
                group by source_row) as written using (source_row)
            where rule is not null
        """)
    merge_sheet(db, sheet, sheet_id)


def _unseen(db: Connection, sheet: Sheet) -> str:
    """SQL that is false for a row that an earlier export brought, and that passed then."""
    if not db.execute(f"select 1 from warehouse.{sheet.kind} limit 1").fetchall():
        return "true"
    row_hash = f"hash({stored_columns(sheet.kind)})"
    return f"{row_hash} not in (select {row_hash} from warehouse.{sheet.kind})"


def _extent(db: Connection, sheet: Sheet, loaded_at: datetime) -> Extent:
    """A date beyond the day of loading is a plan or a slip, and does not make an export the later one."""
    dated = DATED_BY.get(sheet.kind, "null::TIMESTAMP")
    finished = "completed_at" if sheet.kind == "work_orders" else dated
    ((rows, oldest, newest),) = db.execute(
        f"""select count(*), min({dated}) filter (rule is null),
                   greatest(max({dated}) filter (rule is null and {dated} <= $limit),
                            max({finished}) filter (rule is null and {finished} <= $limit))
            from {sheet.table}""",
        {"limit": loaded_at + timedelta(days=1)},
    ).fetchall()
    return Extent(rows, oldest, newest)


def _previous_extent(db: Connection, sheet: Sheet) -> Extent | None:
    found = db.execute(
        "select rows_read, oldest_record_at, newest_record_at from warehouse.sheets "
        "where source_file = ? and kind = ? order by sheet_id desc limit 1",
        [sheet.source_file, sheet.kind],
    ).fetchone()
    return Extent(*found) if found else None
