"""What makes a headline, on copies of one published run whose tables are altered."""

import shutil

import duckdb
import pytest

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
        return folder

    return alter


def cards(folder):
    with open_results(folder) as results:
        return {card.title: card for card in [*overview.no_failures(results), *overview.decisions(results)]}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("verdict = 'provisional', grounds = 'weak_evidence'", "on weak evidence"),
        ("verdict = 'keep_practice', grounds = 'failed_check'", "failing a check"),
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


def test_without_faults_it_opens_on_the_largest_expected_loss(altered):
    found = cards(
        altered(
            "delete from risk_ranking; update pm_schedule set expected_loss = 99000, drivers = 'Twice its class.' "
            "where asset_id = '007'"
        )
    )
    first = next(iter(found.values())).items[0]
    assert (first.name, first.figure) == ("007 seal", "99,000 <i>EUR</i>")
    assert "Twice its class." in first.detail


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
