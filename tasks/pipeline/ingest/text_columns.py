"""A table's columns of text: identifiers, flags and the words that have a standard spelling."""

import re
from collections import defaultdict

from wearout.tasks.foundations.database import literal
from wearout.tasks.pipeline.ingest.grid import Layout
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.query import Query, Value, any_problem
from wearout.tasks.pipeline.ingest.refusals import set_aside
from wearout.tasks.pipeline.ingest.verdicts import verdicts
from wearout.tasks.pipeline.ingest.words import is_blank, key, read_failed, reference, shown, standard_word, yes_or_no

_IDENTIFIERS = ("asset_id", "work_order_id", "system_id", "member", "part_number")
WORD_TABLES = {
    "unit": "units",
    "age_unit": "units",
    "finding": "findings",
    "structure": "structures",
    "decision": "decisions",
    "term_kind": "term_kinds",
    "consequence": "consequences",
}
_NAME_AND_CODE = re.compile(r"(.+?) \(((?=[^()]*[0-9A-Z])[^()\sa-z]+)\)")

_SEVERAL_ASSETS = r"\([^()\sa-z]+\), ?.+ \([^()\sa-z]+\)$"


def text_value(query: Query, layout: Layout, column: str, heading: Heading, *, is_last: bool) -> Value:
    """A column's text. `is_last` says that no other column stands in where this one is blank."""
    cell = f"c{heading.index}"
    if column == "work_type" and heading.is_one_of("breakdown") and heading.is_flag:
        return Value(_marks(query, cell, "breakdown", is_last))
    if column == "work_type" and heading.is_one_of("job_step") and heading.is_flag:
        return Value(_marks(query, cell, "job step", is_last))
    if column == "status" and heading.is_one_of("cancelled") and heading.is_flag:
        marked = [text for text, _, _ in query.spellings(cell) if yes_or_no(text)]
        return Value(f"case when {cell} in ({', '.join(map(literal, marked or ['']))}) then 'cancelled' end")
    if column == "status" and (phases := _phases(heading)):
        return Value(query.translate(f"ltrim({cell}, '0')", phases))
    if column == "finding":
        return Value(verdicts(query, cell, keep_unknown=True)[0])
    text = without_placeholders(query, cell)
    if column in _IDENTIFIERS:
        return _identifier(query, layout, column, heading, text)
    is_corrected_type = layout.mapping.kind in ("corrections", "glossary") and column == "work_type"
    if table := "work_types" if is_corrected_type else WORD_TABLES.get(column):
        spellings = [spelling for spelling, _, _ in query.spellings(text)]
        return Value(query.translate(text, {word: _standard(table, word) for word in spellings}))
    return Value(text)


def _phases(heading: Heading) -> dict[str, str | None]:
    """The status that each number stands for, under one of SAP's headings for a phase."""
    phases = (phases for name, phases in reference("headings")["phases"].items() if key(name) in heading.keys)
    return next(phases, {})


def _standard(table: str, word: str) -> str:
    if word.endswith("?"):
        return word  # The writer was not sure.
    return standard_word(table, word) or (table == "units" and standard_word("unit_codes", word)) or word


def failed_value(query: Query, heading: Heading) -> Value:
    """Whether each life ended in failure."""
    cell, yes_means = f"c{heading.index}", not heading.is_one_of("survived")
    spellings = [text for text, _, _ in query.spellings(cell)]
    readings = {text: read_failed(text, yes_means=yes_means) for text in spellings}
    words = set(map(key, spellings))
    if "f" in words and words <= {"f", "c", "t"}:  # Failed or censored; or true or false.
        readings = {
            text: key(text) == "f" if "t" not in words else (key(text) == "t") == yes_means for text in spellings
        }
    # Where failures are ticked or named, and nothing else is, a blank is a survivor.
    blank = not (yes_means and words == {"x"})
    fix = "write 1 for a failure and 0 for a unit that had not failed"
    rows = [
        (text, failed, None if failed is not None else set_aside(f"{shown(heading.text)} holds {shown(text)}", fix))
        for text, failed in readings.items()
    ]
    if spellings and query.exists(f"{cell} is null and fault_rule is null"):
        query.notes.append(f"A blank in {shown(heading.text)} counts as {'a failure' if blank else 'no failure'}.")
    table = query.join(cell, {"failed": "BOOLEAN", "problem": "VARCHAR"}, rows)
    return Value(f"case when {cell} is null then {blank} else {table}.failed end", f"{table}.problem")


def yes_or_no_value(query: Query, heading: Heading) -> Value:
    """A column of yes and no, in which a blank says nothing."""
    cell, rows = f"c{heading.index}", []
    for text, _, _ in query.spellings(cell):
        flag = None if is_blank(text) else yes_or_no(text)
        problem = set_aside(f"{shown(heading.text)} holds {shown(text)}", "write yes or no, or leave it blank")
        rows.append((text, flag, problem if flag is None and not is_blank(text) else None))
    table = query.join(cell, {"flag": "BOOLEAN", "problem": "VARCHAR"}, rows)
    return Value(f"{table}.flag", f"{table}.problem")


