import numpy as np
import pytest

from reliability_core.scoring import brier_score, r_precision

FAILED = np.array([True, False, True, False])


def test_the_brier_score_is_the_mean_squared_error():
    assert brier_score(np.array([0.9, 0.2, 0.5, 0.0]), FAILED) == pytest.approx((0.01 + 0.04 + 0.25) / 4)


def test_ties_share_the_last_top_places():
    assert r_precision(np.array([0.9, 0.5, 0.5, 0.1]), FAILED) == (1 + 0.5) / 2


def test_no_failure_gives_no_precision():
    assert np.isnan(r_precision(np.ones(2), np.zeros(2, bool)))
