"""A mission from today's state to its end, event by event, with its outages booked."""

import numpy as np

from reliability_core.arrays import FloatArray
from reliability_core.systems import layout as codes
from reliability_core.systems.kernel.assets import schedule, stop
from reliability_core.systems.kernel.compiling import compiled, inlined
from reliability_core.systems.kernel.draws import exponential, life_at, mixed, waiting_time, wear_on
from reliability_core.systems.kernel.duty import change_over, hand_out_duty, system_is_up
from reliability_core.systems.kernel.events import next_event
from reliability_core.systems.layout import NEVER, UNDRAWN, Record, Records


@inlined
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
            part.fault_at, part.idle_fails_at = waiting_time(run, tables, part.fault_rate), UNDRAWN
            part.hazard, part.life, part.overdue = part.hazard_today, part.life_today, 0
            part.fails_at = part.threshold - part.age if part.age < part.threshold else 0.0
            wear_on(part, tables, exponential(run, tables))
            if part.under_repair and asset.up:
                asset.part, asset.cause = place, codes.WEAR
                stop(run, asset, parts, pools, tables, 0.0)
        if asset.up:
            schedule(run, asset, parts, tables, 0.0)


@inlined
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


@compiled
def run_missions(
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
            parts[number].life_today = life_at(parts[number], tables, parts[number].hazard_today)
    for number in range(len(missions)):
        mission = missions[number]
        mission.failed_at = NEVER
        run.random = mixed(seed + np.uint64(first + number))
        _start_today(run, nodes, parts, pools, tables)
        now, was_up, last_event = 0.0, 1, run.events + run.max_events
        run.called, run.unsettled = 0, 0
        while True:
            # Past the end of the mission, an outage that is still going on is booked as over.
            up = system_is_up(run, nodes, members) if now < run.hours else 1
            if run.unsettled and now < run.hours:
                run.unsettled = 0
                hand_out_duty(run, nodes, members)
                change_over(run, nodes, parts, pools, tables, now)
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
                next_event(run, nodes[next_up], nodes, members, parts, pools, tables)
    return True
