"""Writing TOML with comments, in which the user's text stays text."""

import re
import textwrap
from collections.abc import Sequence

WIDTH = 118


def printable(text: object, limit: int = 200) -> str:
    """Text on one line, without control characters, for a comment or the terminal."""
    line = " ".join("".join(character if character.isprintable() else " " for character in str(text)).split())
    return line if len(line) <= limit else line[: limit - 3] + "..."


def string(text: str) -> str:
    """A TOML string that reads back as exactly this text."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + "".join(letter if letter.isprintable() else f"\\U{ord(letter):08X}" for letter in escaped) + '"'


def assignment(name: str, value: str | bool | Sequence[str], remark: str = "") -> str:
    """One `key = value` line."""
    key = name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else string(name)
    if isinstance(value, bool):
        text = str(value).lower()
    else:
        text = string(value) if isinstance(value, str) else f"[{', '.join(map(string, value))}]"
    return f"{key} = {text}" + (f"  # {printable(remark)}" if remark else "")


def comment(text: str) -> list[str]:
    """Lines of comment."""
    return [f"# {line}" for line in textwrap.wrap(printable(text, 1500), WIDTH - 2, break_on_hyphens=False)]
