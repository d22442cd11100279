"""Excel and OpenDocument workbooks."""

import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import accumulate, chain
from pathlib import Path
from typing import TYPE_CHECKING

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.ingest.formats import repeated_text
from wearout.tasks.pipeline.ingest.formats.typed import Merged, TypedGrid, TypedRow
from wearout.tasks.pipeline.ingest.grid import Grid
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.refusals import (
    MAX_CELL_CHARACTERS,
    MAX_COLUMNS,
    MAX_SHEET_CELLS,
    MAX_UNPACKED_BYTES,
    damaged,
    too_large,
)
from wearout.tasks.pipeline.ingest.words import one_line

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_CHUNK_BYTES = 1 << 22
_SMALLEST_CELL_BYTES = 14
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\b[^>]*?\br="([A-Z]{1,3})(\d{1,10})"[^>]*(?<!/)>')


def is_workbook(archive: zipfile.ZipFile) -> bool:
    """Whether a zip archive is an xlsx, xlsb or ods file."""
    names = set(archive.namelist())
    if "mimetype" in names:
        with archive.open("mimetype") as file:
            return b"spreadsheet" in file.read(100)
    return not names.isdisjoint({"xl/workbook.xml", "xl/workbook.bin"})


def workbook_grids(path: Path, names: tuple[str, ...], settings: Settings) -> list[Grid]:
    """One grid for each sheet. A hidden sheet is read only if the settings name it."""
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    name, grids = "/".join(names), list[Grid]()
    try:
        _check_extent(path, name)
        with path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            title = one_line(about.name)
            options = Options.of(settings, names, title)
            if options.source.skip or (about.visible != SheetVisibleEnum.Visible and options.source.sheet is None):
                grids.append(Grid(name, options, sheet=title, hidden=not options.source.skip))
                continue
            values = partial(_rows, book.get_sheet_by_name(about.name))
            notes = [f'Read from the sheet "{title}" of a workbook.']
            grids.append(TypedGrid(name, options, sheet=title, notes=notes, has_typed_dates=True, values=values))
    except PasswordError:
        raise WearoutError(f"{name} is protected by a password. Save it again without one.") from None
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
        raise damaged(name, "workbook", error) from None
    except BaseException as error:
        # The reader is written in Rust, and its panics are no Exception.
        if type(error).__name__ == "PanicException":
            raise damaged(name, "workbook", error) from None
        raise
    return grids


def _rows(sheet: "CalamineSheet") -> Iterator[TypedRow]:
    if sheet.start is None:
        return
    left = sheet.start[1]
    merged = defaultdict(list)
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or []:
        if bottom > top and column >= left:
            merged[top].append((column - left, bottom))
    carried: dict[int, tuple[int, object]] = {}
    for index, row in enumerate(sheet.iter_rows()):
        values: list[object] = list(row)
        if carried or index in merged:
            carried = {column: kept for column, kept in carried.items() if kept[0] >= index}
            carried |= {column: (bottom, values[column]) for column, bottom in merged[index] if column < len(values)}
            yield index + 1, _with_merged(values, carried)
        else:
            yield index + 1, values


def _with_merged(values: list[object], carried: dict[int, tuple[int, object]]) -> list[object]:
    """A cell merged down over several rows belongs to each of them."""
    if any(value != "" for value in values):
        for column, (_, value) in carried.items():
            values[column] = Merged(value) if values[column] == "" else value
    return values


def _check_extent(path: Path, name: str) -> None:
    """A sheet is held in memory as a full rectangle, so one far-off cell in a small file could exhaust it."""
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        for member in archive.namelist():
            if member == "content.xml" or (member.startswith("xl/") and member.endswith(".xml")):
                extents = _ods_extents if member == "content.xml" else _xlsx_extents
                for rows, columns in extents(_chunks(archive, member, name)):
                    if columns > MAX_COLUMNS:
                        raise too_large(name, "columns", MAX_COLUMNS)
                    if rows * columns > MAX_SHEET_CELLS:
                        raise too_large(name, "cells in a sheet", MAX_SHEET_CELLS)
        if any(size > MAX_UNPACKED_BYTES for size in accumulate(_text_sizes(archive, name))):
            raise too_large(name, "bytes unpacked", MAX_UNPACKED_BYTES)


def _text_sizes(archive: zipfile.ZipFile, name: str) -> Iterator[int]:
    """The size of each text that the reader will copy."""
    members = archive.namelist()
    if "content.xml" in members:
        yield from repeated_text.ods_cell_sizes(_chunks(archive, "content.xml", name))
    for shared in (member for member in members if re.fullmatch(r"(?i)xl.sharedStrings\.(xml|bin)", member)):
        suffix = shared[-3:].lower()
        sheets = [member for member in members if member != shared and member.lower().endswith(suffix)]
        if suffix == "xml":
            sizes = repeated_text.xlsx_string_sizes(_chunks(archive, shared, name))
            used = (repeated_text.xlsx_strings_used(_chunks(archive, sheet, name)) for sheet in sheets)
        else:
            sizes = repeated_text.xlsb_string_sizes(archive.read(shared))
            used = (repeated_text.xlsb_strings_used(archive.read(sheet)) for sheet in sheets)
        most_cells = sum(archive.getinfo(sheet).file_size for sheet in sheets) // _SMALLEST_CELL_BYTES
        if max(sizes, default=0) * most_cells > MAX_UNPACKED_BYTES:
            yield from (sizes[number] for number in chain.from_iterable(used) if number < len(sizes))


def _chunks(archive: zipfile.ZipFile, member: str, name: str) -> Iterator[bytes]:
    """The member's text, never cut inside a tag."""
    with archive.open(member) as file:
        rest = b""
        while chunk := file.read(_CHUNK_BYTES):
            whole, mark, rest = (rest + chunk).rpartition(b">")
            if len(rest) > _CHUNK_BYTES:
                raise too_large(name, "characters in a cell", MAX_CELL_CHARACTERS)
            yield whole + mark


def _xlsx_extents(chunks: Iterator[bytes]) -> Iterator[tuple[int, int]]:
    rows = columns = 0
    for chunk in chunks:
        if cells := _FILLED_CELL.findall(chunk):
            letters, numbers = map(set, zip(*cells, strict=True))
            rows = max(rows, *map(int, numbers))
            columns = max(columns, *(sum((a - 64) * 26**at for at, a in enumerate(reversed(name))) for name in letters))
            yield rows, columns


def _ods_extents(chunks: Iterator[bytes]) -> Iterator[tuple[int, int]]:
    row = column = columns = 0
    for chunk in chunks:
        for tag, attributes in repeated_text.ODS_TAG.findall(chunk):
            repeat = int(found[1]) if (found := repeated_text.ODS_REPEAT.search(attributes)) else 1
            if tag == b"table":
                row = column = columns = 0
            elif tag == b"table-row":
                row, column = row + repeat, 0
            else:
                column += repeat
                if b"value-type" in attributes:
                    columns = max(columns, column)
                    yield row, columns
