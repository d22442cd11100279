"""Which machine breaks down next, on real sites: `asset_forecast` against a count faded over 90 days.

    python -m benchmarks.next_breakdowns SITE...

Each site is run as of six past dates, and scored on the horizon that followed. Its tables must also agree.
"""

import sys
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from tests.support.agreements import AGREEING, disagreements
from tests.support.analysis import analyse
from wearout.tasks.foundations.site import Site

CUTOFFS, MEMORY_DAYS = 6, 90
LATER = "select asset_id, epoch(started_at) / 86400 from breakdowns"
FORECAST = """
    select asset_id, expected_failures, epoch(observed_from) / 86400, epoch(as_of()) / 86400
    from asset_forecast join assets using (asset_id) where expected_failures > 0"""


def deviance(expected, seen):
    return 2 * np.sum(seen * np.log(np.maximum(seen, 1) / expected) - seen + expected)


def score(site: Site) -> None:
    horizon, days = site.settings.site.horizon_days, {}
    with closing(analyse(site, str(date.today()), "breakdowns").db) as db:
        for asset, day in db.execute(LATER).fetchall():
            days.setdefault(asset, []).append(day)
    last = date(1970, 1, 1) + timedelta(days=max(map(max, days.values())))
    ours, theirs, broken = np.zeros(CUTOFFS), np.zeros(CUTOFFS), {}
    for step in range(CUTOFFS):
        with closing(analyse(site, str(last - timedelta(days=horizon * (step + 1))), *AGREEING).db) as db:
            assets, expected, watched_from, today = map(np.array, zip(*db.execute(FORECAST).fetchall(), strict=True))
            broken |= disagreements(db)
        ago = [today[0] - np.array(days.get(asset, [])) for asset in assets]
        seen = np.array([np.sum((each < 0) & (each >= -horizon)) for each in ago])
        faded = np.array([np.exp(-each[each >= 0] / MEMORY_DAYS).sum() for each in ago])
        watched = -MEMORY_DAYS * np.expm1((watched_from - today) / MEMORY_DAYS)
        # One breakdown's worth of the fleet's rate keeps a quiet machine's count from nought.
        rival = horizon * (faded + 1) / (watched + watched.sum() / faded.sum())
        ours[step], theirs[step] = deviance(expected, seen), deviance(rival, seen)
    ratios = f"{ours.sum() / theirs.sum():.2f} | {(ours / theirs).max():.2f}"
    print(f"| {site.name} | {ratios} | {', '.join(broken) or 'none'} |", flush=True)


if __name__ == "__main__":
    print("| site | deviance over the faded count's | in the worst month | disagreements |")
    for root in sys.argv[1:] or sys.exit(__doc__):
        score(Site.open(Path(root)))
