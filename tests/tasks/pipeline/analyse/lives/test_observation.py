from datetime import datetime

import pytest

from tests.tasks.pipeline.analyse.lives.plant import FROM_2020, lives, notices, one, order, rebuilt

OLD_PUMP = "asset_id,asset_class,installed_at\nP1,pump,2010-01-01\n"
TEN_YEARS = 3652 * 24
FAILURES = [order("failure", hour) for hour in (300, 900, 1500, 2100)]


@pytest.mark.parametrize(
    ("installed", "start"), [("2020-01-01", datetime(2020, 1, 1)), ("2010-01-01", datetime(2020, 1, 13, 12))]
)
def test_records_start_at_installation_only_within_a_usual_life(tmp_path, installed, start):
    analysis = rebuilt(
        tmp_path, FAILURES, assets=f"asset_id,asset_class,installed_at\nP1,pump,{installed}", settings=""
    )
    assert one(analysis, "select records_start from records_period") == (start,)
    assert f"{start:%Y-%m-%d}" in notices(analysis, "records_start")


@pytest.mark.parametrize(("scale", "start"), [(9000, datetime(2020, 1, 1)), (1000, datetime(2020, 3, 24, 8))])
def test_a_life_in_the_settings_is_the_usual_life_where_the_orders_show_none(tmp_path, scale, start):
    settings = f"[defaults]\nfixed = {{ shape = 1, scale = {scale} }}"
    analysis = rebuilt(tmp_path, [order("ignore", 2000)], settings=settings)
    assert one(analysis, "select records_start from records_period") == (start,)


def test_a_young_plant_whose_parts_each_failed_once_keeps_those_lives_and_is_warned(tmp_path):
    assets = "asset_id,asset_class,installed_at\n" + "".join(f"P{n},pump,2020-01-01\n" for n in range(5))
    orders = [order("failure", 24 * (700 + 20 * n), asset=f"P{n}") for n in range(5)]
    analysis = rebuilt(tmp_path, orders, assets=assets, settings="", days=800)
    assert one(analysis, "select operating_time, observed_failures from components") == (5 * 800 * 24, 5)
    assert "Set records_start" in notices(analysis, "records_start")


def test_one_stray_early_order_does_not_start_the_records(tmp_path):
    orders = [order("replacement", -9 * 8760), *(order("failure", 100 * n) for n in range(20))]
    analysis = rebuilt(tmp_path, orders, assets=OLD_PUMP, settings="")
    assert one(analysis, "select operating_time, observed_failures from components") == (2400, 20)
    assert one(analysis, "select max(age) from lives where used") == (500,)
    assert "2011-01-03" in notices(analysis, "records_start")


def test_a_new_plant_on_a_fixed_interval_keeps_its_first_lives_and_is_warned(tmp_path):
    assets = "asset_id,asset_class,installed_at\n" + "".join(f"P{n},pump,2020-01-01\n" for n in range(8))
    orders = [order("replacement", 6000 * turn, asset=f"P{n}") for n in range(8) for turn in (1, 2, 3, 4)]
    orders += [order("failure", 7000 + 3000 * n + 50, asset=f"P{n}") for n in range(5)]
    analysis = rebuilt(tmp_path, orders, assets=assets, settings="", days=1010)
    assert one(analysis, "select records_start from records_period") == (datetime(2020, 1, 1),)
    assert "250 days" in notices(analysis, "records_start")


def test_retirement_overrides_a_silent_export(tmp_path):
    assets = "asset_id,asset_class,installed_at,retired_at\nP1,pump,2020-01-01,2021-01-01"
    analysis = rebuilt(tmp_path, FAILURES, assets=assets, settings="", days=2000)
    assert lives(analysis)[-1] == (366 * 24 - 2100, "retirement")


def test_dates_on_two_days_running_are_one_failure_across_a_clock_change(tmp_path):
    orders = [order("failure", 24 * day) for day in (298, 299)]
    analysis = rebuilt(tmp_path, orders, settings=FROM_2020 + 'timezone = "Europe/Berlin"', days=330)
    assert one(analysis, "select observed_failures from components") == (1,)


