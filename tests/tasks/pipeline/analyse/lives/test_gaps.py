"""Stretches with no records, and clean plants that must be left alone."""

import numpy as np
import pytest

from tests.tasks.pipeline.analyse.lives.plant import FROM_2020, START, at, lives, notices, one, order, rebuilt

YEAR = 8760
REGISTER = "asset_id,asset_class,installed_at\n"
TWO_CLASSES = REGISTER + "P1,pump,2010-01-01\nF1,fan,2010-01-01\n"
PUMP_ORDERS = [order("failure", hour) for hour in range(120, 4 * YEAR, 240)]


def with_fan(root, hours):
    fan = [order("failure", hour, asset="F1", component="belt") for hour in hours]
    return rebuilt(root, PUMP_ORDERS + fan, assets=TWO_CLASSES, days=4 * 365)


@pytest.mark.parametrize(
    ("hours", "observed", "named"),
    [
        (range(24_000, 35_041, 240), 11_040, "no work orders until 2022-09-27"),
        (range(0, 12_001, 240), 12_000, "no work orders after 2021-05-15"),
        ([*range(0, 12_001, 240), *range(24_000, 35_041, 240)], 23_040, "between 2021-05-15 and 2022-09-27"),
    ],
)
def test_a_class_is_observed_only_while_it_is_in_the_records(tmp_path, hours, observed, named):
    analysis = with_fan(tmp_path, hours)
    assert one(analysis, "select list(operating_time order by asset_class) from components") == ([observed, 4 * YEAR],)
    assert named in notices(analysis, "records_gap")
    assert max(lives(analysis, "age", "asset_id = 'F1'")) == (240,)


def test_a_long_lived_part_keeps_its_age_across_a_gap(tmp_path):
    seals = [order("failure", hour) for hour in [*range(0, 9601, 120), *range(14_400, 35_041, 120)]]
    analysis = rebuilt(tmp_path, [*seals, order("failure", 30_000, component="shaft")], days=4 * 365)
    assert lives(analysis, "entry_age, age, ended_by", "component = 'shaft' and used")[:2] == [
        (0, 9600, "end_of_records"),
        (14_400, 30_000, "failure"),
    ]


def test_a_season_off_each_year_is_no_gap(tmp_path):
    orders = [order("failure", hour) for hour in range(120, 4 * YEAR, 96) if hour % YEAR > YEAR / 2]
    assert notices(rebuilt(tmp_path, orders, days=4 * 365), "records_gap") == ""


def test_records_end_does_not_revive_an_asset_that_fell_silent(tmp_path):
    gone = [order("failure", hour, asset="X") for hour in (100, 200, 300)]
    analysis = rebuilt(
        tmp_path, PUMP_ORDERS + gone, assets=None, settings="[site]\nrecords_end = 2023-12-01", days=4 * 365
    )
    assert one(analysis, "select observed_until::VARCHAR, silent from assets where asset_id = 'X'") == (at(300), True)


def test_last_years_season_is_found_but_not_in_steady_usage_or_one_outage(tmp_path):
    def idle(asset, year, month):
        return {"SEASON": month <= 6, "STEADY": False, "OUTAGE": year == 2021 and month <= 4}[asset]

    lines = ["asset_id,read_at,reading,unit"]
    for asset in ("SEASON", "STEADY", "OUTAGE"):
        reading = 0
        for month in range(25):
            year, in_year = START.year + month // 12, month % 12 + 1
            lines.append(f"{asset},{year}-{in_year:02}-01,{reading},hours")
            reading += 0 if idle(asset, year, in_year) else 500
    assets = REGISTER + "".join(f"{asset},pump,2020-01-01\n" for asset in ("SEASON", "STEADY", "OUTAGE"))
    analysis = rebuilt(tmp_path, [], assets=assets, days=740, meters="\n".join(lines) + "\n")
    seasonal, factors = one(analysis, "select list(distinct asset_id), list(factor order by month) from asset_seasons")
    assert seasonal == ["SEASON"]
    assert factors == pytest.approx([0] * 6 + [2] * 6, abs=0.06)


@pytest.mark.parametrize("seed", range(4))
def test_clean_plants_are_left_alone(tmp_path, seed):
    """Of any shape and size, new or old, with or without planned work, and with widely spread costs."""
    random, orders, assets = np.random.default_rng(seed), [], REGISTER
    for kind in range(25):
        shape, scale = random.choice([0.6, 1, 2, 4]), random.choice([0.2, 1, 3]) * YEAR
        interval, began = random.choice([0.6 * scale, np.inf]), random.choice([0, -5 * YEAR])
        for number in range(random.choice([1, 4, 15])):
            assets += f"A{kind}-{number},class {kind},{at(int(began))}\n"
            hour = began
            while (hour := hour + min(life := 25 + scale * random.weibull(shape), interval)) < 6 * YEAR:
                cost = round(500 * random.lognormal(sigma=1), 2)
                work_type = "failure" if life < interval else "replacement"
                orders += [order(work_type, int(hour), asset=f"A{kind}-{number}", cost=cost)] * bool(hour > 0)
    analysis = rebuilt(tmp_path, orders, assets=assets, settings=FROM_2020, days=6 * 365)
    assert one(analysis, "select sum(follow_up_orders), bool_and(renews) from events") == (0, True)
    assert notices(analysis, "records_gap") == ""
