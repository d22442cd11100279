"""Each route's time from detection to failure, from its past faults."""

import pyarrow as pa

from reliability_core.prognosis import Delay, fit_delay
from wearout.tasks.pipeline.analyse.faults.working import put, runs_of
from wearout.tasks.pipeline.analyse.workspace import Workspace


def fit_delays(work: Workspace) -> dict[int, Delay]:
    """Fitted where a route's faults have failed, else its fallback mean. Fills in `censored_mttf_hours`."""
    db = work.db
    means = db.execute("select route_id, pf_interval_hours from ttfe_history where mttf_basis <> 'none'")
    delays = {route: Delay.constant_rate(hours) for route, hours in means.fetchall()}
    faults = work.arrays(
        """select route_id, ended_by = 'failure' as failed, duration_hours from faults where not false_alarm
           qualify bool_or(failed) over (partition by route_id) order by fault_no"""
    )
    censored_means = {}
    for rows in runs_of(faults["route_id"]):
        route, hours, failed = int(faults["route_id"][rows[0]]), faults["duration_hours"][rows], faults["failed"][rows]
        delays[route] = fit_delay(hours, failed)
        censored_means[route] = delays[route].censored_mean(hours, failed)
    columns = {"route_id": [*censored_means], "hours": [*censored_means.values()]}
    put(db, "censored_means", columns, {"route_id": pa.int64(), "hours": pa.float64()})
    db.execute(
        """update ttfe_history set censored_mttf_hours = hours
           from censored_means where censored_means.route_id = ttfe_history.route_id"""
    )
    return delays
