"""Simulating a system until its figures are as tight as asked."""

import math
from dataclasses import dataclass
from itertools import islice

import numpy as np

from reliability_core.arrays import FloatArray
from reliability_core.systems.availability import LongRun, renewal_rates, settled
from reliability_core.systems.layout import CAUSES, MISSION, OUTAGE, PERIOD, RUN, Layout, Records, lay_out
from reliability_core.systems.model import Asset, Part, System, duties
from reliability_core.systems.sampling import (
    Estimate,
    count_bounds,
    mean_downtime,
    on_threads,
    seed_of,
    surviving_share,
)

PERIODS = 24
LOGGED_OUTAGES = 50
FIRST_MISSIONS = 200
# However loose the precision, so many missions are shared out over the assets: small systems are cheap.
FEWEST_MISSIONS, FEWEST_ASSET_MISSIONS, FEWEST_WITHOUT_REPAIRS = 1000, 10_000, 3000
EVENTS_PER_CHUNK = 100_000
MAX_MISSIONS = 10_000_000
MAX_EVENTS_PER_MISSION = 100_000
LONG_RUN_BATCHES = 100
FEWEST_LONG_RUN_EVENTS, FEWEST_LONG_RUN_OUTAGES = 10_000, 20


class TooManyEventsError(ValueError):
    """Lives are so short beside the mission that it cannot be simulated."""


@dataclass(frozen=True)
class Precision:
    """When to stop: once the 95% intervals are this tight either way, or else after about `max_events`."""

    probability: float = 0.01
    """For reliability without repairs. With them, where a mission costs far more, twice this."""
    downtime_share: float = 0.1
    availability: float = 2e-5
    """Downtime is tight enough once it is within its share, or once availability is within this."""
    max_events: int = 250_000


@dataclass(frozen=True)
class Outage:
    """One simulated outage. `part` counts through the parts of `system.assets`."""

    mission: int
    start: float
    duration: float
    part: int
    cause: str


@dataclass(frozen=True)
class Curves:
    """The figures at each of `hours`. Availability is the mean since the point before, and NaN at the first."""

    hours: FloatArray
    reliability: FloatArray
    reliability_lower: FloatArray
    reliability_upper: FloatArray
    availability: FloatArray
    outages: FloatArray


@dataclass(frozen=True)
class Simulation:
    """Means for one mission. The arrays by part run through the parts of `system.assets`."""

    missions: int
    converged: bool
    reliability: Estimate
    availability: Estimate
    downtime: Estimate
    downtime_sd: float
    downtime_p50: float
    downtime_p95: float
    outages_seen: int
    outages: float
    """Unplanned ones. Where none was seen, half of one is counted."""
    repairs: float
    replacements: float
    outages_by_part: FloatArray
    downtime_by_part: FloatArray
    mean_outage_hour_by_part: FloatArray
    curves: Curves
    first_outages: tuple[Outage, ...]


@dataclass(frozen=True)
class _Chunk:
    run: Records
    missions: Records
    parts: Records
    periods: Records
    log: Records


