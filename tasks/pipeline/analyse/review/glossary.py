"""The site's glossary: answers that say what a phrase, an activity code or an ID prefix means on every order."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.settings.meaning import Vocabulary, code_key
from wearout.tasks.foundations.tables.review import GLOSSARY_LOG
from wearout.tasks.pipeline.analyse.review.answer_log import log_answers
from wearout.tasks.pipeline.analyse.review.answers import HAS_TIME, Answer, received, settle
from wearout.tasks.pipeline.analyse.review.earlier_runs import EarlierRuns
from wearout.tasks.pipeline.analyse.workspace import Row, Workspace
from wearout.tasks.pipeline.meaning.orders import CASES_PER_BATCH, language_of
from wearout.tasks.pipeline.meaning.phrases import Phrase, PhraseFinder, phrase_of
from wearout.tasks.pipeline.meaning.reading import Reader, Reading
from wearout.tasks.pipeline.meaning.scope import scope_of

NO_PART = name_key("no part")
SUBJECTS = {"phrase": ("component", "work_type"), "activity": ("component", "work_type"), "prefix": ("asset_class",)}
"""What can be said of each kind of term."""

_CASE = ("description", "activity_code", "work_type", "component", "part_given", "type_given")
_MEANING = {
    "new_type": "VARCHAR",
    "is_renamed": "BOOLEAN",
    "new_component": "VARCHAR",
    "new_position": "VARCHAR",
    "new_renewed": "VARCHAR[]",
    "new_scope": "VARCHAR",
    "note": "VARCHAR",
}


def term_key(kind: str, term: str) -> Phrase:
    """The same for all spellings of a term."""
    return (code_key(term),) if kind == "activity" else phrase_of(term)


@dataclass(frozen=True)
class Entry:
    """An answer in force, with its term as written."""

    term: str
    meaning: str


Entries = dict[Phrase, Entry]


def apply_glossary(work: Workspace) -> None:
    """Make `glossary_log` and the view `glossed_orders`, which is `work_orders` as the glossary has them."""
    answers = received(work, EarlierRuns(work.site, GLOSSARY_LOG.name), _answers(work))
    for answer in answers:
        kind = answer.row["term_kind"]
        if answer.outcome is None and answer.subject not in SUBJECTS[kind]:
            answer.refuse(f"A {kind} can be given only {' or '.join(SUBJECTS[kind])}.")
        elif answer.outcome is None and not term_key(kind, answer.row["term"]):
            answer.refuse("Its term has no letter or digit.")
    entries: dict[tuple[str, str], Entries] = defaultdict(dict)
    for answer in settle(answers):
        kind, term = answer.row["term_kind"], answer.row["term"]
        if answer.value is not None:
            entries[kind, answer.subject][term_key(kind, term)] = Entry(term, answer.value)
    log_answers(work, answers, GLOSSARY_LOG)
    if entries:
        _store_classes(work, entries.pop(("prefix", "asset_class"), {}))
        _store_meanings(work, entries)
        work.make("review/glossed_orders", view=True)
    else:
        work.db.execute("create view glossed_orders as from work_orders")


def _answers(work: Workspace) -> Iterator[Answer]:
    """A withdrawal is an answer of nothing, to all that was said of the term."""
    said: dict[Any, set[str]] = defaultdict(set)
    for row in work.rows(f"select *, {HAS_TIME} from glossary order by sheet_id, source_row"):
        term = row["term_kind"], term_key(row["term_kind"], row["term"])
        for subject in ("component", "work_type", "asset_class"):
            if row[subject] is not None:
                said[term].add(subject)
            if row["withdraw"] and subject in said[term]:
                yield Answer(term, subject, None, dict(row))
            elif row[subject] is not None:
                yield Answer(term, subject, row[subject], dict(row))


def _store_classes(work: Workspace, classes: Entries) -> None:
    """Make `glossed_assets`. A prefix is whole words and numbers, so `P` is not that of `PU-1`. The longest counts."""
    found = {}
    for (asset_id,) in work.db.execute("select distinct asset_id from work_orders").fetchall() if classes else ():
        words = phrase_of(asset_id)
        if entry := next(filter(None, (classes.get(words[:end]) for end in range(len(words), 0, -1))), None):
            found[asset_id] = entry.meaning
    columns = {"asset_id": list(found), "new_class": list(found.values())}
    work.store("glossed_assets", columns, asset_id="VARCHAR", new_class="VARCHAR")


def _store_meanings(work: Workspace, entries: dict[tuple[str, str], Entries]) -> None:
    """Make `glossed_rows`. Orders that say the same are judged once."""
    rows: list[Row] = []
    if entries:
        glossary = Glossary(entries, work.settings.vocabulary, language_of(work.db, "work_orders"))
        found = work.db.execute(f"select distinct {', '.join(_CASE)} from work_orders")
        while batch := found.fetchmany(CASES_PER_BATCH):
            cases = (dict(zip(_CASE, values, strict=True)) for values in batch)
            rows += [case | meaning for case in cases if (meaning := glossary.meaning(case))]
    types = dict.fromkeys(_CASE[:4], "VARCHAR") | dict.fromkeys(_CASE[4:], "BOOLEAN") | _MEANING
    work.store("glossed_cases", {name: [row.get(name) for row in rows] for name in types}, **types)
    work.make("review/glossed_rows")


class Glossary:
    """An answered phrase joins the site's vocabulary, so "pin of the recoil spring" is still a pin."""

    def __init__(self, entries: dict[tuple[str, str], Entries], own: Vocabulary, language: str) -> None:
        self._parts, self._types = (entries.get(("phrase", subject), {}) for subject in SUBJECTS["phrase"])
        self._code_parts, self._code_types = (
            entries.get(("activity", subject), {}) for subject in SUBJECTS["activity"]
        )
        self._finder = PhraseFinder({*self._parts, *self._types})
        self._without_position = set(map(name_key, own.without_position))
        self._before, self._after = Reader(own, language), Reader(_taught(own, self._parts), language)

    def meaning(self, order: Row) -> Row | None:
        """The columns of `_MEANING`, or None if no answer changes the order."""
        found, code = self._finder.find(order["description"] or ""), term_key("activity", order["activity_code"] or "")
        if not found and code not in self._code_types and code not in self._code_parts:
            return None
        types = [self._types[phrase] for phrase in found if phrase in self._types] + [self._code_types.get(code)]
        typed = next((each for each in types if each), None)
        if order["type_given"] or (typed and typed.meaning == order["work_type"]):
            typed = None
        meaning: Row = {"new_type": typed.meaning} if typed else {}
        named = None
        if not order["part_given"]:
            parts = [self._parts[phrase] for phrase in found if phrase in self._parts]
            named, part = self._part(order, typed.meaning if typed else order["work_type"], parts)
            component = part.get("new_component", order["component"])
            if component is None and (by_code := self._code_parts.get(code)) and _is_part(by_code):
                named, part = by_code, {"is_renamed": True, "new_component": by_code.meaning}
            meaning |= part
        terms = " and ".join(dict.fromkeys(f'"{entry.term}"' for entry in (named, typed) if entry))
        return meaning | {"note": f"An engineer has said what is meant by {terms}."} if meaning else None

    def _part(self, order: Row, work_type: str, entries: list[Entry]) -> tuple[Entry | None, Row]:
        if not entries:
            return None, {}
        text = order["description"]
        reading = self._after.read(text)
        component, position = _subject(reading, work_type)
        parts = [entry for entry in entries if _is_part(entry)]
        entry = next((each for each in parts if name_key(each.meaning) == name_key(component or "")), None)
        if entry is None and component == _subject(self._before.read(text), work_type)[0]:
            component = order["component"]  # The answers change nothing in how the text is read.
        if component is None and parts:
            entry, component, position = parts[0], parts[0].meaning, None
        if component == order["component"]:
            return None, {}
        others = [name for name, _ in reading.renewed if name != component and work_type in ("failure", "replacement")]
        return entry or entries[0], {
            "is_renamed": True,
            "new_component": component,
            "new_position": position if component and name_key(component) not in self._without_position else None,
            "new_renewed": list(dict.fromkeys(others)) or None,
            "new_scope": scope_of(None, reading),
        }


def _is_part(entry: Entry) -> bool:
    return name_key(entry.meaning) != NO_PART


def _subject(reading: Reading, work_type: str) -> tuple[str | None, str | None]:
    """Planned work is about what it replaced."""
    if work_type == "replacement" and (reading.renewed or reading.renewed_unknown):
        return reading.renewed[0] if reading.renewed else (None, None)
    return reading.component, reading.position


def _taught(own: Vocabulary, parts: Entries) -> Vocabulary:
    """The site's vocabulary, with the answers in place of whatever it says of their phrases."""
    components = {
        name: [phrase for phrase in phrases if phrase_of(phrase) not in parts]
        for name, phrases in own.components.items()
    }
    for entry in filter(_is_part, parts.values()):
        components[entry.meaning] = [*components.pop(entry.meaning, []), entry.term]
    ignore = [*own.ignore, *(entry.term for entry in parts.values() if not _is_part(entry))]
    return own.model_copy(update={"components": components, "ignore": ignore})
