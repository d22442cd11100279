"""What a system is made of: parts in series make an asset, and assets and systems make larger systems.

Time is in hours. An asset or system that stands in two branches is the same object in both, and is one thing.
"""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, get_args

from reliability_core.arrays import FloatArray
from reliability_core.distributions import Lifetime, Weibull

Structure = Literal["series", "parallel", "standby", "alternating"]


@dataclass(frozen=True, eq=False)
class Part:
    """One component. Its life, age and replacement interval are in hours of running."""

    name: str
    life: Lifetime | None
    """None for a part that does not wear."""
    age: float = 0.0
    repair_hours: float = math.nan
    """Mean repair time. NaN leaves the figures with repairs unknown."""
    repair_sigma: float | None = None
    """None for exponential repair times; else they are lognormal with this deviation, so 0 makes them fixed."""
    idle_failure_rate: float = 0.0
    fault_rate: float = 0.0
    """Failures per calendar hour from a detected fault, on top of wear, until the part is renewed."""
    under_repair: bool = False
    minimal_repair: bool = False
    replacement_interval: float = math.inf
    replacement_hours: float = 0.0
    common_cause_share: float = 0.0
    """The beta factor, among parts of this name on redundant assets of the same kind."""

    def __post_init__(self) -> None:
        amounts = (self.age, self.idle_failure_rate, self.fault_rate, self.replacement_hours)
        if not all(0 <= amount < math.inf for amount in amounts) or self.repair_hours < 0:
            raise ValueError(f"Part {self.name}: ages, rates and hours must be zero or more.")
        if not (self.replacement_interval > 0 and 0 <= self.common_cause_share <= 1):
            raise ValueError(
                f"Part {self.name}: the interval must be above 0, and the common-cause share within 0 and 1."
            )
        if self.life is not None and (
            self.life.scale.ndim or not math.isfinite(float(self.life.shape) + float(self.life.scale))
        ):
            raise ValueError(f"Part {self.name}: the life must be one distribution, with known parameters.")

    @cached_property
    def hazard_today(self) -> float:
        """The cumulative hazard at today's age."""
        return 0.0 if self.life is None else float(self.life.cumulative_hazard(self.age))

    @cached_property
    def constant_rate(self) -> float | None:
        """Failures per running hour, if age makes no difference to it."""
        if self.life is None:
            return 0.0
        constant = isinstance(self.life, Weibull) and self.life.shape == 1 and self.life.threshold == 0
        return 1 / float(self.life.scale) if constant else None

    @property
    def stops_by_plan(self) -> bool:
        return self.replacement_interval < math.inf and self.replacement_hours > 0

    def hazard_over(self, running_hours: FloatArray) -> FloatArray:
        """The hazard from wear that so many more hours of running add."""
        if self.life is None or self.constant_rate is not None:
            return (self.constant_rate or 0.0) * running_hours
        return self.life.cumulative_hazard(self.age + running_hours) - self.hazard_today


@dataclass(frozen=True, eq=False)
class Asset:
    """Parts in series. While one is being repaired, the others do not wear."""

    name: str
    parts: Sequence[Part]
    idle_ageing: float = 0.0
    """How fast it wears while it waits as a spare, as a share of running: 0 is cold standby and 1 is hot."""
    start_failure_probability: float = 0.0
    test_interval_hours: float | None = None
    """A failure while waiting stays hidden until the next test or call. With None it is noticed at once."""
    kind: str = ""

    def __post_init__(self) -> None:
        if not (self.parts and 0 <= self.idle_ageing <= 1 and 0 <= self.start_failure_probability <= 1):
            raise ValueError(f"Asset {self.name} needs a part, and shares and probabilities within 0 and 1.")
        if self.test_interval_hours is not None and not self.test_interval_hours > 0:
            raise ValueError(f"Asset {self.name}: the test interval must be above 0.")

    @property
    def assets(self) -> tuple["Asset", ...]:
        return (self,)

    @property
    def switched(self) -> bool:
        return False

    @cached_property
    def under_repair(self) -> bool:
        return any(part.under_repair for part in self.parts)

    @cached_property
    def idle_failure_rate(self) -> float:
        return sum(part.idle_failure_rate for part in self.parts)

    @cached_property
    def fault_rate(self) -> float:
        return sum(part.fault_rate for part in self.parts)


