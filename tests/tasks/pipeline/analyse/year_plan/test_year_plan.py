"""The plan of a small plant under each kind of limit. Only the stages from the work list on are run again."""

import sys
from collections import Counter
from dataclasses import replace
from datetime import date

import pytest

from tests.support.analysis import analyse, rows
from tests.support.sites import put_file
from tests.support.small_plant import AS_OF, SETTINGS, small_plant
from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.settings import parse_settings
from wearout.tasks.pipeline.analyse.graph import Analysis, Graph, stage
from wearout.tasks.pipeline.analyse.history.work_list import list_work
from wearout.tasks.pipeline.analyse.year_plan import STAGES

CREW = '[defaults]\ncrew = "Fitters"\nlabour_hours = 8\n{}\n[crews.fitters]\nhours_per_week = {}\n'
SHUTDOWN = '[[shutdowns]]\nname = "{}"\nstart = {}\nend = {}\n'
SPRING = SHUTDOWN.format("spring", "2024-03-04", "2024-03-10")
NEEDS_SHUTDOWN = "[defaults]\nneeds_shutdown = true\n"
OWN = (*STAGES, list_work)
GIVEN = {table for each in OWN for table in each.reads} - {table for each in OWN for table in each.writes}


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    site = small_plant(tmp_path_factory.mktemp("plant"))
    headings = "work_order_id,asset_id,work_type,reported_at,component,labour_hours,crew\n"
    labour = (f"{n},P-{n},replacement,2023-12-2{n},seal,{hours},Shift A\n" for n, hours in ((4, 3), (5, 5), (6, 40)))
    put_file(site.inbox / "labour.csv", (headings + "".join(labour)).encode())
    source = analyse(site, AS_OF, *GIVEN)
    tables = {name: source.db.sql(f"from {name}").to_arrow_table() for name in GIVEN}

    def run(limits="", budget=None, previous=None, change="select 1"):
        def fill(work):
            for name, table in tables.items():
                work.db.register("given_rows", table)
                work.db.execute(f"create or replace table {name} as from given_rows")
            work.db.unregister("given_rows")
            work.db.execute(change)

        text = SETTINGS.format(site="" if budget is None else f"budget = {budget}", tables=limits, failure_cost=3000)
        graph = Graph(stage("given", writes=" ".join(GIVEN))(fill), *OWN)
        made = Analysis(graph, replace(site, settings=parse_settings(text)), source.as_of, previous).make("year_plan")
        made.jobs, (made.summary,) = (
            rows(made, "from year_plan order by work_key"),
            rows(made, "from year_plan_summary"),
        )
        made.warnings = " ".join(row["message"] for row in rows(made, "from notices"))
        for listed in rows(
            made, "select w.*, deferred, y.planned_on as day from work_list w join year_plan y using (work_key)"
        ):
            assert listed["planned_on"] == listed["day"]
            if listed["deferred"]:
                assert listed["status"] == "later"
                assert listed["state"] != "to_order"
            else:
                assert listed["earliest_on"] <= listed["day"] <= listed["latest_on"]
        soon = {job["work_key"] for job in made.jobs if job["planned_on"] and job["planned_on"] <= date(2024, 1, 31)}
        assert soon <= {job["work_key"] for job in rows(made, "from work_list where status = 'due'")}
        return made

    return run


def test_a_site_with_no_limits_lists_the_year_without_the_solver(plan, monkeypatch):
    monkeypatch.setitem(sys.modules, "wearout.tasks.pipeline.analyse.year_plan.place_jobs", None)
    made = plan()
    assert made.summary["method"] == "no_limits"
    # Seals that last about 220 days are changed at least twice a year.
    assert min(Counter(job["asset_id"] for job in made.jobs).values()) >= 2
    assert max(job["planned_on"] for job in made.jobs) < date(2025, 1, 1)
    assert {(job["crew"], job["labour_hours"]) for job in made.jobs if job["cash_cost"]} == {("Shift A", 5)}


@pytest.mark.slow
def test_a_crew_is_never_overloaded_and_a_second_night_moves_nothing(plan, tmp_path):
    made = plan(CREW.format("", 8))
    weeks = Counter(job["planned_on"].isocalendar()[:2] for job in made.jobs if job["labour_hours"])
    assert set(weeks.values()) == {1}
    assert rows(made, "select distinct crew, capacity_hours from crew_load") == [
        {"crew": "fitters", "capacity_hours": 8}
    ]
    (run := tmp_path / "run").mkdir()
    (run / "manifest.json").write_text('{"as_of": "2024-01-01T00:00:00+00:00"}')
    for table in "year_plan", "work_list":
        made.db.sql(f"from {table}").write_parquet(str(run / f"{table}.parquet"))
    assert plan(CREW.format("", 8), previous=run).jobs == made.jobs


