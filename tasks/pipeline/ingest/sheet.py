"""One table of records found in a file, as the stages after reading see it."""

from dataclasses import dataclass, field

from wearout.tasks.foundations.kinds import Kind
from wearout.tasks.foundations.settings.sources import Source


@dataclass(frozen=True)
class Sheet:
    """A whole CSV file, one sheet of a workbook or one member of an archive, read into DuckDB.

    `table` has one row for each record read: `source_row`, every column of its kind, and `rule` and `message`, which
    are NULL unless the row is set aside. `message` gives the cause and the fix, without the file and the row.
    Text is trimmed, blank is NULL, and timestamps are in UTC.
    """

    source_file: str
    kind: Kind
    table: str
    records: str
    """A table or view of (`source_row`, `record`): each row as it was written. Read only for rows set aside."""
    headings: dict[str, str]
    """For each column that the file supplies, its heading there."""
    source: Source | None = None
    """The `[[sources]]` entry that matched."""
    notes: tuple[str, ...] = ()
    """How the file was read."""
    cut_short: str | None = None
    """Why the file looks incomplete, if it does."""
    cells: str = ""
    """SQL for `source_row` and the file's own columns, as text."""
    own_columns: dict[str, str] = field(default_factory=dict)
    """The column of `cells` under each heading."""
