"""Invented exports that look plain and are not. Each must be read rightly, or asked about."""

from datetime import date, timedelta

from openpyxl import Workbook

from tests.tasks.commands.setup.test_cases import COUNTED, FAILURES, drafted, table
from wearout.tasks.commands.setup.asking import Prompt

FAULTS = ("Bearing failed", "Belt broken", "Seal leaking", "Motor tripped", "Chain snapped")


def test_a_table_of_every_machine_and_day_is_no_list_of_failures(tmp_path):
    days = [date(2025, 1, 13) + timedelta(n) for n in range(12)]
    rows = "".join(f"Loom {m},{day},{'2.5' * (day.day % 7 == m)}\n" for day in days for m in range(4))
    (tmp_path / "breakdowns.csv").write_text(f"Machine,Date,Mech\n{rows}")
    said, asked, db = drafted(tmp_path, tmp_path / "breakdowns.csv")
    assert "work_type" in asked
    assert "no order is a failure" in said
    assert db.sql(COUNTED).fetchall() == [(0, 0)]


def test_stops_that_other_departments_answer_for_are_no_failures(tmp_path):
    stops = ("Maintenance,Belt broken", "Production,Operator away", "Stores,No thread")
    path = table(tmp_path, "Machine,Responsible Department,Problem", lambda n: f"SW-{n % 4},{stops[n % 3]}")
    _, asked, db = drafted(tmp_path, path)
    assert "work_type" in asked
    assert db.sql(COUNTED).fetchall() == [(8, 4)]


def test_a_workshop_that_notes_the_fuel_gauge_keeps_orders_and_no_meters(tmp_path):
    def row(n):
        return f"70-{n % 4}155,{20_000 + 900 * n},{(n % 3 + 1) / 4},{40 + 7 * n},zorble {'abc'[n % 3]} glim frob"

    _, asked, db = drafted(tmp_path, table(tmp_path, "Plate number,KMs out,Fuel out,Cost,Notes", row))
    assert asked
    assert db.sql("select count(*), sum(cost) from work_orders").fetchall() == [(24, 24 * 40 + 7 * 276)]


def test_a_log_with_many_columns_of_numbers_is_no_inspection(tmp_path):
    def row(n):
        return f"T-{n % 4},{FAULTS[n % 5]},{n + 1.5},{','.join(str(n * k % 17 + 0.5) for k in range(2, 16))}"

    headings = f"Vehicle,Failure text,Downtime (h),{','.join(f'Calc {letter}' for letter in 'abcdefghijklmn')}"
    _, _, db = drafted(tmp_path, table(tmp_path, headings, row))
    assert db.sql(COUNTED).fetchall() == [(24, 4)]


def test_a_column_of_minutes_is_asked_about_though_a_cell_is_blank(tmp_path):
    def row(n):
        return f"P-{n % 4},Breakdown,{FAULTS[n % 5]},{(30 if n % 2 else 90) if n else ''}"

    _, asked, db = drafted(tmp_path, table(tmp_path, "Equipment,Type,Description,Minutes", row))
    assert asked == ["downtime_hours"]
    assert db.sql(f"select sum(downtime_hours) {FAILURES}").fetchall() == [(12 * 0.5 + 11 * 1.5,)]


def test_hours_of_people_or_of_running_are_no_downtime(tmp_path):
    path = table(tmp_path, "Equipment,Type,Horas Hombres,runtime_hours", lambda n: f"P-{n % 4},Breakdown,{n},{n + 9}")
    _, asked, db = drafted(tmp_path, path)
    assert (asked, db.sql(f"select count(downtime_hours) {FAILURES}").fetchall()) == ([], [(0,)])


def test_machines_of_one_name_on_several_lines_are_several(tmp_path):
    names = ("Filler", "Capper", "Labeller")
    path = table(tmp_path, "Line,Machine,Type", lambda n: f"{n % 2 + 1},{names[n % 3]},Breakdown")
    _, asked, db = drafted(tmp_path, path)
    assert (asked, db.sql(COUNTED).fetchall()) == (["asset_id"], [(24, 6)])


def test_machines_that_each_keep_to_a_line_need_no_question(tmp_path):
    names = ("Filler", "Capper", "Labeller", "Oven")
    path = table(tmp_path, "Line,Machine,Type", lambda n: f"{n % 2 + 1},{names[n % 4]},Breakdown")
    _, asked, db = drafted(tmp_path, path)
    assert (asked, db.sql(COUNTED).fetchall()) == ([], [(24, 4)])


def test_a_code_tells_apart_machines_that_share_a_name(tmp_path):
    def row(n):
        return f"{('Lathe', 'Drill', 'Saw')[n % 3]},{1000_4411 + n % 6},Breakdown"

    _, _, db = drafted(tmp_path, table(tmp_path, "MachineName,SapMachnCode,Type", row))
    assert db.sql(COUNTED).fetchall() == [(24, 6)]


def test_the_empty_quotes_that_a_question_offers_mean_none():
    assert Prompt([], "Hours", [("Hours", "Hours"), ("", "none")], read=str).value('""') == ""


def test_a_production_order_that_runs_through_a_line_is_no_work_order(tmp_path):
    def row(n):
        return f"{700 + n // 2},{n // 2 % 2 + 1},{('Filler', 'Capper', 'Labeller')[n % 3]},Breakdown"

    _, _, db = drafted(tmp_path, table(tmp_path, "production_order_id,Line,Machine,Type", row))
    assert db.sql("select count(*), count(work_order_id) from work_orders").fetchall() == [(24, 0)]


def test_two_reports_of_the_same_orders_count_once(tmp_path):
    book = Workbook()
    opened, closed = book.active, book.create_sheet("Closed")
    opened.append(["Work order", "Equipment", "Type", "Reported date", "Downtime (h)"])
    closed.append(["WO number", "Asset", "Work type", "Date", "Downtime hours"])
    for n in range(20):
        for days, sheet in enumerate((opened, closed)):
            sheet.append([f"W{500 + n}", f"P-{n % 4}", "Breakdown", date(2025, 1, 13) + timedelta(9 * n + days), 2.5])
    book.save(tmp_path / "export.xlsx")
    said, asked, db = drafted(tmp_path, tmp_path / "export.xlsx")
    assert (asked, db.sql(f"select sum(downtime_hours) {FAILURES}").fetchall()) == (["skip"], [(50,)])
    assert 'Leave "Closed" out?' in said
