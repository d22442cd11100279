"""Corrective orders on open faults, and readings that name a position."""

import pytest

from tests.support.analysis import analyse, rows
from tests.support.faults import VIBRATION, on
from tests.support.sites import write_site

SETTINGS = f"""{VIBRATION}assumed_mttf_hours = 2400
[defaults]
failure_cost = 1000
[work_types]
CM = "failure"
"""
# Readings are ten days apart. An order is (type, day raised, day done, component, position).
CASES = {
    "awaits_approval": ([2, 6, 7], [("CM", 25, None, "Bearings", "")], 1),
    "mended": ([2, 6, 7, 2], [("CM", 15, 25, "bearing", "")], 1),
    "raised_twice": ([2, 6, 7], [("CM", 12, None, "bearing", ""), ("CM", 25, None, "bearing", "")], 2),
    "after_one_dip": ([6, 7, 4], [("CM", 25, None, "bearing", "")], 1),
    "cleared": ([6, 4, 4], [("CM", 25, 26, "bearing", "")], 0),
    "sound": ([2, 2, 2], [("CM", 25, 26, "bearing", "")], 0),
    "broke_down": ([2, 6, 7], [("failure", 25, None, "bearing", "")], 0),
    "other_part": ([2, 6, 7], [("CM", 25, 26, "seal", "")], 0),
    "renewed_since": ([2, 6, 7], [("replacement", 22, 22, "bearing", ""), ("CM", 28, 28, "bearing", "")], 0),
    "unnamed_cure": ([2, 6, 7, 2], [("CM", 25, 26, "", "")], 1),
    "unnamed_other": ([2, 6, 7, 8], [("CM", 25, 26, "", "")], 0),
    "two_ends": ([], [("CM", 25, 26, "bearing", "left"), ("CM", 27, 28, "bearing", "middle")], 1),
}
ENDS = {"left": [2, 6, 7], "right": [2, 2, 6], "top": [6, 6, 6], "middle": [2, 2, 2]}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    series = [(asset, "", values) for asset, (values, _, _) in CASES.items()]
    series += [("two_ends", position, values) for position, values in ENDS.items()]
    inspections = "asset_id,position,inspected_at,parameter,value\n" + "".join(
        f"{asset},{position},{on(10 * n)},vibration,{value}\n"
        for asset, position, values in series
        for n, value in enumerate(values)
    )
    orders = "asset_id,work_type,reported_at,completed_at,status,component,position\n" + "".join(
        f"{asset},{code},{on(raised)},{on(done) if done else ''},{'done' if done else 'open'},{component},{position}\n"
        for asset, (_, own, _) in CASES.items()
        for code, raised, done, component, position in own
    )
    root = tmp_path_factory.mktemp("site")
    return analyse(write_site(root, SETTINGS, inspections=inspections, orders=orders), str(on(35).date()))


@pytest.mark.parametrize("asset", CASES)
def test_which_corrective_orders_are_planned_repairs(site, asset):
    site.make("planned_repairs")
    planned = rows(
        site, f"from planned_repairs join work_orders using (sheet_id, source_row) where asset_id = '{asset}'"
    )
    assert len(planned) == CASES[asset][2]


def test_a_fault_stays_ranked_until_its_order_is_done_and_then_was_mended_in_time(site):
    ended = {row["asset_id"]: (row["ended_by"], row["ended_at"]) for row in rows(site, "from detections")}
    assert ended["awaits_approval"] == ended["raised_twice"] == ("open", None)
    assert ended["mended"] == ("replacement", on(25))
    assert ended["broke_down"] == ("failure", on(25))


def test_each_position_is_a_job_of_its_own(site):
    jobs = rows(site, "from risk_ranking where asset_id = 'two_ends' order by position")
    assert [(job["position"], job["place_in_job"]) for job in jobs] == [("right", 1), ("top", 1)]
    assert jobs[0]["risk_rank"] != jobs[1]["risk_rank"]


def test_a_part_has_the_rankings_probability(site):
    ranked = "select asset_id, position, failure_probability from risk_ranking order by all"
    assert rows(site, ranked) == rows(site, ranked.replace("risk_ranking", "monitored_parts")) != []
