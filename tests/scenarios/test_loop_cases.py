"""Things that happen at a plant whose scheduler imports the jobs with nobody watching."""

import re
import shutil
from pathlib import Path

import pytest

from tests.support.analysis import analyse, rows
from tests.support.publishing import publish_site, published_rows
from tests.support.sites import put_file, wearout
from wearout.tasks.foundations.site import Site

CASES = Path(__file__).with_name("cases")
TUTORIAL = Path(__file__).parents[2] / "examples" / "tutorial"
HEADINGS, JOB_ORDER = (TUTORIAL / "new-orders.csv").read_text(encoding="utf-8").splitlines()
KEY = "W754C4D78946299314A3"


def case(name, folder):
    return analyse(Site.open(shutil.copytree(CASES / name, folder / name)), "2025-07-01", "work_list")


@pytest.mark.slow
def test_assets_out_of_service_get_no_work(tmp_path):
    analysis = case("decommissioned", tmp_path)
    assets = {row["asset_id"] for row in rows(analysis, "from work_list")}
    assert assets
    assert assets <= {"P-1", "P-2", "P-3", "P-4"}
    assert rows(analysis, "from notices where message like '%P-5, DECOMMISSIONED; P-6, INACTIVE%'")


@pytest.mark.slow
def test_a_mistyped_odometer_is_held_back(tmp_path):
    analysis = case("mistyped_odometer", tmp_path)
    ages = {row["asset_id"]: row["age"] for row in rows(analysis, "from pm_schedule where component = 'belt'")}
    assert ages["V-1"] == pytest.approx(5200, rel=0.05)
    assert rows(analysis, "from work_list where asset_id = 'V-1'") == []
    assert rows(analysis, "from notices where level = 'warning' and message like '%V-1: 301,464 km%'")


@pytest.fixture(scope="module")
def tutorial_site(tmp_path_factory):
    """After step 9: the seals of P-111 and P-101 are due, and P-111's has the order 41222."""
    root = tmp_path_factory.mktemp("tutorial") / "plant"
    assert wearout("init", root, TUTORIAL / "orders.csv", TUTORIAL / "assets.csv").returncode == 0
    for name in ("costs.csv", "approval.csv", "new-orders.csv"):
        put_file(root / "inbox" / name, (TUTORIAL / name).read_bytes())
    publish_site(Site.open(root), "2025-07-02")
    return root


class Tutorial:
    def __init__(self, root):
        self.root = root

    def edit(self, name, old, new):
        path = self.root / name
        text = path.read_text(encoding="utf-8")
        assert old in text
        put_file(path, text.replace(old, new).encode())

    def add(self, name, *lines):
        put_file(self.root / "inbox" / name, "\n".join([*lines, ""]).encode())

    def night(self, day="2025-07-03"):
        """The jobs by key."""
        self.site = Site.open(self.root)
        run = publish_site(self.site, day)
        self.imported = re.findall(r"(\w+-\d+),.*\[(W\w+)\]", (run / "import_maximo_work.csv").read_text("utf-8"))
        self.warnings = " ".join(row["message"] for row in published_rows(self.site, "from notices"))
        return {row["work_key"]: row for row in published_rows(self.site, "from work_list")}


@pytest.fixture
def plant(tutorial_site, tmp_path):
    return Tutorial(shutil.copytree(tutorial_site, tmp_path / "plant", symlinks=True))


@pytest.mark.slow
def test_a_job_whose_order_is_cancelled_needs_another(plant):
    plant.edit("inbox/new-orders.csv", "MECH1", "MECH1\n41223,Annual inspection,F-201,INSP,APPR,2025-07-02 09:00,,,")
    plant.night()
    plant.add("changes.csv", HEADINGS, JOB_ORDER.replace("APPR", "CAN"))
    assert plant.night("2025-07-04")[KEY]["state"] == "to_order"
    assert ("P-111", KEY) in plant.imported


@pytest.mark.slow
def test_a_vanished_order_is_named_until_the_export_is_called_complete(plant):
    later = "41223,Annual inspection and grease,F-201,INSP,COMP,02/07/2025 08:00,02/07/2025 10:00,120.00,MECH1"
    plant.edit("inbox/orders.csv", "Total,", f"{later}\nTotal,")
    assert plant.night()[KEY]["state"] == "ordered"
    assert "41222 (not in orders.csv)" in plant.warnings
    plant.edit("wearout.toml", 'files = "orders.csv"', 'files = "orders.csv"\ncomplete = true')
    assert plant.night("2025-07-04")[KEY]["state"] == "to_order"


@pytest.mark.slow
def test_an_open_breakdown_covers_the_job_on_its_part(plant):
    breakdowns = [
        "41223,Mech seal leaking,P-111,BRK,INPRG,2025-07-02 09:00,,,",
        "41224,Seal failed,P-101,BRK,APPR,2025-07-02,,,",
    ]
    plant.add("changes.csv", HEADINGS, *breakdowns)
    jobs = plant.night()
    assert {job["work_order_id"] for job in jobs.values() if job["asset_id"] in ("P-101", "P-111")} == {
        "41223",
        "41224",
    }
    assert not {"P-101", "P-111"} & dict(plant.imported).keys()
    plant.edit("inbox/changes.csv", "INPRG,2025-07-02 09:00,,", "COMP,2025-07-02 09:00,2025-07-03 09:00,")
    job = plant.night("2025-07-04")[KEY]
    assert (job["state"], job["work_order_id"]) == ("to_cancel", "41222")
    assert job["reason"] == "The part failed or was renewed on 2025-07-02."


@pytest.mark.slow
@pytest.mark.parametrize(("status", "state"), [("INPRG", "in_progress"), ("APPR", "to_check")])
def test_a_repair_whose_readings_recover_is_not_cancelled(plant, status, state):
    plant.edit(
        "wearout.toml",
        "[work_types]",
        '[parameters.heat]\ncomponent = "bearing"\ndirection = "rising"\nalarm = 7.0\n[work_types]',
    )
    readings = ["asset_id,inspected_at,parameter,value", "P-103,2025-06-20,heat,3", "P-103,2025-07-01,heat,9"]
    plant.add("readings.csv", *readings)
    [key] = [key for key, job in plant.night().items() if job["task"] == "repair"]
    plant.add("changes.csv", HEADINGS, f"41230,Repair bearing [{key}],P-103,PLN,{status},2025-07-03 09:00,,,")
    plant.add("readings.csv", *readings, "P-103,2025-07-04,heat,3", "P-103,2025-07-05,heat,3")
    job = plant.night("2025-07-06")[key]
    assert job["state"] == state
    assert job["status"] != "withdrawn" or job["work_order_id"] is None


@pytest.mark.slow
def test_a_renumbered_asset_keeps_its_history_and_its_job(plant):
    for name in ("assets.csv", "orders.csv"):
        plant.edit(f"inbox/{name}", "P-111", "PU-111")
    jobs = [job for job in plant.night().values() if job["asset_id"].endswith("111")]
    assert [(job["asset_id"], job["work_key"], job["work_order_id"]) for job in jobs] == [("PU-111", KEY, "41222")]
    assert len(published_rows(plant.site, "from lives where asset_id = 'PU-111' and component = 'seal'")) == 5


@pytest.mark.slow
def test_a_move_to_another_class_says_why_the_job_went(plant):
    plant.edit("inbox/assets.csv", "P-111,Process pump,Pump", "P-111,Process pump,Fan")
    assert plant.night()[KEY]["reason"].startswith("The asset moved from the class Pump to Fan")
