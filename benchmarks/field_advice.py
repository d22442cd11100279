"""The advice against today's practice, on plants with flawed records, through the real stages."""

import argparse
import tempfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.field_plants import START, YEAR, Flaws, best_interval, draw_groups, orders_of, true_costs, write_plant
from tests.support.analysis import analyse

KINDS = {
    "clean": Flaws(),
    "rework": Flaws(rework=0.2),
    "early failures": Flaws(early=0.1),
    "imperfect repair": Flaws(retained=0.5),
    "better design": Flaws(design=2.5),
    "worse design": Flaws(design=0.45),
    "unnamed": Flaws(unnamed=0.25),
    "on condition": Flaws(caught=0.6),
    "several": Flaws(rework=0.15, early=0.05, follow_ups=0.1, unnamed=0.15, bad_actors=0.6),
    "follow-ups": Flaws(follow_ups=0.2),
    "lognormal": Flaws(lognormal=True),
    "bad actors": Flaws(bad_actors=0.4),
    "lost year": Flaws(lost_year=True),
    "seasons": Flaws(seasons=True),
    "booked costs": Flaws(booked_only=True),
}
ADVICE = """
    select asset_class, action, recommended_interval, coalesce(saving_per_year, 0)
    from pm_intervals where component = 'seal'
"""


def advise(groups, seed, years, changes):
    """Each group's interval and claimed saving. Without advice, a plant goes on as it does."""
    orders = [
        order
        for number, g in enumerate(groups)
        for order in orders_of(g, seed * 1000 + number, years, changes.get(g.name, ()))
    ]
    with tempfile.TemporaryDirectory() as folder:
        analysis = analyse(write_plant(Path(folder), groups, orders), f"{START.year + years}-01-01", "pm_intervals")
        with closing(analysis.db):
            advice = {name: rest for name, *rest in analysis.db.execute(ADVICE).fetchall()}
    for group in groups:
        action, interval, saving = advice.get(group.name, ("collect_data", None, 0))
        today = changes[group.name][-1][1] if changes.get(group.name) else group.interval
        yield {"replace": interval, "run_to_failure": np.inf, "collect_data": today}[action], saving


def report(name, groups, advice):
    costs = np.array(
        [true_costs(g, [best_interval(g), g.interval, ours], 1000) for g, (ours, _) in zip(groups, advice, strict=True)]
    )
    best, today, ours = costs.min(axis=1), costs[:, 1], costs[:, 2]
    saved = ((today - ours) * YEAR * [group.assets for group in groups]).sum()
    claimed = sum(saving for _, saving in advice) / saved
    dearer = f"{(ours > 1.1 * today).sum()} of {len(groups)}"
    print(
        f"| {name} | {(ours / best).mean() - 1:.1%} | {(today / best).mean() - 1:.0%} | {dearer} | {claimed:.2f} |",
        flush=True,
    )


def follow_the_advice(seed, count):
    """A plant that replaces at a third of the best age, and takes the advice once a year for eight years."""
    groups = draw_groups(np.random.default_rng(seed), Flaws(), count)
    groups = [replace(group, interval=min(best_interval(group), 2 * group.scale) / 3) for group in groups]
    changes = {group.name: [] for group in groups}
    for years in range(4, 12):
        advice = list(advise(groups, seed, years, changes))
        for group, (interval, _) in zip(groups, advice, strict=True):
            changes[group.name].append((years * YEAR, interval))
    report("eight years from a third of the best age", groups, advice)


def main(kinds=(), groups=40, seed=1000):
    print("| records | regret of the advice | of today's practice | over 10% dearer | claimed / true saving |")
    for name in kinds or [*KINDS, "loop"]:
        if name == "loop":
            follow_the_advice(seed, groups // 2)
        else:
            plant = draw_groups(np.random.default_rng(seed), KINDS[name], groups)
            report(name, plant, list(advise(plant, seed, 6, {})))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", help=f"any of: {', '.join(KINDS)}, loop")
    parser.add_argument("--groups", type=int, default=40)
    parser.add_argument("--seed", type=int, default=1000)
    main(**vars(parser.parse_args()))
