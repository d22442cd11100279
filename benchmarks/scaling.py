"""How a run grows: a small site's fixed cost, a night that adds 1%, and ten times the orders."""

import json
import shutil
import tempfile
from pathlib import Path

import duckdb

from benchmarks.fleet import write_fleet
from benchmarks.whole_run import ORDERS, print_stages, run_site, stage_seconds

COMPARED = ("lives", "fits", "pm_policies", "forecast")


def fixed_cost(folder: Path) -> None:
    write_fleet(folder, 2500)
    first, second = run_site(folder), run_site(folder)
    print(f"A site of 2,500 orders: {first.seconds:.1f} s the first time, {second.seconds:.1f} s with no new file.")


def one_more_night(scratch: Path, site: Path) -> None:
    """`scratch` has been run on all the orders. `site` gets the last 1% of them a night later."""
    shutil.copytree(scratch / "inbox", site / "inbox")
    shutil.copy(scratch / "wearout.toml", site)
    orders = site / "inbox" / "work_orders.csv"
    heading, *rows = orders.read_text().splitlines(keepends=True)
    split = len(rows) * 99 // 100
    orders.write_text("".join([heading, *rows[:split]]))
    run_site(site)
    (site / "inbox" / "work_orders_tonight.csv").write_text("".join([heading, *rows[split:]]))
    night = run_site(site)
    results = json.loads((site / "published" / "current" / "validations.json").read_text())
    validated = sum(result["rows_validated"] for result in results if "tonight" in result["source_file"])
    stages = stage_seconds(site)
    # The forecast follows `held_interval`, which remembers the night before. So compare a run that has none to follow.
    shutil.rmtree(site / "published")
    run_site(site)
    for table in COMPARED:
        one, other = (str(root / "published" / "current" / f"{table}.parquet") for root in (scratch, site))
        rows_of = "select * exclude (site, run_id) from read_parquet(?)"
        assert not duckdb.execute(f"({rows_of} except all {rows_of}) limit 1", [one, other]).fetchall(), table
    print(f"A night that adds 1%: {night.seconds:.1f} s, validating {validated:,} rows; tables as from scratch.")
    print_stages(stages)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        fixed_cost(folder / "small")
        write_fleet(folder / "one", ORDERS)
        one = run_site(folder / "one")
        one_more_night(folder / "one", folder / "nightly")
        write_fleet(folder / "ten", 10 * ORDERS)
        ten = run_site(folder / "ten")
        print(
            f"Ten million orders: {ten.seconds:.0f} s, {ten.seconds / one.seconds:.1f} times one million's "
            f"{one.seconds:.1f} s, in {ten.peak_gib:.1f} GiB."
        )
        print_stages(stage_seconds(folder / "ten"))


if __name__ == "__main__":
    main()
