"""Kaplan-Meier, ranks, the choice of distribution and the flags."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.fit_quality import stopped_at
from reliability_core import Lives, fit, fit_distribution, fit_ranks, kaplan_meier
from reliability_core.fitting.no_failures import mean_life_at_least, mtbf_at_least
from reliability_core.fitting.study import FitSpec, study_lives
from tests.support.random_lives import SCIPY, awkward_groups, log_likelihood, one_group


def findings(ages, failures):
    return study_lives(stopped_at(ages, failures), FitSpec.alike(len(ages))).findings


def test_kaplan_meier_with_ties_and_late_entry():
    steps = kaplan_meier(Lives.of([2, 2, 3, 5, 6], [1, 0, 1, 1, 0], entry_age=[0, 0, 0, 2, 0], count=[2, 1, 1, 1, 1]))
    assert (steps.age.tolist(), steps.at_risk.tolist(), steps.failures.tolist()) == ([2, 3, 5], [5, 3, 2], [2, 1, 1])
    assert steps.survival == pytest.approx([3 / 5, 2 / 5, 1 / 5])


def test_overlapping_intervals_share_out_their_failures():
    # The likelihood is p^3 (1 - p) x 1^4, whose peak is at 3/4.
    steps = kaplan_meier(Lives.of([1, 2, 2], age_lower=[0, 1, 0], count=[3, 1, 4]))
    assert steps.survival == pytest.approx([1 / 4, 0], abs=1e-5)


def test_johnsons_ranks():
    # Each rank is the last plus (n + 1 - the last) / (1 + the lives not yet ended).
    assert kaplan_meier(Lives.of([1, 2, 3, 4, 5], [1, 0, 1, 0, 1])).rank == pytest.approx([1, 2.25, 4.125])


@pytest.mark.parametrize("name", ["weibull", "lognormal", "loglogistic", "exponential"])
@pytest.mark.parametrize("method", ["rank_x", "rank_y"])
def test_ranks_recover_lives_that_lie_on_the_line(name, method):
    shape = 1 if name == "exponential" else 1.7
    line = fit_ranks(Lives.of(SCIPY[name].ppf((np.arange(1, 9) - 0.3) / 8.4, shape, scale=40)), name, method)
    assert [line.shape[0], line.scale[0], line.r_squared[0]] == pytest.approx([shape, 40, 1])


def test_a_count_is_the_same_as_repeated_rows():
    counted = one_group(3, 15, counts=True)
    times = counted.count.astype(int)
    one, other = fit(counted).study, fit(Lives.of(counted.age.repeat(times), counted.failed.repeat(times))).study
    for name in ("shape", "scale", "log_likelihood", "aicc"):
        assert getattr(one.candidates, name) == pytest.approx(getattr(other.candidates, name), rel=1e-5, nan_ok=True)


def test_candidates_of_a_large_group_stay_close_to_exact_fits_and_the_chosen_one_is_exact():
    lives = one_group(8, 3000, late=True)
    found = fit(lives, distribution="gamma").study.candidates
    for row in np.flatnonzero(found.method == "mle"):
        exact, tolerance = fit_distribution(lives, found.distribution[row]), 1e-8 if found.chosen[row] else 2e-4
        assert [found.shape[row], found.scale[row]] == pytest.approx([exact.shape[0], exact.scale[0]], rel=tolerance)
    for row in range(found.group.size):
        point = found.shape[row], found.scale[row], found.threshold[row]
        assert found.log_likelihood[row] == pytest.approx(
            log_likelihood(lives, found.distribution[row], *point), rel=1e-5
        )


def test_the_gap_to_kaplan_meier_is_kolmogorovs_for_complete_lives():
    ages = np.random.default_rng(0).weibull(2, 30)
    model = fit(ages)
    expected = stats.kstest(ages, stats.weibull_min(model.shape, scale=model.scale).cdf).statistic
    assert model.study.findings.ks_distance[0] == pytest.approx(expected)


def test_auto_prefers_a_constant_rate_then_weibull_and_leaves_it_only_for_a_clearly_better_fit():
    random = np.random.default_rng(1)
    assert np.mean(findings(random.exponential(1, (100, 50)), 40).distribution == "exponential") > 0.85
    wearing = findings(random.weibull(2, (200, 125)), 100)
    assert np.mean(wearing.distribution == "weibull") > 0.97
    assert 0.01 < np.mean(wearing.fit_p_value < 0.05) < 0.12 and wearing.mixed_modes.mean() < 0.02
    assert np.mean(findings(random.lognormal(0, 1, (20, 500)), 480).distribution == "lognormal") > 0.85
    assert set(findings(random.lognormal(0, 1, (50, 8)), 8).distribution) == {"weibull", "exponential"}


def test_a_mix_of_modes_is_flagged():
    random, size = np.random.default_rng(2), (20, 150)
    two_batches = random.weibull(3, size) * np.where(random.random(size) < 0.3, 0.15, 1)
    bathtub = np.minimum(4 * random.weibull(0.6, size), random.weibull(5, size))
    for ages in (two_batches, bathtub):
        found = findings(ages, 130)
        assert found.mixed_modes.mean() > 0.9 and np.mean(found.fit_p_value < 0.01) > 0.9


def test_lower_bounds_with_no_failure_leave_a_one_in_twenty_chance_of_seeing_none():
    assert mtbf_at_least(np.array([1000.0]), np.array([0])) == pytest.approx(1000 / np.log(20))
    lives = Lives.of([300, 500], False, entry_age=[100, 0], count=[2, 1])
    scale = mean_life_at_least(lives, np.array([2.0]))[0] / stats.weibull_min.mean(2)
    assert np.exp(log_likelihood(lives, "weibull", 2, scale)) == pytest.approx(0.05)


@pytest.mark.filterwarnings("error")
def test_awkward_groups_give_sound_answers_whatever_the_batch():
    random, lives = np.random.default_rng(3), awkward_groups(3, 160)
    shapes = random.choice([np.nan] * 5 + [2.0], lives.groups)
    names = random.choice(np.array(["auto"] * 5 + list(SCIPY), dtype=object), lives.groups)
    spec = FitSpec(names, shapes, shapes * random.choice([np.nan, 1], lives.groups), random.random(lives.groups) < 0.1)
    whole, some = study_lives(lives, spec), random.permutation(lives.groups)[:40]
    part = study_lives(lives.take(some), spec.take(some))
    for table in vars(whole):
        ours, theirs = vars(getattr(whole, table)), vars(getattr(part, table))
        rows = np.concatenate([np.flatnonzero(ours["group"] == group) for group in some])
        for name in sorted(ours.keys() - {"group"}):
            in_order = theirs[name][np.argsort(theirs["group"], kind="stable")]
            if in_order.dtype == float:
                # numpy takes a lone power of 2 or 1/2 by a short cut, which can move the last bit.
                np.testing.assert_allclose(ours[name][rows], in_order, rtol=1e-14, atol=1e-15, err_msg=name)
            else:
                assert ours[name][rows].tolist() == in_order.tolist(), name

    found, points, band = vars(whole.findings), whole.points, whole.band
    assert np.mean(np.isfinite(found["weibull_scale"][lives.failures >= 10])) > 0.8
    for name in ("b10_life", "weibull_shape", "weibull_scale"):
        assert not np.any((found[f"{name}_lower"] > found[name]) | (found[f"{name}_upper"] < found[name]))
    assert not np.any((band.age_lower > band.age) | (band.age_upper < band.age))
    shares = np.array([points.plotting_position, points.survival, points.survival_lower, points.survival_upper])
    assert not np.any((shares < 0) | (shares > 1)) and np.bincount(points.group).max() == 60
