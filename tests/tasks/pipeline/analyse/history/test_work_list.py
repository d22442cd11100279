import hashlib
import random
from datetime import date, timedelta

import numpy as np
import pyarrow.parquet as pq
import pytest

from tests.tasks.pipeline.analyse.history.given import SEAL, fault, interval
from wearout.tasks.pipeline.analyse.history.dates import Job, plan_jobs
from wearout.tasks.pipeline.analyse.history.windows import cheap_share

DAY = "2024-01-01"
TODAY = date(2024, 1, 1)


def part(asset_id, due_at="2024-01-20", **more):
    return SEAL | {"asset_id": asset_id, "due_at": due_at} | more


def order(number, asset_id, **more):
    raised = {"work_order_id": number, "asset_id": asset_id, "reported_at": "2023-12-30"}
    return raised | {"component": "seal", "work_type": "replacement"} | more


def key_of(*words):
    return "W" + hashlib.md5("\x1f".join(words).encode()).hexdigest()[:19].upper()


def test_a_released_key_stays_even_when_the_asset_is_respelt(night):
    def keys(asset_id):
        return night(DAY, pm_intervals=[interval(900)], pm_schedule=[part(asset_id)])("select work_key from work_list")

    issued = [(key_of("replace", "SAW 1 (77001)", "seal", "", "0"),)]
    assert keys("SAW 1 (77001)") == issued
    released = night.current / "work_list.parquet"
    pq.write_table(pq.read_table(released).drop_columns(["task", "opened_at", "planned_on"]), released)
    assert keys("Saw 1") == issued
    assert keys("SAW 1") == issued


def test_each_job_names_the_order_that_covers_it(night):
    parts = [part(f"P-{number}") for number in range(1, 9)]
    parts += [part("P-9", position="DE"), part("P-9", "2024-01-25", position="NDE")]
    orders = [
        order("by key", "P-1", component=None, work_key=key_of("replace", "P-1", "seal", "", "0")),
        order("by part", "P-2", component="Seals"),
        order("another part", "P-3", component="bearing"),
        order("only a look", "P-4", work_type="ignore", description="Inspect seal"),
        order("overhaul", "P-5", component=None, work_type="overhaul"),
        order("forgotten", "P-6", reported_at="2020-01-01"),
        order("a mending", "P-7"),
        order("no position", "P-9"),
    ]
    read = night(
        DAY,
        pm_intervals=[interval(900)],
        pm_schedule=parts,
        open_orders=orders,
        work_orders=[{"work_order_id": "a mending", "asset_id": "P-7", "is_open": True, "scope": "mended"}],
        lives=[SEAL | {"asset_id": "P-6", "ended_at": "2023-01-01", "in_service": False, "failed": True}],
    )
    assert read("select asset_id, position, work_order_id from work_list where work_order_id > '' order by all") == [
        ("P-1", None, "by key"),
        ("P-2", None, "by part"),
        ("P-5", None, "overhaul"),
        ("P-9", "DE", "no position"),
    ]


def test_a_worn_and_faulty_part_gets_one_order(night):
    tables = {"pm_intervals": [interval(900)], "pm_schedule": [part("P-1")]}
    [(own,)] = night(DAY, **tables)("select work_key from work_list")
    tables |= {"risk_ranking": [fault("P-1", 1, "2024-01-05")], "open_orders": [order("7", "P-1", work_key=own)]}
    repair, replace = night(DAY, **tables)(
        "select work_key, done_with, work_order_id, planned_on, stop_key from work_list order by task"
    )
    assert (repair[1], replace[1]) == (None, repair[0])
    assert repair[2:] == replace[2:]
    assert repair[2:4] == ("7", date(2024, 1, 5))


def test_a_withdrawn_job_names_only_its_own_order_and_stays_until_that_is_closed(night):
    [(key,), _] = night(DAY, pm_intervals=[interval(900)], pm_schedule=[part("P-1"), part("P-2")])(
        "select work_key from work_list order by asset_id"
    )
    orders = [order("ours", "P-1", work_key=key), order("theirs", "P-2")]
    listed = "select asset_id, status, work_order_id from work_list order by all"
    assert night(DAY, open_orders=orders)(listed) == [("P-1", "withdrawn", "ours"), ("P-2", "withdrawn", None)]
    assert night("2024-06-01", open_orders=orders)(listed) == [("P-1", "withdrawn", "ours")]


