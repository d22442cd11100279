"""A night of the demo plant, a million flawed orders and 500 systems, beside an earlier release on the same records.

Run as `python -m benchmarks.against_release TREE`, where TREE is a checkout of that release with its own .venv.
"""

import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.fleet import AS_OF, write_fleet
from benchmarks.whole_run import ORDERS, measure, print_stages, run_site, stage_seconds
from tests.support.sites import COMMAND

NIGHTS = 9
SYSTEMS = 500


def race_nights(release: Path, folder: Path) -> None:
    """Both run the release's demo plant, in turns. The first run loads and compiles, and is not timed."""
    theirs = release / ".venv" / "bin" / "wearout"
    measure(theirs, "demo", folder / "demo")
    sites = {theirs: folder / "release", COMMAND: folder / "now"}
    for command, site in sites.items():
        shutil.copytree(folder / "demo" / "inbox", site / "inbox")
        shutil.copy(folder / "demo" / "wearout.toml", site)
        measure(command, "run", site)
    nights = [[measure(command, "run", site).seconds for command, site in sites.items()] for _ in range(NIGHTS)]
    before, now = map(statistics.median, zip(*nights, strict=True))
    print(f"A night of the demo plant: {now:.1f} s; the release {before:.1f} s: {now / before:.2f} of its time.")
    print_stages(stage_seconds(sites[COMMAND]))


def race_flawed_fleet(release: Path, folder: Path, orders: int = ORDERS) -> None:
    """Many of its groups show a change of design or early failures, which is the slow case."""
    write_fleet(folder / "fleet", orders, flawed=True)
    theirs = shutil.copytree(folder / "fleet", folder / "their_fleet")
    before = measure(release / ".venv" / "bin" / "wearout", "run", theirs, "--as-of", AS_OF)
    now = run_site(folder / "fleet")
    ratio = now.seconds / before.seconds
    print(
        f"{orders:,} flawed orders: {now.seconds:.0f} s and {now.peak_gib:.1f} GiB: {ratio:.2f} of the release's time."
    )
    print_stages(stage_seconds(folder / "fleet"))
    print_stages(stage_seconds(theirs))


def systems_seconds(python: Path, tree: Path, nested: bool) -> float:
    """By that tree's own benchmark, which makes the same plant, after two systems have loaded the compiled code."""
    script = f"from benchmarks.systems import time_the_stage as timed; timed(2, False); timed({SYSTEMS}, {nested})"
    said = subprocess.run([python, "-c", script], cwd=tree, check=True, capture_output=True, text=True).stdout
    return float(re.findall(r"systems of ten assets.*?: ([\d.]+) s", said)[-1])


def race_systems(release: Path, nested: bool) -> None:
    before = systems_seconds(release / ".venv" / "bin" / "python", release, nested)
    now = systems_seconds(Path(sys.executable), Path(__file__).parent.parent, nested)
    kind = "half of them nested" if nested else "none nested"
    print(f"{SYSTEMS} systems, {kind}: {now:.1f} s; the release {before:.1f} s: {now / before:.2f} of its time.")


def main(release: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        race_nights(release, Path(folder))
        race_flawed_fleet(release, Path(folder))
    race_systems(release, nested=False)
    race_systems(release, nested=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve())
