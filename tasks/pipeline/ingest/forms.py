"""What is special in reading a form that an engineer has filled in."""

from wearout.tasks.foundations.database import literal
from wearout.tasks.foundations.kinds import KINDS, Kind
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.words import key, standard_word


def without_look_alikes(kind: Kind, headings: list[Heading]) -> list[Heading]:
    """The headings, less any column that an engineer has added under the name of one of the form's own.

    The form's is the one that is spelt as the form spells it or, where both are, has the form's columns beside it.
    """
    columns = KINDS[kind].columns
    own = {heading.index for heading in headings if heading.text in columns}
    left_out: set[int] = set()
    for column in columns:
        rivals = [heading for heading in headings if key(column) in heading.keys or heading.text == f"{column} (2)"]
        if spelt_so := [heading for heading in rivals if heading.text in (column, f"{column} (2)")]:
            meant = max(spelt_so, key=lambda heading: len(own & {heading.index - 1, heading.index + 1}))
            left_out |= {heading.index for heading in rivals if heading is not meant}
    return [heading for heading in headings if heading.index not in left_out]


def has_units_only(heading: Heading) -> bool:
    """A column of the engineer's that is headed "Unit" may also name a part of the plant."""
    return all(standard_word("units", value) for value in heading.values)


def unit_in_cell(heading: Heading, labels: dict[str, str]) -> str:
    """SQL for the unit that was typed with a number, as in "6 months". `labels` has what follows each spelling."""
    units = {text: standard_word("units", label) for text, label in labels.items()}
    cases = [f"when {literal(text)} then {literal(unit)}" for text, unit in units.items() if unit]
    return f"case c{heading.index} {' '.join(cases)} end" if cases else "null::varchar"
