"""Telling the language of a file's texts, so that no word is corrected into another language."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache

from wearout.tasks.pipeline.meaning.builtin import builtin
from wearout.tasks.pipeline.meaning.spelling import MAX_WORD_LENGTH, fold, root, stem

ENGLISH = "english"
"""English and German, which are read together."""
UNKNOWN_LANGUAGE = "unknown"
OTHER_LANGUAGES = ("spanish", "portuguese", "french", "italian", "dutch", "indonesian")

# Shares of a file's words. Above the first, no other language is loaded.
PLAINLY_ENGLISH = 0.85
# Plants mix English into their own language ("ganti bearing"), so a minority of another language's words decides.
ANOTHER_LANGUAGE = 0.15
HARDLY_ENGLISH = 0.25
WORDS_TO_JUDGE_BY = 8

_WORD = re.compile(r"\b[^\W\d_]{3,}\b")


def tell_language(texts: Iterable[str]) -> str:
    """The language that knows most of the words that English and German do not."""
    words = Counter(word for text in texts for word in _WORD.findall(fold(text)))
    foreign = Counter({word: uses for word, uses in words.items() if not _is_english_or_german(word)})
    english = words.total() - foreign.total()
    if english >= PLAINLY_ENGLISH * words.total():
        return ENGLISH
    known = {name: sum(uses for word, uses in foreign.items() if _knows(name, word)) for name in OTHER_LANGUAGES}
    best = max(known, key=known.__getitem__)
    if known[best] >= ANOTHER_LANGUAGE * words.total():
        return best
    is_unreadable = english < HARDLY_ENGLISH * words.total() and len(words) >= WORDS_TO_JUDGE_BY
    return UNKNOWN_LANGUAGE if is_unreadable else ENGLISH


def is_in_another_language(word: str) -> bool:
    """Whether a folded word is right as it stands in one of the other languages."""
    return any(_is_listed(name, word) for name in OTHER_LANGUAGES)


def _is_english_or_german(word: str) -> bool:
    return stem(word) in _words(ENGLISH) or _knows("german", word)


def _is_listed(language: str, word: str) -> bool:
    words = _words(language)
    return stem(word) in words or root(word, words, builtin(language)["grammar"]["endings"]) is not None


def _knows(language: str, word: str) -> bool:
    if _is_listed(language, word):
        return True
    ends = (word[cut:] for cut in range(3, min(len(word), MAX_WORD_LENGTH) - 4))
    return builtin(language)["grammar"]["compounds"] and not _words(language).isdisjoint(ends)


@cache
def _words(language: str) -> frozenset[str]:
    data = builtin(language)
    tables = [data[name] for name in ("spellings", "assemblies", "parts", "fluids", "words")]
    tables += data["positions"].values()
    phrases = [phrases for table in tables for phrases in table.values()]
    names = [name for table in tables for name in table] if language == ENGLISH else []
    return frozenset(map(stem, _WORD.findall(fold(" ".join(phrases + names)))))
