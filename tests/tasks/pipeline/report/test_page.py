"""report.html in headless Chromium. `open_report` fails a test on any console message or request."""

import re

import numpy as np
import pytest

from tests.support.publishing import publish_site, published_rows
from tests.support.sites import write_site
from tests.tasks.pipeline.report.plant import AS_OF, ASSET, CLASS, PARAMETER, SYSTEM, write_plant


def print_everything(page):
    """Draws the details of every fault, group and system, as the print button does."""
    page.evaluate("window.print = () => dispatchEvent(new Event('beforeprint'))")
    page.get_by_role("button", name="Print with all charts").click()


def traces(page, title):
    plot = page.locator("figure", has_text=title).first.locator(".plot")
    plot.scroll_into_view_if_needed()
    plot.locator("svg").first.wait_for()
    return {trace["name"]: trace for trace in plot.evaluate("plot => plot.data")}


def column(listing, number):
    return listing.locator(f"tbody td:nth-child({number})").all_inner_texts()


def stands_for(cell, value):
    """Whether a cell is the value, to the digits that it shows."""
    if value is None or isinstance(value, str):
        return cell == (value or "\N{EN DASH}")
    bound, figure = re.match(r"([<>]?)([\d.]+)", cell.replace(",", "")).groups()
    if bound:
        return (value > float(figure)) == (bound == ">")
    digits = max(len(figure.replace(".", "").strip("0")), 2)
    return float(f"{value:.{digits}g}") == float(figure)


def test_markup_in_names_stays_text_everywhere(plant, open_report):
    page = open_report(plant)
    print_everything(page)
    assert page.locator(".plot").count() == page.locator(".plot.js-plotly-plot").count() >= 14
    text = page.inner_text("main")
    assert all(name in text for name in (ASSET, CLASS, PARAMETER, SYSTEM, "<!--<script>", "<u>soon</u>", "<i>EUR</i>"))
    assert f"{PARAMETER} (mm)" in page.locator(".ytitle").all_text_contents()
    assert page.locator("main :is(img, script, i, u, r), main a:not([href^='#'])").count() == 0
    assert not {"NaN", "undefined", "null", "None", "false"} & set(text.split())


@pytest.mark.slow
def test_the_charts_show_the_right_numbers(plant, open_report):
    page = open_report(plant)
    cost = traces(page, "Cost against replacement interval")
    assert cost["Best: 338.3"]["y"] == pytest.approx([1.721005], abs=1e-5)
    assert cost["Run to failure"]["y"][0] == pytest.approx(3.387176, abs=1e-5)
    survival = traces(page, "Survival against Kaplan-Meier")["Weibull"]
    assert survival["y"] == pytest.approx(np.exp(-((np.array(survival["x"]) / 1000) ** 2.1)), abs=1e-4)
    readings = traces(page, "Readings, limits and projection")
    assert (readings["Reading"]["y"], readings["In alarm"]["y"]) == ([3, 4, 6, 8], [6, 8])
    assert readings["Failure (10)"]["y"] == [10, 10]

    page.locator("[data-listing=groups] tr", has_text=CLASS).get_by_role("link").click()
    page.get_by_role("heading", name=CLASS).wait_for()
    failures = traces(page, "Weibull probability plot")["Failures"]
    assert failures["x"] == [200, 500, 800, 1100, 1400]
    benard = (np.arange(1, 6) - 0.3) / 5.4
    assert failures["y"] == pytest.approx(np.log(-np.log(1 - benard)), abs=1e-3)


def test_every_cell_is_the_published_value_rounded(plant, open_report):
    page = open_report(plant)
    listings = {
        "groups": (
            "fits join pm_intervals using (asset_class, component) join components using (asset_class, component)",
            {"Class": "asset_class", "Advised interval": "held_interval", "Failures": "observed_failures"}
            | {"MTBF": "mtbf", "Weibull shape": "weibull_shape", "Saving a year (<i>EUR</i>)": "saving_per_year"},
        ),
        "faults": (
            "risk_ranking",
            {"Asset": "asset_id", "Rank": "risk_rank", "Expected loss (<i>EUR</i>)": "expected_loss"}
            | {"Fails within 30 days": "100 * failure_probability", "Life left (days)": "remaining_life_days"},
        ),
        "systems": (
            "system_availability",
            {"System": "system_id", "Downtime (hours)": "expected_downtime_hours"}
            | {"Chance of an outage": "100 - 100 * reliability_with_repair"},
        ),
    }
    for name, (source, columns) in listings.items():
        listing = page.locator(f"[data-listing={name}]")
        headings = listing.locator("th").all_inner_texts()
        shown = sorted(zip(*(column(listing, headings.index(label) + 1) for label in columns), strict=True))
        published = published_rows(plant, f"select {', '.join(columns.values())} from {source} order by 1")
        for cells, row in zip(shown, published, strict=True):
            assert all(map(stands_for, cells, row.values())), (cells, row)


