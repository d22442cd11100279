"""How well the ranking foretells next month's failures, on simulated routes run through the real stages."""

import argparse
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.simulated_routes import AS_OF, FAILURE, SHAPES, Plant, write_routes
from reliability_core.scoring import brier_score, r_precision
from tests.support.analysis import analyse

MIXED = tuple(SHAPES)
KINDS = {name: (name,) for name in SHAPES} | {"mixed": MIXED}
PLANTS = {
    **{f"{name}, clean": Plant(shapes, noise=0.04, spikes=0, limit_scatter=0) for name, shapes in KINDS.items()},
    **{name: Plant(shapes) for name, shapes in KINDS.items()},
    "mixed, thin history": Plant(MIXED, classes=300, years=2),
    "mixed, monthly route": Plant(MIXED, route_days=30),
    "mixed, no failure limit": Plant(MIXED, knows_limit=False),
    "mixed, rough": Plant(MIXED, noise=0.15, spikes=0.01, limit_scatter=0.2),
}
REPORTED_SEEDS = (1001, 1002, 1003)
"""Seeds under 1000 were used while the method was being tuned."""

# The baseline is a straight line through the logarithms of the readings, from the one before detection.
RANKING = f"""
    with days as (
        select asset_id, ln(value) as level, hours_between(as_of(), inspected_at) / 24 as day
        from fault_readings join risk_ranking using (asset_id)
        qualify coalesce(lead(inspected_at) over (partition by asset_id order by inspected_at) >= detected_at, true)
    ),
    lines as (
        select asset_id, regr_slope(level, day) as slope, regr_intercept(level, day) as now from days group by all
    )
    select asset_id, failure_probability, ttfe_probability, remaining_life_lower_days, remaining_life_upper_days,
           hours_between(as_of(), limit_reached_at) / 24 as limit_days,
           case when slope > 0 and isfinite(slope) then (ln({FAILURE}) - now) / slope else 1e6 end as line_days
    from risk_ranking join lines using (asset_id) where failure_probability is not null"""


def rank_plant(plant: Plant, seed: int) -> dict[str, np.ndarray]:
    """The ranking of one plant, with each asset's true days left."""
    with tempfile.TemporaryDirectory() as folder:
        site, days_left = write_routes(Path(folder), plant, seed)
        analysis = analyse(site, AS_OF.isoformat())
        with analysis.reading("risk_ranking", "fault_readings") as work:
            ranking = work.arrays(RANKING)
        analysis.db.close()
    return ranking | {"days_left": np.array([days_left[asset] for asset in ranking["asset_id"]])}


def describe(name: str, rankings: list[dict[str, np.ndarray]]) -> str:
    """One line of scores, averaged over plants."""
    every = {column: np.concatenate([ranking[column] for ranking in rankings]) for column in rankings[0]}
    left = every["days_left"]
    line = f"{name:<25}{len(left):>7}{(left <= 30).sum():>7}{every['failure_probability'].sum():>9.0f}"
    for column in ("failure_probability", "ttfe_probability"):
        known = [~np.isnan(ranking[column]) for ranking in rankings]
        cases = [(r[column][rows], r["days_left"][rows] <= 30) for r, rows in zip(rankings, known, strict=True)]
        line += f"{np.mean([brier_score(*c) for c in cases]):>11.3f}{np.mean([r_precision(*c) for c in cases]):>6.0%}"
    line += f"{np.mean([r_precision(-r['line_days'], r['days_left'] <= 30) for r in rankings]):>14.0%}"
    inside = (every["remaining_life_lower_days"] <= left) & ~(every["remaining_life_upper_days"] < left)
    return line + f"{inside.mean():>10.0%}{(left < every['limit_days']).mean():>14.0%}"


def main(seeds: tuple[int, ...] = REPORTED_SEEDS) -> None:
    print("Targets: a Brier score of 0.08 or less, and 80% of the failures in as many top ranks.")
    print(f"{'':<25}   open failed expected      Brier   top TTFE Brier   top log-line, top 80% range  before limit")
    for name, plant in PLANTS.items():
        print(describe(name, [rank_plant(plant, seed) for seed in seeds]), flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", nargs="*", type=int, default=REPORTED_SEEDS)
    main(tuple(parser.parse_args().seeds))
