"""Long-run availability and the time between outages, with repairs, by equation."""

import math
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from reliability_core.distributions import Exponential
from reliability_core.systems.markov import build_chain
from reliability_core.systems.model import (
    Asset,
    Member,
    Part,
    System,
    common_cause_families,
    independent,
    members_up,
    rebuilt,
)
from reliability_core.systems.structure import NoExactFormError, chance_down, leaves_of, one_at_a_time

MAX_ASSETS_SHARING_CREWS = 14
"""The machine-repair queue lists every set of assets that can be down, which doubles with each asset."""


@dataclass(frozen=True)
class LongRun:
    """The share of time down, and unplanned outages per hour. The bounds are those of a simulation's sampling."""

    unavailability: float
    outage_rate: float
    unavailability_lower: float = math.nan
    unavailability_upper: float = math.nan
    converged: bool = True
    mtbf_lower: float = math.nan
    mtbf_upper: float = math.nan

    @property
    def availability(self) -> float:
        return 1 - self.unavailability

    @property
    def mtbf(self) -> float:
        """Hours up for each unplanned outage; NaN if there is none."""
        return self.availability / self.outage_rate if self.outage_rate > 0 else math.nan


def system_availability(system: System, mission_hours: float = 8760.0) -> LongRun:
    """The long run, with repairs. Raises `NoExactFormError` where only a simulation can tell.

    An asset alone has unavailability U = d / (1 + d), where d is the sum over its parts of stops per running hour
    times hours per stop. Independent members combine through `chance_down`, and the outage rate is the sum of each
    one's rate times its Birnbaum importance. Members that switch or share crews go through a Markov chain.
    A part that is only ever patched has no long run, so it is held at its mean failure rate over `mission_hours`.
    """
    system = settled(system, mission_hours)
    if any(math.isnan(part.repair_hours) for asset in system.assets for part in asset.parts):
        raise ValueError("Availability needs the repair_hours of every part.")
    if common_cause_families(system):
        raise NoExactFormError("members share a common cause")
    for asset in system.assets:
        if any(part.stops_by_plan for part in asset.parts) and members_up(system, [asset])[system]:
            raise NoExactFormError("planned replacements wait for a partner to be up")
    leaves = leaves_of(system, lambda block: block.switches or block.crews is not None)
    if system.crews is not None and system.crews >= len(system.assets):
        return system_availability(_without_crews(system), mission_hours)
    if leaves == [system] or not independent(leaves):
        return _dependent(system)
    each = [_alone(leaf) if isinstance(leaf, Asset) else system_availability(leaf, mission_hours) for leaf in leaves]
    down = chance_down(system, dict(zip(leaves, np.array([leaf.unavailability for leaf in each]), strict=True)))
    # A leaf's failure is an outage when the others are such that the system stands or falls with it.
    cases = chance_down(system, dict(zip(leaves, one_at_a_time([leaf.unavailability for leaf in each]), strict=True)))
    decisive = cases[: len(each)] - cases[len(each) :]
    return LongRun(float(down), float((decisive * [leaf.outage_rate for leaf in each]).sum()))


def settled(system: System, mission_hours: float) -> System:
    """The system once today's faults and repairs are behind it."""

    def settle(part: Part) -> Part:
        if part.minimal_repair and part.constant_rate is None and part.replacement_interval == math.inf:
            failures = float(part.hazard_over(np.asarray(mission_hours)))
            part = replace(part, life=Exponential(mission_hours / failures) if failures > 1e-300 else None)
        return replace(part, fault_rate=0.0, under_repair=False) if part.fault_rate or part.under_repair else part

    def change(member: Member) -> Member:
        return replace(member, parts=[settle(part) for part in member.parts]) if isinstance(member, Asset) else member

    parts = [part for asset in system.assets for part in asset.parts]
    return system if all(settle(part) is part for part in parts) else cast(System, rebuilt(system, change))


def renewal_rates(part: Part) -> tuple[float, float]:
    """Failures and planned replacements per running hour, in the long run.

    With replacement at age T they are F(T) / M and R(T) / M, where M is the integral of R from 0 to T.
    With minimal repair they are H(T) / T and 1 / T, and with no planned replacement 1 / mean life and 0.
    """
    interval = part.replacement_interval
    if part.life is None:
        return 0.0, 1 / interval
    if interval == math.inf:
        return 1 / float(part.life.mean()), 0.0
    if part.minimal_repair:
        return float(part.life.cumulative_hazard(interval)) / interval, 1 / interval
    cycle, failing = float(part.life.integrated_survival(interval)), float(part.life.failure_probability(interval))
    return failing / cycle, (1 - failing) / cycle


def _without_crews(system: System) -> System:
    return cast(System, rebuilt(system, lambda each: replace(each, crews=None) if isinstance(each, System) else each))


def _alone(asset: Asset) -> LongRun:
    """An asset that always runs and never waits for a crew: MTBF / (MTBF + MTTR), whatever the distributions."""
    failures = downtime = 0.0
    for part in asset.parts:
        failure_rate, replacement_rate = renewal_rates(part)
        failures += failure_rate
        downtime += failure_rate * part.repair_hours + replacement_rate * part.replacement_hours
    return LongRun(downtime / (1 + downtime), failures / (1 + downtime))


def _dependent(system: System) -> LongRun:
    parts = [part for asset in system.assets for part in asset.parts]
    alike = {(part.repair_hours, part.repair_sigma, part.stops_by_plan) for part in parts}
    small = len(system.assets) <= MAX_ASSETS_SHARING_CREWS
    if system.crews and small and not system.switched and alike == {(parts[0].repair_hours, None, False)}:
        return _sharing_crews(system, system.crews, parts[0].repair_hours)
    chain = build_chain(system, repairs=True)
    shares = chain.long_run()
    outage_rate = (shares[chain.up] * chain.rates[np.ix_(chain.up, ~chain.up)].sum(axis=1)).sum()
    return LongRun(float(shares[~chain.up].sum()), float(outage_rate))


def _sharing_crews(system: System, crews: int, repair_hours: float) -> LongRun:
    """The machine-repair queue. With exponential repairs of one mean it is exact for any life distributions."""
    count = len(system.assets)
    states, bits = np.arange(2**count), 2 ** np.arange(count)[:, None]
    is_down = (states & bits) > 0
    rates = np.array([[sum(renewal_rates(part)[0] for part in asset.parts)] for asset in system.assets])
    # Against unlimited crews, waiting makes a state with j assets down j! / (1 x 2 x ... x c x c x ...) as likely.
    jobs = np.arange(1, count + 1)
    waiting = np.concatenate(([1.0], np.cumprod(jobs / np.minimum(jobs, crews))))
    weights = np.where(is_down, rates * repair_hours, 1.0).prod(axis=0) * waiting[is_down.sum(axis=0)]
    shares = weights / weights.sum()
    down = chance_down(system, dict(zip(system.assets, is_down.astype(float), strict=True)))
    return LongRun(float((shares * down).sum()), float((shares * rates * (down[states | bits] - down)).sum()))
