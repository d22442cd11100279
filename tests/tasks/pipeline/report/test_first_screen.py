"""Each figure on the first screen, read in Chromium, against the table that it is from and the rows behind that."""

import json
import re
import shutil
from datetime import date, timedelta

import duckdb
import pytest

from tests.support.publishing import publish_site, published_rows
from tests.support.sites import write_site
from wearout.tasks.commands.explain import explanation
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish import read_manifest
from wearout.tasks.pipeline.report import write_report
from wearout.tasks.pipeline.report.results import open_current

pytestmark = pytest.mark.slow

SETTINGS = """
[site]
currency = "EUR"
records_start = 2023-01-01
records_end = 2024-12-31
[work_types]
CM = "failure"  # CONFIRM: the code suggests it
PM = "ignore"
"""
# Days between breakdowns in 2023 and in 2024, and the hours and the cost of each.
MACHINES = {f"M{n}": (20 + 3 * n, 20 + 3 * n, 1 + n, 137.25 * (8 - n)) for n in range(1, 8)} | {"M0": (60, 6, 0.5, 11)}
STOPS = [
    (name, date(year, 1, 2) + timedelta(days), hours, cost)
    for name, (*gaps, hours, cost) in MACHINES.items()
    for year, gap in zip((2023, 2024), gaps, strict=True)
    for days in range(0, 362, gap)
]
WITHOUT_FAULTS_WITH_A_CAUSE_AND_CHANGES = """
delete from risk_ranking;
delete from findings;
insert into findings by name select 'pump' as asset_class, 'seal' as component, 'early_failures' as finding,
    12345.0 as cost_per_year, 'Repairs fail again early. Look at how they are done.' as reason;
insert into changes by name select 'group ' || n as subject, 'held_interval' as field, n as importance,
    100 * n || ' hours' as previous, 1000 * n + 500 || ' hours' as "current" from range(4, 0, -1) as numbers(n);
"""


@pytest.fixture(scope="module")
def mill(tmp_path_factory):
    orders = [f"{name},CM,{day} 08:00,{hours},{cost},Jammed" for name, day, hours, cost in STOPS]
    orders += [f"M1,PM,2024-{month:02}-15 08:00,,100,Monthly service" for month in range(1, 13)]
    site = write_site(
        tmp_path_factory.mktemp("mill"),
        SETTINGS,
        assets="asset_id,asset_class,installed_at\n" + "".join(f"{name},press,2020-01-01\n" for name in MACHINES),
        orders="asset_id,work_type,reported_at,downtime_hours,cost,description\n" + "\n".join(orders),
    )
    publish_site(site)
    return site


def card(page, title):
    return page.locator("#overview .card", has=page.get_by_role("heading", name=title))


def lines(page, title):
    return [" ".join(text.split()) for text in card(page, title).locator("li").all_inner_texts()]


def assert_holds(text, *values):
    """The text's numbers are these values, to the digits that each shows."""
    shown = re.findall(r"(?<![\w.])\d[\d,]*(?:\.\d+)?", text)
    assert len(shown) == len(values), (text, values)
    for figure, value in zip(shown, values, strict=True):
        whole, _, decimals = figure.replace(",", "").partition(".")
        unit = 10 ** -len(decimals) if decimals else 10 ** max(len(whole) - max(len(whole.rstrip("0")), 3), 0)
        assert abs(float(f"{whole}.{decimals}") - value) <= 0.5001 * unit, (text, value)


