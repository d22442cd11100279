"""Reading one file's bytes, and looking at the rows that come out."""

import textwrap
from dataclasses import dataclass

from wearout.tasks.foundations.database import connect
from wearout.tasks.foundations.settings import parse_settings
from wearout.tasks.pipeline.ingest import read_file


@dataclass
class Read:
    contents: object
    tables: list
    records: dict

    @property
    def sheet(self):
        (sheet,) = self.contents.sheets
        return sheet

    @property
    def rows(self):
        (rows,) = self.tables
        return rows

    @property
    def notes(self):
        return " ".join(self.sheet.notes)

    @property
    def set_aside(self):
        return {row["source_row"]: row["rule"] for row in self.rows if row["rule"]}

    def column(self, name):
        """The values of the rows that were not set aside; times as text."""
        values = [row[name] for row in self.rows if not row["rule"]]
        return [str(value) if hasattr(value, "year") else value for value in values]


class Reader:
    """Writes a file under a name that says nothing, and reads it as `name`."""

    def __init__(self, folder):
        self.path = folder / "copy"
        self.db = connect()

    def __call__(self, content, settings="", name="export.csv"):
        if isinstance(content, str):
            content = textwrap.dedent(content).lstrip("\n").encode()
        self.path.write_bytes(content)
        contents = read_file(self.db, self.path, name, parse_settings(textwrap.dedent(settings)))
        self.path.unlink()
        tables = [self._rows(f"from {sheet.table} order by source_row") for sheet in contents.sheets]
        records = dict(self.db.execute(f"from {contents.sheets[0].records}").fetchall()) if tables else {}
        return Read(contents, tables, records)

    def _rows(self, query):
        result = self.db.execute(query)
        names = [column[0] for column in result.description]
        return [dict(zip(names, row, strict=True)) for row in result.fetchall()]
