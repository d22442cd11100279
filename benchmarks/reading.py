"""Reading a million work orders, against DuckDB's bare `read_csv` of the same file."""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from wearout.tasks.foundations.database import Connection, connect, literal
from wearout.tasks.foundations.settings import Settings, parse_settings
from wearout.tasks.pipeline.ingest import read_file

TARGET = 3.0
REPEATS = 3
ORDERS = """
    select 'WO' || i as work_order_id, 'P-' || i % 40000 as asset_id,
        ['failure', 'replacement', 'ignore'][i % 3 + 1] as work_type,
        timestamp '2015-01-01 06:00' + to_days(i * 37 % 3650) + to_seconds(i % 36000) as reported_at,
        reported_at + interval 2 hour as completed_at,
        ['seal', 'bearing'][i % 2 + 1] as component, hash(i) % 1000000 / 100 as cost,
        'Replace the part' || if(i % 4 = 0, ', drive end ', ' ') || i % 1000 as description
    from range({rows}) as numbers(i)
"""


def _best(job: Callable[[Connection], str], zone: str) -> tuple[float, float, list[tuple[object, ...]]]:
    """The least wall and processor time of a job that makes a table, and a checksum of that table."""
    walls, processors = [], []
    for _ in range(REPEATS):
        with connect() as db:
            wall, processor = time.perf_counter(), time.process_time()
            table = job(db)
            walls.append(time.perf_counter() - wall)
            processors.append(time.process_time() - processor)
            local = f"timezone({literal(zone)}, timezone('UTC', reported_at))"
            checksum = (
                f"select count(*), bit_xor(hash(work_order_id, asset_id, {local}, cost, description)) from {table}"
            )
            answer = db.execute(checksum).fetchall()
    return min(walls), min(processors), answer


def _compare(label: str, path: Path, settings: Settings, options: str = "") -> None:
    def bare(db: Connection) -> str:
        db.execute(f"create table bare as from read_csv({literal(path)}{options})")
        return "bare"

    bare_wall, bare_processor, expected = _best(bare, "UTC")
    wall, processor, answer = _best(
        lambda db: read_file(db, path, path.name, settings).sheets[0].table, settings.site.timezone
    )
    if answer != expected:
        raise SystemExit(f"{label}: the two readings differ")
    print(
        f"{label:<38} {wall:5.2f} s against {bare_wall:4.2f} s: "
        f"{wall / bare_wall:.1f}x ({processor / bare_processor:.1f}x in processor time)"
    )


def main(rows: int = 1_000_000) -> None:
    print(f"Reading {rows:,} work orders. The target for a clean CSV is {TARGET:g}x a bare read_csv.")
    with TemporaryDirectory() as folder, connect() as db:
        clean, american = Path(folder) / "clean.csv", Path(folder) / "american.csv"
        dates = "'%m/%d/%Y %H:%M:%S'"
        db.execute(f"create table orders as {ORDERS.format(rows=rows)}")
        db.execute(f"copy orders to {literal(clean)}; copy orders to {literal(american)} (timestampformat {dates})")
        _compare("clean CSV", clean, Settings())
        _compare("clean CSV, with a change of time zone", clean, parse_settings('site.timezone = "Europe/Berlin"'))
        _compare("month-first dates", american, Settings(), f", timestampformat = {dates}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
