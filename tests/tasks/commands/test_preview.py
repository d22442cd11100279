"""`wearout preview`, on the awkward files among others."""

import csv
import io
from pathlib import Path

import pytest

from tests.support.analysis import analyse
from tests.support.sites import wearout, write_site
from wearout.tasks.commands.preview import preview_file
from wearout.tasks.foundations.errors import WearoutError

AWKWARD = Path(__file__).parents[1] / "pipeline" / "ingest" / "awkward"


def preview(path, site=None):
    rows, account = io.BytesIO(), io.StringIO()
    preview_file(path, site, rows, account)
    return list(csv.DictReader(io.StringIO(rows.getvalue().decode()))), account.getvalue()


def shown(name, *columns, site=None):
    return [tuple(row[column] for column in columns) for row in preview(AWKWARD / name, site)[0]]


def test_sap_list_german():
    assert shown(
        "sap_list_german.txt", "work_order_id", "asset_id", "reported_at", "cost", "status", "description"
    ) == [
        ("4000101", "10000231", "2025-01-17 00:00:00", "1234.56", "done", "Wälzlager getauscht"),
        ("4000102", "10000232", "2025-02-03 00:00:00", "0", "cancelled", "Dichtung undicht"),
        ("4000103", "10000231", "2025-02-28 00:00:00", "-200", "done", "Gutschrift Kupplung"),
    ]


def test_sap_notifications():
    columns = ("asset_id", "work_type", "reported_at", "completed_at", "description", "status")
    first, second, third = shown("sap_notifications.xlsx", *columns)
    assert first == (
        "P-101",
        "failure",
        "2025-01-17 22:30:00",
        "2025-01-18 06:00:00",
        "Seal leaking at drive end",
        "done",
    )
    assert (second[1], third[-1]) == ("ignore", "cancelled")


def test_maximo_list():
    assert shown("maximo_list.xls", "work_order_id", "asset_id", "work_type", "reported_at", "status") == [
        ("51001", "7710", "failure", "2024-01-13 01:53:00", "done"),
        ("51002", "AREA2-F3", "failure", "2024-02-02 00:05:00", "done"),
        ("51003", "7710", "failure", "2024-02-09 09:00:00", "cancelled"),
        ("51004", "7710", "ignore", "2024-03-01 07:00:00", "done"),
    ]


def test_inch_marks():
    assert shown("inch_marks.csv", "work_order_id", "asset_id", "cost", "description") == [
        ("801", "V-12", "9001.6", 'Replace 6" gate valve'),
        ("802", "V-13", "140", 'Leak on 2" hose'),
        ("803", "V-14", "-35", 'Replace 3" gasket, north side'),
        ("804", "V-12", "80", "Valve won,t close"),
        ("805", "V-13", "410.5", "Stem bent"),
    ]


def test_ambiguous_dates(tmp_path):
    with pytest.raises(WearoutError, match=r"ambiguous_dates\.csv, row 2.*day_first"):
        preview(AWKWARD / "ambiguous_dates.csv")
    site = write_site(tmp_path, '[site]\nday_first = true\ntimezone = "Australia/Perth"')
    assert shown("ambiguous_dates.csv", "reported_at", site=site) == [
        ("2025-04-03 00:00:00",),
        ("2025-06-05 00:00:00",),
        ("2025-02-11 00:00:00",),
    ]


def test_the_command_keeps_rows_and_account_apart_and_imports_nothing_heavy(tmp_path):
    site = write_site(
        tmp_path,
        orders="""
        asset_id,work_type,reported_at,completed_at
        Förderer,failure,2024-03-09,
        P2,failure,2024-03-09,2024-03-01
        """,
    )
    done = wearout("preview", site.inbox / "orders.csv", "--site", site.root, env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert done.returncode == 0
    assert [row["asset_id"] for row in csv.DictReader(io.StringIO(done.stdout))] == ["Förderer"]
    assert "2 rows read, 1 shown, 1 set aside" in done.stderr
    assert "orders.csv, row 3: completed_at (2024-03-01) is before reported_at (2024-03-09)" in done.stderr
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert imported.isdisjoint({"numpy", "pyarrow", "pandas", "scipy", "prefect", "great_expectations"})


def test_a_wrong_path_is_wrong_usage_and_a_file_not_understood_is_refused(tmp_path):
    (tmp_path / "notes.txt").write_text("Ask stores first.\n")
    for name, exit_code in [("absent.csv", 2), ("notes.txt", 1)]:
        with pytest.raises(WearoutError, match=name) as refusal:
            preview(tmp_path / name)
        assert refusal.value.exit_code == exit_code


def test_sets_aside_the_rows_that_a_run_does(tmp_path):
    site = write_site(
        tmp_path,
        """
        loading.max_set_aside_share = 1.0
        [[expectations]]
        kind = "work_orders"
        type = "expect_column_values_to_be_between"
        kwargs = { column = "cost", max_value = 1000 }
        """,
        orders="""
        asset_id,work_type,reported_at,completed_at,cost
        P1,failure,2024-01-13,,10
        ,failure,2024-01-14,,10
        P1,ZZ,2024-01-15,,10
        P1,failure,2024-01-16,2024-01-01,10
        P1,failure,never,,10
        P1,failure,2024-01-18,,5000
        """,
    )
    _, account = preview(site.inbox / "orders.csv", site)
    quarantine = analyse(site, "2025-01-01", "quarantine").db.sql("select source_row, message from quarantine")
    rows, messages = zip(*sorted(quarantine.fetchall()), strict=True)
    assert rows == (3, 4, 5, 6, 7)
    assert account.splitlines()[-5:] == list(messages)
