"""From CSV files and settings to the tables of systems."""

import math

import pytest

from tests.support.analysis import rows
from tests.tasks.pipeline.analyse.systems.plant import PUMPS, ago, by_system, register, run

ORDERS = "asset_id,work_type,reported_at,completed_at,component,downtime_hours,status\n"
PAIR = "pair,A,standby,,\npair,B,standby,,"
R = math.exp(-0.5)


def parts(analysis, system):
    found = rows(analysis, f"from system_components where system_id = '{system}'")
    return {(row["asset_id"], row["component"]): row for row in found}


@pytest.fixture(scope="module")
def structures(tmp_path_factory):
    listed = """
        series,A,series,,,100
        series,B,series,,,
        parallel,A,parallel,,1,
        parallel,B,parallel,,1,
        standby,B,standby,,,
        standby,A,standby,,,
        turns,A,alternating,,,
        turns,B,alternating,,,
        left,A,series,,,
        left,C,series,,,
        shared,series,parallel,,,
        shared,left,parallel,,,
    """
    header = "system_id,member,structure,required,crews,downtime_cost_per_hour"
    return run(tmp_path_factory.mktemp("site"), listed, header=header)


def test_each_structure_by_equation_and_simulation(structures):
    either = 1 - (1 - R) ** 2
    expected = {"series": R * R, "parallel": either, "standby": 1.5 * R, "turns": 1.5 * R, "shared": R * either}
    for name, reliability in expected.items():
        row = by_system(structures)[name]
        assert row["reliability"] == pytest.approx(reliability, abs=1e-7)
        assert row["simulated_reliability"] == pytest.approx(reliability, abs=0.02)
        assert row["simulated_availability"] == pytest.approx(row["availability"], abs=0.2 * (1 - row["availability"]))
        assert (row["reliability_method"], row["availability_method"]) == ("equation", "equation")


def test_availability_downtime_and_lost_production(structures):
    series, parallel = (by_system(structures)[name] for name in ("series", "parallel"))
    assert (series["availability"], series["mtbf_hours"]) == pytest.approx(((2000 / 2050) ** 2, 1000))
    assert series["expected_downtime_hours"] == pytest.approx(1000 * (1 - series["simulated_availability"]))
    assert series["expected_lost_production"] == pytest.approx(100 * series["expected_downtime_hours"])
    assert series["expected_repairs"] == pytest.approx(2000 / 2050, rel=0.05)
    ratio = 50 / 2000
    assert 1 - parallel["availability"] == pytest.approx(2 * ratio**2 / (1 + 2 * ratio + 2 * ratio**2))
    assert parallel["expected_lost_production"] is None


def test_members_curves_and_duty_options(structures):
    members = rows(structures, "from system_members where system_id = 'standby' order by member_order")
    assert [(row["member"], row["role"]) for row in members] == [("B", "duty"), ("A", "spare")]
    for row in rows(structures, "select sum(failure_share) as total from system_members group by system_id"):
        assert row["total"] == pytest.approx(1)
    for row in rows(structures, "from system_curves where system_id = 'series'"):
        assert row["reliability"] == pytest.approx(math.exp(-row["hours"] / 1000))
    options = rows(structures, "from duty_options where system_id = 'turns' order by arrangement")
    assert [(row["arrangement"], row["is_current"]) for row in options] == [("alternating", True), ("standby", False)]


@pytest.mark.slow
def test_results_depend_neither_on_other_systems_nor_on_the_order_of_rows(structures, tmp_path):
    alone = run(tmp_path, "parallel,B,parallel,,1\nparallel,A,parallel,,1")
    assert by_system(alone)["parallel"] == by_system(structures)["parallel"]


@pytest.mark.slow
def test_a_spare_without_a_meter_ran_while_its_partner_was_down(tmp_path):
    settings = """
        [defaults]
        before_records = "original"
        [classes.pump.components.seal]
        fixed = { shape = 1, scale = 14925.373134 }
        [classes.pump.components.bearing]
        fixed = { shape = 1, scale = 22222.222222 }
        [classes.spare]
        idle_failure_rate = 1.24e-4
        fixed = { shape = 1, scale = 289.855072 }
        components = { seal = {}, bearing = {} }
    """
    # 60 hours, 36 more from two stops that overlap, and one before the spare was there.
    stops = ((2000, 60), (1000, 30), (990, 26), (4000, 500))
    orders = ORDERS + "".join(f"A,ignore,{ago(start)},{ago(start - hours)},,{hours},\n" for start, hours in stops)
    assets = register("A", 5000) + f"B,spare,{ago(2596)}\n"
    listed = "pair,A,standby,,\npair,spare set,standby,,\nspare set,B,series,,"
    analysis = run(tmp_path, listed, settings, assets=assets, work_orders=orders)
    assert by_system(analysis)["spare set"]["penrose_availability"] == pytest.approx(0.378174, abs=5.1e-7)
    seal = parts(analysis, "pair")["B", "seal"]
    assert (seal["age"], seal["idle_hours"], seal["clock"]) == (
        pytest.approx(96),
        pytest.approx(2500),
        "partner_downtime",
    )
    assert by_system(analysis)["pair"]["penrose_availability"] == pytest.approx(0.733367, abs=5.1e-7)
    (test,) = rows(analysis, "from spare_tests")
    assert test["linear_test_interval_days"] == pytest.approx(0.02 / 1.24e-4 / 24)


