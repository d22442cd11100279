"""Stock levels on simulated plants: the service achieved, and the stock beside a negative binomial on past demand.

Each class is a fleet with one Weibull part, new when the records begin, and a third are replaced at an age. The levels
are set from four years of orders. The fleets then live on from their true ages, many times over, for the next year.
"""

import sys
import tempfile
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np
from scipy import stats

from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.analyse.graph import Analysis
from wearout.tasks.pipeline.analyse.stages import GRAPH
from wearout.tasks.pipeline.warehouse import load_inbox

SERVICE, CLASSES, RUNS, DAYS, YEAR = 0.95, 80, 60, 1461, 365
TODAY = date(2026, 1, 1)


@dataclass
class Fleet:
    units: int
    shape: float
    scale: float
    interval: float
    lead: int

    def live(self, random, ages, days):
        """The days, units and kinds of the renewals of parts with these ages, and their ages at the end."""
        unit, now, found, ages = np.arange(ages.size), np.zeros(ages.size), [], ages.copy()
        while unit.size:
            life = self.scale * ((ages[unit] / self.scale) ** self.shape + random.exponential(size=unit.size)) ** (
                1 / self.shape
            )
            ends = now + np.minimum(life, self.interval) - ages[unit]
            within = ends < days
            found.append((ends[within], unit[within], (life < self.interval)[within]))
            ages[unit] = np.where(within, 0.0, ages[unit] + days - now)
            unit, now = unit[within], ends[within]
        return *map(np.concatenate, zip(*found, strict=True)), ages


def draw_fleet(random):
    shape, scale = random.choice([1.0, 1.5, 2.5, 3.5]), np.exp(random.uniform(np.log(300), np.log(3000)))
    interval = 0.7 * scale if shape > 1 and random.random() < 0.45 else np.inf
    return Fleet(int(random.choice([5, 10, 20, 40])), shape, scale, interval, int(random.choice([14, 30, 60, 120])))


def wearout_levels(root, fleets, pasts):
    began = datetime.combine(TODAY, datetime.min.time()) - timedelta(days=DAYS)
    files = {
        "assets": ["asset_id,asset_class,installed_at"],
        "orders": ["asset_id,work_type,reported_at,component"],
        "stock": ["part_number,component,asset_class,lead_time_days"],
    }
    settings = f"[site]\nrecords_start = {began.date()}\n[work_list]\nrequire_approval = true\n"
    for number, (fleet, (days, units, failed, _)) in enumerate(zip(fleets, pasts, strict=True)):
        name = f"c{number:03}"
        files["assets"] += [f"{name}-{unit},{name},{began.date()}" for unit in range(fleet.units)]
        files["stock"].append(f"{name},seal,{name},{fleet.lead}")
        for day, unit, fails in zip(days, units, failed, strict=True):
            moment = f"{began + timedelta(days=day):%Y-%m-%d %H:%M}"
            files["orders"].append(f"{name}-{unit},{'failure' if fails else 'replacement'},{moment},seal")
        if np.isfinite(fleet.interval):
            settings += f"[classes.{name}]\ncurrent_interval = {24 * fleet.interval}\n"
    (root / "inbox").mkdir()
    (root / "wearout.toml").write_text(settings)
    for name, lines in files.items():
        (root / "inbox" / f"{name}.csv").write_text("\n".join(lines) + "\n")
    site = Site.open(root)
    load_inbox(site)
    analysis = Analysis(GRAPH, site, site.as_of(TODAY)).make("stock_levels")
    return np.array(analysis.db.sql("select stock_level from stock_levels order by part_number").fetchall())[:, 0]


def stock_needed(random, fleet, ages):
    """The stock that each future failure needs: if planned jobs are ordered for their dates, and if they use the shelf.

    The lead time before today is taken as like the one after it, by leaving the first lead time out of the count.
    """
    days, units, failed, _ = fleet.live(random, np.tile(ages, RUNS), YEAR + fleet.lead)
    moments = days + units // fleet.units * 1e4
    counted = moments[failed & (days >= fleet.lead)]
    used = np.sort(moments[failed]), np.sort(moments)
    return [np.searchsorted(each, counted, "right") - np.searchsorted(each, counted - fleet.lead) for each in used]


def negative_binomial_levels(fleet, days, targets):
    """From the mean and variance of past monthly demand. It is a Poisson where the variance is no greater."""
    months = np.histogram(days, 48, (0, DAYS))[0]
    mean = max(months.mean(), 0.5 / 48)
    chance, in_lead = min(mean / max(months.var(ddof=1), 1e-9), 1 - 1e-6), mean * fleet.lead * 48 / DAYS
    return 1 + stats.nbinom.ppf(targets, in_lead * chance / (1 - chance), chance)


def service(needs, levels):
    return sum((need <= level).sum() for need, level in zip(needs, levels, strict=True)) / sum(map(len, needs))


def main():
    targets, within = 1 - np.geomspace(0.5, 1e-5, 400), True
    for seed in (1, 2, 3):
        random = np.random.default_rng(seed)
        fleets = [draw_fleet(random) for _ in range(CLASSES)]
        pasts = [fleet.live(random, np.zeros(fleet.units), DAYS) for fleet in fleets]
        with tempfile.TemporaryDirectory() as root:
            levels = wearout_levels(Path(root), fleets, pasts)
        futures = [stock_needed(random, fleet, past[3]) for fleet, past in zip(fleets, pasts, strict=True)]
        apart, together = zip(*futures, strict=True)
        achieved = service(apart, levels)
        within &= abs(achieved - SERVICE) <= 0.03
        print(f"Plant {seed}: {achieved:.1%} of failures served, of {SERVICE:.0%} asked, with {levels.sum()} parts")
        for name, needs, every in (("past demand", together, True), ("past failures alone", apart, False)):
            pairs = zip(fleets, pasts, strict=True)
            rival = np.array([negative_binomial_levels(f, past[0][past[2] | every], targets) for f, past in pairs]).T
            enough = next((each for each in rival if service(needs, each) >= achieved), rival[-1])
            print(f"  A negative binomial on {name} needs {enough.sum():.0f} for the same service")
    if not within:
        sys.exit("The service achieved is over three points from that asked.")


if __name__ == "__main__":
    main()
