"""Whatever happens in a CMMS, no job is lost or doubled, and no work in progress is cancelled.

The quick machine hands the model's facts straight to the work list. The slow one exports them, and runs whole nights.
"""

import re
import shutil
import tempfile
from copy import deepcopy
from datetime import timedelta
from pathlib import Path
from typing import get_args

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule, run_state_machine_as_test

from tests.support.model_cmms import INTERVAL, START, Cmms
from tests.support.publishing import publish_site, published_rows
from tests.support.sites import write_site
from tests.tasks.pipeline.analyse.history.given import SEAL, Nights, fault, interval
from wearout.tasks.foundations.tables.history import JOB_STATES
from wearout.tasks.pipeline.analyse.history.states import TRANSITIONS, State

PUMP, PICK = st.integers(0, 2), st.integers(0, 5)
DAYS = st.sampled_from([1, 1, 0, 10, 45])
"""The days until the next night. With none, the next thing happens on the same day."""


class Plant(RuleBasedStateMachine):
    """Things happen, nights run, and a scheduler does what the manual says."""

    def __init__(self):
        super().__init__()
        self.root, self.cmms = Path(tempfile.mkdtemp()), Cmms()
        self.live, self.lags, self.wrong_clocks = set(), False, 0

    def teardown(self):
        shutil.rmtree(self.root)

    def pick(self, place):
        orders = self.cmms.open_orders()
        return orders[place % len(orders)]

    @initialize()
    def first_orders(self):
        self.wait(1)
        self.wait(1)

    @rule(pump=PUMP, days=DAYS)
    def a_seal_fails(self, pump, days):
        if self.cmms.pumps[pump].status == "OPERATING":
            self.cmms.raise_order(pump, "EM", "Seal failed - replace")
        self.wait(days)

    @rule(pump=PUMP, days=DAYS)
    def a_fault_opens_or_clears(self, pump, days):
        own = self.cmms.pumps[pump]
        for value in (3, 3) if own.faulty_since else (9,):
            self.cmms.read(pump, value)
        own.faulty_since = None if own.faulty_since else self.cmms.now
        self.wait(days)

    @precondition(lambda self: self.cmms.open_orders())
    @rule(place=PICK, days=DAYS)
    def work_begins(self, place, days):
        order = self.pick(place)
        order.status, order.started_at = "INPRG", order.started_at or self.cmms.tick()
        self.wait(days)

    @precondition(lambda self: self.cmms.open_orders())
    @rule(place=PICK, is_late=st.booleans(), days=DAYS)
    def an_order_is_closed(self, place, is_late, days):
        order = self.pick(place)
        self.cmms.complete(order, (is_late and order.started_at) or self.cmms.tick())
        self.wait(days)

    @precondition(lambda self: self.cmms.open_orders())
    @rule(place=PICK, how=st.sampled_from(["cancelled", "deleted", "reworded"]), days=DAYS)
    def a_planner_meddles(self, place, how, days):
        order = self.pick(place)
        if how == "deleted":
            self.cmms.orders.remove(order)
        elif how == "cancelled":
            order.status = "CAN"
        elif order.key:
            order.text = "Replace seal, see Joe"
        self.wait(days)

    @rule(pump=PUMP, days=DAYS)
    def a_date_is_corrected(self, pump, days):
        fitted_at = self.cmms.fitted_at(pump)
        next(order for order in self.cmms.orders if order.completed_at == fitted_at).completed_at += timedelta(
            minutes=1
        )
        self.wait(days)

    @rule(pump=PUMP, is_scrapped=st.sampled_from([False, False, True]), days=DAYS)
    def the_register_changes(self, pump, is_scrapped, days):
        own = self.cmms.pumps[pump]
        if is_scrapped:
            own.status = "DECOMMISSIONED"
        else:
            own.numbers.append(f"X{own.numbers[-1]}")
        self.wait(days)

    @rule()
    def the_next_export_lags(self):
        self.lags = True

    @precondition(lambda self: not self.wrong_clocks)
    @rule()
    def the_clock_is_wrong(self):
        self.wrong_clocks += 1
        self.schedule(self.night(self.exported, self.cmms.now + timedelta(days=3653), is_wrong=True), looks_up=True)
        self.wait(1)

    def wait(self, days):
        if not days:
            return
        self.cmms.now = self.cmms.now.replace(hour=0, minute=0) + timedelta(days)
        lagged, self.lags = self.lags, False
        self.exported = self.exported if lagged else deepcopy(self.cmms)
        jobs = self.night(self.exported, self.cmms.now)
        self.schedule(jobs, looks_up=lagged)
        if not lagged:
            self.check_that_no_job_is_lost(jobs)

    def schedule(self, jobs, looks_up):
        """With a fresh export it trusts the list blindly, so that any fault of the list shows in the CMMS."""
        cmms, listed = self.cmms, {job["work_key"]: job for job in jobs}
        assert len(listed) == len(jobs)
        assert self.live <= listed.keys(), "a key vanished without being withdrawn"
        self.live = {key for key, job in listed.items() if job["status"] != "withdrawn"}
        begun = {order.key for order in self.exported.orders if order.status == "INPRG"}
        assert not begun & (listed.keys() - self.live), "work in progress was withdrawn"
        for job in jobs:
            for order in cmms.open_orders():
                if job["status"] == "withdrawn" and order.number == job["work_order_id"]:
                    assert order.key == job["work_key"], "somebody else's order was to be cancelled"
                    order.status = "INPRG" if looks_up and order.status == "INPRG" else "CAN"
        for job in jobs:
            is_wanted = job["status"] == "due" and not (
                job["work_order_id"] or job["done_with"] or job["done_order_id"]
            )
            assert is_wanted == (job["state"] == "to_order")
            pump = cmms.pump_called(job["asset_number"])
            own = {job["work_key"], *(key for key, other in listed.items() if other["done_with"] == job["work_key"])}
            if not is_wanted or (looks_up and any(each.key in own and each.status != "CAN" for each in cmms.orders)):
                continue
            if not looks_up:
                assert cmms.pumps[pump].status == "OPERATING", "a scrapped pump got work"
                assert job["asset_number"] == cmms.pumps[pump].numbers[-1]
                rivals = [order for order in cmms.open_orders(pump) if order.reported_at > cmms.fitted_at(pump)]
                assert not rivals, "a job was doubled"
            cmms.raise_order(pump, "CM" if job["task"] == "repair" else "PM", job["short_text"], job["work_key"])

    def check_that_no_job_is_lost(self, jobs):
        for place, pump in enumerate(self.cmms.pumps):
            is_worn = self.cmms.now - self.cmms.fitted_at(place) > INTERVAL
            if pump.status == "OPERATING" and (is_worn or pump.faulty_since):
                assert self.cmms.open_orders(place), f"{pump} needs work and has no order: {jobs}"


