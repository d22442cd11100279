"""What a file seems to hold, even where it would be refused: the start of a mapping."""

from dataclasses import dataclass, field
from pathlib import Path

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.kinds import Kind
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.ingest.grid import Grid, find_layout
from wearout.tasks.pipeline.ingest.read import opened, sheet_name, understand
from wearout.tasks.pipeline.ingest.recognise import class_name
from wearout.tasks.pipeline.ingest.refusals import NotAnExport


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
    """The first values under each heading, row by row."""
    notes: list[str] = field(default_factory=list)
    problem: str | None = None
    """Why it could not be opened, or was not understood."""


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


def _describe(grid: Grid, member: str | None, several: bool) -> Description:
    description = Description(sheet_name(grid, several), grid.sheet if several or not member else member)
    try:
        headings = find_layout(grid).headings
        description.headings = [heading.text for heading in headings]
        description.samples = {heading.text: list(heading.samples) for heading in headings}
        mapping = understand(grid).mapping
    except (NotAnExport, WearoutError) as why:
        description.problem = str(why)
        return description
    description.kind, description.notes = mapping.kind, [*grid.notes, *mapping.notes]
    description.columns = {name: texts[0] if len(texts) == 1 else texts for name, texts in mapping.spelt().items()}
    if mapping.kind == "lifetimes" and "asset_class" in mapping.missing:
        mapping.constants["asset_class"] = class_name(grid.name)
    description.constants, description.missing = dict(mapping.constants), mapping.missing
    return description
