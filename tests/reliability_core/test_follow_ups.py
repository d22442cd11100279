import numpy as np
import pytest

from reliability_core.records.follow_ups import Gaps, follow_up_windows


def site_gaps(
    seed, shapes, scales, *, share=0.0, early=0.0, size=40, groups=20, wait=lambda random, n: random.uniform(2, 10, n)
):
    """Weibull gaps in whole days, with each asset's own scale. A `share` of failures get an order 2 to 10 days on,
    and a share `early` of all new parts fail that soon."""
    random = np.random.default_rng(seed)
    group = np.arange(groups).repeat(size)
    scale = random.choice(scales, groups)[group] * random.lognormal(sigma=0.5, size=group.size)
    life = scale * random.weibull(random.choice(shapes, groups)[group])
    after_failure = random.random(group.size) < 0.6
    quick = random.random(group.size) < share * after_failure + early
    life = np.where(quick, wait(random, group.size), life)
    watched = random.uniform(0, 3000, group.size)
    days = np.ceil(np.minimum(life, watched))
    return Gaps(group, groups, days, after_failure, life < watched, np.ones(group.size))


@pytest.mark.parametrize("shapes", [[0.5], [0.8], [1], [3], [0.5, 1, 4]])
@pytest.mark.parametrize(("groups", "size"), [(1, 15), (20, 40), (300, 4), (3, 2000)])
def test_clean_sites_have_no_follow_ups(shapes, groups, size):
    for seed in range(10):
        assert not follow_up_windows(site_gaps(seed, shapes, [10, 100, 1000], size=size, groups=groups)).any()


@pytest.mark.parametrize("shapes", [[1.5], [3], [1, 2, 4]])
def test_a_fifth_of_failures_followed_up_are_found(shapes):
    for seed in range(10):
        windows = follow_up_windows(site_gaps(seed, shapes, [300, 1000], share=0.2))
        assert np.median(windows) == 14


def test_early_failures_of_any_new_part_are_not_follow_ups():
    for seed in range(10):
        assert not follow_up_windows(site_gaps(seed, [3], [300, 1000], early=0.1)).any()


def test_repairs_that_fail_again_over_weeks_are_not_follow_ups():
    for seed in range(10):
        gaps = site_gaps(
            seed, [3], [500, 1000], share=0.2, size=200, wait=lambda random, n: 2 + random.exponential(15, n)
        )
        assert not follow_up_windows(gaps).any()