def test_jobs_that_need_a_shutdown_go_in_it_with_partners_on_different_days(plan):
    made = plan(NEEDS_SHUTDOWN + SPRING)
    days = {job["asset_id"]: job["planned_on"] for job in made.jobs if not job["deferred"]}
    assert all(date(2024, 3, 4) <= day <= date(2024, 3, 10) for day in days.values())
    assert days["P-1"] != days["P-2"]
    assert all(job["added_risk"] > 0 and "shutdown" in job["reason"] for job in made.jobs if job["deferred"])
    assert "Faults may fail before their repair, which is late or deferred: P-1 seal" in made.warnings


@pytest.mark.slow
def test_a_cut_defers_jobs_by_name_and_the_year_stays_within_it(plan):
    cheap_failures = "update components set failure_cash = 30"
    whole = plan(budget=1e9, change=cheap_failures).summary
    budget = whole["other_cash"] + whole["cash_cost"] / 2
    cut = plan(budget=budget, change=cheap_failures)
    assert whole["deferred_jobs"] == 0 < cut.summary["deferred_jobs"] < whole["jobs"]
    assert whole["other_cash"] + cut.summary["cash_cost"] + cut.summary["added_risk"] * 30 / 3000 <= budget + 0.01
    assert all("the budget does not cover it" in job["reason"] for job in cut.jobs if job["deferred"])


@pytest.mark.slow
def test_safety_work_is_not_deferred_for_money_and_never_silently(plan):
    safety = "update pm_intervals set consequence = 'safety'"
    poor = plan(budget=0, change=safety)
    assert poor.summary["deferred_jobs"] == 0
    assert "The budget of 0 cannot be met" in poor.warnings
    short = plan(CREW.format("", 4), change=safety)
    assert "Safety work is deferred: P-1 seal, P-2 seal" in short.warnings
    assert all("it takes 8 hours, and the crew fitters has 4 a week" in job["reason"] for job in short.jobs)


@pytest.mark.parametrize(
    ("component", "setting"), [("guard", '[classes.pump.components.guard]\nconsequence = "safety"'), ("brake", "")]
)
def test_a_fault_on_a_safety_part_that_only_readings_name_comes_first(plan, component, setting):
    made = plan(setting, change=f"update risk_ranking set component = '{component}', expected_loss = 0")
    assert rows(made, "select component from work_list where priority = 1") == [{"component": component}]
    assert {job["component"] for job in made.jobs if job["is_safety"]} == {component}


def test_a_repeat_that_an_earlier_job_leaves_late_says_so(plan):
    # A stop costs so much production that the jobs come forward into the shutdown.
    dear_stops = "update components set planned_cash = 10; update pm_intervals set consequence = 'safety'"
    made = plan(SHUTDOWN.format("spring", "2024-03-18", "2024-03-24"), change=dear_stops)
    late = rows(made, "select asset_id, planned_on - due_on as days, reason from year_plan where work_key like '%-_'")
    assert any(job["days"] > 1 for job in late)
    assert all((f"it is {job['days']} days late" in job["reason"]) == (job["days"] > 1) for job in late)
    assert "Safety work is brought forward, which leaves its repeat late: P-" in made.warnings


def test_a_budget_that_is_too_small_is_explained_even_with_no_job_to_defer(plan):
    made = plan(budget=1, change="delete from pm_schedule; delete from risk_ranking")
    assert not made.jobs
    assert "The budget of 1 cannot be met" in made.warnings


@pytest.mark.slow
def test_with_no_answer_from_the_solver_jobs_keep_their_own_dates(plan, monkeypatch):
    monkeypatch.setattr("wearout.tasks.pipeline.analyse.year_plan.limits.solve", lambda *_: None)
    made = plan(SPRING + 'locations = ["Line 9"]')
    assert (made.summary["method"], made.summary["deferred_jobs"]) == ("fallback", 0)
    assert "The solver found no plan" in made.warnings
    assert 'shutdown "spring": no asset has the location "Line 9"' in made.warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SPRING + SHUTDOWN.format("late", "2024-03-10", "2024-03-12"), "overlap from 2024-03-10. Merge them"),
        (SPRING + SHUTDOWN.format("spring", "2025-03-10", "2025-03-12"), "a name of its own"),
        (SHUTDOWN.format("spring", "2024-03-10", "2024-03-04"), "before its start"),
        ('[classes.pump]\ncrew = "fiters"\n[crews.fitters]', 'unknown crew, "fiters". Use one of fitters'),
    ],
)
def test_a_bad_setting_is_refused_with_the_fix(text, message):
    with pytest.raises(UsageError, match=message):
        parse_settings(text)


def test_different_locations_may_stop_at_once():
    text = SPRING + 'locations = ["A"]\n' + SPRING.replace("spring", "other") + 'locations = ["B"]'
    assert len(parse_settings(text).shutdowns) == 2
