"""Several plants in one command, on this machine and as whole sites on a Dask cluster of two local workers."""

import os
import shutil
import tempfile
from datetime import date
from pathlib import Path

from distributed import LocalCluster

from benchmarks.fleet import AS_OF, write_fleet
from benchmarks.nights import megabytes
from benchmarks.whole_run import print_stages, run_site, stage_seconds
from tests.support.publishing import whole_run
from wearout.tasks.commands.demo import write_plant

PLANTS = 6
ORDERS_OF_A_LARGE_PLANT = 100_000
COMPANY = 1000


def compare(label: str, plant: Path, address: str) -> None:
    """The nights that are timed find their exports loaded, as nearly all of a night's records are."""
    run_site(plant)
    here, there = (
        [shutil.copytree(plant, plant.parent / place / f"plant{n}", symlinks=True) for n in range(PLANTS)]
        for place in ("here", "there")
    )
    began = os.times()
    alone = run_site(*here).seconds
    ended = os.times()
    on_cluster = run_site(*there, "--dask", address).seconds
    assert whole_run(here[-1] / "published" / "current") == whole_run(there[-1] / "published" / "current")
    cpu = (ended.children_user + ended.children_system - began.children_user - began.children_system) / PLANTS
    disk = megabytes((here[-1] / "published" / "current").resolve())
    print(
        f"{PLANTS} {label}: {alone:.0f} s here, {on_cluster:.0f} s with Dask: {alone / on_cluster:.2f}x, same tables."
    )
    print(f"  One plant takes {cpu:.1f} s of CPU, and its run {disk:.0f} MB.")
    print(f"  {COMPANY:,} plants need {COMPANY * cpu / 3600:.1f} core-hours, and {COMPANY * disk / 1000:.0f} GB a run.")
    print_stages(stage_seconds(*here))


def main() -> None:
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with tempfile.TemporaryDirectory() as folder, LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        small, large = Path(folder) / "small" / "plant", Path(folder) / "large" / "plant"
        write_plant(small, date.fromisoformat(AS_OF))
        write_fleet(large, ORDERS_OF_A_LARGE_PLANT)
        compare("demo plants", small, cluster.scheduler_address)
        compare(f"plants of {ORDERS_OF_A_LARGE_PLANT:,} orders", large, cluster.scheduler_address)


if __name__ == "__main__":
    main()
