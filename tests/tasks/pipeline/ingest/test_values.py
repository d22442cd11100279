"""What is decided for a whole column or file."""

import pytest

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.pipeline.ingest import Undecided

BERLIN = 'site.timezone = "Europe/Berlin"'


def orders(heading, *rows, separator=","):
    lines = [f"asset_id;work_type;{heading}", *(f"P1;failure;{row}" for row in rows), ""]
    return "\n".join(lines).replace(";", separator)


def costs(*cells, separator=";"):
    return orders("reported_at;cost", *(f"2024-01-01;{cell}" for cell in cells), separator=separator)


def test_one_date_far_down_in_another_column_settles_the_order(read):
    found = read(orders("reported_at;completed_at", *["03/04/2025;"] * 400, "03/04/2025;04/13/2025"))
    assert set(found.column("reported_at")) == {"2025-03-04 00:00:00"}


def test_a_column_that_is_not_read_settles_the_order_too(read):
    assert read(orders("reported_at;due", "03/04/2025;30/04/2025")).column("reported_at") == ["2025-04-03 00:00:00"]


def test_the_files_own_dates_overrule_day_first(read):
    found = read(orders("reported_at", "03/04/2025", "12/25/2025"), "site.day_first = true")
    assert found.column("reported_at") == ["2025-03-04 00:00:00", "2025-12-25 00:00:00"]


def test_dates_in_both_orders_are_refused_until_a_setting_chooses(read):
    text = orders("reported_at", "13/04/2025", "04/13/2025", "03/04/2025")
    with pytest.raises(Undecided, match=r"row 2.*row 3.*day_first"):
        read(text)
    found = read(text, "site.day_first = true")
    assert found.column("reported_at") == ["2025-04-13 00:00:00", "2025-04-03 00:00:00"]
    assert found.set_aside == {3: "unreadable_date"}


def test_years_that_seem_to_come_first_are_not_taken_for_days(read):
    text = orders("reported_at", "24-03-02", "24-07-28", "25-01-15")
    with pytest.raises(Undecided, match="year_first"):
        read(text)
    found = read(text, 'sources = [{ files = "*", year_first = true }]')
    assert found.column("reported_at")[0] == "2024-03-02 00:00:00"


def test_local_times_become_utc_across_the_changes_of_the_clocks(read):
    written = {
        "2024-01-15 12:00": "2024-01-15 11:00:00",
        "2024-07-15": "2024-07-14 22:00:00",
        "1990-07-15 12:00": "1990-07-15 10:00:00",
        "2024-03-31 01:59": "2024-03-31 00:59:00",
        "2024-03-31 02:30": "2024-03-31 01:30:00",
        "2024-03-31 03:00": "2024-03-31 01:00:00",
        "2024-10-27 02:30": "2024-10-27 01:30:00",
        "2024-10-27T02:30:00+02:00": "2024-10-27 00:30:00",
        "15JAN2019:12:00:00": "2019-01-15 11:00:00",
    }
    assert read(orders("reported_at", *written), BERLIN).column("reported_at") == list(written.values())


def test_a_source_or_a_heading_may_have_its_own_zone(read):
    settings = BERLIN + '\nsources = [{ files = "*", timezone = "Asia/Tokyo" }]'
    found = read(orders("reported_at;completed_at (UTC)", "2024-01-15 12:00;2024-01-15 12:00"), settings)
    assert (found.column("reported_at"), found.column("completed_at")) == (
        ["2024-01-15 03:00:00"],
        ["2024-01-15 12:00:00"],
    )


def test_a_completion_is_not_put_before_its_report_by_a_missing_time_or_a_clock_change(read):
    rows = ["2024-05-02 14:00;2024-05-02", "2024-10-27 02:50;2024-10-27 02:10"]
    wrong = ["2024-05-02 14:00;2024-05-01", "2024-05-02 14:00;2024-05-02 13:30"]
    found = read(orders("reported_at;completed_at", *rows, *wrong), BERLIN)
    assert [row["completed_at"] < row["reported_at"] for row in found.rows] == [False, False, True, True]


def test_separate_date_and_time_but_not_a_duration(read):
    found = read(orders("Date;Time;Finish date;Duration", "2024-05-02;2:30 PM;2024-05-03;3:00"))
    (row,) = found.rows
    assert (str(row["reported_at"]), str(row["completed_at"])) == ("2024-05-02 14:30:00", "2024-05-03 00:00:00")
    assert row["downtime_hours"] == 3


@pytest.mark.parametrize(
    ("cells", "expected"),
    [(["1.234", "12,5"], [1234, 12.5]), (["1.234", "12.5"], [1.234, 12.5]), (["1,234", "1,000,000"], [1234, 1e6])],
)
def test_other_numbers_settle_the_decimal_mark(read, cells, expected):
    assert read(costs(*cells)).column("cost") == expected


