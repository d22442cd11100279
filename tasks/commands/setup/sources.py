"""Working out a `[[sources]]` entry for each table in the inbox."""

import glob
import re
from collections import Counter
from dataclasses import dataclass, field
from fnmatch import fnmatchcase

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.kinds import KINDS
from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.sources import Source
from wearout.tasks.pipeline.ingest import Description, describe_file
from wearout.tasks.pipeline.ingest.dates import is_date
from wearout.tasks.pipeline.meaning import proposals
from wearout.tasks.pipeline.meaning.builtin import builtin, plain_words
from wearout.tasks.pipeline.meaning.proposals import Proposal
from wearout.tasks.pipeline.meaning.reading import Reader
from wearout.tasks.pipeline.meaning.type_codes import hints
from wearout.tasks.pipeline.warehouse.inbox import InboxFile


@dataclass
class Entry:
    """One table of one file, and how it should be read."""

    file: InboxFile
    table: Description
    pattern: str = ""
    """Its `files`, which also matches later exports whose names differ only in a date or number."""
    sheet: str | None = None
    work_type: Proposal | None = None
    """The meaning of every row, for a log that has no type column."""
    remarks: dict[str, str] = field(default_factory=dict)
    """For a column whose mapping is a guess, why it was made."""

    @property
    def is_usable(self) -> bool:
        return self.table.kind is not None and not self.table.missing

    @property
    def needs_settings(self) -> bool:
        """Whether a required column rests on a proposal."""
        kind = self.table.kind
        return kind is not None and bool(self.work_type or self.remarks.keys() & KINDS[kind].required)

    @property
    def unused_headings(self) -> list[str]:
        columns = self.table.columns
        if self.table.kind == "inspections" and "parameter" not in columns:
            return []
        given = [text for value in columns.values() for text in ([value] if isinstance(value, str) else value)]
        used = {*given, *(part for text in given for part in text.split(" + "))}
        return [heading for heading in self.table.headings if heading and heading not in used]

    def source(self, **more: object) -> Source:
        table = self.table
        return Source.model_validate(
            {"files": self.pattern, "sheet": self.sheet, "kind": table.kind, "columns": table.columns}
            | {"constants": table.constants, **more}
        )


def describe_inbox(db: Connection, files: list[InboxFile], settings: Settings, reader: Reader) -> list[Entry]:
    """An entry for every table, and for every file that was not understood."""
    entries = []
    for file in files:
        tables = describe_file(db, file.path, file.name, settings)
        if len(tables) == 1 and tables[0].kind is None and _is_about_failures(tables[0]):
            sources = [*settings.sources, Source.model_validate({"files": "*", "kind": "work_orders"})]
            as_log = describe_file(db, file.path, file.name, settings.model_copy(update={"sources": sources}))
            tables = as_log if _is_a_log(Entry(file, as_log[0])) else tables
        for table in tables:
            sheet = glob.escape(table.sheet) if table.sheet and len(tables) > 1 else None
            entries.append(Entry(file, table, sheet=sheet))
    orders = [entry for entry in entries if entry.table.kind == "work_orders"]
    for entry in orders:
        if set(KINDS["work_orders"].required) <= set(entry.table.headings):
            continue  # In a file made for Wearout, other columns are ignored.
        _propose_required_columns(entry)
        if "component" not in entry.table.columns:
            _match_component_column(entry, orders)
        if "component" not in entry.table.columns:
            _recognise_component_column(entry, reader)
        if entry.table.columns.keys().isdisjoint({"component", "description"}):
            _recognise_text_column(entry, reader)
    for entry in orders:
        if "work_type" in entry.table.missing:
            entry.work_type = _meaning_of_a_log(entry.table, reader)
            entry.table.constants["work_type"] = entry.work_type.meaning
            entry.table.missing.remove("work_type")
    for entry in entries:
        if entry.table.kind == "assets" and entry.table.missing == ["asset_class"]:
            entry.table.constants["asset_class"], entry.table.missing = "", []
            entry.remarks["asset_class"] = "no column gives it; while it is blank, these assets are unclassified"
        entry.pattern = _pattern(entry, entries)
    return entries


def _is_about_failures(table: Description) -> bool:
    return "failure" in hints(" ".join([_file_words(table), *table.headings]))


def _file_words(table: Description) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|\d+", " ", table.source_file.rpartition("/")[2])


def _is_a_log(entry: Entry) -> bool:
    return entry.table.kind is not None and set(entry.table.missing) <= {"work_type", *_likely_columns(entry)}


def _propose_required_columns(entry: Entry) -> None:
    for column, (heading, why) in _likely_columns(entry).items():
        entry.table.columns[column], entry.remarks[column] = heading, why
        entry.table.missing.remove(column)


