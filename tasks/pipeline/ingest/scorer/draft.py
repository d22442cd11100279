"""A table's mapping while its roles are settled, one by one."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from wearout.tasks.foundations.kinds import KINDS
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.hints import hints_by_word
from wearout.tasks.pipeline.ingest.mapping import ColumnMapping, Combined
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.words import shown

# The scale of the weights. A candidate below PLAUSIBLE is dropped, and one below CONVINCING is asked about.
PLAUSIBLE, CONVINCING = 2.0, 4.0
REFUTED = -100.0

Signs = dict[str, float]
"""Each piece of evidence, in a few words, with its weight."""


class Sureness(IntEnum):
    OPEN = 0
    """The user must decide."""
    LIKELY = 1
    SURE = 2


class Assessment(NamedTuple):
    sureness: Sureness
    why: str = ""


class Candidate(NamedTuple):
    heading: Heading
    signs: Signs

    @property
    def score(self) -> float:
        return sum(self.signs.values())

    @property
    def why(self) -> str:
        best = sorted((sign for sign in self.signs if sign and self.signs[sign] > 0), key=lambda s: -self.signs[s])
        return f"{shown(self.heading.text)} holds {self.heading.examples}" + "".join(f"; {sign}" for sign in best[:2])


class Sense:
    """What the words in cells mean. This one knows none; `wearout init` brings one that does."""

    def status(self, value: str) -> str | None:
        """`done`, `open` or `cancelled`."""
        return None

    def work(self, value: str) -> str | None:
        """`failure` or `other`, for a value that names a sort of work, as "Corrective" does."""
        return None

    def tells(self, column: Heading) -> dict[str, float]:
        """The shares of a column's texts that tell of a `fault`, of `routine` work, of a `renewal` and so on."""
        return {}


@dataclass(frozen=True)
class Role:
    """One of Wearout's columns, and how to weigh a candidate for it."""

    column: str
    sorts: tuple[str, ...]
    weigh: Callable[["Draft", Heading], Signs]
    question: str = ""
    """Given where the role decides results. Any other is left unread where it is in doubt."""
    agree: Callable[[Heading, Heading], bool] = lambda best, rival: False
    """Whether a rival would give the same results as the best candidate."""
    margin: float = 1.5
    """By how much the best must beat a rival that would not."""
    spelt: tuple[set[str], ...] = ()
    """A heading says outright that it has this role if it has a word of each of these sets of hints, and no other."""


