"""Approvals over several nights, with advice that the test sets."""

import json
from datetime import date

import pyarrow.parquet as pq
import pytest

from tests.support.analysis import rows
from tests.support.sites import put_file, write_site
from wearout.tasks.pipeline.analyse import records
from wearout.tasks.pipeline.analyse.graph import Analysis, Graph, stage
from wearout.tasks.pipeline.analyse.review.approval import apply_approvals
from wearout.tasks.pipeline.analyse.review.costs import list_engineer_costs
from wearout.tasks.pipeline.publish.durable import discard
from wearout.tasks.pipeline.publish.runs import kept_runs, make_current
from wearout.tasks.pipeline.warehouse import load_inbox

HEADINGS = "asset_class,component,decision,interval,age_unit,failure_cost,decided_on,decided_by,based_on_run\n"


class Nights:
    """Publishes only what approvals remember. The history holds the last night alone, as if thinned to nothing."""

    def __init__(self, root):
        orders = "asset_id,work_type,reported_at\nP1,failure,2023-01-13\n"
        self.site, self.count = write_site(root, "[loading]\nsettle_seconds = 0", orders=orders), 0
        self.identity = {"site": self.site.name, "site_id": "aaaa1111ffff"}

    def save(self, name, *lines, headings=HEADINGS):
        put_file(self.site.inbox / name, (headings + "".join(f"pump,seal,{line}\n" for line in lines)).encode())

    def run(self, day, advised, unit="hours", action="replace", clock="meter", usage=0.5, today=None, name="pump"):
        @stage("advice", writes="advised_intervals pm_cost_curves components assets corrected_orders")
        def advise(work):
            work.db.execute(
                """create table advised_intervals as select 0 as group_id, $5 as asset_class, 'seal' as component,
                $1 as age_unit, $2 as action, $3::DOUBLE as held_interval, $4::DOUBLE as current_interval,
                true as trusted, 'Advice.' as reason, 'cheaper' as grounds, held_interval as recommended_interval,
                2.0 as cost_rate, 5.0 as current_cost_rate, 6.0 as run_to_failure_cost_rate, 1000.0 as age_per_year,
                9000.0 as seen_age""",
                [unit, action, advised, today, name],
            )
            work.db.execute(f"""
                create or replace table pm_cost_curves as select '{name}' as asset_class, 'seal' as component, *
                    from (values (2000.0, 3.0), (4000.0, 2.5), (9000.0, 4.5)) t(trial_interval, expected_cost_rate);
                create or replace table components as select 0 as group_id, {usage}::DOUBLE as usage_per_hour,
                    50000.0 as operating_time, 10 as observed_failures;
                create or replace table assets as
                    select 'P1' as asset_id, '{name}' as asset_class, '{clock}' as clock, true as in_service;
                create table corrected_orders as select asset_id, asset_class, as_of() as reported_at from assets""")

        load_inbox(self.site)
        graph = Graph(*records.STAGES, advise, list_engineer_costs, apply_approvals)
        analysis = Analysis(graph, self.site, self.site.as_of(date.fromisoformat(day)))
        analysis.make("pm_intervals")
        self.count += 1
        folder = self.site.published / "runs" / f"202401{self.count:02}T000000Z"
        folder.mkdir(parents=True)
        (folder / "manifest.json").write_text(json.dumps({"run_id": folder.name, "as_of": day} | self.identity))
        history = f"select *, date '{day}' as recorded_on from pm_intervals"
        analysis.db.sql(history).write_parquet(str(folder / "interval_history.parquet"))
        for table in ("decision_log", "assets"):
            analysis.db.sql(f"from {table}").write_parquet(str(folder / f"{table}.parquet"))
        self.costs = rows(analysis, "select class_key, failure_cost from engineer_costs")
        make_current(self.site, folder)
        (self.group,) = rows(analysis, "from pm_intervals")
        self.log = rows(analysis, "from decision_log order by decided_on, source_file, source_row")
        self.warnings = dict(analysis.db.execute("select topic, message from notices").fetchall())
        analysis.db.close()
        return self.group["approval"], self.group["approved_interval"], self.group["working_interval"]

    def prune(self):
        for run in kept_runs(self.site)[:-1]:
            discard(run)


@pytest.fixture
def nights(tmp_path):
    return Nights(tmp_path)


