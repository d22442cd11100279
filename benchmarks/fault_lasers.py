"""The ranking on real degradation: fifteen GaAs lasers, which fail at a 10% rise in current (Meeker and Escobar)."""

import tempfile
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from reliability_core.scoring import brier_score, r_precision
from tests.support.analysis import analyse
from tests.support.shared_data import DATA
from tests.support.sites import write_site
from wearout.tasks.foundations.site import Site

START = date(2020, 1, 1)
SETTINGS = '[parameters.current_rise]\ndirection = "rising"\nalarm = 2\nfailure = 10\n'
DAYS = (84, 105, 115, 126, 136)
"""Just after the readings at 2,000 to 3,250 hours. The test ended at 4,000, which covers the last horizon."""


def write_lasers(root: Path, published: Path) -> Site:
    """The readings alone: no laser has failed by the last of `DAYS`."""
    readings = pd.read_csv(published / "gaas_laser.csv")
    inspected_at = pd.Timestamp(START) + pd.to_timedelta(readings["age"], unit="h")
    table = {
        "asset_id": readings["unit"],
        "inspected_at": inspected_at,
        "parameter": "current_rise",
        "value": readings["value"],
    }
    return write_site(root, SETTINGS, inspections=pd.DataFrame(table).to_csv(index=False))


def rank_lasers(site: Site, published: Path, day: int) -> pd.DataFrame:
    """The ranking on a day, with the days left to each crossing: as seen, or else by the line through all readings."""
    analysis = analyse(site, (START + timedelta(days=day)).isoformat())
    ranking = analysis.db.sql("from risk_ranking order by risk_rank").df()
    analysis.db.close()
    times = pd.read_csv(published / "gaas_laser_pseudo_times.csv", dtype={"unit": str}).set_index("unit")
    return ranking.assign(days_left=ranking["asset_id"].map(times["t_crossing_else_line"]) / 24 - day)


def main() -> None:
    published = DATA / "published"
    if not published.is_dir():
        print(f"Skipped: the laser data are not in {published}.")
        return
    print("hours  listed  failed in 30 days   Brier  top ranks  median error in life left  inside 80% range")
    with tempfile.TemporaryDirectory() as folder:
        site = write_lasers(Path(folder), published)
        for day in DAYS:
            ranking = rank_lasers(site, published, day)
            left = ranking["days_left"]
            case = ranking["failure_probability"].to_numpy(), (left <= 30).to_numpy()
            top = "-" if np.isnan(r_precision(*case)) else f"{r_precision(*case):.0%}"
            error = (ranking["remaining_life_days"] / left - 1).abs().median()
            inside = left.between(ranking["remaining_life_lower_days"], ranking["remaining_life_upper_days"]).mean()
            counts = f"{day * 24:>5}{len(left):>8}{(left <= 30).sum():>19}"
            print(f"{counts}{brier_score(*case):>8.3f}{top:>11}{error:>27.0%}{inside:>18.0%}")


if __name__ == "__main__":
    main()
