"""planner.xlsx: the main tables, for people who plan in a spreadsheet."""

import io
from datetime import date
from pathlib import Path
from typing import Any

import xlsxwriter

from wearout.tasks.foundations.database import identifier
from wearout.tasks.pipeline.report.listings import (
    accounts,
    intervals,
    machines,
    planning,
    records,
    risks,
    spend,
    systems,
    year,
)
from wearout.tasks.pipeline.report.listings.declaration import Field, FieldKind, Listing
from wearout.tasks.pipeline.report.overview import Finding
from wearout.tasks.pipeline.report.results import Results

_SHEETS = (
    planning.WORK,
    risks.FAULTS,
    machines.MACHINES,
    machines.GROUPS,
    risks.PARTS,
    intervals.GROUPS,
    spend.CAUSES_OF_COST,
    spend.IMPROVEMENTS,
    intervals.SAFEGUARDS,
    planning.SCHEDULE,
    planning.INSPECTIONS,
    systems.SYSTEMS,
    planning.MONTHS,
    planning.SPARES,
    *year.LISTINGS.values(),
    spend.PARETO,
    spend.ASSET_PARETO,
    spend.YEARS,
    spend.BEFORE_AFTER,
    spend.BAD_ACTORS,
    risks.ALARMS,
    risks.EFFECTS,
    risks.SCORES,
    *accounts.LISTINGS.values(),
    records.CHANGES,
    records.SET_ASIDE,
)

_PERCENT = '[>=1]0.0%;[>=0.9995]">99.9%";0.0%', 12
# Each kind's number format and column width. Cells keep their full precision, and nothing less shows as 100%.
_LOOKS: dict[FieldKind, tuple[str, int]] = {
    "text": ("@", 16),
    "word": ("@", 18),
    "reason": ("@", 90),
    "flag": ("@", 10),
    "count": ("#,##0", 10),
    "row": ("0", 8),
    "number": ("[>=100]#,##0;[>=1]0.0#;0.0##", 12),
    "reading": ("General", 12),
    "age": ("[>=100]#,##0;[>=1]0.0#;0.0##", 12),
    "money": ("#,##0", 13),
    "total": ("[>=100]#,##0;[<=-100]-#,##0;#,##0.0", 13),
    "total_money": ("#,##0", 13),
    "share": _PERCENT,
    "percent": _PERCENT,
    "uptime": ('[>=1]0.000%;[>=0.999995]">99.999%";0.000%', 13),
    "date": ("yyyy-mm-dd", 12),
    "month": ("yyyy-mm", 10),
}
_DAY_ZERO = date(1899, 12, 30)


def write_workbook(results: Results, findings: list[Finding], path: Path) -> None:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": results.moment("started_at")})
        summary = book.add_worksheet("Summary")
        filled = [listing for listing in _SHEETS if results.has(listing.source)]
        cuts = [note for listing in filled if (note := _write_listing(book, results, listing))]
        _write_summary(book, summary, results, findings, cuts)
    path.write_bytes(content.getvalue())


def _write_summary(book: Any, sheet: Any, results: Results, findings: list[Finding], cuts: list[str]) -> None:
    manifest = results.manifest
    title, bold = book.add_format({"bold": True, "font_size": 14}), book.add_format({"bold": True})
    about = f"As of {results.moment('as_of'):%Y-%m-%d %H:%M} ({manifest['timezone']}), run {manifest['run_id']}."
    lines: list[tuple[Any, list[str]]] = [
        (title, [manifest["site"]]),
        (None, [about]),
        *((None, [cut]) for cut in cuts),
    ]
    for finding in findings:
        lines += [(None, []), (bold, [f"{finding.title}: {finding.headline}"])]
        lines += [(None, [item.name, item.figure, item.detail]) for item in finding.items]
        lines += [(None, [finding.note])] if finding.note else []
    for row, (look, cells) in enumerate(lines):
        for column, text in enumerate(cells):
            if text:
                write_text(sheet, row, column, text, look)
    sheet.set_column(0, 1, 28)
    sheet.set_column(2, 2, 80)
    sheet.hide_gridlines(2)
    _fit_to_page(sheet)


def _write_listing(book: Any, results: Results, listing: Listing) -> str | None:
    """Add a sheet if the listing has rows. Returns a note if it had to be cut short."""
    fields = list(listing.fields)
    if ages := [place for place, field in enumerate(fields) if field.kind == "age"]:
        fields.insert(ages[0] + 1, Field("age_unit", "Unit"))
    names = ", ".join(identifier(field.name) for field in fields)
    rows = results.db.execute(f"select {names} from ({listing.sql} limit {listing.max_rows + 1})").fetchall()
    if not rows:
        return None
    cut, rows = len(rows) > listing.max_rows, rows[: listing.max_rows]
    sheet = book.add_worksheet(f"{listing.title} (top {len(rows)})"[:31] if cut else listing.title)
    heading = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1, "bg_color": "#E8ECF0"})
    for column, (field, values) in enumerate(zip(fields, zip(*rows, strict=True), strict=True)):
        number_format, width = _LOOKS[field.kind]
        if field.kind == "text":
            width = min(max(12, *(len(value or "") + 2 for value in values)), 45)
        sheet.set_column(column, column, width)
        write_text(sheet, 0, column, field.heading(results.currency, results.horizon), heading)
        # Excel shows a long text in a cell formatted as text as ####.
        look = None if field.kind == "reason" else book.add_format({"num_format": number_format})
        _write_column(sheet, column, field.kind, values, look)
    sheet.set_row(0, 48)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), len(fields) - 1)
    sheet.repeat_rows(0)
    _fit_to_page(sheet)
    if not cut:
        return None
    total, home = results.count(listing.unsorted_sql), results.home_of(listing.source)
    return f"{listing.title}: only the first {len(rows):,} of {total:,} rows are here. All are in {home}."


def _write_column(sheet: Any, column: int, kind: FieldKind, values: tuple[Any, ...], look: Any) -> None:
    for row, value in enumerate(values, 1):
        if value is None:
            continue
        if kind in ("date", "month"):
            sheet.write_number(row, column, value.toordinal() - _DAY_ZERO.toordinal(), look)
        elif kind == "flag":
            sheet.write_string(row, column, "yes" if value else "no", look)
        elif isinstance(value, str):
            write_text(sheet, row, column, value, look)
        else:
            sheet.write_number(row, column, value, look)


def write_text(sheet: Any, row: int, column: int, text: str, look: Any) -> None:
    """Text that stays text: never a formula, link or number."""
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes a whole string of this form for its own markup, and would not escape it.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    else:
        sheet.write_string(row, column, text, look)


def _fit_to_page(sheet: Any) -> None:
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
