"""Reading one file of the inbox."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.kinds import KINDS
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.text import row_list
from wearout.tasks.pipeline.ingest.cells import load_cells, record_sql
from wearout.tasks.pipeline.ingest.formats.opening import Opener, Part
from wearout.tasks.pipeline.ingest.grid import Grid, Layout, find_layout
from wearout.tasks.pipeline.ingest.query import Query
from wearout.tasks.pipeline.ingest.recognise import listed, missing_columns, recognise
from wearout.tasks.pipeline.ingest.refusals import NotAnExport, Undecided
from wearout.tasks.pipeline.ingest.rows import TypedRows
from wearout.tasks.pipeline.ingest.scorer.kinds import take_sure_matches
from wearout.tasks.pipeline.ingest.sheet import Sheet
from wearout.tasks.pipeline.ingest.words import shown


@dataclass(frozen=True)
class FileContents:
    """The tables of records in a file, and the parts that were not understood, each with why."""

    sheets: list[Sheet] = field(default_factory=list)
    skipped: list[tuple[str, str]] = field(default_factory=list)


def read_file(db: Connection, path: Path, name: str, settings: Settings) -> FileContents:
    """Read every table of records in a file into `db`. `name` is its path inside the inbox.

    Raises WearoutError for a file that is damaged, ambiguous, past a limit or without a required column.
    """
    contents = FileContents()
    try:
        with opened(db, path, name, settings) as parts:
            for part in parts:
                _read_part(db, part, contents)
    except WearoutError:
        for sheet in contents.sheets:
            drop_sheet(db, sheet)
        raise
    return contents


def drop_sheet(db: Connection, sheet: Sheet) -> None:
    """Free a sheet's tables."""
    cells = sheet.records.removesuffix("_records")
    db.execute(f"drop table if exists {sheet.table}; drop view if exists {sheet.records}; drop table if exists {cells}")


@contextmanager
def opened(db: Connection, path: Path, name: str, settings: Settings) -> Iterator[Iterator[Part]]:
    """The file itself, or the members of an archive."""
    try:
        with TemporaryDirectory(prefix="wearout-") as scratch:
            yield Opener(db, settings, Path(scratch)).parts(path, (name,))
    except OSError as error:
        raise WearoutError(
            f"{name} cannot be read ({error.strerror or error}). "
            "Check the file, its permissions and the free disk space."
        ) from None


def understand(grid: Grid) -> Layout:
    """A grid's layout with the mapping of its likeliest kind, which may lack required columns."""
    layout = find_layout(grid)
    mapping = recognise(layout.headings, grid.options, grid.name)
    if mapping is None:
        if (
            grid.encoding_error
            and not "".join(heading.text for heading in layout.headings).isascii()
            and layout.width > 2
        ):
            raise grid.encoding_error
        raise NotAnExport(
            f"its headings ({listed(layout.headings)}) fit no kind of input. "
            "If it is an export, `wearout confirm SITE` proposes a [[sources]] entry for it, or write one yourself"
        )
    take_sure_matches(mapping, layout.headings, grid.options)
    layout.mapping = mapping
    return layout


def sheet_name(grid: Grid, several: bool) -> str:
    """A table's `source_file`."""
    return f"{grid.name}[{grid.sheet}]" if several and grid.sheet else grid.name


def _read_part(db: Connection, part: Part, contents: FileContents) -> None:
    if part.why_not or not part.grids:
        contents.skipped.append((part.name, part.why_not or "it is empty"))
    tables: list[tuple[Grid, Layout]] = []
    skipped = []
    for grid in part.grids:
        try:
            tables.append((grid, understand(grid)))
        except NotAnExport as why:
            if grid.head or grid.hidden or not any(other.head for other in part.grids):
                skipped.append((sheet_name(grid, len(part.grids) > 1), str(why)))
    complete = [(grid, layout) for grid, layout in tables if not layout.mapping.missing and not layout.mapping.absent]
    if any(_is_form(layout) for _, layout in complete):
        # The other sheets of a review workbook explain it.
        tables = [(grid, layout) for grid, layout in tables if (grid, layout) in complete or _is_form(layout)]
    else:
        contents.skipped.extend(skipped)
    for grid, layout in tables:
        name = sheet_name(grid, len(part.grids) > 1)
        if grid.encoding_error:
            raise grid.encoding_error
        if layout.mapping.missing or layout.mapping.absent:
            # A mapping for a whole workbook is not meant for its cover sheet.
            if not complete or len(layout.mapping.columns) > 1:
                raise missing_columns(name, layout.mapping, layout.headings)
            contents.skipped.append((name, f"it has none of the columns of {layout.mapping.kind}"))
    _read_tables(db, complete, contents)


