"""Open faults in a redundant system: whether a partner would take over, and when a repair disturbs the least."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import FloatArray
from reliability_core.systems.model import Asset, Member, System, common_cause_families, duties, members_up
from reliability_core.systems.structure import chance_up
from reliability_core.thresholds import AS_GOOD_RATIO, AS_GOOD_WITHIN

MAX_DAYS = 366
"""A repair is never put off for more than a year."""
FAILURE_MOMENTS = 60
"""The points at which a failure is tried: two a day over the usual horizon."""


@dataclass(frozen=True)
class Fault:
    """An asset's open faults, as one job. NaN marks what is not known."""

    asset: Asset
    failure_rate: float
    failure_hours: float
    """How long the asset is down if it fails."""
    planned_hours: float
    """How long it is down if it is repaired in time."""
    deadline: float
    """Hours from now by which the fault alone asks for the repair."""


@dataclass(frozen=True)
class Cover:
    """`best_hour` is NaN where no date is better for the system than the fault's own."""

    uncovered_share: float
    best_hour: float = math.nan
    outage_probability: float = math.nan
    outage_probability_today: float = math.nan


def cover_faults(system: System, faults: Sequence[Fault], horizon_hours: float) -> list[Cover]:
    """The cover of each fault. Repairs are booked one by one, the likeliest failure first, so they do not collide.

    While the asset is down from hour t, the system stops with chance u(t) = 1 - P(up without it) / P(up with it).
    The uncovered share is the mean of u over the failure's density within `horizon_hours`. A repair at hour T risks
    the integral from 0 to T of r exp(-r t) u(t) dt, plus exp(-r T) u(T), where r is the fault's failure rate.
    """
    partners = _Partners(system, faults, horizon_hours)
    covers: dict[Asset, Cover] = {}
    booked: dict[Asset, tuple[float, float]] = {}
    for fault in sorted(faults, key=lambda fault: (-np.nan_to_num(fault.failure_rate), fault.asset.name)):
        if not members_up(system, [fault.asset])[system]:
            covers[fault.asset] = Cover(1.0)
            continue
        # An unknown repair time counts as the whole horizon, which can only overstate the risk.
        failure_hours = horizon_hours if math.isnan(fault.failure_hours) else fault.failure_hours
        planned_hours = failure_hours if math.isnan(fault.planned_hours) else fault.planned_hours
        hours = (np.arange(FAILURE_MOMENTS) + 0.5) * horizon_hours / FAILURE_MOMENTS
        weights = np.exp(-np.nan_to_num(fault.failure_rate) * (hours - hours[0]))
        share = float(np.average(partners.uncovered_failure(fault.asset, hours, failure_hours, {}), weights=weights))
        covers[fault.asset] = Cover(share)
        if not math.isnan(fault.failure_rate):
            covers[fault.asset] = cover = _best_date(partners, fault, share, failure_hours, planned_hours, booked)
            if not math.isnan(cover.best_hour):
                booked[fault.asset] = (max(cover.best_hour, 0.0), max(cover.best_hour, 0.0) + planned_hours)
    return [covers[fault.asset] for fault in faults]