class GivenPlant(Plant):
    nights = None

    def night(self, cmms, now, is_wrong=False):
        self.nights = self.nights or Nights(self.root / "plant", "work_list")
        tables = {name: [] for name in ("assets", "former_ids", "lives", "pm_schedule", "risk_ranking", "work_orders")}
        for place, pump in enumerate(cmms.pumps):
            part, fitted_at = SEAL | {"asset_id": pump.numbers[-1]}, cmms.fitted_at(place)
            retired_at = None if pump.status == "OPERATING" else START
            tables["assets"].append({"asset_id": pump.numbers[-1], "asset_class": "pump", "retired_at": retired_at})
            tables["former_ids"] += [{"former_id": old, "asset_id": pump.numbers[-1]} for old in pump.numbers[:-1]]
            tables["lives"].append(part | {"ended_at": fitted_at, "in_service": False, "failed": False})
            tables["pm_schedule"].append(part | {"due_at": fitted_at + INTERVAL})
            if pump.faulty_since:
                tables["risk_ranking"].append(fault(pump.numbers[-1], 1, now + timedelta(5), pump.faulty_since))
        tables["open_orders"] = []
        for order in cmms.orders:
            row = {"work_order_id": order.number, "work_key": order.key, "reported_at": order.reported_at}
            row["asset_id"] = cmms.pumps[order.pump].numbers[-1]
            if order.is_open:
                work = {"component": "seal", "work_type": "replacement", "has_started": order.status == "INPRG"}
                tables["open_orders"].append(row | work)
            elif order.key and order.status == "COMP":
                tables["work_orders"].append(row | {"completed_at": order.completed_at, "is_open": False})
        last = self.nights.current
        self.nights(f"{now:%Y-%m-%d}", pm_intervals=[interval(2880)], **tables)
        self.nights.current = last if is_wrong else self.nights.current
        return self.nights.db.sql("from work_list").to_arrow_table().to_pylist()


