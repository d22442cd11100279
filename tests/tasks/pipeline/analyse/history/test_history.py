"""Nights are played with tables filled by hand, so each expected row follows from the test's own figures."""

from datetime import date

import pytest

from tests.tasks.pipeline.analyse.history.given import SEAL, fault, interval


def test_changes_lists_what_moved_and_not_the_daily_drift(night):
    read = night(
        "2024-01-01",
        pm_intervals=[interval(1000)],
        fits=[SEAL | {"failures": 4}],
        risk_ranking=[fault("P-1", 1, "2024-01-01"), fault("P-2", 2, "2024-02-01")],
        system_availability=[{"system_id": "feed", "availability": 0.99, "reliability": 0.8}],
    )
    assert read("from changes") == []
    read = night(
        "2024-01-02",
        pm_intervals=[interval(1000, recommended=1010)],
        fits=[SEAL | {"failures": 4}],
        risk_ranking=[fault("P-1", 1, "2024-01-02"), fault("P-2", 2, "2024-02-01")],
        system_availability=[{"system_id": "feed", "availability": 0.9899, "reliability": 0.79}],
    )
    assert read("from changes") == []
    read = night(
        "2024-01-03",
        pm_intervals=[interval(820.5)],
        fits=[SEAL | {"failures": 5}],
        risk_ranking=[fault("P-2", 1, "2024-01-10"), fault("P-3", 2, "2024-03-01")],
        system_availability=[{"system_id": "feed", "availability": 0.98, "reliability": 0.79}],
    )
    assert read('select subject, field, previous, "current" from changes order by all') == [
        ("P-1 / seal", "open_fault", "vibration", None),
        ("P-2 / seal", "repair_by", "2024-02-01", "2024-01-10"),
        ("P-2 / seal", "risk_rank", "2", "1"),
        ("P-3 / seal", "open_fault", None, "vibration"),
        ("feed", "availability", "0.9899", "0.98"),
        ("pump / seal", "held_interval", "1000 hours", "820.5 hours"),
    ]
    assert read("select reason from changes where field = 'held_interval'") == [
        ("The fit now has 5 failures; it had 4.",)
    ]


@pytest.mark.slow
def test_a_replacement_keeps_its_key_until_the_component_is_renewed(night):
    def jobs(day, due_at, renewed_at="2023-06-01", component="seal"):
        part = SEAL | {"asset_id": "P-1", "component": component}
        life = part | {"ended_at": renewed_at, "in_service": False, "failed": True}
        read = night(
            day,
            pm_schedule=[part | {"due_at": due_at}],
            lives=[life],
            pm_intervals=[interval(900) | {"component": component}],
        )
        return read("select work_key, status, change, due_on::VARCHAR from work_list order by status")

    assert jobs("2024-01-01", "2024-02-10") == []
    [(key, *first)] = jobs("2024-01-15", "2024-02-10")
    assert first == ["due", "new", "2024-02-10"]
    assert jobs("2024-01-16", "2024-02-10", component="Seals") == [(key, "due", "unchanged", "2024-02-10")]
    assert jobs("2024-01-17", "2024-04-01") == [(key, "later", "moved", "2024-04-01")]
    new, old = jobs("2024-01-20", "2024-02-15", renewed_at="2024-01-19")
    assert old == (key, "withdrawn", "withdrawn", None)
    assert new[0] != key
    assert jobs("2024-02-19", "2024-02-15", renewed_at="2024-01-19")[1] == (key, "withdrawn", "unchanged", None)
    assert len(jobs("2024-02-20", "2024-02-15", renewed_at="2024-01-19")) == 1


@pytest.mark.slow
def test_a_repair_is_one_job_for_as_long_as_any_of_its_detections_is_open(night):
    def keys(day, *faults):
        return night(day, risk_ranking=faults)("select work_key from work_list where status != 'withdrawn'")

    heat = fault("P-1", 1, "2024-02-01", "2023-12-28", "temperature")
    [first] = keys("2024-01-01", fault("P-1", 1, "2024-02-01"), heat)
    assert keys("2024-01-02", heat) == [first]
    assert keys("2024-01-20", fault("P-1", 1, "2024-02-01", "2024-01-15")) not in ([], [first])


@pytest.mark.slow
def test_history_keeps_recent_days_and_month_ends_and_outlives_a_damaged_run(night):
    for day in ("2023-10-31", "2023-12-30", "2023-12-31", "2024-01-01", "2024-01-08", "2024-01-09"):
        night(day, pm_intervals=[interval(900)])
    (night.folders[-1] / "interval_history.parquet").write_bytes(b"damaged")
    read = night("2024-01-09", pm_intervals=[interval(800)])
    assert "could not be read" in read("select message from notices")[0][0]
    read = night("2024-01-09", pm_intervals=[interval(700)])
    assert read("select recorded_on, held_interval from interval_history order by all") == [
        (date(2023, 12, 31), 900),
        (date(2024, 1, 8), 900),
        (date(2024, 1, 9), 700),
    ]
