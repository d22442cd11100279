"""Showing one file as a run would understand it."""

from pathlib import Path
from shutil import copyfileobj
from tempfile import TemporaryDirectory
from typing import BinaryIO, TextIO

from wearout.tasks.foundations.database import Connection, connect, identifier, literal
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.kinds import FLAG, KINDS, NUMBER, TIME
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.ingest import Sheet, read_file
from wearout.tasks.pipeline.ingest.words import one_line
from wearout.tasks.pipeline.meaning import interpret
from wearout.tasks.pipeline.validate import apply_rules


def preview_file(path: Path, site: Site | None, rows: BinaryIO, account: TextIO) -> None:
    """Write the sound rows as UTF-8 CSV, with times as the site's clocks show them, and an account of the rest.

    Without a site, type codes get the meaning that `wearout init` would propose.
    """
    if not path.is_file():
        raise UsageError(f"{path} is {'not a file' if path.exists() else 'not there'}. Give the path of one export.")
    settings = site.settings if site else Settings()
    with connect() as db:
        contents = read_file(db, path, _name_in_inbox(path, site), settings)
        skipped = [f"{name} was not read: {why}." for name, why in contents.skipped]
        if not contents.sheets:
            raise WearoutError("\n".join(skipped))
        kind = None
        for found in contents.sheets:
            sheet = interpret(db, found, settings, propose=site is None)
            _validate(db, sheet, settings)
            if kind not in (None, sheet.kind):
                rows.write(b"\n")
            _write_rows(db, sheet, settings.site.timezone, rows, heading=sheet.kind != kind)
            _write_account(db, sheet, settings.site.timezone, account)
            kind = sheet.kind
        account.writelines(f"{line}\n" for line in skipped)


def _validate(db: Connection, sheet: Sheet, settings: Settings) -> None:
    """Great Expectations takes seconds to start, so it is used only for a site's own expectations."""
    if any(expectation.kind == sheet.kind for expectation in settings.expectations):
        from wearout.tasks.pipeline.validate.suites import validate_sheet

        validate_sheet(db, sheet, settings)
    else:
        apply_rules(db, sheet, settings.site.timezone)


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
        return name if timezone == "UTC" else f"timezone({literal(timezone)}, timezone('UTC', {name}))"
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
        f"{sheet.source_file}: {sheet.kind}, {read:,} row{'s' * (read != 1)} read, "
        f"{read - set_aside:,} shown, {set_aside:,} set aside.",
        *(f"  {one_line(line)}" for line in lines),
        sep="\n",
        file=account,
    )
    faults = db.execute(f"select source_row, message from {sheet.table} where rule is not null order by all")
    while batch := faults.fetchmany(10_000):
        account.writelines(f"{sheet.source_file}, row {row}: {one_line(message)}\n" for row, message in batch)
