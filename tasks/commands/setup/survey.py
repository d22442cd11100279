"""Reading the inbox once, to count the codes, statuses and words that a site's settings must explain."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date

from wearout.tasks.commands.setup.entries import Entry, Line
from wearout.tasks.commands.setup.registers import propose_classes
from wearout.tasks.commands.setup.sense import SiteSense
from wearout.tasks.commands.setup.sheets import skip_repeats
from wearout.tasks.commands.setup.sources import describe_inbox
from wearout.tasks.foundations.database import Connection, connect, identifier
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.meaning import code_key
from wearout.tasks.pipeline.ingest import FileContents, Sheet, Undecided, read_file
from wearout.tasks.pipeline.ingest.scorer.draft import Sureness
from wearout.tasks.pipeline.meaning import proposals
from wearout.tasks.pipeline.meaning.behaviour import Behaviour, behaviour_by_code
from wearout.tasks.pipeline.meaning.orders import language_of, type_codes_of
from wearout.tasks.pipeline.meaning.proposals import Proposal
from wearout.tasks.pipeline.meaning.reading import Reader
from wearout.tasks.pipeline.meaning.spelling import CHARACTERS_READ
from wearout.tasks.pipeline.meaning.status_proposals import StatusCount, is_backlog, propose_statuses, status_counts
from wearout.tasks.pipeline.meaning.statuses import Statuses
from wearout.tasks.pipeline.meaning.type_codes import TypeCodes
from wearout.tasks.pipeline.warehouse.inbox import InboxFile

TEXTS_READ_FOR_TERMS = 20_000


@dataclass
class Code:
    """One type code, over all the files that use it."""

    written: str
    codes: TypeCodes
    rows: int = 0
    texts: Counter[str] = field(default_factory=Counter)
    kinds: Counter[str] = field(default_factory=Counter)
    behaviour: Behaviour = field(default_factory=Behaviour)
    """In the file that has most of its rows."""
    proposal: Proposal = field(init=False)

    @property
    def is_known(self) -> bool:
        return self.codes.meaning(self.written) is not None


@dataclass
class Survey:
    """What an inbox holds, when read with every best guess."""

    db: Connection
    entries: list[Entry]
    read: list[tuple[Entry, Sheet]] = field(default_factory=list)
    rows: Counter[Entry] = field(default_factory=Counter)
    refusals: dict[str, str] = field(default_factory=dict)
    """For each file that a run would refuse, why."""
    codes: dict[str, Code] = field(default_factory=dict)
    flag_codes: dict[str, dict[str, Code]] = field(default_factory=dict)
    """The values of a yes-or-no type column, by the pattern of its files: they mean nothing in another file."""
    statuses: dict[str, StatusCount] = field(default_factory=dict)
    status_proposals: dict[str, Proposal] = field(default_factory=dict)
    is_backlog: bool = False
    """Whether there are statuses, and no order is closed."""
    graded: set[str] = field(default_factory=set)
    """The parameters whose readings are graded verdicts."""
    last_day: date | None = None
    """Of any dated record up to today."""
    texts_read: int = 0
    texts_with_component: int = 0
    unknown_terms: Counter[str] = field(default_factory=Counter)
    term_examples: dict[str, str] = field(default_factory=dict)

    @property
    def all_codes(self) -> list[Code]:
        found = [*self.codes.values(), *(code for codes in self.flag_codes.values() for code in codes.values())]
        return sorted(found, key=lambda code: (-code.rows, code.written))


@contextmanager
def surveyed(files: list[InboxFile], settings: Settings, *, is_new: bool) -> Iterator[Survey]:
    """Read each file with the mapping proposed for it. Nothing that is wrong with a file stops this.

    Where the site `is_new`, every table gets an entry. Otherwise only those that a run cannot read without one do.
    """
    sense = SiteSense(settings)
    with connect() as db:
        survey = Survey(db, describe_inbox(db, files, settings, sense))
        for entry in () if is_new else survey.entries:
            entry.is_settled |= entry.table.kind == entry.kind and not entry.table.missing and not entry.undecided
            if entry.is_settled and entry.draft is None:
                entry.extra.clear()
        for file in files:
            _read_file(survey, [entry for entry in survey.entries if entry.file is file], settings)
        skip_repeats(db, survey.read)
        survey.read = [(entry, sheet) for entry, sheet in survey.read if not entry.is_skipped]
        assets = {}
        for entry, sheet in survey.read:
            [(survey.rows[entry],)] = db.execute(f"select count(distinct source_row) from {sheet.table}").fetchall()
            if sheet.kind in ("work_orders", "assets"):
                found = db.execute(f"select distinct asset_id from {sheet.table} where asset_id is not null")
                assets[entry] = {name for (name,) in found.fetchall()}
            if sheet.kind == "work_orders":
                reader = sense.reader.for_language(language_of(db, sheet.table))
                _count_codes(survey, sheet, entry.pattern, settings, reader)
                _count_statuses(survey, sheet)
                _count_unknown_terms(survey, sheet, reader)
            elif sheet.kind == "inspections":
                graded = (
                    "having count(value) > 0 and bool_and(value is null or finding is not null and value in (0, 1, 2))"
                )
                found = db.execute(f"select parameter from {sheet.table} group by all {graded}")
                survey.graded |= {name for (name,) in found.fetchall() if name}
        propose_classes(survey.entries, assets)
        _judge_statuses(survey, Statuses(settings.statuses))
        survey.last_day = _last_day(survey)
        yield survey


def read_somehow(db: Connection, entries: list[Entry], settings: Settings) -> FileContents:
    """A file's tables. Whatever turns out to be ambiguous becomes a question, and is read by its first choice."""
    file = entries[0].file
    while True:
        sources = [*settings.sources, *(entry.source() for entry in entries if entry.lines)]
        try:
            return read_file(db, file.path, file.name, settings.model_copy(update={"sources": sources}))
        except Undecided as doubt:
            asked = [entry for entry in entries if not entry.is_skipped]
            if not doubt.choices or all((doubt.setting,) in entry.extra for entry in asked):
                raise
            for entry in asked:
                entry.extra[doubt.setting,] = Line(doubt.choices[0], Sureness.OPEN, doubt.cause)


