"""What operators and machines do to a site: lost links and settings, killed and hanging runs."""

import json
import shutil
import subprocess
import sys
import threading
from datetime import timedelta

import pytest

from tests.support.publishing import fingerprint, publish_site, published_rows
from tests.support.servers import alert_receiver, wait_for
from tests.support.sites import wearout
from tests.support.small_plant import with_settings
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish import current_run, read_manifest
from wearout.tasks.pipeline.publish.manifest import utc_now
from wearout.tasks.pipeline.publish.runs import tidy
from wearout.tasks.pipeline.service import supervision
from wearout.tasks.pipeline.service.admission import open_site
from wearout.tasks.pipeline.service.lock import site_lock
from wearout.tasks.pipeline.service.rollback import roll_back
from wearout.tasks.pipeline.service.run import Run
from wearout.tasks.pipeline.service.status import note_start, run_under_way, site_status
from wearout.tasks.pipeline.service.steps import Step, do_steps

HANGING_RUN = """
import sys, time
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.run import open_run
with open_run(Site.open(sys.argv[1])):
    time.sleep(600)
"""


@pytest.fixture
def alerts(monkeypatch):
    with alert_receiver() as (url, received):
        monkeypatch.setenv("WEAROUT_ALERT_URLS", url)
        yield received


@pytest.mark.slow
def test_a_restore_without_links_keeps_the_history_the_jobs_and_a_rollback(plant):
    first, link = current_run(plant), plant.published / "current"
    link.unlink()
    shutil.rmtree(plant.state)
    assert "current is missing" in site_status(plant, utc_now()).message

    second = publish_site(plant, "2024-01-02")
    assert len(published_rows(plant, "select distinct recorded_on from interval_history")) == 2
    assert published_rows(plant, "from work_list") and not published_rows(plant, "from work_list where change = 'new'")
    assert published_rows(plant, f"from notices where message like '%current was missing%{first.name}%'")
    assert read_manifest(second)["site_id"] == read_manifest(first)["site_id"] is not None

    roll_back(plant, None)
    for leave_in_its_place in (
        lambda: None,
        link.mkdir,
        lambda: link.write_text("runs/x"),
        lambda: link.symlink_to("x"),
    ):
        link.unlink()
        leave_in_its_place()
        assert tidy(plant) == link.resolve() == first


def test_a_site_that_had_settings_does_not_run_without_them(plant):
    before = fingerprint(plant.published)
    (plant.root / "wearout.toml").unlink()
    with pytest.raises(UsageError, match=r"wearout\.toml is missing, but the last run had settings"):
        publish_site(Site.open(plant.root))
    assert fingerprint(plant.published) == before
    (plant.root / "wearout.toml").touch()
    assert open_site(plant.root).settings.site.timezone == "UTC"


def test_broken_settings_are_told_once_and_leave_status_and_rollback_working(plant, alerts):
    run = current_run(plant).name
    (plant.root / "wearout.toml").write_text("[site")
    for _ in range(3):
        with pytest.raises(UsageError):
            open_site(plant.root)
    assert len(alerts) == 1

    status = json.loads(wearout("status", plant.root, "--json").stdout)
    assert (status["state"], status["run_id"]) == ("failed", run)
    assert "not valid TOML" in status["message"]
    assert status["next_run_at"][11:16] == "02:00" and not status["next_run_at"].endswith("+00:00")
    assert wearout("rollback", plant.root, run).returncode == 0


def test_a_run_noted_under_another_host_name_lives_only_while_the_site_is_held(plant):
    note_start(plant)
    notes = json.loads((plant.state / "status.json").read_text())
    notes["running"]["host"] = "an earlier container"
    (plant.state / "status.json").write_text(json.dumps(notes))
    with site_lock(plant, "run"):
        assert site_status(plant, utc_now()).running
    found = site_status(plant, utc_now())
    assert (found.state, found.running) == ("failed", False)


@pytest.mark.parametrize(("fate", "said"), [("killed", "it was killed"), ("hangs", "did not end within")])
def test_serving_tells_once_of_a_run_that_was_killed_or_hangs(plant, alerts, monkeypatch, fate, said):
    with subprocess.Popen([sys.executable, "-c", HANGING_RUN, plant.root]) as run:
        try:
            wait_for(lambda: run_under_way(plant), 120)
            supervision.supervise(plant, print)
            assert (run.poll(), alerts) == (None, [])
            if fate == "killed":
                run.kill()
                run.wait()
            else:
                monkeypatch.setattr(supervision, "GRACE", timedelta(hours=-7))
            for _ in range(2):
                supervision.supervise(plant, print)
            assert run.wait(10) == -9
        finally:
            run.kill()
    [alert] = alerts
    assert said in alert["message"] and said in site_status(plant, utc_now()).message


def test_a_run_over_its_limit_fails_and_frees_the_site(plant, monkeypatch):
    site, release = with_settings(plant.root, site="run_limit_hours = 0.0004"), threading.Event()
    monkeypatch.setattr(Run, "_load", lambda _: release.wait())
    with pytest.raises(WearoutError, match=r"given up at `load`.*run_limit_hours"):
        publish_site(site)
    with site_lock(site, "run"):
        release.set()


def test_independent_steps_overlap_and_none_begins_after_a_failure(monkeypatch):
    monkeypatch.setattr("wearout.tasks.pipeline.service.steps.STEPS_AT_ONCE", 2)
    both, done = threading.Barrier(2, timeout=30), []
    steps = [
        Step("left", both.wait),
        Step("right", both.wait),
        Step("fails", lambda: 1 / 0, ("left", "right", "one that this run lacks")),
        Step("last", lambda: None, ("fails",)),
    ]
    with pytest.raises(ZeroDivisionError):
        do_steps(steps, lambda step: (step.work(), done.append(step.name)), 60)
    assert sorted(done) == ["left", "right"]