@dataclass(frozen=True, eq=False)
class System:
    """Up while `required` of its members are; a series needs them all.

    In `standby` the first `required` members that are up run, and the rest wait. In `alternating` the members
    that are up share that duty evenly. `crews` repair everything under the system, first come, first served.
    """

    name: str
    structure: Structure
    members: Sequence["Asset | System"]
    required: int = 1
    crews: int | None = None

    def __post_init__(self) -> None:
        if self.structure not in get_args(Structure):
            raise ValueError(f"System {self.name}: the structure must be one of {', '.join(get_args(Structure))}.")
        if self.structure == "series":
            object.__setattr__(self, "required", len(self.members))
        if not 1 <= self.required <= len(self.members) or (self.crews is not None and self.crews < 1):
            raise ValueError(f"System {self.name} must require from one to all of its members, and have a crew.")

    @cached_property
    def assets(self) -> tuple[Asset, ...]:
        """Every asset under it, once."""
        return tuple(dict.fromkeys(asset for member in self.members for asset in member.assets))

    @cached_property
    def systems(self) -> tuple["System", ...]:
        """Every system under it, once, each after those that it holds; and last, itself."""
        held = (system for member in self.members if isinstance(member, System) for system in member.systems)
        return (*dict.fromkeys(held), self)

    @property
    def redundant(self) -> bool:
        return self.required < len(self.members)

    @property
    def switches(self) -> bool:
        """Whether how hard one member runs depends on the others."""
        return self.redundant and self.structure in ("standby", "alternating")

    @cached_property
    def switched(self) -> bool:
        """Whether it, or any system under it, switches."""
        return any(system.switches for system in self.systems)


Member = Asset | System


def independent(members: Sequence[Member]) -> bool:
    """Whether no asset stands under two of the members."""
    assets = [asset for member in members for asset in member.assets]
    return len(assets) == len(set(assets))


def members_up(system: System, down: Collection[Asset]) -> dict[Member, bool]:
    """Whether the system and everything under it is up, while some assets are down."""
    up: dict[Member, bool] = {asset: asset not in down for asset in system.assets}
    for block in system.systems:
        up[block] = sum(up[member] for member in block.members) >= block.required
    return up


def duties(system: System, down: Collection[Asset] = ()) -> dict[Member, float]:
    """The share of time that everything under the system runs: 1 on duty, 0 waiting, and between in turns."""
    up = members_up(system, down)
    duty = dict.fromkeys(up, 0.0) | {system: 1.0}
    for block in reversed(system.systems):
        running = [member for member in block.members if up[member] or not block.switches]
        share = duty[block]
        if block.switches and block.structure == "standby":
            running = running[: block.required]
        elif block.switches and len(running) > block.required:
            share *= block.required / len(running)
        for member in running:
            duty[member] = max(duty[member], share)
    return duty


def crew_pools(system: System) -> dict[Asset, System | None]:
    """Whose crews repair each asset: the outermost system that names a number. None is unlimited."""
    pools: dict[Asset, System | None] = dict.fromkeys(system.assets)
    for block in system.systems:
        if block.crews is not None:
            pools.update(dict.fromkeys(block.assets, block))
    return pools


def common_cause_families(system: System) -> list[list[tuple[Asset, Part]]]:
    """The parts that one cause can strike together: like parts under their nearest redundant system that has two."""
    free = {(asset, part) for asset in system.assets for part in asset.parts if part.common_cause_share > 0}
    families = []
    for block in system.systems if free else ():
        alike: dict[tuple[str, str], list[tuple[Asset, Part]]] = {}
        for asset in block.assets if block.redundant else ():
            for part in asset.parts:
                if (asset, part) in free:
                    alike.setdefault((asset.kind, part.name), []).append((asset, part))
        for family in alike.values():
            if len(family) > 1:
                families.append(family)
                free.difference_update(family)
    return families


def rebuilt(system: System, change: Callable[[Member], Member | None]) -> System | None:
    """A copy with `change` applied to each asset and system, from the bottom up.

    A change to None takes the member out for good. The result is None if the system then cannot run.
    """
    new: dict[Member, Member | None] = {asset: change(asset) for asset in system.assets}
    for block in system.systems:
        members = [kept for member in block.members if (kept := new[member]) is not None]
        new[block] = change(replace(block, members=members)) if len(members) >= block.required else None
    result = new[system]
    return System(system.name, "series", [result]) if isinstance(result, Asset) else result
