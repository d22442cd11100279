"""Parquet, which DuckDB reads by itself."""

from dataclasses import dataclass
from pathlib import Path

import duckdb

from wearout.tasks.foundations.database import Connection, literal
from wearout.tasks.foundations.kinds import NUMBER
from wearout.tasks.pipeline.ingest.cells import tidy
from wearout.tasks.pipeline.ingest.grid import HEAD_ROWS, Grid, Layout, Loaded, Row
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.refusals import (
    MAX_CELL_CHARACTERS,
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    damaged,
    too_large,
)
from wearout.tasks.pipeline.ingest.staging import fresh_name

_FRACTIONAL = ("DOUBLE", "FLOAT", "DECIMAL")


@dataclass(kw_only=True)
class _ParquetGrid(Grid):
    reader: str
    types: list[str]

    def load_directly(self, db: Connection, layout: Layout) -> Loaded:
        table, numbers = fresh_name("cells"), layout.columns_of(NUMBER)
        texts = ", ".join(_as_text(index, kind, index in numbers) for index, kind in enumerate(self.types))
        cells = ", ".join(f"{tidy(f'c{index}')} as c{index}" for index in range(layout.width))
        try:
            db.execute(
                f"""create table {table} as
                select source_row, {cells}
                from (select row_number() over () as source_row, {texts} from {self.reader})"""
            )
        except duckdb.Error as error:
            raise damaged(self.name, "Parquet file", error) from None
        return Loaded(table, f"from {table}")


def parquet_grid(db: Connection, path: Path, name: str, options: Options) -> Grid:
    """The file's one table."""
    reader = f"read_parquet({literal(path)}, hive_partitioning = false, binary_as_string = true)"
    try:
        headings, types = zip(*(column[:2] for column in db.execute(f"describe from {reader}").fetchall()), strict=True)
        _check_size(db, path, name, reader, types)
        texts = ", ".join(_as_text(index, kind, False) for index, kind in enumerate(types))
        rows = db.execute(f"select {texts} from {reader} limit {HEAD_ROWS}").fetchall()
    except duckdb.Error as error:
        raise damaged(name, "Parquet file", str(error).replace(str(path), name)) from None
    head = [Row(number, [cell or "" for cell in row]) for number, row in enumerate([headings, *rows])]
    notes = ["Read as Parquet; rows are numbered by record."]
    return _ParquetGrid(name, options, head, notes=notes, has_titles=False, reader=reader, types=list(types))


def _check_size(db: Connection, path: Path, name: str, reader: str, types: tuple[str, ...]) -> None:
    if len(types) > MAX_COLUMNS:
        raise too_large(name, "columns", MAX_COLUMNS)
    [(rows, size)] = db.execute(
        f"""select (select count(*) from {reader}), coalesce(sum(total_uncompressed_size), 0)
        from parquet_metadata({literal(path)})"""
    ).fetchall()
    if rows > MAX_ROWS:
        raise too_large(name, "rows", MAX_ROWS)
    if max(size, rows * len(types) * 4) > MAX_UNPACKED_BYTES:
        raise too_large(name, "bytes unpacked", MAX_UNPACKED_BYTES)
    # A text that repeats is stored once, so the stated size says little.
    lengths = [f"coalesce(strlen(#{place}), 0)" for place, kind in enumerate(types, 1) if kind == "VARCHAR"] or ["0"]
    [(longest, total)] = db.execute(
        f"""select max(list_max(lengths)), sum(list_sum(lengths))
        from (select [{", ".join(lengths)}] as lengths from {reader})"""
    ).fetchall()
    if (longest or 0) > MAX_CELL_CHARACTERS:
        raise too_large(name, "characters in a cell", MAX_CELL_CHARACTERS)
    if (total or 0) > MAX_UNPACKED_BYTES:
        raise too_large(name, "bytes unpacked", MAX_UNPACKED_BYTES)


def _as_text(index: int, sql_type: str, is_number: bool) -> str:
    text = f"#{index + 1}::varchar"
    if sql_type.startswith(_FRACTIONAL):
        # As for a workbook: 1.234e0 cannot be taken for a thousand and more, and 12.0 may be an identifier.
        change = r"'\.\d{3}$', '\0e0'" if is_number else r"'\.0+$', ''"
        text = f"regexp_replace({text}, {change})"
    elif sql_type == "BOOLEAN":
        text = f"upper({text})"
    return f"{text} as c{index}"
