"""What makes a headline, on copies of one published run whose tables are altered."""

import json
import shutil

import duckdb
import pytest

from tests.tasks.pipeline.report.plant import SYSTEM
from wearout.tasks.commands.explain import explanation
from wearout.tasks.pipeline.report import overview, write_report
from wearout.tasks.pipeline.report.results import open_results
from wearout.tasks.pipeline.report.wording import part_name


@pytest.fixture
def altered(plant, tmp_path):
    def alter(sql):
        folder = shutil.copytree(plant.published / "current", tmp_path / "run")
        with duckdb.connect(folder / "results.duckdb") as db:
            db.execute(sql)
            manifest = json.loads((folder / "manifest.json").read_text())
            tables = db.execute("select table_name from duckdb_tables()").fetchall()
            counts = {name: db.execute(f"select count(*) from {name}").fetchone()[0] for (name,) in tables}
        (folder / "manifest.json").write_text(json.dumps(manifest | {"row_counts": counts}))
        return folder

    return alter


def cards(folder):
    with open_results(folder) as results:
        return {card.title: card for card in [*overview.no_failures(results), *overview.decisions(results)]}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("verdict = 'provisional', grounds = 'weak_evidence'", "on weak evidence"),
        ("trusted = false", "failing a check"),
        ("grounds = 'likely_cheaper'", "whose saving may be a loss"),
        ("grounds = 'step'", "as a trial step"),
        ("approval = 'rejected'", "rejected"),
    ],
)
def test_doubtful_or_rejected_advice_makes_no_headline(altered, change, cause):
    card = cards(altered(f"update pm_intervals set {change} where asset_class = 'pump'"))["Intervals to change"]
    assert card.headline.startswith("No change") and not any(item.figure for item in card.items)
    assert f"1 {cause}" in card.note


def test_a_saving_has_its_range_and_hours_their_clock(altered):
    card = cards(altered("update pm_intervals set saving_lower = 20000, saving_upper = 40000"))["Intervals to change"]
    assert "between 20,000 and 40,000" in card.note and "calendar hours" in card.note


@pytest.mark.parametrize(
    "doubt",
    [
        "update pm_intervals set weak_evidence = true",
        "update pm_schedule set fit_at_odds = true",
        "insert into model_checks by name select 'pump' as asset_class, 'seal' as component, 'fit' as check, "
        "false as passed",
    ],
)
def test_a_doubtful_chance_stays_off_the_first_screen(altered, doubt):
    card = cards(altered(f"delete from risk_ranking; update pm_schedule set reason = ''; {doubt}"))["Parts at risk"]
    assert not [item for item in card.items if "007" in item.name]
    assert "weak or fails a check" in card.note


def test_a_system_that_rests_on_doubtful_parts_says_so_wherever_it_is_shown(altered):
    folder = altered("update pm_intervals set weak_evidence = true")
    (item,) = (item for item in cards(folder)["Systems at risk"].items if item.name == SYSTEM)
    assert not item.figure and "weak or fail a check" in item.detail
    with open_results(folder) as results:
        assert item.detail in " ".join(explanation(results, SYSTEM))


def test_the_saving_is_that_of_the_approved_interval(altered):
    change = "approval = 'approved', approved_amount = 500, approved_unit = 'hours', approved_saving_per_year = 25000"
    card = cards(altered(f"update pm_intervals set {change} where asset_class = 'pump'"))["Intervals to change"]
    assert "saving about 25,000" in card.headline
    assert card.items[0].detail.startswith("as approved: replace at 500 hours. The advice is to replace at 338.3")


def test_a_longer_life_is_no_cause_to_remove(altered):
    folder = altered(
        "insert into findings by name select 'pump' as asset_class, 'seal' as component, 'change' as finding, "
        "2 as life_ratio, 'They last longer.' as reason"
    )
    write_report(folder)
    page = (folder / "report.html").read_text()
    assert "<h3>Changes for the better" in page and '<h3 id="causes">' not in page
    assert "Causes to remove" not in cards(folder)


@pytest.mark.parametrize(("expected", "deviance", "shown"), [(100, 1, True), (30, 1, False), (100, 2, False)])
def test_the_forecast_has_figures_only_where_it_foretold_the_past(altered, expected, deviance, shown):
    scores = f"('moving frailty', {expected}, {deviance}), ('90-day faded count', 100, 1)"
    folder = altered(
        "delete from model_scores; insert into model_scores by name select *, 'assets' as subject, 5 as predictions, "
        f"100 as actual_failures from (values {scores}) t(model, expected_failures, deviance)"
    )
    items = cards(folder)["Likeliest to break down next"].items
    assert items and all(bool(item.figure) == shown for item in items)


def test_a_run_with_no_failures_says_so_first(altered):
    found = cards(
        altered(
            "insert into notices by name select 'warning' as level, 'no_failures' as topic, "
            "'None of the 9 orders is a failure. Check work_types.' as message from site_info; "
            "update pm_intervals set action = 'collect_data', verdict = 'collect_data'"
        )
    )
    assert next(iter(found.values())).headline == "None of the 9 orders is a failure"
    assert found["Intervals to change"].headline == "Nothing can be advised without failures"


def test_without_faults_the_parts_are_ranked_by_expected_loss(altered):
    found = cards(
        altered("delete from risk_ranking; update pm_schedule set expected_loss = 99000 where asset_id = '007'")
    )
    first = found["Parts at risk"].items[0]
    assert (first.name, first.figure) == ("007 seal", "99,000 <i>EUR</i>")


def test_a_run_that_lacks_newer_tables_and_columns_is_reported_and_explained(altered):
    tables = ("findings", "model_checks", "decision_log", "attribute_effects", "component_pareto", "before_after")
    columns = {"pm_intervals": "approval, trusted", "events": "renews", "risk_ranking": "expected_loss, position"}
    folder = altered(
        "".join(f"drop table {table};" for table in tables)
        + "".join(f"create or replace table {t} as select * exclude ({c}) from {t};" for t, c in columns.items())
    )
    assert write_report(folder)[0].startswith("Repair first: 2 open faults")
    with open_results(folder) as results:
        assert "Replace at 338" in " ".join(explanation(results, "007"))


def test_an_unknown_class_is_left_out_of_names():
    assert [part_name(owner, "boom") for owner in ("unclassified", "digger")] == ["boom", "digger boom"]
