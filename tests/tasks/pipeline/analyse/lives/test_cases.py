"""Small exports of kinds that real plants keep, each with its right result."""

import shutil
from pathlib import Path

import pytest

from tests.support.analysis import analyse
from tests.support.sites import write_site
from tests.tasks.pipeline.analyse.lives.plant import lives, notices, one, order, rebuilt
from wearout.tasks.foundations.site import Site

CASES = Path(__file__).parent / "cases"
SAP_LIST = """
[[sources]]
files = "orders.csv"
kind = "work_orders"
work_types = { CM = "failure", PM = "replacement" }
[sources.columns]
asset_id = "Equipment"
work_type = "Order Type"
reported_at = "Created On"
description = "Description"
cost = "Total actual costs"
"""


def site_case(root, name):
    shutil.copytree(CASES / name, root / name)
    return analyse(Site.open(root / name), "2026-01-01", "lives")


def file_case(root, name):
    return analyse(write_site(root, SAP_LIST, orders=(CASES / f"{name}.csv").read_text()), "2026-01-02", "lives")


def test_second_orders_three_days_later_are_follow_ups(tmp_path):
    analysis = site_case(tmp_path, "follow_up")
    assert one(analysis, "select observed_failures, follow_up_orders from components") == (19, 5)
    assert min(lives(analysis, "age", "failed")) > (100 * 24,)


def test_a_year_with_no_orders_is_not_survival(tmp_path):
    analysis = site_case(tmp_path, "migration_gap")
    assert "between 2022-06-19 and 2023-07-09" in notices(analysis, "records_gap")
    assert lives(analysis, "age", "started_at < '2023-01-01' and ended_at > '2023-01-01'") == []
    assert max(lives(analysis, "age", "used")) < (200 * 24,)
    ((exposure, operating_time),) = analysis.db.execute(
        "select sum(clock_end - clock_start), (select operating_time from components) from exposures"
    ).fetchall()
    days_installed = sum(2192 - 17 * pump for pump in range(8))
    assert exposure == operating_time == (days_installed - 8 * 385) * 24


def test_assets_with_no_class_have_only_the_parts_that_their_orders_name(tmp_path):
    analysis = file_case(tmp_path, "forecast_for_parts_not_fitted")
    assert one(analysis, "select count(distinct asset_id) from lives where component = 'belt'") == (5,)


def test_an_overhaul_under_a_failure_code_renews(tmp_path):
    analysis = file_case(tmp_path, "corrective_overhaul")
    assert lives(analysis, "age", "failed and used") == [(100 * 24,)]


def test_routine_work_under_a_failure_code_is_no_failure(tmp_path):
    analysis = file_case(tmp_path, "routine_under_failure_code")
    assert one(analysis, "select count(*) from events") == (1,)


@pytest.mark.slow
def test_like_machines_with_no_class_share_a_part_that_only_one_has_needed(tmp_path):
    def units_of_gearbox(name, part_of):
        orders = [order("failure", 100 * n, asset=f"T{n % 4}", component=part_of(n)) for n in range(1, 24)]
        orders.append(order("failure", 2350, asset="T0", component="gearbox"))
        analysis = rebuilt(tmp_path / name, orders, assets=None)
        return one(analysis, "select units_in_service from components where component = 'gearbox'")

    assert units_of_gearbox("alike", lambda n: ["pump", "fan", "brake"][n % 3]) == (4,)
    assert units_of_gearbox("unlike", lambda n: ["pump", "fan", "brake", "belt"][n % 4]) == (1,)
