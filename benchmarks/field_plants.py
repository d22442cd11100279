"""Plants whose records have the flaws of real ones, with true costs from a simulation that shares no code with Wearout.

Ages are in hours, and a planned replacement costs 1.
"""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from tests.support.sites import write_site

START, YEAR = datetime(2012, 1, 1), 8760
LOST_YEAR, NEW_DESIGN = (2.5 * YEAR, 3.5 * YEAR), 3 * YEAR


@dataclass(frozen=True)
class Flaws:
    rework: float = 0
    """The share of repairs that fail again soon."""
    early: float = 0
    follow_ups: float = 0
    retained: float = 0
    design: float = 1
    """The life of parts fitted after three years, over that of the earlier ones."""
    lost_year: bool = False
    bad_actors: float = 1
    """The life of every fifth asset's parts, over that of the rest."""
    lognormal: bool = False
    unnamed: float = 0
    caught: float = 0
    """The share of wear-outs that are found in time, and replaced as planned work."""
    seasons: bool = False
    booked_only: bool = False


@dataclass(frozen=True)
class Group:
    name: str
    shape: float
    scale: float
    failure_cost: float
    assets: int
    flaws: Flaws
    interval: float = np.inf


def draw_groups(random, flaws, count):
    """Half run to failure today. The rest are replaced at between half and two and a half times the best age."""
    groups = []
    for number in range(count):
        shape, cost = np.exp(random.uniform(np.log([1.3, 3]), np.log([4, 20])))
        group = Group(
            f"class{number}", shape, random.lognormal(np.log(14_000), 0.4), cost, random.integers(6, 20), flaws
        )
        first_best = best_interval(replace(group, flaws=Flaws(lognormal=flaws.lognormal)))
        groups.append(replace(group, interval=first_best * random.uniform(0.5, 2.5) if number % 2 else np.inf))
    return groups


def next_lives(random, group, scale, virtual_age, repaired):
    """How long each part would last, and whether its end would be found in time."""
    flaws, size = group.flaws, np.shape(scale)
    if flaws.lognormal:
        life = 0.85 * scale * random.lognormal(0, 1.1 / group.shape, size)
    else:
        life = scale * ((virtual_age / scale) ** group.shape + random.exponential(size=size)) ** (1 / group.shape)
        life = life - virtual_age
    soon = random.random(size) < flaws.early + flaws.rework * repaired
    life = np.where(soon, np.minimum(life, 60 + random.exponential(0.025 * scale)), life)
    caught = (random.random(size) < flaws.caught) & ~soon
    return np.where(caught, 0.95 * life, life), caught


def true_costs(group, intervals, positions=200, cycles=40):
    """The long-run cost an hour of one part at each interval. Work on condition goes on beside any interval."""
    random, limit = np.random.default_rng(0), np.asarray(intervals, float)[:, None]
    scale = group.scale * group.flaws.design * np.where(np.arange(positions) % 5 == 0, group.flaws.bad_actors, 1)
    virtual, cost, hours = np.zeros((3, limit.size, positions))
    failed = np.zeros(virtual.shape, bool)
    for _ in range(cycles):
        life, caught = next_lives(random, group, scale, virtual, failed)
        failed, age = (life < limit) & ~caught, np.minimum(life, limit)
        virtual = group.flaws.retained * (virtual + age) * failed
        cost, hours = cost + np.where(failed, group.failure_cost, 1), hours + age
    return (cost / hours).mean(axis=1)


def best_interval(group):
    trials = np.append(group.scale * group.flaws.design * np.geomspace(0.08, 2, 24), np.inf)
    return trials[true_costs(group, trials).argmin()]


