"""Stops, hours and money, worked out by hand."""

import random
from datetime import date, datetime, timedelta

import duckdb
import pytest

from tests.support.analysis import analyse
from tests.support.sites import put_file, write_site
from wearout.tasks.foundations.errors import WearoutError

HEADINGS = "work_order_id,asset_id,work_type,reported_at,completed_at,cost,downtime_hours,status,description"
TABLES = "reconciliation", "backlog"
DAYS = [date(2025, 1, 5) + timedelta(days=day) for day in range(100)]
MONTHS = [date(2025, month, 10) for month in range(1, 13)]
CASES = {
    # Three stops in one day.
    "PRESS": [
        f"{hour},PRESS,failure,2025-03-03 {hour}:00,2025-03-03 {hour + 1}:00,,1,done,Belt snapped"
        for hour in (1, 9, 17)
    ],
    # The same, with no times and no numbers.
    "FEEDER": [f",FEEDER,failure,2025-03-04,,,{hours},done,Belt snapped" for hours in (0.5, 1, 1.5)],
    # One order, listed on every day that it waits.
    "TUG": [f"555,TUG,failure,{day} 09:00,,,,done,Clutch slipping" for day in DAYS],
    # One standing number for a breakdown every other month.
    "HOIST": [f"777,HOIST,failure,{day} 09:00,,10,2,done,Brake failed" for day in MONTHS[::2]],
    # Two trades overlap from 10:00 to 12:00. Another stop runs 12 hours into February.
    "MILL": [
        "20,MILL,failure,2025-06-02 08:00,,100,4,done,Bearing failed",
        "21,MILL,failure,2025-06-02 10:00,,50,4,done,Motor tripped",
        "22,MILL,failure,2025-01-31 18:00,,200,18,done,Bearing failed",
        "23,MILL,failure,2025-09-01 08:00,2025-09-05 08:00,,,done,Seal leaking",
        "24,MILL,failure,2024-05-01 08:00,,70,3,done,Seal leaking",
        "25,MILL,ignore,2025-07-01 08:00,,30,5,done,Clean down",
    ],
    "FAN": ["30,FAN,failure,2025-02-01 08:00,2025-02-01 18:00,,,done,Bearing failed"],
    "OPEN": [
        "40,OPEN,ignore,2025-12-30,,5,,open,Paint",
        "41,OPEN,failure,2025-11-01,,7,,open,Seal leaking",
        "41,OPEN,failure,2025-11-01,,1,,open,Seal leaking again",
    ],
}


def lines(*rows, headings=HEADINGS):
    return "\n".join([headings, *rows, ""])


def facts_of(site, as_of="2026-01-01"):
    analysis = analyse(site, as_of, *TABLES)
    return lambda sql: analysis.db.execute(sql).fetchall()


@pytest.fixture(scope="module")
def facts(tmp_path_factory):
    register = [f"{name},machine,2020-01-01,{'Yard' if name == 'TUG' else 'Hall'}" for name in CASES]
    return facts_of(
        write_site(
            tmp_path_factory.mktemp("facts"),
            "[site]\nrecords_start = 2024-01-01\nrecords_end = 2025-12-31",
            assets=lines(*register, headings="asset_id,asset_class,installed_at,location"),
            orders=lines(*(row for rows in CASES.values() for row in rows)),
        )
    )


@pytest.mark.parametrize(
    ("asset", "expected"),
    [
        ("PRESS", (3, 3, 1, "booked")),
        ("FEEDER", (3, 3, 1, "booked")),
        ("TUG", (1, None, None, None)),
        ("HOIST", (6, 12, 2, "booked")),
        ("MILL", (3, 24, 12, "booked")),
        ("FAN", (1, 10, 10, "elapsed")),
    ],
)
def test_stops_are_counted_and_timed(facts, asset, expected):
    columns = "breakdowns, downtime_hours, mttr_hours, downtime_source"
    assert facts(f"select {columns} from asset_kpis where asset_id = '{asset}' and period = 'last_12_months'") == [
        expected
    ]


def test_this_year_stands_beside_last(facts):
    columns = "observed_hours, mtbf_hours, availability, cost, planned_share, booked_hours, planned_downtime_hours"
    last, previous = facts(
        f"select {columns} from asset_kpis where asset_id = 'MILL' and period <> 'all' order by period"
    )
    assert last == pytest.approx((8760, (8760 - 24) / 3, 1 - 24 / 8760, 380, 1 / 4, 26, 5))
    assert previous == pytest.approx((8784, 8781, 1 - 3 / 8784, 70, 0, 3, 0))


