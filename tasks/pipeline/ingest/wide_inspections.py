"""Inspection sheets with a column for each parameter: finding those columns, and giving each reading a row."""

import re

from wearout.tasks.foundations.database import literal
from wearout.tasks.foundations.kinds import Kind
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.mapping import ColumnMapping
from wearout.tasks.pipeline.ingest.number_columns import NumberColumns
from wearout.tasks.pipeline.ingest.numerals import currency, read_numeral
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.query import Query, Value
from wearout.tasks.pipeline.ingest.words import key, standard_word


def find_parameters(mappings: dict[Kind, ColumnMapping], headings: list[Heading], options: Options) -> None:
    """Take the columns of readings and findings in a sheet that has one for each parameter."""
    mapping = mappings["inspections"]
    given = {*mapping.columns, *mapping.constants}
    if mapping.parameters or "parameter" in given or "value" in mapping.certain or "inspected_at" not in given:
        return
    named = {key(name) for name in options.settings.parameters}
    used = {
        h.index for column in given - {"value", "finding"} for choice in mapping.columns.get(column, []) for h in choice
    }
    found = [h for h in headings if h.index not in used and (named & set(h.keys) or _holds_readings(h))]
    if options.source.kind is None and "inspected_at" not in mapping.certain:
        orders, meters = mappings.get("work_orders"), mappings.get("meters")
        if orders and (orders.marks or "work_type" in orders.columns or "cost" in orders.columns):
            return
        if meters and not meters.missing and {heading.index for heading in found} <= meters.used:
            return
        stated = any(named & set(h.keys) or (h.remark and not h.unit and not currency(h.remark)) for h in found)
        if len(found) < 2 and not stated and orders and "description" in orders.columns:
            return
    if any(heading.index not in mapping.used for heading in found):
        # A column that is empty in the first rows may have readings further down.
        later = [h for h in headings if h.index not in used and not h.values and _may_be_parameter(h)]
        mapping.parameters = sorted({*found, *later}, key=lambda heading: heading.index)
        mapping.columns.pop("value", None)
        mapping.columns.pop("finding", None)
        mapping.certain.discard("finding")
        if named & {name for heading in found for name in heading.keys}:
            mapping.certain.add("parameter")


def _may_be_parameter(heading: Heading) -> bool:
    named_otherwise = heading.is_one_of("not_parameters") or heading.is_one_of("asides")
    return bool(heading.keys) and not named_otherwise and not heading.text.lower().endswith(("_id", " id"))


def _holds_readings(heading: Heading) -> bool:
    return _may_be_parameter(heading) and (heading.mostly(_is_reading) if heading.values else bool(heading.remark))


def _is_reading(value: str) -> bool:
    return bool(standard_word("findings", value) or read_numeral(value.lstrip("<>")))


def one_row_per_reading(query: Query, numbers: NumberColumns, parameters: list[Heading]) -> dict[str, Value]:
    """Each filled cell of a parameter's column becomes a row; a row with none still counts once."""
    readings, findings = map(list, zip(*map(numbers.judged, parameters), strict=True))
    filled = [
        f"case when coalesce({value.sql}::varchar, {finding}, {value.problem or 'null'}) is not null then {at} end"
        for at, (value, finding) in enumerate(zip(readings, findings, strict=True))
    ]
    places = f"list_filter([{', '.join(filled)}], lambda place: place is not null)"
    query.joins.append(f"left join lateral (select unnest({places}) as place) on true")

    def by_place(choices: list[str]) -> str:
        return f"case place {' '.join(f'when {at} then {sql}' for at, sql in enumerate(choices))} end"

    return {
        "parameter": Value(by_place([literal(name) for name in _parameter_names(parameters, query.options)])),
        "value": Value(by_place([v.sql for v in readings]), by_place([v.problem or "null::varchar" for v in readings])),
        "finding": Value(by_place(findings)),
    }


def _parameter_names(parameters: list[Heading], options: Options) -> list[str]:
    """The headings without their units, unless the settings or another heading need them."""
    named = set(map(key, options.settings.parameters))
    short = [
        re.sub(r"\s*[(\[\uff08][^()\[\]]*[)\]\uff09]$", "", heading.text)
        if heading.remark and heading.keys[0] not in named
        else heading.text
        for heading in parameters
    ]
    return [name if short.count(name) == 1 else h.text for name, h in zip(short, parameters, strict=True)]
