import pytest

from tests.tasks.pipeline.analyse.lives.plant import at, lives, notices, one, order, rebuilt

FAILURES = [order("failure", 500), order("failure", 1500)]


def meters(readings, unit="hours", asset="P1"):
    return "".join(f"{asset},{at(hour)},{reading},{unit}\n" for hour, reading in readings)


HEADINGS = "asset_id,read_at,reading,unit\n"


def test_operating_hours_scale_calendar_time(tmp_path):
    assets = "asset_id,asset_class,installed_at,operating_hours_per_year\nP1,pump,2020-01-01,2190"
    assert lives(rebuilt(tmp_path, FAILURES, assets=assets), "age") == [(125,), (250,), (225,)]


def test_a_meter_is_interpolated_and_carried_on_at_its_pace(tmp_path):
    analysis = rebuilt(tmp_path, FAILURES, meters=HEADINGS + meters([(0, 0), (1000, 200), (2000, 1000)]))
    assert lives(analysis, "age") == [(100,), (500,), (400 + 400 * 0.5,)]


@pytest.mark.slow
def test_a_mistyped_reading_is_set_aside(tmp_path):
    readings = [(0, 0), (600, 300), (1200, 60_000), (1800, 900), (2400, 1200)]
    analysis = rebuilt(tmp_path, FAILURES, meters=HEADINGS + meters(readings))
    assert lives(analysis, "age") == [(250,), (500,), (450,)]
    assert one(analysis, "select source_row, rule from quarantine") == (4, "impossible_meter_reading")


def test_a_stray_reading_in_km_is_set_aside_and_the_miles_stand(tmp_path):
    readings = meters([(0, 0), (1200, 6000), (2400, 12_000)], "miles") + meters([(600, 3000)], "km")
    analysis = rebuilt(tmp_path, FAILURES, meters=HEADINGS + readings)
    assert lives(analysis, "age, age_unit") == [(2500, "miles"), (5000, "miles"), (4500, "miles")]
    assert one(analysis, "select source_row, rule from quarantine") == (5, "other_meter_unit")


@pytest.mark.slow
def test_one_fit_never_mixes_units(tmp_path):
    assets = "asset_id,asset_class,installed_at\n" + "".join(f"P{n},truck,2020-01-01\n" for n in (1, 2, 3))
    readings = meters([(0, 0), (2400, 24_000)], "km") + meters([(0, 0), (2400, 1000)], "miles", "P2")
    analysis = rebuilt(tmp_path, FAILURES, assets=assets, meters=HEADINGS + readings)
    assert lives(analysis, "asset_id, age, age_unit, used", "not failed") == [
        ("P1", 9000, "km", True),
        ("P2", pytest.approx(1609.344), "km", True),
        ("P3", 2400, "hours", False),
    ]
    assert "truck seal" in notices(analysis, "units")
