"""Which of a file's columns supply each column of one kind of input."""

from dataclasses import dataclass, field

from wearout.tasks.foundations.kinds import KINDS, Kind
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.words import reference

Combined = tuple[Heading, ...]
"""Columns read as one: a date and its time, costs to add up, or texts to join."""


@dataclass
class ColumnMapping:
    """How a table reads as one kind."""

    kind: Kind
    columns: dict[str, list[Combined]] = field(default_factory=dict)
    """For each column, where to look; the first that is not blank counts."""
    constants: dict[str, str] = field(default_factory=dict)
    certain: set[str] = field(default_factory=set)
    """The columns whose heading says what they hold."""
    parameters: list[Heading] = field(default_factory=list)
    """The columns of a sheet that has one for each inspection parameter."""
    downtime_unit: Heading | None = None
    """The column that gives the unit of each row's downtime."""
    classes_from: Heading | None = None
    """The column that the patterns of `classes` are tried on, where it is not the ID."""
    absent: list[str] = field(default_factory=list)
    """What is wrong with each heading that the settings name and the file lacks."""
    notes: list[str] = field(default_factory=list)

    @property
    def missing(self) -> list[str]:
        given = {*self.columns, *self.constants, *(["parameter"] if self.parameters else [])}
        if self.kind == "decisions" and given & {"planned_cost", "failure_cost", "consequence"}:
            given.add("decision")  # A sheet may give costs only.
        missing = [column for column in KINDS[self.kind].required if column not in given]
        return missing + ["asset_id"] * (self.kind == "plans" and given.isdisjoint({"asset_id", "asset_class"}))

    @property
    def used(self) -> set[int]:
        parts = [heading for choices in self.columns.values() for choice in choices for heading in choice]
        return {heading.index for heading in [*parts, *self.parameters, self.downtime_unit] if heading}

    @property
    def marks(self) -> set[str]:
        """The columns that mark the table as being of this kind."""
        return self.certain & set(reference("headings")[self.kind]["tells"])

    def first(self, column: str) -> Heading | None:
        return self.columns[column][0][0] if column in self.columns else None

    def spelt(self) -> dict[str, list[str]]:
        """Each column's choices of heading, in the kind's order."""
        return {
            column: [" + ".join(heading.text for heading in choice) for choice in self.columns[column]]
            for column in KINDS[self.kind].columns
            if column in self.columns
        }

    def as_setting(self) -> dict[str, str | list[str]]:
        """The `columns` of a `[[sources]]` entry."""
        return {column: texts[0] if len(texts) == 1 else texts for column, texts in self.spelt().items()}
