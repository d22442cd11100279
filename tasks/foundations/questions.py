"""The lines of wearout.toml that are still a guess.

A question is one line, `key = value  # DECIDE: why`, with a `#` before it until it is answered. A `CONFIRM` line is
in effect as it stands. A comment that starts with `CONFIRM:` is about the table below it.
"""

import re
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.figures import counted
from wearout.tasks.foundations.settings.load import settings_text
from wearout.tasks.foundations.settings.sources import ReadingSite
from wearout.tasks.foundations.site import SETTINGS_FILE, Site

DECIDE, CONFIRM = "DECIDE", "CONFIRM"
_MARK = re.compile(rf"#\s*({DECIDE}|{CONFIRM}):\s*")


@dataclass(frozen=True)
class Question:
    """One line of wearout.toml that is marked DECIDE or CONFIRM."""

    line: int
    """Counted from 1."""
    mark: str
    why: str
    table: tuple[str | int, ...]
    """The path of its table, such as `("sources", 0, "columns")`."""
    key: str | None = None
    """None where it is about the whole table."""
    guess: Any = None
    in_effect: bool = True

    @property
    def setting(self) -> str:
        """Such as `sources.columns.asset_id`."""
        return ".".join(part for part in (*self.table, self.key) if isinstance(part, str))

    def __str__(self) -> str:
        return f"{SETTINGS_FILE}, line {self.line} ({self.setting}): {self.why}"


def open_questions(site: Site) -> list[Question]:
    """What is still a guess in a site's settings, in the order of the file."""
    path = site.root / SETTINGS_FILE
    return questions_in(settings_text(path)) if path.exists() else []


def refuse_undecided(site: Site) -> None:
    """Stop a run whose results would rest on a question that is not answered."""
    if not site.settings.site.wait_for_answers:
        return
    if undecided := [question for question in open_questions(site) if question.mark == DECIDE]:
        raise WearoutError(
            f"The results depend on {counted(len(undecided), 'open question')}. Answer with `wearout confirm SITE`, "
            "or correct each of these lines and take off its first #:\n" + "\n".join(map(str, undecided))
        )


def questions_in(text: str) -> list[Question]:
    """The open questions in valid settings. One is answered once its key has a value, however that was written."""
    if not _MARK.search(text):
        return []
    values = tomllib.loads(text)
    return [question for question in _marked_lines(text) if not _is_answered(question, values)]


def with_best_guesses(text: str) -> str:
    """The settings as they would be if each DECIDE line were accepted."""
    lines = text.split("\n")
    for question in questions_in(text):
        if question.mark == DECIDE:
            lines[question.line - 1] = lines[question.line - 1].lstrip("# \t")
    return "\n".join(lines)


def _marked_lines(text: str) -> Iterator[Question]:
    table: tuple[str | int, ...] = ()
    entries: dict[str, int] = {}
    waiting: tuple[int, str] | None = None
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line.startswith("[") and (header := _parsed(line)):
            table = _path(header, entries)
            if waiting:
                yield Question(waiting[0], CONFIRM, waiting[1], table)
        elif (mark := _MARK.match(line)) and mark[1] == CONFIRM:
            waiting = number, line[mark.end() :]
            continue
        elif waiting and line.startswith("#"):
            waiting = waiting[0], f"{waiting[1]} {line.lstrip('# ')}"
            continue
        waiting = None
        # The user's own text may hold a mark too, inside quotes.
        for mark in _MARK.finditer(line) if not line.startswith("[") else ():
            if found := _parsed(line[: mark.start()].lstrip("# \t")):
                ((key, guess),) = found.items()
                yield Question(number, mark[1], line[mark.end() :], table, key, guess, not line.startswith("#"))
                break


def _parsed(line: str) -> dict[str, Any] | None:
    with suppress(tomllib.TOMLDecodeError):
        return tomllib.loads(line)
    return None


def _path(header: dict[str, Any], entries: dict[str, int]) -> tuple[str | int, ...]:
    """`entries` has the number of the latest table in each array of tables."""
    path: list[str | int] = []
    while header:
        ((name, inner),) = header.items()
        if isinstance(inner, list):
            entries[name] = entries.get(name, -1) + 1
        path += [name, entries[name]] if name in entries else [name]
        header = inner if isinstance(inner, dict) else {}
    return tuple(path)


def _is_answered(question: Question, values: dict[str, Any]) -> bool:
    if question.in_effect:
        return question.mark == DECIDE
    table: Any = values
    with suppress(LookupError, TypeError):
        for part in question.table:
            table = table[part]
    if question.key == "work_types" and isinstance(question.guess, dict):
        return question.key in table or question.guess.keys() <= values.get("work_types", {}).keys()
    if question.table[-1:] == ("constants",) and question.table[0] == "sources":
        with suppress(LookupError):
            if values["sources"][question.table[1]]["columns"][question.key]:
                return True
    is_set_for_site = question.key in ReadingSite.model_fields and question.key in values.get("site", {})
    return question.key in table or is_set_for_site
