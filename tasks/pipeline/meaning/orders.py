"""From a sheet's raw codes and texts to what each order means."""

import json
import re
from collections import Counter
from dataclasses import replace

from wearout.sql import query
from wearout.tasks.foundations.database import Connection, identifier
from wearout.tasks.foundations.figures import counted
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.text import first_few
from wearout.tasks.pipeline.ingest.sheet import Sheet
from wearout.tasks.pipeline.meaning import proposals
from wearout.tasks.pipeline.meaning.behaviour import behaviour_by_code
from wearout.tasks.pipeline.meaning.cases import CaseJudge, column_spellings
from wearout.tasks.pipeline.meaning.corrections import match_corrections
from wearout.tasks.pipeline.meaning.languages import ENGLISH, UNKNOWN_LANGUAGE, tell_language
from wearout.tasks.pipeline.meaning.lookups import create_lookup
from wearout.tasks.pipeline.meaning.progress import has_started
from wearout.tasks.pipeline.meaning.reading import Reader
from wearout.tasks.pipeline.meaning.spelling import CHARACTERS_READ
from wearout.tasks.pipeline.meaning.status_proposals import propose_status, status_counts
from wearout.tasks.pipeline.meaning.statuses import Statuses
from wearout.tasks.pipeline.meaning.type_codes import TypeCodes

CODES_NAMED_IN_A_NOTE = 10
CASES_PER_BATCH = 100_000
TEXTS_FOR_THE_LANGUAGE = 500
FEW_TEXTS = 20_000

_OUTCOME_COLUMNS = {
    "outcome_id": "INTEGER",
    "work_type": "VARCHAR",
    "component": "VARCHAR",
    "position": "VARCHAR",
    "also_renewed": "VARCHAR[]",
    "cancelled": "BOOLEAN",
    "note": "VARCHAR",
    "overrules_component": "BOOLEAN",
    "overrules_position": "BOOLEAN",
    "scope": "VARCHAR",
    "broke_down": "BOOLEAN",
    "overhauls_assets": "VARCHAR",
    "overrules_type": "BOOLEAN",
}
_WORK_TABLES = ("cases", "outcomes", "statuses", "corrected")


def interpret(db: Connection, sheet: Sheet, settings: Settings, *, propose: bool = False) -> Sheet:
    """Rewrite a sheet of work orders in Wearout's own terms, row for row. Other kinds are left as they are.

    A row with an unknown type code or status is set aside. With `propose`, which is for showing a file that has no
    site yet, it takes the meaning that `wearout init` would propose, and the sheet's notes say so.
    """
    if sheet.kind != "work_orders":
        return sheet
    table = identifier(sheet.table)
    language = language_of(db, sheet.table)
    reader = Reader(settings.vocabulary, language)
    codes = type_codes_of(sheet, settings)
    notes = _language_note(language)
    notes += _propose_work_types(db, sheet, codes, reader) if propose else []
    notes += _look_up_statuses(db, sheet, settings, propose=propose)
    notes += match_corrections(db, sheet, settings)

    # Where texts are few, each is masked once instead of in every row.
    [(texts,)] = db.execute(f"select approx_count_distinct(description) from {table}").fetchall()
    case_text = "description" if texts <= FEW_TEXTS else _masked("description", settings)
    spellings = column_spellings(reader, _column_values(db, table))
    judge = CaseJudge(reader, codes, settings, spellings, has_texts=texts > 0)
    db.execute(
        f"""create or replace temp table meaning_cases as
        select distinct work_type as code, component, {case_text} as text from {table}"""
    )
    cases = db.execute(f"select code, component, {_masked('text', settings)} from meaning_cases order by rowid")
    outcome_ids: list[int] = []
    while batch := cases.fetchmany(CASES_PER_BATCH):
        outcome_ids += judge.outcome_ids(batch)
    create_lookup(db, "meaning_outcomes", _OUTCOME_COLUMNS, [(n, *outcome) for outcome, n in judge.outcomes.items()])
    db.execute(
        f"create or replace table {table} as {query('meaning/orders').format(orders=table, text=case_text)}",
        {"outcome_ids": ",".join(map(str, outcome_ids or [0]))},
    )
    db.execute("; ".join(f"drop table meaning_{name}" for name in _WORK_TABLES))
    return replace(sheet, notes=(*sheet.notes, *notes, *_summary(db, table)))


def type_codes_of(sheet: Sheet, settings: Settings) -> TypeCodes:
    """The type codes that hold for one sheet."""
    own = sheet.source.work_types if sheet.source else {}
    return TypeCodes(sheet.headings.get("work_type"), settings.work_types, own)


