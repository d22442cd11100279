"""review.xlsx: what an engineer is asked to approve, price and correct. Saved into the inbox, it is read back."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import xlsxwriter

from wearout.sql import query
from wearout.tasks.pipeline.publish.advice_shown import AdviceShown, SiteShown
from wearout.tasks.pipeline.report.results import Results, Row
from wearout.tasks.pipeline.report.review_forms import FORMS, INSTRUCTIONS, INTERVALS, ORDERS, Form, FormColumn, Look
from wearout.tasks.pipeline.report.workbook import write_text

MAX_CHARACTERS = 1000
"""Of a text that only informs."""
LISTS = "Lists"
_NUMBER_FORMATS: dict[Look, str] = {
    "text": "@",
    "long": "General",  # Excel shows a long text in a cell formatted as text as ####.
    "number": "[>=100]#,##0;[>=1]0.0#;0.0##",
    "whole": "#,##0",
    "date": "yyyy-mm-dd",
    "time": "yyyy-mm-dd hh:mm:ss",
}
_TO_FILL = {"bg_color": "#FFF7D6", "border": 1, "border_color": "#D9D2B0"}
_HEADING = {"bold": True, "text_wrap": True, "valign": "top", "bottom": 1, "bg_color": "#E8ECF0"}


class _Lists:
    """The names in the long drop-downs, which go on a hidden sheet."""

    def __init__(self) -> None:
        self._names: list[str] = []

    def add(self, names: Iterable[str]) -> dict[str, Any]:
        """The validation that offers these names, and allows any other."""
        first = len(self._names) + 1
        self._names += names
        return {"validate": "list", "source": f"={LISTS}!$A${first}:$A${len(self._names)}", "show_error": False}

    def write(self, book: Any) -> None:
        if self._names:
            sheet = book.add_worksheet(LISTS)
            sheet.hide()
            for line, name in enumerate(self._names):
                write_text(sheet, line, 0, name, None)


def write_review(results: Results, path: Path) -> None:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": results.moment("started_at")})
        about, cuts, lists = book.add_worksheet("Read me"), [], _Lists()
        for form in FORMS:
            rows = results.rows(f"from ({query(form.query)}) where {form.where} limit {form.max_rows + 1}")
            if len(rows) > form.max_rows:
                del rows[form.max_rows :]
                cuts.append(f"{form.title}: only the first {len(rows):,} are here. Answer them to see the next.")
            if rows:
                _note_advice_shown(form, rows, results.manifest)
                offers = {
                    column: lists.add(name for (name,) in results.db.execute(column.offers).fetchall())
                    for column in form.columns
                    if column.offers
                }
                sheet = _write_form(book, form, rows, offers)
                if form is ORDERS:
                    _offer_components(lists, sheet, rows, results)
        lists.write(book)
        _write_about(book, about, results, cuts)
    path.write_bytes(content.getvalue())


def _note_advice_shown(form: Form, rows: list[Row], manifest: dict[str, Any]) -> None:
    site = SiteShown.of_run(manifest)
    for row in rows:
        seen = manifest["run_id"]
        if form is INTERVALS:
            seen = AdviceShown(row["action"], row["held_interval"], row["age_unit"], row["age_clock"]).as_text(seen)
            row["action"] = row["action"].replace("_", " ")
        row["based_on_run"] = site.after(seen)


def _write_about(book: Any, sheet: Any, results: Results, cuts: list[str]) -> None:
    manifest = results.manifest
    write_text(sheet, 0, 0, f"Review of {manifest['site']}", book.add_format({"bold": True, "font_size": 14}))
    money = f" Costs are in {results.currency}." if results.currency else ""
    about = f"As of {results.moment('as_of'):%Y-%m-%d}, run {manifest['run_id']}.{money}"
    for row, line in enumerate([about, *INSTRUCTIONS, *cuts], 1):
        write_text(sheet, row, 0, line, None)
    sheet.set_column(0, 0, 120)
    sheet.hide_gridlines(2)


def _write_form(book: Any, form: Form, rows: list[Row], offers: dict[FormColumn, dict[str, Any]]) -> Any:
    sheet = book.add_worksheet(form.title)
    for place, column in enumerate(form.columns):
        sheet.set_column(place, place, column.width)
        to_fill = _TO_FILL if column.source is None else {}
        write_text(sheet, 0, place, column.heading, book.add_format(_HEADING | to_fill))
        # What is typed is shown as typed, not rounded.
        number_format = "General" if to_fill and column.look == "number" else _NUMBER_FORMATS[column.look]
        look = book.add_format({"num_format": number_format, **to_fill})
        for line, row in enumerate(rows, 1):
            _write_cell(sheet, line, place, column, row, look)
        if to_fill and (rule := _validation(column) | offers.get(column, {})):
            sheet.data_validation(1, place, len(rows), place, rule)
    sheet.set_row(0, 32)
    sheet.freeze_panes(1, 2)
    sheet.autofilter(0, 0, len(rows), len(form.columns) - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:B1048576"})
    return sheet


def _write_cell(sheet: Any, line: int, place: int, column: FormColumn, row: Row, look: Any) -> None:
    value = row[column.source] if column.source else None
    if value is None:
        sheet.write_blank(line, place, None, look)
    elif isinstance(value, str):
        write_text(sheet, line, place, value[:MAX_CHARACTERS] if column.look == "long" else value, look)
    elif column.look == "time":
        sheet.write_datetime(line, place, value, look)
    else:
        sheet.write_number(line, place, value, look)


def _validation(column: FormColumn) -> dict[str, Any]:
    hint = {"input_message": column.hint} if column.hint else {}
    if column.choices:
        return {"validate": "list", "source": list(column.choices), **hint}
    if column.look == "number":
        return {"validate": "decimal", "criteria": ">", "value": 0, "error_message": "Give a number above 0.", **hint}
    return {"validate": "any", **hint} if hint else {}


def _offer_components(lists: _Lists, sheet: Any, orders: list[Row], results: Results) -> None:
    """Each order's drop-down holds its class's components."""
    classes = results.rows(
        """select asset_class, list(component order by component) as names from components
        where component <> 'unspecified' and list_contains($classes, asset_class) group by all order by 1""",
        classes=sorted({order["asset_class"] for order in orders}),
    )
    offers = {each["asset_class"]: lists.add(each["names"]) for each in classes}
    place = [column.heading for column in ORDERS.columns].index("component")
    for line, order in enumerate(orders, 1):
        if offer := offers.get(order["asset_class"]):
            sheet.data_validation(line, place, line, place, offer)
