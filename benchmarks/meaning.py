"""Reading the meaning of a million orders, against a bare read_csv of the same rows."""

import csv
import random
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from wearout.tasks.foundations.database import connect, literal
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.ingest import read_file
from wearout.tasks.pipeline.meaning import interpret

PARTS = ["seal", "bearing", "impeller", "coupling", "belt", "hose", "valve", "gasket", "filter", "sensor", "shaft"]
MACHINES = ["pump", "motor", "fan", "gearbox", "compressor", "conveyor", "engine"]
SENTENCES = [
    "Replace {side}{part} on {machine} {tag}",
    "{side}{machine} {part} leaking {tag}",
    "{tag} {machine} noisy, {side}{part} replaced",
    "Repair {side}{part} - {tag}",
]
SIDES = ["", "", "LH ", "R/H ", "DE "]


def write_orders(path: Path, orders: int, tags: str) -> list[str]:
    """Orders whose texts differ by `nothing`, by `numbers` or by made-up `words`. Returns each one's true part."""
    draw = random.Random(1)
    words = ["".join(draw.choices("bcdfgkmqvxz", k=7)) for _ in range(20_000)]
    parts = draw.choices(PARTS, k=orders)
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["asset_id", "work_type", "reported_at", "description"])
        for row, part in enumerate(parts):
            tag = {"nothing": "", "numbers": f"(WO {row + 10**6})", "words": f"({draw.choice(words)})"}[tags]
            text = draw.choice(SENTENCES).format(
                side=draw.choice(SIDES), part=part, machine=draw.choice(MACHINES), tag=tag
            )
            writer.writerow([f"A{row % 40_000}", "CM", "2024-05-01", text])
    return parts


def main(orders: int = 1_000_000) -> None:
    for tags in ("nothing", "numbers", "words"):
        with TemporaryDirectory() as folder, connect() as db:
            path = Path(folder) / "orders.csv"
            parts = write_orders(path, orders, tags)
            start = time.process_time()
            db.execute(f"create table bare as from read_csv({literal(path)})")
            bare = time.process_time() - start
            (sheet,) = read_file(db, path, path.name, Settings()).sheets
            start = time.process_time()
            interpret(db, sheet, Settings())
            spent = time.process_time() - start
            found = db.sql(f"select component from {sheet.table} order by source_row").fetchall()
            assert [component for (component,) in found] == parts, "the components read are not those written"
            (distinct,) = db.sql("select count(distinct description) from bare").fetchall()[0]
            print(f"texts differ by {tags} ({distinct:,} distinct): {spent:.1f} s of CPU, {spent / bare:.1f}x read_csv")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
