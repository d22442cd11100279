"""When two spellings of a class, component or position are the same name."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

UNCLASSIFIED = "unclassified"
UNSPECIFIED = "unspecified"

_IRREGULAR = {"teeth": "tooth", "feet": "foot", "knives": "knife", "lenses": "lens", "gases": "gas", "buses": "bus"}


@lru_cache(maxsize=65_536)
def name_key(name: str) -> str:
    """One key for spellings that differ in case, spacing, hyphens or an English plural."""
    text = unicodedata.normalize("NFKC", name).casefold()
    words = [_singular(word) for word in re.split(r"[\s_-]+", text) if word]
    key = ""
    for word in words:
        # "P 1-12" and "P 11-2" are different names.
        key += "-" + word if key[-1:].isdigit() and word[0].isdigit() else word
    return key or text


def nearest_names(name: str, known: Iterable[str], limit: int = 1, cutoff: float = 0.6) -> list[str]:
    """The likeliest meanings of a mistyped name. `cutoff` is the least share of letters in common."""
    from rapidfuzz import fuzz, process

    found = process.extract(name, list(known), scorer=fuzz.ratio, limit=limit, score_cutoff=100 * cutoff)
    return [each for each, _, _ in found]


def _singular(word: str) -> str:
    if word in _IRREGULAR:
        return _IRREGULAR[word]
    if len(word) < 4 or not word.isalpha() or word.endswith(("ss", "us", "is")) or word == "lens":
        return word
    if word.endswith("ies") and len(word) > 4:
        return word[:-3] + "y"
    if word.endswith(("xes", "ches", "shes", "sses")):
        return word[:-2]
    return word.removesuffix("s")
