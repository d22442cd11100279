import random

from tests.tasks.pipeline.analyse.lives.plant import FROM_2020, lives, one, order, rebuilt

TWO_PUMPS = "asset_id,asset_class,installed_at\nP1,pump,2020-01-01\nP2,pump,2020-01-01\n"


def test_lives_run_from_completion_to_report_or_planned_completion(tmp_path):
    orders = [order("failure", 500, 510), order("replacement", 100, 1010), order("overhaul", 1200, 1610, component="")]
    analysis = rebuilt(tmp_path, [*orders, order("failure", 2000, component="bearing")], assets=TWO_PUMPS)
    assert lives(analysis, "asset_id, component, age, ended_by") == [
        ("P1", "bearing", 1610, "overhaul"),
        ("P1", "bearing", 390, "failure"),
        ("P1", "bearing", 400, "as_of"),
        ("P2", "bearing", 2400, "as_of"),
        ("P1", "seal", 500, "failure"),
        ("P1", "seal", 500, "replacement"),
        ("P1", "seal", 600, "overhaul"),
        ("P1", "seal", 790, "as_of"),
        ("P2", "seal", 2400, "as_of"),
    ]


def test_the_duplicate_window_is_inclusive_and_counts_from_the_first_order(tmp_path):
    analysis = rebuilt(tmp_path, [order("failure", hour, cost=10) for hour in (100, 124, 125, 149, 150)])
    assert analysis.db.execute("select merged_orders, cost from events order by event_id").fetchall() == [
        ("W1, W2", 20),
        ("W3, W4", 20),
        ("W5", 10),
    ]


def test_orders_before_completion_and_the_replacement_are_one_failure(tmp_path):
    orders = [
        order("failure", 100, 200, cost=5),
        order("failure", 170, cost=7),
        order("replacement", 110, 200, cost=30),
    ]
    analysis = rebuilt(tmp_path, orders)
    assert one(analysis, "select work_type, orders, cost, downtime_hours from events") == ("failure", 3, 42, 100)
    assert lives(analysis) == [(100, "failure"), (2200, "as_of")]


def test_a_replacement_dated_with_no_time_repairs_that_days_failure(tmp_path):
    analysis = rebuilt(tmp_path, [order("replacement", 240), order("failure", 254)])
    assert lives(analysis) == [(254, "failure"), (2146, "as_of")]


def test_an_order_closed_months_late_swallows_nothing_and_is_not_downtime(tmp_path):
    orders = [order("failure", 100, 108), order("failure", 500, 2300), order("failure", 900, 908)]
    analysis = rebuilt(tmp_path, orders)
    assert lives(analysis, "age", "failed") == [(100,), (392,), (400,)]
    assert one(analysis, "select list(downtime_hours order by event_id) from events") == ([8, None, 8],)


def test_job_steps_are_one_order(tmp_path):
    steps = [order("replacement", 100, 300, cost=10, number="7"), order("replacement", 150, 400, cost=15, number="7")]
    analysis = rebuilt(tmp_path, steps)
    assert one(analysis, "select cost, orders from events") == (25, 1)
    assert lives(analysis) == [(400, "replacement"), (2000, "as_of")]


def test_the_future_and_open_or_cancelled_work_change_nothing(tmp_path):
    orders = [
        order("replacement", 100, 2500, cost=9),
        order("replacement", 200, status="open"),
        order("failure", 300, status="cancelled"),
        order("failure", 2390, 2410, cost=50),
        order("failure", 2450),
    ]
    analysis = rebuilt(tmp_path, orders)
    assert one(analysis, "select status, cost, completed_at from events") == ("open", None, None)
    assert lives(analysis, "age, ended_by, used") == [(2390, "failure", True), (2400, "as_of", False)]


def test_positions_have_their_own_lives_and_an_unplaced_order_is_not_guessed(tmp_path):
    orders = [order("failure", 500, position="left"), order("failure", 510, position="right"), order("failure", 900)]
    analysis = rebuilt(tmp_path, orders, assets=TWO_PUMPS)
    assert lives(analysis, "asset_id, position, age") == [
        ("P1", "left", 500),
        ("P1", "left", 1900),
        ("P1", "right", 510),
        ("P1", "right", 1890),
        ("P2", "left", 2400),
        ("P2", "right", 2400),
    ]
    assert one(analysis, "select operating_time, observed_failures, failures_left_out from components") == (9600, 3, 1)


