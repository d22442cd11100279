"""`frequent_terms`: the phrases, activity codes and ID prefixes for which one answer would settle the most."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property

from wearout.sql import query
from wearout.tasks.foundations.tables.review import FREQUENT_TERMS
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.review.glossary import term_key
from wearout.tasks.pipeline.analyse.workspace import Row, Workspace
from wearout.tasks.pipeline.meaning.languages import tell_language
from wearout.tasks.pipeline.meaning.phrases import Phrase, PhraseFinder, is_sign, prefixes_of, word_key, written_words
from wearout.tasks.pipeline.meaning.reading import Reader
from wearout.tasks.pipeline.meaning.vocabulary import NOUNS

TEXTS_READ = 4000
"""Of those with most at stake in failures that name no part, and again of those with most at stake in all."""
WORDS_READ = 40
TERMS_LISTED = 300
OTHER_PHRASES_LISTED = 150
"""For their orders as a whole, so that a part or a type that is misread can be put right."""
LONGEST_PHRASE = 3
STANDS_FOR = 0.8
"""A phrase is listed in place of a shorter one when it has this share of what is at stake in that."""
BELONGS_WITH = 0.5
"""With less than this share of any of its words, a phrase is a chance meeting of them, and is not listed."""
LEAST_ORDERS_FOR_A_PHRASE = 3
SAMPLES = 3

_SUMMED = ("orders", "cost", "downtime_hours", "unnamed_failures", "unnamed_cost", "unnamed_hours")
_TAG = re.compile(r"\b[A-Za-z]{1,3}-?(?=[0-9])")
_GRAMMAR = frozenset({"filler", "link", "of", "and", "or", "negation", "condition", "relative", "position", "fine"})


@dataclass
class Term:
    """`sources` are the rows of sql/review/term_sources.sql that have it."""

    written: str
    sources: list[Row] = field(default_factory=list)

    @cached_property
    def stakes(self) -> tuple[int, int]:
        return self.total("unnamed_stake"), self.total("stake")

    def total(self, column: str) -> int:
        return sum(source[column] for source in self.sources)


Terms = dict[Phrase, Term]


@stage("frequent_terms", reads="corrected_orders register glossary_log", writes="frequent_terms")
def list_frequent_terms(work: Workspace) -> None:
    """Terms that have an answer come last, however rare, so that it can be changed."""
    work.make("review/staked_orders", view=True)
    sources = defaultdict(list)
    for row in work.db.sql(query("review/term_sources"), params={"texts": TEXTS_READ}).to_arrow_table().to_pylist():
        sources[row["term_kind"]].append(row)
    answered: dict[str, Terms] = defaultdict(dict)
    answers: dict[tuple[str, Phrase], list[str]] = defaultdict(list)
    for row in work.rows("from glossary_log where outcome = 'in_force' and answer is not null order by subject"):
        key = term_key(row["term_kind"], row["term"])
        answered[row["term_kind"]][key] = Term(row["term"])
        answers[row["term_kind"], key].append(row["answer"])
    ranked = {
        "phrase": _phrases(work, sources["phrase"], answered["phrase"]),
        "activity": _by_stake("activity", sources["activity"], lambda code: [code], answered["activity"]),
        "prefix": _by_stake("prefix", sources["prefix"], prefixes_of, answered["prefix"]),
    }
    rows = [
        _row(term) | {"term_kind": kind, "rank": rank, "answer": ", ".join(answers[kind, key]) or None}
        for kind, terms in ranked.items()
        for rank, (key, term) in enumerate([*terms.items(), *answered[kind].items()], 1)
    ]
    work.store("frequent_terms", {column.name: [row[column.name] for row in rows] for column in FREQUENT_TERMS.columns})


def _by_stake(
    kind: str, sources: list[Row], terms_in: Callable[[str], Iterator[str] | list[str]], answered: Terms
) -> Terms:
    """A longer prefix is listed only where it tells some of the shorter one's assets from others."""
    terms: Terms = {}
    shorter: dict[Phrase, Phrase] = {}
    for source in sources:
        keys = [(term_key(kind, written), written) for written in terms_in(source["text"])]
        for key, written in keys:
            terms.setdefault(key, Term(written)).sources.append(source)
        shorter |= {key: keys[0][0] for key, _ in keys[1:]}
        words = term_key(kind, source["text"]) if answered else ()
        for term in filter(None, (answered.get(words[:end]) for end in range(1, len(words) + 1))):
            term.sources.append(source)
    for key, stem in shorter.items():
        if not 1 < len(terms[key].sources) < len(terms[stem].sources):
            del terms[key]
    order = sorted(terms.keys() - answered.keys(), key=lambda key: (key in shorter, -terms[key].stakes[1], key))
    return {key: terms[key] for key in order[:TERMS_LISTED]}


