"""A user's own SQL on the published tables."""

import json
import math
import re
from collections.abc import Iterator
from datetime import date, time
from decimal import Decimal
from itertools import chain, islice
from typing import Any, TextIO

import duckdb

from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.figures import counted
from wearout.tasks.foundations.formula_guard import guarded
from wearout.tasks.pipeline.report.results import Results
from wearout.tasks.pipeline.report.wording import aligned, printable

MAX_TABLE_ROWS = 10_000
_NEEDS_QUOTES = re.compile(r'[",\r\n]')

Rows = Iterator[tuple[Any, ...]]


def print_query(results: Results, sql: str, style: str, out: TextIO) -> None:
    """Run one SELECT, and write its rows as a `table`, as `csv` or as `json`."""
    try:
        statements = results.db.extract_statements(sql)
        if len(statements) != 1 or statements[0].type != duckdb.StatementType.SELECT:
            raise UsageError(
                'The published tables are read-only: give exactly one SELECT, such as "select * from pm_intervals". '
                '"show tables" lists them. A PIVOT needs its values named with IN.'
            )
        cursor = results.db.execute(statements[0])
        names = [column[0] for column in cursor.description]
        rows = (row for batch in iter(lambda: cursor.fetchmany(2048), []) for row in batch)
        {"table": _write_table, "csv": _write_csv, "json": _write_json}[style](names, rows, out)
    except duckdb.PermissionException:
        raise UsageError(
            "A query can read only the published tables, and no file. To keep its result, add --format csv > FILE."
        ) from None
    except duckdb.Error as error:
        cause = "\n".join(printable(line) for line in str(error).splitlines() if line.strip())
        raise UsageError(f'{cause}\nTo see what there is, query "show tables" or "describe TABLE".') from None


def _write_table(names: list[str], rows: Rows, out: TextIO) -> None:
    shown = list(islice(rows, MAX_TABLE_ROWS))
    numeric = [any(_is_number(row[column]) for row in shown) for column in range(len(names))]
    cells = [["NULL" if value is None else _text(value, short=True) for value in row] for row in shown]
    lines = aligned([names, ["-" * len(name) for name in names], *cells], numeric)
    more = "" if next(rows, None) is None else " shown, and there are more: --format csv or json gives them all"
    print(*lines, f"({counted(len(shown), 'row')}{more})", sep="\n", file=out)


def _write_csv(names: list[str], rows: Rows, out: TextIO) -> None:
    # The csv module would leave a lone carriage return unquoted, which splits its row.
    for row in chain([tuple(names)], rows):
        print(",".join(map(_csv_cell, row)) or '""', file=out)


def _csv_cell(value: Any) -> str:
    if value is None:
        return ""
    text = guarded(value) if isinstance(value, str) else _text(value)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _write_json(names: list[str], rows: Rows, out: TextIO) -> None:
    keys: list[str] = []
    for name in names:
        spellings = (f"{name}_{repeat}" if repeat else name for repeat in range(len(names)))
        keys.append(next(key for key in spellings if key not in keys))
    separator = "["
    for row in rows:
        out.write(f"{separator}\n{json.dumps(dict(zip(keys, map(_plain, row), strict=True)))}")
        separator = ","
    out.write("[]\n" if separator == "[" else "\n]\n")


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def _text(value: Any, *, short: bool = False) -> str:
    if isinstance(value, bool | list | tuple | dict):
        return json.dumps(_plain(value), ensure_ascii=False)
    if short and isinstance(value, float):
        return f"{value:.2f}" if 1e5 <= abs(value) < 1e15 else f"{value:.7g}"
    return str(value)


def _plain(value: Any) -> Any:
    """A value that JSON can hold."""
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, date | time):
        return value.isoformat()
    return value if value is None or isinstance(value, int | str) else str(value)
