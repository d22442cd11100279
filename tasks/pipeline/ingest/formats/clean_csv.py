"""The fast path: a regular CSV file is read by DuckDB itself.

DuckDB gives no line numbers, passes over blank lines and forgives extra empty cells. So the file's outline (its
separators, quotes and line ends) is checked first, and gives each record's line.
"""

import unicodedata
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from wearout.tasks.foundations.database import Connection, literal
from wearout.tasks.pipeline.ingest.cells import has_outer_spaces, tidy
from wearout.tasks.pipeline.ingest.grid import Layout, Loaded
from wearout.tasks.pipeline.ingest.refusals import MAX_CELL_CHARACTERS, MAX_ROWS
from wearout.tasks.pipeline.ingest.staging import column_types, fresh_name, staged

_CHUNK_BYTES = 1 << 18
_INNER_LINE_END = b"x"


@dataclass
class _Outline:
    """What the separators, quotes and line ends below the headings show."""

    separator: bytes
    width: int
    records: int = 0
    extra_lines: list[tuple[int, int]] = field(default_factory=list)
    """(record, lines): from that record on, line numbers are further ahead by so many."""
    unusual: set[str] = field(default_factory=set)
    """The characters other than printable ASCII."""

    def scan(self, path: Path, skipped_lines: int) -> bool:
        """Whether every record has as many cells as the headings."""
        printable = bytes(range(32, 127)).replace(b'"', b"").replace(self.separator, b"")
        structural = self.separator + b'"\r\n'
        others, pending = bytes(set(range(256)) - set(structural)), b""
        with path.open("rb") as file:
            if any(b"\r" in file.readline(_CHUNK_BYTES).removesuffix(b"\r\n") for _ in range(skipped_lines)):
                return False
            while chunk := file.read(_CHUNK_BYTES) + file.readline(_CHUNK_BYTES):
                marks = chunk.translate(None, printable)
                if rest := marks.translate(None, structural):
                    self.unusual.update(rest.decode("utf-8", "replace"))
                    marks = marks.translate(None, others)
                if b"\r" in marks and marks.count(b"\r") != chunk.count(b"\r\n"):
                    return False
                if len(pending) > _CHUNK_BYTES or (
                    b'"' in marks and b'  "' in chunk and self.separator + b'  "' in chunk
                ):
                    return False
                pending += marks.replace(b"\r", b"").replace(b'""', b"") + b"\n" * (not chunk.endswith(b"\n"))
                if pending.count(b'"') % 2 == 0:
                    if not self._count(pending) or self.records + len(self.extra_lines) > MAX_ROWS:
                        return False
                    pending = b""
        return not pending

    @property
    def needs_only_trimming(self) -> bool:
        plain = all(unicodedata.category(c)[0] in "LNPS" and unicodedata.is_normalized("NFC", c) for c in self.unusual)
        return plain and not self.extra_lines

    def _count(self, marks: bytes) -> bool:
        if b'"' in marks:
            pieces = marks.split(b'"')
            quoted = set(pieces[1::2])
            # A cell that holds a whole row may be two stray quotes.
            if any(b"\n" in piece and piece.count(self.separator) >= self.width - 1 for piece in quoted):
                return False
            stand_ins = {piece: _INNER_LINE_END * piece.count(b"\n") for piece in quoted}
            pieces[1::2] = map(stand_ins.__getitem__, pieces[1::2])
            marks = b"".join(pieces)
        regular = self.separator * (self.width - 1)
        if marks == (regular + b"\n") * (len(marks) // self.width):
            self.records += len(marks) // self.width
            return True
        if b"\n" * 1000 in marks:
            return False
        for line in marks.split(b"\n")[:-1]:
            self.records += bool(line)
            if line != regular:
                if line and line.replace(_INNER_LINE_END, b"") != regular:
                    return False
                self.extra_lines.append((self.records, line.count(_INNER_LINE_END) or 1))
        return True


def load_clean_csv(db: Connection, path: Path, separator: str, layout: Layout, named_width: int) -> Loaded | None:
    """None if the file is not regular: then its lines must be read one by one."""
    keeps_order = db.execute("select current_setting('preserve_insertion_order')").fetchall() == [(True,)]
    outline = _Outline(separator.encode(), layout.width)
    if not keeps_order or not outline.scan(path, layout.last_heading_row):
        return None
    table, names = fresh_name("cells"), [f"c{index}" for index in range(layout.width)]
    try:
        db.execute(
            f"""create table {table} as from read_csv({literal(path)}, auto_detect = false, header = false,
                columns = {column_types(dict.fromkeys(names, "VARCHAR"))}, skip = {layout.last_heading_row},
                delim = {literal(separator)}, quote = '"', escape = '"', strict_mode = true, compression = 'none',
                hive_partitioning = false, max_line_size = {MAX_CELL_CHARACTERS},
                buffer_size = {40 * MAX_CELL_CHARACTERS})"""
        )
    except (duckdb.InvalidInputException, duckdb.NotImplementedException):
        return None
    spilled = f"count(coalesce({', '.join([*names[named_width:], 'null'])}))"
    [(first, count, spills)] = db.execute(
        f"select coalesce(min(rowid), 0), count(*), {spilled} from {table}"
    ).fetchall()
    if count != outline.records or spills:
        db.execute(f"drop table {table}")
        return None
    used = [names[index] for index in sorted({0, *layout.columns_read})]
    tidied = _tidied(db, table, used, only_spaces=outline.needs_only_trimming)
    cells = ", ".join(f"{tidied[name]} as {name}" if name in tidied else name for name in names)
    first_row = layout.last_heading_row + 1
    loaded = Loaded(table, f"select rowid - {first} + {first_row} as source_row, {cells} from {table}")
    steps = [(first_row + record, lines) for record, lines in outline.extra_lines if record < count]
    return _renumbered(db, loaded, steps) if steps else loaded


def _tidied(db: Connection, table: str, names: list[str], *, only_spaces: bool) -> dict[str, str]:
    """SQL for the columns that need tidying. Most need none, and looking is much cheaper."""
    tests = [
        has_outer_spaces(name) + ("" if only_spaces else f" or regexp_matches({name}, '[^ -~]')") for name in names
    ]
    [untidy] = db.execute(f"select {', '.join(f'bool_or({test})' for test in tests)} from {table}").fetchall()
    return {name: tidy(name, only_spaces=only_spaces) for name, needed in zip(names, untidy, strict=True) if needed}


def _renumbered(db: Connection, loaded: Loaded, steps: list[tuple[int, int]]) -> Loaded:
    """Allow for blank lines and for cells of several lines."""
    table = fresh_name("cells")
    with staged({"first_row": "BIGINT", "lines": "BIGINT"}, steps) as reader:
        db.execute(
            f"""create table {table} as
            with steps as (select first_row, sum(lines) as lines from {reader} group by first_row),
            numbered as (
                select source_row, coalesce(sum(lines) over (order by source_row rows unbounded preceding), 0) as ahead
                from ({loaded.query}) left join steps on source_row = first_row
            )
            select cells.* replace ((source_row + ahead)::bigint as source_row)
            from ({loaded.query}) as cells join numbered using (source_row);
            drop table {loaded.table}"""
        )
    return Loaded(table, f"from {table}")
