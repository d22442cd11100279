"""Getting rows from Python into DuckDB quickly, in bounded memory and without importing pandas."""

import csv
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from wearout.tasks.foundations.database import Connection, literal

_MAX_STAGED_LINE = 16_000_000


def fresh_name(prefix: str) -> str:
    """A table name that nothing else uses."""
    return f"{prefix}_{uuid.uuid4().hex[:12]}"


@contextmanager
def staged(columns: dict[str, str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """SQL that reads the rows, with these columns and SQL types. Empty text becomes NULL."""
    with TemporaryDirectory(prefix="wearout-") as folder:
        path = Path(folder) / "rows.csv"
        with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
            csv.writer(file).writerows(rows)
        longest = min(_MAX_STAGED_LINE, path.stat().st_size + 1000)
        yield f"""read_csv({literal(path)}, columns = {column_types(columns)}, auto_detect = false, header = false,
            delim = ',', quote = '"', escape = '"', new_line = '\\r\\n', hive_partitioning = false,
            max_line_size = {longest}, buffer_size = {2 * longest}, parallel = false)"""


def load_rows(db: Connection, columns: dict[str, str], rows: Iterable[Sequence[object]]) -> str:
    """Put rows in a new table with these columns and SQL types, and return its name. Empty text becomes NULL."""
    table = fresh_name("rows")
    with staged(columns, rows) as reader:
        db.execute(f"create table {table} as from {reader}")
    return table


def column_types(columns: dict[str, str]) -> str:
    """The `columns` argument of DuckDB's readers."""
    return "{" + ", ".join(f"{literal(name)}: {literal(sql_type)}" for name, sql_type in columns.items()) + "}"
