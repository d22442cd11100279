"""A whole `wearout run` on a million orders, beside a script of pandas and relife that only fits and optimises."""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import duckdb
import psutil

from benchmarks.fleet import AS_OF, FAILURE_COST, PLANNED_COST, SETTINGS, write_fleet
from tests.support.sites import COMMAND
from wearout.tasks.pipeline.publish import read_manifest

ORDERS = 1_000_000
WITHOUT_CSV = '[publish]\nformats = ["duckdb", "parquet"]\n'


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_gib: float


def measure(*command: object) -> Cost:
    """Time a command from start to exit, and sample the memory of all its processes."""
    started, peak = time.perf_counter(), 0
    process = psutil.Popen([str(part) for part in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while True:
        try:
            code = process.wait(0.2)
            break
        except psutil.TimeoutExpired:
            try:
                peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(recursive=True)]))
            except psutil.NoSuchProcess:
                continue
    assert code == 0, f"{command} exited with {code}"
    return Cost(time.perf_counter() - started, peak / 2**30)


def run_site(*sites_and_options: object) -> Cost:
    return measure(COMMAND, "run", *sites_and_options, "--as-of", AS_OF)


def stage_seconds(*sites: Path) -> dict[str, float]:
    """Of their current runs: the median, where there are several."""
    runs = [read_manifest(site / "published" / "current")["stage_seconds"] for site in sites]
    return {name: statistics.median(run[name] for run in runs) for name in runs[0]}


def print_stages(stages: dict[str, float]) -> None:
    print("  Seconds by stage: " + ", ".join(f"{name} {taken:.1f}" for name, taken in stages.items() if taken >= 0.05))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        site, answers = Path(folder) / "fleet", Path(folder) / "peer.csv"
        write_fleet(site, ORDERS)
        lean = shutil.copytree(site, Path(folder) / "lean")
        (lean / "wearout.toml").write_text(SETTINGS + WITHOUT_CSV)
        peer = Path(__file__).with_name("peer_run.py")
        theirs = measure(sys.executable, peer, site, AS_OF, PLANNED_COST, FAILURE_COST, answers)
        ours, ours_lean = run_site(site), run_site(lean)
        with duckdb.connect(site / "published" / "current" / "results.duckdb", read_only=True) as db:
            ((groups, fits_differ, (usually, optima_differ)),) = db.execute(
                """select count(*),
                          max(greatest(abs(weibull_shape / peer.shape - 1), abs(weibull_scale / peer.scale - 1))),
                          quantile_cont(abs(optimal_interval / peer.interval - 1), [0.5, 0.99])
                              filter (fits.distribution = 'weibull')
                   from read_csv(?) as peer join fits using (asset_class, component)
                   join pm_policies using (asset_class, component)
                   where policy = 'cost'""",
                [str(answers)],
            ).fetchall()
        assert groups == 2000 and fits_differ < 1e-3, (groups, fits_differ)
        assert usually < 1e-3 and optima_differ < 1e-2, (usually, optima_differ)
        print(
            f"A whole run of {ORDERS:,} orders: {ours.seconds:.1f} s and {ours.peak_gib:.1f} GiB; pandas and relife "
            f"{theirs.seconds:.1f} s: {theirs.seconds / ours.seconds:.2f}x."
        )
        print(f"  {groups:,} Weibull fits agree within {fits_differ:.0e}; 99% of optima within {optima_differ:.0e}.")
        print_stages(stage_seconds(site))
        print(f"Without CSV files: {ours_lean.seconds:.1f} s: {theirs.seconds / ours_lean.seconds:.2f}x.")
        print_stages(stage_seconds(lean))


if __name__ == "__main__":
    main()
