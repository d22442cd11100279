import csv
import time
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.sites import wearout
from wearout.tasks.commands.setup import start_site
from wearout.tasks.commands.setup.toml_text import assignment, comment
from wearout.tasks.foundations.database import connect
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.load import parse_settings
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.ingest import read_file

HEADINGS = ["Asset", "Order Type", "Reported Date", "Description"]


def export(path, rows, headings=HEADINGS):
    path.parent.mkdir(exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([headings, *rows])
    return path


def orders(path, *codes_and_texts):
    return export(path, [["P1", code, "2024-05-01", text] for code, text in codes_and_texts])


def written(site):
    return (site / "wearout.toml").read_text(encoding="utf-8")


def test_each_code_gets_a_count_samples_and_an_active_proposal(tmp_path):
    file = orders(
        tmp_path / "orders.csv",
        ("Z1", "Seal leaking"),
        ("z1", "Replace hose"),
        ("Z2", "Changeout engine"),
        ("Z3", "Monthly inspection"),
        ("Z4", "Accident damage to stairs"),
        ("BD", ""),
        ("", "Bearing seized"),
    )
    result = wearout("init", tmp_path / "site", file)
    assert (result.returncode, result.stderr) == (0, "")
    assert Site.open(tmp_path / "site").settings.work_types == {
        "Z1": "failure",
        "Z2": "replacement",
        "Z3": "ignore",
        "Z4": "ignore",
        "BD": "failure",
        "": "failure",
    }
    assert '# 2 rows: Seal leaking | Replace hose\nZ1 = "failure"  # CONFIRM' in written(tmp_path / "site")
    copy = tmp_path / "site" / "inbox" / "orders.csv"
    assert copy.read_bytes() == file.read_bytes()
    assert copy.stat().st_mtime < time.time() - 60


def test_nothing_is_overwritten(tmp_path):
    site = tmp_path / "site"
    first = orders(tmp_path / "may" / "orders.csv", ("CM", "Seal leaking"))
    second = orders(tmp_path / "june" / "orders.csv", ("Z9", "Bearing seized"))
    start_site(site, [first])
    (site / "wearout.toml").write_text("# mine\n")
    said = "\n".join(start_site(site, [first, second, second]))
    assert written(site) == "# mine\n"
    assert {path.name: path.read_bytes() for path in (site / "inbox").iterdir()} == {
        "orders.csv": first.read_bytes(),
        "orders-2.csv": second.read_bytes(),
    }
    assert 'Z9 = "failure"' in said
    assert "CM =" not in said


def test_a_mistake_in_the_paths_leaves_nothing_behind(tmp_path):
    file = orders(tmp_path / "orders.csv", ("CM", ""))
    with pytest.raises(UsageError, match=r"missing\.csv does not exist"):
        start_site(tmp_path / "site", [file, tmp_path / "missing.csv"])
    with pytest.raises(UsageError, match="folder first"):
        start_site(file, [])
    assert not (tmp_path / "site").exists()


def test_folders_are_copied_and_files_that_are_no_exports_are_named(tmp_path):
    orders(tmp_path / "drop" / "orders.csv", ("CM", ""))
    (tmp_path / "drop" / "~$orders.xlsx").write_bytes(b"lock")
    (tmp_path / "drop" / "manual.pdf").write_bytes(b"%PDF-1.4\n\0\1")
    said = "\n".join(start_site(tmp_path / "site", [tmp_path / "drop"]))
    assert sorted(path.name for path in (tmp_path / "site" / "inbox").iterdir()) == ["manual.pdf", "orders.csv"]
    assert "manual.pdf" in said
    assert [source.files for source in Site.open(tmp_path / "site").settings.sources] == ["orders.csv"]


def test_a_site_can_start_empty(tmp_path):
    start_site(tmp_path / "site", [])
    assert Site.open(tmp_path / "site").settings.sources == []
    assert (tmp_path / "site" / "inbox").is_dir()


def test_ambiguous_dates_are_left_to_the_user(tmp_path):
    file = export(tmp_path / "orders.csv", [["P1", "Z1", "03/04/2025", "Seal leaking"]])
    assert "day_first" in "\n".join(start_site(tmp_path / "site", [file]))
    text = written(tmp_path / "site")
    assert parse_settings(text).work_types == {"Z1": "failure"}
    with pytest.raises(WearoutError, match="day_first"):
        read_file(connect(), file, file.name, parse_settings(text))
    assert read_file(
        connect(), file, file.name, parse_settings(text.replace("# day_first = false", "day_first = false"))
    )


def test_unknown_statuses_and_terms_are_listed(tmp_path):
    rows = [
        ["P1", "CM", "2024-05-01", f"Sparger {state}", status]
        for state, status in [("blocked", "CLOSE"), ("bent", "Rejection by planner"), ("split", "Holding for crane")]
    ]
    start_site(tmp_path / "site", [export(tmp_path / "orders.csv", rows, [*HEADINGS, "Status"])])
    text = written(tmp_path / "site")
    assert parse_settings(text).statuses == {"Rejection by planner": "cancelled", "Holding for crane": "open"}
    assert parse_settings(text.replace("# sparger", "sparger")).vocabulary.components == {"sparger": []}


def test_a_log_with_no_type_column_and_its_successors_are_read(tmp_path):
    log = export(tmp_path / "Breakdowns 2024-05.csv", [["P1", "2024-05-01", "seal"]], ["Machine", "Date", "Component"])
    start_site(tmp_path / "site", [log])
    db = connect()
    (sheet,) = read_file(db, log, "Breakdowns 2025-01.csv", Site.open(tmp_path / "site").settings).sheets
    assert db.sql(f"select work_type, component from {sheet.table}").fetchall() == [("failure", "seal")]


@pytest.mark.parametrize("name", ["sap_list_german.txt", "sap_notifications.xlsx", "maximo_list.xls", "inch_marks.csv"])
def test_the_mapping_written_reads_a_file_as_recognising_it_does(tmp_path, name):
    path = Path(__file__).parents[2] / "pipeline" / "ingest" / "awkward" / name
    start_site(tmp_path, [path])
    db = connect()
    plain, mapped = (read_file(db, path, name, each).sheets[0] for each in (Settings(), Site.open(tmp_path).settings))
    assert mapped.source is not None
    assert db.sql(f"from {mapped.table} order by 1").fetchall() == db.sql(f"from {plain.table} order by 1").fetchall()


def test_the_users_text_stays_text(tmp_path):
    code, text = 'A"B\\ [x] = 1', 'leak\n[site]\nday_first = true\n\x1b[31m"""'
    said = start_site(tmp_path / "site", [orders(tmp_path / "[a] it's.csv", (code, text), ("CM", "Seal"))])
    found = Site.open(tmp_path / "site").settings
    assert found.work_types == {code: "failure", "CM": "failure"}
    assert found.site.day_first is None
    assert found.sources[0].files == "[[]a] it's.csv"
    assert "\x1b" not in "".join(said)


@settings(max_examples=200, derandomize=True)
@given(st.text(), st.text())
def test_any_text_reads_back_from_toml(key, value):
    assert tomllib.loads("\n".join([*comment(value), assignment(key, value, key)])) == {key: value}


def test_a_guessed_column_is_printed_for_a_site_that_has_settings(tmp_path):
    start_site(tmp_path / "site", [])
    log = export(tmp_path / "log.csv", [["P1", "CM", "2024-05-01"]], ["Which press", "Work Type", "Date"])
    assert 'asset_id = "Which press"  # CONFIRM' in "\n".join(start_site(tmp_path / "site", [log]))
