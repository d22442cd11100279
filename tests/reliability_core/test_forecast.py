import json

import numpy as np
import pytest
from scipy import stats

from reliability_core.distributions import Exponential, Weibull
from reliability_core.life_model.part_models import PartModels, Repairs
from reliability_core.projection.forecast import Fleet, forecast
from reliability_core.projection.replay import Replay
from reliability_core.projection.spares_needed import spares_needed
from tests.support.shared_data import shared

MONTHS = 730.0 * np.arange(1, 13)
NEVER = np.array([np.nan])


def fleet(age, usage=1.0, count=1.0):
    age = np.asarray(age, float)
    return Fleet(np.zeros(age.size, int), age, usage + 0 * age, count + 0 * age)


def test_the_published_bearing_cage_forecast():
    case = json.loads(shared("published/answers.json").read_text())["cases"]["bearing_cage"]["published"]
    age, failed, _, count = np.loadtxt(shared("published/bearing_cage.csv"), delimiter=",", skiprows=1).T
    life = Weibull([case[0]["weibull"]["shape"]], case[0]["weibull"]["scale"])
    age, count = age[failed == 0], count[failed == 0]
    expected = case[1]["expected_failures_next_300h"]
    assert count @ life.failure_probability(age + 300, age) == pytest.approx(expected, abs=5e-5)
    # The book leaves out the failures of the new cages that are fitted within those 300 hours.
    assert 0 < forecast(life, NEVER, fleet(age, count=count), np.array([300.0])).failures[0, 0] - expected < 0.002


@pytest.mark.parametrize("mean", [3, 200, 50_000])
def test_a_constant_rate_gives_usage_over_mean_life(mean):
    result = forecast(Exponential([mean]), NEVER, fleet([0, 40, 900], usage=np.array([1, 0.5, 0])), MONTHS)
    assert result.failures[0] == pytest.approx(1.5 * MONTHS / mean, rel=2e-3)
    assert not result.replacements.any()


def simulate(random, shape, scale, interval, age, usage, practice):
    """Failures and replacements by the end of each month, for a single position."""
    counts, now = np.zeros((2, 12)), 0.0
    until_planned = max(interval - age, 0)
    while now < MONTHS[-1]:
        until_failure = scale * ((age / scale) ** shape + random.exponential()) ** (1 / shape) - age
        failed, step = until_failure < until_planned, min(until_failure, until_planned)
        now += step / usage
        counts[int(not failed)] += now <= MONTHS
        age = age + step if failed and practice == "minimal_repair" else 0.0
        until_planned = until_planned - step if failed and practice != "age" else interval
    return counts


@pytest.mark.parametrize("interval", [np.inf, 1700])
def test_other_planned_work_competes_with_failure(interval):
    random, parts, counts = np.random.default_rng(0), 40_000, np.zeros((2, 12))
    now, age = np.zeros(parts), 900.0
    while (now < MONTHS[-1]).any():
        failure, other = (
            scale * ((age / scale) ** shape + random.exponential(size=parts)) ** (1 / shape)
            for shape, scale in ((2.5, 3000), (1.5, 2500))
        )
        end = np.minimum(np.minimum(failure, other), interval)
        now, age = now + end - age, 0.0
        counts += [((now[:, None] <= MONTHS) & how[:, None]).mean(axis=0) for how in (end == failure, end < failure)]
    life, other_work = Weibull([2.5], 3000), Weibull([1.5], 2500)
    result = forecast(life, np.array([interval], float), fleet([900]), MONTHS, "age", other_work)
    assert np.array([result.failures[0], result.replacements[0]]) == pytest.approx(counts, rel=0.02, abs=0.01)


@pytest.mark.parametrize(
    ("shape", "scale", "interval", "practice"),
    [
        (2.5, 3000, 1700, "age"),
        (0.7, 1500, np.inf, "age"),
        (3.0, 300, 200, "age"),
        (1.8, 2000, 3000, "minimal_repair"),
        (2.5, 1500, 1100, "block"),
    ],
)
def test_each_month_agrees_with_a_simulation(shape, scale, interval, practice):
    random = np.random.default_rng(3)
    ages, usages = random.uniform(0, scale, 1500) * (practice != "block"), random.uniform(0.3, 1, 1500)
    simulated = sum(
        simulate(random, shape, scale, interval, *part, practice) for part in zip(ages, usages, strict=True)
    )
    planned = np.array([interval if np.isfinite(interval) else np.nan])
    result = forecast(Weibull([shape], scale), planned, fleet(ages, usages), MONTHS, practice)
    assert np.all(np.abs([result.failures[0], result.replacements[0]] - simulated) <= 3.5 * np.sqrt(simulated + 1))


