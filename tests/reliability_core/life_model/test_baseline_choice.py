"""The cases of docs/method.md, "What the baseline starts from", and the check of a model against its records."""

from dataclasses import fields

import numpy as np
import pytest

from reliability_core.life_model.baseline.choice import PriorSources, choose_method, choose_prior, name_evidence
from reliability_core.life_model.baseline.prior import Prior
from reliability_core.life_model.baseline.unknown_age import UnknownAgeLives
from reliability_core.life_model.checks import far_apart, unknown_age_failures
from reliability_core.life_model.distributions import LifeModels
from reliability_core.lives import Lives
from reliability_core.segments import Segments

TEST = {"test_shape": 3.0, "test_scale": 900.0, "test_log_shape_sd": 0.1, "test_log_scale_sd": 0.2}


def knowledge(distribution="auto", **given):
    numbers = {part.name: np.array([given.get(part.name, np.nan)]) for part in fields(PriorSources)[1:]}
    return PriorSources(np.array([distribution], dtype=object), **numbers)


@pytest.mark.parametrize(
    ("failures", "fitted", "given", "expected"),
    [
        (0, "weibull", {}, ("none", "none")),
        (0, "weibull", {"assumed_shape": 2}, ("none", "none")),
        (0, "weibull", {"assumed_shape": 2, "assumed_scale": 500}, ("weibull", "assumed")),
        (0, "weibull", {"known_shape": 2, "known_scale": 500}, ("certain", "fixed")),
        (3, "weibull", {}, ("weibull", "typical")),
        (3, "weibull", {"known_shape": 2}, ("weibull", "data")),
        (3, "weibull", TEST | {"assumed_shape": 2}, ("weibull", "assumed")),
        (3, "lognormal", TEST, ("test", "accelerated")),
        (3, "lognormal", {}, ("weibull", "typical")),
        (3, "lognormal", {"distribution": "lognormal"}, ("laplace", "data")),
        (20, "lognormal", {}, ("laplace", "data")),
        (20, "weibull", {"assumed_shape": 2}, ("weibull", "data")),
    ],
)
def test_each_case_gets_its_method_and_evidence(failures, fitted, given, expected):
    lives, known = Lives.from_ages(100.0 * np.arange(1, failures + 1), [250.0]), knowledge(**given)
    none = np.zeros(0)
    stretches = UnknownAgeLives(Segments(np.array([0])), none, none, none.astype(bool), none)
    method = choose_method(lives, stretches, known, LifeModels.of(fitted, 2.0, np.array([500.0])), np.array([2.0]))
    assert (method[0], name_evidence(method, known, lives.failures, np.array([False]))[0]) == expected


def test_an_assumed_shape_fades_and_leaves_a_tested_scale_alone():
    prior = choose_prior(Prior.around(np.array([1.7])), knowledge(**TEST, assumed_shape=2.0), np.array([9.0]))
    assert (prior.typical_shape()[0], prior.log_shape_sd[0, 0]) == pytest.approx((2, 0.4))
    assert (np.exp(prior.log_scale[0]), prior.log_scale_sd[0]) == pytest.approx((900, 0.2))


def test_a_count_far_from_a_constant_rate_is_at_odds():
    # 90 parts of unknown age, each watched for one mean life, add 90 failures to the 10 fitted: 100, give or take 10.
    models = LifeModels.of("exponential", 1.0, np.full(90, 50.0))
    expected = 10 + unknown_age_failures(models, np.zeros(90), np.full(90, 50.0)).sum(axis=1)
    assert expected == pytest.approx([100, 100])
    assert far_apart(expected[0], np.array([70, 80, 120, 130])).tolist() == [True, False, False, True]