def test_each_figure_is_its_tables(mill, open_report):
    page = open_report(mill)
    now, was = published_rows(mill, "from group_kpis where level = 'site' and period <> 'all' order by period")
    recent = [stop for stop in STOPS if stop[1].year == 2024]
    raw = len(recent), sum(stop[2] for stop in recent), sum(stop[3] for stop in recent) + 1200
    assert (now["breakdowns"], now["downtime_hours"], now["cost"]) == pytest.approx(raw)

    totals = "The records, 2024-01-01 to 2024-12-31"
    assert_holds(card(page, totals).locator(".headline").inner_text(), now["breakdowns"], was["breakdowns"])
    scales = {
        "downtime_hours": 1,
        "cost": 1,
        "mtbf_hours": 1,
        "mttr_hours": 1,
        "availability": 100,
        "planned_share": 100,
    }
    for line, (name, scale) in zip(lines(page, totals), scales.items(), strict=True):
        assert_holds(line, scale * now[name], scale * was[name])
    months = published_rows(mill, "from group_months where level = 'site' order by month")
    bars = (
        card(page, totals)
        .locator("rect")
        .evaluate_all("bars => bars.map(b => [b.textContent, b.height.baseVal.value])")
    )
    assert [text for text, _ in bars] == [f"{row['month']:%Y-%m}: {row['breakdowns']} breakdowns" for row in months]
    per_stop = [height / row["breakdowns"] for (_, height), row in zip(bars, months, strict=True)]
    assert max(per_stop) == pytest.approx(min(per_stop), rel=0.01)

    machines = published_rows(mill, "from asset_kpis where period = 'last_12_months' order by asset_id")
    paretos = {
        "Most downtime": ("downtime_hours", "breakdowns", "mttr_hours"),
        "Most cost": ("cost", "corrective_cost", "breakdowns"),
    }
    for title, (measure, *behind) in paretos.items():
        worst = sorted(machines, key=lambda row: -row[measure])[:5]
        share = 100 * sum(row[measure] for row in worst) / now[measure]
        assert_holds(card(page, title).locator(".headline").inner_text(), 5, share)
        assert_holds(card(page, title).locator(".note").inner_text(), 3)
        for line, row in zip(lines(page, title), worst, strict=True):
            assert line.startswith(row["asset_id"])
            assert_holds(line, row[measure], 100 * row[measure] / now[measure], *(row[name] for name in behind))

    often_or_long = card(page, "Frequency against repair time")
    for text, row in zip(sorted(often_or_long.locator("circle").all_text_contents()), machines, strict=True):
        assert_holds(text, row["breakdowns"], row["mttr_hours"])
    assert_holds(often_or_long.locator(".note").inner_text(), 8, now["breakdowns"] / 8, now["mttr_hours"])

    assert lines(page, "Getting worse") == ["M0 61 breakdowns, was 7"]
    (worse,) = published_rows(mill, "from asset_trends where worsening")
    assert (worse["asset_id"], worse["recent_breakdowns"], worse["earlier_breakdowns"]) == ("M0", 61, 7)

    ahead = published_rows(mill, "from asset_forecast order by expected_failures desc, asset_id limit 5")
    for line, row in zip(lines(page, "Likeliest to break down next"), ahead, strict=True):
        lately = [sum(name == each and day > date(2024, 10, 2) for name, day, *_ in STOPS) for each in MACHINES]
        own = lately[list(MACHINES).index(row["asset_id"])]
        assert line.startswith(row["asset_id"])
        year = sum(name == row["asset_id"] and day.year == 2024 for name, day, *_ in STOPS)
        assert_holds(line, row["expected_failures"], own, 90, sum(lately) / 8, year)


