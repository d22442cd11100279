"""The terms that short texts are read with: the built-in ones, and a site's own, which win."""

import json
from collections.abc import Iterator
from functools import lru_cache
from string import ascii_lowercase
from typing import Any, NamedTuple

from wearout.tasks.foundations.settings.meaning import Vocabulary
from wearout.tasks.pipeline.meaning.builtin import builtin
from wearout.tasks.pipeline.meaning.languages import ENGLISH, OTHER_LANGUAGES, UNKNOWN_LANGUAGE, is_in_another_language
from wearout.tasks.pipeline.meaning.spelling import STOP, TAG, UNKNOWN, Speller, fold, split_words, stem

HIGHEST_NUMBERED_POSITION = 24
_NUMBER_SIGNS = ("#", "no", "nr", "number", "pos", "position")
NOUNS = frozenset({"part", "assembly", "fluid"})
_NO_GRAMMAR = {"endings": (), "compounds": False}
_NEVER_MENDED = frozenset(
    {"common", "filler", "link", "of", "and", "or", "job", "fine", "negation", "condition", "prepared", "relative"}
)

# Lists of words that the grammar treats as another kind. The list's own name stays on the term.
_SHADES = {
    "mended": "repaired",
    "modified": "repaired",
    "checked": "inspected",
    "adjusted": "inspected",
    "investigated": "inspected",
    "maintained": "routine",
    "stopped": "symptom",
    "destroyed": "symptom",
    "project": "filler",
    "accident": "symptom",
}

Phrase = tuple[str, ...]


class Term(NamedTuple):
    """What a phrase is: a `part`, an `assembly`, a `fluid`, a `position`, or a kind of word listed in english.toml."""

    kind: str
    name: str = ""
    axis: str = ""
    shade: str = ""


UNKNOWN_TERM = Term("unknown")
_SIGNS = {(STOP,): Term("stop"), (",",): Term("comma"), (TAG,): Term("filler"), ("#",): Term("filler")}


class Lexicon:
    """Turns a text into a list of terms."""

    def __init__(self, own: Vocabulary, language: str = ENGLISH) -> None:
        """English terms are known in every language, but only the language's own words are corrected."""
        is_english = language == ENGLISH
        english = builtin(ENGLISH)
        second = builtin(language if language in OTHER_LANGUAGES else "german")
        self._is_head_first = second["grammar"]["head_first"]
        self._others = {
            stem(fold(other)): word
            for spellings in (english["spellings"], second["spellings"])
            for word, others in spellings.items()
            for other in _listed(others)
        }
        self._abbreviations = {*self._others, *_NUMBER_SIGNS, "ggf", "evtl", "inkl", "incl", "bzw", "insp", "req"}
        own_terms = list(_own_terms(own))
        # A site's own word is never taken for another spelling of a built-in one.
        for phrase, _ in own_terms:
            self._others.pop(stem(fold(phrase)), None)

        in_second = {self.phrase(phrase): term for phrase, term in _builtin_terms(second, with_names=False)}
        in_english = {self.phrase(phrase): term for phrase, term in _builtin_terms(english, with_names=True)}
        # "De" is the drive end only in English.
        known = in_english | in_second if language in OTHER_LANGUAGES else in_second | in_english
        self._terms = _SIGNS | dict(_letters_and_numbers()) | known
        self._rename(own)
        self._terms |= {self.phrase(phrase): term for phrase, term in own_terms}
        self._terms.pop((), None)
        self._starts = {phrase[:length] for phrase in self._terms for length in range(1, len(phrase))}
        self.axes = [*english["positions"], "number", "wheel", "own"]

        def is_target(word: str, phrase: Phrase) -> bool:
            if phrase in in_english and (is_english or phrase not in in_second):
                return is_english
            # Every language has many words one letter from a short one of another.
            return phrase not in in_second or (len(word) >= 7 and language != UNKNOWN_LANGUAGE)

        self._speller = Speller(
            known={word for phrase in self._terms for word in phrase},
            targets={
                word
                for phrase, term in self._terms.items()
                if term.kind not in _NEVER_MENDED and (len(phrase) == 1 or term.kind in ("part", "assembly"))
                for word in phrase
                if is_target(word, phrase)
            },
            parts={phrase[-1] for phrase, term in self._terms.items() if term.kind in ("part", "assembly")},
            others=self._others,
            inflected={phrase[0] for phrase, term in in_second.items() if len(phrase) == 1 and term.kind != "filler"},
            grammar=_NO_GRAMMAR if language == UNKNOWN_LANGUAGE else second["grammar"],
            is_foreign=is_in_another_language if is_english else lambda _: False,
        )

    def phrase(self, text: str) -> Phrase:
        """A phrase of the vocabulary as it is looked up."""
        words = (stem(word) for chunk in fold(text).split() for word in split_words(chunk) if word != STOP)
        return tuple(self._others.get(word, word) for word in words)

    def spell(self, chunk: str) -> str:
        """The vocabulary's words for a piece of text that has no spaces, joined by spaces."""
        words = split_words(fold(chunk), self._abbreviations)
        spelt = [known for word in words for known in self._speller.spell(word)]
        # "FCV-101" is a tag, not an unknown thing.
        return TAG if len(spelt) > 1 and spelt[0] == UNKNOWN and spelt[1].isdigit() else " ".join(spelt)

    def terms(self, words: list[str]) -> list[Term]:
        """The longest phrase at each place, from left to right."""
        found, start = [], 0
        while start < len(words):
            phrase: Phrase = (words[start],)
            term, length = self._terms.get(phrase, UNKNOWN_TERM), 1
            for end in range(start + 1, len(words)):
                if phrase not in self._starts:
                    break
                # "L / H" and "air - con" are one phrase each.
                if words[end] in ("or", STOP) and end == start + 1 and len(words[start]) <= 3:
                    continue
                phrase = (*phrase, words[end])
                if phrase in self._terms:
                    term, length = self._terms[phrase], end + 1 - start
            found.append(UNKNOWN_TERM if term.kind == "common" else term)
            start += length
        return _head_last(found) if self._is_head_first else found

    def unknown_words(self, text: str) -> list[str]:
        """The words of a text that are in no phrase, as typed."""
        words = [word for chunk in text.lower().split() for word in split_words(chunk) if word.isalpha()]
        return [word for word in words if self.spell(word) == UNKNOWN]

    def _rename(self, own: Vocabulary) -> None:
        """A site that lists a built-in name under its own, as in `Lager = ["bearing"]`, takes all of its phrases."""
        names = {}
        for name, phrases in (*own.components.items(), *own.positions.items()):
            for phrase in map(self.phrase, (name, *phrases)):
                term = self._terms.get(phrase)
                if term and term.kind != "fluid" and term.name and self.phrase(term.name) == phrase:
                    names[term.name] = name
        self._terms = {
            phrase: term._replace(name=names.get(term.name, term.name)) for phrase, term in self._terms.items()
        }


