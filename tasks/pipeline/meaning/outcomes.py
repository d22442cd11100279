"""What an order means, given its type code, its component column and its text."""

import re
from typing import NamedTuple

from wearout.tasks.foundations.settings.meaning import TextRule, code_key
from wearout.tasks.pipeline.meaning.builtin import plain_words
from wearout.tasks.pipeline.meaning.reading import Reading
from wearout.tasks.pipeline.meaning.scope import CONSUMABLES, Column, Scope, asset_pattern, is_same, scope_of
from wearout.tasks.pipeline.meaning.type_codes import TypeMeaning

_OTHER_WORK = {
    "inspected": "The text describes routine work, which renews nothing.",
    "repaired": "The text describes a repair, which renews nothing.",
    "no_fault": "The text says that no fault was found.",
    "fluid_changed": "The text describes a change of oil or another fluid, which renews no part.",
}
_NOT_SAID = "The text does not say that a part was replaced."
_OVERHAULED = "The text says that the asset was overhauled."


class Outcome(NamedTuple):
    """`component` and `position` fill blank columns, or overwrite them where a site's rule `overrules`."""

    work_type: str | None
    component: str | None = None
    position: str | None = None
    also_renewed: tuple[str, ...] = ()
    cancelled: bool = False
    note: str | None = None
    overrules_component: bool = False
    overrules_position: bool = False
    scope: Scope | None = None
    broke_down: bool = False
    overhauls_assets: str | None = None
    """A pattern. The order is an overhaul of the whole asset if the asset's ID or class matches it."""
    overrules_type: bool = False


def decide(code: TypeMeaning | None, column: Column | None, text: Reading | None) -> Outcome:
    """None stands for an unmapped code, a blank component column or a blank text."""
    work_type, note = _work_type(code, column, text) if code else (None, None)
    broke_down = code is not None and code.broke_down
    if text is None:
        return Outcome(work_type, note=note, broke_down=broke_down)
    component, position = text.component, text.position
    if work_type == "replacement" and (text.renewed or text.renewed_unknown):
        component, position = text.renewed[0] if text.renewed else (None, None)
    if column:
        position = position if component is None or is_same(component, column.name) else None
        position = next((place for name, place in text.renewed if is_same(name, column.name)), position)
        outcome = Outcome(work_type, position=position, note=note)
    else:
        others = [name for name, _ in text.renewed if name != component and work_type in ("failure", "replacement")]
        outcome = Outcome(
            work_type, component, position if component else None, tuple(dict.fromkeys(others)), note=note
        )
    outcome = outcome._replace(
        scope="renewed" if work_type in ("replacement", "overhaul") else scope_of(column, text),
        broke_down=broke_down or text.stopped,
    )
    if _is_only_an_overhaul(text) and column is None and work_type != "ignore" and len(text.renewed) == 1:
        outcome = outcome._replace(overhauls_assets=asset_pattern(text.component))
    if text.action == "not_needed":
        return outcome._replace(cancelled=True, note="The text says that the work was cancelled or not needed.")
    return outcome


def _is_only_an_overhaul(text: Reading) -> bool:
    """ "Pump seized, overhauled" stays a failure, which renews the pump."""
    return text.action == "overhauled" and not text.destroyed and not text.renewed_unknown


def _work_type(code: TypeMeaning, column: Column | None, text: Reading | None) -> tuple[str, str | None]:
    action = text.action if text else None
    if text and code.work_type == "failure":
        return _corrective(code, column, text)
    if text and code.work_type == "ignore" and code.renews and _is_only_an_overhaul(text):
        work_type, note = _renewal(code, column, text)
        return work_type, note or "The text says that a part was overhauled."
    if code.work_type != "replacement" or action == "not_needed":
        return code.work_type, None
    if text is None:
        return ("replacement", None) if code.without_text else ("ignore", _NOT_SAID)
    if action == "fluid_changed" and column and column.is_fluid:
        return "replacement", None
    if action in _OTHER_WORK:
        return "ignore", _OTHER_WORK[action]
    if action in ("replaced", "overhauled"):
        return _renewal(code, column, text)
    if code.renews == "unless_denied" or (code.renews == "if_named" and column and action is None):
        return "replacement", None
    return "ignore", _NOT_SAID


def _corrective(code: TypeMeaning, column: Column | None, text: Reading) -> tuple[str, str | None]:
    """Plants book much under a corrective code that is no failure."""
    if text.action == "no_fault":
        return "ignore", _OTHER_WORK["no_fault"]
    if _is_only_an_overhaul(text) and column is None and text.component is None:
        return "overhaul", _OVERHAULED
    if text.upkeep and not code.is_emergency:
        return "ignore", "The text describes routine work and no fault."
    if text.project and not code.is_emergency:
        return "ignore", "The text describes a project or a modification, and no fault."
    return "failure", None


def _renewal(code: TypeMeaning, column: Column | None, text: Reading) -> tuple[str, str | None]:
    names = [name for name, _ in text.renewed]
    if column is None:
        if text.action == "overhauled" and not names and not text.renewed_unknown and code.renews != "unless_denied":
            return "overhaul", _OVERHAULED
        return "replacement", None
    if names and not any(is_same(name, column.name) for name in names):
        is_other_part = column.name is not None and code.renews == "if_said"
        only_consumables = CONSUMABLES.issuperset(names) and (column.name is not None or code.renews == "if_said")
        if is_other_part or only_consumables:
            return "ignore", f"The text says that another part was replaced: {names[0]}."
    return "replacement", None


class SiteRule:
    """One of a site's `[[text_rules]]`, ready to try on many texts."""

    def __init__(self, number: int, rule: TextRule) -> None:
        self._number, self._rule = number, rule
        self._contains, self._unless = _any_of(rule.contains), _any_of(rule.unless)
        self._codes = {code_key(code) for code in rule.type_codes}

    def is_for(self, code: str | None) -> bool:
        return not self._codes or code_key(code or "") in self._codes

    def matches(self, text: str, reading: Reading) -> bool:
        action = self._rule.action
        if action and not (reading.is_routine if action == "routine" else reading.action == action):
            return False
        folded = text.casefold()
        if self._contains and not self._contains.search(folded):
            return False
        return not (self._unless and self._unless.search(folded))

    def apply(self, outcome: Outcome, text: Reading | None) -> Outcome:
        rule = self._rule
        work_type = rule.work_type or outcome.work_type
        return Outcome(
            work_type,
            rule.component or outcome.component,
            rule.position or outcome.position or (text.position if text and rule.component else None),
            outcome.also_renewed if work_type in ("failure", "replacement") and not rule.component else (),
            rule.exclude or outcome.cancelled,
            f"Text rule {self._number} of the settings applies.",
            overrules_component=rule.component is not None,
            overrules_position=rule.position is not None,
            scope=outcome.scope,
            broke_down=outcome.broke_down,
            overhauls_assets=None if rule.work_type or rule.component else outcome.overhauls_assets,
            overrules_type=rule.work_type is not None,
        )


def _any_of(phrases: list[str]) -> re.Pattern[str] | None:
    choices = "|".join(r"[\W_]+".join(map(re.escape, plain_words(phrase))) for phrase in phrases)
    return re.compile(rf"(?<![^\W_])(?:{choices})(?![^\W_])") if phrases else None
