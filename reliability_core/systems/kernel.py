"""The event loop of the simulation, compiled by numba. The records that it works on are declared in `layout`.

It is one file because numba's cache notices changes only in the file of the compiled function.
Each mission seeds its own random numbers, so its story does not depend on which thread runs it.
"""

import math
from typing import Any

import numba
import numpy as np
from numba.extending import register_jitable

from reliability_core.arrays import FloatArray
from reliability_core.systems import layout as codes
from reliability_core.systems import tabulation
from reliability_core.systems.layout import Records

Record = Any
NEVER = math.inf
UNDRAWN = -1.0
_WITHIN_BITS = np.uint64(52 - tabulation.CELL_BITS)
_WITHIN_MASK, _PER_WITHIN = np.uint64(2 ** int(_WITHIN_BITS) - 1), 0.5 ** int(_WITHIN_BITS)
_FIRST_CELL = np.float64(tabulation.LEAST).view(np.uint64) >> _WITHIN_BITS

# Nothing here allocates, so reference counting is off: it would cost more than the work.
_OPTIONS = {"error_model": "numpy", "_nrt": False}
_step = register_jitable(forceinline=True, **_OPTIONS)


@_step
def _mixed(bits: np.uint64) -> np.uint64:
    """The output function of the SplitMix64 generator."""
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@_step
def _uniform(run: Record) -> float:
    """A draw strictly between 0 and 1."""
    run.random += np.uint64(0x9E3779B97F4A7C15)
    return (float(np.int64(_mixed(run.random) >> np.uint64(12))) + 0.5) * 2.0**-52


@_step
def _look_up(tables: FloatArray, table: int, value: float) -> float:
    """A tabulated function's cubic at a value. The value's leading bits number its cell, and the rest lie within it."""
    bits = np.float64(value).view(np.uint64)
    cell = (bits >> _WITHIN_BITS) - _FIRST_CELL
    within = float(np.int64(bits & _WITHIN_MASK)) * _PER_WITHIN
    low = tables[table, cell, 0] + within * tables[table, cell, 1]
    return low + within * within * (tables[table, cell, 2] + within * tables[table, cell, 3])


@_step
def _exponential(run: Record, tables: FloatArray) -> float:
    """A draw with a mean of 1."""
    return _look_up(tables, tabulation.MINUS_LOG, _uniform(run))


@_step
def _wait(run: Record, tables: FloatArray, rate: float) -> float:
    return _exponential(run, tables) / rate if rate > 0 else NEVER


@_step
def _repair_time(run: Record, part: Record, tables: FloatArray) -> float:
    sigma = part.repair_sigma
    if sigma < 0:
        return _exponential(run, tables) * part.repair_hours
    normal = math.sqrt(2 * _exponential(run, tables)) * math.cos(2 * math.pi * _uniform(run))
    return part.repair_hours * math.exp(sigma * (normal - sigma / 2))


@_step
def _life_at(part: Record, tables: FloatArray, hazard: float) -> float:
    """The inverse transform: the age past the threshold at which the cumulative hazard reaches a value."""
    if not part.wears:
        return NEVER
    if tabulation.LEAST <= hazard < tabulation.MOST:
        return part.scale * _look_up(tables, part.table, hazard)
    # Beyond its table a life goes on as a power of the hazard, which for a Weibull is exact.
    edge = tabulation.LEAST if hazard < 1 else tabulation.MOST / 2
    at_edge, inside = (
        _look_up(tables, part.table, edge),
        _look_up(tables, part.table, edge / 2 if edge > 1 else 2 * edge),
    )
    return part.scale * at_edge * abs(hazard / edge) ** abs(math.log2(at_edge / inside))


@_step
def _wear_on(part: Record, tables: FloatArray, more_hazard: float) -> None:
    """Find the part's next failure, from the age of the last one drawn."""
    part.hazard += more_hazard
    life = _life_at(part, tables, part.hazard)
    part.fails_at += life - part.life
    part.life = life


@_step
def _mend(run: Record, part: Record, asset: Record, tables: FloatArray, cause: int) -> None:
    if cause == codes.FAILED_START:
        return
    part.fault_at = NEVER
    part.idle_fails_at = UNDRAWN
    if cause == codes.PLANNED or not part.minimal:
        part.hazard, part.life, part.fails_at = 0.0, 0.0, asset.ran + part.threshold
        part.due_at, part.overdue = asset.ran + part.interval, 0
    elif cause != codes.WEAR:
        return
    _wear_on(part, tables, _exponential(run, tables))