def language_of(db: Connection, table: str) -> str:
    """The language of a sheet's texts, told from rows scattered through it."""
    texts = db.execute(
        f"""select left(description, {CHARACTERS_READ}) from {identifier(table)} where description is not null
        order by hash(source_row) limit {TEXTS_FOR_THE_LANGUAGE}"""
    ).fetchall()
    return tell_language(text for (text,) in texts)


def _language_note(language: str) -> list[str]:
    if language == UNKNOWN_LANGUAGE:
        return ["Few words of the texts are known, so no spelling is corrected. Add your own under [vocabulary]."]
    return [] if language == ENGLISH else [f"The texts are read as {language.title()}."]


def _masked(column: str, settings: Settings) -> str:
    """The text to read. Long numbers are masked, as they mean nothing here and make most texts distinct."""
    text = f"left({column}, {CHARACTERS_READ})"
    own_phrases = settings.vocabulary.model_dump_json() + "".join(map(repr, settings.text_rules))
    return text if re.search(r"\d{3}", own_phrases) else f"regexp_replace({text}, '[0-9]{{3,}}', '000', 'g')"


def _column_values(db: Connection, table: str) -> Counter[str]:
    rows = db.execute(
        f"""select value, count(*) from (select component as value from {table} union all select position from {table})
        where length(value) < 100 group by value"""
    ).fetchall()
    return Counter(dict(rows))


def _propose_work_types(db: Connection, sheet: Sheet, codes: TypeCodes, reader: Reader) -> list[str]:
    texts = proposals.texts_by_code(db, sheet.table)
    unmapped = [code for code in texts if code and codes.meaning(code) is None]
    if not unmapped:
        return []
    behaviours = behaviour_by_code(db, sheet.table)
    evidence = {
        code: proposals.Evidence(rows, proposals.count_kinds(reader, its_texts), behaviours[code])
        for code, (rows, its_texts) in texts.items()
        if code
    }
    proposed = proposals.propose_work_types(evidence, codes)
    for code in unmapped:
        codes.add(code, proposed[code].meaning)
    return _at_most([_proposed("type code", code, proposed[code]) for code in unmapped])


def _look_up_statuses(db: Connection, sheet: Sheet, settings: Settings, *, propose: bool) -> list[str]:
    statuses = Statuses(settings.statuses)
    counts = status_counts(db, sheet.table, has_completion="completed_at" in sheet.headings)
    written = db.execute(f"select distinct status from {identifier(sheet.table)}").fetchall()
    meanings = {status: statuses.meaning(status) for (status,) in written}
    notes = []
    for status, (_, completed_share) in counts.items():
        if propose and meanings[status] is None:
            proposal = propose_status(status, completed_share)
            meanings[status] = proposal.meaning
            notes.append(_proposed("status", status, proposal))
    started = {status: True for status in meanings if status and has_started(status, settings.loading.started_statuses)}
    rows = [(status, meaning, started.get(status)) for status, meaning in meanings.items()]
    create_lookup(db, "meaning_statuses", {"written": "VARCHAR", "status": "VARCHAR", "has_started": "BOOLEAN"}, rows)
    notes = _at_most(notes)
    if tokens := sorted({token for status in counts for token in statuses.unknown_tokens(status)}):
        notes.append(
            f"Status tokens that are not known were passed over: {first_few(tokens, CODES_NAMED_IN_A_NOTE)}. "
            'If one means that the work was not done, map it to "cancelled" under [statuses].'
        )
    return notes


def _proposed(what: str, code: str, proposal: proposals.Proposal) -> str:
    return (
        f"The {what} {json.dumps(code[:60], ensure_ascii=False)} is shown as {proposal.meaning}, which is only a "
        f"proposal ({proposal.why}). A run sets these rows aside until it is mapped: see `wearout init`."
    )


def _at_most(notes: list[str]) -> list[str]:
    more = len(notes) - CODES_NAMED_IN_A_NOTE
    return notes if more <= 0 else [*notes[:CODES_NAMED_IN_A_NOTE], f"So are {more:,} more."]


def _summary(db: Connection, table: str) -> list[str]:
    """Where the text overruled the code."""
    rows = db.execute(
        f"""select meaning_note, count(*) from {table}
        where rule is null and meaning_note not like 'Correction %'
        group by all order by count(*) desc, meaning_note limit {CODES_NAMED_IN_A_NOTE}"""
    ).fetchall()
    return [f"{note.removesuffix('.')} ({counted(count, 'row')})." for note, count in rows]