def test_records_start_at_the_first_failure_when_replacements_began_long_before(tmp_path):
    replacements = [order("replacement", -hour) for hour in range(1000, 17_000, 2000)]
    analysis = rebuilt(tmp_path, replacements + FAILURES, assets=OLD_PUMP, settings="")
    assert one(analysis, "select records_start from records_period") == (datetime(2020, 1, 13),)
    assert lives(analysis, "entry_age, age", "used")[0] == (1288, 1300)


def test_an_old_assets_first_stretch_counts_towards_mtbf_alone(tmp_path):
    analysis = rebuilt(tmp_path, FAILURES, assets=OLD_PUMP)
    assert lives(analysis, "age, used")[:2] == [(300, False), (600, True)]
    assert one(analysis, "select operating_time, observed_failures, failures_left_out from components") == (2400, 4, 1)


def test_original_parts_are_left_truncated(tmp_path):
    analysis = rebuilt(
        tmp_path, FAILURES, assets=OLD_PUMP, settings=FROM_2020 + '[defaults]\nbefore_records = "original"'
    )
    assert lives(analysis, "entry_age, age, used")[0] == (TEN_YEARS, TEN_YEARS + 300, True)


def test_a_failure_that_opens_an_unregistered_assets_record_is_not_counted(tmp_path):
    analysis = rebuilt(tmp_path, FAILURES, assets=None, settings="")
    assert one(analysis, "select asset_class, operating_time, observed_failures from components") == (
        "unclassified",
        2100,
        3,
    )
    assert "invisible" in notices(analysis, "register")


def test_open_lives_end_where_the_export_stops(tmp_path):
    analysis = rebuilt(tmp_path, [*FAILURES, order("ignore", 2200)], settings="", days=2000)
    assert lives(analysis, "age, ended_by, in_service")[-1] == (100, "end_of_records", False)
    assert "2020-04-01" in notices(analysis, "silence")


def test_a_silent_asset_is_ended_only_if_unregistered(tmp_path):
    quiet = [order("failure", hour, asset=asset) for asset in ("P1", "X") for hour in (100, 150, 200)]
    busy = [order("ignore", hour, asset="Y") for hour in range(0, 9600, 200)]
    analysis = rebuilt(tmp_path, quiet + busy, settings="", days=400)
    assert lives(analysis, "asset_id, age", "asset_id <> 'Y' and not failed") == [("P1", 9400)]
    assert one(analysis, "select list(asset_id order by asset_id) from assets where silent") == (["P1", "X"],)


def test_records_end_is_inclusive(tmp_path):
    analysis = rebuilt(
        tmp_path, [order("failure", 239), order("failure", 300)], settings=FROM_2020.replace("2030-01-01", "2020-01-10")
    )
    assert lives(analysis) == [(239, "failure"), (1, "as_of")]


def test_orders_outside_the_registers_dates_are_set_aside(tmp_path):
    assets = "asset_id,asset_class,installed_at,retired_at\nP1,pump,2020-01-21,2020-03-01"
    analysis = rebuilt(tmp_path, FAILURES, assets=assets)
    assert lives(analysis) == [(420, "failure"), (540, "retirement")]
    assert one(analysis, "select list(rule order by source_row) from quarantine") == (
        ["before_installation", "after_retirement", "after_retirement"],
    )


def test_survival_is_no_evidence_without_orders(tmp_path):
    analysis = rebuilt(tmp_path, [], lifetimes="asset_class,component,age\npump,seal,700\npump,seal,700\n")
    assert lives(analysis, "age, used, in_service") == [(2400, False, True), (700, True, False), (700, True, False)]
    assert one(analysis, "select operating_time, observed_failures from components") == (1400, 2)


def test_ages_are_true_hours_across_a_clock_change(tmp_path):
    analysis = rebuilt(tmp_path, [order("failure", 90 * 24)], settings=FROM_2020 + 'timezone = "Europe/Berlin"')
    assert lives(analysis, "age", "failed") == [(90 * 24 - 1,)]