@pytest.mark.slow
def test_a_components_own_idle_rate_replaces_its_share(tmp_path):
    settings = PUMPS + "idle_failure_rate = 4e-4\ncomponents = { seal = { idle_failure_rate = 1e-5 }, bearing = {} }"
    found = parts(run(tmp_path, PAIR, settings), "pair")
    assert [found["B", name]["idle_failure_rate"] for name in ("seal", "bearing")] == [1e-5, 2e-4]


@pytest.mark.slow
def test_each_component_has_its_own_age_unit_and_usage(tmp_path):
    settings = """
        [site]
        mission_hours = 1000
        [defaults]
        before_records = "original"
        [classes.truck.components.tyre]
        fixed = { shape = 2, scale = 60000 }
        [classes.fan.components.belt]
        fixed = { shape = 1, scale = 100 }
    """
    analysis = run(
        tmp_path,
        "haul,T,series,,\nair,F,series,,",
        settings,
        assets=f"asset_id,asset_class,installed_at,operating_hours_per_year\nT,truck,{ago(2000)},\nF,fan,{ago(480)},4380",
        meters=f"asset_id,read_at,reading,unit\nT,{ago(2000)},0,km\nT,{ago(0)},40000,km\n",
        work_orders=ORDERS + f"T,replacement,{ago(500)},{ago(500)},tyre,,\n",
        lifetimes="asset_class,component,age,unit\nfan,belt,90,days\n",
    )
    haul, air = by_system(analysis)["haul"], by_system(analysis)["air"]
    assert haul["reliability"] == pytest.approx(math.exp((1 / 6) ** 2 - (3 / 6) ** 2))
    assert (air["penrose_availability"], air["reliability"]) == pytest.approx((math.exp(-0.1), math.exp(-500 / 2400)))
    assert haul["availability"] is None
    assert "failure_downtime_hours" in haul["reason"]


@pytest.mark.slow
def test_a_spare_runs_as_hard_as_the_duty_that_it_takes_over(tmp_path):
    assets = f"asset_id,asset_class,installed_at,operating_hours_per_year\nA,pump,{ago(9)},4000\nB,pump,{ago(9)},\n"
    found = parts(run(tmp_path, PAIR, assets=assets), "pair")
    assert [row["usage_per_hour"] for row in found.values()] == pytest.approx([4000 / 8760] * 2)


@pytest.mark.slow
def test_an_open_failure_order_is_an_asset_down_until_it_goes_stale(tmp_path):
    orders = ORDERS + f"A,failure,{ago(10)},{ago(-30)},,,\nC,failure,{ago(900)},,,,open\n"
    systems = by_system(run(tmp_path, "pair,A,parallel,,\npair,B,parallel,,\nstale,C,series,,", work_orders=orders))
    assert [systems[name]["reliability"] for name in ("pair", "stale")] == pytest.approx([R, R])
    assert "Down today" in systems["pair"]["reason"]


@pytest.mark.slow
def test_ten_recorded_downtimes_give_the_repair_times(tmp_path):
    orders = ORDERS + "".join(f"A,failure,{ago(900 * (i + 1))},,,{(4, 4, 64)[i % 3]},\n" for i in range(12))
    analysis = run(tmp_path, "one,A,series,,", "", assets=register("A", 12_000), work_orders=orders)
    (part,) = parts(analysis, "one").values()
    assert (part["repair_hours"], part["repair_sigma"]) == pytest.approx((24, math.log(16) * (8 / 3 / 11) ** 0.5))


@pytest.mark.slow
def test_where_no_equation_exists_the_row_says_so(tmp_path):
    row = by_system(run(tmp_path, "pair,A,parallel,,\npair,B,parallel,,", PUMPS + "common_cause_share = 0.2"))["pair"]
    assert (row["reliability_method"], row["availability_method"]) == ("simulation", "simulation")
    assert "Reliability is simulated" in row["reason"]
    assert row["reliability"] == pytest.approx(math.exp(-0.1) * (1 - math.expm1(-0.4) ** 2), abs=0.02)


