"""How one question is put in a terminal: its samples, its choices, and what a reply stands for."""

import tomllib
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from wearout.tasks.commands.setup.entries import Entry
from wearout.tasks.commands.setup.source_text import OTHER_CHOICE
from wearout.tasks.commands.setup.survey import Survey
from wearout.tasks.commands.setup.toml_text import spelt
from wearout.tasks.foundations.figures import counted
from wearout.tasks.foundations.kinds import KINDS, NUMBER, STATUSES, TIME, WORK_TYPES
from wearout.tasks.foundations.names import nearest_names
from wearout.tasks.foundations.questions import CONFIRM, Question
from wearout.tasks.foundations.settings.meaning import code_key
from wearout.tasks.foundations.text import excerpt
from wearout.tasks.foundations.units import METER_UNITS
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.scorer.amounts import UNITS
from wearout.tasks.pipeline.ingest.scorer.kinds import WEIGHED_KINDS
from wearout.tasks.pipeline.ingest.verdicts import GRADES

COLUMNS_OFFERED = 8
_CHOICES: dict[str, Iterable[Any]] = {
    "kind": WEIGHED_KINDS,
    "downtime_unit": UNITS,
    "decimal_mark": ".,",
    "work_type": WORK_TYPES,
    "unit": METER_UNITS,
}


class Column(NamedTuple):
    """A column, given in reply to a question about a constant."""

    heading: str


@dataclass
class Prompt:
    """One question as it is shown."""

    lines: list[str]
    guess: Any
    choices: list[tuple[Any, str]] = field(default_factory=list)
    """Each value that has a number, with what is shown for it."""
    read: Callable[[str], Any] | None = None
    """For a reply that is no choice. Raises ValueError with what is wrong."""
    has_guess: bool = True

    def text(self) -> str:
        marks = ["*" if value == self.guess and self.has_guess else " " for value, _ in self.choices]
        numbered = [
            f" {mark}{at} {shown}" for at, (mark, (_, shown)) in enumerate(zip(marks, self.choices, strict=True), 1)
        ]
        return "\n".join([*self.lines, *numbered])

    def value(self, reply: str) -> Any:
        if not reply:
            return self.guess
        if reply.isdecimal() and 0 < int(reply) <= len(self.choices):
            return self.choices[int(reply) - 1][0]
        names = [(value, shown.partition("  ")[0].casefold()) for value, shown in self.choices]
        typed = "none" if reply == '""' else reply.casefold()
        named = [v for v, name in names if name == typed] or [v for v, name in names if name.startswith(typed)]
        if len(named) == 1 and (not self.read or any(name == typed for _, name in names) or named[0] in WORK_TYPES):
            return named[0]
        if self.read:
            return self.read(reply)
        raise ValueError(f"Give a number from 1 to {len(self.choices)}, or press Enter.")


def prompt_for(question: Question, entries: list[Entry], survey: Survey) -> Prompt:
    """`entries` are the tables that the question's `[[sources]]` entry applies to."""
    where = f"{excerpt(entries[0].table.source_file)}: " if entries else ""
    prompt = Prompt([f"{where}{excerpt(question.setting)}", f"  {excerpt(question.why, 400)}"], question.guess)
    table, key, guess = question.table[-1:], question.key or "", question.guess
    entry = next((entry for entry in entries if entry.table.table), None)
    if question.key is None or (not question.in_effect and question.mark == CONFIRM):
        prompt.lines += [f"  {key} = {spelt(guess)}"] if key else []
        prompt.guess = guess if key else True
        prompt.choices = [(prompt.guess, "yes"), (None, "no")]
    elif isinstance(guess, bool):
        prompt.choices = [(True, "yes"), (False, "no")]
        prompt.lines += [f"  {key}?"] * (key in OTHER_CHOICE)
    elif key == "work_types" and isinstance(guess, dict):
        _ask_of_codes(prompt, survey)
    elif table == ("work_types",):
        prompt.lines += [f"  {code_samples(survey, key)}"]
        prompt.choices = _plain(WORK_TYPES)
    elif table in (("statuses",), ("findings",)):
        prompt.choices = _plain(STATUSES if table == ("statuses",) else GRADES)
    elif table == ("columns",) and entry:
        _ask_of_column(prompt, key, entry)
    elif table == ("constants",) and entry and key in ("asset_id", "work_type"):
        prompt.choices = _plain(_CHOICES.get(key, [guess]))
        prompt.choices += [(Column(h.text), _with_samples(h)) for h in _candidates(key, entry)]
        prompt.read = lambda reply: _column_or_name(reply, entry, may_be_name=key == "asset_id")
    elif key in _CHOICES:
        prompt.choices = _plain(_CHOICES[key])
    else:
        prompt.lines.append(f"  {excerpt(spelt(guess), 400)}")
        prompt.read = lambda reply: _typed(reply, guess)
    return prompt


