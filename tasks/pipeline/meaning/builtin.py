"""The built-in codes and terms, which are kept as TOML in the data folder."""

import re
import tomllib
import unicodedata
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def builtin(name: str) -> dict[str, Any]:
    """The contents of one data file, by its name without `.toml`."""
    return tomllib.loads(files(__package__).joinpath("data", f"{name}.toml").read_text(encoding="utf-8"))


@cache
def names_of(kind: str) -> frozenset[str]:
    """The components in one list of `[kinds]` in english.toml."""
    return frozenset(builtin("english")["kinds"][kind])


def plain_words(text: str) -> list[str]:
    """The runs of letters and digits in a text, in lower case."""
    return "".join(character if character.isalnum() else " " for character in text.casefold()).split()


def bare_words(text: str) -> list[str]:
    """The same without accents, which people often leave off."""
    return plain_words(text if text.isascii() else re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)))