def lives_of(group, seed, asset, years, intervals=()):
    """One position's lives, the last of which outlasts the records: (start, end, virtual age, after a repair, failed,
    three random lots). `intervals` holds (hour, interval) for each change of today's practice."""
    flaws, changes = group.flaws, [(0, group.interval), *intervals, (np.inf, None)]
    random = np.random.default_rng([seed, asset])
    now, virtual, repaired = _installed(asset), 0.0, False
    while now < years * YEAR:
        life, caught = next_lives(random, group, _scale(group, asset, now), virtual, repaired)
        slip, lots = random.uniform(0.95, 1.05), random.random(3)
        dues = ((max(since, now + age * slip), until) for (since, age), (until, _) in pairwise(changes))
        due = next((at for at, until in dues if at < until), np.inf)
        failed, end = now + life < due and not caught, min(now + float(life), due)
        yield now, end, virtual, repaired, failed, lots
        now, virtual, repaired = end, flaws.retained * (virtual + end - now) * failed, failed


def orders_of(group, seed, years, intervals=()):
    """(asset, type, hour, component)."""
    flaws, orders = group.flaws, []
    for asset in range(group.assets):
        for _, end, _, _, failed, lots in lives_of(group, seed, asset, years, intervals):
            name, component = f"{group.name}-{asset}", "" if failed and lots[0] < flaws.unnamed else "seal"
            orders.append((name, "failure" if failed else "replacement", end, component))
            if failed and lots[1] < flaws.follow_ups:
                orders.append((name, "failure", end + 55 + 150 * lots[2], component))
    lost = LOST_YEAR if flaws.lost_year else (0, 0)
    return [order for order in orders if order[2] < years * YEAR and not lost[0] < order[2] < lost[1]]


def failures_next_year(group, seed, asset, years, interval, intervals=(), futures=400):
    """The mean over many futures, from the part that is in the position when the records end."""
    start, _, virtual, repaired, _, _ = list(lives_of(group, seed, asset, years, intervals))[-1]
    random, today = np.random.default_rng(asset), years * YEAR
    life, caught = next_lives(random, group, np.full(50 * futures, _scale(group, asset, start)), virtual, repaired)
    lasted = np.argsort(start + life <= today, kind="stable")[:futures]
    life, caught, now, failures = np.maximum(life[lasted], today - start), caught[lasted], np.full(futures, start), 0
    while now.min() < today + YEAR:
        age = np.minimum(life, np.maximum(interval, today - now))
        failed, now = (age == life) & ~caught, now + age
        failures += (failed & (now < today + YEAR)).mean()
        virtual = group.flaws.retained * (virtual + age) * failed
        life, caught = next_lives(random, group, np.full(futures, _scale(group, asset, today)), virtual, failed)
    return failures


def write_plant(root, groups, orders):
    by_class, rows = {group.name: group for group in groups}, ["asset_id,work_type,reported_at,component,cost"]
    for asset, kind, hour, component in orders:
        # A seasonal plant runs hardest in summer, and Wearout has no meters to tell it so.
        hour += by_class[asset.split("-")[0]].flaws.seasons * 0.1 * YEAR * np.sin(2 * np.pi * hour / YEAR)
        rows.append(f"{asset},{kind},{_date(hour)},{component},{1.3 if kind == 'failure' else 1}")
    assets = [f"{g.name}-{asset},{g.name},{_date(_installed(asset))}" for g in groups for asset in range(g.assets)]
    costs = [
        f"[classes.{g.name}]\nplanned_cost = 1\nfailure_cost = {g.failure_cost}"
        for g in groups
        if not g.flaws.booked_only
    ]
    settings = "\n".join([f"[site]\nrecords_start = {START:%Y-%m-%d}", *costs])
    register = "\n".join(["asset_id,asset_class,installed_at", *assets])
    return write_site(root, settings, assets=register, work_orders="\n".join(rows))


def _scale(group, asset, fitted_at):
    flaws = group.flaws
    return group.scale * (flaws.design if fitted_at > NEW_DESIGN else 1) * (1 if asset % 5 else flaws.bad_actors)


def _installed(asset):
    return 400.0 * asset


def _date(hours):
    return f"{START + timedelta(hours=float(hours)):%Y-%m-%d %H:%M}"
