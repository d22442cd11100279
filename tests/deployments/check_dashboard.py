"""The Superset dashboard, imported over PostgreSQL and read in Chromium. Only `make test-dashboard` runs this file.

A table is read from the page. A plot is a canvas, so it is read from the data that the page received for it. What
they should show is worked out from the tables of each site's own results.duckdb, without the views.
"""

import re
import secrets
import shutil
from datetime import UTC, date, datetime

import pytest
import yaml
from playwright.sync_api import expect, sync_playwright

from tests.deployments.expected_charts import PLOTS, TABLES
from tests.deployments.plants import publish_plants
from tests.support.publishing import published_rows
from tests.support.servers import postgres_server
from tests.support.superset import SOURCES, superset_server
from wearout.tasks.foundations.figures import amount, probability, uptime
from wearout.tasks.pipeline.publish import current_run

CHARTS = {path.stem: yaml.safe_load(path.read_text(encoding="utf-8")) for path in SOURCES.glob("wearout/charts/*")}
SCREENSHOT = SOURCES.parents[1] / "build" / "dashboard.png"
PATIENCE_MS = 180_000


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    """The sites by name, Superset's address and its password."""
    password = secrets.token_hex(8)
    with postgres_server(password) as url, pytest.MonkeyPatch.context() as patch:
        patch.setenv("WEAROUT_POSTGRES_URL", url)
        sites = publish_plants(tmp_path_factory.mktemp("plants"))
        with superset_server(tmp_path_factory.mktemp("superset"), url, password) as address:
            yield sites, address, password


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])))
    with sync_playwright() as playwright:
        no_other_host = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        yield playwright.chromium.launch(executable_path=program, args=[no_other_host])


@pytest.fixture(scope="module")
def seen(stack, browser):
    """Each chart's rows, first for all sites and then for `south`, and the addresses that it asked for."""
    _, address, password = stack
    page = browser.new_page(viewport={"width": 1500, "height": 4200})
    page.set_default_timeout(PATIENCE_MS)
    responses, requested = [], []
    page.on("response", lambda response: "/chart/data" in response.url and responses.append(response))
    page.on("requestfinished", lambda request: requested.append(request.url))
    page.on("requestfailed", lambda request: request.failure == "csp" or requested.append(request.url))
    page.goto(f"{address}/login/?next=/superset/dashboard/wearout/")
    page.locator("#username").fill("admin")
    page.locator("#password").fill(password)
    page.locator("#password").press("Enter")
    page.wait_for_url(lambda url: "/login" not in url)
    if "/dashboard/" not in page.url:
        page.goto(f"{address}/superset/dashboard/wearout/")
    everything = read_charts(page, responses, CHARTS)
    SCREENSHOT.parent.mkdir(exist_ok=True)
    page.screenshot(path=SCREENSHOT)

    responses.clear()
    page.get_by_role("combobox").first.click()
    page.get_by_role("option", name="south").or_(page.get_by_title("south", exact=True)).last.click()
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Apply").click()
    return {
        "all": everything,
        "south": read_charts(page, responses, CHARTS.keys() - {"plants"}),
        "requested": requested,
    }


def read_charts(page, responses, asked):
    def box(name):
        return page.locator(".chart-slice").filter(has=page.get_by_text(CHARTS[name]["slice_name"], exact=True))

    def response_of(name):
        number = int(re.search(r"chart-id-(\d+)", box(name).inner_html())[1])
        ours = [each for each in responses if each.request.post_data_json["form_data"].get("slice_id") == number]
        return ours[-1] if ours else None

    for name in asked:
        box(name).locator("table, canvas, [role=alert]").first.wait_for()
        for _ in range(PATIENCE_MS // 200):
            if response_of(name):
                break
            page.wait_for_timeout(200)
        assert response_of(name).ok, response_of(name).text()
    expect(page.locator(".chart-slice .loading")).to_have_count(0, timeout=PATIENCE_MS)
    page.wait_for_timeout(3000)  # The plots grow into place.
    shown = {}
    for name in TABLES:
        cells = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
        shown[name] = box(name).locator("tbody tr").evaluate_all(cells)
    for name in PLOTS:
        expect(box(name).locator("canvas").first).to_be_visible()
        [result] = response_of(name).json()["result"]
        x, *series = result["colnames"]
        shown[name] = {(each, row[x]): row[each] for row in result["data"] for each in series if row[each] is not None}
    return shown


def expected_rows(sites, chosen, sql):
    return [row for name, site in sites.items() if chosen in ("all", name) for row in published_rows(site, sql)]


def is_shown_as(text, value):
    """A number may be rounded at its last digit, and no further."""
    if value is None:
        return text == "N/A"
    if isinstance(value, bool):
        return text == str(value).lower()
    if isinstance(value, date):
        return text == f"{value:%Y-%m-%d}"
    if isinstance(value, str):
        return text == value
    digits = text.replace(",", "").replace("\N{MINUS SIGN}", "-").removesuffix("%")
    scaled = value * 100 if text.endswith("%") else value
    return abs(float(digits) - scaled) <= 0.5001 * 10 ** -len(digits.partition(".")[2])


def test_every_chart_is_checked():
    assert CHARTS.keys() == TABLES.keys() | PLOTS.keys()


@pytest.mark.parametrize("chosen", ["all", "south"])
@pytest.mark.parametrize("name", TABLES)
def test_a_table_shows_the_results(stack, seen, name, chosen):
    expected = expected_rows(stack[0], "all" if name == "plants" else chosen, TABLES[name])
    if name == "work":
        expected.sort(key=lambda row: row["priority"])
    assert len(seen[chosen][name]) == len(expected) > 0
    for cells, row in zip(seen[chosen][name], expected, strict=True):
        assert len(cells) == len(row)
        assert all(map(is_shown_as, cells, row.values())), (cells, row)


@pytest.mark.parametrize("chosen", ["all", "south"])
@pytest.mark.parametrize("name", PLOTS)
def test_a_plot_shows_the_results(stack, seen, name, chosen):
    def on_axis(x):
        return datetime(x.year, x.month, x.day, tzinfo=UTC).timestamp() * 1000 if isinstance(x, date) else x

    expected = {(row["series"], on_axis(row["x"])): row["y"] for row in expected_rows(stack[0], chosen, PLOTS[name])}
    assert expected
    assert seen[chosen][name] == pytest.approx(expected)


@pytest.mark.parametrize("name", ["north", "south"])
def test_the_report_shows_the_same_leading_figures(stack, browser, name):
    site, page = stack[0][name], browser.new_page()
    page.goto((current_run(site) / "report.html").resolve().as_uri())
    report = " ".join(page.locator("body").inner_text().split())
    best = published_rows(site, TABLES["intervals"] + " limit 1")[0]
    assert amount(best["saving_per_year"], best["currency"]) in report
    worst = min(published_rows(site, TABLES["systems"]), key=lambda row: row["reliability_with_repair"])
    assert probability(1 - worst["reliability_with_repair"]) in report
    assert uptime(worst["availability"]) in report


def test_the_page_contacts_nobody_else(stack, seen):
    assert [url for url in seen["requested"] if not url.startswith((stack[1], "blob:", "data:"))] == []
