"""Public exports, from `wearout init` or the example settings to published results. Expected values are the data's own
description of itself."""

import shutil
from pathlib import Path

import duckdb
import pytest

from tests.support.agreements import disagreements
from tests.support.shared_data import shared
from tests.support.sites import wearout

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"

pytestmark = pytest.mark.slow
both_ways = pytest.mark.parametrize("settings", ["init", "example"])


def publish(tmp_path, name, settings, as_of):
    """A function that queries the published results."""
    site = tmp_path / name
    started = wearout("init", site, *sorted(shared(name).iterdir()))
    assert started.returncode == 0, started.stderr
    if settings == "example":
        shutil.copy(EXAMPLES / name / "wearout.toml", site)
    done = wearout("run", site, "--as-of", as_of)
    assert done.returncode == 0, done.stderr
    db = duckdb.connect(site / "published" / "current" / "results.duckdb", read_only=True)
    assert disagreements(db) == {}
    return lambda sql: db.sql(sql).fetchall(), done.stdout


@both_ways
def test_excavators(tmp_path, settings):
    query, said = publish(tmp_path, "excavators", settings, "2026-01-01")

    assert query("select source_row from quarantine") == [(3454,)]
    assert "5,485 rows read = 5,126 loaded + 358 duplicates + 1 set aside" in said
    last_years = dict(query("select asset_id, year(max(coalesce(ended_at, started_at))) from lives group by all"))
    assert (last_years["B"], last_years["C"]) == (2005, 2012)
    assert query("select max(age) < 12 * 8766 from lives") == [(True,)]
    assert query("select count(due_at) from pm_schedule") == [(0,)]
    assert query("select avg((component <> 'unspecified')::int) >= 0.75 from events") == [(True,)]
    assert {("left",), ("right",)} <= set(query("select distinct position from lives where component = 'engine'"))
    major_systems = "('bucket', 'hydraulic system', 'engine')"
    advised = query(f"select recommended_interval from pm_intervals where component in {major_systems}")
    assert advised == [(None,)] * 3


@both_ways
def test_azure(tmp_path, settings):
    query, _ = publish(tmp_path, "azure", settings, "2016-01-01")

    # 743 failures appear again as replacements, and 7 replacements are later than the run's date.
    assert query("select count(*) from events") == [(761 + 3286 - 743 - 7,)]
    rows = query("select asset_class, component, failures, weibull_shape, weibull_scale from fits")
    fits = {(asset_class, component): fit for asset_class, component, *fit in rows}
    # Unless it is told that records start on 1 January, a run starts them a day later, at the first failure.
    tolerance = 5e-5 if settings == "example" else 5e-3
    assert fits["model1", "comp1"] == pytest.approx([33, 1.843, 3173.5], rel=tolerance)
    assert fits["model3", "comp2"] == pytest.approx([89, 1.5631, 2820.6], rel=tolerance)
    assert fits["model3", "comp3"] == [0, None, None]


@both_ways
def test_chillers(tmp_path, settings):
    query, said = publish(tmp_path, "chillers", settings, "2024-01-01")

    assert "4,249 rows read = 4,249 loaded" in said
    assert query("select count(*) from assets") == [(11,)]
    # Five orders in six are routine visits, and none of those may start a life.
    routine = "regexp_matches(description, 'Oil Analysis|Vibration Analysis|Cleaning| Scheduled Maintenance')"
    assert query(f"select count(*) from events where {routine}") == [(0,)]
    # A plugged condenser is cleaned and not renewed. Its failures still count, and its life model agrees with them.
    [(mean_life,)] = query("select mean_life from life_models where component = 'condenser'")
    [(failures, hours)] = query(
        "select observed_failures, operating_time from components where component = 'condenser'"
    )
    assert failures > 20 and hours / mean_life == pytest.approx(failures, rel=0.25)


@both_ways
def test_wind(tmp_path, settings):
    query, said = publish(tmp_path, "wind", settings, "2018-01-01")

    assert "28 rows read = 28 loaded" in said
    assert query("select count(*), count(distinct asset_id), count(distinct component) from events") == [(28, 5, 5)]
    assert query("select distinct evidence from fits order by 1") == [("none",), ("weak",)]
    assert query("select count(*) from pm_intervals where weak_evidence and action <> 'replace'") == [(5,)]
