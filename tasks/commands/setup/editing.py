"""Changing wearout.toml in place. Comments, order and spacing stay as the user left them."""

import os
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

import tomlkit

from wearout.tasks.commands.setup.toml_text import assignment
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.questions import Question
from wearout.tasks.foundations.settings import parse_settings
from wearout.tasks.foundations.settings.load import settings_text
from wearout.tasks.foundations.text import excerpt

ANSWERED = "Answered"


class SettingsFile:
    """Each change is checked and saved at once, so that an interruption loses no answer."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.text = settings_text(path) if path.exists() else ""

    def answer(self, question: Question, value: Any) -> None:
        """Put a value in effect on the question's line, or with None take the line out of effect."""
        lines = self.text.split("\n")
        if question.key is None:
            lines[question.line - 1] = lines[question.line - 1].replace(f"{question.mark}:", f"{ANSWERED}:", 1)
        else:
            is_kept = value is None or value == question.guess
            remark = f"{ANSWERED}: {question.why}" if is_kept else ANSWERED
            line = assignment(question.key, question.guess if value is None else value, remark)
            lines[question.line - 1] = "# " * (value is None) + line
        self._save("\n".join(lines))

    def table_of(self, question: Question) -> list[str]:
        """The settings in the table that a question is about."""
        lines = self.text.split("\n")
        return [lines[at] for at in self._table_span(question)[1:] if lines[at].strip()[:1] not in ("", "#")]

    def drop_table(self, question: Question) -> None:
        """Turn the table that a question is about into comments."""
        self._comment_out(self._table_span(question))
        self.answer(question, None)

    def drop_rest_of_entry(self, question: Question) -> None:
        """Turn what follows a question in its `[[sources]]` entry into comments."""
        self._comment_out(range(question.line, self._next_header(question.line, unless="[sources.")))

    def _table_span(self, question: Question) -> range:
        start = self._next_header(question.line)
        return range(start, self._next_header(start + 1))

    def _next_header(self, start: int, unless: str = "#") -> int:
        lines = [line.lstrip() for line in self.text.split("\n")]
        headers = (at for at in range(start, len(lines)) if lines[at][:1] == "[" and not lines[at].startswith(unless))
        return next(headers, len(lines))

    def _comment_out(self, span: range) -> None:
        lines = self.text.split("\n")
        self._save("\n".join("# " * (at in span and line[:1] not in "#") + line for at, line in enumerate(lines)))

    def set(self, table: tuple[str | int, ...], key: str, value: Any) -> None:
        def change(found: Any) -> None:
            found[key] = value

        self._edit(table, change)

    def remove(self, table: tuple[str | int, ...], *keys: str) -> None:
        self._edit(table, lambda found: [found.pop(key) for key in keys if key in found])

    def drop_lines(self, questions: list[Question]) -> None:
        dropped = {question.line for question in questions}
        self._save("\n".join(line for at, line in enumerate(self.text.split("\n"), 1) if at not in dropped))

    def append(self, text: str) -> None:
        self._save(f"{self.text.rstrip()}\n\n{text}\n".lstrip())

    def _edit(self, table: tuple[str | int, ...], change: Callable[[Any], object]) -> None:
        document = tomlkit.parse(self.text)
        found: Any = document
        for part in table:
            if isinstance(part, str) and part not in found:
                found[part] = {}
            found = found[part]
        change(found)
        self._save(tomlkit.dumps(document))

    def _save(self, text: str) -> None:
        parse_settings(text, self.path.name)
        target = self.path.resolve()
        partial = target.with_name(f".{target.name}.{os.getpid()}.part")
        try:
            if target.exists() and settings_text(target) != self.text:
                raise WearoutError(f"{self.path} was changed meanwhile, so that answer was not saved. Start again.")
            partial.write_text(text, encoding="utf-8")
            if target.exists():
                shutil.copymode(target, partial)
            partial.replace(target)
        except OSError as error:
            partial.unlink(missing_ok=True)
            raise WearoutError(
                f"{excerpt(self.path)} cannot be written ({error.strerror}). Check its permissions."
            ) from None
        self.text = text
