"""The rows that a site's own expectation sees: those still to be judged, with `row_id`."""

from typing import Any

from wearout.tasks.foundations.database import Connection, identifier, local_time
from wearout.tasks.foundations.kinds import KINDS, TIME
from wearout.tasks.foundations.settings.expectations import SiteExpectation
from wearout.tasks.pipeline.ingest.sheet import Sheet
from wearout.tasks.pipeline.validate.marking import to_check

ABOUT_TEXT = ("regex", "like_pattern", "length", "strftime", "parseable", "json_schema")
"""Words in the types of the expectations that judge how a value is written."""


def frame_for(db: Connection, sheet: Sheet, own: SiteExpectation, timezone: str) -> Any:
    """`row_id` is the table's rowid for Wearout's columns, and `source_row` for the export's."""
    needed = [] if own.kwargs.get("row_condition") else own.columns_named
    if own.columns == "export":
        return _as_exported(db, sheet, own, needed, timezone)
    columns = ", ".join(map(identifier, dict.fromkeys(needed or KINDS[sheet.kind].columns)))
    return db.execute(f"select rowid as row_id, {columns} from {sheet.table} where {to_check(sheet)}").df()


def _as_exported(db: Connection, sheet: Sheet, own: SiteExpectation, needed: list[str], timezone: str) -> Any:
    """Codes stay as written. Dates, costs and columns of plain numbers are read, unless text is expected of them."""
    import pandas as pd

    spelt = {name.casefold(): name for name in own.columns_named}
    cells = {
        heading if heading in own.columns_named else spelt.get(heading.casefold(), heading): (heading, cell)
        for heading, cell in sheet.own_columns.items()
    }
    cells = {name: cells[name] for name in needed if name in cells} or cells
    read = {
        heading: local_time(f"any_value({column})", timezone)
        for column, heading in sheet.headings.items()
        if KINDS[sheet.kind].columns.get(column) == TIME
    } | ({sheet.headings["cost"]: "any_value(cost)"} if "cost" in sheet.headings else {})
    as_text = own.columns_named if _expects_text(own) else []
    values = [
        read[heading] if heading in read and name not in as_text else f"any_value({cell})"
        for name, (heading, cell) in cells.items()
    ]
    frame = db.execute(
        f"select source_row, {', '.join(values)} from (from {sheet.table} where {to_check(sheet)}) "
        f"join ({sheet.cells}) using (source_row) group by source_row order by source_row"
    ).df()
    frame.columns = ["row_id", *cells]
    for name, (heading, _) in cells.items():
        if heading not in read and name not in as_text:
            numbers = pd.to_numeric(frame[name], errors="coerce")
            frame[name] = numbers if numbers.count() == frame[name].count() else frame[name]
    return frame


def _expects_text(own: SiteExpectation) -> bool:
    values = own.kwargs.get("value_set")
    has_words = isinstance(values, list) and any(isinstance(value, str) for value in values)
    return has_words or any(word in own.type for word in ABOUT_TEXT)
