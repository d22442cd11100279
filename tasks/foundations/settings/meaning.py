"""Settings for what codes and short texts mean."""

import datetime
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from wearout.tasks.foundations.kinds import Status, WorkType
from wearout.tasks.foundations.settings.section import Section


def code_key(code: str) -> str:
    """One key for spellings of a type code or status that differ in case or spacing."""
    return " ".join(code.casefold().replace("_", " ").split())


def one_meaning_each(codes: dict[str, str]) -> dict[str, str]:
    """Refuse two spellings of one code with different meanings."""
    seen: dict[str, str] = {}
    for code, meaning in codes.items():
        first = seen.setdefault(code_key(code), code)
        if codes[first] != meaning:
            raise ValueError(f'"{first}" and "{code}" are the same code, with two meanings. Keep one')
    return codes


def _has_words(text: str) -> str:
    if not any(character.isalnum() for character in text):
        raise ValueError("it needs at least one letter or digit")
    return text.strip()


def _whole_number_as_text(value: object) -> object:
    return str(value) if type(value) is int else value


def _one_or_many(value: object) -> object:
    return [value] if isinstance(value, str) else value


Words = Annotated[str, AfterValidator(_has_words)]
Phrases = Annotated[list[Words], BeforeValidator(_one_or_many)]
Identifier = Annotated[Words, BeforeValidator(_whole_number_as_text)]


class Vocabulary(Section):
    """`[vocabulary]`: the site's own terms for reading short texts. They win over the built-in ones."""

    read_text: bool = True
    """Whether to read components and positions from the text, where the columns give none."""
    components: dict[Words, Phrases] = Field(default_factory=dict)
    """For each component, the other ways it is written, such as `"mechanical seal" = ["gland pack"]`."""
    positions: dict[Words, Phrases] = Field(default_factory=dict)
    """For each position, the other ways it is written."""
    without_position: Phrases = Field(default_factory=list)
    """Components that take no position from the text, because a side does not tell one from the many others."""
    replaced: Phrases = Field(default_factory=list)
    """Further words that say that a part was replaced."""
    overhauled: Phrases = Field(default_factory=list)
    """Further words that say that something was overhauled."""
    repaired: Phrases = Field(default_factory=list)
    """Further words that say that a part was mended."""
    inspected: Phrases = Field(default_factory=list)
    """Further words for routine work, which renews nothing."""
    not_needed: Phrases = Field(default_factory=list)
    """Further words that say that the work was cancelled or not needed."""
    ignore: Phrases = Field(default_factory=list)
    """Words to pass over, such as a built-in term that means something else here."""


class _Outcome(Section):
    work_type: WorkType | None = None
    """What the orders mean."""
    component: Words | None = None
    """The component that they are about."""
    position: Words | None = None
    """Its position."""
    exclude: bool = False
    """Leave the orders out, as if cancelled."""


class TextRule(_Outcome):
    """`[[text_rules]]`: what orders with certain words mean. The first rule that matches applies."""

    contains: Phrases = Field(default_factory=list)
    """Words or phrases, any of which is in the description. Whole words, in any case."""
    action: Literal["replaced", "overhauled", "repaired", "routine"] | None = None
    """What the description says was done. `routine` is inspection, cleaning or service, with no fault named."""
    unless: Phrases = Field(default_factory=list)
    """Words or phrases, none of which is in the description."""
    type_codes: Annotated[list[str], BeforeValidator(_one_or_many)] = Field(default_factory=list)
    """The type codes that the rule is for. All, if not set."""

    @model_validator(mode="after")
    def _does_something(self) -> Self:
        if not (self.contains or self.action):
            raise ValueError("the rule would match every order. Add contains or action")
        if not (self.work_type or self.component or self.position or self.exclude):
            raise ValueError("the rule changes nothing. Add work_type, component, position or exclude = true")
        return self


class Correction(_Outcome):
    """`[[corrections]]`: one order put right, or left out, without touching the export."""

    work_order_id: Identifier | None = None
    """The order's number. Where an export has none, give `asset_id` and `date`."""
    asset_id: Identifier | None = None
    """The order's asset."""
    date: datetime.date | None = Field(None, ge=datetime.date(1900, 1, 1), le=datetime.date(2200, 1, 1))
    """The day on which it was reported, at the site."""
    text: Words | None = None
    """A part of its description, in any case, to tell it from other orders of that day."""
    status: Status | None = None
    """Its true status."""
    cost: float | None = None
    """Its true cost."""
    downtime_hours: float | None = Field(None, ge=0)
    """Its true downtime."""
    note: Words
    """Why. It is shown beside the order."""

    @model_validator(mode="after")
    def _names_an_order_and_a_change(self) -> Self:
        if self.work_order_id is None and (self.asset_id is None or self.date is None):
            raise ValueError("it names no order. Give work_order_id, or both asset_id and date")
        changes = (self.work_type, self.component, self.position, self.status, self.cost, self.downtime_hours)
        if not self.exclude and all(change is None for change in changes):
            raise ValueError(
                "it changes nothing. Add exclude = true, or work_type, component, position, status, cost "
                "or downtime_hours"
            )
        return self


class MeaningTables(Section):
    """Top-level tables. A change to any of them makes the next run read every loaded file again."""

    work_types: dict[str, WorkType] = Field(default_factory=dict)
    """What each type code means, in every file. A source's own `work_types` win."""
    statuses: dict[str, Status] = Field(default_factory=dict)
    """What each status, or each token of a list of them, means: `done`, `open` or `cancelled`."""
    vocabulary: Vocabulary = Field(default_factory=Vocabulary)
    text_rules: list[TextRule] = Field(default_factory=list)
    corrections: list[Correction] = Field(default_factory=list)

    _distinct_codes = field_validator("work_types", "statuses")(one_meaning_each)
