"""`wearout confirm`: the open questions, most important first, and then the totals."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from wearout.tasks.commands.setup.asking import Column, Prompt, prompt_for
from wearout.tasks.commands.setup.editing import SettingsFile
from wearout.tasks.commands.setup.entries import Entry
from wearout.tasks.commands.setup.settings_text import CODES_ASKED_SINGLY, added_sources
from wearout.tasks.commands.setup.start import guessed_settings, inbox_files
from wearout.tasks.commands.setup.summary import file_lines, total_lines
from wearout.tasks.commands.setup.survey import Survey, surveyed
from wearout.tasks.commands.setup.toml_text import comment
from wearout.tasks.commands.setup.totals import add_up
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.figures import counted
from wearout.tasks.foundations.questions import CONFIRM, DECIDE, Question, questions_in
from wearout.tasks.foundations.settings import parse_settings
from wearout.tasks.foundations.settings.meaning import code_key
from wearout.tasks.foundations.site import SETTINGS_FILE, Site
from wearout.tasks.pipeline.ingest.options import Options

# What an answer can change, from the most to the least. A table's columns come before the codes in them.
IMPORTANCE = (
    *("skip", "kind", "swapped_dates", "day_first", "year_first", "decimal_mark", "asset_id", "reported_at"),
    *("inspected_at", "read_at", "work_type", "status", "work_types", "findings", "downtime_hours", "downtime_unit"),
    *("cost", "statuses", "retired_at", "records_end"),
)
_NOT_IN_THE_FILE = 0
_HELP = "Enter accepts the best guess, marked *. Or give a number or a name; s skips a question, and q stops."


class _Stop(Exception):
    pass


def confirm_site(root: Path, ask: Callable[[str], str], say: Callable[[str], None]) -> None:
    """Ask whatever is open, and write each answer into wearout.toml. Raises WearoutError if a run must still wait."""
    site = Site.open(root)
    interview = _Interview(site, SettingsFile(site.root / SETTINGS_FILE), ask, say)
    while True:
        with surveyed(inbox_files(site), guessed_settings(interview.file.path), is_new=False) as survey:
            if interview.go_through(survey):
                continue
            totals = add_up(survey, guessed_settings(interview.file.path))
        break
    left = questions_in(interview.file.text)
    say("\n".join([interview.summary(), *file_lines(survey), *total_lines(survey, totals, left)]))
    if undecided := sum(question.mark == DECIDE for question in left):
        raise WearoutError(f"It is not ready: {counted(undecided, 'question')} marked DECIDE left. Run this again.")
    if survey.refusals or any(entry.missing and not entry.is_skipped for entry in survey.entries):
        raise WearoutError("It is not ready: put right what is named above.")


@dataclass
class _Interview:
    site: Site
    file: SettingsFile
    ask: Callable[[str], str]
    say: Callable[[str], None]
    passed: set[tuple[object, ...]] = field(default_factory=set)
    answered: int = 0
    accepts_the_rest: bool = False
    is_stopped: bool = False
    added: set[str] = field(default_factory=set)

    def summary(self) -> str:
        if self.answered:
            return f"\nWrote {counted(self.answered, 'answer')} into {self.file.path}."
        return "No answer was given." if self.passed or self.is_stopped else "Nothing is left to ask."

    def go_through(self, survey: Survey) -> bool:
        """Ask until nothing is left, or an answer changes how the files read. Returns whether to read them again."""
        if (added := added_sources(survey)) and added not in self.added and not self.is_stopped:
            self.added.add(added)
            self.file.append(added)
            return True
        self._drop_questions_on_absent_codes(survey)
        while not self.is_stopped and (left := self._left(survey)):
            question = left[0]
            entries = self._entries_of(question, survey)
            try:
                if self._put(question, prompt_for(question, entries, survey), len(left)):
                    return True
            except _Stop:
                self.is_stopped = True
        return False

    def _left(self, survey: Survey) -> list[Question]:
        sources = parse_settings(self.file.text).sources
        found = [*questions_in(self.file.text), *_unexplained(survey, self.file.text)]
        skipped = {at for at, source in enumerate(sources) if source.skip}
        found = [q for q in found if q.key == "skip" or q.table[:1] != ("sources",) or q.table[1] not in skipped]
        return sorted((question for question in found if _identity(question) not in self.passed), key=_importance)

    def _entries_of(self, question: Question, survey: Survey) -> list[Entry]:
        if question.table[:1] != ("sources",) or question.key == "work_types":
            return []
        settings = parse_settings(self.file.text)
        alone = settings.model_copy(update={"sources": [settings.sources[int(question.table[1])]]})
        return [e for e in survey.entries if Options.of(alone, (e.file.name,), e.table.sheet).matched]

    def _put(self, question: Question, prompt: Prompt, left: int) -> bool:
        """Returns whether the answer changes how the files read."""
        if self.accepts_the_rest and question.mark == CONFIRM:
            return self._write(question, prompt.guess)
        if not self.answered and not self.passed:
            self.say(_HELP)
        if question.key is None:
            prompt.lines += comment(", ".join(self.file.table_of(question)))[:5]
        self.say(f"\n[{left} left] {question.mark} {prompt.text()}")
        while True:
            reply = self._reply(question)
            if reply == "s" or not (reply or prompt.has_guess):
                self.passed.add(_identity(question))
                return False
            if reply == "a" and question.mark == CONFIRM:
                self.accepts_the_rest, reply = True, ""
            try:
                return self._write(question, prompt.value(reply))
            except (ValueError, UsageError) as mistake:
                self.say(f"  {mistake}")

    def _reply(self, question: Question) -> str:
        try:
            reply = self.ask("(a accepts all the rest) > " if question.mark == CONFIRM else "> ").strip()
        except (EOFError, KeyboardInterrupt):
            raise _Stop from None
        if reply == "q":
            raise _Stop
        return reply

    def _write(self, question: Question, value: Any) -> bool:
        file, key, entry = self.file, question.key or "", question.table[:2]
        if key == "kind" and value != question.guess:  # Its columns are drafted again, as that kind.
            file.drop_lines([q for q in questions_in(file.text) if q.table[:2] == entry and q.line > question.line])
            file.drop_rest_of_entry(question)
        if question.line == _NOT_IN_THE_FILE:
            for name, meaning in (value if isinstance(value, dict) else {key: value}).items():
                file.set(question.table or (key,), name, meaning)
        elif question.key is None and value is None:
            file.drop_table(question)
        elif isinstance(value, Column):
            file.answer(question, None)
            file.set((*entry, "columns"), key, value.heading)
        else:
            file.answer(question, value)
        self.answered += 1
        if key == "skip" and value:
            file.drop_lines([other for other in questions_in(file.text) if other.table[:2] == entry])
        if question.table[:1] != ("sources",) or "work_types" in (key, *question.table) or value == question.guess:
            return False
        if key == "downtime_hours":
            file.drop_lines([q for q in questions_in(file.text) if (q.table, q.key) == (entry, "downtime_unit")])
            file.remove(entry, "downtime_unit")
        return question.key is not None

    def _drop_questions_on_absent_codes(self, survey: Survey) -> None:
        """Such questions were about a column that is no longer read."""
        if survey.refusals or not self.answered:
            return
        codes, statuses = {code_key(code.written) for code in survey.all_codes}, survey.statuses

        def is_absent(question: Question) -> bool:
            if question.key == "work_types" and isinstance(question.guess, dict):
                return codes.isdisjoint(map(code_key, question.guess))
            is_code = question.table[-1:] == ("work_types",) and code_key(question.key or "") not in codes
            return is_code or (
                question.table == ("statuses",) and question.mark == DECIDE and question.key not in statuses
            )

        if absent := list(filter(is_absent, questions_in(self.file.text))):
            self.file.drop_lines(absent)


def _unexplained(survey: Survey, text: str) -> list[Question]:
    """The codes and statuses that have turned up since the settings were written."""
    settings = parse_settings(text)
    mapped = set(map(code_key, settings.work_types))
    codes = [code for code in survey.all_codes if not code.is_known and code_key(code.written) not in mapped]
    new = Question(_NOT_IN_THE_FILE, DECIDE, "", ("work_types",), in_effect=False)
    found = [replace(new, why=f"A new code: {c.proposal.why}", key=c.written, guess=c.proposal.meaning) for c in codes]
    if len(found) > CODES_ASKED_SINGLY:
        guesses = {question.key: question.guess for question in found}
        found = [replace(new, why="Which of these new codes are failures?", table=(), key="work_types", guess=guesses)]
    return found + [
        replace(new, why=f"A new status: {proposal.why}", table=("statuses",), key=status, guess=proposal.meaning)
        for status, proposal in survey.status_proposals.items()
        if status not in settings.statuses and status in survey.statuses
    ]


def _identity(question: Question) -> tuple[object, ...]:
    return question.table, question.key


def _importance(question: Question) -> tuple[bool, int]:
    names = [name for name in (*question.table[-1:], question.key) if name in IMPORTANCE]
    return question.mark != DECIDE, IMPORTANCE.index(names[0]) if names else len(IMPORTANCE)
