"""The meaning of each case in a sheet: one combination of type code, component column and text."""

from collections import Counter
from collections.abc import Iterable

from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.meaning.outcomes import Outcome, SiteRule, decide
from wearout.tasks.pipeline.meaning.reading import Reader, Reading
from wearout.tasks.pipeline.meaning.scope import Column
from wearout.tasks.pipeline.meaning.type_codes import TypeCodes

Case = tuple[str | None, str | None, str | None]


class CaseJudge:
    """Numbers the distinct outcomes of a sheet's cases."""

    def __init__(
        self, reader: Reader, codes: TypeCodes, settings: Settings, spellings: dict[str, str], *, has_texts: bool
    ) -> None:
        """`spellings` gives, for a name of the vocabulary, how the sheet's own columns write it."""
        self._blank = Reading() if has_texts else None
        """Where other orders have a text, one with no text and no component has not said that it renewed a part."""
        self._reader, self._codes, self._spellings = reader, codes, spellings
        self._read_components = settings.vocabulary.read_text
        self._without_position = {name_key(name) for name in settings.vocabulary.without_position}
        self._rules = [SiteRule(number, rule) for number, rule in enumerate(settings.text_rules, 1)]
        self._ids: dict[tuple[str | None, str | None, Reading | None, SiteRule | None], int] = {}
        self._columns: dict[str, Column] = {}
        self.outcomes: dict[Outcome, int] = {}

    def outcome_ids(self, cases: Iterable[Case]) -> list[int]:
        ids = []
        for code, column, text in cases:
            reading = self._reader.read(text) if text else None
            rule = self._rule_for(code, text, reading) if self._rules and text and reading else None
            key = (code, column, reading, rule)
            number = self._ids.get(key)
            if number is None:
                number = self._ids[key] = self.outcomes.setdefault(self._outcome(*key), len(self.outcomes))
            ids.append(number)
        return ids

    def _rule_for(self, code: str | None, text: str, reading: Reading) -> SiteRule | None:
        return next((rule for rule in self._rules if rule.matches(text, reading) and rule.is_for(code)), None)

    def _outcome(self, code: str | None, column: str | None, reading: Reading | None, rule: SiteRule | None) -> Outcome:
        known = self._column(column) if column else None
        outcome = decide(self._codes.meaning(code), known, reading or (None if column else self._blank))
        if name_key(column or outcome.component or "") in self._without_position:
            outcome = outcome._replace(position=None)
        if not self._read_components:
            outcome = outcome._replace(component=None, position=None, also_renewed=())
        elif self._spellings:
            outcome = outcome._replace(
                component=self._spellings.get(outcome.component or "", outcome.component),
                position=self._spellings.get(outcome.position or "", outcome.position),
                also_renewed=tuple(self._spellings.get(name, name) for name in outcome.also_renewed),
            )
        return rule.apply(outcome, reading) if rule else outcome

    def _column(self, written: str) -> Column:
        if written not in self._columns:
            nouns = [term.kind for term in self._reader.terms(written) if term.kind in ("part", "assembly", "fluid")]
            self._columns[written] = Column(self._reader.read(written).component, nouns[-1:] == ["fluid"])
        return self._columns[written]


def column_spellings(reader: Reader, values: Counter[str]) -> dict[str, str]:
    """Where the columns say `DE` or `Lager`, a blank filled from the text must not become a second thing."""
    spellings: dict[str, str] = {}
    for written in sorted(values, key=lambda value: (-values[value], value)):
        terms = reader.terms(written)
        if len(terms) == 1 and terms[0].kind in ("part", "assembly", "position"):
            spellings.setdefault(terms[0].name, written)
        elif written.upper() in ("L", "R"):
            spellings.setdefault("left" if written.upper() == "L" else "right", written)
    return spellings