@_step
def _catch_up(asset: Record, now: float) -> None:
    """Bring a working asset's running and idle clocks up to now."""
    hours = now - asset.since
    asset.since = now
    if asset.duty > 0:
        asset.ran += asset.duty * hours
    else:
        asset.ran += asset.idle_ageing * hours
        asset.idled += hours


@_step
def _schedule(run: Record, asset: Record, parts: Records, tables: FloatArray, now: float) -> None:
    """Find what will stop a working asset first, at its present duty."""
    waits = asset.duty == 0
    pace = asset.idle_ageing if waits else asset.duty
    worn_at, first, asset.has_fault = NEVER, asset.first, 0
    for number in range(asset.first, asset.end):
        at = parts[number].due_at if parts[number].due_at < parts[number].fails_at else parts[number].fails_at
        first, worn_at = (number, at) if at < worn_at else (first, worn_at)
        asset.has_fault |= parts[number].fault_at < NEVER
    asset.part, asset.cause = first, codes.PLANNED if worn_at < parts[first].fails_at else codes.WEAR
    soonest = (worn_at - asset.ran) / pace if worn_at > asset.ran else 0.0
    if waits or asset.has_fault:
        for number in range(asset.first, asset.end):
            part = parts[number]
            if part.fault_at - now < soonest:
                soonest, asset.part, asset.cause = part.fault_at - now, number, codes.DETECTED_FAULT
            if waits and part.idle_fails_at == UNDRAWN:
                part.idle_fails_at = asset.idled + _wait(run, tables, part.idle_rate)
            if waits and part.idle_fails_at - asset.idled < soonest:
                soonest, asset.part, asset.cause = part.idle_fails_at - asset.idled, number, codes.IDLE
    asset.next_at = now + soonest if soonest > 0 else now


@_step
def _stop(run: Record, asset: Record, parts: Records, pools: Records, tables: FloatArray, now: float) -> None:
    """Take an asset down for its `part` and `cause`, and give it a crew or a place in the queue."""
    run.part, run.cause = asset.part, asset.cause
    run.failures += asset.cause != codes.PLANNED
    run.unsettled |= asset.switches
    asset.up, asset.status, asset.next_at = 0, codes.AWAITING_CREW, NEVER
    if not run.repairs:
        return
    if asset.pool >= 0:
        pool = pools[asset.pool]
        if pool.free == 0:
            run.tickets += 1
            asset.ticket = run.tickets
            pool.waiting += 1
            return
        pool.free -= 1
    part = parts[asset.part]
    asset.status = codes.IN_REPAIR
    asset.next_at = now + (part.replacement_hours if asset.cause == codes.PLANNED else _repair_time(run, part, tables))


@_step
def _release_crew(
    run: Record, number: int, nodes: Records, parts: Records, pools: Records, tables: FloatArray, now: float
) -> None:
    """Send the crew to the asset that has waited longest."""
    pool = pools[number]
    if pool.waiting == 0:
        pool.free += 1
        return
    first, ticket = 0, run.tickets + 1
    for other in range(run.assets):
        if nodes[other].status == codes.AWAITING_CREW and nodes[other].pool == number and nodes[other].ticket < ticket:
            first, ticket = other, nodes[other].ticket
    pool.waiting -= 1
    nodes[first].status = codes.IN_REPAIR
    nodes[first].next_at = now + _repair_time(run, parts[nodes[first].part], tables)


@_step
def _system_is_up(run: Record, nodes: Records, members: Records) -> int:
    for number in range(run.assets, len(nodes)):
        block, up = nodes[number], 0
        for place in range(block.first, block.end):
            up += nodes[members[place]].up
        block.up, block.members_up = up >= block.required, up
    return nodes[len(nodes) - 1].up


@_step
def _hand_out_duty(run: Record, nodes: Records, members: Records) -> None:
    """Set `wanted`, the share of time that each node should run, from the top down."""
    for number in range(len(nodes)):
        nodes[number].wanted = 0.0
    nodes[len(nodes) - 1].wanted = 1.0
    for number in range(len(nodes) - 1, run.assets - 1, -1):
        block = nodes[number]
        share, places = block.wanted, len(nodes)
        if block.rule == codes.STANDBY:
            places = block.required
        elif block.rule == codes.ALTERNATING and block.members_up > block.required:
            share *= block.required / block.members_up
        for place in range(block.first, block.end):
            member = nodes[members[place]]
            if places > 0 and (member.up or block.rule == codes.ALL_RUN):
                places -= 1
                if share > member.wanted:
                    member.wanted = share


