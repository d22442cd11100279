"""Each route's time from detection to failure, from its past faults."""

import numpy as np

from reliability_core.arrays import IntArray
from reliability_core.prognosis import Delay, fit_delay
from wearout.sql import query
from wearout.tasks.pipeline.analyse.workspace import Workspace


def fit_delays(work: Workspace) -> dict[int, Delay]:
    """Fitted where a route's faults have failed, else its fallback mean. Makes `ttfe_history`."""
    means = work.db.execute("select route_id, pf_interval_hours from route_history where mttf_basis <> 'none'")
    delays = {route: Delay.constant_rate(hours) for route, hours in means.fetchall()}
    faults = work.arrays(
        "select route_id, ended_by, duration_hours from faults where not false_alarm order by fault_no"
    )
    censored_means = {}
    for rows in runs_of(faults["route_id"]):
        route, hours = int(faults["route_id"][rows[0]]), faults["duration_hours"][rows]
        if (failed := faults["ended_by"][rows] == "failure").any():
            delays[route] = fit_delay(hours, failed)
            censored_means[route] = delays[route].censored_mean(hours, failed)
    columns = {"route_id": [*censored_means], "censored_mttf_hours": [*censored_means.values()]}
    work.store("censored_means", columns, route_id="BIGINT", censored_mttf_hours="DOUBLE")
    work.make("faults/ttfe_history")
    return delays


def in_running_time(work: Workspace, delays: dict[int, Delay]) -> dict[int, Delay]:
    """The same, with the routes that have metered assets fitted to running hours."""
    faults = work.arrays(query("faults/running_delays"))
    running = dict(delays)
    for rows in runs_of(faults["route_id"]):
        if faults["failed"][rows].any():
            running[int(faults["route_id"][rows[0]])] = fit_delay(faults["hours"][rows], faults["failed"][rows])
    return running


def runs_of(keys: IntArray) -> list[IntArray]:
    """The rows of each run of equal keys."""
    return np.split(np.arange(len(keys)), np.flatnonzero(np.diff(keys)) + 1) if len(keys) else []
