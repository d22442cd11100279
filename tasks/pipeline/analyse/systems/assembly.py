"""From rows to the model of a system. The nightly run and `wearout what-if` both go through `read_models`."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Generic, TypeVar, cast

from reliability_core.distributions import Lifetime, lifetime
from reliability_core.systems.model import Asset, Member, Part, Structure, System
from wearout.tasks.foundations.database import Connection
from wearout.tasks.pipeline.analyse.systems.rows import Block, ModelledPart, read_rows

PartRow = TypeVar("PartRow", bound=ModelledPart)


@dataclass(frozen=True)
class Model(Generic[PartRow]):
    """A system, and the rows that it was built from, in the order of its assets and their parts."""

    block: Block
    system: System
    rows: list[PartRow]


def read_models(
    db: Connection, blocks: list[Block], table: str, kind: type[PartRow], only: str | None = None
) -> list[Model[PartRow]]:
    """Each system with parts in the night's `system_parts` or a published `system_components`, or `only` one."""
    sql = f"from {table} where system_id = coalesce($only, system_id) order by system_id, component, position"
    parts: dict[str, dict[str, list[PartRow]]] = {}
    for row in read_rows(db, kind, sql, only=only):
        parts.setdefault(row.system_id, {}).setdefault(row.asset_id, []).append(row)
    by_name = {block.name: block for block in blocks}

    def model(name: str) -> Model[PartRow]:
        system = build_system(name, by_name, lambda asset: _build_asset(parts[name][asset]))
        return Model(by_name[name], system, [row for asset in system.assets for row in parts[name][asset.name]])

    return [model(name) for name in parts]


def build_system(name: str, blocks: Mapping[str, Block], asset_of: Callable[[str], Asset]) -> System:
    """The system of a name. Whatever it reaches twice is built once."""
    built: dict[str, Member] = {}

    def build(member: str) -> Member:
        if member not in built and member in blocks:
            block = blocks[member]
            members = [build(inner) for inner in block.members]
            built[member] = System(member, cast(Structure, block.structure), members, block.required or 1, block.crews)
        elif member not in built:
            built[member] = asset_of(member)
        return built[member]

    return cast(System, build(name))


def _build_asset(rows: Sequence[ModelledPart]) -> Asset:
    first, parts = rows[0], [_build_part(row) for row in rows]
    standby = first.idle_ageing, first.start_failure_probability, first.test_interval_hours
    return Asset(first.asset_id, parts, *standby, kind=first.asset_class)


def _build_part(row: ModelledPart) -> Part:
    """The mathematics works in hours on duty, so every age is divided by the usage."""
    usage = row.usage_per_hour
    life = None
    if usage and row.distribution and row.scale is not None:
        life = _life(row.distribution, row.shape, row.scale / usage, (row.threshold or 0.0) / usage)
    return Part(
        f"{row.component} ({row.position})" if row.position else row.component,
        life,
        age=row.age / usage if usage else 0.0,
        repair_hours=math.nan if row.repair_hours is None else row.repair_hours,
        repair_sigma=row.repair_sigma,
        idle_failure_rate=row.idle_failure_rate,
        fault_rate=row.fault_rate,
        under_repair=row.under_repair,
        minimal_repair=row.minimal_repair,
        replacement_interval=row.replacement_interval / usage if usage and row.replacement_interval else math.inf,
        replacement_hours=row.replacement_hours or 0.0,
        common_cause_share=row.common_cause_share,
    )


@lru_cache(maxsize=4096)
def _life(distribution: str, shape: float, scale: float, threshold: float) -> Lifetime:
    return lifetime(distribution, shape, scale, threshold)
