"""A year of nights, with a scheduler that follows docs/work-list.md and a plant that answers through its exports."""

import json
import random
from datetime import date, timedelta

import pytest

from tests.support.analysis import rows
from tests.support.sites import put_file
from tests.support.small_plant import PUMPS, small_plant
from wearout.tasks.foundations.database import literal
from wearout.tasks.pipeline.analyse.graph import Analysis
from wearout.tasks.pipeline.analyse.stages import GRAPH
from wearout.tasks.pipeline.warehouse import load_inbox

START = date(2024, 1, 1)
NIGHTS = [START + timedelta(days) for days in sorted({1, 2, 169, *range(0, 366, 21)})]
HEADINGS = "work_order_id,asset_id,work_type,reported_at,completed_at,status,component,description"
DECISIONS = "asset_class,component,decision,interval,decided_on\npump,seal,approve,2880,2023-12-30\n"
REJECTED, APPROVED_AGAIN = date(2024, 6, 15), date(2024, 7, 20)


def run_night(site, day, previous):
    load_inbox(site)
    analysis = Analysis(GRAPH, site, site.as_of(day), previous).make("work_list")
    folder = site.published / "runs" / f"{day:%Y%m%d}T000000Z"
    folder.mkdir(parents=True)
    (folder / "manifest.json").write_text(json.dumps({"as_of": f"{site.as_of(day)}+00:00"}))
    for table in ("work_list", "pm_intervals", "decision_log"):
        local = " replace (local_time(opened_at) as opened_at)" if table == "work_list" else ""
        analysis.db.execute(f"copy (select *{local} from {table}) to {literal(folder / f'{table}.parquet')}")
    jobs = rows(analysis, "from work_list order by priority")
    analysis.db.close()
    return folder, jobs


def schedule(jobs, orders, day):
    """The manual's table, with no memory of its own: any fault of the list shows as a second order."""
    for job in jobs:
        order = orders.get(job["work_order_id"])
        if job["status"] == "withdrawn":
            if order:
                order["status"] = "CAN"
        elif order:
            order["planned_on"] = job["planned_on"]
        elif job["status"] == "due" and not job["done_with"] and not job["done_order_id"]:
            orders[f"WO-{len(orders)}"] = job | {"status": "APPR", "raised": day, "done": ""}


def export(site, orders):
    lines = [
        f"{number},{order['asset_id']},{'CM' if order['task'] == 'repair' else 'PM'},{order['raised']},"
        f'{order["done"]},{order["status"]},seal,"Replace seal [{order["work_key"]}]"'
        for number, order in orders.items()
    ]
    put_file(site.inbox / "cmms.csv", "\n".join([HEADINGS, *lines, ""]).encode())


@pytest.mark.slow
def test_a_year_of_nights_shows_no_duplicate_no_flapping_and_no_job_lost(tmp_path):
    tables = '[work_list]\nrequire_approval = true\n[work_types]\nCM = "failure"\nPM = "replacement"'
    site = small_plant(tmp_path / "plant", tables=tables)
    decisions = f"{DECISIONS}pump,seal,reject,,{REJECTED}\npump,seal,approve,2880,{APPROVED_AGAIN}\n"
    put_file(site.inbox / "decisions.csv", decisions.encode())
    draw, orders, previous, live, withdrawn = random.Random(3), {}, None, set(), set()
    for day, next_night in zip(NIGHTS, [*NIGHTS[1:], NIGHTS[-1]], strict=True):
        previous, jobs = run_night(site, day, previous)
        listed = {job["work_key"]: job for job in jobs}
        assert len(listed) == len(jobs)
        assert live <= listed.keys(), "a key vanished without being withdrawn"
        live = {key for key, job in listed.items() if job["status"] != "withdrawn"}
        assert not live & withdrawn, "a withdrawn job came back"
        if not REJECTED <= day < APPROVED_AGAIN:
            withdrawn |= {key for key, job in listed.items() if job["change"] == "withdrawn"}
        else:
            assert not any(listed[key]["task"] == "replace" for key in live)
        for key in live:
            job = listed[key]
            assert not job["done_order_id"], job
            assert day <= job["earliest_on"] <= job["planned_on"] <= job["latest_on"], job
            if job["task"] == "replace" and job["previous_planned_on"] and job["previous_planned_on"] >= day:
                assert job["planned_on"] == job["previous_planned_on"], job

        schedule(jobs, orders, day)
        opened = [order for order in orders.values() if order["status"] == "APPR"]
        assert len({order["asset_id"] for order in opened}) == len(opened), "two orders on one seal"
        assert {listed[key]["asset_id"] for key in live if listed[key]["status"] == "due"} <= {
            order["asset_id"] for order in opened
        }, "a due job has no order"
        for order in opened:
            luck = draw.random()
            if luck < 0.12:
                order["status"] = "CAN"
            elif luck < 0.9 and max(order["planned_on"], day + timedelta(1)) < next_night:
                order |= {"status": "COMP", "done": max(order["planned_on"], day + timedelta(1))}
        export(site, orders)

    done = [order for order in orders.values() if order["status"] == "COMP"]
    assert len({order["work_key"] for order in done}) == len(done)
    assert [order["asset_id"] for order in done if order["task"] == "repair"] == ["P-1"]
    assert any(order["status"] == "CAN" for order in orders.values())
    for pump in PUMPS:
        # Every 120 days, give or take the windows, the misses and the weeks of rejection.
        assert 2 <= sum(order["asset_id"] == pump for order in done) <= 4, pump
