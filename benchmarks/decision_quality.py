"""Regret: how much more our advice costs than the true optimum, on simulated plants exported as messy work orders.

Seeds below 1000 served for tuning, so the figures come from those above.
"""

import argparse
import tempfile
from contextlib import closing
from pathlib import Path

import numpy as np
from scipy import special

from benchmarks.simulated_plants import END, Kind, write_plant
from reliability_core.fitting import fit_weibull
from reliability_core.lives import Lives
from tests.support.analysis import analyse
from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.analyse.decisions import decide_replacements
from wearout.tasks.pipeline.analyse.life_model import estimate_lives

TARGET_REGRET, TARGET_SHARE_OF_PLAIN = 0.03, 0.5
KINDS = {
    "Like-named components share a shape": Kind(),
    "They do not share a shape": Kind(shared_shapes=False),
    "Shapes from 0.6 to 6, cost ratios from 1.5 to 100": Kind(shapes=(0.6, 6), cost_ratios=(1.5, 100)),
    "Every asset is older than the records, and undated": Kind(older_than_records=1, dated=False),
}
AGES_OVER_SCALE = np.append(np.geomspace(0.005, 20, 3000), np.inf)
ADVICE = """
    select asset_class, component,
           coalesce(recommended_interval, 'inf'), interval_lower, coalesce(interval_upper, 'inf')
    from advised_intervals
"""


def cost_rate(shape, scale, failure_cost, interval):
    """The true long-run rate at a planned cost of 1, worked out here so that the product does not mark itself."""
    with np.errstate(over="ignore"):
        hazard = (interval / scale) ** shape
    lived = np.where(
        hazard < 1e-12, interval, scale * special.gamma(1 + 1 / shape) * special.gammainc(1 / shape, hazard)
    )
    return (failure_cost - (failure_cost - 1) * np.exp(-hazard)) / lived


def best_interval(shape, scale, failure_cost):
    rates = cost_rate(shape, scale, failure_cost, scale * AGES_OVER_SCALE)
    return scale * AGES_OVER_SCALE[rates.argmin()] if rates.min() < rates[-1] else np.inf


def plain_interval(group, failures, suspensions=()):
    """The optimum of a plain Weibull fit; running to failure where there is no fit."""
    if not failures:
        return np.inf
    fit = fit_weibull(Lives.from_ages(failures, suspensions))
    return best_interval(fit.shape[0], fit.scale[0], group.failure_cost) if fit.found[0] else np.inf


def advice(root):
    """Each group's recommended interval and its range from the real stages: as they come, and without pooling."""
    analysis = analyse(Site.open(root), END.date().isoformat(), "pm_intervals")
    settings = root / "wearout.toml"
    settings.write_text(settings.read_text().replace("[defaults]", "[defaults]\npool_shapes = false"))
    with closing(analysis.db):
        pooled = analysis.db.execute(ADVICE).fetchall()
        analysis.site = Site.open(root)
        estimate_lives(analysis)
        decide_replacements(analysis)
        alone = analysis.db.execute(ADVICE).fetchall()
    return [{(row[0], name_key(row[1])): row[2:] for row in rows} for rows in (pooled, alone)]


def measure(seeds, kind):
    """Each rule's regret in each group that has a failure, those groups' failures, and whether our range held."""
    regrets, failures, covered = {}, [], []
    for seed in seeds:
        with tempfile.TemporaryDirectory() as folder:
            root = Path(folder) / "plant"
            groups = write_plant(root, seed, kind)
            pooled, alone = advice(root)
        for group in (group for group in groups if group.failures):
            truth, key = (group.shape, group.scale, group.failure_cost), (group.asset_class, group.component)
            best = best_interval(*truth)
            for rule, interval in {
                "running to failure": np.inf,
                "a fit of gaps between failure orders": plain_interval(group, group.gaps),
                "a plain fit of perfect lives": plain_interval(group, group.failures, group.suspensions),
                "Wearout without pooling": alone[key][0],
                "Wearout": pooled[key][0],
            }.items():
                regrets.setdefault(rule, []).append(cost_rate(*truth, interval) / cost_rate(*truth, best) - 1)
            failures.append(len(group.failures))
            if pooled[key][1] is not None:
                covered.append(pooled[key][1] <= best <= pooled[key][2])
    return {rule: np.array(values) for rule, values in regrets.items()}, np.array(failures), np.array(covered)


def main(plants=20, first_seed=1000):
    for name, kind in KINDS.items():
        regrets, failures, covered = measure(range(first_seed, first_seed + plants), kind)
        print(f"{name}: {failures.size} groups in {plants} plants, with a median of {np.median(failures):g} failures")
        for rule, values in regrets.items():
            error = values.std() / np.sqrt(values.size)
            thin = values[failures < 5].mean()
            print(f"  {rule:38} regret {values.mean():6.1%} +- {error:.1%}, under 5 failures {thin:6.1%}")
        ours, plain = regrets["Wearout"].mean(), regrets["a plain fit of perfect lives"].mean()
        met = ours <= TARGET_REGRET and ours <= TARGET_SHARE_OF_PLAIN * plain
        verdict = f" (targets: {TARGET_REGRET:.0%}, and half the plain fit's: {'met' if met else 'MISSED'})"
        print(f"  Wearout has {ours / plain:.2f} of the plain fit's regret{verdict if kind == Kind() else ''}.")
        print(f"  Its 80% range held the true best age in {covered.mean():.0%} of the groups that it replaces.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plants", type=int, default=20)
    parser.add_argument("--first-seed", type=int, default=1000)
    main(**vars(parser.parse_args()))
