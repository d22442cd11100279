"""Running time: faults grow with an asset's meter where it has one, and else with the calendar."""

from wearout.sql import query
from wearout.tasks.pipeline.analyse.workspace import Workspace


def running_sql(relation: str, **times: str) -> str:
    """A query that adds to a relation with `asset_id` a column of running hours from `as_of` for each of `times`."""
    for name, time in times.items():
        timed = query("faults/running_hours").format(relation="given", time=time, name=name)
        relation = f"(with given as (from {relation}) {timed})"
    return f"from {relation}"


def time_faults(work: Workspace) -> None:
    """Make `running_clock` and `fault_times`."""
    work.make("faults/running_clock")
    times = {"detected_hours": "detected_at", "latest_hours": "latest_at", "ended_hours": "coalesce(ended_at, as_of())"}
    work.db.execute(f"create table timed_faults as {running_sql('faults', **times)}")
    work.make("faults/fault_times")
