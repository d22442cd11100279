"""One table of the inbox, and the lines of its `[[sources]]` entry."""

import glob
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from wearout.tasks.foundations.kinds import KINDS, Kind
from wearout.tasks.foundations.settings.sources import Source
from wearout.tasks.pipeline.ingest import Description
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.scorer.draft import Candidate, Draft, Sureness
from wearout.tasks.pipeline.ingest.scorer.kinds import WEIGHED_KINDS, Table, is_own_format
from wearout.tasks.pipeline.warehouse.inbox import InboxFile

Key = tuple[str, ...]
"""Such as `("kind",)` or `("columns", "asset_id")`."""


class Line(NamedTuple):
    """One setting, with how sure it is."""

    value: Any
    sureness: Sureness = Sureness.SURE
    why: str = ""


@dataclass(eq=False)
class Entry:
    """One table of one file, and how it should be read."""

    file: InboxFile
    table: Description
    draft: Draft | None
    """None for a table that was not understood."""
    sheet: str | None = None
    """Its name, in a file that has several tables."""
    pattern: str = ""
    """Its `files`, which also matches later exports whose names differ only in a date or number."""
    is_settled: bool = False
    """Whether the site's settings say enough already, so that only `extra` is proposed."""
    extra: dict[Key, Line] = field(default_factory=dict)
    """Lines that come from its rows or from the other tables, and not from its columns."""
    why_skipped: str = ""

    @property
    def kind(self) -> Kind | None:
        return self.draft.mapping.kind if self.draft else None

    @property
    def missing(self) -> list[str]:
        return self.draft.mapping.missing if self.draft else []

    @property
    def is_skipped(self) -> bool:
        return ("skip",) in self.extra

    @property
    def is_usable(self) -> bool:
        return self.draft is not None and not self.missing and not self.is_skipped

    @property
    def is_own_format(self) -> bool:
        return self.draft is not None and is_own_format(self.draft.mapping.kind, self.draft.headings)

    def first(self, column: str) -> Heading | None:
        return self.draft.first(column) if self.draft else None

    def ranking(self, column: str) -> list[Candidate]:
        """The candidates for a role, best first, whatever the settings say."""
        table = self.table.table
        if table is None or self.kind not in WEIGHED_KINDS or self.kind is None:
            return []
        afresh = Table(table.name, table.headings, Options(table.options.settings, None), sense=table.sense)
        return afresh.draft(self.kind).ranked.get(column, [])

    @property
    def unused(self) -> list[Heading]:
        used = self.draft.mapping.used if self.draft else set()
        return [heading for heading in self.draft.headings if heading.index not in used] if self.draft else []

    @property
    def lines(self) -> dict[Key, Line]:
        """All but `files` and `sheet`."""
        if self.draft is None or self.is_settled:
            return self.extra
        if self.is_skipped and self.extra["skip",].sureness > Sureness.OPEN:
            return {("skip",): self.extra["skip",]}
        draft, mapping = self.draft, self.draft.mapping
        read = mapping.as_setting()
        # A run would take a column by its known heading, unless the entry says that there is none.
        known = self.table.columns if self.table.kind == mapping.kind else self.table.columns_as.get(mapping.kind, {})
        columns = {column: read.get(column, "") for column in KINDS[mapping.kind].columns if column in read | known}
        values: dict[Key, Any] = {("kind",): mapping.kind} | {(key,): value for key, value in draft.settings.items()}
        values |= {("columns", column): value for column, value in columns.items()}
        values |= {("constants", column): value for column, value in mapping.constants.items()}
        lines = {key: Line(value, *draft.assessments.get(key[-1], ())) for key, value in values.items()}
        for column in mapping.constants:
            if ("columns", column) in lines:
                lines["columns", column] = Line(columns[column])
        for column in self.missing:
            lines["columns", column] = Line("", Sureness.OPEN, f"Which column gives {column}? None was found")
        source = draft.options.source
        given = {(name,) for name in source.model_fields_set} | {("constants", name) for name in source.constants}
        given |= {("columns", name) for name in source.columns}
        lines = {key: line for key, line in lines.items() if key not in given}
        if self.is_skipped:  # One question is enough for a sheet that may not count at all.
            lines = {key: line._replace(sureness=max(line.sureness, Sureness.LIKELY)) for key, line in lines.items()}
        return lines | self.extra

    @property
    def undecided(self) -> set[str]:
        """The columns and keys that the user must decide."""
        return {key[-1] for key, line in self.lines.items() if line.sureness == Sureness.OPEN}

    def source(self) -> Source:
        """The entry with every best guess in effect."""
        values: dict[str, Any] = {"files": glob.escape(self.file.name), "sheet": self.sheet and glob.escape(self.sheet)}
        for key, line in self.lines.items():
            (values.setdefault(key[0], {}) if len(key) > 1 else values)[key[-1]] = line.value
        return Source.model_validate(values)