def test_a_long_stop_costs_each_month_its_own_hours(facts):
    months = "select availability from asset_months where asset_id = 'MILL' and month in ('2025-01-01', '2025-02-01')"
    assert facts(f"{months} order by month") == [pytest.approx((1 - 6 / 744,)), pytest.approx((1 - 12 / 672,))]


def test_a_months_mtbf_is_its_time_up_though_the_stop_began_before_it(tmp_path):
    orders = (
        "1,A1,failure,2025-01-31 12:00,,,252,done,Gearbox failed",
        "2,A1,failure,2025-02-20 08:00,,,2,done,Belt snapped",
    )
    register = lines("A1,machine,2020-01-01", headings="asset_id,asset_class,installed_at")
    settings = "[site]\nrecords_start = 2025-01-01\nrecords_end = 2025-03-31"
    facts = facts_of(write_site(tmp_path, settings, orders=lines(*orders), assets=register))
    months = "select mtbf_hours from asset_months where breakdowns > 0 order by month"
    assert facts(months) == [(744 - 12,), (672 - 240 - 2,)]


def test_a_group_never_adds_elapsed_hours_to_booked_ones(facts):
    columns = "name, breakdowns, downtime_hours, observed_hours"
    assert facts(f"select {columns} from group_kpis where period = 'last_12_months' order by name") == [
        ("Hall", 17, 42, 6 * 8760),
        ("Yard", 1, None, 8760),
        ("all", 18, 42, 7 * 8760),
        ("machine", 18, 42, 7 * 8760),
    ]


def test_the_lives_lose_no_hours_and_count_a_waiting_order_once(facts):
    events = "select count(*), sum(downtime_hours), min(downtime_source) from events where asset_id = '{}'"
    assert facts(events.format("TUG")) == [(1, None, None)]
    assert facts(events.format("PRESS")) == facts(events.format("FEEDER")) == [(1, 3, "booked")]
    assert facts(events.format("FAN")) == [(1, 10, "elapsed")]


def test_a_machine_seen_only_while_it_was_down_has_no_rates(tmp_path):
    busy = [f",{name},failure,{day} 09:00,,,1,done,Belt snapped" for name in ("A1", "A2") for day in DAYS[::2]]
    once = f",ONCE,failure,{DAYS[3]} 09:00,{DAYS[3]} 10:00,,1,done,Belt snapped"
    later = [f",{name},failure,{day} 12:00,,,1,done,Belt snapped" for name in ("A1", "A2") for day in MONTHS]
    facts = facts_of(write_site(tmp_path, "[site]\nrecords_end = 2025-12-31", orders=lines(*busy, once, *later)))
    figures = "select breakdowns, mttr_hours, mtbf_hours, availability from asset_kpis where period = 'all'"
    assert facts(f"{figures} and asset_id = 'ONCE'") == [(1, 1, None, None)]
    assert None not in facts(f"{figures} and asset_id = 'A1'")[0]


@pytest.mark.parametrize(("time", "hours", "warns"), [("", "", True), (" 0{}:00", "", False), ("", "1", False)])
def test_orders_that_share_only_a_date_are_counted_with_a_warning(tmp_path, time, hours, warns):
    visit = [f"V{no},A1,failure,2025-03-03{time.format(no)},,,{hours},done,Hose {no} leaking" for no in range(1, 5)]
    single = [f"S{day},A1,failure,{day},,,,done,Seal leaking" for day in MONTHS]
    site = write_site(tmp_path, "[site]\nrecords_end = 2025-12-31", orders=lines(*visit, *single))
    db = analyse(site, "2026-01-01", "breakdowns").db
    assert db.execute("select count(*) from breakdowns").fetchall() == [(16,)]
    told = db.execute("select message from notices where topic = 'same_day_orders'").fetchall()
    assert [message.startswith("Up to 3 of the 16 breakdowns") for (message,) in told] == [True] * warns


def test_the_backlog_is_by_age(facts):
    assert facts("select category, open_for, orders, cost from backlog order by from_days") == [
        ("routine", "under 7 days", 1, 5),
        ("corrective", "30 to 89 days", 1, 8),
    ]


