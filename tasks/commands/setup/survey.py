"""Reading the inbox once, to count the codes, statuses and words that a site's settings must explain."""

from collections import Counter
from dataclasses import dataclass, field

from wearout.tasks.commands.setup.sources import Entry, describe_inbox
from wearout.tasks.foundations.database import Connection, connect, identifier
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.meaning import code_key
from wearout.tasks.foundations.settings.sources import Source
from wearout.tasks.pipeline.ingest import Sheet, Undecided, drop_sheet, read_file
from wearout.tasks.pipeline.meaning import proposals
from wearout.tasks.pipeline.meaning.behaviour import Behaviour, behaviour_by_code
from wearout.tasks.pipeline.meaning.orders import language_of, type_codes_of
from wearout.tasks.pipeline.meaning.proposals import Proposal
from wearout.tasks.pipeline.meaning.reading import Reader
from wearout.tasks.pipeline.meaning.statuses import Statuses
from wearout.tasks.pipeline.meaning.type_codes import TypeCodes
from wearout.tasks.pipeline.validate import apply_rules
from wearout.tasks.pipeline.validate.gates import check_set_aside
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
class Status:
    """One status as it is written."""

    rows: int
    meaning: str | None
    """None for a status that is not known."""
    proposal: Proposal


@dataclass
class Survey:
    """What an inbox holds."""

    entries: list[Entry]
    rows: Counter[str] = field(default_factory=Counter)
    """By `source_file`."""
    refusals: dict[str, str] = field(default_factory=dict)
    """For each file that a run would refuse, why."""
    undecided: dict[str, list[Undecided]] = field(default_factory=dict)
    codes: dict[str, Code] = field(default_factory=dict)
    flag_codes: dict[str, dict[str, Code]] = field(default_factory=dict)
    """The values of a yes-or-no type column, by the pattern of its files: they mean nothing in another file."""
    statuses: dict[str, Status] = field(default_factory=dict)
    texts_read: int = 0
    texts_with_component: int = 0
    unknown_terms: Counter[str] = field(default_factory=Counter)
    term_examples: dict[str, str] = field(default_factory=dict)

    @property
    def all_codes(self) -> list[Code]:
        found = [*self.codes.values(), *(code for codes in self.flag_codes.values() for code in codes.values())]
        return sorted(found, key=lambda code: (-code.rows, code.written))


def survey_inbox(files: list[InboxFile], settings: Settings) -> Survey:
    """Read each file with the mapping proposed for it. Nothing that is wrong with a file stops this."""
    reader = Reader(settings.vocabulary)
    with connect() as db:
        survey = Survey(describe_inbox(db, files, settings, reader))
        for file in files:
            entries = [
                entry for entry in survey.entries if entry.file is file and (entry.is_usable or entry.is_skipped)
            ]
            for sheet in _read(db, entries, settings, survey) if entries else ():
                (survey.rows[sheet.source_file],) = db.sql(
                    f"select count(*) from {identifier(sheet.table)}"
                ).fetchall()[0]
                if sheet.kind == "work_orders":
                    _count_codes(db, sheet, entries[0].pattern, settings, reader, survey)
                    _count_statuses(db, sheet, settings, survey)
                    _count_unknown_terms(db, sheet, reader, survey)
                _try_the_gates(db, sheet, file.name, settings, survey)
                drop_sheet(db, sheet)
    return survey


def _read(db: Connection, entries: list[Entry], settings: Settings, survey: Survey) -> list[Sheet]:
    """Codes can be counted whichever way an ambiguous date is read, so any reading will do here."""
    file = entries[0].file
    trial: dict[str, object] = {}
    while True:
        sources = [
            *settings.sources,
            *(entry.source() for entry in entries),
            Source.model_validate({"files": "*", **trial}),
        ]
        try:
            return read_file(db, file.path, file.name, settings.model_copy(update={"sources": sources})).sheets
        except WearoutError as error:
            if not isinstance(error, Undecided) or not error.choices or error.setting in trial:
                survey.refusals[file.name] = str(error)
                return []
            survey.undecided.setdefault(file.name, []).append(error)
            trial[error.setting] = error.choices[0]


def _try_the_gates(db: Connection, sheet: Sheet, name: str, settings: Settings, survey: Survey) -> None:
    """Note a file of which a run would set aside too much, whatever its codes mean."""
    if sheet.kind == "work_orders":
        db.execute(f"update {sheet.table} set work_type = coalesce(work_type, '')")
        statuses = Statuses(settings.statuses)
        written = db.execute(f"select distinct status from {sheet.table} where status is not null").fetchall()
        cancelled = [status for (status,) in written if statuses.meaning(status) == "cancelled"]
        db.execute(
            f"update {sheet.table} set status = 'cancelled' where status in (select unnest(?))", [cancelled or [""]]
        )
    apply_rules(db, sheet, settings.site.timezone)
    try:
        check_set_aside(db, sheet, name, survey.rows[sheet.source_file], settings.loading)
    except WearoutError as refusal:
        survey.refusals[name] = str(refusal)


def _count_codes(
    db: Connection, sheet: Sheet, pattern: str, settings: Settings, reader: Reader, survey: Survey
) -> None:
    if "work_type" not in sheet.headings:
        return
    codes = type_codes_of(sheet, settings)
    counted = survey.flag_codes.setdefault(pattern, {}) if codes.is_flag else survey.codes
    reader = reader.for_language(language_of(db, sheet.table))
    behaviours = behaviour_by_code(db, sheet.table)
    for written, (rows, texts) in proposals.texts_by_code(db, sheet.table).items():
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


def _count_statuses(db: Connection, sheet: Sheet, settings: Settings, survey: Survey) -> None:
    statuses = Statuses(settings.statuses)
    counts = proposals.status_counts(db, sheet.table, has_completion="completed_at" in sheet.headings)
    spellings = {code_key(written): written for written in survey.statuses}
    for written, (rows, completed_share) in counts.items():
        status = Status(0, statuses.meaning(written), proposals.propose_status(written, completed_share))
        survey.statuses.setdefault(spellings.setdefault(code_key(written), written), status).rows += rows


def _count_unknown_terms(db: Connection, sheet: Sheet, reader: Reader, survey: Survey) -> None:
    texts = db.execute(
        f"""select left(description, 400) as text, count(*) as uses from {identifier(sheet.table)}
        where component is null and description is not null and rule is null
        group by text order by uses desc, md5(text) limit {TEXTS_READ_FOR_TERMS}"""
    ).fetchall()
    reader = reader.for_language(language_of(db, sheet.table))
    for text, uses in texts:
        reading = reader.read(text)
        survey.texts_read += uses
        survey.texts_with_component += uses * (reading.component is not None)
        if reading.component is None or reading.renewed_unknown:
            for word in dict.fromkeys(reader.lexicon.unknown_words(text)):
                survey.unknown_terms[word] += uses
                survey.term_examples.setdefault(word, text)