def test_an_unplaced_order_joins_the_breakdown_beside_it(tmp_path):
    orders = [order("failure", 500), order("failure", 505, position="left"), order("failure", 900, position="right")]
    assert lives(rebuilt(tmp_path, orders), "position, age", "failed") == [("left", 500), ("right", 900)]


def test_stray_positions_neither_add_components_nor_drop_failures(tmp_path):
    sides = ["left", "right", "right", "right", "right", "right", "right outlet"]
    engines = [order("failure", 100 * n, component="engine", position=side) for n, side in enumerate(sides, 1)]
    teeth = [
        order("failure", 100 * n, component="tooth", position=side) for n, side in enumerate(sides[:2] + [""] * 10, 1)
    ]
    analysis = rebuilt(tmp_path, engines + teeth)
    columns = "list((component, units_in_service, failures_left_out) order by component)"
    assert analysis.db.execute(f"select {columns} from components").fetchall() == [
        ([("engine", 2, 0), ("tooth", 1, 0)],)
    ]


def test_an_order_with_no_position_joins_a_breakdown_but_not_a_replacement_before_it(tmp_path):
    orders = [
        order("failure", 100, 220, position="left"),
        order("failure", 170),
        order("replacement", 500, position="right"),
        order("failure", 510),
        order("failure", 900, position="L/H"),
    ]
    analysis = rebuilt(tmp_path, orders)
    assert lives(analysis, "age", "failed") == [(100,), (680,)]
    assert one(analysis, "select units_in_service, observed_failures from components") == (2, 3)


def test_a_long_repair_is_believed_where_its_downtime_is_booked(tmp_path):
    analysis = rebuilt(tmp_path, [order("failure", 100, 820, down=720), order("failure", 220)])
    assert lives(analysis) == [(100, "failure"), (1580, "as_of")]


def test_minimal_repair_keeps_the_age_until_a_replacement(tmp_path):
    orders = [order("failure", 300), order("failure", 700), order("replacement", 1000), order("failure", 1500)]
    analysis = rebuilt(tmp_path, orders, settings=FROM_2020 + '[defaults]\nrepair = "minimal"')
    assert lives(analysis, "entry_age, age") == [(0, 300), (300, 700), (700, 1000), (0, 500), (500, 1400)]


def test_spellings_are_one_name(tmp_path):
    assets = (
        "asset_id,asset_class,installed_at\nP1,Gear box,2020-01-01\nP2,GEARBOXES,2020-01-01\nP3,Gear box,2020-01-01"
    )
    orders = [order("failure", 100 * n, component=name) for n, name in enumerate(["seal", "Seals", "seal"], 1)]
    analysis = rebuilt(tmp_path, orders, assets=assets)
    assert one(analysis, "select asset_class, component, observed_failures from components") == ("Gear box", "seal", 3)


def test_costs_are_means_of_what_was_booked_plus_lost_production(tmp_path):
    costs = [0, -50, 100, 200, 90_000]
    orders = [order("failure", 100 * n, 100 * n + 5, cost=cost) for n, cost in enumerate(costs, 1)]
    orders += [order("replacement", 2000, cost=80)]
    analysis = rebuilt(tmp_path, orders, settings=FROM_2020 + "[defaults]\ndowntime_cost_per_hour = 1000")
    columns = "failure_cost, failure_cost_source, planned_cost, planned_cost_source"
    assert one(analysis, f"select {columns} from components") == (150 + 5 * 1000, "orders", 80, "booked_only")


def test_random_histories_agree_with_a_plain_loop_in_any_order(tmp_path):
    generator = random.Random(4)
    assets = "asset_id,asset_class,installed_at\n" + "".join(f"A{n:02},pump,2020-01-01\n" for n in range(40))
    orders, expected = [], []
    for n in range(40):
        hours = sorted(generator.sample(range(1, 2300), generator.randrange(40)))
        repairs = [generator.choice([None, generator.randrange(1, 60)]) for _ in hours]
        first, end = None, None
        for hour, repair in zip(hours, repairs, strict=True):
            orders.append(order("failure", hour, repair and hour + repair, asset=f"A{n:02}"))
            if first is None or (hour > first + 24 and hour >= end):
                first, end = hour, hour + (repair or 0)
                expected.append((f"A{n:02}", hour))
    generator.shuffle(orders)
    analysis = rebuilt(tmp_path, orders, assets=assets)
    assert lives(analysis, "asset_id, hours_between('2020-01-01'::TIMESTAMP, ended_at)", "failed") == expected