def without_placeholders(query: Query, cell: str) -> str:
    """SQL for a cell, with NULL for such texts as `n/a`."""
    words = [spelling for word in reference("words")["blanks"] for spelling in (word, word.upper(), word.title())]
    spellings = sorted(set(words) - {"Nan", "NAN"})
    short = f"strlen({cell}) <= {max(len(word.encode()) for word in spellings)}"
    # Few cells start like a placeholder, and testing that first is much faster than the list alone.
    likely = f"({cell} < '0' or {cell} >= '<' and {cell} < 'A' or prefix({cell}, 'N') or {cell} >= '\\') and {short}"
    test = f"{likely} and list_contains([{', '.join(map(literal, spellings))}], {cell})"
    return f"case when {test} then null else {cell} end" if query.exists(test) else cell


def _marks(query: Query, cell: str, code: str, is_last: bool) -> str:
    """A type code for each marked row, unless the site maps the marks themselves."""
    mapped = set(map(key, query.options.source.work_types))
    unmarked = "no breakdown" if is_last else None
    readings: dict[str, str | None] = {}
    for text, _, _ in query.spellings(cell):
        flag = False if is_blank(text) else yes_or_no(text)
        readings[text] = text if flag is None or key(text) in mapped else code if flag else unmarked
    marks = query.translate(cell, readings)
    return f"coalesce({marks}, 'no breakdown')" if is_last and "" not in mapped else marks


def _identifier(query: Query, layout: Layout, column: str, heading: Heading, text: str) -> Value:
    cell, values = f"c{heading.index}", heading.values
    before = literal(f'{shown(heading.text)} holds "')
    after = literal(
        set_aside(
            '", an identifier that a spreadsheet has rounded for good',
            "export again, and do not save the file from a spreadsheet",
        )
    )
    rounded = f"contains({cell}, '+') and regexp_full_match({cell}, '\\d([.,]\\d+)?[eE]\\+\\d+')"
    problem = f"case when {rounded} then {before} || {cell} || {after} end" if query.exists(rounded) else None
    if values and all(re.fullmatch(r"\d+\.0", value) for value in values):
        if not query.exists(f"not regexp_full_match({text}, '\\d+\\.0')"):
            query.notes.append(f'Every identifier in {shown(heading.text)} ends in ".0", which was dropped.')
            text = f"regexp_replace({text}, '\\.0$', '')"
    elif any(re.fullmatch(r'=".*"', value) for value in values):
        text = f"""nullif(regexp_replace({text}, '^="(.*)"$', '\\1'), '')"""
    elif _is_padded_by_sap(layout, column, heading) and query.exists(f"regexp_full_match({cell}, '0\\d+')"):
        query.notes.append(f"This is an SAP export, so the zeros that pad {shown(heading.text)} were dropped.")
        text = f"case when regexp_full_match({cell}, '0\\d+') then nullif(ltrim({cell}, '0'), '') else {text} end"
    elif column == "asset_id" and heading.is_one_of("name_and_code") and _has_codes(values):
        text = query.translate(text, _codes(query, heading, text))
        after = literal(set_aside('", which names several assets', "give each asset an order of its own"))
        several = f"case when regexp_matches({cell}, {literal(_SEVERAL_ASSETS)}) then {before} || {cell} || {after} end"
        return Value(text, any_problem([Value(text, problem), Value(text, several)]))
    return Value(text, problem)


def _is_padded_by_sap(layout: Layout, column: str, heading: Heading) -> bool:
    """SAP pads equipment to 18 digits and orders to 12, but never a functional location."""
    if column == "asset_id" and not any(name.startswith(("equ", "technicalobject")) for name in heading.keys):
        return False
    assets = [other for other in layout.headings if other.is_one_of("sap_assets")]
    padded = any(re.fullmatch(r"0\d{17}", value) for other in assets for value in other.values)
    return bool(assets) and (padded or any(other.is_one_of("sap") for other in layout.headings))


def _has_codes(values: list[str]) -> bool:
    return sum(_NAME_AND_CODE.fullmatch(value) is not None for value in values) > 0.8 * len(values)


def _codes(query: Query, heading: Heading, text: str) -> dict[str, str | None]:
    """The code in each `Name (CODE)`, provided that no two assets would become one."""
    spellings_of = defaultdict(list)
    for spelling, _, _ in query.spellings(text):
        if (found := _NAME_AND_CODE.fullmatch(spelling)) and not re.search(_SEVERAL_ASSETS, spelling):
            spellings_of[found[2]].append(spelling)
    if any(len(set(map(key, spellings))) > 1 for spellings in spellings_of.values()):
        query.notes.append(f"In {shown(heading.text)}, different names share a code in brackets, so both were kept.")
        return {}
    query.notes.append(f'{shown(heading.text)} is written as "Name (CODE)", and the code identifies the asset.')
    return {spelling: code for code, spellings in spellings_of.items() for spelling in spellings}
