"""From words as people type them to the words of the vocabulary."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from wearout.tasks.foundations.names import name_key

UNKNOWN, TAG, STOP = "?", "0", "."
MAX_WORD_LENGTH = 40
CHARACTERS_READ = 400
"""Of each text."""

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "'": "", "\N{RIGHT SINGLE QUOTATION MARK}": "", "`": ""})
_PIECES = re.compile(r"[^\W_]+|[,;:.()!?&+#@/~\N{EN DASH}-]")
_NUMBERED = re.compile(r"(no|nr)(\d+)")
_SIGNS = {"&": "and", "+": "and", ",": ",", "#": "#", "@": "at"}
_ELIDED = re.compile(r"\b([ldn]|dell|all|sull|nell)['\N{RIGHT SINGLE QUOTATION MARK}]", re.IGNORECASE)
_ACCENTS = re.compile("[\u0300-\u036f]")
# German words that look like English plurals.
_NOT_PLURAL = frozenset({"links", "rechts", "falls"})
_VOWELS = frozenset("aeiouy")
_SOUND_ALIKE = tuple(map(frozenset, ("sz", "ckq", "bv", "fv", "mn")))
_SOUND_ALIKE_BEFORE_E_OR_I = tuple(map(frozenset, ("csz", "gj")))
_SILENT = frozenset({"ck", "tc", "xh"})
"""Pairs of letters that sound like one."""
_INFINITIVES = ("ar", "er", "ir", "are", "ere")
LONG_WORD = 8
"""Few words lie a slip away from a word of this many letters, except its own other forms."""


def fold(text: str) -> str:
    """Lower case, with umlauts written out, and without accents or apostrophes. "D'huile" is two words."""
    if text.isascii() and "'" not in text:
        return text.lower()
    text = unicodedata.normalize("NFKC", _ELIDED.sub(r"\1-", text)).casefold().translate(_UMLAUTS)
    return _ACCENTS.sub("", unicodedata.normalize("NFD", text))


def root(word: str, known: Container[str], endings: Sequence[Sequence[str]]) -> str | None:
    """The known word of which this is a form. Each of `endings` is an ending and what the known word has instead."""
    if word in known:
        return word
    for ending, instead in endings:
        if word.endswith(ending) and len(base := word.removesuffix(ending) + instead) > 3 and base in known:
            return base
    return None


def stem(word: str) -> str:
    """A folded word without its English plural."""
    return word if word in _NOT_PLURAL or word[-1] not in "sht" else name_key(word)


def split_words(chunk: str, abbreviations: Container[str] = ()) -> Iterator[str]:
    """The words and signs of a folded text without spaces.

    `l/h` is two words, `seal/sleeve` has an `or`, and the dot of an abbreviation ends no sentence.
    """
    if chunk.isalpha():
        yield chunk
        return
    pieces = _PIECES.findall(chunk)
    for index, piece in enumerate(pieces):
        before = pieces[index - 1] if index else ""
        after = pieces[index + 1] if index + 1 < len(pieces) else ""
        if piece.isalnum():
            numbered = _NUMBERED.fullmatch(piece)
            yield from numbered.groups() if numbered else (piece,)
        elif piece in _SIGNS:
            yield _SIGNS[piece]
        elif piece == "/":
            if len(before) != 1 and len(after) != 1:
                yield "or"
        elif piece == ".":
            if len(before) != 1 and before not in abbreviations:
                yield STOP
        elif piece != "-" or not (before and after):
            yield STOP


class Speller:
    """Finds the known word or words that a typed word stands for."""

    def __init__(
        self,
        known: Iterable[str],
        targets: Iterable[str],
        parts: Container[str],
        others: Mapping[str, str],
        inflected: Iterable[str],
        grammar: Mapping[str, Any],
        is_foreign: Callable[[str], bool],
    ) -> None:
        """`targets` are the known words worth mending a typo for; `others` maps other spellings to known words.

        The targets in `parts` name a part, and only a safe match is mended into one of those.
        `inflected` are the words that take the endings and compounds of `grammar`. A foreign word is never mended.
        """
        self._known = {word: word for word in known} | dict(others)
        self._inflected, self._grammar, self._is_foreign = set(inflected), grammar, is_foreign
        if grammar.get("head_first"):
            self._inflected |= {other for other, word in others.items() if word in self._inflected}
        self._parts = parts
        self._targets = sorted(word for word in set(targets) if len(word) >= 4)

    def spell(self, word: str) -> tuple[str, ...]:
        """The vocabulary's words for one folded word: `TAG` if it has digits, and `UNKNOWN` if nothing fits."""
        if known := self._known.get(word) or self._known.get(stem(word)):
            return (known,)
        if not word.isalpha():
            return (TAG,)
        if not 4 <= len(word) <= MAX_WORD_LENGTH:
            return (UNKNOWN,)
        if known := self._root(word):
            return (known,)
        guess = self._mended(word) or self._mended(stem(word)) or self._compound(word)
        return guess if guess and not self._is_foreign(word) else (UNKNOWN,)

    def _root(self, word: str) -> str | None:
        found = root(word, self._inflected, self._grammar["endings"])
        return self._known[found] if found else None

    def _mended(self, word: str) -> tuple[str, ...]:
        """The one target that is a slip away, or that a text cut at its field's length leaves the start of."""
        near = {target for key in _without_one_letter(word) for target in self._near.get(key, ())}
        slips = {target: slip for target in near if (slip := _slip(word, target)) is not None}
        if slips:
            likeliest = sorted(target for target in slips if slips[target] == min(slips.values()))
            # "Replace" and "replaced" may tie. Two different words may not.
            is_one = len({target[:6] for target in likeliest}) == 1
            return (likeliest[0],) if is_one and self._may_become(word, likeliest[0]) else ()
        longer = self._by_start.get(word[:6], ()) if len(word) >= 6 else ()
        whole = [target for target in longer if target.startswith(word) and len(target) - len(word) <= 3]
        return (whole[0],) if len(whole) == 1 and self._may_become(word, whole[0]) else ()

    def _may_become(self, word: str, target: str) -> bool:
        is_verb = self._grammar.get("head_first") and word.endswith(_INFINITIVES) and word[-3:] != target[-3:]
        return target not in self._parts or (not is_verb and _is_safe(word, target))

    def _compound(self, word: str) -> tuple[str, ...]:
        """Words run together. A German or Dutch compound may start with an unknown word; an English one may not."""
        if not self._grammar["compounds"]:
            return ()
        for cut in range(2, len(word) - 1):
            start, end = word[:cut], word[cut:]
            last = self._root(end)
            if last and (len(last) >= 5 or last in self._grammar["short_heads"]):
                first = self._root(start) or (self._known.get(start) if len(start) > 3 else None)
                return (*((first,) if first else self._compound(start)), last)
            if min(len(start), len(end)) >= 4 and start in self._known and stem(end) in self._known:
                return (self._known[start], self._known[stem(end)])
        return ()

    @cached_property
    def _near(self) -> dict[str, list[str]]:
        """Two words within one edit of each other share a key here, which spares comparing each word with all."""
        index = defaultdict(list)
        for target in self._targets:
            for key in _without_one_letter(target):
                index[key].append(target)
        return index

    @cached_property
    def _by_start(self) -> dict[str, list[str]]:
        index = defaultdict(list)
        for target in self._targets:
            index[target[:6]].append(target)
        return index


