import math
import random
from datetime import timedelta

import pytest

from tests.support.analysis import analyse, rows
from tests.support.faults import VIBRATION, analysed, inspected_site, on, order, readings
from tests.support.sites import write_site
from wearout.tasks.commands.backtest import run_backtest
from wearout.tasks.foundations.tables.faults import TABLES

ASSUMED = VIBRATION + "assumed_mttf_hours = 2400\n"
PRICED = f"""{ASSUMED}
[parameters.heat]
component = "bearing"
direction = "rising"
alarm = 80
assumed_mttf_hours = 4800
[parameters.leak]
component = "seal"
[classes.pump]
failure_cost = 3000
planned_cost = 300
failure_downtime_hours = 24
downtime_cost_per_hour = 100
inspection_cost = 10
fixed = {{ shape = 2, scale = 100000 }}
[classes.fan]
failure_cost = 1000
risk_limit = 200
lead_time_days = 7
"""
ASSETS = """
    asset_id,asset_class,criticality,installed_at
    alone,pump,C,2020-01-01
    vital,pump,a,2020-01-01
    twice,pump,,2020-01-01
    covered,pump,C,2020-01-01
    healthy_spare,pump,C,2020-01-01
    exposed,pump,C,2020-01-01
    faulty_spare,pump,C,2020-01-01
    fan,fan,3,2020-01-01
    unpriced,mixer,B,2020-01-01
"""
SYSTEMS = """
    system_id,member,structure
    one,covered,standby
    one,healthy_spare,standby
    two,exposed,standby
    two,faulty_spare,standby
"""
IN_30_DAYS = 1 - math.exp(-720 / 2400)


def priced_site(root, seed):
    faulty = ("alone", "vital", "twice", "covered", "exposed", "faulty_spare", "fan", "unpriced")
    inspections = [row for asset in faulty for row in readings(asset, [2, 2, 6, 6], first=10)]
    inspections += readings("twice", [60, 90], 30, parameter="heat") + readings(
        "alone", ["fault"], 40, parameter="leak"
    )
    inspections += readings("healthy_spare", [2, 2], first=-30)
    random.Random(seed).shuffle(inspections)
    orders = [order("healthy_spare", 35, "replacement")]
    return analysed(root / "site", 45, PRICED, inspections, orders, assets=ASSETS, systems=SYSTEMS)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return priced_site(tmp_path_factory.mktemp("priced"), seed=1)


def fault(site, asset, parameter="vibration", table="risk_ranking"):
    (row,) = rows(site, f"from {table} where asset_id = '{asset}' and parameter = '{parameter}'")
    return row


def days_ahead(site, moment):
    return (moment - site.as_of) / timedelta(days=1)


def test_risk_is_probability_times_cost_times_criticality(site):
    alone, vital = fault(site, "alone"), fault(site, "vital")
    assert (alone["basis"], alone["consequence"], vital["consequence"]) == ("assumed", 3000, 12000)
    assert alone["risk"] == pytest.approx(3000 * IN_30_DAYS)
    assert alone["remaining_life_days"] == pytest.approx(100 * math.log(2), rel=1e-6)
    assert vital["risk_rank"] == 1
    assert vital["expected_loss"] == pytest.approx(3000 * IN_30_DAYS)


def test_two_parameters_on_one_component_are_one_job(site):
    first, second = fault(site, "twice"), fault(site, "twice", "heat")
    assert (first["risk_rank"], first["repair_by"]) == (second["risk_rank"], second["repair_by"])
    assert (first["place_in_job"], second["place_in_job"], second["risk"]) == (1, 2, None)
    assert first["risk"] == pytest.approx(fault(site, "alone")["risk"])
    assert len(rows(site, "from open_faults where asset_id = 'twice'")) == 1


def test_a_healthy_spare_lowers_the_rank_more_than_one_in_alarm(site):
    covered, exposed = fault(site, "covered"), fault(site, "exposed")
    assert 600 <= covered["consequence"] < exposed["consequence"] <= 3000
    assert covered["consequence"] == pytest.approx(600 + 2400 * covered["uncovered_share"])
    assert covered["risk_rank"] > exposed["risk_rank"]


def test_a_fault_with_no_basis_is_listed_last(site):
    leak = fault(site, "alone", "leak")
    assert (leak["basis"], leak["failure_probability"], leak["repair_by"]) == ("none", None, None)
    assert leak["risk_rank"] == len(rows(site, "from open_faults"))
    assert "assumed_mttf_hours" in leak["reason"]


def test_a_fault_with_no_cost_is_ranked_among_the_others_without_money(site):
    unpriced = fault(site, "unpriced")
    assert (unpriced["consequence"], unpriced["risk"]) == (None, None)
    assert fault(site, "vital")["risk_rank"] < unpriced["risk_rank"] < fault(site, "alone")["risk_rank"]


def test_repair_by_allows_for_the_limit_the_repair_and_the_parts(site):
    assert days_ahead(site, fault(site, "alone")["repair_by"]) == pytest.approx(-100 * math.log(0.9) - 1, abs=1e-3)
    assert days_ahead(site, fault(site, "fan")["repair_by"]) == pytest.approx(-100 * math.log(0.8) - 7, abs=1e-3)


