"""One asset: its clocks, what will stop it next, its stop and its repair."""

from reliability_core.arrays import FloatArray
from reliability_core.systems import layout as codes
from reliability_core.systems.kernel.compiling import inlined
from reliability_core.systems.kernel.draws import exponential, repair_time, waiting_time, wear_on
from reliability_core.systems.layout import NEVER, UNDRAWN, Record, Records


@inlined
def mend(run: Record, part: Record, asset: Record, tables: FloatArray, cause: int) -> None:
    if cause == codes.FAILED_START:
        return
    part.fault_at = NEVER
    part.idle_fails_at = UNDRAWN
    if cause == codes.PLANNED or not part.minimal:
        part.hazard, part.life, part.fails_at = 0.0, 0.0, asset.ran + part.threshold
        part.due_at, part.overdue = asset.ran + part.interval, 0
    elif cause != codes.WEAR:
        return
    wear_on(part, tables, exponential(run, tables))


@inlined
def catch_up(asset: Record, now: float) -> None:
    """Bring a working asset's running and idle clocks up to now."""
    hours = now - asset.since
    asset.since = now
    if asset.duty > 0:
        asset.ran += asset.duty * hours
    else:
        asset.ran += asset.idle_ageing * hours
        asset.idled += hours


@inlined
def schedule(run: Record, asset: Record, parts: Records, tables: FloatArray, now: float) -> None:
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
                part.idle_fails_at = asset.idled + waiting_time(run, tables, part.idle_rate)
            if waits and part.idle_fails_at - asset.idled < soonest:
                soonest, asset.part, asset.cause = part.idle_fails_at - asset.idled, number, codes.IDLE
    asset.next_at = now + soonest if soonest > 0 else now


@inlined
def stop(run: Record, asset: Record, parts: Records, pools: Records, tables: FloatArray, now: float) -> None:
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
    asset.next_at = now + (part.replacement_hours if asset.cause == codes.PLANNED else repair_time(run, part, tables))


@inlined
def release_crew(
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
    nodes[first].next_at = now + repair_time(run, parts[nodes[first].part], tables)
