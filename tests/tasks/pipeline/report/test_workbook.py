from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

from tests.tasks.pipeline.report.plant import ASSET, CLASS, SYSTEM
from wearout.tasks.pipeline.report import workbook
from wearout.tasks.pipeline.report.listings import planning
from wearout.tasks.pipeline.report.results import open_current


@pytest.fixture(scope="module")
def book(plant):
    return openpyxl.load_workbook(plant.published / "current" / "planner.xlsx")


def rows(sheet):
    headings, *values = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in values]


def test_text_stays_text(book):
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {"007", ASSET, CLASS, SYSTEM} <= {cell.value for cell in cells}
    assert [cell.value for cell in cells if cell.data_type == "f" or cell.hyperlink] == []


def test_numbers_and_dates_are_numbers_and_dates(book):
    seal = rows(book["Replacement intervals"])[0]
    assert (seal["Class"], seal["Unit"]) == ("pump", "hours")
    assert seal["Advised interval"] == pytest.approx(338.276, abs=0.001)
    assert rows(book["Open faults"])[0]["Detected"] == datetime(2024, 12, 20)


def test_a_sheet_cut_short_says_so_and_keeps_the_most_urgent(plant, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "_SHEETS", [replace(planning.SCHEDULE, max_rows=1)])
    with open_current(plant.root) as results:
        workbook.write_workbook(results, [], tmp_path / "cut.xlsx")
    summary, sheet = openpyxl.load_workbook(tmp_path / "cut.xlsx")
    assert sheet.title == "Replacements due (top 1)"
    assert [(row["Asset"], row["Overdue"]) for row in rows(sheet)] == [(ASSET, "yes")]
    assert "first 1 of 2 rows" in summary["A3"].value and "pm_schedule.csv" in summary["A3"].value
