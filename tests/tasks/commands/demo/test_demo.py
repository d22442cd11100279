from datetime import date

import duckdb
import pytest

from tests.support.agreements import disagreements
from tests.support.publishing import publish_site, published_rows
from tests.support.sites import wearout
from wearout.tasks.commands.demo import write_plant
from wearout.tasks.commands.demo.equipment import OPEN_FAULTS, PARTS
from wearout.tasks.foundations.site import Site


def contents(root):
    return {path.relative_to(root): path.read_bytes() for path in root.rglob("*") if path.is_file()}


def test_the_plant_is_the_same_every_time(tmp_path):
    for name in ("first", "second"):
        write_plant(tmp_path / name, date(2025, 3, 30))
    assert contents(tmp_path / "first") == contents(tmp_path / "second")
    assert Site.open(tmp_path / "first").settings.for_group("pump", "seal").current_interval == 12_000


def test_a_real_site_is_left_alone(tmp_path):
    (tmp_path / "wearout.toml").write_text("# mine")
    before = contents(tmp_path)
    done = wearout("demo", tmp_path)
    assert done.returncode == 2 and "left alone" in done.stderr
    assert contents(tmp_path) == before


@pytest.mark.slow
def test_a_run_recovers_the_truth_behind_the_exports(tmp_path):
    write_plant(tmp_path, date(2024, 10, 28))
    site = Site.open(tmp_path)
    publish_site(site, "2024-10-28")
    truth = {(asset_class, part.name): part.shape for asset_class, parts in PARTS.items() for part in parts}
    fits = {(row["asset_class"], row["component"]): row for row in published_rows(site, "from fits")}
    assert fits.keys() == truth.keys()
    covered = [
        fits[key]["weibull_shape_lower"] < shape < fits[key]["weibull_shape_upper"] for key, shape in truth.items()
    ]
    assert sum(covered) >= 7
    faults = [(row["asset_id"], row["component"]) for row in published_rows(site, "from risk_ranking")]
    assert set(OPEN_FAULTS) <= set(faults) and faults[0] == ("G-601", "gear")
    assert published_rows(site, "select asset_id from bad_actors") == [{"asset_id": "P-302"}]
    assert len(published_rows(site, "from quarantine")) == 4
    with duckdb.connect(tmp_path / "published" / "current" / "results.duckdb", read_only=True) as db:
        assert disagreements(db) == {}
    approvals = published_rows(site, "select distinct approval from pm_intervals order by 1")
    assert [row["approval"] for row in approvals] == ["approved", "proposed", "rejected"]
    planned = {(name, part.name, part.interval) for name, parts in PARTS.items() for part in parts if part.interval}
    read = published_rows(site, "select distinct asset_class, component, plan_interval from pm_plans where used")
    assert {tuple(row.values()) for row in read} == planned


@pytest.mark.slow
def test_the_command_can_be_run_twice_and_keeps_edited_settings(tmp_path):
    first = wearout("demo", cwd=tmp_path)
    assert first.returncode == 0, first.stderr
    assert all(words in first.stdout for words in ("Repair first", "G-601 gear", "EUR a year", "report.html"))
    settings = tmp_path / "demo-site" / "wearout.toml"
    settings.write_text(settings.read_text().replace('"EUR"', '"CHF"'))
    second = wearout("demo", cwd=tmp_path)
    assert second.returncode == 0 and "CHF a year" in second.stdout
    assert "Traceback" not in first.stderr + second.stderr
