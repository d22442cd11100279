import numpy as np
from scipy import stats

from reliability_core.systems.repair_times import exponential_fits_better


def test_the_choice_is_that_of_the_aic_of_scipys_fits():
    rng, chosen = np.random.default_rng(0), []
    for _ in range(40):
        hours = 8 * rng.weibull(rng.uniform(0.8, 1.6), 15)
        exponential, lognormal = (
            law.logpdf(hours, *law.fit(hours, floc=0)).sum() for law in (stats.expon, stats.lognorm)
        )
        chosen.append(exponential_fits_better(hours.size, hours.mean(), np.log(hours).mean(), np.log(hours).var()))
        assert chosen[-1] == (2 - 2 * exponential < 4 - 2 * lognormal)
    assert any(chosen) and not all(chosen)


def test_repairs_of_one_length_are_not_exponential():
    assert not exponential_fits_better(12, 8.0, np.log(8.0), 0.0)
