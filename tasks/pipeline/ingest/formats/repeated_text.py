"""How much text a workbook unfolds to. It stores a text once however many cells show it, but the reader copies it."""

import re
from collections.abc import Iterable, Iterator

_SHARED_STRING = re.compile(rb"<(?:\w+:)?si[\s/>]")
_SHARED_CELL = re.compile(rb"""\bt\s*=\s*["']s["'][^<>]*>|<(?:\w+:)?v\b[^<>]*>\s*(\d{1,10})|</(?:\w+:)?c>""")
ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^>]*|/)?>")
ODS_REPEAT = re.compile(rb'number-(?:rows|columns)-repeated="(\d{1,12})"')
_XLSB_STRING, _XLSB_SHARED_CELL = 19, 7
"""The types of the records BrtSSTItem and BrtCellIsst."""
_XLSB_CELL_HEAD_BYTES = 8


def xlsx_string_sizes(chunks: Iterable[bytes]) -> list[int]:
    """The bytes of each shared string, with its markup."""
    sizes = [0]
    for chunk in chunks:
        first, *others = map(len, _SHARED_STRING.split(chunk))
        sizes[-1] += first
        sizes += others
    return sizes[1:]


def xlsx_strings_used(chunks: Iterable[bytes]) -> Iterator[int]:
    """For each cell of a sheet that shows a shared string, that string's number."""
    is_shared = False
    for chunk in chunks:
        for found in _SHARED_CELL.finditer(chunk):
            if found[1] and is_shared:
                yield int(found[1])
            is_shared = found[0].startswith(b"t")


def xlsb_string_sizes(content: bytes) -> list[int]:
    return [end - start for kind, start, end in _xlsb_records(content) if kind == _XLSB_STRING]


def xlsb_strings_used(content: bytes) -> Iterator[int]:
    for kind, start, _ in _xlsb_records(content):
        if kind == _XLSB_SHARED_CELL:
            yield int.from_bytes(content[start + _XLSB_CELL_HEAD_BYTES : start + _XLSB_CELL_HEAD_BYTES + 4], "little")


def ods_cell_sizes(chunks: Iterable[bytes]) -> Iterator[int]:
    """The bytes of each filled cell, times the rows and columns over which it is repeated."""
    rows = copies = 0
    for chunk in chunks:
        before, *pieces = ODS_TAG.split(chunk)
        yield copies * len(before)
        for tag, attributes, content in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
            attributes = attributes or b""
            repeat = int(found[1]) if (found := ODS_REPEAT.search(attributes)) else 1
            if tag in (b"table", b"table-row"):
                rows, copies = repeat, 0
            else:
                copies = rows * repeat * (b"value-type" in attributes)
                yield copies * (len(content) + len(attributes) * (b"string-value" in attributes))


def _xlsb_records(content: bytes) -> Iterator[tuple[int, int, int]]:
    """Each record's type, start and end."""
    place = 0
    while place < len(content):
        kind, place = _seven_bit_number(content, place, 2)
        size, place = _seven_bit_number(content, place, 4)
        yield kind, place, place + size
        place += size


def _seven_bit_number(content: bytes, place: int, most_bytes: int) -> tuple[int, int]:
    """A number whose bytes each say in their top bit whether another follows, and the place after it."""
    number = 0
    for shift, byte in enumerate(content[place : place + most_bytes]):
        number, place = number | (byte & 0x7F) << 7 * shift, place + 1
        if byte < 0x80:
            break
    return number, place
