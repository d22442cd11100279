"""The ranking against known outcomes: real lasers, and simulated routes."""

import pytest

from benchmarks.fault_lasers import rank_lasers, write_lasers
from benchmarks.fault_ranking import PLANTS, rank_plant
from reliability_core.scoring import brier_score, r_precision
from tests.support.shared_data import shared


@pytest.mark.slow
def test_the_three_lasers_that_failed_rank_first(tmp_path):
    published = shared("published")
    ranking = rank_lasers(write_lasers(tmp_path, published), published, day=136)
    assert list(ranking["asset_id"][:3]) == ["110", "106", "101"]
    assert brier_score(ranking["failure_probability"].to_numpy(), (ranking["days_left"] <= 30).to_numpy()) < 0.02
    assert (ranking["remaining_life_days"] / ranking["days_left"] - 1).abs().median() < 0.1
    assert (
        ranking["days_left"].between(ranking["remaining_life_lower_days"], ranking["remaining_life_upper_days"]).mean()
        >= 0.8
    )


@pytest.mark.slow
def test_simulated_routes_are_ranked_well_and_calibrated():
    ranking = rank_plant(PLANTS["exponential, clean"], seed=2001)
    failed = ranking["days_left"] <= 30
    probability = ranking["failure_probability"]
    assert brier_score(probability, failed) <= 0.08 and r_precision(probability, failed) >= 0.8
    assert ranking["failure_probability"].sum() == pytest.approx(failed.sum(), rel=0.2)
