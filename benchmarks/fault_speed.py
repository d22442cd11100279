"""The time that the fault stages take on a million readings, beside a bare DuckDB read and sort of the same file."""

import argparse
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.simulated_routes import AS_OF, SHAPES, Plant, write_routes
from wearout.tasks.foundations.database import connect
from wearout.tasks.pipeline.analyse.graph import Analysis
from wearout.tasks.pipeline.analyse.stages import GRAPH
from wearout.tasks.pipeline.warehouse import load_inbox

READINGS_PER_ASSET = 3 * 365 / 14


def timed(work: Callable[[], object]) -> tuple[float, float]:
    """Seconds by the clock, and of processor time."""
    clock, processor = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - clock, time.process_time() - processor


def main(readings: int = 1_000_000, classes: int = 50) -> None:
    with tempfile.TemporaryDirectory() as folder:
        plant = Plant(tuple(SHAPES), assets=round(readings / READINGS_PER_ASSET), classes=classes)
        site, _ = write_routes(Path(folder), plant, seed=1001)
        bare = connect()
        sql = "create table sorted as from read_csv(?) order by asset_id, inspected_at"
        floor, _ = timed(partial(bare.execute, sql, [str(site.inbox / "readings.csv")]))
        times = {"loading": timed(partial(load_inbox, site))}
        analysis = Analysis(GRAPH, site, site.as_of(AS_OF))
        times |= {stage.name: timed(partial(stage, analysis)) for stage in GRAPH.stages}
        judged, ranked, still_open = analysis.db.execute(
            """select (select count(*) from inspections), (select count(*) from risk_ranking),
                      (select count(*) from detections where ended_by = 'open')"""
        ).fetchall()[0]
        analysis.db.close()
    assert ranked == still_open > 0
    print(f"{judged:,} readings in {classes} classes, {ranked:,} open detections. Target: about 10 s for a million.")
    for name in ("loading", "faults", "ranking"):
        clock, processor = times[name]
        print(f"{name:<8}{clock:6.1f} s, {processor:5.1f} s of processor time, {clock / floor:5.1f} x the bare read")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--readings", type=int, default=1_000_000)
    parser.add_argument("--classes", type=int, default=50)
    main(**vars(parser.parse_args()))