def test_spares_cover_the_demand_at_the_service_level():
    failures = np.array([0, 0.01, 0.3, 4, 250, 40_000])
    assert spares_needed(failures, np.full(6, 2.0), np.inf, 0.95) == pytest.approx(
        2 + stats.poisson.ppf(0.95, failures)
    )
    expected = stats.nbinom.ppf(0.9, 3, 3 / (3 + failures))
    assert spares_needed(failures, np.zeros(6), 3.0, 0.9) == pytest.approx(expected)
    assert np.isnan(spares_needed(NEVER, NEVER, 3.0, 0.9)).all()


def test_a_replay_with_clockwork_replacement_agrees_with_the_forecast():
    life, ages = Weibull([2.5], 3000), np.linspace(0, 1500, 50)
    replay = Replay(Weibull([500], 1700), np.array([np.inf]))
    parts = PartModels.plain(life[np.zeros(50, int)], ages, np.zeros(50, bool))
    runs = replay.failures(parts, np.zeros(50, int), ages, np.full(50, 8760.0), 400, seed=1)
    assert runs.mean() == pytest.approx(
        forecast(life, np.array([1700.0]), fleet(ages), MONTHS).failures[0, -1], rel=0.02
    )


def simulate_repairs(random, runs, interval, hours, window=400.0, early=(0.3, 0.1), retained=0.5):
    """Failures by each of `hours`, from new, of a Weibull(3, 3000) life with early failures and imperfect repair."""
    now, virtual, failed, counts = np.zeros(runs), np.zeros(runs), np.zeros(runs, bool), np.zeros(len(hours))
    while now.min() < hours[-1]:
        by_wear = 3000 * ((virtual / 3000) ** 3 + random.exponential(size=runs)) ** (1 / 3) - virtual
        share = random.exponential(size=runs) / np.where(failed, *early)
        life = np.minimum(by_wear, np.where(share < 1, window * share ** (1 / 0.6), np.inf))
        failed, life = life < interval, np.minimum(life, interval)
        now, virtual = now + life, retained * (virtual + life) * failed
        counts += (failed[:, None] & (now[:, None] <= hours)).mean(axis=0)
    return counts


@pytest.mark.parametrize("interval", [1500.0, np.inf])
def test_early_failures_and_imperfect_repair_agree_with_a_simulation(interval):
    random, life, age = np.random.default_rng(0), Weibull([3.0], 3000), np.array([interval])
    repairs = Repairs(*np.array([[400.0], [0.3], [0.1], [0.5]]))
    new = Fleet(np.zeros(1, int), np.zeros(1), np.ones(1), np.ones(1), repairs.new(life))
    limit = np.where(np.isinf(age), np.nan, age)
    expected = simulate_repairs(random, 40_000, interval, MONTHS)
    # The equations give every repaired part the mean virtual age, which overstates the first repairs'.
    found = forecast(life, limit, new, MONTHS, repairs=repairs).failures[0]
    assert found == pytest.approx(expected, rel=0.2) and found[-1] == pytest.approx(expected[-1], rel=0.07)

    parts = PartModels(repairs.new(life), life, repairs, np.zeros(1, bool))
    replay = Replay(Weibull([2000], limit), np.array([np.inf]))
    replayed = replay.failures(parts, np.zeros(1, int), np.zeros(1), MONTHS[-1:], 20_000, seed=1)
    assert replayed.mean() == pytest.approx(expected[-1], rel=0.03)

    long_run = np.diff(simulate_repairs(random, 2000, interval, np.array([2e4, 2e5])))[0] / 1.8e5
    renewing = repairs.as_renewal(life, limit)
    assert renewing.failure_probability(age) / renewing.integrated_survival(age) == pytest.approx(long_run, rel=0.08)