def lexicon_for(own: Vocabulary, language: str) -> Lexicon:
    """A lexicon is slow to build and never changes, so files and stages share it."""
    return _lexicon(own.model_dump_json(), language)


@lru_cache(maxsize=16)
def _lexicon(own: str, language: str) -> Lexicon:
    return Lexicon(Vocabulary.model_construct(**json.loads(own)), language)


def _head_last(terms: list[Term]) -> list[Term]:
    """Nouns in the English order, which the grammar reads: "correa del ventilador" becomes "fan belt"."""
    ordered: list[Term] = []
    start = 0
    while start < len(terms):
        end = start + 1
        if terms[start].kind in NOUNS:
            for index in range(start + 1, len(terms)):
                if terms[index].kind in NOUNS:
                    end = index + 1
                elif terms[index].kind not in ("of", "filler", "position"):
                    break
        run = terms[start:end]
        ordered += run if len(run) == 1 else [term for term in reversed(run) if term.kind != "of"]
        start = end
    return ordered


def _listed(phrases: str) -> list[str]:
    return [phrase.strip() for phrase in phrases.split(",") if phrase.strip()]


def _builtin_terms(language: dict[str, Any], *, with_names: bool) -> Iterator[tuple[str, Term]]:
    # Later entries win, so everyday words come first.
    for kind, phrases in reversed(language["words"].items()):
        term = Term(_SHADES[kind], shade=kind) if kind in _SHADES else Term(kind)
        yield from ((phrase, term) for phrase in _listed(phrases))
    for name, phrases in language["fluids"].items():
        yield from ((phrase, Term("fluid", name)) for phrase in _listed(phrases))
    tables = [("assembly", "", language["assemblies"]), ("part", "", language["parts"])]
    for kind, axis, table in tables + [("position", axis, table) for axis, table in language["positions"].items()]:
        for name, phrases in table.items():
            yield from ((phrase, Term(kind, name, axis)) for phrase in [name] * with_names + _listed(phrases))


def _letters_and_numbers() -> Iterator[tuple[Phrase, Term]]:
    yield from (((letter,), Term("filler")) for letter in ascii_lowercase)
    for number in map(str, range(1, HIGHEST_NUMBERED_POSITION + 1)):
        yield (number,), Term("filler")
        yield from (((sign, number), Term("position", number, "number")) for sign in _NUMBER_SIGNS)
        yield from (((side + number,), Term("position", side.upper() + number, "wheel")) for side in "lr")


def _own_terms(own: Vocabulary) -> Iterator[tuple[str, Term]]:
    yield from ((phrase, Term("filler")) for phrase in own.ignore)
    for kind in ("replaced", "overhauled", "repaired", "inspected", "not_needed"):
        yield from ((phrase, Term(kind, shade="mended" * (kind == "repaired"))) for phrase in getattr(own, kind))
    for name, phrases in own.positions.items():
        # A bare "A" or "1" in a text is rarely the position of that name.
        named = [name] * (len(name) > 1 or not phrases)
        yield from ((phrase, Term("position", name, "own")) for phrase in named + phrases)
    for name, phrases in own.components.items():
        yield from ((phrase, Term("part", name, "own")) for phrase in [name, *phrases])
