"""What happens at an asset's next event, and what that does to the others."""

import math

from reliability_core.arrays import FloatArray
from reliability_core.systems import layout as codes
from reliability_core.systems.kernel.assets import catch_up, mend, release_crew, schedule, stop
from reliability_core.systems.kernel.compiling import inlined
from reliability_core.systems.kernel.draws import exponential, uniform, wear_on
from reliability_core.systems.kernel.duty import system_is_up
from reliability_core.systems.layout import NEVER, Record, Records


@inlined
def _strike_family(
    run: Record, family: int, nodes: Records, parts: Records, pools: Records, tables: FloatArray, now: float
) -> bool:
    """Each running part proposes a shock at its own rate. Keeping one in so many leaves the beta-factor rate."""
    running = 0.0
    for number in range(len(parts)):
        if parts[number].family == family and nodes[parts[number].asset].status == codes.WORKING:
            asset = nodes[parts[number].asset]
            running += asset.duty if asset.duty > 0 else asset.idle_ageing
    if uniform(run) * running > 1:
        return False
    for number in range(len(parts)):
        asset = nodes[parts[number].asset]
        if parts[number].family == family and asset.status == codes.WORKING:
            catch_up(asset, now)
            asset.part, asset.cause = number, codes.COMMON_CAUSE
            stop(run, asset, parts, pools, tables, now)
    return True


@inlined
def _can_be_spared(run: Record, asset: Record, nodes: Records, members: Records, pools: Records) -> bool:
    """Planned work waits for a free crew, and for the partners that can cover for the asset."""
    if asset.pool >= 0 and pools[asset.pool].free == 0:
        return False
    asset.up = 0
    covered = system_is_up(run, nodes, members)
    asset.up = 1
    return covered + asset.critical > 0


@inlined
def _recall_planned_work(run: Record, nodes: Records, parts: Records, tables: FloatArray, now: float) -> None:
    run.deferred = 0
    for number in range(len(parts)):
        part, asset = parts[number], nodes[parts[number].asset]
        if part.overdue:
            part.overdue, part.due_at = 0, 0.0
            if asset.status == codes.WORKING:
                catch_up(asset, now)
                schedule(run, asset, parts, tables, now)


@inlined
def next_event(
    run: Record, asset: Record, nodes: Records, members: Records, parts: Records, pools: Records, tables: FloatArray
) -> None:
    """The asset's next event: a repair ends, a test finds a failure, or a part fails or falls due."""
    now, part, cause = asset.next_at, parts[asset.part], asset.cause
    run.called = asset.status != codes.IN_REPAIR
    if asset.status == codes.IN_REPAIR:
        mend(run, part, asset, tables, cause)
        asset.up, asset.status, asset.since = 1, codes.WORKING, now
        run.unsettled |= asset.switches
        if asset.pool >= 0:
            release_crew(run, asset.pool, nodes, parts, pools, tables, now)
        if run.deferred:
            _recall_planned_work(run, nodes, parts, tables, now)
    elif asset.status == codes.WORKING:
        catch_up(asset, now)
        if cause == codes.PLANNED and part.replacement_hours == 0:
            run.replacements += 1
            mend(run, part, asset, tables, cause)
        elif cause == codes.PLANNED and not _can_be_spared(run, asset, nodes, members, pools):
            run.deferred, part.overdue, part.due_at = 1, 1, NEVER
        elif cause == codes.WEAR and part.family >= 0 and uniform(run) < part.common_share:
            wear_on(part, tables, exponential(run, tables))
            _strike_family(run, part.family, nodes, parts, pools, tables, now)
        elif asset.duty == 0 and asset.test_interval > 0 and (cause == codes.WEAR or cause == codes.IDLE):
            asset.status = codes.HIDDEN_FAILURE
            asset.next_at = (math.floor(now / asset.test_interval) + 1) * asset.test_interval
        else:
            run.replacements += cause == codes.PLANNED
            stop(run, asset, parts, pools, tables, now)
    else:
        stop(run, asset, parts, pools, tables, now)
    if asset.status == codes.WORKING:
        schedule(run, asset, parts, tables, now)
