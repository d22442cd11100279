"""Nights that must not pass unnoticed: an unusual one, one with a wrong clock, and one on records that have stopped."""

import json
from datetime import timedelta

import pytest

from tests.support.publishing import publish_site, published_rows
from tests.support.servers import alert_receiver
from tests.support.sites import put_file
from tests.support.small_plant import add_orders, with_settings
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.pipeline.publish import current_run, read_manifest
from wearout.tasks.pipeline.publish.manifest import utc_now
from wearout.tasks.pipeline.publish.runs import kept_runs
from wearout.tasks.pipeline.service.status import site_status

LIVE = "select work_key from work_list where status != 'withdrawn' order by all"


@pytest.mark.slow
def test_an_unusual_night_waits_for_a_person(plant, monkeypatch):
    site = with_settings(plant.root, tables="[work_list]\nhold_above_share = 0.5\nhold_least_jobs = 2")
    before, jobs = current_run(site), published_rows(site, f"from ({LIVE}) join work_list using (work_key)")
    put_file(site.inbox / "decisions.csv", b"asset_class,component,decision,decided_on\npump,seal,reject,2024-01-01\n")
    replacements = sum(job["task"] == "replace" for job in jobs)
    held = f"held, because it would issue 0 jobs and withdraw {replacements},.*--make"
    with alert_receiver() as (url, alerts), monkeypatch.context() as alerting:
        alerting.setenv("WEAROUT_ALERT_URLS", url)
        with pytest.raises(WearoutError, match=held):
            publish_site(site, "2024-01-02")
    assert [alert["title"] for alert in alerts] == ["Wearout, plant: the run was held"]
    assert current_run(site) == before
    assert site_status(site, utc_now()).state == "failed"
    assert publish_site(site, "2024-01-02", make_current=True) == current_run(site)
    assert len(published_rows(site, "from work_list where change = 'withdrawn'")) == replacements
    assert site_status(site, utc_now()).state == "ok"


@pytest.mark.slow
def test_the_night_after_a_wrong_clock_recovers(plant):
    sound, jobs = current_run(plant), published_rows(plant, LIVE)
    ahead = utc_now() + timedelta(days=3653)
    wrong = publish_site(plant, f"{ahead:%Y-%m-%d}")
    # Such a clock also names the run.
    named = wrong.rename(wrong.with_name(f"{ahead:%Y%m%dT%H%M%SZ}"))
    (named / "manifest.json").write_text(json.dumps(read_manifest(named) | {"run_id": named.name}))
    (plant.published / "current").unlink()
    (plant.published / "current").symlink_to(named)
    assert "dated in the future" in site_status(plant, utc_now()).message
    issued = {row["work_key"] for row in published_rows(plant, LIVE)}

    recovered = publish_site(plant, "2024-01-02")
    assert kept_runs(plant) == [sound, recovered] == [sound, current_run(plant)]
    assert site_status(plant, utc_now()).state == "ok"
    assert published_rows(plant, LIVE) == jobs
    assert issued <= {row["work_key"] for row in published_rows(plant, "from work_list")}
    history = published_rows(plant, "select recorded_on::VARCHAR as day from interval_history order by all")
    assert [row["day"] for row in history] == ["2024-01-01", "2024-01-02"]


@pytest.mark.slow
def test_records_that_have_stopped_are_ranked_as_of_their_end_and_make_no_work(plant):
    site = with_settings(plant.root, site="records_end = 2023-12-20")
    add_orders(site, "newer.csv", "9000,P-2,failure,2024-03-01,seal,Seal leaking")
    put_file(site.inbox / "costs.csv", b"asset_class,component,decision,decided_on\npump,seal,approve,2024-05-01\n")
    assert publish_site(site, "2024-06-01") == current_run(site)
    assert read_manifest(current_run(site))["as_of"] == "2023-12-21T00:00:00+01:00"
    assert len(published_rows(site, "from pm_schedule where failure_probability > 0")) == 6
    assert published_rows(site, "select approval from pm_intervals") == [{"approval": "approved"}]
    assert published_rows(site, LIVE) == []
    [notice] = published_rows(site, "from notices where topic = 'records_end' and level = 'warning'")
    assert notice["message"].startswith("newer.csv has records up to 2024-03-01")
