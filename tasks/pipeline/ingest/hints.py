"""What the single words of a heading suggest, where the whole of it is not known."""

import re
import unicodedata
from functools import cache, lru_cache

from wearout.tasks.pipeline.ingest.words import key, reference

_UNSPACED = re.compile(r"[\u0e00-\u0e7f\u3040-\u9fff\uac00-\ud7af]")
_WORD_BREAK = re.compile(r"[\W\d_]+|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")


@lru_cache(maxsize=4096)
def suggested_by(text: str) -> frozenset[str]:
    """The lists of hints.toml that have a word of this text."""
    unspaced = {name for name, (_, _, anywhere) in _lists().items() if any(part in text for part in anywhere)}
    return frozenset(unspaced).union(*hints_by_word(text))


def hints_by_word(text: str) -> list[frozenset[str]]:
    """For each word of a text, the lists that have it."""
    return [_lists_with(word) for word in _WORD_BREAK.split(unicodedata.normalize("NFKC", text[:200])) if word]


@lru_cache(maxsize=16_384)
def _lists_with(word: str) -> frozenset[str]:
    bare = key(word)
    return frozenset(
        name
        for name, (whole, starts, anywhere) in _lists().items()
        if bare in whole or bare.startswith(starts) or any(part in word for part in anywhere)
    )


@cache
def _lists() -> dict[str, tuple[set[str], tuple[str, ...], list[str]]]:
    """Each list's whole words, starts of words, and words of scripts that have no spaces."""
    return {
        name: (
            set(map(key, words)),
            tuple(key(word) for word in words if word.endswith("*")),
            [word for word in words if _UNSPACED.search(word)],
        )
        for name, words in reference("hints").items()
        if isinstance(words, list)
    }
