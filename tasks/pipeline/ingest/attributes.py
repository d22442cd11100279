"""A register's other columns, which are kept by their headings because they may explain failure rates."""

import re
from contextlib import suppress

from wearout.tasks.foundations.database import literal
from wearout.tasks.pipeline.ingest.grid import Grid, Layout
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.number_columns import NumberColumns
from wearout.tasks.pipeline.ingest.numerals import read_numeral
from wearout.tasks.pipeline.ingest.query import Query
from wearout.tasks.pipeline.ingest.refusals import Undecided
from wearout.tasks.pipeline.ingest.text_columns import without_placeholders

_TYPE = "MAP(VARCHAR, VARCHAR)"


def attributes_sql(query: Query, grid: Grid, layout: Layout) -> str:
    """SQL for a map from heading to text, of a row's cells that are not blank and supply no column but `status`."""
    status = layout.mapping.first("status")
    used = layout.mapping.used - {status.index if status else None}
    spare = {heading.text: heading for heading in layout.headings if heading.keys and heading.index not in used}
    if not spare:
        return f"map()::{_TYPE}"
    entries = [f"{{'key': {literal(name)}, 'value': {_text(query, grid, heading)}}}" for name, heading in spare.items()]
    return f"map_from_entries(list_filter([{', '.join(entries)}], lambda entry: entry.value is not null))::{_TYPE}"


def _text(query: Query, grid: Grid, heading: Heading) -> str:
    """A number written as `1.250,5` or `75 kW` is kept in its plain form, so that it still counts as a number."""
    text = without_placeholders(query, f"c{heading.index}")
    is_spelt = any(re.search(r"\d[, ]", value) for value in heading.values)
    if is_spelt and heading.mostly(read_numeral, 0.9):
        with suppress(Undecided):
            number = NumberColumns(query, grid, [("stress", heading)]).value("stress", heading)
            return f"coalesce(regexp_replace(({number.sql})::varchar, '\\.0$', ''), {text})"
    return text
