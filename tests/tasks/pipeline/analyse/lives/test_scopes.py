"""Mending against renewing, and what orders cost."""

import pytest

from tests.support.analysis import analyse
from tests.support.sites import write_site
from tests.tasks.pipeline.analyse.lives.plant import FROM_2020, ONE_PUMP, at, lives, one, order, rebuilt

ENGINE = [
    (200, "Engine won't start", 300),
    (500, "Engine oil leak", ""),
    (800, "Adjust engine idle", 900),
    (1100, "Engine failed", 400),
    (1400, "Replace engine", 90_000),
    (1700, "Engine noise", 70_000),
    (2000, "Replace engine", 500),
]


def with_texts(root, jobs, component="engine", **files):
    lines = [f"W{hour},P1,failure,{at(hour)},{component},{text},{cost}" for hour, text, cost in jobs]
    orders = "\n".join(["work_order_id,asset_id,work_type,reported_at,component,description,cost", *lines]) + "\n"
    return analyse(write_site(root, FROM_2020, assets=ONE_PUMP, orders=orders, **files), "2020-04-10", "lives")


@pytest.mark.slow
def test_a_big_unit_lives_through_its_minor_repairs(tmp_path):
    analysis = with_texts(tmp_path, [*ENGINE, (2300, "Replace engine", 80_000)])
    assert one(analysis, "select list(work_order_id order by occurred_at) from events where renews") == (
        ["W1400", "W1700", "W2300"],
    )
    assert lives(analysis) == [(1400, "failure"), (300, "failure"), (600, "failure"), (100, "as_of")]
    columns = "observed_failures, failure_cost, minor_repairs, minor_repair_cost"
    assert one(analysis, f"select {columns} from components") == (3, 80_000, 5, 525)


@pytest.mark.slow
def test_an_engineers_word_beats_text_cost_and_settings(tmp_path):
    analysis = with_texts(
        tmp_path,
        ENGINE[:6],
        corrections=f"work_order_id,asset_id,reported_at,renews\nW200,P1,{at(200)},yes\nW1700,P1,{at(1700)},no\n",
        decisions="asset_class,component,decision,failure_cost,consequence\nPumps,Engine,,123456,safety\n",
    )
    assert lives(analysis, "age", "failed") == [(200,), (1200,)]
    cost, consequence, reason = one(analysis, "select failure_cost, consequence, reason from components")
    assert (cost, consequence) == (123456, "safety")
    assert "from an engineer" in reason


def test_cost_alone_tells_the_two_apart(tmp_path):
    orders = [order("failure", 100 * n, component="drive", cost=50_000 if n % 10 == 0 else 400) for n in range(1, 22)]
    assert lives(rebuilt(tmp_path, orders), "age", "failed") == [(1000,), (1000,)]


def test_a_part_that_is_only_ever_mended_keeps_its_failures_and_its_age(tmp_path):
    analysis = with_texts(tmp_path, [(500, "Weld crack in frame", 300), (900, "Weld frame", 200)], "frame")
    assert lives(analysis, "entry_age, age", "failed") == [(0, 500), (500, 900)]
    assert one(analysis, "select bool_or(renews) from events") == (False,)


def test_an_open_order_makes_nothing_new_and_is_listed(tmp_path):
    orders = [order("failure", 500, component="seal"), order("failure", 2000, component="Seals", status="open")]
    analysis = rebuilt(tmp_path, [*orders, order("failure", 100), order("replacement", 2100, status="open")])
    assert lives(analysis, "age", "in_service") == [(1900,)]
    assert one(analysis, "select list([work_order_id, component] order by reported_at) from open_orders") == (
        [["W2", "seal"], ["W4", "seal"]],
    )


def test_failures_that_name_no_part_are_the_remainder_of_their_class(tmp_path):
    names = ["seal", "seal", "seal", "bearing", "", ""]
    analysis = rebuilt(tmp_path, [order("failure", 300 * n, component=name) for n, name in enumerate(names, 1)])
    groups = analysis.db.execute("select observed_failures, is_remainder from components order by component")
    assert groups.fetchall() == [(1, False), (3, False), (2, True)]


def test_elapsed_hours_are_a_parts_downtime_only_where_none_is_booked(tmp_path):
    seals = [order("failure", 300 * n, 300 * n + 168, down=down) for n, down in enumerate([2, "", 4], 1)]
    analysis = rebuilt(tmp_path, [*seals, order("failure", 1500, 1510, component="bearing")])
    assert one(analysis, "select list(failure_downtime_hours order by component) from components") == ([10, 3],)


@pytest.mark.parametrize(("dearest", "mean"), [(2100, 600), (210_000, 225)])
def test_a_dear_failure_counts_in_the_mean_but_a_mistyped_one_does_not(tmp_path, dearest, mean):
    orders = [order("failure", 300 * n, cost=cost) for n, cost in enumerate([100, 200, 200, 400, dearest], 1)]
    assert one(rebuilt(tmp_path, orders), "select failure_cost, observed_failures from components") == (mean, 5)