def code_samples(survey: Survey, written: str) -> str:
    code = next((code for code in survey.all_codes if code_key(code.written) == code_key(written)), None)
    texts = " | ".join(excerpt(text, 40) for text, _ in code.texts.most_common(3)) if code else ""
    return f"{counted(code.rows if code else 0, 'row')}{': ' * bool(texts)}{texts}"


def _plain(values: Iterable[Any]) -> list[tuple[Any, str]]:
    return [(value, excerpt(value)) for value in values]


def _ask_of_codes(prompt: Prompt, survey: Survey) -> None:
    guesses: dict[str, str] = prompt.guess
    for at, (code, meaning) in enumerate(guesses.items(), 1):
        name = excerpt(code, 40) or "(blank)"
        prompt.lines.append(f" {'*' if meaning == 'failure' else ' '}{at} {name}  {code_samples(survey, code)}")
    prompt.lines.append("  Give the numbers of the failures, such as 1 3, or - for none.")

    def read(reply: str) -> dict[str, str]:
        numbers = [] if reply == "-" else reply.replace(",", " ").split()
        if not all(number.isdecimal() and 0 < int(number) <= len(guesses) for number in numbers):
            raise ValueError(f"Give numbers from 1 to {len(guesses)}, or - for none.")
        others = {code: "ignore" if meaning == "failure" else meaning for code, meaning in guesses.items()}
        return others | {list(guesses)[int(number) - 1]: "failure" for number in numbers}

    prompt.read = read


def _ask_of_column(prompt: Prompt, column: str, entry: Entry) -> None:
    is_required = any(column in kind.required for kind in KINDS.values()) and column not in ("asset_class", "component")
    headings = {heading.text: heading for heading in _headings(entry)}
    guess = prompt.guess
    if guess:
        name = guess if isinstance(guess, str) else ", else ".join(guess)
        prompt.choices.append((guess, _with_samples(headings[name]) if name in headings else excerpt(name)))
    prompt.choices += [(h.text, _with_samples(h)) for h in _candidates(column, entry) if h.text != guess]
    prompt.choices += [("", "none")] * (not is_required or column == "work_type")
    prompt.has_guess = bool(guess) or not is_required
    prompt.read = lambda reply: " + ".join(_heading_named(part, entry) for part in _parts(reply, headings))


def _headings(entry: Entry) -> list[Heading]:
    return entry.table.table.headings if entry.table.table else []


def _candidates(column: str, entry: Entry) -> list[Heading]:
    """Those that the scorer ranks, or else the spare columns of the right sort."""
    sql_type = KINDS[entry.kind or "work_orders"].columns.get(column)
    sorts = {TIME: ("date",), NUMBER: ("number", "clock")}.get(sql_type or "", ("words", "flag", "number"))
    spare = [heading for heading in entry.unused or _headings(entry) if heading.sort in sorts]
    if column in ("work_type", "status"):
        spare = [heading for heading in spare if heading.is_label]
    ranked = [candidate.heading for candidate in entry.ranking(column)]
    return list(dict.fromkeys([*ranked, *spare]))[:COLUMNS_OFFERED]


def _with_samples(heading: Heading) -> str:
    return f"{excerpt(heading.text, 60)}  ({counted(len(heading.counts), 'value')}: {excerpt(heading.examples)})"


def _parts(reply: str, headings: Iterable[str]) -> list[str]:
    return [reply] if reply in headings else [part.strip() for part in reply.split("+")]


def _heading_named(text: str, entry: Entry) -> str:
    names = {heading.text.casefold(): heading.text for heading in _headings(entry)}
    if text.casefold() not in names:
        nearest = nearest_names(text, names.values())
        advice = f"Is it {excerpt(nearest[0])}?" if nearest else f"There are {excerpt(', '.join(names.values()), 600)}."
        raise ValueError(f"There is no column {excerpt(text)}. {advice}")
    return names[text.casefold()]


def _column_or_name(reply: str, entry: Entry, *, may_be_name: bool) -> Column | str:
    try:
        return Column(_heading_named(reply, entry))
    except ValueError:
        if may_be_name:
            return reply
        raise


def _typed(reply: str, guess: Any) -> Any:
    """A value as TOML writes it, or else a text or a list with commas."""
    with suppress(tomllib.TOMLDecodeError):
        value = tomllib.loads(f"value = {reply}")["value"]
        if type(value) is type(guess):
            return value
    if isinstance(guess, list):
        return [] if reply == "-" else [part.strip() for part in reply.split(",")]
    if not isinstance(guess, str):
        raise ValueError(f"Write it like {excerpt(spelt(guess))}.")
    return reply
