"""Every declared table as DuckDB, Parquet and CSV."""

import contextlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import compress
from pathlib import Path

import duckdb

from wearout.tasks.foundations.database import Connection, identifier, literal
from wearout.tasks.foundations.formula_guard import FIRST_CHARACTERS, guarded_sql
from wearout.tasks.foundations.site import Site
from wearout.tasks.foundations.tables import RUN_COLUMNS, TABLES, Column, Table
from wearout.tasks.foundations.tables.history import WORK_LIST
from wearout.tasks.pipeline.publish.durable import flush
from wearout.tasks.pipeline.publish.manifest import RunRecord
from wearout.tasks.pipeline.publish.views import write_views

RESULTS_FILE = "results.duckdb"
STORAGE_VERSION = "v1.0.0"
"""BI drivers lag behind DuckDB, and cannot open its newest format."""

BYTE_ORDER_MARK = "\ufeff"


def write_database(db: Connection, folder: Path, site: Site, record: RunRecord) -> dict[str, int]:
    """Write the declared columns of `db`'s tables, in the order of their keys. Returns the rows of each."""
    counts = ", ".join(f"(select count(*) from {name})" for name in TABLES)
    row_counts = dict(zip(TABLES, db.execute(f"select {counts}").fetchall()[0], strict=True))
    with _attached(db, folder, f"storage_version {literal(STORAGE_VERSION)}"):
        db.execute("begin")
        for table in TABLES.values():
            _write_table(db, table, site, record)
        write_views(db, "results")
        db.execute("commit")
        # Detaching would hide a failure to write.
        db.execute("checkpoint results")
    return row_counts


def write_files(db: Connection, folder: Path) -> None:
    """Copy each table of the folder's database to Parquet and CSV. Others may read that database meanwhile."""

    def write(table: Table) -> None:
        stem = folder / table.name
        with db.cursor() as own:
            own.execute(f"copy results.{table.name} to {literal(stem.with_suffix('.parquet'))} (format parquet)")
            _write_csv(own, table, stem.with_suffix(".csv"))
            if table is WORK_LIST:
                own.execute(f"copy results.{table.name} to {literal(stem.with_suffix('.json'))} (format json, array)")
        flush(stem.with_suffix(".csv"))

    # A small table keeps only one core busy, and a file that is being flushed none.
    with _attached(db, folder, "read_only"), ThreadPoolExecutor(2) as pool:
        list(pool.map(write, TABLES.values()))


@contextlib.contextmanager
def _attached(db: Connection, folder: Path, options: str) -> Iterator[None]:
    db.execute(f"set preserve_insertion_order = true; attach {literal(folder / RESULTS_FILE)} as results ({options})")
    try:
        yield
    finally:
        for statement in ("rollback", "detach results"):
            with contextlib.suppress(duckdb.Error):
                db.execute(statement)


def _write_table(db: Connection, table: Table, site: Site, record: RunRecord) -> None:
    run_values = (site.name, record.run_id, str(site.local(record.as_of)))
    columns = [
        f"{literal(value)}::{column.type} as {column.name}"
        for column, value in zip(RUN_COLUMNS, run_values, strict=True)
    ]
    columns += [f"{_published_value(column, site)} as {identifier(column.name)}" for column in table.columns]
    key = ", ".join(f"source.{identifier(name)}" for name in table.order + table.key)
    rows = f"select {', '.join(columns)} from {table.name} as source order by {key}"
    statements = [
        f"create table results.{table.name} as {rows}",
        f"comment on table results.{table.name} is {literal(f'One row per {table.row}.')}",
    ]
    statements += [
        f"comment on column results.{table.name}.{identifier(column.name)} is {literal(column.comment)}"
        for column in RUN_COLUMNS + table.columns
    ]
    db.execute(";".join(statements))


def _published_value(column: Column, site: Site) -> str:
    value = f"source.{identifier(column.name)}::{column.type}"
    if column.type == "TIMESTAMP" and site.settings.site.timezone != "UTC":
        value = f"timezone({literal(site.settings.site.timezone)}, timezone('UTC', {value}))"
    if column.type in ("DOUBLE", "TIMESTAMP", "DATE"):
        return f"case when isfinite(source.{identifier(column.name)}::{column.type}) then {value} end"
    return value


def _write_csv(db: Connection, table: Table, path: Path) -> None:
    """Text that a spreadsheet would run gets an apostrophe. Excel needs a byte order mark for all but ASCII."""
    columns = RUN_COLUMNS + table.columns
    texts = [identifier(column.name) for column in columns if column.type == "VARCHAR" and not column.values]
    codes = ", ".join(str(ord(character)) for character in FIRST_CHARACTERS)
    beyond_ascii = " or ".join(f"strlen({text}) > length({text})" for text in texts)
    suspects = ", ".join(f"bool_or(unicode({text}) in ({codes}))" for text in texts)
    [(needs_mark, *suspected)] = db.execute(
        f"select bool_or({beyond_ascii}), {suspects} from results.{table.name}"
    ).fetchall()
    guarded = set(compress(texts, suspected))
    headings = [column.name for column in columns]
    if needs_mark:
        headings[0] = BYTE_ORDER_MARK + headings[0]
    cells = ", ".join(
        f"{_cell(column, guarded)} as {identifier(heading)}" for column, heading in zip(columns, headings, strict=True)
    )
    db.execute(f"copy (select {cells} from results.{table.name}) to {literal(path)} (format csv, header)")


def _cell(column: Column, guarded: set[str]) -> str:
    name = identifier(column.name)
    if column.type == "TIMESTAMP":
        # Spreadsheets do not read microseconds as a time.
        return f"date_trunc('second', {name})"
    return guarded_sql(name) if name in guarded else name
