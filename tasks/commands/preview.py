"""Showing one file as a run would understand it."""

from dataclasses import replace
from pathlib import Path
from shutil import copyfileobj
from tempfile import TemporaryDirectory
from typing import BinaryIO, TextIO

from wearout.tasks.commands.setup.sense import SiteSense
from wearout.tasks.commands.setup.sources import describe_inbox
from wearout.tasks.commands.setup.start import guessed_settings
from wearout.tasks.foundations.database import Connection, connect, identifier, literal, local_time
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.figures import counted
from wearout.tasks.foundations.kinds import FLAG, KINDS, NUMBER, TIME
from wearout.tasks.foundations.questions import CONFIRM, DECIDE, open_questions
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.sources import Source
from wearout.tasks.foundations.site import SETTINGS_FILE, Site
from wearout.tasks.pipeline.ingest import FileContents, Sheet, Undecided, read_file
from wearout.tasks.pipeline.ingest.scorer.draft import Sureness
from wearout.tasks.pipeline.ingest.words import one_line
from wearout.tasks.pipeline.meaning import interpret
from wearout.tasks.pipeline.validate import apply_rules
from wearout.tasks.pipeline.validate.suite_files import with_suites
from wearout.tasks.pipeline.warehouse.inbox import InboxFile


def preview_file(path: Path, site: Site | None, rows: BinaryIO, account: TextIO) -> None:
    """Write the sound rows as UTF-8 CSV, with times as the site's clocks show them, and an account of the rest.

    Without a site, type codes get the meaning that `wearout init` would propose.
    """
    if not path.is_file():
        raise UsageError(f"{path} is {'not a file' if path.exists() else 'not there'}. Give the path of one export.")
    if site and (undecided := [question.setting for question in open_questions(site) if question.mark == DECIDE]):
        site = replace(site, settings=guessed_settings(site.root / SETTINGS_FILE))
        account.writelines(f"DECIDE {one_line(name)}: the rows are shown with the best guess.\n" for name in undecided)
    settings = with_suites(site).settings if site else Settings()
    with connect() as db:
        name = _name_in_inbox(path, site)
        if site is None:
            settings = _with_guesses(db, path, name, account)
        contents, doubt = _read_somehow(db, path, name, settings, account)
        skipped = [f"{name} was not read: {why}." for name, why in contents.skipped]
        if not contents.sheets:
            raise WearoutError("\n".join(skipped))
        kind = None
        for found in contents.sheets:
            if site:
                db.execute(f"create or replace table as_read as from {found.table}")
            sheet = interpret(db, found, settings, propose=site is None)
            sheet = _validated(db, sheet, settings)
            shown = _with_proposals(db, found, settings, account) if site else sheet
            if kind not in (None, sheet.kind):
                rows.write(b"\n")
            _write_rows(db, shown, settings.site.timezone, rows, heading=sheet.kind != kind)
            _write_account(db, sheet, settings.site.timezone, account)
            kind = sheet.kind
        account.writelines(f"{line}\n" for line in skipped)
    if doubt:
        raise doubt


def _with_guesses(db: Connection, path: Path, name: str, account: TextIO) -> Settings:
    """The mapping that `wearout init` would write, for a file that is not in Wearout's own words."""
    settings, sources = Settings(), []
    for entry in describe_inbox(db, [InboxFile(name, path, "", 0)], settings, SiteSense(settings)):
        is_meant_as_ours = sum("_" in column and column == given for column, given in entry.table.columns.items()) >= 2
        guesses = {key[-1]: line for key, line in entry.lines.items() if line.why}
        if entry.is_skipped or (entry.is_usable and guesses and not is_meant_as_ours):
            sources.append(entry.source())
            for column, line in guesses.items():
                mark = DECIDE if line.sureness == Sureness.OPEN else CONFIRM
                print(f"{mark} {column}: {one_line(line.why)}", file=account)
    return settings.model_copy(update={"sources": sources})


