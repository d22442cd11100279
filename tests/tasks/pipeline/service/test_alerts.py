import pytest

from tests.support.publishing import publish_site
from tests.support.servers import alert_receiver, free_port
from tests.support.small_plant import with_settings
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.pipeline.publish import current_run
from wearout.tasks.pipeline.service.admission import open_site
from wearout.tasks.pipeline.service.alerts import send_alerts


@pytest.fixture
def received(monkeypatch):
    with alert_receiver() as (url, messages):
        monkeypatch.setenv("WEAROUT_ALERT_URLS", url)
        yield messages


@pytest.mark.slow
def test_stale_exports_and_a_new_top_risk_are_told_once(plant, received):
    run = publish_site(plant, "2024-03-01")
    assert [alert["title"] for alert in received] == [
        "Wearout, plant: the exports are stale",
        "Wearout, plant: new top risk",
    ]
    assert "2023-12-15, 77 days" in received[0]["message"]
    assert received[1]["message"].startswith("P-1 seal is number 1 to repair: vibration since 2023-12-15.")
    send_alerts(plant, None, "Still stale.", run)
    assert len(received) == 2


def test_each_failed_run_is_told_even_when_the_settings_are_at_fault(plant, received):
    plant.warehouse.write_bytes(b"not a database")
    with pytest.raises(WearoutError):
        publish_site(plant)
    (plant.root / "wearout.toml").write_text("[site]\nshedule = 1")
    with pytest.raises(UsageError):
        open_site(plant.root)
    assert [alert["title"] for alert in received] == ["Wearout, plant: the run failed"] * 2
    assert "warehouse.duckdb" in received[0]["message"]
    assert "shedule" in received[1]["message"]


def test_an_undelivered_alert_is_sent_by_the_next_run(plant, received, monkeypatch, caplog):
    with monkeypatch.context() as outage:
        outage.setenv("WEAROUT_ALERT_URLS", f"json://user:hunter2@127.0.0.1:{free_port()}/token-4711")
        [warning] = send_alerts(plant, None, None, current_run(plant))
    assert "not delivered" in warning
    assert not any(secret in warning + caplog.text for secret in ("hunter2", "token-4711"))
    assert send_alerts(plant, None, None, current_run(plant)) == []
    assert len(received) == 1


def test_only_the_chosen_topics_are_sent(plant, received):
    site = with_settings(plant.root, tables='[alerts]\non = ["failed_run"]')
    send_alerts(site, "It broke.", "Stale.", current_run(site))
    assert [alert["message"] for alert in received] == ["It broke."]
