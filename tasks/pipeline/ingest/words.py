"""The built-in headings and cell words, and how spellings are compared."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files
from itertools import zip_longest
from typing import Any

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_SHOWN_CHARACTERS = 60
_PACKAGE = "wearout.tasks.pipeline.ingest"


@cache
def reference(name: str) -> dict[str, Any]:
    """The contents of one of the TOML files here, with what the files in `languages` add under the same keys."""
    tables = tomllib.loads(files(_PACKAGE).joinpath(f"{name}.toml").read_text(encoding="utf-8"))
    for language in _languages():
        tables = _extended(
            tables, {table: added for table, added in language.items() if table in tables and name != "hints"}
        )
    return tables


@cache
def _languages() -> list[dict[str, Any]]:
    folder = files(_PACKAGE).joinpath("languages")
    paths = sorted(folder.iterdir(), key=lambda path: path.name) if folder.is_dir() else []
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths if path.name.endswith(".toml")]


def _extended(known: Any, added: Any) -> Any:
    """Tables are joined key by key, and lists of lists place by place. What is added comes last."""
    if isinstance(known, dict):
        return known | {name: _extended(known[name], more) if name in known else more for name, more in added.items()}
    if isinstance(known, list) and known and isinstance(known[0], list):
        return [(first or []) + (second or []) for first, second in zip_longest(known, added)]
    return known + added if isinstance(known, list) else known


@lru_cache(maxsize=16_384)
def key(text: str) -> str:
    """Only the letters and digits of a text, without case or accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


@cache
def word_set(name: str) -> frozenset[str]:
    """The keys of one list of words."""
    return frozenset(map(key, reference("words")[name]))


@cache
def _spellings(table: str) -> dict[str, str]:
    return {key(spelling): word for word, others in reference("words")[table].items() for spelling in [word, *others]}


def standard_word(table: str, text: str) -> str | None:
    """Wearout's word for an entry of a table of words.toml, such as `units`, if the spelling is known."""
    return _spellings(table).get(key(text))


@cache
def _blank_values() -> frozenset[str]:
    words = reference("words")
    return frozenset(word.casefold() for word in ["", *words["blanks"], *words["blank_values"]])


def is_blank(text: str) -> bool:
    """Whether a cell that should hold a number or a date says that there is none."""
    return text.casefold() in _blank_values()


def yes_or_no(text: str) -> bool | None:
    """What a flag says, or None if it is no flag."""
    word = key(re.sub(r"\.0+$", "", text)) if not re.fullmatch(r"-.*|\d*[.,]\d*[1-9]\d*", text) else text
    if word in word_set("yes") or word == "-1":  # Access and Visual Basic write true as -1.
        return True
    return False if word in word_set("no") else None


def read_failed(text: str, *, yes_means: bool = True) -> bool | None:
    """Whether a cell of a lifetimes file says that the unit failed. None if it says neither."""
    if key(text) in word_set("failed") | word_set("survived"):
        return key(text) in word_set("failed")
    flag = yes_or_no(text)
    return None if flag is None else flag == yes_means


def one_line(text: str) -> str:
    """A text with single spaces and no control characters."""
    return " ".join(_CONTROLS.sub(" ", unicodedata.normalize("NFC", text)).replace("\ufeff", "").split())


def shown(text: str) -> str:
    """A user's text, quoted and shortened for a message."""
    line = one_line(text[: 4 * _SHOWN_CHARACTERS])
    return f'"{line}"' if len(line) <= _SHOWN_CHARACTERS else f'"{line[:_SHOWN_CHARACTERS]}..."'
