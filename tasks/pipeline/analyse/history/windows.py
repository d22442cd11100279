"""How far a replacement can move, as a share of its interval, before that costs more than a little."""

import numpy as np

from reliability_core.arrays import FloatArray
from wearout.tasks.pipeline.analyse.workspace import Workspace

LITTLE_COST = 0.02
"""A move is cheap while the cost rate stays within this share of that at the interval."""
STEPS = np.arange(1, 21) / 100
"""The moves that are tried. Beyond a fifth it is another interval, whatever it costs."""
USUAL_SHARE = 0.1
"""With no costs to go by, a job may come this share of its interval early, and never late."""
COST_POLICIES = ("cost", "simple_cost", "block", "minimal_repair")


def store_interval_slack(work: Workspace) -> None:
    """Make `interval_slack`: for each group with a cost curve, its `earlier_share` and `later_share`."""
    curves = work.arrays("""
        select group_id, working_interval, policy,
               list(trial_interval order by trial_interval) as ages,
               list(expected_cost_rate order by trial_interval) as rates
        from pm_intervals join pm_cost_curves using (asset_class, component)
        where working_interval > 0 and isfinite(expected_cost_rate) and group_id in (select group_id from keyed_jobs)
        group by all""")
    rows = list(zip(curves["working_interval"], curves["ages"], curves["rates"], strict=True))
    earlier = np.array([cheap_share(*row, direction=-1) for row in rows])
    later = np.array([cheap_share(*row, direction=1) for row in rows])
    # An interval that meets a target of reliability or availability is a limit.
    later[~np.isin(curves["policy"], COST_POLICIES)] = 0
    columns = {"group_id": curves["group_id"], "earlier_share": earlier, "later_share": later}
    work.store("interval_slack", columns, group_id="BIGINT", earlier_share="DOUBLE", later_share="DOUBLE")


def cheap_share(interval: float, ages: FloatArray, rates: FloatArray, direction: int) -> float:
    """The largest s with C(T (1 + direction u)) <= (1 + LITTLE_COST) C(T) for all u up to s; NaN off the curve."""
    if not ages[0] <= interval <= ages[-1]:
        return np.nan
    moved = np.interp(interval * (1 + direction * STEPS), ages, rates, left=np.inf, right=np.inf)
    cheap = np.logical_and.accumulate(moved <= (1 + LITTLE_COST) * np.interp(interval, ages, rates))
    return float(STEPS[cheap].max(initial=0.0))
