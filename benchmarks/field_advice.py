"""The advice against today's practice, on plants with flawed records, through the real stages."""

import argparse
import tempfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.field_plants import (
    START,
    YEAR,
    Flaws,
    best_interval,
    draw_groups,
    failures_next_year,
    orders_of,
    true_costs,
    write_plant,
)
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
    select asset_class, action, recommended_interval, coalesce(saving_per_year, 0), trusted
    from pm_intervals where component = 'seal'
"""
WORKED_TO = "select asset_id, held_interval from pm_schedule where component = 'seal' and held_interval is not null"


def advise(groups, seed, years, changes):
    """Each group's interval and claimed saving, and the year's forecast failures over the true ones.

    Without advice, a plant goes on as it does. In the year ahead each part is replaced when the schedule says.
    """
    seeds = {group.name: seed * 1000 + number for number, group in enumerate(groups)}
    orders = [order for g in groups for order in orders_of(g, seeds[g.name], years, changes.get(g.name, ()))]
    with tempfile.TemporaryDirectory() as folder:
        analysis = analyse(write_plant(Path(folder), groups, orders), f"{START.year + years}-01-01", "forecast")
        with closing(analysis.db) as db:
            published = {name: rest for name, *rest in db.execute(ADVICE).fetchall()}
            worked_to = dict(db.execute(WORKED_TO).fetchall())
            [(forecast,)] = db.execute("select sum(expected_failures) from forecast").fetchall()
    advice, truth = [], 0
    for group in groups:
        action, interval, saving, trusted = published.get(group.name, ("collect_data", None, 0, False))
        earlier = changes.get(group.name, ())
        today = earlier[-1][1] if earlier else group.interval
        advice.append(({"replace": interval, "run_to_failure": np.inf, "collect_data": today}[action], saving))
        for asset in range(group.assets):
            own = worked_to.get(f"{group.name}-{asset}", np.inf if trusted and action == "run_to_failure" else today)
            truth += failures_next_year(group, seeds[group.name], asset, years, own, earlier)
    return advice, forecast / truth


def report(name, groups, advice, forecast_ratio):
    costs = np.array(
        [true_costs(g, [best_interval(g), g.interval, ours], 1000) for g, (ours, _) in zip(groups, advice, strict=True)]
    )
    best, today, ours = costs.min(axis=1), costs[:, 1], costs[:, 2]
    saved = ((today - ours) * YEAR * [group.assets for group in groups]).sum()
    claimed = sum(saving for _, saving in advice) / saved
    dearer = f"{(ours > 1.1 * today).sum()} of {len(groups)}"
    regrets = f"{(ours / best).mean() - 1:.1%} | {(today / best).mean() - 1:.0%}"
    print(f"| {name} | {regrets} | {dearer} | {claimed:.2f} | {forecast_ratio:.2f} |", flush=True)


def follow_the_advice(seed, count):
    """A plant that replaces at a third of the best age, and takes the advice once a year for eight years."""
    groups = draw_groups(np.random.default_rng(seed), Flaws(), count)
    groups = [replace(group, interval=min(best_interval(group), 2 * group.scale) / 3) for group in groups]
    changes = {group.name: [] for group in groups}
    for years in range(4, 12):
        advice, forecast_ratio = advise(groups, seed, years, changes)
        for group, (interval, _) in zip(groups, advice, strict=True):
            changes[group.name].append((years * YEAR, interval))
    report("eight years from a third of the best age", groups, advice, forecast_ratio)


def main(kinds=(), groups=40, seed=1000):
    print("| records | regret | of today's practice | over 10% dearer | claimed / true saving | forecast / true |")
    for name in kinds or [*KINDS, "loop"]:
        if name == "loop":
            follow_the_advice(seed, groups // 2)
        else:
            plant = draw_groups(np.random.default_rng(seed), KINDS[name], groups)
            report(name, plant, *advise(plant, seed, 6, {}))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", help=f"any of: {', '.join(KINDS)}, loop")
    parser.add_argument("--groups", type=int, default=40)
    parser.add_argument("--seed", type=int, default=1000)
    main(**vars(parser.parse_args()))
