"""10,000 optimal replacement ages, beside relife's one batched call."""

import time
import warnings

import numpy as np
from relife.lifetime_models import Weibull as PeerWeibull
from relife.policies import AgeReplacementPolicy

from reliability_core.decisions.policies import age_replacement_rate, optimal_age_replacement
from reliability_core.distributions import Weibull

CASES = 10_000
TARGET = 2


def best_time(function, repeats=5):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = function()
        times.append(time.process_time() - start)
    return min(times), result


def main():
    # relife takes one shape for a batch, and its search does not always converge unless the scale is near 1.
    shape, scale = 2.5, 1.0
    warnings.filterwarnings("ignore", "some failed to converge")
    policy = AgeReplacementPolicy(PeerWeibull(shape, 1 / scale))
    # One case that it cannot solve keeps its whole batch iterating, so those are left out.
    failure_cost = np.random.default_rng(0).uniform(2, 30, 2 * CASES)
    solved = np.ravel(policy.compute_optimal_ar(cf=failure_cost, cp=np.ones(2 * CASES)))
    drawn = Weibull(np.full(2 * CASES, shape), scale)
    exact = optimal_age_replacement(drawn, 1.0, failure_cost).interval
    converged = np.abs(solved / exact - 1) < 1e-4
    rates = [age_replacement_rate(drawn, ages, 1.0, failure_cost)[~converged] for ages in (exact, solved)]
    assert converged.mean() > 0.99 and np.all(rates[0] < rates[1]), "the answers differ"
    failure_cost = failure_cost[converged][:CASES]
    theirs, expected = best_time(lambda: policy.compute_optimal_ar(cf=failure_cost, cp=np.ones(CASES)))
    life = Weibull(np.full(CASES, shape), scale)
    ours, found = best_time(lambda: optimal_age_replacement(life, 1.0, failure_cost).interval)
    assert np.allclose(found, np.ravel(expected), rtol=1e-4), "the answers differ"
    print(
        f"{CASES:,} optimal replacement ages: {ours * 1e3:.1f} ms, relife {theirs * 1e3:.1f} ms:"
        f" {theirs / ours:.1f}x (target {TARGET}x). They agree on {converged.mean():.1%} of cases."
    )


if __name__ == "__main__":
    main()