@_step
def _change_over(run: Record, nodes: Records, parts: Records, pools: Records, tables: FloatArray, now: float) -> None:
    """Move each asset to its wanted duty. A spare that is called on may not start, or prove to have failed."""
    called = run.called
    for number in range(run.assets):
        asset = nodes[number]
        if asset.wanted == asset.duty:
            continue
        if asset.status == codes.WORKING:
            _catch_up(asset, now)
        before, asset.duty = asset.duty, asset.wanted
        if asset.status == codes.WORKING:
            if before > 0 and asset.duty > 0 and not asset.has_fault:
                # The same wear is ahead of it, at another pace.
                asset.next_at = now + (asset.next_at - now) * before / asset.duty
                continue
            if not (called and before == 0 and asset.start_failure > 0 and _uniform(run) < asset.start_failure):
                _schedule(run, asset, parts, tables, now)
                continue
            asset.part, asset.cause = asset.first + int(_uniform(run) * (asset.end - asset.first)), codes.FAILED_START
        if asset.up:
            _stop(run, asset, parts, pools, tables, now)
            run.called = 1


@_step
def _strike_family(
    run: Record, family: int, nodes: Records, parts: Records, pools: Records, tables: FloatArray, now: float
) -> bool:
    """Each running part proposes a shock at its own rate. Keeping one in so many leaves the beta-factor rate."""
    running = 0.0
    for number in range(len(parts)):
        if parts[number].family == family and nodes[parts[number].asset].status == codes.WORKING:
            asset = nodes[parts[number].asset]
            running += asset.duty if asset.duty > 0 else asset.idle_ageing
    if _uniform(run) * running > 1:
        return False
    for number in range(len(parts)):
        asset = nodes[parts[number].asset]
        if parts[number].family == family and asset.status == codes.WORKING:
            _catch_up(asset, now)
            asset.part, asset.cause = number, codes.COMMON_CAUSE
            _stop(run, asset, parts, pools, tables, now)
    return True


@_step
def _can_be_spared(run: Record, asset: Record, nodes: Records, members: Records, pools: Records) -> bool:
    """Planned work waits for a free crew, and for the partners that can cover for the asset."""
    if asset.pool >= 0 and pools[asset.pool].free == 0:
        return False
    asset.up = 0
    covered = _system_is_up(run, nodes, members)
    asset.up = 1
    return covered + asset.critical > 0


@_step
def _recall_planned_work(run: Record, nodes: Records, parts: Records, tables: FloatArray, now: float) -> None:
    run.deferred = 0
    for number in range(len(parts)):
        part, asset = parts[number], nodes[parts[number].asset]
        if part.overdue:
            part.overdue, part.due_at = 0, 0.0
            if asset.status == codes.WORKING:
                _catch_up(asset, now)
                _schedule(run, asset, parts, tables, now)


@_step
def _happen(
    run: Record, asset: Record, nodes: Records, members: Records, parts: Records, pools: Records, tables: FloatArray
) -> None:
    """The asset's next event: a repair ends, a test finds a failure, or a part fails or falls due."""
    now, part, cause = asset.next_at, parts[asset.part], asset.cause
    run.called = asset.status != codes.IN_REPAIR
    if asset.status == codes.IN_REPAIR:
        _mend(run, part, asset, tables, cause)
        asset.up, asset.status, asset.since = 1, codes.WORKING, now
        run.unsettled |= asset.switches
        if asset.pool >= 0:
            _release_crew(run, asset.pool, nodes, parts, pools, tables, now)
        if run.deferred:
            _recall_planned_work(run, nodes, parts, tables, now)
    elif asset.status == codes.WORKING:
        _catch_up(asset, now)
        if cause == codes.PLANNED and part.replacement_hours == 0:
            run.replacements += 1
            _mend(run, part, asset, tables, cause)
        elif cause == codes.PLANNED and not _can_be_spared(run, asset, nodes, members, pools):
            run.deferred, part.overdue, part.due_at = 1, 1, NEVER
        elif cause == codes.WEAR and part.family >= 0 and _uniform(run) < part.common_share:
            _wear_on(part, tables, _exponential(run, tables))
            _strike_family(run, part.family, nodes, parts, pools, tables, now)
        elif asset.duty == 0 and asset.test_interval > 0 and (cause == codes.WEAR or cause == codes.IDLE):
            asset.status = codes.HIDDEN_FAILURE
            asset.next_at = (math.floor(now / asset.test_interval) + 1) * asset.test_interval
        else:
            run.replacements += cause == codes.PLANNED
            _stop(run, asset, parts, pools, tables, now)
    else:
        _stop(run, asset, parts, pools, tables, now)
    if asset.status == codes.WORKING:
        _schedule(run, asset, parts, tables, now)


