"""The tables of results.duckdb as Parquet, CSV and JSON files."""

import contextlib
from collections.abc import Collection, Mapping
from concurrent.futures import ThreadPoolExecutor
from itertools import compress
from pathlib import Path

import duckdb

from wearout.tasks.foundations.database import Connection, identifier, literal
from wearout.tasks.foundations.formula_guard import FIRST_CHARACTERS, guarded_sql
from wearout.tasks.foundations.tables import RUN_COLUMNS, TABLES, Column, Table
from wearout.tasks.foundations.tables.history import WORK_LIST
from wearout.tasks.pipeline.publish.database import RESULTS_FILE
from wearout.tasks.pipeline.publish.durable import flush

BYTE_ORDER_MARK = "\ufeff"
PARQUET = "format parquet, dictionary_size_limit 4096"
"""A column with more distinct values than this gains little from a dictionary, which takes long to build."""


def write_files(db: Connection, folder: Path, row_counts: Mapping[str, int], formats: Collection[str]) -> None:
    """Copy each table of the folder's database to its files. Others may read that database meanwhile.

    Parquet is written whatever the formats: the next run reads it, since a reader may hold results.duckdb locked.
    """

    def write(name: str) -> None:
        table, stem = TABLES[name], folder / name
        with db.cursor() as own:
            own.execute(f"copy results.{name} to {literal(stem.with_suffix('.parquet'))} ({PARQUET})")
            if table is WORK_LIST:
                own.execute(f"copy results.{name} to {literal(stem.with_suffix('.json'))} (format json, array)")
            if "csv" in formats:
                _write_csv(own, table, stem.with_suffix(".csv"), row_counts[name])
        for path in folder.glob(f"{name}.*"):
            flush(path)

    db.execute(f"attach {literal(folder / RESULTS_FILE)} as results (read_only)")
    try:
        # A small table keeps only one core busy, and a file that is being flushed none.
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(write, sorted(row_counts, key=row_counts.__getitem__, reverse=True)))
    finally:
        with contextlib.suppress(duckdb.Error):
            db.execute("detach results")


def _write_csv(db: Connection, table: Table, path: Path, rows: int) -> None:
    """Text that a spreadsheet would run gets an apostrophe. Excel needs a byte order mark for all but ASCII."""
    columns = RUN_COLUMNS + table.columns
    headings = [column.name for column in columns]
    if not rows:
        path.write_bytes(f"{','.join(headings)}\n".encode())
        return
    texts = [identifier(column.name) for column in columns if column.type == "VARCHAR" and not column.values]
    codes = ", ".join(str(ord(character)) for character in FIRST_CHARACTERS)
    beyond_ascii = " or ".join(f"strlen({text}) > length({text})" for text in texts)
    suspects = ", ".join(f"bool_or(unicode({text}) in ({codes}))" for text in texts)
    [(needs_mark, *suspected)] = db.execute(
        f"select bool_or({beyond_ascii}), {suspects} from results.{table.name}"
    ).fetchall()
    guarded = set(compress(texts, suspected))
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