def test_records_that_fall_silent_renew_nothing_and_cancel_nothing(night):
    tables = {"pm_intervals": [interval(900)], "pm_schedule": [part("P-1")]}
    tables["open_orders"] = [order("7", "P-1", work_key=key_of("replace", "P-1", "seal", "", "0"))]
    night(DAY, **tables)
    life = SEAL | {"asset_id": "P-1", "ended_at": "2023-12-30", "ended_by": "end_of_records"}
    read = night("2024-06-01", **tables | {"pm_schedule": [], "lives": [life | {"in_service": False, "failed": False}]})
    [(state, to_cancel, reason)] = read("select state, work_order_id, reason from work_list")
    assert (state, to_cancel) == ("to_check", None)
    assert reason.startswith("The records stop on 2023-12-30")
    assert read("select message from notices") == []
    assert night("2024-06-02", **tables)("select state, work_order_id from work_list") == [("ordered", "7")]


def test_begun_work_does_not_keep_the_day_of_a_wrong_clock(night):
    begun = [order("7", "P-1", work_key=key_of("replace", "P-1", "seal", "", "0"), has_started=True)]
    night("2034-01-01", pm_intervals=[interval(900)], pm_schedule=[part("P-1")], open_orders=begun)
    read = night(DAY, open_orders=begun)
    assert read("select state, planned_on, latest_on from work_list") == [("in_progress", TODAY, TODAY)]


def test_an_order_with_no_key_is_named_when_its_job_ends(night):
    orders = [order("7", "P-1")]
    night(DAY, pm_intervals=[interval(900)], pm_schedule=[part("P-1")], open_orders=orders)
    read = night("2024-01-02", open_orders=orders)
    [(state, reason)] = read("select state, reason from work_list")
    assert state == "withdrawn"
    assert "Order 7 covered it" in reason
    assert "still open: 7." in read("select message from notices")[0][0]


@pytest.mark.parametrize(("completed_at", "warnings"), [(None, 1), ("2024-01-20", 0)])
def test_a_job_closed_with_no_completion_date_is_named(night, completed_at, warnings):
    night(DAY, pm_intervals=[interval(900)], pm_schedule=[part("P-1")], open_orders=[order("7", "P-1")])
    done = {"work_order_id": "7", "asset_id": "P-1", "is_open": False, "reported_at": "2023-12-30"}
    life = SEAL | {"asset_id": "P-1", "ended_at": completed_at or "2023-12-30", "in_service": False, "failed": False}
    read = night("2024-01-21", work_orders=[done | {"completed_at": completed_at}], lives=[life])
    assert len(read("from notices where message like '%no completion date: 7.%'")) == warnings


def test_a_completed_order_that_renewed_nothing_is_named(night):
    done = {"work_order_id": "7", "asset_id": "P-1", "is_open": False, "reported_at": "2023-12-30"}
    done["work_key"] = key_of("replace", "P-1", "seal", "", "0")
    read = night(DAY, pm_intervals=[interval(900)], pm_schedule=[part("P-1")], work_orders=[done])
    assert read("select status, done_order_id from work_list") == [("due", "7")]
    assert "still call for: 7." in read("select message from notices")[0][0]


def test_only_advice_that_stands_makes_work(night):
    def jobs(**advice):
        read = night(DAY, pm_intervals=[interval(900, **advice)], pm_schedule=[part("P-1")])
        return read("select status, approval, reason from work_list")[0]

    assert jobs()[:2] == ("due", "proposed")
    assert jobs(working_interval=None)[2].startswith("The advice is weak")
    night.set("[work_list]\nrequire_approval = true")
    assert jobs(approval="approved")[:2] == ("due", "approved")
    assert jobs() == ("withdrawn", None, "The interval is not approved.")
    jobs(approval="approved")
    assert jobs(approval="rejected", working_interval=None) == ("withdrawn", None, "The interval was rejected.")


def test_keys_of_abandoned_runs_are_withdrawn_through_a_second_rollback(night):
    def statuses(day, *assets, **more):
        read = night(day, risk_ranking=[fault(asset, 1, "2024-01-20") for asset in assets], **more)
        return dict(read("select asset_id, status from work_list"))

    statuses("2024-01-01", "P-1")
    statuses("2024-01-02", "P-1", "P-2", "P-3")
    night.current = night.folders[0]
    assert statuses("2024-01-03", "P-1", "P-3", "P-4") == {"P-1": "due", "P-2": "withdrawn", "P-3": "due", "P-4": "due"}
    night.current = night.folders[0]
    statuses("2023-12-25", "P-9", becomes_current=False)
    assert statuses("2024-01-04", "P-1") == {"P-1": "due"} | dict.fromkeys(["P-2", "P-3", "P-4"], "withdrawn")
    night.current = night.folders[3]
    assert statuses("2024-01-05") == dict.fromkeys(["P-1", "P-2", "P-3", "P-4", "P-9"], "withdrawn")