def test_numbers_that_fit_both_marks_are_refused_until_a_setting_chooses(read):
    with pytest.raises(Undecided, match=r'row 3: "1.234".*1.234 or 1234.*decimal_mark'):
        read(costs("80", "1.234"))
    assert read(costs("80", "1.234"), 'site.decimal_mark = ","').column("cost") == [80, 1234]
    assert read(costs('"1,234"', "1.234", separator=",")).column("cost") == [1234, 1.234]


def test_a_cost_that_cannot_be_read_is_blank_and_counted(read):
    found = read(costs("n/a", "NULL", "$5", "$ 6", "€7", "inf", "#DIV/0!", "1_0"))
    assert found.column("cost") == [None, None, 5, 6, None, None, None]
    assert found.set_aside == {6: "unreadable_number"}
    assert '3 costs could not be read, such as "inf" in row 7' in found.notes


def test_downtime_becomes_hours(read):
    found = read(orders("reported_at;Downtime (min)", *(f"2024-01-01;{cell}" for cell in ["90", "2 h", "1.5 days"])))
    assert found.column("downtime_hours") == [1.5, 2, 36]


def test_identifiers_stay_text_and_a_rounded_one_is_reported(read):
    found = read("asset_id,asset_class\n007,pump\n1E5,pump\n9E+11,pump\n1.10,pump\nNA,pump\n")
    assert found.column("asset_id") == ["007", "1E5", "1.10", "NA"]
    assert found.set_aside == {4: "damaged_identifier"}


def test_zeros_are_dropped_only_in_sap_files(read):
    rows = "\n0042,007,PM01,2024-01-01\n"
    assert read("Order,Equipment,Type,Date" + rows).column("asset_id") == ["007"]
    assert read("AUFNR,EQUNR,AUART,ERDAT" + rows).column("asset_id") == ["7"]
    assert read("AUFNR,TPLNR,AUART,ERDAT" + rows).column("asset_id") == ["007"]


def test_name_and_code(read):
    def assets(*names):
        return read("Assets,Maintenance Type,Date Created\n" + "".join(f"{n},Corrective,2024-01-01\n" for n in names))

    assert assets("Feed pump (A12)", "Fan (north) (A13)").column("asset_id") == ["A12", "A13"]
    assert assets("Pump (1)", "Fan (1)").column("asset_id") == ["Pump (1)", "Fan (1)"]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("failed", ["1.0", "no"]), ("Status", ["F", "S"]), ("Censored", ["0", "1"]), ("Failed", ["x", ""])],
)
def test_ways_of_marking_a_failure(read, heading, cells):
    found = read(f"asset_class,age,{heading}\npump,10,{cells[0]}\npump,20,{cells[1]}\n")
    assert found.column("failed") == [True, False]


def test_a_constant_must_have_its_columns_type(read):
    with pytest.raises(WearoutError, match=r"constants\.count") as refusal:
        read("asset_class,age\npump,10\n", 'sources = [{ files = "*", constants = { count = "many" } }]')
    assert refusal.value.exit_code == 2


def test_a_blank_unit_is_that_of_the_heading(read):
    found = read("asset_id,read_at,Odometer (km),unit\nT1,2024-01-13,5,\nT2,2024-01-13,5,miles\n")
    assert found.column("unit") == ["km", "miles"]


@pytest.mark.parametrize(
    ("heading", "cell", "days"),
    [("Lead time (weeks)", "6", 42), ("Lead time (months)", "12", 365), ("Lead time", "6 months", 182.5)],
)
def test_a_lead_time_is_changed_to_days(read, heading, cell, days):
    found = read(f"Part No,Component,{heading}\nS-1,seal,{cell}\n")
    assert found.column("lead_time_days") == [pytest.approx(days)]


def test_padding_is_dropped_from_attributes_and_from_what_gives_the_class(read):
    register = read("asset_id,asset_class,Make\nP1,pump,Acme  \nP2,pump,  Acme\nP3,pump,  \n")
    assert register.column("attributes") == [{"Make": "Acme"}, {"Make": "Acme"}, {}]
    settings = '[[sources]]\nfiles = "*"\nclasses_from = "Called"\nclasses = { "feed pump" = "pump" }'
    assert read(orders("reported_at;Called", "2024-01-01; Feed pump "), settings).column("asset_class") == ["pump"]


def test_the_classes_of_the_first_entry_are_tried_first(read):
    entry = '[[sources]]\nfiles = "*"\nclasses = {{ "{}" = "{}" }}\n'.format
    found = read(orders("reported_at", "2024-01-01"), entry("P1*", "feed pump") + entry("P*", "pump"))
    assert found.column("asset_class") == ["feed pump"]
