"""`pm_cost_curves`: what each policy weighs, over a span of intervals around the recommended one."""

import numpy as np
import pyarrow as pa

from reliability_core.decisions.policy_table import policy_curves
from reliability_core.decisions.recommendation import Advice
from wearout.tasks.pipeline.analyse.decisions.groups import Groups
from wearout.tasks.pipeline.analyse.decisions.policies import with_costs
from wearout.tasks.pipeline.analyse.workspace import Workspace

COST_RATES = ("cost_rate", "simple_cost_rate", "block_cost_rate", "minimal_repair_cost_rate")


def store_cost_curves(work: Workspace, groups: Groups, advice: Advice) -> None:
    intervals, textbook = advice.curve_intervals, groups.policies_life
    curves = {name: np.full(intervals.shape, np.nan) for name in (*COST_RATES, "reliability", "availability")}
    batches = list(with_costs(groups, textbook))
    jobs = [(life, costs, intervals[rows]) for rows, life, costs in batches]
    for (rows, _, _), batch in zip(batches, work.map_batches(policy_curves, jobs), strict=True):
        for name, values in curves.items():
            values[rows] = batch[name]
    curves["availability"][np.isnan(groups.hours_per_unit)] = np.nan
    curves |= {"trial_interval": intervals, "expected_cost_rate": advice.curve_cost_rates}

    reason = np.select(
        [~groups.has_costs, ~textbook.known, np.isnan(curves["availability"][:, 0])],
        ["Costs are unknown.", "There is no textbook fit.", "Availability needs both downtimes."],
        "Costs and downtimes are those of components.",
    ).astype(object)
    drawn = np.flatnonzero(np.isfinite(intervals).all(axis=1))
    texts = pa.table(
        {name: pa.array(values, pa.string()) for name, values in (groups.names() | {"reason": reason}).items()}
    )
    table = texts.take(drawn.repeat(intervals.shape[1]))
    for name, values in curves.items():
        table = table.append_column(name, pa.array(values[drawn].ravel()))
    work.store("pm_cost_curves", table)