@dataclass
class Draft:
    """Starts from what the known headings give for one kind. Each change is kept with how sure it is."""

    mapping: ColumnMapping
    headings: list[Heading]
    options: Options
    sense: Sense = field(default_factory=Sense)
    assessments: dict[str, Assessment] = field(default_factory=dict)
    """By column, or by another key of a `[[sources]]` entry. What has none is sure."""
    settings: dict[str, str | list[str]] = field(default_factory=dict)
    """Keys of the entry other than its columns."""
    ranked: dict[str, list[Candidate]] = field(default_factory=dict)
    """For each role, the candidates that nothing refutes, best first."""

    def choices(self, column: str) -> list[Combined]:
        return self.mapping.columns.get(column, [])

    def first(self, column: str) -> Heading | None:
        return self.mapping.first(column)

    def filled(self, column: str) -> float:
        """The share of rows in which some choice for the column has a value."""
        rows = list(zip(*(choice[0].samples for choice in self.choices(column)), strict=True))
        return sum(map(any, rows)) / max(len(rows), 1)

    def is_known(self, column: str, heading: Heading) -> bool:
        """Whether it is the first choice that the known headings give."""
        return heading is self.first(column)

    def is_certain(self, column: str, heading: Heading) -> bool:
        return self.is_known(column, heading) and column in self.mapping.certain

    def spare(self, *sorts: str) -> list[Heading]:
        """The columns of these sorts that supply nothing yet."""
        used = self.mapping.used
        return [heading for heading in self.headings if heading.index not in used and heading.sort in sorts]

    def is_given(self, column: str) -> bool:
        """Whether the settings say where it comes from."""
        own = self.options.settings.headings.get(self.mapping.kind, {})
        by_heading = column in own and column in self.mapping.certain
        return by_heading or column in self.options.source.columns or column in self.options.source.constants

    def take(self, column: str, choices: Iterable[Combined], sureness: Sureness, why: str) -> None:
        """With no choices, the column is not read."""
        self.mapping.columns[column] = list(choices)
        self.mapping.certain.discard(column)
        if not self.mapping.columns[column]:
            del self.mapping.columns[column]
        self.assessments[column] = Assessment(sureness, why)

    def rank(self, role: Role, *also: Heading | None) -> list[Candidate]:
        """`also` are columns that supply something else, and may serve here too."""
        pool = dict.fromkeys(filter(None, [self.first(role.column), *self.spare(*role.sorts), *also]))
        weighed = (Candidate(heading, role.weigh(self, heading)) for heading in pool)
        self.ranked[role.column] = sorted((c for c in weighed if c.score > REFUTED / 2), key=lambda c: -c.score)
        return self.ranked[role.column]

    def settle(self, role: Role, *also: Heading | None) -> list[Heading]:
        """Give a role to the best candidate, and return its rivals: those that are close and would change results."""
        if self.is_given(role.column) or role.column not in KINDS[self.mapping.kind].columns:
            return []
        known = self.first(role.column)
        least = PLAUSIBLE if role.question else CONVINCING
        found = [candidate for candidate in self.rank(role, *also) if candidate.score >= least]
        if not found:
            if known and known.values:
                why = next((sign for sign, weight in role.weigh(self, known).items() if sign and weight < 0), None)
                self.take(
                    role.column, [], Sureness.LIKELY, f"{shown(known.text)} is not read: {why or 'it does not fit'}"
                )
            return []
        best, *others = found
        close = [other.heading for other in others if best.score - other.score < role.margin]
        rivals = [rival for rival in close if not role.agree(best.heading, rival)] if role.question else []
        choices = self.choices(role.column) if best.heading is known else [(best.heading,)]
        if rivals or best.score < CONVINCING:
            instead = "".join(f". Or {shown(rival.text)}, which holds {rival.examples}" for rival in rivals[:2])
            self.take(role.column, choices, Sureness.OPEN, f"{role.question} {best.why}{instead}")
        elif best.heading is not known:
            is_said = says_so(role, best.heading) and not known
            self.take(role.column, choices, Sureness.SURE if is_said else Sureness.LIKELY, best.why)
        return rivals


def says_so(role: Role, heading: Heading) -> bool:
    """Whether every word of a heading goes to name the role, as in "Job Status Cd"."""
    allowed = {"filler", "number"}.union(*role.spelt)
    is_all_said = all(not hints.isdisjoint(allowed) for hints in hints_by_word(heading.text))
    return bool(role.spelt) and all(needed & heading.hints for needed in role.spelt) and is_all_said


def signs(*weighed: tuple[object, str, float]) -> Signs:
    """Those of (whether it holds, its wording, its weight) that hold. Signs with no wording are added up."""
    found: Signs = {}
    for holds, wording, weight in weighed:
        if holds:
            found[wording] = found.get(wording, 0) + weight
    return found


def hinted(column: str, hint: str, *sorts: str, unless: Iterable[str] = ()) -> Role:
    """A role that decides nothing, and goes to the fullest column whose heading has a word for it."""

    def weigh(draft: Draft, heading: Heading) -> Signs:
        is_named = hint in heading.hints and heading.hints.isdisjoint(unless)
        return signs(
            (draft.is_known(column, heading), "", 2 * CONVINCING),
            (is_named, "its heading suggests it", CONVINCING + heading.filled),
        )

    return Role(column, sorts, weigh)