def _phrases(work: Workspace, sources: list[Row], answered: Terms) -> Terms:
    """First those that may name the part in failures that have none, and then the rest."""
    if not sources:
        return {}
    reader = Reader(work.settings.vocabulary, tell_language(source["text"] for source in sources[:500]))

    @cache
    def kind_of(word: str) -> str:
        """`noun` for a word that may be a part, `work` for one of a fault or an action, and else nothing."""
        if is_sign(word):
            return "noun"
        if (word_key(word),) in answered:
            return ""
        kinds = {term.kind for term in reader.terms(word)} if len(word) > 1 and not word.isdigit() else set()
        return "" if kinds <= _GRAMMAR else "noun" if kinds & {"unknown", *NOUNS} else "work"

    terms: Terms = {}
    finder = PhraseFinder(answered)
    for source in sources:
        words = written_words(_TAG.sub("0", source["text"]))[:WORDS_READ]
        for key, written in dict(_runs(words, kind_of)).items():
            terms.setdefault(key, Term(written)).sources.append(source)
        for key in finder.find(source["text"]) if answered else ():
            answered[key].sources.append(source)
    terms = {
        key: term
        for key, term in terms.items()
        if key not in answered
        and (len(key) == 1 + is_sign(key[0]) or term.total("orders") >= LEAST_ORDERS_FOR_A_PHRASE)
    }
    nouns = {key: term for key, term in terms.items() if all(kind_of(w) == "noun" for w in written_words(term.written))}
    first = _ranked(nouns, 0)[:TERMS_LISTED]
    listed = set(first)
    rest = [key for key in _ranked(terms, 1) if key not in listed and terms[key].total("orders") > 1]
    return {key: terms[key] for key in first + rest[:OTHER_PHRASES_LISTED]}


def _runs(words: list[str], kind_of: Callable[[str], str]) -> Iterator[tuple[Phrase, str]]:
    """Each short run of words that mean something. In a script without spaces, each run of two to four signs."""
    keys = list(map(word_key, words))
    for start, first in enumerate(words):
        signs = is_sign(first)
        for end in range(start + 1, min(start + LONGEST_PHRASE + signs, len(words)) + 1):
            if not kind_of(words[end - 1]) or is_sign(words[end - 1]) != signs:
                break
            if end - start > signs:
                yield tuple(keys[start:end]), ("" if signs else " ").join(words[start:end])


def _ranked(terms: Terms, measure: int) -> list[Phrase]:
    """By one of `Term.stakes`, without the words that nearly always come in one longer phrase."""
    stakes = {key: term.stakes[measure] for key, term in terms.items() if term.stakes[measure]}
    for key in list(stakes):
        size = 1 + is_sign(key[0])
        pieces = (key[at : at + size] for at in range(len(key) - size + 1)) if len(key) > size else ()
        shorter = [terms[piece].stakes[measure] for piece in pieces if piece in terms]
        if shorter and stakes[key] < BELONGS_WITH * min(shorter):
            del stakes[key]
    within = {
        part
        for key, stake in stakes.items()
        for part in (key[1:], key[:-1])
        if part in stakes and stake >= STANDS_FOR * stakes[part]
    }
    return sorted(stakes.keys() - within, key=lambda key: (-stakes[key], key))


def _row(term: Term) -> Row:
    readings: Counter[str] = Counter()
    for source in term.sources:
        readings[source["read_as"]] += source["orders"]
    samples = dict.fromkeys(source["sample"][:100] for source in term.sources[: 5 * SAMPLES] if source["sample"])
    return {name: term.total(name) for name in _SUMMED} | {
        "term": term.written,
        "read_as": "; ".join(f"{reading} ({count:,})" for reading, count in readings.most_common(SAMPLES)) or None,
        "samples": " | ".join(list(samples)[:SAMPLES]) or None,
    }