class _Partners:
    """How far the other assets of a system can be counted on."""

    def __init__(self, system: System, faults: Sequence[Fault], horizon_hours: float) -> None:
        self.system, self.horizon_hours = system, horizon_hours
        self.duty = duties(system)
        self.fault_rates = {fault.asset: fault.failure_rate for fault in faults}
        self.common_share: dict[Asset, float] = {}
        for family in common_cause_families(system):
            for asset, part in family:
                self.common_share[asset] = max(self.common_share.get(asset, 0.0), part.common_cause_share)

    def uncovered(
        self, asset: Asset, start: FloatArray, hours: float, booked: Mapping[Asset, tuple[float, float]]
    ) -> FloatArray:
        """The chance that the system stops because the asset is down for `hours` from each `start`."""
        others: dict[Member, FloatArray] = {
            other: np.maximum(self._sound(other, start, hours, booked.get(other)), 1e-9)
            for other in self._bearing_on(asset)
        }
        chances = dict.fromkeys(self.system.assets, np.ones(())) | others
        without, with_it = (chance_up(self.system, chances | {asset: np.full(start.shape, up)}) for up in (0.0, 1.0))
        return np.where(with_it > 0, 1 - without / np.maximum(with_it, 1e-300), 1.0).clip(0, 1)

    def uncovered_failure(
        self, asset: Asset, start: FloatArray, hours: float, booked: Mapping[Asset, tuple[float, float]]
    ) -> FloatArray:
        common = self.common_share.get(asset, 0.0)
        return common + (1 - common) * self.uncovered(asset, start, hours, booked)

    def _bearing_on(self, asset: Asset) -> set[Asset]:
        """The assets that share a redundant system with it. The rest are in series, and change nothing."""
        blocks = [block for block in self.system.systems if block.redundant and asset in block.assets]
        return {other for block in blocks for other in block.assets} - {asset}

    def _sound(self, asset: Asset, start: FloatArray, hours: float, repair: tuple[float, float] | None) -> FloatArray:
        """The chance that an asset is ready at each `start`, and runs for `hours`. A fault has the ranking's rate."""
        if math.isnan(rate := self.fault_rates.get(asset, asset.fault_rate)):
            return np.zeros(start.shape)
        waits = self.duty[asset] == 0
        ran = start * (asset.idle_ageing if waits else self.duty[asset])
        # A running partner whose fault fails is seen and mended. One that waits may be found failed when it is called.
        mending = max((part.repair_hours for part in asset.parts if part.fault_rate), default=math.nan)
        hazard = rate * (hours + (start if waits else np.fmin(start, mending)))
        ready = np.ones(start.shape)
        if repair is not None:
            hazard = np.where(start >= repair[1], 0.0, hazard)
            ready = ready * ((start >= repair[1]) | (start + hours <= repair[0]))
        for part in asset.parts:
            # A running partner may also have failed just before, and still be in repair.
            exposed = hours + (0.0 if waits or math.isnan(part.repair_hours) else part.repair_hours)
            hazard = hazard + part.hazard_over(ran + exposed) - part.hazard_over(ran)
            if part.under_repair and part.repair_hours != 0:
                ready = ready * np.nan_to_num(-np.expm1(-start / part.repair_hours))
        if waits:
            hazard = hazard + asset.idle_failure_rate * (asset.test_interval_hours or self.horizon_hours) / 2
            ready = ready * (1 - asset.start_failure_probability)
        return ready * np.exp(-hazard)


def _best_date(
    partners: _Partners,
    fault: Fault,
    share: float,
    failure_hours: float,
    planned_hours: float,
    booked: Mapping[Asset, tuple[float, float]],
) -> Cover:
    """Waiting risks a failure and its long repair; going now risks a partner that is not ready."""
    deadline = math.inf if math.isnan(fault.deadline) else max(fault.deadline, 0.0)
    last = min(max(partners.horizon_hours, 0.0 if deadline == math.inf else deadline), 24.0 * MAX_DAYS)
    hours = np.union1d(np.arange(0, last, 24.0), [last, min(deadline, last)])
    lasting = np.exp(-fault.failure_rate * hours)
    by_failure = -np.diff(lasting) * partners.uncovered_failure(fault.asset, hours[:-1], failure_hours, booked)
    by_repair = lasting * partners.uncovered(fault.asset, hours, planned_hours, booked)
    outage = np.concatenate(([0.0], by_failure.cumsum())) + by_repair
    good = np.flatnonzero(outage <= max(outage.min() + AS_GOOD_WITHIN, outage.min() * AS_GOOD_RATIO))
    in_time = good[hours[good] <= deadline]
    best = in_time[-1] if in_time.size else good[0]
    own_date_serves = hours[best] == min(deadline, last)
    best_hour = fault.deadline if own_date_serves else float(hours[best])
    return Cover(share, best_hour, float(outage[best]), float(outage[0]))