def test_a_backlog_is_spread_by_risk_and_stays_put(night):
    def deadlines(day, losses):
        parts = [part(f"P-{number}", "2022-05-01", expected_loss=loss) for number, loss in enumerate(losses)]
        read = night(day, pm_intervals=[interval(900)], pm_schedule=parts)
        return read("select asset_id, day(planned_on), day(latest_on) from work_list order by asset_id")

    first = deadlines(DAY, [10, 80, 30, 70, 50, 20, 60, 40])
    assert [row[1] for row in first] == [row[2] for row in first] == [28, 7, 21, 7, 14, 28, 14, 21]
    assert deadlines("2024-01-05", [35, 80, 30, 55, 50, 20, 60, 40]) == first


def test_jobs_on_one_asset_share_a_stop_where_their_windows_meet(night):
    # With no cost curve a job may come a tenth of its interval early: ten days here.
    due = {"seal": "2024-01-15", "bearing": "2024-01-20", "impeller": "2024-01-30"}
    read = night(
        DAY,
        assets=[{"asset_id": "P-1", "usage_per_hour": 1}],
        pm_intervals=[interval(2400, component=name) for name in due],
        pm_schedule=[part("P-1", day, component=name) for name, day in due.items()],
    )
    seal, bearing, impeller = read("select day(earliest_on), day(planned_on), stop_key from work_list order by due_on")
    assert [seal[:2], bearing[:2], impeller[:2]] == [(5, 15), (10, 15), (20, 30)]
    assert seal[2] == bearing[2] != impeller[2]


def test_the_window_ends_where_the_cost_has_risen_by_a_fiftieth():
    # (1/T + T) / 2 is 1.02 at T = 0.819 and at T = 1.221.
    ages = np.linspace(0.5, 2, 301)
    assert cheap_share(1.0, ages, 1 / ages + ages, -1) == 0.18
    assert cheap_share(1.0, ages, 1 / ages + ages, 1) == 0.2
    assert cheap_share(1.0, ages, ages**0.5, 1) == 0.04


@pytest.mark.parametrize("seed", range(20))
def test_due_dates_that_wobble_never_move_a_plan_back_and_forth(seed):
    draw = random.Random(seed)
    due = {f"W{number}": TODAY + timedelta(draw.randint(15, 60)) for number in range(6)}
    last, planned = {}, {key: [] for key in due}
    for night in range(8):
        jobs = []
        for key, day in due.items():
            wobbled = day + timedelta(draw.randint(-1, 1))
            window = wobbled - timedelta(5), wobbled + timedelta(5)
            jobs.append(Job(key, key, "P-1", "replace", False, wobbled, *window, *last.get(key, [None] * 4)))
        plan_jobs(jobs, TODAY + timedelta(night), 4)
        for job in jobs:
            assert job.earliest_on <= job.planned_on <= job.latest_on
            last[job.work_key] = job.planned_on, job.earliest_on, job.latest_on, job.stop_key
            if planned[job.work_key][-1:] != [job.planned_on]:
                planned[job.work_key].append(job.planned_on)
    assert all(len(set(days)) == len(days) for days in planned.values()), planned


def test_inspections_and_spare_tests_are_listed_by_a_setting(night):
    visit = SEAL | {"asset_id": "P-1", "last_inspected_at": "2023-12-10", "next_due_at": "2024-01-09"}
    tables = {
        "inspection_schedule": [visit | {"parameter": name} for name in ("vibration", "heat")],
        "spare_tests": [{"asset_id": "P-2", "test_interval_days": 20.5}],
    }
    assert night(DAY, **tables)("from work_list") == []
    night.set("[work_list]\ninspections = true\nspare_tests = true")
    inspect, test = night(DAY, **tables)("select work, short_text, due_on, work_key from work_list order by task")
    assert inspect[:3] == (None, "Inspect seal: heat, vibration", date(2024, 1, 9))
    done = {"work_key": test[3], "asset_id": "P-2", "is_open": False, "completed_at": "2024-01-02"}
    read = night("2024-01-03", work_orders=[done], **tables)
    assert read("select status, due_on from work_list where task = 'test' order by all") == [
        ("due", date(2024, 1, 22)),
        ("withdrawn", None),
    ]
