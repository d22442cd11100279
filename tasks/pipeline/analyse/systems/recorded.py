"""The availability that each system really had: its members' recorded stops, put through its structure."""

from collections import defaultdict
from functools import cache

import numpy as np

from reliability_core.arrays import FloatArray
from reliability_core.thresholds import LEAST_TIMED_SHARE
from wearout.sql import query
from wearout.tasks.pipeline.analyse.systems.rows import Block, Cells
from wearout.tasks.pipeline.analyse.workspace import Workspace

_WATCHED = """
    select asset_id, hours_between(as_of(), began), hours_between(as_of(), ended) from watched
    where asset_id in (select member from systems)"""


def recorded_availability(work: Workspace, blocks: list[Block]) -> dict[str, Cells]:
    """For each system whose structure is sound, over the time in which all its assets were on record."""
    systems = {block.name: block for block in blocks}
    stops, watched = _spans(work, query("systems/recorded_stops")), _spans(work, _WATCHED)

    @cache
    def assets(name: str) -> frozenset[str]:
        return frozenset().union(*map(assets, systems[name].members)) if name in systems else frozenset([name])

    @cache
    def down(name: str) -> FloatArray:
        if name not in systems:
            return covered([stops[name][np.isfinite(stops[name][:, 1])]], 1)
        members = systems[name].members
        return covered([down(member) for member in members], len(members) - (systems[name].required or 1) + 1)

    rows: dict[str, Cells] = {}
    for name in (block.name for block in blocks if block.asset_count):
        on_record = covered([watched[asset] for asset in assets(name)], len(assets(name)))
        hours = float(np.diff(on_record).sum())
        is_timed = np.isfinite(np.concatenate([stops[asset][:, 1] for asset in assets(name)]))
        if hours and is_timed.sum() >= LEAST_TIMED_SHARE * is_timed.size:
            lost = np.diff(covered([down(name), on_record], 2))
            rows[name] = {
                "recorded_availability": 1 - float(lost.sum()) / hours,
                "recorded_outages": len(lost),
                "recorded_hours": hours,
            }
    return rows


def covered(spans: list[FloatArray], times: int) -> FloatArray:
    """The stretches that at least `times` spans cover. Each array has a start and an end in each row."""
    moments, places = np.unique(np.concatenate(spans).ravel(), return_inverse=True)
    depth = np.bincount(places, np.tile([1, -1], places.size // 2), moments.size).cumsum()
    return moments[np.flatnonzero(np.diff(depth >= times, prepend=False))].reshape(-1, 2)


def _spans(work: Workspace, sql: str) -> dict[str, FloatArray]:
    found = defaultdict(list)
    for asset, *span in work.db.execute(sql).fetchall():
        found[asset].append(span)
    return defaultdict(lambda: np.empty((0, 2)), {asset: np.array(own, dtype=float) for asset, own in found.items()})
