"""One site with an asset for each way that a detection can open and end."""

import pytest

from tests.support.analysis import rows
from tests.support.faults import START, VIBRATION, analysed, order, readings

SETTINGS = f"""{VIBRATION}
[classes.fan.parameters.Vibration]
alarm = 8
[parameters.pressure]
component = "valve"
direction = "outside"
alarm = [2, 6]
failure = [0.5, 9]
slope_unit = "day"
[parameters.noise]
direction = "rising"
alarm = 5
"""

# Readings are ten days apart. Each case lists its detections as (day opened, day ended, ended by).
CASES = {
    "at_the_alarm": ([4.99, 5], [], [(10, None, "open")]),
    "one_dip": ([2, 6, 4, 6, 4], [], [(10, None, "open")]),
    "cleared": ([2, 6, 4, 4, 4, 7], [], [(10, 30, "cleared"), (50, None, "open")]),
    "failed": ([2, 6, 7, 2], [order("failed", 25)], [(10, 25, "failure")]),
    "replaced": ([2, 6, 7, 6], [order("replaced", 25, "replacement")], [(10, 25, "replacement"), (30, None, "open")]),
    "overhauled": ([6, 7], [order("overhauled", 15, "overhaul", "")], [(0, 15, "overhaul")]),
    "other_part": ([6, 7], [order("other_part", 15, component="seal")], [(0, None, "open")]),
    "routine": ([6, 7], [order("routine", 15, "ignore")], [(0, None, "open")]),
    "only_planned": ([6, 7], [order("only_planned", 15, "replacement", status="open")], [(0, None, "open")]),
    "read_in_repair": ([6, 7, 9, 2], [order("read_in_repair", 19, days=2)], [(0, 19, "failure")]),
    "awaits_repair": ([6, 7, 9], [order("awaits_repair", 15, status="open")], [(0, 15, "failure")]),
    "same_day": ([2, 6], [order("same_day", 10, "replacement")], [(10, 10, "replacement")]),
    "no_warning": ([2, 6], [order("no_warning", 10)], []),
    "unnamed_cure": ([6, 7, 2], [order("unnamed_cure", 15, component="")], [(0, 15, "failure")]),
    "unnamed_other": ([6, 7, 8], [order("unnamed_other", 15, component="")], [(0, None, "open")]),
    "unnamed_unread": ([6, 7], [order("unnamed_unread", 15, component="")], [(0, None, "open")]),
    "this_side": ([2, 6, 2], [order("this_side", 15, position="left")], [(10, 15, "failure")]),
    "other_side": ([2, 6, 7], [order("other_side", 15, position="left")], [(10, None, "open")]),
    "findings": (["ok", "fault", "ok", "fault", "ok", "ok"], [], [(10, 50, "cleared")]),
    "retired": ([6, 7], [], [(0, 25, "retirement")]),
    "fan": ([6, 7, 8], [], [(20, None, "open")]),
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    inspections = [row for asset, (values, _, _) in CASES.items() for row in readings(asset, values)]
    inspections += readings("repeats", [6, 4]) + readings("repeats", [3], first=10) + readings("repeats", [2])
    inspections += readings("low", [4, 3, 2], parameter="pressure") + readings("high", [4, 7], parameter="Pressure")
    inspections += readings("no_part", [2, 6, 2], parameter="noise") + readings("stranger", [2, 6])
    inspections += readings("low", [1, 2, 3], parameter="oil") + readings("high", [1, 2], parameter="OIL")
    inspections += readings("leaky", ["fault"], parameter="leak", component="Seals")
    orders = [row for _, own, _ in CASES.values() for row in own]
    orders += [order("no_part", 12, "replacement", "lamp"), order("no_part", 16, component="seal")]
    assets = "asset_id,asset_class,retired_at\nretired,pump,2020-01-31\nfan,fan,\n" + "".join(
        f"{name},pump,\n" for name in sorted({row[0] for row in inspections} - {"retired", "fan", "stranger"})
    )
    return analysed(tmp_path_factory.mktemp("site"), 60, SETTINGS, inspections[::-1], orders, assets=assets)


def detections(site, asset):
    found = rows(site, f"from detections where asset_id = '{asset}' order by detected_at")
    return [
        ((d["detected_at"] - START).days, d["ended_at"] and (d["ended_at"] - START).days, d["ended_by"]) for d in found
    ]


@pytest.mark.parametrize("asset", CASES)
def test_how_a_detection_opens_and_ends(site, asset):
    assert detections(site, asset) == CASES[asset][2]


def test_readings_at_one_time_count_once_with_the_worst(site):
    assert detections(site, "repeats") == [(0, None, "open")]


def test_a_parameter_with_no_component_is_linked_to_the_failure_between_its_readings(site):
    assert detections(site, "no_part") == [(10, 16, "failure")]


def test_a_band_alarms_on_both_sides_with_that_sides_limits(site):
    found = rows(site, "from risk_ranking where parameter = 'pressure' order by asset_id")
    assert [(row["alarm_limit"], row["failure_limit"]) for row in found] == [(6, 9), (2, 0.5)]
    assert [row["severity_modifier"] for row in found] == pytest.approx([0.7, 0.9])


def test_severity_does_not_look_back_past_a_renewal(site):
    assert rows(site, "from risk_ranking where asset_id = 'replaced'")[0]["severity_modifier"] == 1


def test_findings_need_no_settings_and_take_the_orders_spelling(site):
    (row,) = rows(site, "from risk_ranking where asset_id = 'leaky'")
    assert {row["component"]} == {r["component"] for r in rows(site, "from events where component ilike 'seal%'")}


def test_a_parameter_with_no_settings_is_reported_once_with_its_count(site):
    (notice,) = rows(site, "from notices where topic = 'parameter_without_settings'")
    assert '"oil"' in notice["message"] and "5 readings" in notice["message"]
    assert rows(site, "from data_quality where rule = 'parameter_without_settings'")[0]["rows_failed"] == 5


def test_an_unknown_asset_is_ranked_and_named_in_a_warning(site):
    assert rows(site, "from risk_ranking where asset_id = 'stranger'")[0]["asset_class"] == "unclassified"
    assert "stranger" in rows(site, "from notices where topic = 'unknown_assets'")[0]["message"]


def test_a_retired_asset_is_neither_ranked_nor_scheduled(site):
    for table in ("risk_ranking", "inspection_schedule"):
        assert not rows(site, f"from {table} where asset_id = 'retired'")