@_step
def _start_today(run: Record, nodes: Records, parts: Records, pools: Records, tables: FloatArray) -> None:
    run.deferred = 0
    for number in range(len(pools)):
        pools[number].free, pools[number].waiting = pools[number].crews, 0
    for number in range(run.assets):
        asset = nodes[number]
        asset.up, asset.status, asset.duty = 1, codes.WORKING, asset.duty_today
        asset.ran, asset.idled, asset.since = 0.0, 0.0, 0.0
        for place in range(asset.first, asset.end):
            part = parts[place]
            part.due_at = part.interval - part.age if run.repairs else NEVER
            part.fault_at, part.idle_fails_at = _wait(run, tables, part.fault_rate), UNDRAWN
            part.hazard, part.life, part.overdue = part.hazard_today, part.life_today, 0
            part.fails_at = part.threshold - part.age if part.age < part.threshold else 0.0
            _wear_on(part, tables, _exponential(run, tables))
            if part.under_repair and asset.up:
                asset.part, asset.cause = place, codes.WEAR
                _stop(run, asset, parts, pools, tables, 0.0)
        if asset.up:
            _schedule(run, asset, parts, tables, 0.0)


@_step
def _book_outage(
    run: Record, mission: Record, outage: Record, end: float, parts: Records, periods: Records, log: Records
) -> None:
    part, start, length = parts[outage.part], outage.start, run.hours / len(periods)
    outage.duration = end - start
    mission.downtime += outage.duration
    part.downtime += outage.duration
    period = int(start / length)
    if period == len(periods):
        period -= 1
    if outage.cause != codes.PLANNED:
        part.outages += 1
        part.outage_hours += start
        periods[period].outages += 1
        if start < mission.failed_at:
            mission.failed_at = start
    while period < len(periods) - 1 and (period + 1) * length < end:
        periods[period].downtime += (period + 1) * length - start
        period += 1
        start = period * length
    periods[period].downtime += end - start
    if run.logged < len(log) - 1:
        run.logged += 1


def _run_missions(
    runs: Records,
    seed: np.uint64,
    first: int,
    missions: Records,
    nodes: Records,
    members: Records,
    parts: Records,
    pools: Records,
    tables: FloatArray,
    periods: Records,
    log: Records,
) -> bool:
    """Fill `missions`, numbered from `first`. False if one of them alone has more than `max_events` events."""
    run = runs[0]
    for number in range(len(parts)):
        # An old part's little remaining life is a difference of two look-ups, whose errors then cancel.
        if parts[number].hazard_today > 1:
            parts[number].life_today = _life_at(parts[number], tables, parts[number].hazard_today)
    for number in range(len(missions)):
        mission = missions[number]
        mission.failed_at = NEVER
        run.random = _mixed(seed + np.uint64(first + number))
        _start_today(run, nodes, parts, pools, tables)
        now, was_up, last_event = 0.0, 1, run.events + run.max_events
        run.called, run.unsettled = 0, 0
        while True:
            # Past the end of the mission, an outage that is still going on is booked as over.
            up = _system_is_up(run, nodes, members) if now < run.hours else 1
            if run.unsettled and now < run.hours:
                run.unsettled = 0
                _hand_out_duty(run, nodes, members)
                _change_over(run, nodes, parts, pools, tables, now)
                if run.unsettled:
                    continue
            outage = log[run.logged]
            if was_up and not up:
                outage.mission, outage.part, outage.cause, outage.start = first + number, run.part, run.cause, now
            elif up and not was_up:
                _book_outage(run, mission, outage, now, parts, periods, log)
            if now == run.hours:
                break
            was_up, next_up, now = up, 0, run.hours
            for other in range(run.assets if up or run.repairs else 0):
                at = nodes[other].next_at
                next_up = other if at < now else next_up
                now = at if at < now else now
            run.events += 1
            if run.events > last_event:
                return False
            if now < run.hours:
                _happen(run, nodes[next_up], nodes, members, parts, pools, tables)
    return True


# numba keeps the compiled code beside this file, or else in the user's cache folder, or where NUMBA_CACHE_DIR says.
try:
    run_missions = numba.njit(cache=True, nogil=True, no_cfunc_wrapper=True, **_OPTIONS)(_run_missions)
except RuntimeError:
    # None of them can be written, so each process compiles for itself.
    run_missions = numba.njit(nogil=True, **_OPTIONS)(_run_missions)
