"""What a file seems to hold, even where it would be refused: the start of a mapping."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.kinds import Kind
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.ingest.grid import HEAD_ROWS, Grid, Layout, find_layout
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.matching import map_columns
from wearout.tasks.pipeline.ingest.read import opened, sheet_name, understand
from wearout.tasks.pipeline.ingest.recognise import class_name
from wearout.tasks.pipeline.ingest.refusals import NotAnExport
from wearout.tasks.pipeline.ingest.scorer.kinds import WEIGHED_KINDS, Table

_ROWS_SCANNED, _ROWS_SAMPLED, _ROWS_IN_A_RUN = 50_000, 1_500, 3


@dataclass
class Description:
    """One table of a file. `columns` and `constants` are spelt as in a `[[sources]]` entry."""

    source_file: str
    sheet: str | None = None
    """The sheet of a workbook, or the member of an archive."""
    headings: list[str] = field(default_factory=list)
    kind: Kind | None = None
    columns: dict[str, str | list[str]] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)
    """Required columns that have neither a heading nor a constant."""
    samples: dict[str, list[str]] = field(default_factory=dict)
    """The values under each heading, in rows spread over the table."""
    notes: list[str] = field(default_factory=list)
    problem: str | None = None
    """Why it could not be opened, or was not understood."""
    columns_as: dict[Kind, dict[str, str | list[str]]] = field(default_factory=dict)
    """What the headings would give if it were of another kind."""
    is_marked: bool = False
    """Whether a heading or a setting tells its kind."""
    table: Table | None = field(default=None, repr=False, compare=False)
    """Its columns, to be weighed."""
    is_passed_over: bool = False
    """Whether it is hidden, or the settings say to skip it."""
    size: int = 0
    """Its rows, as far as they were scanned."""


def describe_file(db: Connection, path: Path, name: str, settings: Settings) -> list[Description]:
    """Describe each table of a file from its first rows. A bad file gives a `problem`, never an error."""
    descriptions = []
    try:
        with opened(db, path, name, settings) as parts:
            for part in parts:
                member = part.name.removeprefix(name).removeprefix("/") or None
                grids = [grid for grid in part.grids if grid.head or grid.hidden]
                descriptions += [_describe(grid, member, len(grids) > 1) for grid in grids]
                if not grids:
                    descriptions.append(Description(part.name, member, problem=part.why_not or "it is empty"))
    except WearoutError as error:
        descriptions.append(Description(name, problem=str(error)))
    return descriptions


def _spread_samples(grid: Grid, layout: Layout) -> tuple[list[Heading], int]:
    """The columns, and the rows scanned. An export sorted by asset or by type has only one in its first rows."""
    rows: list[list[str]] = []
    if len(grid.head) >= HEAD_ROWS:
        with suppress(WearoutError):
            sound = (row for row in islice(grid.rows(layout), _ROWS_SCANNED) if not row.fault)
            rows = [row.cells for row in sound if len(row.cells) >= layout.width and any(row.cells)]
    if not rows:
        return layout.headings, len(layout.headings[0].samples)
    # Short runs of rows, so that the lines of one order stay together.
    step = (len(rows) // _ROWS_SAMPLED + 1) * _ROWS_IN_A_RUN
    spread = [row for start in range(0, len(rows), step) for row in rows[start : start + _ROWS_IN_A_RUN]]
    return [replace(h, samples=tuple(row[h.index].strip() for row in spread)) for h in layout.headings], len(rows)


def _describe(grid: Grid, member: str | None, several: bool) -> Description:
    description = Description(sheet_name(grid, several), grid.sheet if several or not member else member)
    description.is_passed_over = grid.hidden or grid.options.source.skip
    try:
        layout = find_layout(grid)
        headings = layout.headings
        description.headings = [heading.text for heading in headings]
        sampled, description.size = _spread_samples(grid, layout)
        description.samples = {heading.text: list(heading.samples) for heading in sampled}
        description.table = Table(description.source_file, sampled, grid.options)
        description.columns_as = {
            kind: map_columns(kind, headings, grid.options).as_setting() for kind in WEIGHED_KINDS
        }
        mapping = understand(grid).mapping
    except (NotAnExport, WearoutError) as why:
        description.problem = str(why)
        return description
    description.table.recognised = mapping
    description.kind, description.notes = mapping.kind, [*grid.notes, *mapping.notes]
    description.columns = mapping.as_setting()
    description.is_marked = bool(mapping.marks or grid.options.source.kind)
    if mapping.kind == "lifetimes" and "asset_class" in mapping.missing:
        mapping.constants["asset_class"] = class_name(grid.name)
    description.constants, description.missing = dict(mapping.constants), mapping.missing
    return description
