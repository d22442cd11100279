"""Systems: the simulation against repyability's, and the nightly stage on 500 systems of ten assets.

Run as `python -m benchmarks.systems [SYSTEMS]`.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import numpy as np

from reliability_core.distributions import Weibull
from reliability_core.systems.model import Asset, Part, System
from reliability_core.systems.simulation import simulate_system
from tests.support.analysis import analyse
from tests.support.sites import write_site
from wearout.tasks.pipeline.analyse.systems import assess_systems, model_systems

YEARS = 5000
FIRST_YEAR_AVAILABILITY = 0.997304
AS_OF = date(2025, 1, 1)
CLASSES = 20


def quickest(work: Callable[[], Any], repeats: int) -> tuple[float, Any]:
    """The least CPU time of some runs, after one that loads and compiles, and the result."""
    result, times = work(), []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times), result


def race_the_pair() -> None:
    import surpyval
    from repyability import RepairableRBD

    pair = System(
        "pair", "parallel", [Asset(name, [Part("pump", Weibull(2.5, 1000), repair_hours=50)]) for name in "ab"]
    )
    ours, run = quickest(lambda: simulate_system(pair, 8760, missions=YEARS, threads=1), 15)
    print(f"{YEARS:,} years of a pair on one core: {1000 * ours:.1f} ms, availability {run.availability.value:.5f}")
    assert abs(run.availability.value - FIRST_YEAR_AVAILABILITY) < 2 * run.availability.half_width

    pump = {
        "reliability": surpyval.Weibull.from_params([1000, 2.5]),
        "repairability": surpyval.Exponential.from_params([1 / 50]),
    }
    diagram = RepairableRBD([("in", "a"), ("in", "b"), ("a", "out"), ("b", "out")], {"a": pump, "b": pump})
    for engine, note in (("auto", "as it comes"), ("numba", "with its optional compiled engine")):
        theirs, result = quickest(lambda e=engine: diagram.availability(8760, mc_samples=YEARS, seed=1, engine=e), 3)
        availability = result.uptimes.mean() / 8760
        print(f"  repyability {note}: {1000 * theirs:.0f} ms, availability {availability:.5f}: {theirs / ours:.1f}x")
        assert abs(availability - run.availability.value) < 3 * run.availability.half_width


def write_plant(root: Path, systems: int, nested: bool = True) -> Any:
    """Systems of ten assets with two wearing components each. If `nested`, every other one holds three more."""
    rng = np.random.default_rng(1)
    settings = ['[defaults]\nbefore_records = "original"\nidle_failure_rate = 2e-5\nstart_failure_probability = 0.01']
    for number in range(CLASSES):
        for component in ("seal", "bearing"):
            life = f"fixed = {{ shape = {rng.uniform(1.2, 3):.2f}, scale = {rng.uniform(8000, 40000):.0f} }}"
            repair = f"failure_downtime_hours = {rng.uniform(8, 72):.0f}"
            settings.append(f"[classes.class{number}.components.{component}]\n{life}\n{repair}")
    assets, listed = ["asset_id,asset_class,installed_at"], ["system_id,member,structure,required,crews"]
    for number in range(systems):
        name, ids = f"S{number}", [f"S{number}-{place}" for place in range(10)]
        assets += [
            f"{id},class{rng.integers(CLASSES)},{AS_OF - timedelta(days=int(rng.integers(30, 500)))}" for id in ids
        ]
        crews = rng.choice(["", "1", "2"])
        if number % 2 or not nested:
            structure, required = [("series", ""), ("parallel", 8), ("standby", 9)][number // 2 % 3]
            listed += [f"{name},{id},{structure},{required},{crews}" for id in ids]
            continue
        inner = {"standby,1": ids[:2], "alternating,1": ids[2:4], "parallel,2": ids[4:7]}
        listed += [f"{name}/{how[:3]},{id},{how}," for how, members in inner.items() for id in members]
        listed += [f"{name},{member},series,,{crews}" for member in [*(f"{name}/{how[:3]}" for how in inner), *ids[7:]]]
    return write_site(root, "\n".join(settings), assets="\n".join(assets), systems="\n".join(listed))


def time_the_stage(systems: int, nested: bool) -> None:
    with tempfile.TemporaryDirectory() as folder:
        analysis = analyse(write_plant(Path(folder), systems, nested), AS_OF.isoformat(), *model_systems.reads)
        start, start_cpu = time.perf_counter(), time.process_time()
        model_systems(analysis)
        assess_systems(analysis)
        wall, cpu = time.perf_counter() - start, time.process_time() - start_cpu
        rows, tight, worst = analysis.db.execute(
            "select count(availability), avg(converged::INT), max(abs(reliability - simulated_reliability)) "
            "from system_availability"
        ).fetchall()[0]
        analysis.db.close()
    kind = f"half of them nested, {rows} rows in all" if nested else "none nested"
    print(f"{systems} systems of ten assets, {kind}: {wall:.1f} s, {cpu:.1f} s of CPU")
    print(f"  {tight:.0%} as tight as asked; equation and simulation differ by at most {worst:.3f} in reliability")
    assert worst < 0.03


def main(systems: int = 500) -> None:
    race_the_pair()
    time_the_stage(systems, nested=False)
    time_the_stage(systems, nested=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
