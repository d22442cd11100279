"""How often bounds cover the truth, and how often `auto` and the flags are right, on simulated lives and fleets."""

import tempfile
from pathlib import Path

import numpy as np

from reliability_core.fitting import fit_weibull
from reliability_core.fitting.study import FitSpec, study_lives
from reliability_core.lives import Lives
from tests.support.analysis import analyse, rows
from tests.support.fleets import END, SETTINGS, fleet_files, power_law, renewals
from tests.support.sites import write_site


def stopped_at(ages, failures):
    """One group for each row of ages, watched until its so-manieth failure."""
    ages = np.sort(ages, axis=1)
    group, place = np.indices(ages.shape).reshape(2, -1)
    return Lives.of(np.minimum(ages, ages[:, failures - 1, None]).ravel(), place < failures, group=group)


def coverage(random, failures, suspensions, trials):
    """The share of 95% intervals that hold the true shape, scale and B10 life."""
    fit = fit_weibull(stopped_at(1000 * random.weibull(2.0, (trials, failures + suspensions)), failures))
    b10 = 1000 * (-np.log(0.9)) ** 0.5
    intervals = (fit.shape_bounds(), 2.0), (fit.scale_bounds(), 1000), (fit.quantile_bounds(0.1), b10)
    return [np.mean((bounds.lower < truth) & (truth < bounds.upper)) for bounds, truth in intervals]


def report_coverage(random):
    print("Coverage of 95% bounds (4,000 samples each): shape, scale, B10")
    for failures in (5, 15, 50):
        for suspensions in (0, failures):
            shares = coverage(random, failures, suspensions, 4000)
            print(f"  {failures:>2} failures, {suspensions:>2} suspensions: " + ", ".join(f"{s:.1%}" for s in shares))


def report_choices(random, trials=400):
    laws = {
        "exponential": lambda size: random.exponential(1, size),
        "Weibull, shape 2": lambda size: random.weibull(2, size),
        "lognormal, sigma 0.8": lambda size: random.lognormal(0, 0.8, size),
        "30% fail early": lambda size: random.weibull(3, size) * np.where(random.random(size) < 0.3, 0.15, 1),
        "bathtub": lambda size: np.minimum(4 * random.weibull(0.6, size), random.weibull(5, size)),
    }
    print(f"What auto chooses ({trials} samples each, a fifth suspended), and the flags")
    for name, law in laws.items():
        for failures in (8, 40, 200):
            lives = stopped_at(law((trials, failures * 5 // 4)), failures)
            found = study_lives(lives, FitSpec.alike(trials)).findings
            weibull, constant = np.mean(found.distribution == "weibull"), np.mean(found.distribution == "exponential")
            print(
                f"  {name:<21}{failures:>4} failures: Weibull {weibull:.0%}, constant {constant:.0%},"
                f" other {abs(1 - weibull - constant):.0%}; poor fit {np.mean(found.fit_p_value < 0.01):.1%},"
                f" mixed {np.mean(found.mixed_modes == 1):.1%}"
            )


def report_fleets(random, classes=100):
    def wearing(assets, scale):
        return [renewals(random, 3, scale) for _ in range(assets)]

    fleets = {
        "constant rate": lambda: [renewals(random, 1, 10_000) for _ in range(20)],
        "wear-out from new": lambda: wearing(40, 20_000),
        "early failures from new": lambda: [renewals(random, 0.6, 8000) for _ in range(20)],
        "wear-out, one asset at 4 times the rate": lambda: wearing(1, 2500) + wearing(19, 10_000),
        "constant, one asset at 4 times the rate": lambda: [renewals(random, 1, s) for s in [2500] + [10_000] * 19],
        "worsening, power law of shape 2": lambda: [power_law(random, 2, 8) for _ in range(8)],
        "improving, power law of shape 0.6": lambda: [power_law(random, 0.6, 8) for _ in range(8)],
    }
    print(f"Trends and bad actors (a site of {classes} such classes each): share of classes")
    for name, fleet in fleets.items():
        with tempfile.TemporaryDirectory() as folder:
            files = fleet_files({f"class{number}": fleet() for number in range(classes)})
            analysis = analyse(write_site(Path(folder), SETTINGS, **files), f"{END:%Y-%m-%d}", "fits")
            [found] = rows(
                analysis,
                """select avg((abs(lewis_robinson) > 1.96)::INT) as textbook, avg((trend = 'worsening')::INT) as worse,
                          avg((trend = 'improving')::INT) as better,
                          (select count(*) filter (asset_id like '%-0') from bad_actors) as first,
                          (select count(*) filter (asset_id not like '%-0') from bad_actors) as others
                   from trends""",
            )
            analysis.db.close()
        print(
            f"  {name:<40} Lewis-Robinson alone {found['textbook']:.0%}; worsening {found['worse']:.0%},"
            f" improving {found['better']:.0%}; bad actors: {found['first']} first assets, {found['others']} others"
        )


def main():
    for report in (report_coverage, report_choices, report_fleets):
        report(np.random.default_rng(2))


if __name__ == "__main__":
    main()