def simulate_system(
    system: System,
    hours: float,
    *,
    repairs: bool = True,
    precision: Precision = Precision(),
    missions: int | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Simulation:
    """Simulate missions of `hours` from today's ages: until `precision` is met, or exactly `missions` of them.

    Without `repairs` nothing is repaired or replaced. The result depends on `seed` and the system's name alone,
    never on `threads`.
    """
    if not 0 < hours < math.inf or (missions is not None and not 2 <= missions <= MAX_MISSIONS):
        raise ValueError(f"The mission must last more than 0 hours, and be simulated from 2 to {MAX_MISSIONS} times.")
    if repairs and not has_repair_times(system):
        raise ValueError("A simulation with repairs needs the repair_hours of every part.")
    layout = lay_out(system)
    own_seed = seed_of(system.name, seed, "with repairs" if repairs else "without")
    long_outage = min(_long_outage(system), hours) if repairs else hours
    fewest = max(FEWEST_ASSET_MISSIONS // layout.assets, FEWEST_MISSIONS if repairs else FEWEST_WITHOUT_REPAIRS)
    chunks: list[_Chunk] = []
    done, wanted, cost = 0, min(missions or FIRST_MISSIONS, FIRST_MISSIONS), 1.0
    while wanted > done:
        size = math.ceil(EVENTS_PER_CHUNK / cost)
        spans = [(first, min(size, wanted - first)) for first in range(done, wanted, size)]
        chunks += on_threads(lambda span: _run(layout, hours, repairs, own_seed, *span), spans, threads)
        done = wanted
        # Setting up a mission costs about as much as an event for every four parts.
        cost = sum(int(chunk.run["events"][0]) for chunk in chunks) / done + layout.parts.size / 4
        shortfall = _shortfall(chunks, hours, long_outage, repairs, precision)
        affordable = min(int(precision.max_events / cost), MAX_MISSIONS)
        needed = max(min(math.ceil(1.05 * done * shortfall), 10 * done) if shortfall > 1 else done, fewest)
        wanted = missions or (min(needed, affordable) if affordable > 1.05 * done else done)
    return _summary(chunks, hours, long_outage, converged=shortfall <= 1)


def simulate_long_run(system: System, mission_hours: float, precision: Precision, seed: int = 0) -> LongRun:
    """The long run from long histories cut into batches. The first tenth of each history is dropped."""
    system = settled(system, mission_hours)
    duty = duties(system)
    event_rate = 2 * sum(_stops_per_hour(asset, part, duty[asset]) for asset in system.assets for part in asset.parts)
    if event_rate == 0:
        return LongRun(0.0, 0.0, 0.0, 0.0)
    layout, own_seed, long_outage = lay_out(system), seed_of(system.name, seed, "long run"), _long_outage(system)
    batch_events = 0.9 * min(FEWEST_LONG_RUN_EVENTS, precision.max_events) / LONG_RUN_BATCHES
    length, affordable = batch_events / event_rate, round(0.9 * precision.max_events / batch_events)
    batches, wanted = np.zeros(0, PERIOD), LONG_RUN_BATCHES
    while wanted > batches.size:
        # A later history is never shorter than the first, so that it too has time to forget today's ages.
        more = max(wanted - batches.size, LONG_RUN_BATCHES)
        periods = more * 10 // 9
        chunk = _run(
            layout, periods * length, True, own_seed, batches.size, 1, periods, int(100 * periods * batch_events)
        )
        batches = np.concatenate((batches, chunk.periods[-more:]))
        down, outages = mean_downtime(batches["downtime"], long_outage), float(batches["outages"].sum())
        shortfall = (down.half_width / _allowed_downtime_error(down, length, precision)) ** 2
        if (growth := max(shortfall, FEWEST_LONG_RUN_OUTAGES / max(outages, 1))) > 1:
            wanted = min(math.ceil(batches.size * min(1.05 * growth, 25)), affordable)
    hours_up = batches.size * (length - down.value)
    fewest, most = count_bounds(outages)
    return LongRun(
        down.value / length,
        outages / (batches.size * length),
        down.lower / length,
        min(down.upper / length, 1.0),
        converged=shortfall <= 1,
        mtbf_lower=hours_up / most,
        mtbf_upper=hours_up / fewest if fewest else math.nan,
    )


def load_kernel() -> None:
    """Take now the second, or the several of a first compilation, that the first simulation would otherwise take."""
    _run(lay_out(System("any", "series", [Asset("any", [Part("any", None)])])), 1.0, False, 0, 0, 1)


def has_repair_times(system: System) -> bool:
    """Whether every part has a mean repair time, as the figures with repairs need."""
    return not any(math.isnan(part.repair_hours) for asset in system.assets for part in asset.parts)


def _stops_per_hour(asset: Asset, part: Part, duty: float) -> float:
    """Roughly, to choose the length of a history. A life with no finite mean counts as a thousand medians."""
    rate = sum(renewal_rates(part)) or (0.0 if part.life is None else 1e-3 / float(part.life.quantile(0.5)))
    return rate * duty if duty else rate * asset.idle_ageing + part.idle_failure_rate


def _long_outage(system: System) -> float:
    """The mean length of the slowest repair, as met by a moment of downtime picked at random."""
    return max(
        part.repair_hours * (2.0 if part.repair_sigma is None else math.exp(part.repair_sigma**2))
        for asset in system.assets
        for part in asset.parts
    )


def _run(
    layout: Layout,
    hours: float,
    repairs: bool,
    seed: int,
    first: int,
    count: int,
    periods: int = PERIODS,
    max_events: int = MAX_EVENTS_PER_MISSION,
) -> _Chunk:
    from reliability_core.systems.kernel import run_missions

    run, parts = np.zeros(1, RUN), layout.parts.copy()
    run["assets"], run["repairs"], run["max_events"], run["hours"] = layout.assets, repairs, max_events, hours
    chunk = _Chunk(
        run, np.zeros(count, MISSION), parts, np.zeros(periods, PERIOD), np.zeros(LOGGED_OUTAGES + 1, OUTAGE)
    )
    state = (layout.nodes.copy(), layout.members, parts, layout.pools.copy(), layout.tables)
    if not run_missions(run, np.uint64(seed), first, chunk.missions, *state, chunk.periods, chunk.log):
        raise TooManyEventsError(f"one mission has more than {max_events:,} failures and repairs")
    return chunk


def _joined(chunks: list[_Chunk], field: str) -> FloatArray:
    return np.concatenate([chunk.missions[field] for chunk in chunks])


def _allowed_downtime_error(downtime: Estimate, hours: float, precision: Precision) -> float:
    return max(precision.downtime_share * downtime.value, precision.availability * hours)


def _shortfall(chunks: list[_Chunk], hours: float, long_outage: float, repairs: bool, precision: Precision) -> float:
    """How many times as many missions the precision asks for."""
    failed_at = _joined(chunks, "failed_at")
    share, lower, upper = surviving_share(np.count_nonzero(failed_at > hours), failed_at.size)
    too_wide = float(max(upper - share, share - lower)) / precision.probability
    if repairs:
        downtime = mean_downtime(_joined(chunks, "downtime"), long_outage)
        too_wide = max(too_wide / 2, downtime.half_width / _allowed_downtime_error(downtime, hours, precision))
    return too_wide**2


def _summary(chunks: list[_Chunk], hours: float, long_outage: float, converged: bool) -> Simulation:
    downtimes, failed_at = _joined(chunks, "downtime"), np.sort(_joined(chunks, "failed_at"))
    count = downtimes.size

    def mean(records: str, field: str) -> FloatArray:
        return np.sum([getattr(chunk, records)[field] for chunk in chunks], axis=0) / count

    points = np.linspace(0, hours, PERIODS + 1)
    share, lower, upper = surviving_share(count - np.searchsorted(failed_at, points, side="right"), count)
    share[0] = lower[0] = upper[0] = failed_at[0] > 0
    period_availability = np.concatenate(([np.nan], 1 - mean("periods", "downtime") * PERIODS / hours))
    outages_so_far = np.concatenate(([0.0], mean("periods", "outages").cumsum()))
    downtime, outages = mean_downtime(downtimes, long_outage), mean("parts", "outages")
    logged = islice((row for chunk in chunks for row in chunk.log[: chunk.run["logged"][0]].tolist()), LOGGED_OUTAGES)
    median, worst = np.sort(downtimes)[[count // 2, math.ceil(0.95 * count) - 1]]
    return Simulation(
        missions=count,
        converged=converged,
        reliability=Estimate(float(share[-1]), float(lower[-1]), float(upper[-1])),
        availability=downtime.complement(hours),
        downtime=downtime,
        downtime_sd=float(downtimes.std(ddof=1)),
        downtime_p50=float(median),
        downtime_p95=float(worst),
        outages_seen=round(float(outages.sum()) * count),
        outages=float(outages.sum()) or 0.5 / count,
        repairs=float(mean("run", "failures")[0]),
        replacements=float(mean("run", "replacements")[0]),
        outages_by_part=outages,
        downtime_by_part=mean("parts", "downtime"),
        mean_outage_hour_by_part=mean("parts", "outage_hours") / np.where(outages > 0, outages, np.nan),
        curves=Curves(points, share, lower, upper, period_availability.clip(0, 1), outages_so_far),
        first_outages=tuple(
            Outage(m + 1, start, length, part, CAUSES[cause]) for m, part, cause, start, length in logged
        ),
    )
