"""Which asset, class, component or system a typed name means."""

from collections.abc import Callable
from typing import NamedTuple

from rapidfuzz import fuzz, process

from wearout.sql import query
from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.names import name_key
from wearout.tasks.pipeline.report.results import Results
from wearout.tasks.pipeline.report.wording import printable

_SUGGESTIONS = 5


class Subject(NamedTuple):
    name: str
    kind: str
    """`asset`, `system` or `groups`."""
    first: str | None
    """For groups, the class; None for every class."""
    second: str | None
    """For groups, the component; None for every component."""


def find_subjects(results: Results, name: str) -> list[Subject]:
    """All that goes by the name: as typed, or else in another case or spacing."""
    known = [Subject(*row) for row in results.db.execute(query("report/names")).fetchall()]
    spellings: tuple[Callable[[str], str], ...] = (str, str.casefold, lambda text: name_key(text.replace("/", " ")))
    for spelling in spellings:
        wanted = spelling(name)
        if found := [subject for subject in known if spelling(subject.name) == wanted]:
            return found
    names = list(dict.fromkeys(subject.name for subject in known))
    nearest = process.extract(
        name, names, scorer=fuzz.WRatio, processor=str.casefold, limit=_SUGGESTIONS, score_cutoff=65
    )
    classes = [subject.name for subject in known if subject.kind == "groups" and subject.second is None]
    if nearest:
        hint = f"Did you mean: {', '.join(match[0] for match in nearest)}?"
    elif classes:
        hint = f"Try an asset, or a class such as: {', '.join(classes[:_SUGGESTIONS])}."
    else:
        hint = "They hold no asset or class at all: see the report for rows set aside."
    raise UsageError(printable(f'The results have no asset, class, component or system named "{name}". {hint}'))
