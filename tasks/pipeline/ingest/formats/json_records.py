"""JSON and JSON Lines: lists of records, alone or inside an object."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.ingest.formats.typed import TypedGrid, TypedRow
from wearout.tasks.pipeline.ingest.grid import Grid, Layout, Row
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.refusals import (
    CUT_SHORT,
    MAX_COLUMNS,
    MAX_DOCUMENT_BYTES,
    NotAnExport,
    damaged,
    set_aside,
    too_large,
)
from wearout.tasks.pipeline.ingest.words import one_line

Records = list[tuple[int, Any]]
"""Each record with the line that it starts on."""

_SPACE = re.compile(r"(?:\s+|//.*|```.*)*+")
_WRAPPER_DEPTH = 4
_DECODER = json.JSONDecoder(strict=False)


@dataclass(kw_only=True)
class _JsonGrid(TypedGrid):
    broken: dict[int, str] = field(default_factory=dict)

    def checked(self, number: int, cells: list[str], layout: Layout) -> Row:
        if number not in self.broken:
            return Row(number, cells)
        text = self.broken[number]
        if text.endswith("\n"):
            return Row(number, ["?"], ("column_count", set_aside("the line is not a JSON object", "correct it")), text)
        return Row(number, ["?"], CUT_SHORT, text)


def json_grids(path: Path, names: tuple[str, ...], settings: Settings) -> list[Grid]:
    """One grid for each list of records."""
    name = "/".join(names)
    if path.stat().st_size > MAX_DOCUMENT_BYTES:
        raise too_large(name, "bytes for a JSON file", MAX_DOCUMENT_BYTES)
    text = path.read_text(encoding="utf-8-sig")
    try:
        broken: dict[int, str] = {}
        lists = {"": _json_lines(text, broken)} if _has_record_per_line(text) else _Scanner(text).lists()
        grids = [
            _grid(records, name, Options.of(settings, names, title or None), title or None, broken)
            for title, records in lists.items()
            if records
        ]
    except RecursionError:
        raise damaged(name, "JSON file", "it is nested too deeply") from None
    except ValueError as error:
        raise damaged(name, "JSON file", error) from None
    if not grids:
        raise NotAnExport("it is JSON with no list of records in it")
    return grids


def _has_record_per_line(text: str) -> bool:
    lines = [found[0].strip() for found in islice(re.finditer(r"(?m)^[ \t]*+(?!//|```)\S.*", text), 2)]
    return len(lines) == 2 and lines[0].startswith("{") and lines[0].endswith("}") and lines[1].startswith("{")


def _json_lines(text: str, broken: dict[int, str]) -> Records:
    records: Records = []
    for number, found in enumerate(re.finditer(r".*\n?", text), 1):
        if _SPACE.fullmatch(line := found[0]):
            continue
        try:
            record = _DECODER.decode(line)
        except ValueError:
            record = None
        if not isinstance(record, dict):
            broken[number], record = line, {}
        records.append((number, record))
    return records


class _Scanner:
    """Walks the outer levels of a document, to know the line on which each record starts."""

    def __init__(self, text: str) -> None:
        self.text, self.place = text, 0
        self.line, self.counted = 1, 0
        self.found: dict[str, Records] = {}

    def lists(self) -> dict[str, Records]:
        documents: Records = []
        while self._next():
            documents.append((self._line(), self._value("", 0)))
        if len(documents) > 1 and all(isinstance(value, dict) for _, value in documents):
            return {"": documents}
        line, value = documents[0]
        if isinstance(value, dict) and (columns := _by_columns(value)):
            return {"": [(line, record) for record in columns]}
        tables = {title: records for title, records in self.found.items() if records}
        tables = {title: rows for title, rows in tables.items() if not title or isinstance(rows[0][1], dict | list)}
        return tables or {"": documents if isinstance(value, dict) and value else []}

    def _value(self, title: str, depth: int) -> Any:
        opening = self._next()
        if opening == "[":
            records = [(self._line(), self._decode()) for _ in self._items("]")]
            self.found.setdefault(title, []).extend(records)
            return [record for _, record in records]
        if opening != "{" or depth >= _WRAPPER_DEPTH:
            return self._decode()
        members = {}
        for _ in self._items("}"):
            name = str(self._decode())
            self._expect(":")
            members[name] = self._value(one_line(f"{title}.{name}".lstrip(".")), depth + 1)
        return members

    def _items(self, closing: str) -> Iterator[None]:
        self.place += 1
        while self._next() != closing:
            yield
            if self._next() != closing:
                self._expect(",")
        self.place += 1

    def _next(self) -> str:
        if space := _SPACE.match(self.text, self.place):
            self.place = space.end()
        return self.text[self.place : self.place + 1]

    def _expect(self, mark: str) -> None:
        if self._next() != mark:
            raise json.JSONDecodeError(f"Expecting '{mark}'", self.text, self.place)
        self.place += 1

    def _decode(self) -> Any:
        value, self.place = _DECODER.raw_decode(self.text, self.place)
        return value

    def _line(self) -> int:
        self.line, self.counted = self.line + self.text.count("\n", self.counted, self.place), self.place
        return self.line


def _by_columns(value: dict[str, Any]) -> list[Any]:
    """The records of a table saved column by column, by row number, or as `columns` and `data`."""
    rows = value.get("data", value.get("rows"))
    if isinstance(value.get("columns"), list) and isinstance(rows, list) and all(isinstance(r, list) for r in rows):
        return [value["columns"], *rows]
    parts = list(value.values())
    if parts and all(isinstance(part, dict) for part in parts):
        if all(name.isdigit() for name in value):
            return parts
        if all(name.isdigit() for part in parts for name in part):
            return [{name: part.get(row) for name, part in value.items()} for row in parts[0]]
    is_column = [isinstance(part, list) and not any(isinstance(cell, dict | list) for cell in part) for part in parts]
    if parts and all(is_column) and len(set(map(len, parts))) == 1:
        return [dict(zip(value, cells, strict=True)) for cells in zip(*parts, strict=True)]
    return []


def _grid(records: Records, name: str, options: Options, title: str | None, broken: dict[int, str]) -> Grid:
    notes = ["Read as JSON."]
    if len({line for line, _ in records}) < len(records):
        records = [(number, record) for number, (_, record) in enumerate(records, 1)]
        notes.append("Several records share a line, so rows are numbered by record.")
    named = isinstance(records[0][1], dict)
    rows: list[TypedRow]
    if named:
        flat = [(line, _flatten(record if isinstance(record, dict) else {"": record})) for line, record in records]
        headings = list(dict.fromkeys(heading for _, record in flat for heading in record))
        if len(headings) > MAX_COLUMNS:
            raise too_large(name, "columns", MAX_COLUMNS)
        rows = [(0, headings), *((line, [record.get(heading) for heading in headings]) for line, record in flat)]
    else:
        rows = [(line, record if isinstance(record, list) else [record]) for line, record in records]
    return _JsonGrid(
        name, options, sheet=title, notes=notes, has_titles=not named, values=lambda: iter(rows), broken=broken
    )


def _flatten(record: dict[str, Any], prefix: str = "") -> dict[str, object]:
    flat: dict[str, object] = {}
    for name, value in record.items():
        if isinstance(value, dict):
            flat |= _flatten(value, f"{prefix}{name}.")
        else:
            flat[prefix + name] = ", ".join(map(str, value)) if isinstance(value, list) else value
    return flat
