"""What only the simulation covers, against closed forms; and its promises about seeds, bounds and caps."""

import math
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import reliability_core
from reliability_core.distributions import Lognormal, Weibull
from reliability_core.systems.availability import system_availability
from reliability_core.systems.model import System
from reliability_core.systems.simulation import Precision, TooManyEventsError, simulate_system
from tests.reliability_core.systems.builders import agrees, alike, asset

CLOCKWORK = Weibull(1000, 100)
"""Fails within a fraction of an hour of 100."""


def test_results_do_not_depend_on_threads():
    pair = alike(2, "standby", Weibull(2.5, 1000), 50, crews=1, start_failure_probability=0.05)
    one, many = (simulate_system(pair, 8760, missions=9000, threads=threads) for threads in (1, 4))
    assert (one.downtime, one.reliability, one.first_outages) == (many.downtime, many.reliability, many.first_outages)
    assert np.array_equal(one.downtime_by_part, many.downtime_by_part)
    assert simulate_system(pair, 8760, missions=9000, seed=1).downtime != one.downtime


def test_it_runs_until_it_is_as_tight_as_asked_or_says_that_it_is_not():
    pair = alike(2, "parallel", Weibull(2.5, 1000), 50)
    tight = simulate_system(pair, 8760, precision=Precision(0.01, 0.02, max_events=10**7))
    assert tight.converged
    assert 0.015 < tight.downtime.half_width / tight.downtime.value <= 0.02
    capped = simulate_system(pair, 8760, precision=Precision(0.01, 0.02, max_events=40_000))
    assert not capped.converged
    assert capped.missions * 2 * capped.repairs < 44_000


def test_no_outage_seen_is_not_certainty():
    run = simulate_system(alike(4, "parallel", 1e7, 1), 100)
    assert run.outages_seen == 0
    for estimate in (run.reliability, run.availability):
        assert estimate.lower < estimate.value < 1


@pytest.mark.parametrize("life", [1000, 30_000])
def test_the_bounds_hold_the_truth_whether_outages_are_common_or_rare(life):
    single = alike(1, "series", life, 50)
    rate = 1 / life + 1 / 50
    truth = 50 / (life + 50) * (1000 + math.expm1(-rate * 1000) / rate)
    runs = [simulate_system(single, 1000, missions=200, seed=seed).downtime for seed in range(300)]
    assert 0.92 <= np.mean([run.lower <= truth <= run.upper for run in runs]) <= 0.997


def test_one_crew_works_first_come_first_served():
    ages = {"a": 0, "b": 20, "c": 10}
    units = [asset(name, CLOCKWORK, 50, repair_sigma=0.0, age=age) for name, age in ages.items()]
    # b, c and a fail at 80, 90 and 100, and are mended by 130, 180 and 230. The system needs c, or all three.
    for needed, downtime in ((units[2], 180 - 90), (units[0], 220 - 100)):
        system = System("s", "parallel", [needed, System("all", "series", units)], crews=1)
        assert simulate_system(system, 220, missions=50).downtime.value == pytest.approx(downtime, abs=0.2)


def test_it_says_which_part_caused_each_outage_and_when():
    units = [asset("early", CLOCKWORK, 30, repair_sigma=0.0, age=10), asset("late", CLOCKWORK, 30, repair_sigma=0.0)]
    run = simulate_system(System("s", "parallel", units), 150, missions=100)
    assert list(run.outages_by_part) == [0, 1]
    assert run.mean_outage_hour_by_part[1] == pytest.approx(100, abs=0.2)
    first = run.first_outages[0]
    assert (first.mission, first.part, first.cause) == (1, 1, "wear")
    assert (first.start, first.duration) == pytest.approx((100, 20), abs=1)
    assert run.repairs == 2
    assert np.nanmean(run.curves.availability) == pytest.approx(run.availability.value)


@pytest.mark.parametrize(("sigma", "deviation"), [(None, 10), (0.0, 0), (0.5, 10 * math.expm1(0.25) ** 0.5)])
def test_repair_times_keep_their_mean_and_take_their_spread(sigma, deviation):
    run = simulate_system(alike(1, "series", None, 10, repair_sigma=sigma, under_repair=True), 1000, missions=20_000)
    assert (run.downtime.value, run.downtime_sd) == pytest.approx((10, deviation), rel=0.03, abs=1e-9)


