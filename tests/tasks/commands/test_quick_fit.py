"""`wearout fit`."""

import json
import shutil

import pytest
from typer.testing import CliRunner

from tests.support.sites import wearout
from wearout.flows.cli import build_app
from wearout.tasks.foundations.errors import UsageError, WearoutError

FIVE, COSTS = "200 500 800 1100 1400", "--planned-cost 300 --failure-cost 3000"


def fit(arguments, *more):
    return CliRunner().invoke(build_app(["fit"]), ["fit", *arguments.split(), *map(str, more)], catch_exceptions=False)


def records(arguments, *more):
    return json.loads(fit(f"{arguments} --json", *more).stdout)


def test_the_installed_command_fits_and_advises():
    done = wearout("fit", *FIVE.split(), *COSTS.split())
    assert done.returncode == 0, done.stderr
    assert all(figure in done.stdout for figure in ("1.9592", "901.9", "943.18", "Replace at an age of 383.1"))


def test_an_age_after_the_suspensions_is_not_taken_for_a_failure():
    done = wearout("fit", 20, 30, "--suspensions", 10, 40)
    assert done.returncode == 2 and "--suspensions 10,40" in done.stderr


@pytest.mark.parametrize("ages", ["20 30 40 10+", "20,30,40 --suspensions 10", "10+, 20, 30, 4e1"])
def test_ways_to_write_suspensions(ages):
    [found] = records(ages)
    assert [found["suspensions"], found["scale"], found["shape"]] == pytest.approx([1, 33.155, 4.2607], rel=2e-5)


def test_a_file_gives_each_group_and_names_the_rows_set_aside(tmp_path):
    path = tmp_path / "lives.csv"
    rows = ["seal,20,1", "Seals,30,1", "seal,40,1", "seal,10,0", "seal,-4,1", "belt,900,0"]
    path.write_text("component,age,failed\n" + "\n".join(rows) + "\n")
    done = fit("--json", path)
    seal, belt = sorted(json.loads(done.stdout), key=lambda found: -found["failures"])
    assert seal["scale"] == pytest.approx(33.155, rel=2e-5) and "lives.csv, row 6" in done.stderr
    assert (belt["scale"], belt["mean_life_at_least"]) == (None, pytest.approx(300.4, abs=0.1))


def test_a_bare_column_and_a_file_of_another_kind(tmp_path):
    (tmp_path / "bare.txt").write_text(FIVE.replace(" ", "\n") + "\n")
    assert records("", tmp_path / "bare.txt")[0]["shape"] == pytest.approx(1.95918)
    (tmp_path / "orders.csv").write_text("asset_id,work_type,reported_at\nP1,failure,2024-01-13\n")
    with pytest.raises(WearoutError, match="wearout init"):
        fit("", tmp_path / "orders.csv")


def test_a_file_with_further_columns_and_no_class_is_one_group(tmp_path):
    (tmp_path / "tested.csv").write_text("rig,age,failed\nA,20,1\nB,30,1\nB,40,1\nA,10,0\n")
    assert [record["shape"] for record in records("", tmp_path / "tested.csv")] == pytest.approx([4.2607], rel=1e-4)


def test_no_maximum_is_an_answer_and_still_gets_weak_advice():
    said = fit("13760 --suspensions 13467,12011,7798,7928 --planned-cost 1 --failure-cost 10").stdout
    assert "no finite maximum" in said and "weak evidence" in said and "Replace at an age of" in said


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "Give a file or ages"),
        ("200 0", "above zero"),
        ("200 abc", '"abc" is not an age'),
        ("1,200 950", "one age or two"),
        ("missing.csv", "neither a file nor an age"),
        ("200 500 --planned-cost 5", "both"),
        ("200 500 --planned-cost 5 --failure-cost nan", "above zero"),
        ("200 500 --distribution normal", "lognormal"),
        ("200 500 --plot out.png", r"\.html"),
        ("200 500 --plot no/such/folder.html", "cannot be written"),
    ],
)
def test_mistakes(arguments, message):
    with pytest.raises(UsageError, match=message):
        fit(arguments)


@pytest.mark.slow
def test_the_plot_draws_with_no_network_and_names_stay_text(tmp_path):
    from playwright.sync_api import sync_playwright

    lives, plot, trouble = tmp_path / "lives.csv", tmp_path / "plot.html", []
    lives.write_text("asset_class,age\n" + "".join(f"<b>pump</b>,{age}\n" for age in FIVE.split()))
    fit(COSTS, lives, "--plot", plot)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.on("pageerror", trouble.append)
        page.on("request", lambda request: request.url.startswith("http") and trouble.append(request.url))
        page.goto(plot.as_uri(), timeout=120_000)
        assert page.locator("figure.js-plotly-plot").count() == 3 and page.locator(".scatterlayer .point").count() == 5
        assert "<b>pump</b>" in page.inner_text("pre")
    assert trouble == []