def test_a_numbered_criticality_is_not_guessed(site):
    assert fault(site, "fan")["criticality_weight"] == 1
    assert "criticality_weights" in rows(site, "from notices where topic = 'criticality'")[0]["message"]


def test_inspection_intervals_and_due_dates(site):
    alone, vital, fan, spare = (
        fault(site, asset, table="inspection_schedule") for asset in ("alone", "vital", "fan", "healthy_spare")
    )
    assert [row["pf_rule_interval_days"] for row in (alone, vital, fan)] == pytest.approx([49.5, 24.75, 46.5])
    assert alone["interval_days"] == alone["cost_optimal_interval_days"] < 49.5
    assert (fan["cost_optimal_interval_days"], fan["current_interval_days"]) == (None, 10)
    assert (fan["next_due_at"], fan["overdue"], spare["overdue"]) == (on(40 + 46.5), False, True)


@pytest.mark.slow
def test_the_order_of_rows_changes_nothing(site, tmp_path):
    shuffled = priced_site(tmp_path, seed=2)
    for table in TABLES:
        columns = ", ".join(column.name for column in table.columns)
        sql = f"select {columns} from {table.name} order by {', '.join(table.key)}"
        assert rows(shuffled, sql) == rows(site, sql)
        assert not rows(site, f"select 1 from {table.name} group by {', '.join(table.key)} having count(*) > 1")


def test_inspections_alone_rank_by_trend(tmp_path):
    series = {"fast": [2, 2, 4, 6, 8], "slow": [5, 5.2, 5.4, 5.6, 5.8], "level": [7] * 5, "past": [2, 2, 6, 9, 12]}
    inspections = [row for asset, values in series.items() for row in readings(asset, values)]
    site = analysed(tmp_path, 41, VIBRATION + "failure = 10\n[defaults]\nlead_time_days = 14", inspections)
    past, fast, *others = rows(site, "from risk_ranking order by risk_rank")
    assert (past["asset_id"], past["repair_by"], fast["asset_id"], fast["late"]) == ("past", on(41), "fast", True)
    assert fast["basis"] == "trend" and fast["failure_probability"] > 0.95
    assert fast["remaining_life_lower_days"] < 9 < fast["remaining_life_upper_days"]
    assert all(row["failure_probability"] < 0.02 and not row["late"] for row in others)


@pytest.mark.slow
def test_the_class_comes_before_the_assumption_and_that_before_other_classes(tmp_path):
    assets = "asset_id,asset_class\nA,pump\nB,pump\nC,fan\nD,mixer\n"
    inspections = [row for asset in "ACD" for row in readings(asset, [2, 6])]
    inspections += readings("B", ["fault"], parameter="leak", component="seal")
    settings = (
        VIBRATION
        + "[parameters.leak]\nassumed_mttf_hours = 5\n[classes.fan.parameters.vibration]\nassumed_mttf_hours = 99"
    )
    site = analysed(tmp_path, 40, settings, inspections, [order("A", 30)], assets=assets)
    found = [(row["basis"], row["mttf_hours"]) for row in rows(site, "from risk_ranking order by asset_id")]
    assert found == [("class", 480), ("assumed", 99), ("other_classes", 480)]


def test_a_lone_alarm_is_discounted_where_lone_alarms_have_cleared(tmp_path):
    inspections = (
        readings("noisy", [2, 6, 2] * 6 + [2]) + readings("lone", [2, 6], 180) + readings("real", [2, 6, 6], 170)
    )
    site = analysed(tmp_path, 195, ASSUMED, inspections)
    assert fault(site, "real")["failure_probability"] == pytest.approx(IN_30_DAYS)
    assert fault(site, "lone")["failure_probability"] < IN_30_DAYS / 2


@pytest.mark.slow
def test_backtest_scores_the_jobs_that_were_left_alone(tmp_path):
    inspections = [row for asset in "ABC" for row in readings(asset, [2, 6, 6])] + readings("D", [2] * 9)
    orders = [order("A", 40), order("B", 70), order("C", 30, "replacement"), order("D", 45)]
    text = "\n".join(run_backtest(inspected_site(tmp_path, ASSUMED, inspections, orders), on(25), on(90)).ranking)
    assert "Open jobs: 3. Failed: 1. Repaired first, and so not scored: 1." in text
    assert "not on the list: 1." in text
    assert f"{((1 - IN_30_DAYS) ** 2 + IN_30_DAYS**2) / 2:.3f}   50%" in text


@pytest.mark.slow
def test_a_site_with_no_inspections_does_none_of_the_work(tmp_path):
    site = write_site(tmp_path, orders="asset_id,work_type,reported_at\nP1,failure,2020-03-01\n")
    analysis = analyse(site, "2020-04-01")
    assert rows(analysis, "from risk_ranking") == []
    assert rows(analysis, "from duckdb_tables() where table_name in ('routes', 'consequences')") == []
