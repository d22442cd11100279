"""Working out a `[[sources]]` entry for each table in the inbox."""

import glob
import re
from collections import Counter
from dataclasses import dataclass, field
from fnmatch import fnmatchcase

from wearout.tasks.commands.setup.kind_guess import guess_table
from wearout.tasks.commands.setup.registers import classes_from_ids, classes_from_names
from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.kinds import KINDS
from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.sources import Source
from wearout.tasks.pipeline.ingest import Description, describe_file
from wearout.tasks.pipeline.ingest.hints import suggested_by
from wearout.tasks.pipeline.ingest.recognise import class_name
from wearout.tasks.pipeline.meaning import proposals
from wearout.tasks.pipeline.meaning.proposals import Proposal
from wearout.tasks.pipeline.meaning.reading import Reader
from wearout.tasks.pipeline.meaning.type_codes import hints
from wearout.tasks.pipeline.warehouse.inbox import InboxFile

MIN_ORDERS_FOR_CLASSES = 10
"""Fewer show too little of how the assets are named."""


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
    options: dict[str, str | list[str]] = field(default_factory=dict)
    """Other keys of its `[[sources]]` entry."""
    classes: dict[str, str] = field(default_factory=dict)
    is_skipped: bool = False

    @property
    def is_own_format(self) -> bool:
        """Whether it was made for Wearout, so that its other columns are ignored."""
        return self.table.kind is not None and set(KINDS[self.table.kind].required) <= set(self.table.headings)

    @property
    def is_usable(self) -> bool:
        return self.table.kind is not None and not self.table.missing

    @property
    def needs_settings(self) -> bool:
        """Whether a required column rests on a proposal."""
        kind = self.table.kind
        return kind is not None and bool(self.work_type or self.remarks.keys() & {"kind", *KINDS[kind].required})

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
            | {"constants": table.constants, "classes": self.classes, "skip": self.is_skipped, **self.options, **more}
        )


def describe_inbox(db: Connection, files: list[InboxFile], settings: Settings, reader: Reader) -> list[Entry]:
    """An entry for every table, and for every file that was not understood."""
    entries = []
    for file in files:
        tables = describe_file(db, file.path, file.name, settings)
        for table in tables:
            sheet = glob.escape(table.sheet) if table.sheet and len(tables) > 1 else None
            entries.append(Entry(file, table, sheet=sheet))
    for entry in entries:
        _guess(entry, reader)
    orders = [entry for entry in entries if entry.table.kind == "work_orders"]
    for entry in (entry for entry in orders if not entry.is_own_format):
        if "component" not in entry.table.columns:
            _match_component_column(entry, orders)
        if "component" not in entry.table.columns:
            _recognise_component_column(entry, reader)
    for entry in orders:
        if "work_type" in entry.table.missing:
            entry.work_type = _meaning_of_a_log(entry.table, reader)
            entry.table.constants["work_type"] = entry.work_type.meaning
            entry.table.missing.remove("work_type")
    for entry in entries:
        if entry.table.kind == "assets" and entry.table.missing == ["asset_class"]:
            entry.table.constants["asset_class"], entry.table.missing = "", []
            entry.remarks["asset_class"] = "no column gives it; while it is blank, these assets are unclassified"
    registers = [entry for entry in entries if entry.table.kind == "assets"]
    orders_give_classes = any("asset_class" in entry.table.columns for entry in orders)
    for entry in () if orders_give_classes else registers or orders:
        if not entry.is_own_format:
            _propose_classes(entry, entries)
    for entry in entries:
        entry.pattern = _pattern(entry, entries)
        # One sheet that lacks a column would have its whole workbook refused.
        entry.is_skipped = bool(entry.table.missing) and any(e.file is entry.file and e.is_usable for e in entries)
    return entries


def _guess(entry: Entry, reader: Reader) -> None:
    table = entry.table
    if not entry.is_own_format and (draft := guess_table(table, reader)):
        if draft.kind != table.kind:
            table.constants = {}
        table.kind, table.columns, table.problem = draft.kind, draft.columns, None
        entry.remarks, entry.options = draft.remarks, draft.options
        given = {
            *filter(draft.choices, draft.columns),
            *table.constants,
            *["parameter"] * ("parameters" in draft.options),
        }
        table.missing = [column for column in KINDS[draft.kind].required if column not in given]
    if table.kind and not table.is_marked and not entry.is_own_format:
        entry.remarks.setdefault("kind", "its headings fit this best, but none of them settles it")
    if table.kind == "work_orders" and "asset_id" in table.missing and "reported_at" not in table.missing:
        table.constants["asset_id"] = table.sheet if entry.sheet and table.sheet else class_name(entry.file.name)
        entry.remarks["asset_id"] = "no column names an asset, so every row is taken to be about one"
        table.missing.remove("asset_id")


def _propose_classes(entry: Entry, entries: list[Entry]) -> None:
    """From the sheet's name, or else the assets' names or IDs."""
    table, ids = entry.table, _heading(entry.table, "asset_id")
    if ids not in table.samples or "asset_class" in table.columns or table.constants.get("asset_class"):
        return
    if table.kind == "work_orders" and len(table.samples[ids]) < MIN_ORDERS_FOR_CLASSES:
        return
    sheets = [other for other in entries if other.file is entry.file and other.table.kind == table.kind]
    own_assets = [set(_values(other.table, "asset_id")) for other in sheets]
    are_apart = sum(map(len, own_assets)) == len(set().union(*own_assets))
    if len(sheets) > 1 and are_apart and table.sheet and not re.search(r"\d", table.sheet):
        table.constants["asset_class"] = table.sheet
        entry.remarks["asset_class"] = "the name of the sheet, as each sheet has its own assets"
        return
    names = [h for h in entry.unused_headings if "asset" in suggested_by(h) and suggested_by(h) & {"name", "text"}]
    names += [_heading(table, "description")] * (table.kind == "assets")
    classes = classes_from_ids(set(_values(table, "asset_id")))
    for heading in (name for name in names if name in table.samples):
        by_name = classes_from_names(dict(zip(table.samples[ids], table.samples[heading], strict=True)).values())
        if by_name and len(set(classes.values())) < 2:
            entry.classes, entry.options["classes_from"] = by_name, heading
            return
    entry.classes = classes


def _file_words(table: Description) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|\d+", " ", table.source_file.rpartition("/")[2])


def _heading(table: Description, column: str) -> str:
    given = table.columns.get(column, "")
    return given if isinstance(given, str) else given[0]


def _values(table: Description, column: str) -> list[str]:
    """The sampled values under the column's first heading."""
    heading = _heading(table, column)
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


def _meaning_of_a_log(table: Description, reader: Reader) -> Proposal:
    suggested = hints(_file_words(table))
    for meaning in ("failure", "replacement", "overhaul"):
        if meaning in suggested:
            return Proposal(meaning, "the file's name suggests it")
    told = proposals.propose_from_texts(proposals.kinds_of_text(reader, Counter(_values(table, "description"))))
    if told.is_plain:
        return told
    if table.columns.get("downtime_hours") or any("failure" in suggested_by(heading) for heading in table.headings):
        return Proposal("failure", "the file's headings suggest it")
    if told.is_sure:
        return told
    if "preventive" in suggested and "component" in table.columns:
        return Proposal("replacement", "the file's name suggests planned work, and each row names a component")
    if suggested:
        return Proposal("ignore", "the file's name suggests planned work, and nothing says that a part was replaced")
    return Proposal("failure", "a guess: nothing says whether these are failures or planned work")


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
