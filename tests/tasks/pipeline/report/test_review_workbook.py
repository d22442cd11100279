"""review.xlsx, from the run that publishes it to the run that reads it back."""

import io
import shutil
import subprocess
from datetime import date

import openpyxl
import pytest

from tests.support.publishing import publish_site, published_rows
from tests.support.sites import put_file
from tests.support.small_plant import AS_OF, add_orders, small_plant, with_settings
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.warehouse import list_inbox, load_inbox

pytestmark = pytest.mark.slow

ODD_NAME = '=1+1 "é" <b>'


def reviewed_plant(root):
    """The small plant, with a belt that wears but has no costs, an oddly named part, and an order that names none."""
    site = small_plant(root)
    belts = [
        f"B{pump}{year},P-{pump},failure,{year}-0{pump}-{year - 2007},belt,Belt snapped"
        for pump in range(1, 7)
        for year in range(2020, 2024)
    ]
    odd = '2001,P-5,failure,2022-05-20,"=1+1 ""é"" <b>",Broken'
    add_orders(site, "more.csv", *belts, odd, "0042,P-6,failure,2022-06-21 14:30:15,,=SUM(A1) stopped")
    return site, publish_site(site, AS_OF) / "review.xlsx"


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    return reviewed_plant(tmp_path_factory.mktemp("review"))


def sheet_rows(sheet):
    headings = [cell.value for cell in sheet[1]]
    return [dict(zip(headings, row, strict=True)) for row in sheet.iter_rows(min_row=2)]


def fill(book, title, key, **answers):
    (row,) = (row for row in sheet_rows(book[title]) if key in [cell.value for cell in row.values()][:2])
    for heading, answer in answers.items():
        row[heading].value = answer
    return row


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def through_libreoffice(content, folder, extension):
    (folder / "in").mkdir(exist_ok=True)
    (folder / "in" / "review.xlsx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        extension,
        "--outdir",
        folder,
        folder / "in/review.xlsx",
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    return (folder / f"review.{extension}").read_bytes()


def test_what_needs_an_answer_comes_first_and_text_stays_text(plant):
    book = openpyxl.load_workbook(plant[1])
    assert sheet_rows(book["Intervals"])[0]["component"].value == "seal"
    assert sheet_rows(book["Costs"])[0]["component"].value == "belt"
    assert fill(book, "Orders", "0042")["Its text"].value == "=SUM(A1) stopped"
    assert fill(book, "Costs", ODD_NAME)["component"].data_type == "s"
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    choices = {rule.formula1 for sheet in book for rule in sheet.data_validations.dataValidation if rule.type == "list"}
    assert {'"approve,reject"', '"yes,no"', '"economic,safety,environment,hidden"'} < choices


def test_answers_saved_over_the_published_workbook_are_read_and_outlast_its_run(plant, tmp_path):
    shutil.copytree(plant[0].root, tmp_path / plant[0].root.name, symlinks=True)
    site = Site.open(tmp_path / plant[0].root.name)
    workbook = site.published / "current" / "review.xlsx"
    book = openpyxl.load_workbook(workbook)
    fill(book, "Intervals", "seal", decision="approve", interval="6 months")
    fill(book, "Intervals", "belt", decision="approve", interval=1e-300)
    fill(book, "Words", "sum", component="belt")
    put_file(workbook, saved(book))
    load_inbox(site)
    workbook.unlink()
    publish_site(site, "2024-01-02")
    approved = "select component, approved_amount, approved_unit, approved_days from pm_intervals"
    (seal,) = published_rows(site, f"{approved} where approval = 'approved'")
    assert list(seal.values()) == ["seal", 6, "months", 182.5]
    assert published_rows(site, "select rule from quarantine") == [{"rule": "impossible_interval"}]
    assert published_rows(site, "select component from events where work_order_id = '0042'") == [{"component": "belt"}]
    assert not [file for file in list_inbox(site) if file.name.startswith("published")]


def round_trip(site, workbook, save, name="review.xlsx"):
    book = openpyxl.load_workbook(workbook)
    advised = fill(book, "Intervals", "seal", decision="approve", decided_by="Reliability")["Advised interval"].value
    fill(book, "Intervals", "belt", decision="reject", decided_by="Reliability", decided_on=date(2024, 1, 1))
    fill(book, "Costs", ODD_NAME, planned_cost=120.5, failure_cost=900, consequence="safety", note="=A1")
    fill(book, "Orders", "0042", component="belt", renews="yes", decided_by="Workshop")
    put_file(site.inbox / name, save(saved(book)))
    # The advice moves before the workbook is read.
    site = with_settings(site.root, failure_cost=30_000)
    folder = publish_site(site, "2024-01-02")
    groups = {row["component"]: row for row in published_rows(site, "from pm_intervals")}
    assert groups["seal"]["approved_interval"] == pytest.approx(advised)
    assert groups["seal"]["held_interval"] < 0.8 * advised
    assert groups["belt"]["approval"] == "rejected"
    assert [groups[ODD_NAME][key] for key in ("planned_cost", "failure_cost")] == [120.5, 900]
    assert published_rows(site, "select component from events where work_order_id = '0042'") == [{"component": "belt"}]
    assert published_rows(site, "from quarantine") == []
    (stale,) = published_rows(site, f"select topic, message from notices where contains(message, '{name}')")
    assert stale["topic"] == "stale_decisions" and "pump seal" in stale["message"]
    log = published_rows(site, "from decision_log")
    assert len(log) == 7 and {row["outcome"] for row in log} == {"in_force"}
    assert {row["decided_by"] for row in log} == {"Reliability", "Workshop", None}
    return site, folder / "review.xlsx", log


def test_answers_are_read_back_and_outlast_a_blank_workbook_of_the_same_name(plant):
    site, next_workbook, log = round_trip(*plant, save=lambda content: content)
    first = sheet_rows(openpyxl.load_workbook(next_workbook)["Intervals"])[0]
    assert (first["Status"].value, first["decision"].value) == ("approved, but the advice has moved", None)
    put_file(site.inbox / "review.xlsx", next_workbook.read_bytes())
    publish_site(site, "2024-01-03")
    kept = ("decision_id", "approved_interval", "decided_on", "decided_by", "outcome")
    later = published_rows(site, "from decision_log")
    assert [[row[key] for key in kept] for row in later] == [[row[key] for key in kept] for row in log]
    assert published_rows(site, "from source_files where kind is null") == []


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("extension", ["xlsx", "ods"])
def test_the_round_trip_through_libreoffice(tmp_path, extension):
    site, workbook = reviewed_plant(tmp_path / "site")
    round_trip(site, workbook, lambda content: through_libreoffice(content, tmp_path, extension), f"review.{extension}")
