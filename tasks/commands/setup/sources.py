"""Working out a `[[sources]]` entry for each table in the inbox."""

import glob
import re
from fnmatch import fnmatchcase
from itertools import takewhile

from wearout.tasks.commands.setup.entries import Entry, Line
from wearout.tasks.commands.setup.logs import settle_components, settle_meaning
from wearout.tasks.commands.setup.sense import SiteSense
from wearout.tasks.commands.setup.sheets import skip_side_sheets
from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.kinds import KINDS
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.ingest import Description, describe_file
from wearout.tasks.pipeline.ingest.matching import map_columns
from wearout.tasks.pipeline.ingest.recognise import class_name
from wearout.tasks.pipeline.ingest.scorer.amounts import settle_downtime_unit
from wearout.tasks.pipeline.ingest.scorer.draft import Assessment, Draft, Sureness
from wearout.tasks.pipeline.ingest.verdicts import verdict_of
from wearout.tasks.pipeline.warehouse.inbox import InboxFile

VERDICTS_ASKED = 4
"""Rarer words that are not known count as faults, to be confirmed."""


def describe_inbox(db: Connection, files: list[InboxFile], settings: Settings, sense: SiteSense) -> list[Entry]:
    """An entry for every table, and for every file that was not understood."""
    entries = []
    for file in files:
        tables = describe_file(db, file.path, file.name, settings)
        if forms := [table for table in tables if table.kind and KINDS[table.kind].answers and not table.missing]:
            # A review workbook is read by its exact headings, and its other sheets explain it.
            drafts = [Draft(t.recognised, t.headings, t.options) for f in forms if (t := f.table) and t.recognised]
            entries += [Entry(file, *form, is_settled=True) for form in zip(forms, drafts, strict=True)]
            continue
        entries += [_entry(file, table, sense, table.sheet if len(tables) > 1 else None) for table in tables]
    drafted = [entry for entry in entries if not entry.is_settled]
    logs = [entry for entry in entries if entry.kind == "work_orders"]
    for entry in drafted:
        if entry.draft and entry.kind == "work_orders":
            if not entry.is_own_format:
                settle_components(entry.draft, [log.draft for log in logs if log.draft], sense)
            settle_meaning(entry.draft, entry.table.source_file, entry.table.size, sense)
        _fill_in(entry)
    for entry in entries:
        _ask_of_verdicts(entry)
    skip_side_sheets(drafted, entries)
    for entry in entries:
        entry.pattern = _pattern(entry, entries)
    return entries


def _entry(file: InboxFile, described: Description, sense: SiteSense, sheet: str | None) -> Entry:
    table = described.table
    if table is None:
        return Entry(file, described, None, sheet, is_settled=described.is_passed_over)
    table.sense, known = sense, table.recognised
    if known and table.options.source.columns and not known.missing:
        draft = Draft(map_columns(known.kind, table.headings, table.options), table.headings, table.options, sense)
        draft.mapping.constants |= known.constants
        draft.mapping.parameters = draft.mapping.parameters or known.parameters
        entry = Entry(file, described, draft, sheet, is_settled=True)
        if "downtime_hours" in table.options.source.columns and not entry.is_own_format:
            settle_downtime_unit(draft)
        entry.extra = {
            (key,): Line(value, *draft.assessments[key]) for key, value in draft.settings.items() if value != "hours"
        }
        return entry
    return Entry(file, described, table.best_draft(), sheet)


def _fill_in(entry: Entry) -> None:
    """Constants for the required columns that a table can do without."""
    if entry.draft is None:
        return
    constants, assessments = entry.draft.mapping.constants, entry.draft.assessments
    if entry.kind == "lifetimes":
        constants |= entry.table.constants
    if entry.kind == "assets" and entry.missing == ["asset_class"]:
        constants["asset_class"] = ""
        assessments["asset_class"] = Assessment(Sureness.LIKELY, "no column gives it, so these assets are unclassified")
    if entry.kind in ("work_orders", "inspections", "meters") and entry.missing == ["asset_id"]:
        constants["asset_id"] = class_name(entry.file.name)
        why = "No column seems to name the machine. Is every row about one, by this name?"
        assessments["asset_id"] = Assessment(Sureness.OPEN, why)


def _ask_of_verdicts(entry: Entry) -> None:
    """The words that are not known, in the columns of an inspection sheet that hold verdicts."""
    if entry.draft is None or entry.kind != "inspections":
        return
    options = entry.draft.options
    columns = [h for h in [*entry.draft.mapping.parameters, entry.first("finding")] if h and h.sort == "words"]
    unknown = [
        word for h in columns if h.is_label for word, _ in h.counts.most_common() if not verdict_of(options, word)
    ]
    if unknown:
        why = "What does this verdict mean: ok, caution, critical or fault?"
        lines = [
            Line("fault", Sureness.OPEN if at < VERDICTS_ASKED else Sureness.LIKELY, why) for at in range(len(unknown))
        ]
        entry.extra |= {("findings", word): line for word, line in zip(unknown, lines, strict=True)}


def _pattern(entry: Entry, entries: list[Entry]) -> str:
    exact = glob.escape(entry.file.name)
    stem, dot, suffixes = exact.rpartition(".") if "." in exact else (exact, "", "")

    def layout(name: str) -> list[object]:
        own = (e for e in entries if e.file.name == name and e.is_usable)
        return [(e.kind, e.draft.mapping.spelt(), e.draft.mapping.constants) for e in own if e.draft]

    def fits_alike(pattern: str) -> bool:
        spellings = ((e.file.name, s) for e in entries for s in (e.file.name, e.file.name.rpartition("/")[2]))
        matched = {name for name, spelling in spellings if fnmatchcase(spelling.casefold(), pattern.casefold())}
        return all(layout(name) == layout(entry.file.name) for name in matched)

    general = []
    if sum(map(str.isalpha, stem.rpartition("/")[2])) >= 3:
        general.append(re.sub(r"\d+(?:[-_. ]\d+)*", "[0-9]*", stem) + dot + suffixes)
    # Files such as one for each month share an entry, so that each question is asked once.
    alike = {e.file.name for e in entries if e.file.name.endswith(dot + suffixes) and e.sheet is None}
    alike = {name for name in alike if layout(name) == layout(entry.file.name)}
    if entry.undecided and len(alike) > 2 and entry.file.name in alike:
        start = "".join(letters[0] for letters in takewhile(lambda ls: len(set(ls)) == 1, zip(*alike, strict=False)))
        general.insert(0, f"{glob.escape(start)}*{dot}{suffixes}")
    return next(filter(fits_alike, general), exact)
