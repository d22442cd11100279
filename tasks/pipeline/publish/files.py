"""The tables of results.duckdb as Parquet, CSV and JSON files."""

import contextlib
from collections.abc import Collection, Mapping
from concurrent.futures import ThreadPoolExecutor
from itertools import compress
from pathlib import Path

import duckdb

from wearout.tasks.foundations.database import Connection, identifier, literal
from wearout.tasks.foundations.formula_guard import guarded, guarded_sql, may_need_guard_sql
from wearout.tasks.foundations.tables import TABLES, Column, Table
from wearout.tasks.foundations.tables.history import WORK_LIST
from wearout.tasks.pipeline.publish.database import RESULTS_FILE
from wearout.tasks.pipeline.publish.durable import flush

BYTE_ORDER_MARK = "\ufeff"
PARQUET = "format parquet, dictionary_size_limit 4096"
"""A column with more distinct values than this gains little from a dictionary, which takes long to build."""


class Files:
    """Each table's files, written once: while the analysis goes on if there is time, and else at the end.

    Parquet is written whatever the formats: the next run reads it, since a reader may hold results.duckdb locked.
    """

    def __init__(self, folder: Path, formats: Collection[str], run: dict[str, str]) -> None:
        self._folder, self._formats, self._run = folder, formats, run
        self._written: set[str] = set()

    def write(self, db: Connection, name: str, rows: int) -> None:
        """Copy one table of the database that is attached as `results`."""
        table, paths = TABLES[name], [self._folder / f"{name}.parquet"]
        db.execute(f"copy results.{name} to {literal(paths[-1])} ({PARQUET})")
        if table is WORK_LIST:
            paths.append(self._folder / f"{name}.json")
            db.execute(f"copy results.{name} to {literal(paths[-1])} (format json, array)")
        if "csv" in self._formats:
            paths.append(self._folder / f"{name}.csv")
            _write_csv(db, table, paths[-1], rows, self._run)
        for path in paths:
            flush(path)
        self._written.add(name)

    def write_the_rest(self, db: Connection, row_counts: Mapping[str, int]) -> None:
        """From the folder's finished database, which others may read meanwhile."""

        def write(name: str) -> None:
            with db.cursor() as own:
                self.write(own, name, row_counts[name])

        db.execute(f"attach {literal(self._folder / RESULTS_FILE)} as results (read_only)")
        try:
            # A small table keeps only one core busy, and a file that is being flushed none.
            with ThreadPoolExecutor(2) as pool:
                list(pool.map(write, sorted(row_counts.keys() - self._written, key=row_counts.__getitem__)[::-1]))
        finally:
            with contextlib.suppress(duckdb.Error):
                db.execute("detach results")


def _write_csv(db: Connection, table: Table, path: Path, rows: int, run: dict[str, str]) -> None:
    """Text that a spreadsheet would run gets an apostrophe. Excel needs a byte order mark for all but ASCII."""
    headings = [*run, *(column.name for column in table.columns)]
    if not rows:
        path.write_bytes(f"{','.join(headings)}\n".encode())
        return
    texts = [identifier(column.name) for column in table.columns if column.type == "VARCHAR" and not column.values]
    beyond_ascii = " or ".join([f"strlen({text}) > length({text})" for text in texts] or ["false"])
    checks = ", ".join(f"bool_or({check})" for check in (beyond_ascii, *map(may_need_guard_sql, texts)))
    [(needs_mark, *suspected)] = db.execute(f"select {checks} from results.{table.name}").fetchall()
    if needs_mark or not run["site"].isascii():
        headings[0] = BYTE_ORDER_MARK + headings[0]
    # Text is quicker to write than the same timestamp on every row.
    cells = [literal(guarded(text)) for text in (run | {"as_of": run["as_of"].partition(".")[0]}).values()]
    cells += [_cell(column, set(compress(texts, suspected))) for column in table.columns]
    listed = ", ".join(f"{cell} as {identifier(heading)}" for cell, heading in zip(cells, headings, strict=True))
    db.execute(f"copy (select {listed} from results.{table.name}) to {literal(path)} (format csv, header)")


def _cell(column: Column, suspects: set[str]) -> str:
    name = identifier(column.name)
    if column.type == "TIMESTAMP":
        # Spreadsheets do not read microseconds as a time.
        return f"date_trunc('second', {name})"
    return guarded_sql(name) if name in suspects else name