class ExportingPlant(Plant):
    SETTINGS = """
        [[sources]]
        files = "orders.csv"
        complete = true
        [work_types]
        PM = "replacement"
        [work_list]
        require_approval = true
        [parameters.vibration]
        component = "seal"
        direction = "rising"
        alarm = 7.0
        assumed_mttf_hours = 200
    """

    def night(self, cmms, now, is_wrong=False):
        orders = "work_order_id,asset_id,work_type,reported_at,completed_at,status,description\n" + "".join(
            f"{order.number},{cmms.pumps[order.pump].numbers[-1]},{order.type_code},{order.reported_at},"
            f'{order.completed_at or ""},{order.status},"{order.text} {order.key or ""}"\n'
            for order in cmms.orders
        )
        readings = "asset_id,inspected_at,parameter,value\n" + "".join(
            f"{pump.numbers[-1]},{at},vibration,{value}\n"
            for pump in cmms.pumps
            for at, value in [(START, 3), *pump.readings]
        )
        assets = "asset_id,asset_class,installed_at,status\n"
        assets += "".join(f"{pump.numbers[-1]},pump,2019-06-01,{pump.status}\n" for pump in cmms.pumps)
        decisions = (
            "asset_class,component,decision,interval,age_unit,decided_on\npump,seal,approve,120,days,2023-12-30\n"
        )
        site = write_site(
            self.root, self.SETTINGS, assets=assets, orders=orders, readings=readings, decisions=decisions
        )
        publish_site(site, f"{now:%Y-%m-%d}")
        return published_rows(site, "from work_list")


def live_through(plant, examples, steps):
    run_state_machine_as_test(
        plant,
        settings=settings(
            max_examples=examples,
            stateful_step_count=steps,
            deadline=None,
            derandomize=True,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        ),
    )


@pytest.mark.slow
def test_no_job_is_lost_or_doubled():
    live_through(GivenPlant, examples=3, steps=10)


@pytest.mark.slow
@pytest.mark.parametrize(("plant", "examples", "steps"), [(GivenPlant, 12, 30), (ExportingPlant, 3, 12)])
def test_no_job_is_lost_or_doubled_in_longer_lives(plant, examples, steps):
    live_through(plant, examples, steps)


def test_the_manual_has_the_table_of_transitions():
    def cell(names):
        return ", ".join(f"`{name}`" for name in names) or "any"

    manual = (Path(__file__).parents[2] / "docs" / "work-list.md").read_text(encoding="utf-8")
    table = re.search(r"\| from \| need .*\n.*\n((?:\|.*\n)+)", manual)[1]
    assert table.splitlines() == [f"| {' | '.join(map(cell, each[:3]))} | `{each.after}` |" for each in TRANSITIONS]
    assert {*JOB_STATES, "unlisted"} == set(get_args(State))
