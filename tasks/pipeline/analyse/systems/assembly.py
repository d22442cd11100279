"""From rows to the model of a system. The nightly run and `wearout what-if` build it from the same columns."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import cast

from reliability_core.distributions import Lifetime, lifetime
from reliability_core.systems.model import Asset, Member, Part, Structure, System
from wearout.tasks.pipeline.analyse.systems.structure import Definition, Row


@dataclass(frozen=True)
class Model:
    """A system, and its rows of `system_components` in the order of its assets and their parts."""

    system: System
    rows: list[Row]


def build_model(name: str, shapes: Mapping[str, Definition], rows: Mapping[str, list[Row]]) -> Model:
    """The system of a name, given each asset's rows of `system_components`."""
    system = build_system(name, shapes, lambda asset: _build_asset(rows[asset]))
    return Model(system, [row for asset in system.assets for row in rows[asset.name]])


def build_system(name: str, shapes: Mapping[str, Definition], asset_of: Callable[[str], Asset]) -> System:
    """The system of a name. Whatever it reaches twice is built once."""
    built: dict[str, Member] = {}

    def build(member: str) -> Member:
        if member not in built and member in shapes:
            shape = shapes[member]
            members = [build(inner) for inner in shape.members]
            built[member] = System(member, cast(Structure, shape.structure), members, shape.required or 1, shape.crews)
        elif member not in built:
            built[member] = asset_of(member)
        return built[member]

    return cast(System, build(name))


def _build_asset(rows: Sequence[Row]) -> Asset:
    first = rows[0]
    return Asset(
        first["asset_id"],
        [_build_part(row) for row in rows],
        first["idle_ageing"],
        first["start_failure_probability"],
        first["test_interval_hours"],
        first["asset_class"],
    )


def _build_part(row: Row) -> Part:
    """The mathematics works in hours on duty, so every age is divided by the usage."""
    usage = row["usage_per_hour"]
    life = None
    if usage and row["distribution"]:
        life = _life(row["distribution"], row["shape"], row["scale"] / usage, row["threshold"] / usage)
    return Part(
        f"{row['component']} ({row['position']})" if row["position"] else row["component"],
        life,
        age=row["age"] / usage if usage else 0.0,
        repair_hours=math.nan if row["repair_hours"] is None else row["repair_hours"],
        repair_sigma=row["repair_sigma"],
        idle_failure_rate=row["idle_failure_rate"],
        fault_rate=row["fault_rate"],
        under_repair=row["under_repair"],
        minimal_repair=row["minimal_repair"],
        replacement_interval=row["replacement_interval"] / usage if usage and row["replacement_interval"] else math.inf,
        replacement_hours=row["replacement_hours"] or 0.0,
        common_cause_share=row["common_cause_share"],
    )


@lru_cache(maxsize=4096)
def _life(distribution: str, shape: float, scale: float, threshold: float) -> Lifetime:
    return lifetime(distribution, shape, scale, threshold)
