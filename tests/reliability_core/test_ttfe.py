import numpy as np
import pytest

from reliability_core.prognosis.ttfe import severity_modifier, ttfe_probability


def test_polarization_index_falling_over_twelve_weeks():
    severity = severity_modifier(5.4 - 3.2, 12)
    assert severity == pytest.approx(0.816667, abs=5e-7)
    assert ttfe_probability(4, 20.2, severity) == pytest.approx(0.33004, abs=5e-6)


def test_failure_curve_of_a_mild_fault():
    assert ttfe_probability([0, 120, 720, 1440], 1440, 0.98) == pytest.approx(
        [0.02, 0.098356, 0.4056, 0.639478], abs=5e-7
    )


def test_severity_is_held_within_0_and_1_and_is_1_with_no_earlier_reading():
    assert severity_modifier([30, -3, np.nan, 30], 12, [1, 1, 1, 10]) == pytest.approx([0, 1, 1, 0.75])
