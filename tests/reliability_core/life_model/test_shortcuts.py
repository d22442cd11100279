"""Each quick way to a sum or an order gives what the plain way does."""

import numpy as np
import pytest
from scipy import special

from reliability_core.arrays import log_sum
from reliability_core.distributions import Weibull
from reliability_core.life_model.multipliers.drift import find_drift
from reliability_core.life_model.multipliers.records import PERIODS, Records, Slots
from reliability_core.life_model.multipliers.totals import Totals
from reliability_core.life_model.part_models import PartLife
from reliability_core.life_model.repair_effects.effects import Effects, RepairedLives
from reliability_core.life_model.repair_effects.evidence import (
    SHAPES,
    change_evidence,
    exposures,
    repair_evidence,
    window_evidence,
)
from reliability_core.segments import Segments, order_of

SEEDS = pytest.mark.parametrize("seed", range(4))


@SEEDS
def test_rows_are_sorted_within_uneven_groups_with_ties_left_in_place(seed):
    random = np.random.default_rng(seed)
    segments = Segments(random.choice([0, 1, 2, 3, 7, 300], 12))
    values = random.choice([-np.inf, 0.0, 1.5, 2.0, np.inf], segments.sizes.sum())
    assert segments.order(values).tolist() == np.lexsort((values, segments.group)).tolist()
    numbers = random.integers(0, 10 ** (2 * seed + 1), 500)
    assert order_of(numbers).tolist() == sorted(range(500), key=numbers.__getitem__)


def test_a_run_ends_where_any_column_changes():
    assert Segments.of_runs(np.array([1, 1, 1, 2, 1]), np.array([0, 0, 5, 5, 5])).sizes.tolist() == [2, 1, 1, 1]
    assert Segments.of_runs(np.arange(0)).sizes.size == 0


def test_log_sum_agrees_with_scipy():
    logs = np.random.default_rng(0).normal(0, 400, (5, 6, 7))
    assert log_sum(logs, axis=1) == pytest.approx(special.logsumexp(logs, axis=1), rel=1e-14)


@SEEDS
def test_exposures_are_the_sums_of_the_powers(seed):
    random, cells = np.random.default_rng(seed), Segments(np.array([0, 1, 40, 0, 900]))
    first, weight = random.choice([0, 0, 0.1, 0.5], 941), random.integers(0, 4, 941).astype(float)
    last = first + random.weibull(1.5, 941)
    each = weight[:, None] * (last[:, None] ** SHAPES - first[:, None] ** SHAPES)
    plain = np.array([each[cells.group == cell].sum(axis=0) for cell in range(5)])
    assert exposures(cells, weight, first, last) == pytest.approx(plain, rel=1e-4)


@SEEDS
def test_a_group_s_evidence_does_not_depend_on_its_batch(seed):
    random, group = np.random.default_rng(seed), np.repeat([0, 1, 2], [3, 400, 25])
    age, failed, size = 900 * random.weibull(1.2, group.size), random.random(group.size) < 0.8, group.size
    follows = np.roll(failed, 1) & (np.diff(group, prepend=-1) == 0)
    columns = age, 0 * age, failed, np.ones(size), random.uniform(0, 3000, size), np.roll(age, 1) * follows, follows
    lives = RepairedLives(group, np.arange(size) // 4, *columns, groups=3)
    changed_at, life_ratio = np.array([np.nan, 1500, np.nan]), np.array([1, 2.0, 1])
    effects = Effects(np.array([0, 30.0, 5]), np.zeros(3, bool), np.array([0, 0, 0.5]), changed_at, life_ratio)
    days = np.linspace(100, 2900, 23)
    for evidence in window_evidence, repair_evidence, lambda *given: change_evidence(*given, days):
        alone = [evidence(lives.take(one), effects.take(one))[0] for one in np.arange(3)[:, None]]
        assert evidence(lives, effects) == pytest.approx(np.array(alone), rel=1e-9, abs=1e-9)


@SEEDS
def test_moments_over_whole_lives_equal_those_of_their_spells(seed):
    random, slot = np.random.default_rng(seed), np.arange(30).repeat(3)
    slots = Slots(np.arange(30) // 20, np.arange(30), (), np.zeros(2, int), np.full(2, np.nan))
    entered = random.uniform(0, 10, 90)
    ended, entry_age = entered + random.uniform(0, 6, 90), random.choice([0, 50.0], 90)
    age, known = entry_age + 100 * (ended - entered), random.random(90) < 0.7
    records = Records(slots, slot, entered, ended, entry_age, age, random.random(90) < 0.5, known, known)
    totals, shape, ratio = Totals(slots, records.spells()), np.array([0.8, 3.0]), random.uniform(0.5, 2, 30)

    group = slots.group[slot]
    unit = records.age_unit[group]
    rise = (age / unit) ** shape[group] - (entry_age / unit) ** shape[group]
    assert totals.moments(shape, ratio)[0, 0] == pytest.approx(np.bincount(group, known * ratio[slot] * rise))
    assert totals.moments(shape, ratio)[:, 0] == pytest.approx(totals.moments_by_period(shape, ratio).sum(axis=1))


def test_a_few_failures_are_still_searched_where_they_could_show_a_change():
    expected = np.append(np.ones(PERIODS - 1), 1e-3) * np.ones((3, 1))
    failures = np.zeros(expected.shape)
    failures[:, -1] = 0, 2, 8
    assert find_drift(failures, expected).found.tolist() == [False, False, True]


@SEEDS
def test_further_age_inverts_the_hazard_ahead_within_a_window_and_beyond(seed):
    random = np.random.default_rng(seed)
    age, virtual_age, window = random.choice([0, 20.0, 300.0], (3, 50))
    life = PartLife(Weibull(random.uniform(0.7, 4, 50), 1000.0), age, virtual_age, window, 0.4 * (window > 0))[:, None]
    hazard = np.array([0.02, 0.2, 2.0])
    assert life.hazard_ahead(life.further_age(hazard)) == pytest.approx(np.tile(hazard, (50, 1)), rel=1e-5)