def _read_somehow(
    db: Connection, path: Path, name: str, settings: Settings, account: TextIO
) -> tuple[FileContents, Undecided | None]:
    """The file, under one reading of whatever is ambiguous, and the first such doubt."""
    trial: dict[str, object] = {}
    doubts: list[Undecided] = []
    while True:
        sources = [*settings.sources, *[Source.model_validate({"files": "*", **trial})] * bool(trial)]
        try:
            return read_file(db, path, name, settings.model_copy(update={"sources": sources})), next(iter(doubts), None)
        except Undecided as doubt:
            if not doubt.choices or doubt.setting in trial:
                raise
            doubts.append(doubt)
            trial[doubt.setting] = doubt.choices[0]
            print(f"DECIDE {doubt.setting}: the rows are shown as if it were {doubt.choices[0]!r}.", file=account)


def _with_proposals(db: Connection, sheet: Sheet, settings: Settings, account: TextIO) -> Sheet:
    """The rows that a run loads, and with their likeliest meaning those whose code or status is not mapped yet."""
    unmapped = "rule in ('unmapped_work_type', 'unknown_status')"
    if not db.execute(f"select 1 from {sheet.table} where {unmapped} limit 1").fetchall():
        return sheet
    guessed = interpret(db, replace(sheet, table="as_read"), settings, propose=True)
    apply_rules(db, guessed, settings.site.timezone)
    db.execute(f"delete from as_read where source_row in (select source_row from {sheet.table} where not ({unmapped}))")
    print("DECIDE: rows set aside for their type code or status are shown too, with the best guess.", file=account)
    return guessed


def _validated(db: Connection, sheet: Sheet, settings: Settings) -> Sheet:
    """Great Expectations takes seconds to start, so it is used only for a site's own expectations."""
    if any(expectation.kind == sheet.kind for expectation in settings.expectations):
        from wearout.tasks.pipeline.validate.suites import validate_sheet

        return replace(sheet, notes=(*sheet.notes, *validate_sheet(db, sheet, settings).notes))
    apply_rules(db, sheet, settings.site.timezone)
    return sheet


def _name_in_inbox(path: Path, site: Site | None) -> str:
    inside = site is not None and path.absolute().parent.resolve().is_relative_to(site.inbox.resolve())
    if site and inside:
        name = (path.absolute().parent.resolve() / path.name).relative_to(site.inbox.resolve()).as_posix()
    else:
        name = path.name
    return name.encode("utf-8", "replace").decode()


def _write_rows(db: Connection, sheet: Sheet, timezone: str, rows: BinaryIO, *, heading: bool) -> None:
    columns = [
        f"{_as_text(identifier(name), sql_type, timezone)} as {identifier(name)}"
        for name, sql_type in KINDS[sheet.kind].columns.items()
    ]
    order = "source_row, parameter" if sheet.kind == "inspections" else "source_row"
    with TemporaryDirectory(prefix="wearout-") as folder:
        path = Path(folder) / "rows.csv"
        db.execute(
            f"""copy (select {", ".join(columns)} from {sheet.table} where rule is null order by {order})
            to {literal(path)} (header {heading})"""
        )
        with path.open("rb") as file:
            copyfileobj(file, rows)
    rows.flush()


def _as_text(name: str, sql_type: str, timezone: str) -> str:
    if sql_type == TIME:
        return name if timezone == "UTC" else local_time(name, timezone)
    if sql_type == NUMBER:
        return f"regexp_replace({name}::varchar, '\\.0$', '')"
    return f"{name}::integer" if sql_type == FLAG else name


def _write_account(db: Connection, sheet: Sheet, timezone: str, account: TextIO) -> None:
    [(read, set_aside)] = db.execute(f"select count(*), count(rule) from {sheet.table}").fetchall()
    lines = [f"{column} <- {heading}" for column, heading in sheet.headings.items() if column != heading]
    lines += sheet.notes
    if TIME in (KINDS[sheet.kind].columns[column] for column in sheet.headings):
        lines.append(f"Times are shown in {timezone}.")
    if sheet.cut_short:
        lines.append(f"The file looks cut short, which stops a run: {sheet.cut_short}.")
    print(
        f"{sheet.source_file}: {sheet.kind}, {counted(read, 'row')} read, "
        f"{read - set_aside:,} shown, {set_aside:,} set aside.",
        *(f"  {one_line(line)}" for line in lines),
        sep="\n",
        file=account,
    )
    faults = db.execute(f"select source_row, message from {sheet.table} where rule is not null order by all")
    while batch := faults.fetchmany(10_000):
        account.writelines(f"{sheet.source_file}, row {row}: {one_line(message)}\n" for row, message in batch)