def _without_one_letter(word: str) -> list[str]:
    return [word, *(word[:index] + word[index + 1 :] for index in range(1, len(word)))]


def _slip(word: str, target: str) -> int | None:
    """How unlikely the slip from a target to a word is, from 0. The two share a key of `_without_one_letter`.

    Short words lie close together, so the shorter the target, the fewer kinds of slip are believed.
    """
    # "Leaving" and "leaking" are as close as "leave" and "leak".
    ending = next((ending for ending in ("ing", "ed", "er") if word.endswith(ending) and target.endswith(ending)), "")
    is_long = len(target) >= 6 and len(target) - len(ending) >= 5
    if len(word) < len(target):
        return 1 if len(target) >= 6 or not target.startswith(word) else None
    if len(word) > len(target):
        doubled = any(word[:at] + word[at + 1 :] == target for at in range(1, len(word)) if word[at] == word[at - 1])
        return 0 if doubled else 2 if is_long else None
    wrong = [at for at in range(len(word)) if word[at] != target[at]]
    if len(wrong) == 2 and wrong[1] - wrong[0] == 1 and sorted(word) == sorted(target):
        return 0
    if len(wrong) == 1:
        vowels = {word[wrong[0]], target[wrong[0]]} <= set("aeiou")
        return 3 if is_long or (vowels and len(target) >= 7) else None
    return 4 if len(target) >= 9 else None


def _is_safe(word: str, target: str) -> bool:
    """Whether a slip is of a kind that seldom makes another real word, as "reporte" is beside "resorte".

    Another ending makes another form: "alternado" is no "alternador". Another consonant makes another word.
    """
    at = next((at for at, pair in enumerate(zip(word, target, strict=False)) if pair[0] != pair[1]), None)
    is_long = len(target) >= LONG_WORD
    if at is None:
        is_doubled = {word[-2:], target[-2:]} & {word[-1] * 2}
        is_cut = len(target) > len(word) > LONG_WORD and word[-1] not in _VOWELS
        return bool(is_doubled) or is_cut
    if len(word) != len(target):
        longer = max(word, target, key=len)
        before, letter, after = longer[at - 1], longer[at], longer[at + 1]
        if letter == before or is_long:
            return True
        is_in_cluster = _VOWELS.isdisjoint({before, after})
        if longer == word:
            return letter not in _VOWELS
        if letter in _VOWELS:
            return len(target) >= 6 or is_in_cluster
        return len(target) >= 6 and (is_in_cluster or not _SILENT.isdisjoint({before + letter, letter + after}))
    if sorted(word) == sorted(target):
        return True
    if word[at + 1 :] != target[at + 1 :] or at == len(word) - 1:
        return word[-1] == target[-1]
    letters = {word[at], target[at]}
    if letters <= _VOWELS:
        return is_long or not _VOWELS.isdisjoint(word[:at])
    is_soft = word[at + 1] in "ei"
    return any(letters <= alike for alike in (*_SOUND_ALIKE, *(_SOUND_ALIKE_BEFORE_E_OR_I if is_soft else ())))
