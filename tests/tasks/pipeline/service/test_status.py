import json
from datetime import datetime

import pytest

from tests.support.sites import write_site
from tests.support.small_plant import with_settings
from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.settings import parse_settings
from wearout.tasks.pipeline.service.status import missed_a_run, note_end, note_start, site_status

# 02:00 in Berlin's winter.
NIGHT = datetime(2024, 1, 1, 1)


@pytest.mark.parametrize(
    ("schedule", "now", "state"),
    [
        ("0 2 * * *", "2024-01-02 02:59", "ok"),
        ("0 2 * * *", "2024-01-02 03:01", "overdue"),
        ("0 2 * * 1", "2024-01-07 12:00", "ok"),
        ("*/5 * * * *", "2024-01-01 01:09", "ok"),
        ("*/5 * * * *", "2024-01-01 01:11", "overdue"),
    ],
)
def test_lateness_follows_the_schedule_in_the_sites_zone(plant, schedule, now, state):
    site = with_settings(plant.root, site=f'schedule = "{schedule}"')
    note_end(site, NIGHT, None, renewed=True)
    assert site_status(site, datetime.fromisoformat(now)).state == state


def test_a_failure_shows_until_a_run_succeeds_and_is_no_missed_run(plant):
    note_end(plant, NIGHT, "The inbox is empty.", renewed=False)
    note_start(plant)
    found = site_status(plant, datetime(2024, 1, 1, 4))
    assert (found.state, found.message, found.running) == ("failed", "The inbox is empty.", True)
    assert (found.last_run_age_hours, found.newest_record_at[:10]) == (3, "2023-12-15")
    assert not missed_a_run(plant, datetime(2024, 1, 2, 0, 59))
    assert missed_a_run(plant, datetime(2024, 1, 2, 1, 1))
    note_end(plant, NIGHT, None, renewed=True)
    assert site_status(plant, NIGHT).state == "ok"


def test_a_run_whose_process_is_gone_has_failed(plant):
    note_start(plant)
    notes = json.loads((plant.state / "status.json").read_text())
    notes["running"]["process_started"] -= 1000
    (plant.state / "status.json").write_text(json.dumps(notes))
    assert "killed" in site_status(plant, NIGHT).message


def test_exports_go_stale_unless_the_records_are_known_to_end(plant):
    assert not site_status(plant, datetime(2024, 2, 1)).exports_stale
    assert site_status(plant, datetime(2024, 3, 1)).exports_stale
    ended = with_settings(plant.root, site="records_end = 2023-12-31")
    assert not site_status(ended, datetime(2024, 3, 1)).exports_stale


def test_a_new_site_has_never_run(tmp_path):
    site = write_site(tmp_path)
    assert site_status(site, NIGHT).state == "never_run"
    assert not missed_a_run(site, NIGHT)


@pytest.mark.parametrize("schedule", ["nightly", "0 2 * *", "61 2 * * *", "0 2 30 2 *", "* * * * * *"])
def test_a_schedule_that_cannot_fire_is_refused(schedule):
    with pytest.raises(UsageError, match=r"site\.schedule.*cron"):
        parse_settings(f'[site]\nschedule = "{schedule}"')