def test_the_number_approved_outlasts_rollbacks_pruning_and_resaving(nights):
    assert nights.run("2024-01-01", 3000) == ("proposed", None, 3000)
    nights.save("decisions.csv", "approve,,,,,Planning,")
    assert nights.run("2024-02-01", 3100) == ("approved", 3000, 3000)
    assert not nights.group["advice_moved"]
    make_current(nights.site, kept_runs(nights.site)[0])
    (kept_runs(nights.site)[0] / "interval_history.parquet").unlink()
    assert nights.run("2024-03-01", 4000) == ("approved", 3000, 3000)
    nights.prune()
    nights.save("decisions.csv", "approve,,,9000,,Planning,")
    assert nights.run("2025-03-01", None, action="run_to_failure") == ("approved", 3000, 3000)
    assert nights.group["advice_moved"]
    assert (nights.group["decided_on"], nights.group["decided_by"]) == (date(2024, 2, 1), "Planning")


@pytest.mark.parametrize(
    ("approved", "rate", "saving"),
    # 6,000 is midway between 4,000 and 9,000 on the curve's scale.
    [("", 2, 3000), (6000, 3.5, 1500), (2500, 5, 0), (20_000, None, None)],
)
def test_the_approved_interval_has_its_own_cost_and_saving(nights, approved, rate, saving):
    nights.save("decisions.csv", f"approve,{approved},,,,Planning,")
    nights.run("2024-01-01", 3000, today=2500)
    found = nights.group["approved_cost_rate"], nights.group["approved_saving_per_year"]
    assert found == pytest.approx((rate, saving))


def test_the_latest_decision_wins_and_none_is_lost(nights):
    nights.save("decisions.csv", "approve,6,months,,,,")
    assert nights.run("2024-01-01", 3000) == ("approved", 2190, 2190)
    nights.save("decisions.csv", "reject,,,,,,")
    assert nights.run("2024-02-01", 3000) == ("rejected", None, None)
    nights.save("decisions.csv", "approve,6,months,,,,")
    nights.save("late.csv", "approve,1000,,,2024-01-15,,", "reject,,,,2024-12-15,,", "approve,500,km,,2024-03-01,,")
    assert nights.run("2024-03-01", 3000) == ("approved", 2190, 2190)
    outcomes = ["superseded", "superseded", "superseded", "in_force", "not_applied", "future"]
    assert [row["outcome"] for row in nights.log] == outcomes
    assert nights.warnings.keys() == {"decisions"}


def test_an_interval_in_hours_is_never_taken_for_km(nights):
    nights.save("decisions.csv", "approve,2000,,,,,")
    assert nights.run("2024-01-01", 3000) == ("approved", 2000, 2000)
    assert nights.run("2024-02-01", 90_000, unit="km") == ("proposed", None, 90_000)
    assert "Decide again" in nights.warnings["decisions"]
    assert nights.run("2024-03-01", 3000) == ("approved", 2000, 2000)


def test_stale_and_conflicting_sheets_are_named(nights):
    sheet = "20230101T000000Z replace at 2500.0 in hours"
    nights.save("north.csv", f"reject,,,,,North,{sheet}")
    nights.save("south.csv", f"approve,,,,,South,{sheet}")
    assert nights.run("2024-01-01", 4000) == ("approved", 2500, 2500)
    assert "south.csv is stale" in nights.warnings["stale_decisions"]
    assert all(name in nights.warnings["conflicting_decisions"] for name in ("north.csv", "south.csv"))
    assert [(row["decided_by"], row["outcome"]) for row in nights.log] == [
        ("North", "overruled"),
        ("South", "in_force"),
    ]
    nights.save("south.csv", "approve,,,,,South,20240101T000000Z replace at 4000.0 in hours")
    assert nights.run("2024-01-02", 4000) == ("approved", 4000, 4000)
    assert nights.warnings == {} and len(nights.log) == 3
    nights.save("south.csv", f"approve,,,,,South,{sheet}")
    nights.save("copy of north.csv", f"reject,,,,,North,{sheet}", f",,,700,,North,{sheet}")
    assert nights.run("2024-01-03", 4000) == ("approved", 4000, 4000)


def test_an_approval_of_no_advice_never_approves_later_advice(nights):
    nights.save("decisions.csv", "approve,,,,,,")
    assert nights.run("2024-01-01", None, action="collect_data") == ("proposed", None, None)
    assert nights.run("2024-02-01", 3000) == ("proposed", None, 3000)
    assert "No interval was advised" in nights.warnings["decisions"]


ON_CALENDAR = {"clock": "calendar", "usage": 1}
THIRD = {"clock": "meter", "usage": 1 / 3}