def _likely_columns(entry: Entry) -> dict[str, tuple[str, str]]:
    """For a log's asset and date, where no heading is known: a likely one, and why."""
    words, samples = builtin("codes")["heading_hints"], entry.table.samples
    dated = [h for h in entry.unused_headings if 2 * sum(map(is_date, samples[h])) > len(samples[h])]
    happened = [h for h in dated if set(words["plan"]).isdisjoint(plain_words(h))]
    assets = [
        heading
        for word in words["asset"]
        for heading in entry.unused_headings
        if word in plain_words(heading) and heading not in dated and any(samples[heading])
    ]
    found = {
        "asset_id": (assets, "its heading suggests it"),
        "reported_at": (happened, "it is the first column of dates"),
    }
    return {name: (fit[0], why) for name, (fit, why) in found.items() if fit and name in entry.table.missing}


def _values(table: Description, column: str) -> list[str]:
    """The first values under the column's first heading."""
    given = table.columns.get(column, "")
    heading = given if isinstance(given, str) else given[0]
    return [value for value in table.samples.get(heading) or table.samples.get(heading.split(" + ")[0], []) if value]


def _match_component_column(entry: Entry, orders: list[Entry]) -> None:
    """A column that holds the components of another file is a component column, whatever its heading."""
    table = entry.table
    known = {name_key(value) for other in orders for value in _values(other.table, "component")}
    for heading, samples in table.samples.items():
        values = [name_key(value) for value in samples if value]
        roles = [column for column, given in table.columns.items() if given == heading]
        if not values or not set(roles) <= {"failure_mode", "work_type", "description"}:
            continue
        if sum(value in known and not value.isdigit() for value in values) >= 0.9 * len(values):
            table.columns |= dict.fromkeys(roles, "") | {"component": heading}
            table.missing += [role for role in roles if role == "work_type"]
            entry.remarks["component"] = "it holds the components that another file names"
            return


def _recognise_component_column(entry: Entry, reader: Reader) -> None:
    """A spare column of component names that vary within one asset, as its class or description would not."""
    table = entry.table
    asset_heading = table.columns.get("asset_id", "")
    assets = table.samples.get(asset_heading if isinstance(asset_heading, str) else asset_heading[0], [])
    for heading in entry.unused_headings:
        pairs = {
            (asset, value) for asset, value in zip(assets, table.samples[heading], strict=False) if asset and value
        }
        values = {value for _, value in pairs}
        named = [value for value in values if [term.kind for term in reader.terms(value)] in (["part"], ["assembly"])]
        if len(named) >= max(2, len(values) / 2) and len(pairs) > len({asset for asset, _ in pairs}):
            table.columns["component"] = heading
            entry.remarks["component"] = f"it holds names of components, such as {min(named)}"
            return


def _recognise_text_column(entry: Entry, reader: Reader) -> None:
    """A spare column that mostly tells what was wrong with a component, or what was done to it."""
    for heading in entry.unused_headings:
        readings = [reader.read(text) for text in entry.table.samples[heading] if text]
        told = [reading for reading in readings if reading.component and (reading.symptom or reading.action)]
        if len(told) > len(readings) / 3:
            entry.table.columns["description"] = heading
            entry.remarks["description"] = "its texts tell of faults or work on components"
            return


def _meaning_of_a_log(table: Description, reader: Reader) -> Proposal:
    suggested = hints(_file_words(table))
    for meaning in ("failure", "replacement", "overhaul"):
        if meaning in suggested:
            return Proposal(meaning, "the file's name suggests it")
    if texts := Counter(_values(table, "description")):
        proposal = proposals.propose_from_texts(proposals.kinds_of_text(reader, texts))
        if proposal.meaning != "ignore" or suggested:
            return proposal
    if "failure" in hints(" ".join(table.headings)):
        return Proposal("failure", "the file's headings suggest it")
    if "preventive" in suggested and "component" in table.columns:
        return Proposal("replacement", "the file's name suggests planned work, and each row names a component")
    return Proposal("ignore", "a guess: nothing says whether these are failures or planned work")


def _pattern(entry: Entry, entries: list[Entry]) -> str:
    exact = glob.escape(entry.file.name)
    stem, dot, suffixes = exact.rpartition(".") if "." in exact else (exact, "", "")
    if sum(map(str.isalpha, stem.rpartition("/")[2])) < 3:
        return exact
    general = re.sub(r"\d+(?:[-_. ]\d+)*", "[0-9]*", stem) + dot + suffixes

    def layout(name: str) -> list[tuple[object, ...]]:
        return [(e.sheet, e.table.kind, e.table.columns, e.table.constants) for e in entries if e.file.name == name]

    def matches(name: str) -> bool:
        return any(fnmatchcase(spelling.casefold(), general.casefold()) for spelling in (name, name.rpartition("/")[2]))

    matched = {other.file.name for other in entries if matches(other.file.name)}
    return general if all(layout(name) == layout(entry.file.name) for name in matched) else exact