@pytest.mark.parametrize("minimal", [False, True])
def test_planned_replacements_give_the_renewal_reward_availability(minimal):
    plan = {"replacement_interval": 500, "replacement_hours": 4, "minimal_repair": minimal}
    single = alike(1, "series", Weibull(2, 1000), 48, **plan)
    failing, cycle = (0.25, 500) if minimal else (-math.expm1(-0.25), 500 * math.pi**0.5 * math.erf(0.5))
    expected = cycle / (cycle + 48 * failing + 4 * (1 if minimal else 1 - failing))
    assert system_availability(single).availability == pytest.approx(expected)
    assert agrees(simulate_system(single, 2e6, missions=20).availability, expected)


def test_planned_work_waits_for_the_partner():
    pair = alike(2, "parallel", None, 10, replacement_interval=100, replacement_hours=10)
    run = simulate_system(pair, 1000, missions=10)
    assert run.downtime_p95 == 0
    assert run.replacements == 18


@pytest.mark.parametrize(("age", "hours"), [(200, 800), (1000, 50), (2500, 20)])
def test_lives_are_drawn_from_todays_age_however_unlikely_it_is(age, hours):
    def survival(t):
        return math.erfc(math.log(t / 1000) / 0.1 / 2**0.5)

    run = simulate_system(alike(1, "series", Lognormal(0.1, 1000), age=age), hours, repairs=False, missions=50_000)
    assert agrees(run.reliability, survival(age + hours) / survival(age))


def test_minimal_repair_gives_the_power_law_count():
    single = alike(1, "series", Weibull(2, 1000), 0, minimal_repair=True, age=1000)
    assert simulate_system(single, 2000, missions=20_000).repairs == pytest.approx(3**2 - 1, rel=0.01)


def test_a_common_cause_follows_the_beta_factor_model():
    beta, x = 0.2, 0.5
    run = simulate_system(alike(2, "parallel", 1000, common_cause_share=beta), 500, repairs=False, missions=100_000)
    assert agrees(run.reliability, math.exp(-beta * x) * (1 - math.expm1(-(1 - beta) * x) ** 2))


def test_a_spares_failure_stays_hidden_until_its_test():
    def outage_share(test_interval):
        spare = asset("spare", None, 1e-3, idle_failure_rate=1e-3, test_interval_hours=test_interval)
        system = System("s", "standby", [asset("duty", Weibull(1e4, 950), 10), spare])
        return 1 - simulate_system(system, 1000, missions=20_000).reliability.value

    assert outage_share(None) < 0.001
    assert outage_share(400) == pytest.approx(-math.expm1(-0.15), abs=0.01)
    assert outage_share(5000) == pytest.approx(-math.expm1(-0.95), abs=0.015)


def test_a_mission_of_endless_failures_is_refused():
    with pytest.raises(TooManyEventsError):
        simulate_system(alike(1, "series", 1e-3, 0), 8760)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="names the cache folder as Linux does")
def test_the_compiled_code_is_cached_where_the_package_cannot_be_written_to(tmp_path):
    package = tmp_path / "installed" / "reliability_core"
    shutil.copytree(Path(reliability_core.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    # A file in the way stops even root from making the folder.
    (package / "systems" / "kernel" / "__pycache__").touch()
    (tmp_path / "no-folder").touch()
    script = (
        "from reliability_core.systems import kernel, model, simulation;"
        "unit = model.Asset('a', [model.Part('p', None)]);"
        "simulation.simulate_system(model.System('s', 'series', [unit]), 1, repairs=False);"
        "print('installed' in kernel.__file__, sum(kernel.run_missions.stats.cache_hits.values()))"
    )

    def run(cache):
        env = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
        env["XDG_CACHE_HOME"] = str(tmp_path / cache)
        return subprocess.check_output([sys.executable, "-c", script], cwd=package.parent, env=env, text=True).split()

    assert [run("cache"), run("cache"), run("no-folder")] == [["True", "0"], ["True", "1"], ["True", "0"]]
    with (package / "systems" / "kernel" / "draws.py").open("a") as source:
        source.write("# Changed.\n")
    assert run("cache") == ["True", "0"]
