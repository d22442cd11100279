"""Writing TOML with comments, in which the user's text stays text."""

import re
import textwrap
from collections.abc import Mapping
from datetime import date
from typing import Any

from wearout.tasks.foundations.questions import CONFIRM, DECIDE
from wearout.tasks.foundations.text import excerpt

WIDTH = 118


def string(text: str) -> str:
    """A TOML string that reads back as exactly this text."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + "".join(letter if letter.isprintable() else f"\\U{ord(letter):08X}" for letter in escaped) + '"'


def spelt(value: Any) -> str:
    """A value on one line."""
    if isinstance(value, bool | int | float | date):
        return str(value).lower()
    if isinstance(value, Mapping):
        return f"{{ {', '.join(assignment(name, inner) for name, inner in value.items())} }}"
    return string(value) if isinstance(value, str) else f"[{', '.join(map(spelt, value))}]"


def assignment(name: str, value: Any, remark: str = "") -> str:
    """One `key = value` line."""
    key = name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else string(name)
    return f"{key} = {spelt(value)}" + (f"  # {excerpt(remark, 400)}" if remark else "")


def proposed(name: str, value: Any, why: str, *, is_sure: bool) -> str:
    """A line to confirm, or else one to decide, which is not in effect."""
    return (
        assignment(name, value, f"{CONFIRM}: {why}") if is_sure else f"# {assignment(name, value, f'{DECIDE}: {why}')}"
    )


def comment(text: str) -> list[str]:
    """Lines of comment."""
    return [f"# {line}" for line in textwrap.wrap(excerpt(text, 1500), WIDTH - 2, break_on_hyphens=False)]
