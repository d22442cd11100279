import pytest

from tests.support.sites import wearout
from tests.tasks.pipeline.report.plant import ASSET, CLASS, SYSTEM
from wearout.tasks.commands.explain import explanation, story
from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.pipeline.report.results import open_current


def explain(site, name, **options):
    with open_current(site.root) as results:
        return " ".join(" ".join(explanation(results, name, **options)).split())


def test_a_class_goes_from_orders_to_lives_to_fit_to_decision(plant):
    done = wearout("explain", plant.root, "pump")
    text = " ".join(done.stdout.split())
    steps = ["3 failures and 0 planned renewals, from 4 orders", "WO-1, WO-2", "3 lives that ended in failure, and 2"]
    steps += ["shape is 2.1 and its scale 1,000 hours", "1.72 as advised, 3.39 running to failure"]
    places = [text.index(step) for step in steps]
    assert places == sorted(places)


def test_an_asset_shows_only_its_own_orders(plant):
    text = explain(plant, "007")
    assert "failure 240 hours WO-1, WO-2" in text
    assert "WO-4" not in text
    assert SYSTEM in text


def test_an_open_fault_comes_before_advice_by_age(plant):
    text = explain(plant, ASSET)
    assert "Detected on 2024-12-20. The latest reading is 8 mm (2024-12-30); the alarm is at 5." in text
    assert "comes before any advice by age" in text


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("PUMPS", "WO-4"),
        ("pump/seal", "WO-4"),
        ("seal", "WO-4"),
        (CLASS, "1,400 cycles failure"),
        ("never failed", "Collect data"),
        ("tied", "no finite maximum"),
        ("stray", "in no register"),
        (SYSTEM, "needs 1 of 2 members"),
        ("broken", "no such asset"),
    ],
)
def test_every_sort_of_name_is_explained(plant, name, expected):
    text = explain(plant, name)
    assert expected in text
    assert "None" not in text


def test_a_list_cut_short_still_names_every_failure(plant, monkeypatch):
    monkeypatch.setattr(story, "ROWS_SHOWN", 1)
    assert "The earlier failures are: WO-4; WO-1, WO-2." in explain(plant, "pump")
    assert "--all" not in explain(plant, "pump", everything=True)


def test_an_unknown_name_gets_suggestions(plant):
    with pytest.raises(UsageError, match="Did you mean: pump"):
        explain(plant, "pupm")
    with pytest.raises(UsageError, match=r"a class such as: .*pump"):
        explain(plant, "zzzz")
