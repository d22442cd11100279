"""Unpacking a file and handing each part to the reader of its format."""

import gzip
import re
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from io import BufferedIOBase
from pathlib import Path, PurePosixPath
from typing import IO

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.ingest.formats.delimited import delimited_grid
from wearout.tasks.pipeline.ingest.formats.encoding import as_utf8
from wearout.tasks.pipeline.ingest.formats.json_records import json_grids
from wearout.tasks.pipeline.ingest.formats.markup import markup_grids
from wearout.tasks.pipeline.ingest.formats.parquet import parquet_grid
from wearout.tasks.pipeline.ingest.formats.workbooks import is_workbook, workbook_grids
from wearout.tasks.pipeline.ingest.grid import Grid
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.refusals import (
    MAX_FILE_BYTES,
    MAX_MEMBERS,
    MAX_NESTING,
    MAX_UNPACKED_BYTES,
    NotAnExport,
    damaged,
    too_large,
)
from wearout.tasks.pipeline.ingest.staging import fresh_name
from wearout.tasks.pipeline.ingest.words import one_line

_OLE = b"\xd0\xcf\x11\xe0"
_OTHER_FORMATS = (
    b"%PDF",
    b"\x89PNG",
    b"\xff\xd8\xff",
    b"GIF8",
    b"{\\rtf",
    b"7z\xbc\xaf",
    b"Rar!",
    b"BZh9",
    b"\xfd7zXZ",
)
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".ods")
_UNPACKING_ERRORS = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, NotImplementedError, ValueError)
_CHUNK_BYTES = 1 << 20


@dataclass(frozen=True)
class Part:
    """A file, or one member of an archive: its tables, or why it has none."""

    name: str
    grids: list[Grid]
    why_not: str | None = None


@dataclass
class Opener:
    """Opens one file of the inbox. What it unpacks goes into `scratch`, under names of its own."""

    db: Connection
    settings: Settings
    scratch: Path
    unpacked: int = 0
    members: int = 0

    def parts(self, path: Path, names: tuple[str, ...], depth: int = 0) -> Iterator[Part]:
        """`names` are the file's name in the inbox, then its name in each archive on the way."""
        name, options = "/".join(names), Options.of(self.settings, names)
        if options.source.skip:
            yield Part(name, [], "its [[sources]] entry says to skip it")
            return
        if path.stat().st_size > MAX_FILE_BYTES:
            raise too_large(name, "bytes", MAX_FILE_BYTES)
        if depth > MAX_NESTING:
            raise too_large(name, "archives inside one another", MAX_NESTING)
        with path.open("rb") as file:
            start = file.read(8)
        try:
            if start.startswith(b"\x1f\x8b"):
                yield from self.parts(self._gunzip(path, name), names, depth + 1)
            elif start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                yield from self._zip_parts(path, names, depth)
            else:
                yield Part(name, self._grids(path, names, start, options))
        except NotAnExport as why:
            yield Part(name, [], str(why))

    def _grids(self, path: Path, names: tuple[str, ...], start: bytes, options: Options) -> list[Grid]:
        name = "/".join(names)
        suffix = PurePosixPath(name).suffix.lower()
        if start.startswith(_OLE):
            if suffix in (".doc", ".ppt", ".msg", ".db", ".docx", ".pptx"):
                raise NotAnExport("it is not a table in a format that Wearout reads")
            return workbook_grids(path, names, self.settings)
        if start.startswith(b"PAR1"):
            return [parquet_grid(self.db, self._plainly_named(path), name, options)]
        if start.startswith(_OTHER_FORMATS):
            raise NotAnExport("it is not a table in a format that Wearout reads")
        text = as_utf8(path, name, options.encoding, self.scratch / fresh_name("text"))
        with text.path.open(encoding="utf-8-sig", newline="") as file:
            opening = file.read(4096).lstrip()
        grids: list[Grid]
        if re.match(r"(?:(?://|```).*\s+)*(?:\{\s*[\"}]|\[\s*[\[\]{]|\[\s*-?\d[\d.eE+-]*\s*[,\]])", opening):
            if text.encoding_error:
                raise text.encoding_error
            grids = json_grids(text.path, names, self.settings)
        elif re.match(r"<[!?a-zA-Z][^,;\t]*?[\s>]|MIME-Version:", opening):
            grids = markup_grids(text.path, names, self.settings)
        else:
            grids = [delimited_grid(self._plainly_named(text.path), name, options)]
        for grid in grids:
            grid.notes += text.notes
            grid.encoding_error = text.encoding_error
        return grids

    def _plainly_named(self, path: Path) -> Path:
        """DuckDB would take `*`, `?` and `[` in a path for a pattern."""
        if not re.search(r"[*?\[\ud800-\udfff]", str(path.resolve())):
            return path.resolve()
        return shutil.copyfile(path, self.scratch / fresh_name("copy"))

    def _gunzip(self, path: Path, name: str) -> Path:
        try:
            with gzip.open(path) as packed:
                return self._unpack(packed, name)
        except _UNPACKING_ERRORS as error:
            raise damaged(name, "gzip file", error) from None

    def _zip_parts(self, path: Path, names: tuple[str, ...], depth: int) -> Iterator[Part]:
        name = "/".join(names)
        what = "workbook" if name.lower().endswith(_WORKBOOK_SUFFIXES) else "zip archive"
        try:
            with zipfile.ZipFile(path) as archive:
                if self.unpacked + sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                    raise too_large(name, "bytes unpacked", MAX_UNPACKED_BYTES)
                if is_workbook(archive):
                    members = None
                elif {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
                    raise NotAnExport("it is a document, not a workbook")
                else:
                    members = self._unpack_members(archive, name)
        except _UNPACKING_ERRORS as error:
            raise damaged(name, what, error) from None
        if members is None:
            yield Part(name, workbook_grids(path, names, self.settings))
            return
        if not members:
            raise NotAnExport("the archive is empty")
        for member_name, member_path in members:
            yield from self.parts(member_path, (*names, member_name), depth + 1)

    def _unpack_members(self, archive: zipfile.ZipFile, name: str) -> list[tuple[str, Path]]:
        members = [member for member in archive.infolist() if not member.is_dir() and not _is_litter(member.filename)]
        self.members += len(members)
        if self.members > MAX_MEMBERS:
            raise too_large(name, "files in an archive", MAX_MEMBERS)
        unpacked = []
        for member in sorted(members, key=lambda member: member.filename):
            if member.flag_bits & 1:
                raise WearoutError(f"{name} is protected by a password. Unpack it into the inbox instead.")
            with archive.open(member) as packed:
                unpacked.append((one_line(member.filename), self._unpack(packed, name)))
        return unpacked

    def _unpack(self, packed: IO[bytes] | BufferedIOBase, name: str) -> Path:
        target = self.scratch / fresh_name("member")
        with target.open("wb") as file:
            while chunk := packed.read(_CHUNK_BYTES):
                self.unpacked += len(chunk)
                if self.unpacked > MAX_UNPACKED_BYTES:
                    raise too_large(name, "bytes unpacked", MAX_UNPACKED_BYTES)
                file.write(chunk)
        return target


def _is_litter(member: str) -> bool:
    path = PurePosixPath(member.replace("\\", "/"))
    return "__MACOSX" in path.parts or path.name.startswith(("~$", ".")) or path.name.lower() == "thumbs.db"