@pytest.mark.slow
@pytest.mark.parametrize(("choice", "replaced"), [("current", True), ("none", False)])
def test_planned_replacements_follow_todays_practice(tmp_path, choice, replaced):
    settings = PUMPS.replace("[site]", f"[site]\nsystem_replacements = '{choice}'")
    row = by_system(run(tmp_path, "one,A,series,,", settings + "current_interval = 400\nplanned_downtime_hours = 8"))[
        "one"
    ]
    downtime = 50 / 2000 + replaced * 8 / (2000 * math.expm1(0.2))
    assert row["availability"] == pytest.approx(1 / (1 + downtime))
    assert row["reliability"] == pytest.approx(R)


@pytest.mark.slow
@pytest.mark.parametrize("life", ["", "fixed = { shape = 1, scale = 20000 }"], ids=["no life model", "life model"])
def test_a_fault_ranks_higher_when_the_spare_is_in_alarm_too(tmp_path, life):
    settings = f"""
        [classes.pump]
        failure_cost = 1000
        failure_downtime_hours = 48
        planned_downtime_hours = 8
        {life}
        [parameters.vibration]
        component = "bearing"
        direction = "rising"
        alarm = 5
        assumed_mttf_hours = 20000
    """
    listed = "".join(f"{pair},{pump},standby,1000\n" for pair in ("AB", "CD") for pump in pair)
    readings = "asset_id,inspected_at,parameter,value\n" + "".join(f"{id},{ago(48)},vibration,6\n" for id in "ACD")
    header = "system_id,member,structure,downtime_cost_per_hour"
    analysis = run(tmp_path, listed, settings, header=header, inspections=readings)
    cover = {row["asset_id"]: row for row in rows(analysis, "from system_repairs")}
    ranking = {row["asset_id"]: row for row in rows(analysis, "from risk_ranking")}
    assert cover["A"]["uncovered_share"] < 0.003 < 0.015 < cover["C"]["uncovered_share"]
    assert ranking["C"]["risk_rank"] < ranking["A"]["risk_rank"]
    assert ranking["C"]["repair_by"] < ranking["A"]["repair_by"]
    assert cover["C"]["best_repair_at"] != cover["D"]["best_repair_at"]


@pytest.mark.slow
def test_downtimes_that_look_exponential_stay_so(tmp_path):
    hours = [-50 * math.log((n + 0.5) / 40) for n in range(40)]
    orders = "asset_id,work_type,reported_at,downtime_hours\n" + "".join(
        f"C,failure,{ago(500 * (n + 1))},{each}\n" for n, each in enumerate(hours)
    )
    analysis = run(tmp_path, "pair,A,parallel,,1\npair,B,parallel,,1", assets=register(hours=21_000), orders=orders)
    load = 50 / 2000
    assert by_system(analysis)["pair"]["availability"] == pytest.approx((1 + 2 * load) / (1 + 2 * load + 2 * load**2))


def test_seeing_no_outage_is_not_published_as_certainty(tmp_path):
    row = by_system(run(tmp_path, PAIR, PUMPS.replace("scale = 2000", "scale = 2e9")))["pair"]
    assert "No outage came" in row["reason"]
    assert row["expected_outages"] > 0 and row["expected_downtime_hours"] > 0 and row["reliability_with_repair"] < 1


@pytest.mark.slow
def test_the_record_stands_beside_the_model_and_a_rare_part_borrows_a_repair_time(tmp_path):
    # A is down from 500 to 480 hours ago and B from 490 to 470: both for 10 hours, and either for 30.
    stops = [("A", 500, "belt", 20), ("B", 490, "belt", 20), ("B", 200, "switch", "")]
    orders = ORDERS + "".join(f"{asset},failure,{ago(at)},,{part},{hours},done\n" for asset, at, part, hours in stops)
    settings = PUMPS.replace("failure_downtime_hours = 50", "").replace("[site]", "[site]\nrecords_start = 2024-01-01")
    found = by_system(run(tmp_path, f"{PAIR}\nline,A,series,,\nline,B,series,,", settings, orders=orders))
    assert found["pair"]["recorded_availability"] == pytest.approx(1 - 10 / 1000)
    assert found["line"]["recorded_availability"] == pytest.approx(1 - 30 / 1000)
    assert 0.9 < found["pair"]["availability"] < 1
    assert "A switch 20.0 hours" in found["pair"]["reason"]