@pytest.mark.slow
def test_it_works_by_keyboard_at_phone_width(plant, open_report):
    page = open_report(plant, width=360)
    groups = page.locator("[data-listing=groups]")
    groups.get_by_role("button", name="Failures").press("Enter")
    assert column(groups, 1)[0] == "never failed"
    page.keyboard.press("Enter")
    assert column(groups, 1)[0] == CLASS
    assert groups.locator("[aria-sort=descending]").inner_text() == "Failures"

    groups.get_by_role("searchbox").press_sequentially("SEAL pu")
    assert column(groups, 1) == ["pump"]
    page.locator("#overview").get_by_role("link", name=SYSTEM).press("Enter")
    page.wait_for_selector("h3:focus")
    assert page.inner_text("h3:focus") == SYSTEM
    assert page.locator(".block.faulty").inner_text().startswith(ASSET)
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.inner_text("[data-details=systems] h3") == "Broken"
    assert page.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.slow
def test_a_stale_link_opens_nothing_else_and_a_search_ignores_commas(plant, open_report):
    page = open_report(plant)
    page.evaluate("location.hash = '#faults/gone/seal//leak'")
    page.wait_for_selector("h3:focus")
    assert page.inner_text("[data-details=faults] h3") == "Not in this report: gone seal leak"
    page.locator("[data-listing=groups] tr", has_text=CLASS).get_by_role("link").click()
    page.get_by_role("heading", name=CLASS).wait_for()
    lives = page.locator("[data-listing=lives]")
    lives.get_by_role("searchbox").fill("1400")
    assert column(lives, 1) == ["1,400 cycles"]


@pytest.mark.slow
def test_printing_draws_the_charts_that_were_never_on_screen(plant, open_report):
    page = open_report(plant)
    assert page.locator("#forecast .plot svg").count() == 0
    page.evaluate(
        "addEventListener('beforeprint', () => (window.drawn = document.querySelectorAll('.plot .trace').length))"
    )
    assert page.pdf().startswith(b"%PDF")
    assert page.evaluate("drawn") >= 15


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kinds", "sections"),
    [
        (["lifetimes"], ["Findings", "Intervals", "Data quality"]),
        (["orders"], ["Findings", "Machines", "Parts at risk", "Intervals"]),
        (["inspections"], ["Findings", "Faults"]),
        (["assets"], ["Findings", "Parts at risk", "Intervals"]),
    ],
)
def test_a_site_with_one_kind_of_file(tmp_path, open_report, kinds, sections):
    site = write_plant(tmp_path, kinds)
    publish_site(site, AS_OF)
    page = open_report(site)
    print_everything(page)
    assert page.locator("nav a").all_inner_texts()[: len(sections)] == sections
    assert page.locator("#systems").count() == 0


@pytest.mark.slow
def test_two_thousand_groups_stay_under_15_mb_and_say_what_was_left_out(tmp_path, open_report):
    ages = 1000 * np.random.default_rng(1).weibull(2, (2000, 80)) + 1
    rows = [f"class {group},part,{age:.2f}\n" for group, own in enumerate(ages) for age in own]
    settings = "[defaults]\nplanned_cost = 300\nfailure_cost = 3000\n"
    site = write_site(tmp_path, settings, lifetimes="asset_class,component,age\n" + "".join(rows))
    assert (publish_site(site, AS_OF) / "report.html").stat().st_size < 15e6
    page = open_report(site)
    groups = page.locator("[data-listing=groups]")
    assert "12 of 2,000 rows" in groups.inner_text()
    groups.get_by_role("searchbox").fill("class 1999 part")
    groups.get_by_role("link").click()
    page.get_by_role("heading", name="class 1999 part").wait_for()
    assert "Only 12 of 80 are in this file. All are in lives.csv" in page.inner_text("[data-listing=lives]")
    assert traces(page, "Weibull probability plot")["Failures"]["x"][-1] == pytest.approx(ages[-1].max(), rel=1e-3)