@pytest.mark.parametrize(
    ("given", "logged_with_clock"), [("9,months", True), (",", True), ("9,months", False), ("6570,", False)]
)
def test_nine_months_stay_nine_months_when_hour_meters_arrive(nights, given, logged_with_clock):
    nights.save("decisions.csv", f"approve,{given},,,,")
    assert nights.run("2024-01-01", 6570, **ON_CALENDAR) == ("approved", 6570, 6570)
    if not logged_with_clock:
        log = kept_runs(nights.site)[0] / "decision_log.parquet"
        newer = ["approved_amount", "approved_unit", "approved_clock", "queried", "other_site"]
        pq.write_table(pq.read_table(log).drop_columns(newer), log)
    for day in ("2024-02-01", "2024-02-02"):
        assert nights.run(day, 2200, **THIRD) == ("approved", 2190, 2190)
        assert (nights.group["approved_clock"], nights.group["approved_days"]) == ("calendar", 273.75)
        assert not nights.group["advice_moved"] and nights.log[0]["approved_interval"] == 6570
        nights.prune()
    nights.run("2024-03-01", 2200, usage=0)
    assert nights.group["approved_days"] == 273.75


def test_hours_are_on_the_clock_that_the_engineer_saw(nights):
    nights.run("2024-01-01", 6000, **ON_CALENDAR)
    nights.save("decisions.csv", "approve,4800,hours,,,,")
    assert nights.run("2024-01-02", 2000, **THIRD) == ("approved", 1600, 1600)
    nights.save("decisions.csv", "approve,1800,hours,,,,")
    assert nights.run("2024-01-03", 2000, **THIRD) == ("approved", 1800, 1800)
    assert (nights.group["approved_clock"], nights.group["approved_days"]) == ("meter", None)
    nights.run("2024-01-04", 6000, **ON_CALENDAR)
    assert nights.group["approved_days"] == 200 and "running hours" in nights.warnings["decisions"]


def test_an_interval_far_from_advice_and_practice_waits_to_be_confirmed(nights):
    nights.save("first.csv", "approve,2500,,,,,")
    nights.run("2024-01-01", 3000)
    nights.save("second.csv", "approve,6,,,,,")
    assert nights.run("2024-01-02", 3000) == ("approved", 2500, 2500)
    assert "6 hours is held back, as the advice is 3,000 hours" in nights.warnings["decisions"]
    assert nights.run("2024-01-03", 10) == ("approved", 2500, 2500)
    nights.save("second.csv", "approve,6,yes", headings="asset_class,component,decision,interval,confirm_unusual\n")
    assert nights.run("2024-01-04", 3000) == ("approved", 6, 6)
    assert nights.warnings == {}


@pytest.mark.parametrize(
    ("given", "advised", "today", "approval"),
    [
        (200, 3000, 250, "approved"),
        (40_000, 3000, None, "proposed"),
        (6, None, None, "proposed"),
        (500, None, None, "approved"),
    ],
)
def test_what_counts_as_far_off(nights, given, advised, today, approval):
    nights.save("decisions.csv", f"approve,{given},,,,,")
    action = "replace" if advised else "run_to_failure"
    assert nights.run("2024-01-01", advised, action=action, today=today)[0] == approval


@pytest.mark.parametrize(
    ("run", "site", "is_ours"),
    [
        ("20240101T000000Z", "aaaa1111 {name}", True),
        ("20230101T000000Z", "aaaa1111 Its old name", True),
        ("20240101T000500Z", "aaaa1111 A copy of it", False),
        ("20240101T000000Z", "bbbb2222 South", False),
        ("20230101T000000Z", "bbbb2222 {name}", False),
    ],
)
def test_another_sites_workbook_is_refused_by_name(nights, run, site, is_ours):
    nights.run("2024-01-01", 3000)
    site = site.format(name=nights.site.name)
    nights.save("theirs.csv", f"approve,,,900,,,{run} replace at 3000.0 in hours by the meter; site {site}")
    for day in ("2024-01-02", "2024-01-03"):
        assert nights.run(day, 3000)[0] == ("approved" if is_ours else "proposed")
        assert bool(nights.costs) == is_ours
        assert (
            is_ours
            or f"theirs.csv was refused: it was made for another site, {site[9:]}," in (nights.warnings["other_site"])
        )
        nights.prune()


def test_approvals_and_costs_follow_a_renamed_class(nights):
    nights.save("decisions.csv", "approve,2500,,900,,,")
    nights.run("2024-01-01", 3000)
    for day, name in [("02", "centrifugal"), ("03", "centrifugal"), ("04", "process"), ("05", "pump")]:
        assert nights.run(f"2024-01-{day}", 3000, name=name) == ("approved", 2500, 2500)
        assert nights.costs == [{"class_key": name, "failure_cost": 900}]
        nights.prune()
