"""A year of nightly runs, each with one new export. Time and disk should grow no faster than the records.

Every stage is called directly, without Prefect: python -m benchmarks.nights [NIGHTS]
"""

import random
import statistics
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

from tests.support.publishing import publish_site, whole_run
from tests.support.small_plant import AS_OF, PUMPS, add_orders, small_plant
from wearout.tasks.foundations.site import Site

ORDERS_A_NIGHT = 20
FAILURES_A_NIGHT = 0.03
REMEMBERING = ("changes", "work_list", "interval_history", "risk_history", "availability_history")
HELD = ("pm_intervals", "pm_schedule", "forecast")
"""These follow from `held_interval`, which remembers earlier runs too."""


def megabytes(path: Path) -> float:
    files = [path] if path.is_file() else [file for file in path.rglob("*") if file.is_file()]
    return sum(file.stat().st_size for file in files) / 1e6


def add_export(site: Site, day: date, draw: random.Random) -> None:
    kinds = ["failure" if draw.random() < FAILURES_A_NIGHT else "ignore"] + ["ignore"] * (ORDERS_A_NIGHT - 1)
    rows = [f"{day:%y%m%d}{n:02},{draw.choice(PUMPS)},{kind},{day} 08:00,seal,Round" for n, kind in enumerate(kinds)]
    add_orders(site, f"orders-{day}.csv", *rows)


def main(nights: int = 365) -> None:
    with tempfile.TemporaryDirectory() as folder:
        site, draw = small_plant(Path(folder) / "nightly" / "plant"), random.Random(1)
        day, period = date.fromisoformat(AS_OF), max(nights // 12, 1)
        publish_site(site, AS_OF)
        seconds: list[float] = []
        print("night  CPU s  ratio  inbox MB  warehouse MB  published MB  state MB")
        for night in range(1, nights + 1):
            add_export(site, day, draw)
            day += timedelta(days=1)
            started = time.process_time()
            run = publish_site(site, str(day))
            seconds.append(time.process_time() - started)
            if night % period == 0 or night == nights:
                first, latest = statistics.median(seconds[:period]), statistics.median(seconds[-period:])
                sizes = [megabytes(path) for path in (site.inbox, site.warehouse, site.published / "runs", site.state)]
                columns = "{:8.2f}  {:12.1f}  {:12.1f}  {:8.3f}".format(*sizes)
                print(f"{night:5}  {latest:5.2f}  {latest / first:5.2f}  {columns}", flush=True)

        afresh = small_plant(Path(folder) / "afresh" / "plant")
        for export in site.inbox.glob("orders-*.csv"):
            (afresh.inbox / export.name).hardlink_to(export)
        expected, found = whole_run(publish_site(afresh, str(day))), whole_run(run)
        different = [name for name in expected if name not in REMEMBERING + HELD and found[name] != expected[name]]
        if different:
            sys.exit(f"These tables differ from those of a run from scratch: {', '.join(different)}")
        print("The last night's tables equal those of a run from scratch.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
