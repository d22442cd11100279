"""A large generated site, the same for Wearout and its peers."""

import os
import time
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

COMPONENTS = ("bearing", "seal", "impeller", "coupling", "winding")
ORDERS_PER_ASSET = 25
ASSETS_PER_CLASS = 100
START, AS_OF = np.datetime64("2015-01-01T00:00:00"), "2025-01-01"
PLANNED_COST, FAILURE_COST = 300, 3000
SETTINGS = (
    f"[site]\nrecords_start = 2015-01-01\n[defaults]\nplanned_cost = {PLANNED_COST}\nfailure_cost = {FAILURE_COST}\n"
)


def write_fleet(root: Path, orders: int, seed: int = 1, flawed: bool = False) -> None:
    """About `orders` work orders over ten years. A million come from 40,000 assets in 2,000 groups.

    Where `flawed`, a third of the groups change design after five years, and in another third repairs often fail early.
    """
    generator = np.random.default_rng(seed)
    assets = orders // ORDERS_PER_ASSET
    names = pa.array([f"A{number:07}" for number in range(assets)])
    classes = np.arange(assets) // ASSETS_PER_CLASS
    slots = np.arange(assets * len(COMPONENTS))
    asset, component = np.divmod(slots, len(COMPONENTS))
    group = classes[asset] * len(COMPONENTS) + component
    shape = generator.uniform(1.2, 3.5, group.max() + 1)[group]
    scale = generator.uniform(15_500, 23_000, group.max() + 1)[group]
    end = (np.datetime64(AS_OF) - START) / np.timedelta64(1, "h")

    clock, rounds = np.zeros(len(slots)), []
    while len(slots):
        life = scale[slots] * generator.weibull(shape[slots])
        if flawed:
            life *= np.where((group[slots] % 3 == 0) & (clock > end / 2), 0.6, 1)
            life *= np.where((group[slots] % 3 == 1) & (generator.random(len(slots)) < 0.15), 0.05, 1)
        life = np.maximum(life, 48)
        planned = scale[slots] * generator.uniform(0.9, 2.0, len(slots))
        reported = clock + np.minimum(life, planned)
        clock = reported + generator.uniform(2, 20, len(slots))
        inside = clock < end
        rounds.append((slots[inside], reported[inside], clock[inside], (life < planned)[inside]))
        slots, clock = slots[inside], clock[inside]
    slot, reported, completed, failed = (np.concatenate(parts) for parts in zip(*rounds, strict=True))
    by_date = np.argsort(reported)
    slot, reported, completed, failed = slot[by_date], reported[by_date], completed[by_date], failed[by_date]

    parts = pa.array(COMPONENTS).take(component[slot])
    work_orders = {
        "work_order_id": np.arange(len(slot)) + 10_000_000,
        "asset_id": names.take(asset[slot]),
        "work_type": pa.array(["replacement", "failure"]).take(failed.astype(int)),
        "reported_at": START + (reported * 3600).astype("timedelta64[s]"),
        "completed_at": START + (completed * 3600).astype("timedelta64[s]"),
        "component": parts,
        "cost": generator.lognormal(6, 0.5, len(slot)).round(2),
        "description": pc.binary_join_element_wise(
            pa.array(["Replace", "Failed"]).take(failed.astype(int)), parts, " "
        ),
    }
    register = {
        "asset_id": names,
        "asset_class": [f"class{number:04}" for number in classes],
        "installed_at": np.full(assets, START),
    }
    (root / "inbox").mkdir(parents=True)
    (root / "wearout.toml").write_text(SETTINGS)
    for name, columns in (("work_orders", work_orders), ("assets", register)):
        path = root / "inbox" / f"{name}.csv"
        pyarrow.csv.write_csv(pa.table(columns), path, pyarrow.csv.WriteOptions(quoting_style="none"))
        os.utime(path, (time.time() - 60,) * 2)
