"""The block diagram: whether the system is up, and which members run."""

from reliability_core.arrays import FloatArray
from reliability_core.systems import layout as codes
from reliability_core.systems.kernel.assets import catch_up, schedule, stop
from reliability_core.systems.kernel.compiling import inlined
from reliability_core.systems.kernel.draws import uniform
from reliability_core.systems.layout import Record, Records


@inlined
def system_is_up(run: Record, nodes: Records, members: Records) -> int:
    for number in range(run.assets, len(nodes)):
        block, up = nodes[number], 0
        for place in range(block.first, block.end):
            up += nodes[members[place]].up
        block.up, block.members_up = up >= block.required, up
    return nodes[len(nodes) - 1].up


@inlined
def hand_out_duty(run: Record, nodes: Records, members: Records) -> None:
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


@inlined
def change_over(run: Record, nodes: Records, parts: Records, pools: Records, tables: FloatArray, now: float) -> None:
    """Move each asset to its wanted duty. A spare that is called on may not start, or prove to have failed."""
    called = run.called
    for number in range(run.assets):
        asset = nodes[number]
        if asset.wanted == asset.duty:
            continue
        if asset.status == codes.WORKING:
            catch_up(asset, now)
        before, asset.duty = asset.duty, asset.wanted
        if asset.status == codes.WORKING:
            if before > 0 and asset.duty > 0 and not asset.has_fault:
                # The same wear is ahead of it, at another pace.
                asset.next_at = now + (asset.next_at - now) * before / asset.duty
                continue
            if not (called and before == 0 and asset.start_failure > 0 and uniform(run) < asset.start_failure):
                schedule(run, asset, parts, tables, now)
                continue
            asset.part, asset.cause = asset.first + int(uniform(run) * (asset.end - asset.first)), codes.FAILED_START
        if asset.up:
            stop(run, asset, parts, pools, tables, now)
            run.called = 1