def _read_file(survey: Survey, entries: list[Entry], settings: Settings) -> None:
    usable = [entry for entry in entries if entry.is_usable]
    try:
        sheets = read_somehow(survey.db, entries, settings).sheets if usable else []
    except WearoutError as error:
        survey.refusals[entries[0].file.name] = str(error)
        return
    for sheet in sheets:
        # The only sheet that is read goes by its file's name.
        named = (e for e in usable if f"{e.table.source_file}[".startswith(f"{sheet.source_file}["))
        survey.read.append((next(named, usable[0]), sheet))


def _count_codes(survey: Survey, sheet: Sheet, pattern: str, settings: Settings, reader: Reader) -> None:
    if "work_type" not in sheet.headings:
        return
    codes = type_codes_of(sheet, settings)
    counted = survey.flag_codes.setdefault(pattern, {}) if codes.is_flag else survey.codes
    behaviours = behaviour_by_code(survey.db, sheet.table)
    for written, (rows, texts) in proposals.texts_by_code(survey.db, sheet.table).items():
        code = counted.setdefault(code_key(written), Code(written, codes))
        if rows > code.rows:
            code.behaviour = behaviours[written]
        code.rows += rows
        code.texts += texts
        code.kinds += proposals.count_kinds(reader, texts)
    evidence = {code.written: proposals.Evidence(code.rows, code.kinds, code.behaviour) for code in counted.values()}
    proposed = proposals.propose_work_types(evidence, codes)
    for code in counted.values():
        code.proposal = proposed[code.written]


def _count_statuses(survey: Survey, sheet: Sheet) -> None:
    counts = status_counts(survey.db, sheet.table, has_completion="completed_at" in sheet.headings)
    spellings = {code_key(written): written for written in survey.statuses}
    for written, (rows, completed_share) in counts.items():
        name = spellings.setdefault(code_key(written), written)
        before = survey.statuses.get(name, StatusCount(0, completed_share))
        survey.statuses[name] = before._replace(rows=before.rows + rows)


def _judge_statuses(survey: Survey, known: Statuses) -> None:
    orders = sum(survey.rows[entry] for entry, sheet in survey.read if sheet.kind == "work_orders")
    survey.status_proposals = propose_statuses(survey.statuses, known, orders)
    is_closing = any(proposal.meaning == "done" for proposal in survey.status_proposals.values())
    survey.is_backlog = not is_closing and is_backlog(survey.statuses, known, orders)


def _count_unknown_terms(survey: Survey, sheet: Sheet, reader: Reader) -> None:
    texts = survey.db.execute(
        f"""select left(description, {CHARACTERS_READ}) as text, count(*) as uses from {identifier(sheet.table)}
        where component is null and description is not null and rule is null
        group by text order by uses desc, md5(text) limit {TEXTS_READ_FOR_TERMS}"""
    ).fetchall()
    for text, uses in texts:
        reading = reader.read(text)
        survey.texts_read += uses
        survey.texts_with_component += uses * (reading.component is not None)
        if reading.component is None or reading.renewed_unknown:
            for word in dict.fromkeys(reader.lexicon.unknown_words(text)):
                survey.unknown_terms[word] += uses
                survey.term_examples.setdefault(word, text)


def _last_day(survey: Survey) -> date | None:
    """None where there are no orders."""
    dated = {"work_orders": ["reported_at", "completed_at"], "inspections": ["inspected_at"], "meters": ["read_at"]}
    days = [f"select {c}::date as day from {s.table}" for _, s in survey.read for c in dated.get(s.kind, [])]
    if not any(sheet.kind == "work_orders" for _, sheet in survey.read):
        return None
    last: date | None
    [(last,)] = survey.db.execute(
        f"select max(day) from ({' union all '.join(days)}) where day <= ?", [date.today()]
    ).fetchall()
    return last