def test_each_modelled_figure_is_its_tables(plant, open_report):
    page = open_report(plant)

    def rest(title, place):
        item = card(page, title).locator("li").nth(place)
        return " ".join(item.locator(".figure, small").all_inner_texts())

    (fault,) = published_rows(plant, "from risk_ranking where risk_rank = 1 and place_in_job = 1")
    chance = re.search(r"([\d.]+%) to fail within (.*)", rest("Repair first", 0))
    assert_holds(" ".join(chance.groups()), min(100 * fault["failure_probability"], 99), 30, fault["expected_loss"])
    (seal,) = published_rows(plant, "from pm_intervals where asset_class = 'pump'")
    assert_holds(rest("Intervals to change", 0), seal["saving_per_year"], seal["held_interval"])
    (system,) = published_rows(plant, "from system_availability where reliability_with_repair is not null")
    outage = min(100 - 100 * system["reliability_with_repair"], 99)
    assert_holds(
        rest("Systems at risk", 0),
        outage,
        system["expected_downtime_hours"],
        *(100 * system[name] for name in ("simulated_availability", "recorded_availability") if system[name]),
    )
    (rows,) = published_rows(
        plant, "select sum(rows_set_aside)::INT as aside, sum(rows_read)::INT as read from source_files"
    )
    assert_holds(rest("The data", 1), *rows.values())

    sums = "sum(expected_failures) as failures, sum(expected_replacements) as planned, 365 as days, "
    sums += "sum(expected_cost) as cost"
    (ahead,) = published_rows(plant, f"select {sums} from forecast")
    assert page.inner_text("#forecast h2") == "Forecast to 2025-12-31"
    assert_holds(page.inner_text("#forecast strong"), *ahead.values())


def test_a_recorded_share_of_everything_is_100_percent(mill, open_report):
    assert open_report(mill).locator("[data-listing=pareto] td").all_inner_texts().count("100%") == 2


def test_the_cards_of_parts_causes_and_changes_are_their_tables(plant, tmp_path, open_report):
    site = Site.open(shutil.copytree(plant.root, tmp_path / "plant", symlinks=True))
    run = site.published / "current"
    with duckdb.connect(run / "results.duckdb") as db:
        db.execute(WITHOUT_FAULTS_WITH_A_CAUSE_AND_CHANGES)
        parts = db.sql(
            "select asset_id, expected_loss, least(100 * failure_probability, 99), age from pm_schedule "
            "where asset_class = 'pump' order by expected_loss desc"
        ).fetchall()
    manifest = read_manifest(run) | {"previous_run_id": "20241231T020000Z"}
    manifest["row_counts"] |= {"risk_ranking": 0, "findings": 1, "changes": 4}
    (run / "manifest.json").write_text(json.dumps(manifest))
    write_report(run)
    page = open_report(site)

    for line, (asset, *figures) in zip(lines(page, "Parts at risk"), parts, strict=True):
        assert line.startswith(f"{asset} seal")
        assert_holds(line.removeprefix(asset), *figures)
    assert len(parts) == 2
    assert card(page, "Causes to remove").locator(".headline").inner_text().startswith("1 finding")
    assert lines(page, "Causes to remove") == ["pump seal 12,300 <i>EUR</i> a year Repairs fail again early."]
    assert card(page, "Since the last run").locator(".headline").inner_text() == "4 changes"
    assert lines(page, "Since the last run") == [
        f"group {n} held interval: now {n},500 hours, was {n}00 hours" for n in (1, 2, 3)
    ]


def test_it_says_what_is_a_guess_and_calls_nothing_sound(mill, open_report):
    page = open_report(mill)
    assert "1 guess that nobody has confirmed" in card(page, "Still a guess").inner_text()
    assert "work_types.CM" in card(page, "Still a guess").inner_text()
    assert page.locator("#overview .good").count() == 0


def test_a_machine_has_its_own_view_on_the_page_and_in_explain(mill, open_report):
    page = open_report(mill)
    card(page, "Getting worse").get_by_role("link", name="M0").click()
    page.wait_for_selector("h3:focus")
    view = page.locator("[data-details=assets]")
    assert view.locator("[data-listing=asset_periods] tbody td:nth-child(3)").all_inner_texts() == ["61", "7", "68"]
    assert "12 of 68 rows" in view.locator("[data-listing=breakdowns]").inner_text()
    timeline = view.locator(".plot").first
    timeline.scroll_into_view_if_needed()
    timeline.locator("svg").first.wait_for()
    assert sum(timeline.evaluate("plot => plot.data[0].y")) == 68
    with open_current(mill.root) as results:
        text = " ".join(" ".join(explanation(results, "M0")).split())
    assert "last 12 months 61 30.5 671 EUR" in text and "getting worse, beyond chance" in text
