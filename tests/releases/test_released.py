"""A program written against a release keeps working. Each JSON file here records what one release offers."""

import json
from importlib import import_module
from pathlib import Path

import pytest

from tests.releases import surface

RELEASES = sorted(Path(__file__).parent.glob("*.json"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


def accepts_the_same_calls(before, now):
    def named(parameters):
        return {each.strip("*="): each.endswith("=") for each in parameters}

    def by_position(parameters):
        return [each.strip("=") for each in parameters if not each.startswith("*")]

    was, is_now = named(before), named(now)
    return (
        by_position(now)[: len(by_position(before))] == by_position(before)
        and was.keys() <= is_now.keys()
        and all(optional for name, optional in is_now.items() if was.get(name, True))
    )


@pytest.mark.parametrize(
    ("now", "kept"),
    [
        (["a", "b=", "c="], True),
        (["a=", "b=", "*c="], True),
        (["a"], False),
        (["a", "b"], False),
        (["a", "*b="], False),
        (["b=", "a="], False),
        (["a", "b=", "*c"], False),
    ],
)
def test_what_counts_as_a_broken_signature(now, kept):
    assert accepts_the_same_calls(["a", "b="], now) == kept


def test_python_names_import_from_where_they_were_and_take_the_same_calls(released):
    broken = []
    for name, members in released["python"].items():
        now = surface.describe(name)
        broken += [
            f"{name} {member}"
            for member, parameters in members.items()
            if member not in now or not accepts_the_same_calls(parameters, now[member])
        ]
    assert broken == []


def test_commands_and_flags_stay(released):
    assert set(released["commands"]) - set(surface.commands()) == set()


def test_settings_and_their_values_stay(released):
    assert set(released["settings"]) - set(surface.settings()) == set()


def test_columns_keep_their_allowed_values(released):
    """But for `kind`, which lists the kinds of input. A new kind appears only where a site gives such a file."""
    now = surface.allowed_values()
    for column in ("source_files.kind", "quarantine.kind", "data_quality.kind"):
        now[column] = [kind for kind in now[column] if kind in released["values"][column]]
    assert {column: now.get(column) for column in released["values"]} == released["values"]


def test_tables_columns_and_files_stay(released, published_plant):
    run = published_plant.published / "current"
    assert set(released["columns"]) - set(surface.columns(run)) == set()
    assert set(released["files"]) - set(surface.files(run)) == set()


def test_a_moved_module_is_one_module_under_both_paths():
    import wearout.tasks.service.run
    from wearout.tasks.pipeline.service import run

    assert wearout.tasks.service.run is run
    assert import_module("wearout.flows.sites") is import_module("wearout.flows.run_now")
    assert run.__spec__.name == "wearout.tasks.pipeline.service.run"
