import re
import shutil
from importlib import import_module
from pkgutil import iter_modules

import duckdb
import pytest

from tests.support.publishing import publish_site
from tests.support.sites import write_site
from tests.support.small_plant import AS_OF, small_plant, with_settings
from tests.tasks.pipeline.report.plant import ASSET
from wearout.tasks.pipeline.report import listings, overview, write_report
from wearout.tasks.pipeline.report.fixes import fixes
from wearout.tasks.pipeline.report.listings.declaration import Listing
from wearout.tasks.pipeline.report.results import open_results

KNOWN_LIFE = """
[defaults]
planned_cost = 300
failure_cost = 3000
fixed = { shape = 2.1, scale = 1000 }
[classes.kept]
current_interval = 340
[classes.sooner]
current_interval = 800
[classes.random]
fixed = { shape = 1, scale = 1000 }
current_interval = 500
[classes.eternal]
fixed = { shape = 3, scale = 1e12 }
planned_cost = 5000
"""


def test_the_summary_says_what_to_repair_what_to_change_and_what_that_saves(plant, tmp_path):
    lines = write_report(shutil.copytree(plant.published / "current", tmp_path / "run"))
    assert lines[0].startswith("Repair first: 2 open faults")
    assert ASSET in lines[1]
    # Two seals, each saving 3.387176 - 1.721005 an hour, all year.
    assert "Intervals to change: 1 change, saving about 29,200 <i>EUR</i> a year" in lines
    assert any("replace at 338.3 hours, not at failure" in line for line in lines)


@pytest.mark.slow
def test_an_interval_that_is_already_right_is_no_change_and_stale_exports_come_first(tmp_path):
    classes = ("kept", "sooner", "random", "eternal")
    site = write_site(
        tmp_path,
        KNOWN_LIFE,
        assets="asset_id,asset_class,installed_at\n" + "".join(f"{name}1,{name},2024-01-01\n" for name in classes),
        orders="asset_id,work_type,reported_at,component\nkept1,failure,2024-01-20,seal\n",
    )
    with open_results(publish_site(site, "2024-02-01")) as results:
        intervals = next(card for card in overview.decisions(results) if card.title == "Intervals to change")
        to_fix = fixes(results)
        data = overview.data(results, to_fix)
    # At 800 hours the rate is 2.341241; a constant rate replaced at 500 costs 3.462448 against 3.
    assert [(item.name, item.figure, item.detail) for item in intervals.items] == [
        ("sooner (no part named)", "saves 5,430 a year", "replace at 338.3 hours, not today's 800 hours"),
        ("random (no part named)", "saves 4,050 a year", "run to failure, and stop replacing at 500 hours"),
    ]
    assert "keep today's interval for 1, run to failure for 1" in intervals.note
    assert data.headline.startswith("Stale")
    assert to_fix[0].problem == "The newest record is 12 days old (2024-01-20)"


@pytest.mark.slow
def test_changes_are_written_for_people(tmp_path):
    site = small_plant(tmp_path)
    publish_site(site, AS_OF)
    site = with_settings(tmp_path, failure_cost=100)
    with open_results(publish_site(site, AS_OF)) as results:
        details = [item.detail for item in overview.changes(results).items]
    assert details[0] == "action: now run to failure, was replace"
    assert re.fullmatch(r"held interval: now none, was \d,\d{3} hours", details[1])


def test_every_heading_has_a_definition():
    modules = [import_module(f"{listings.__name__}.{each.name}") for each in iter_modules(listings.__path__)]
    declared = [each for module in modules for each in vars(module).values() if isinstance(each, Listing)]
    assert len(declared) > 30
    assert [(each.title, field.name) for each in declared for field in each.fields if not each.meaning_of(field)] == []


def test_a_stop_of_the_records_is_one_fix_with_its_true_date(plant, tmp_path):
    folder = shutil.copytree(plant.published / "current", tmp_path / "run")
    messages = {
        "records_gap": "The site has no work orders between 2023-11-01 and 2024-12-30, though it has many before.",
        "silence": "The work orders stop on 2024-12-30, 367 days before this run.",
        "stale_exports": "The newest record is of 2024-12-30, 367 days before this run.",
    }
    with duckdb.connect(folder / "results.duckdb") as db:
        db.executemany("insert into notices (level, topic, message) values ('warning', ?, ?)", list(messages.items()))
    with open_results(folder) as results:
        results.manifest["as_of"] = "2026-01-01T00:00:00"
        problems = [fix.problem for fix in fixes(results) if "2024-12-30" in fix.problem]
    assert problems == [
        "The records stop on 2023-11-01, but for those of one day, 2024-12-30",
        "The newest record is 367 days old (2024-12-30)",
    ]


def test_the_fix_that_touches_most_comes_first(plant):
    with open_results(plant.published / "current") as results:
        problems = [fix.problem for fix in fixes(results)]
    assert problems[0] == "A planned or failure cost is missing for 3 components"
    assert "1 row of work orders set aside" in problems[-1]
