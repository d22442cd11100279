"""Finding phrases in short texts of any language, and the prefixes of asset IDs."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from wearout.tasks.pipeline.meaning.spelling import CHARACTERS_READ, fold, stem

Phrase = tuple[str, ...]

# Thai, Lao, Khmer, Japanese, Chinese and Korean do not set every word apart, so each sign counts as one.
_UNSPACED = "\u0e00-\u0eff\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af"
_MARKS = "\u0300-\u036f\u064b-\u065f\u0900-\u0963\u0980-\u0dff"
_WORD = re.compile(rf"[{_UNSPACED}]|\d+|(?:[^\W\d_{_UNSPACED}]|[{_MARKS}])+")
_SIGN = re.compile(f"[{_UNSPACED}]")
_ID_STEM = re.compile(r"[\W\d_]*[^\W\d_]+(?:[^\d(]*[^\W\d_])?")
_NUMBER_SIGN = re.compile(r"(?i)(?<=\w)[\W_]+(?:no|nr|num|number)$")
_ID_SERIES = re.compile(r"[\W_]*\d+(?=[\W_]+\d)")


def written_words(text: str) -> list[str]:
    """A text's words and numbers, in lower case."""
    return _WORD.findall(text[:CHARACTERS_READ].lower())


@lru_cache(maxsize=65_536)
def word_key(word: str) -> str:
    """The same for spellings that differ in case, accents or an English plural."""
    return word if is_sign(word) else stem(fold(word) or word)


def is_sign(word: str) -> bool:
    """Whether it is one character of a script without spaces."""
    return _SIGN.match(word) is not None


def phrase_of(text: str) -> Phrase:
    return tuple(map(word_key, written_words(text)))


class PhraseFinder:
    """Finds given phrases as whole words."""

    def __init__(self, phrases: Iterable[Phrase]) -> None:
        self._by_first: dict[str, list[Phrase]] = {}
        for phrase in phrases:
            self._by_first.setdefault(phrase[0], []).append(phrase)

    def find(self, text: str) -> list[Phrase]:
        """Those that the text has: the longest first, and among equals the first in the text."""
        words = phrase_of(text)
        found = [
            phrase
            for at, word in enumerate(words)
            for phrase in self._by_first.get(word, ())
            if words[at : at + len(phrase)] == phrase
        ]
        return sorted(dict.fromkeys(found), key=len, reverse=True)


def prefixes_of(asset_id: str) -> Iterator[str]:
    """What may name an asset's class: `DT` and `DT090` for `DT090-0534`, and `HOT PRESS` for `HOT PRESS NO 4`."""
    if found := _ID_STEM.match(asset_id[:CHARACTERS_READ]):
        yield _NUMBER_SIGN.sub("", found[0])
        if series := _ID_SERIES.match(asset_id, found.end()):
            yield asset_id[: series.end()]
