"""A system as the flat records that the compiled simulation works on."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliability_core.arrays import FloatArray
from reliability_core.distributions import Lifetime, Weibull
from reliability_core.systems import tabulation
from reliability_core.systems.model import Asset, Part, System, common_cause_families, crew_pools, duties, members_up

Record = Any
Records = NDArray[Any]

NEVER, UNDRAWN = math.inf, -1.0
"""The time of what will not happen, and of what is drawn only when it is needed."""

# How a system hands out its duty, what an asset is doing, and why it stopped.
ALL_RUN, STANDBY, ALTERNATING = range(3)
WORKING, HIDDEN_FAILURE, AWAITING_CREW, IN_REPAIR = range(4)
CAUSES = ("wear", "detected_fault", "idle", "failed_start", "common_cause", "planned")
WEAR, DETECTED_FAULT, IDLE, FAILED_START, COMMON_CAUSE, PLANNED = range(len(CAUSES))


def _record(counts: str = "", whole: str = "", real: str = "", bits: str = "") -> np.dtype[Any]:
    """Counts are unsigned, which spares the compiled code its checks for negative indexes."""
    kinds = {"u4": counts, "i8": whole, "f8": real, "u8": bits}
    return np.dtype([(name, kind) for kind, names in kinds.items() for name in names.split()], align=True)


PART = _record(
    counts="asset minimal under_repair wears table overdue",
    whole="family",
    # What it is. `life_today` is its age past the threshold.
    real="scale threshold age hazard_today life_today repair_hours repair_sigma idle_rate "
    "fault_rate interval replacement_hours common_share "
    # Its state. `fails_at` and `due_at` are on its asset's running clock, and `idle_fails_at` on the idle clock.
    "hazard life fails_at due_at idle_fails_at fault_at "
    # What it has caused.
    "outages outage_hours downtime",
)
# Assets come first and then systems, each after its members. `first` and `end` bound its parts or its members.
# An asset is `critical` if the system stops with it, and `switches` if its stopping can change another's duty.
NODE = _record(
    counts="first end required rule critical switches up members_up has_fault status part cause",
    whole="pool ticket",
    real="idle_ageing start_failure test_interval duty_today duty wanted ran idled since next_at",
)
# `part` and `cause` are of the latest stop. `unsettled` says that duties may have to change.
RUN = _record(
    counts="repairs unsettled called deferred part cause logged",
    whole="assets max_events events failures replacements tickets",
    real="hours",
    bits="random",
)
POOL = _record(whole="crews free waiting")
PERIOD = _record(real="downtime outages")
MISSION = _record(real="downtime failed_at")
OUTAGE = _record(whole="mission part cause", real="start duration")


@dataclass(frozen=True)
class Layout:
    """Parts are in the order of `system.assets` and their `parts`. The last node is the system itself."""

    parts: Records
    nodes: Records
    members: NDArray[np.uint32]
    pools: Records
    tables: FloatArray
    assets: int


@lru_cache(maxsize=32)
def lay_out(system: System) -> Layout:
    """The records of a system."""
    owners = crew_pools(system)
    pools = [pool for pool in dict.fromkeys(owners.values()) if pool is not None]
    family = {key: number for number, members in enumerate(common_cause_families(system)) for key in members}
    numbers = {member: number for number, member in enumerate((*system.assets, *system.systems))}
    duty = duties(system, [asset for asset in system.assets if asset.under_repair])
    switching = {asset for block in system.systems if block.switches for asset in block.assets}
    tables: dict[tuple[type[Lifetime], float], int] = {}
    parts: list[dict[str, float]] = []
    nodes: list[dict[str, float]] = []
    members: list[int] = []
    for asset in system.assets:
        pool = owners[asset]
        role = {"pool": -1 if pool is None else pools.index(pool), "switches": asset in switching}
        nodes.append(_asset(system, asset, len(parts)) | role | {"duty_today": duty[asset]})
        for part in asset.parts:
            place = {"asset": numbers[asset], "family": family.get((asset, part), -1)}
            parts.append(_part(part) | _life(part, tables) | place)
    for block in system.systems:
        rule = ALL_RUN if not block.switches else STANDBY if block.structure == "standby" else ALTERNATING
        first = len(members)
        members += [numbers[member] for member in block.members]
        nodes.append({"first": first, "end": len(members), "required": block.required, "rule": rule})
    return Layout(
        _records(parts, PART),
        _records(nodes, NODE),
        np.array(members, dtype=np.uint32),
        _records([{"crews": pool.crews or 0} for pool in pools], POOL),
        np.array([tabulation.minus_log(), *(tabulation.age_at_hazard(*key) for key in tables)]),
        len(system.assets),
    )


def _records(rows: list[dict[str, float]], record: np.dtype[Any]) -> Records:
    blank = dict.fromkeys(record.names or (), 0.0)
    return np.array([tuple((blank | row).values()) for row in rows], dtype=record)


def _asset(system: System, asset: Asset, first: int) -> dict[str, float]:
    planned = any(part.stops_by_plan for part in asset.parts)
    return {
        "first": first,
        "end": first + len(asset.parts),
        "critical": planned and not members_up(system, [asset])[system],
        "idle_ageing": asset.idle_ageing,
        "start_failure": asset.start_failure_probability,
        "test_interval": asset.test_interval_hours or 0.0,
    }


def _part(part: Part) -> dict[str, float]:
    return {
        "age": part.age,
        "minimal": part.minimal_repair,
        "under_repair": part.under_repair,
        "repair_hours": part.repair_hours,
        "repair_sigma": -1.0 if part.repair_sigma is None else part.repair_sigma,
        "idle_rate": part.idle_failure_rate,
        "fault_rate": part.fault_rate,
        "interval": part.replacement_interval,
        "replacement_hours": part.replacement_hours,
        "common_share": part.common_cause_share,
    }


def _life(part: Part, tables: dict[tuple[type[Lifetime], float], int]) -> dict[str, float]:
    life = part.life
    if life is None:
        return {}
    family = Weibull if isinstance(life, Weibull) else type(life)  # An exponential is made without a shape.
    return {
        "wears": True,
        "table": tables.setdefault((family, float(life.shape)), 1 + len(tables)),
        "scale": float(life.scale),
        "threshold": float(life.threshold),
        "hazard_today": part.hazard_today,
        "life_today": max(part.age - float(life.threshold), 0.0),
    }
