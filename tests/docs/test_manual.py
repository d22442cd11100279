"""The manual's generated pages are current, its links lead somewhere, and what it shows runs."""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

from reliability_core.decisions.rules import RULES
from tests.support.sites import wearout
from wearout.tasks.foundations.settings import parse_settings

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
GENERATED = runpy.run_path(str(ROOT / "docs" / "generate.py"))["PAGES"]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language) and page.name != "tutorial.md"]  # it has its own test
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A folder as a reader of the manual has it, after `wearout demo`."""
    folder = tmp_path_factory.mktemp("manual")
    shutil.copytree(ROOT / "examples", folder / "examples")
    done = wearout("demo", cwd=folder)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.mark.parametrize("name", GENERATED)
def test_generated_pages_are_current(name):
    assert (ROOT / "docs" / name).read_text(encoding="utf-8") == GENERATED[name](), "run `make docs`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_heading(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / (target or page.name)
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


@pages_with("toml")
def test_settings_shown_are_valid(page):
    for block in blocks(page, "toml"):
        assert parse_settings(block).model_fields_set


@pytest.mark.slow
@pages_with("sql")
def test_queries_shown_run(page, folder):
    with duckdb.connect(folder / "demo-site" / "published" / "current" / "results.duckdb", read_only=True) as db:
        for block in blocks(page, "sql"):
            assert db.execute(block).description


@pytest.mark.slow
@pages_with("python")
def test_python_shown_runs(page, folder):
    script = "\n".join(blocks(page, "python"))
    done = subprocess.run([sys.executable, "-c", script], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.slow
@pages_with("console")
def test_commands_shown_run(page, folder, tmp_path):
    shutil.copytree(folder, tmp_path / "copy", symlinks=True)
    text = "".join(blocks(page, "console")).replace("\\\n", " ")
    commands = re.findall(r"^\$ wearout (.*)", text, re.M)
    assert commands
    for command in commands:
        done = wearout(*shlex.split(command, comments=True), cwd=tmp_path / "copy")
        assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"


def test_the_rules_of_the_verdict_are_listed_in_their_order():
    listed = re.findall(
        r"^\| `(\w+)` \| (?:`\w+`|a change) \| (.*) \|$", (ROOT / "docs/replacement.md").read_text(), re.M
    )
    assert listed[1:] == [(rule.grounds, rule.meaning) for rule in RULES]
