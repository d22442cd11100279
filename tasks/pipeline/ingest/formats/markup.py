"""Tables in HTML, which Maximo saves as .xls, and in Excel 2003's XML."""

import quopri
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path

from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.ingest.formats.typed import Merged, TypedGrid, TypedRow
from wearout.tasks.pipeline.ingest.grid import Grid, Layout, Row
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.refusals import (
    CUT_SHORT,
    MAX_CELL_CHARACTERS,
    MAX_COLUMNS,
    MAX_DOCUMENT_BYTES,
    MAX_MEMBERS,
    MAX_SHEET_CELLS,
    NotAnExport,
    set_aside,
    too_large,
)
from wearout.tasks.pipeline.ingest.words import one_line


@dataclass
class _Table:
    title: str | None
    rows: list[TypedRow] = field(default_factory=list)
    merged: dict[int, tuple[int, object]] = field(default_factory=dict)
    """For each column with a cell that reaches down, its last row and its value."""
    row: list[object] | None = None
    number: int = 0
    cell: list[str] | None = None
    span: tuple[int, int] = (1, 1)
    is_number: bool = False
    closed: bool = False


@dataclass(kw_only=True)
class _MarkupGrid(TypedGrid):
    last_row: int

    def checked(self, number: int, cells: list[str], layout: Layout) -> Row:
        if self.cut_short and number == self.last_row:
            return Row(number, cells, CUT_SHORT, ",".join(cells))
        if any(map(str.strip, cells[layout.width :])):
            message = set_aside(f"the headings have {layout.width} cells, but this row has {len(cells)}", "correct it")
            return Row(number, cells, ("column_count", message), ",".join(cells))
        return Row(number, cells)


def markup_grids(path: Path, names: tuple[str, ...], settings: Settings) -> list[Grid]:
    """One grid for each table."""
    name = "/".join(names)
    if path.stat().st_size > MAX_DOCUMENT_BYTES:
        raise too_large(name, "bytes for an HTML or XML file", MAX_DOCUMENT_BYTES)
    data = path.read_bytes()
    if re.search(rb"(?i)^Content-Transfer-Encoding: *quoted-printable", data[:4096], re.MULTILINE):
        data = quopri.decodestring(data)
    parser = _TableParser(name)
    parser.feed(data.decode("utf-8-sig", "replace"))
    for table in parser.open:
        parser.end_row(table)
    tables = [table for table in parser.tables if table.rows]
    if not tables:
        raise NotAnExport("it is HTML or XML with no table in it")
    grids: list[Grid] = []
    for number, table in enumerate(tables, 1):
        title = table.title or f"table {number}"

        def values(rows: list[TypedRow] = table.rows) -> Iterator[TypedRow]:
            return iter(rows)

        grids.append(
            _MarkupGrid(
                name,
                Options.of(settings, names, title),
                sheet=title,
                notes=["Read as a table in HTML or XML; rows are numbered from the top of the table."],
                cut_short=None if table.closed else "the table has no end",
                values=values,
                last_row=table.number,
            )
        )
    return grids


class _TableParser(HTMLParser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name
        self.tables: list[_Table] = []
        self.open: list[_Table] = []
        self.title: str | None = None
        self.unseen: str | None = None
        self.cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        given = {name.rpartition(":")[2]: value or "" for name, value in attrs}
        table = self.open[-1] if self.open else None
        if tag in ("script", "style", "comment"):
            self.unseen = tag
        elif tag == "worksheet":
            self.title = one_line(given.get("name", "")) or None
        elif tag == "table":
            if len(self.tables) >= 10 * MAX_MEMBERS:
                raise too_large(self.name, "tables", 10 * MAX_MEMBERS)
            self.tables.append(_Table(self.title))
            self.open.append(self.tables[-1])
        elif table is None:
            return
        elif tag in ("tr", "row"):
            self.end_row(table)
            table.row, table.number = [], max(table.number + 1, _count(given.get("index")))
        elif tag in ("td", "th", "cell"):
            self._start_cell(table, given)
        elif tag == "data":
            table.is_number = given.get("type") == "Number"
        elif tag in ("br", "p", "div") and table.cell:
            table.cell.append(" ")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == self.unseen:
            self.unseen = None
        elif self.open and tag in ("td", "th", "cell"):
            self._end_cell(self.open[-1])
        elif self.open and tag in ("tr", "row"):
            self.end_row(self.open[-1])
        elif self.open and tag in ("table", "body", "html"):
            self.end_row(self.open[-1])
            self.open.pop().closed = True

    def handle_data(self, data: str) -> None:
        if self.open and self.open[-1].cell is not None and not self.unseen:
            if len(data) > MAX_CELL_CHARACTERS:
                raise too_large(f"{self.name}, row {self.open[-1].number}", "characters in a cell", MAX_CELL_CHARACTERS)
            self.open[-1].cell.append(data)

    def end_row(self, table: _Table) -> None:
        self._end_cell(table)
        if table.row:
            self._add_merged(table, table.row)
            table.rows.append((table.number, table.row))
            self.cells += len(table.row)
            if self.cells > MAX_SHEET_CELLS:
                raise too_large(self.name, "cells in a sheet", MAX_SHEET_CELLS)
        table.row = None

    def _start_cell(self, table: _Table, given: dict[str, str]) -> None:
        self._end_cell(table)
        if table.row is None:
            table.row, table.number = [], table.number + 1
        self._add_merged(table, table.row)
        across = max(_count(given.get("colspan")), _count(given.get("mergeacross")) + 1)
        if max(len(table.row), _count(given.get("index"))) + across > MAX_COLUMNS + 1:
            raise too_large(f"{self.name}, row {table.number}", "columns", MAX_COLUMNS)
        while len(table.row) < _count(given.get("index")) - 1:
            table.row.append("")
            self._add_merged(table, table.row)
        table.cell, table.is_number = [], False
        table.span = across, max(_count(given.get("rowspan")), _count(given.get("mergedown")) + 1)

    def _end_cell(self, table: _Table) -> None:
        if table.cell is None or table.row is None:
            return
        text = re.sub(r"\s*\n\s*", " ", "".join(table.cell)).strip()
        value = float(text) if table.is_number and re.fullmatch(r"-?\d{1,30}\.\d+", text) else text
        across, down = table.span
        for cell in [value, *[""] * (across - 1)]:
            if down > 1:
                table.merged[len(table.row)] = (table.number + down - 1, cell)
            table.row.append(cell)
        table.cell = None

    @staticmethod
    def _add_merged(table: _Table, row: list[object]) -> None:
        while (above := table.merged.get(len(row))) and above[0] >= table.number:
            row.append(Merged(above[1]))


def _count(text: str | None) -> int:
    return int(text) if text and re.fullmatch(r"[0-9]{1,9}", text) else 0
