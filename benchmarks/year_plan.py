"""The year's plan for about 5,000 jobs: its distance from the solver's bound, and what it adds to the site's night."""

import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import duckdb

from benchmarks.fleet import AS_OF, SETTINGS, write_fleet
from tests.support.sites import COMMAND

ORDERS = 16_000
MOST_GAP, MOST_ADDED = 0.02, 0.5
HOURS = {"bearing": 6, "seal": 3, "impeller": 11, "coupling": 2, "winding": 14}
SHUTDOWNS = """
[[shutdowns]]
name = "spring"
start = 2025-04-07
end = 2025-04-27
[[shutdowns]]
name = "autumn"
start = 2025-10-06
end = 2025-10-26
"""


def limits(site: Path) -> str:
    """Crews with a twentieth to spare over the year, two shutdowns, and a budget 3% short of the need."""
    settings = ""
    for (name,) in published(site, "select distinct asset_class from year_plan order by 1"):
        for component, hours in HOURS.items():
            crew = "electrical" if component == "winding" else "mechanical"
            settings += f'[classes.{name}.components.{component}]\ncrew = "{crew}"\nlabour_hours = {hours}\n'
            settings += "needs_shutdown = true\n" * (component == "impeller" and name.endswith("0"))
    jobs = dict(published(site, "select component, count(*) from year_plan group by 1"))
    electrical = jobs["winding"] * HOURS["winding"]
    mechanical = sum(count * HOURS[component] for component, count in jobs.items()) - electrical
    for crew, hours in ("mechanical", mechanical), ("electrical", electrical):
        settings += f"[crews.{crew}]\nhours_per_week = {round(1.05 * hours / 52)}\n"
    ((need,),) = published(site, "select sum(cash_cost) from budget")
    return SETTINGS.replace("[site]", f"[site]\nbudget = {round(0.97 * need)}") + settings + SHUTDOWNS


def published(site: Path, sql: str) -> list[tuple]:
    with duckdb.connect(site / "published/current/results.duckdb", read_only=True) as db:
        return db.execute(sql).fetchall()


def night(site: Path) -> float:
    """Processor seconds, which other work on the machine does not change."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([COMMAND, "run", site, "--as-of", AS_OF], check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        free, limited = Path(folder, "free"), Path(folder, "limited")
        write_fleet(free, ORDERS)
        shutil.copytree(free, limited)
        usual = night(free)
        (limited / "wearout.toml").write_text(limits(free))
        added = night(limited) / usual - 1
        ((jobs, deferred, gap, reason),) = published(
            limited, "select jobs, deferred_jobs, gap, reason from year_plan_summary"
        )
    print(f"{jobs:,} jobs, {deferred:,} deferred, within {gap:.2%} of the bound. {reason}")
    print(f"The limits add {added:.0%} to a night of {usual:.1f} processor seconds.")
    if gap > MOST_GAP or added > MOST_ADDED:
        sys.exit("The plan misses its targets.")


if __name__ == "__main__":
    main()