def _is_form(layout: Layout) -> bool:
    return bool(KINDS[layout.mapping.kind].answers)


def _read_tables(db: Connection, tables: list[tuple[Grid, Layout]], contents: FileContents) -> None:
    """The sheets of one workbook share their order of day and month."""
    orders, waiting = set[bool](), []
    for grid, layout in tables:
        grid.name = sheet_name(grid, len(tables) > 1)
        try:
            contents.sheets.append(_read_table(db, grid, layout, orders, None))
        except Undecided as doubt:
            if doubt.setting != "day_first":
                raise
            waiting.append((grid, layout, doubt))
    for grid, layout, undecided in waiting:
        if len(orders) != 1:
            raise undecided
        contents.sheets.append(_read_table(db, grid, layout, orders, next(iter(orders))))


def _read_table(db: Connection, grid: Grid, layout: Layout, orders: set[bool], day_first: bool | None) -> Sheet:
    cells = load_cells(db, grid, layout)
    query = Query(db, grid.name, grid.options, cells.query)
    try:
        rows = TypedRows(query, grid, layout, day_first)
        table = rows.create()
    except WearoutError:
        db.execute(f"drop table {cells.table}")
        raise
    finally:
        query.drop_tables()
    if rows.dates.shown_order is not None:
        orders.add(rows.dates.shown_order)
    records = f"{cells.table}_records"
    db.execute(f"create view {records} as select source_row, {record_sql(layout)} as record from ({cells.query})")
    mapping = layout.mapping
    notes = [*grid.notes, *_layout_notes(layout), *cells.notes, *mapping.notes, *query.notes]
    headings = {column: ", else ".join(choices) for column, choices in mapping.spelt().items()}
    cut_short = grid.cut_short or _cut_short(db, table, grid, layout)
    own_columns = {heading.text: f"c{heading.index}" for heading in layout.headings}
    about = grid.options.matched, tuple(notes), cut_short
    return Sheet(grid.name, mapping.kind, table, records, headings, *about, cells=cells.query, own_columns=own_columns)


def _layout_notes(layout: Layout) -> Iterator[str]:
    mapping = layout.mapping
    if layout.is_bare:
        yield "A single column of numbers with no heading was read as times between failures."
    if layout.titles:
        yield f"Left out what stands above the headings: {row_list([row.number for row in layout.titles])}."
    if layout.last_heading_row > layout.heading_row:
        yield f"Row {layout.last_heading_row} gives the units."
    if mapping.parameters:
        yield f"Each of these columns is a parameter: {listed(mapping.parameters)}."
    for column, text in mapping.constants.items():
        yield f"{column} is {shown(text)}{' where it is blank' if column in mapping.columns else ' in every row'}."
    if unused := [heading for heading in layout.headings if heading.keys and heading.index not in mapping.used]:
        yield f"{'Kept as attributes' if mapping.kind == 'assets' else 'Columns not used'}: {listed(unused)}."


def _cut_short(db: Connection, table: str, grid: Grid, layout: Layout) -> str | None:
    """A last row that lacks cells, or that has no line end and stops within a date."""
    last = f"select source_row, rule, message from {table} where source_row = (select max(source_row) from {table})"
    for row, rule, message in db.execute(last).fetchall():
        in_date = rule == "unreadable_date" and message.startswith(shown(layout.headings[-1].text))
        if rule == "cut_short" or (grid.open_ended and in_date):
            return f"it ends in the middle of row {row}"
    return None