def test_routine_work_shows_its_cost_punctuality_and_finds(tmp_path):
    # The plan is two days late in every third month, and the first two services are followed by a repair.
    planned = [
        f"P{day},A1,ignore,{day},{day + timedelta(days=2 * (day.month % 3 == 0))},100,,done,Service,PM1,{day},2"
        for day in MONTHS
    ]
    repairs = [f"R{day},A1,failure,{day + timedelta(days=3)},,,,done,Seal leaking,,," for day in MONTHS[:2]]
    unplanned = [f"G{day},A2,ignore,{day},,10,,done,Grease A2 {day},,," for day in MONTHS[::3]]
    orders = lines(*planned, *repairs, *unplanned, headings=f"{HEADINGS},plan_id,due_at,labour_hours")
    facts = facts_of(
        write_site(tmp_path, "[site]\nrecords_start = 2025-01-01\nrecords_end = 2025-12-31", orders=orders)
    )
    columns = "plan_id, jobs_per_year, cost_per_year, labour_hours_per_year, on_time_share, repair_share"
    assert facts(f"select {columns} from routine_work order by routine_no") == [
        ("PM1", 12, 1200, 24, pytest.approx(8 / 12), pytest.approx(2 / 12)),
        (None, 4, 40, None, None, 0),
    ]


def test_every_row_is_accounted_for_over_two_nights(tmp_path):
    sound = [f"S{day},A1,failure,{day} 08:00,,10,1,done,Seal leaking" for day in MONTHS]
    kept = [
        *sound,
        "1,A1,failure,2025-02-20 08:00,,5000,1,done,Seal leaking",
        "2,A1,failure,2025-03-20 08:00,,1,2,cancelled,Seal leaking",
        "3,A1,ignore,2025-04-20 08:00,,2,3,open,Paint",
        "4,A1,failure,2026-01-20 08:00,,4,4,done,Seal leaking",
        "5,A1,failure,2019-01-20 08:00,,8,5,done,Seal leaking",
    ]
    settings = '[site]\nrecords_end = 2025-12-31\n[[sources]]\nfiles = "orders*"\ncomplete = true'
    first = lines(
        *kept, sound[0], "6,A1,failure,2025-05-20 08:00,,16,6,done,Seal", "7,,failure,2025-05-21,,32,7,done,Seal"
    )
    site = write_site(
        tmp_path, settings, assets="asset_id,asset_class,installed_at\nA1,pump,2020-01-01\n", orders1=first
    )
    facts_of(site, "2026-02-01")
    put_file(site.inbox / "orders2.csv", lines(*kept).encode())
    facts = facts_of(site, "2026-02-01")
    found = facts("select outcome, list(amount order by measure <> 'orders', measure) from reconciliation group by all")
    assert dict(found) == {
        "read": [37, 2 * 5135 + 58, 2 * 27 + 14],
        "published": [13, 5120, 13],
        "superseded": [17, 5135, 27],
        "cancelled": [1, 1, 2],
        "open": [1, 2, 3],
        "after_records_end": [1, 4, 4],
        "outside_service": [1, 8, 5],
        "vanished": [1, 16, 6],
        "set_aside": [1, 32, 7],
        "duplicate": [1, 10, 1],
    }
    assert facts("select orders, measure, amount from outlying_figures") == [("1", "cost", 5000)]

    with duckdb.connect(site.warehouse) as warehouse:
        warehouse.execute("update work_orders set cost = 11 where work_order_id = 'S2025-01-10'")
    with pytest.raises(WearoutError, match=r"cost do not add up: the files hold 10,328\.00, but .* 10,329\.00"):
        facts_of(site, "2026-02-01")


def test_any_tangle_of_orders_adds_up(tmp_path):
    """Numbers, times and types collide at random, across a change of the clocks and in overlapping files."""
    draw = random.Random(23)

    def order():
        began = datetime(2025, 3, 10) + timedelta(hours=draw.choice([6, 24]) * draw.randrange(60))
        ended = draw.choice(["", began + timedelta(hours=draw.randrange(900))])
        asset = draw.choice("ABCD")
        cells = [
            *(draw.choice(["", draw.randrange(60)]), asset),
            *(draw.choice(["failure", "failure", "replacement", "overhaul", "ignore"]), began, ended),
            *(draw.choice(["", 0, -3.33, 17.005]), "" if asset == "D" else draw.choice(["", 0, 1 / 3, 50])),
            *(draw.choice(["done", "done", "done", "open", "cancelled"]), draw.choice(["Seal", "Replace bearing", ""])),
        ]
        return ",".join(map(str, cells))

    rows = [order() for _ in range(600)]
    site = write_site(tmp_path, '[site]\ntimezone = "Europe/Berlin"', old=lines(*rows[:400]), new=lines(*rows[200:]))
    facts = facts_of(site, "2025-05-01")
    assert facts("select sum(amount) from reconciliation where measure = 'orders' and outcome <> 'read'") == [(800,)]
    assert facts("select bool_and(availability between 0 and 1) from asset_months") == [(True,)]
