"""How often to inspect each component, and when next."""

import numpy as np

from reliability_core.decisions.inspection import DelayTime, pf_rule_interval
from reliability_core.prognosis import Delay
from wearout.sql import query
from wearout.tasks.pipeline.analyse.workspace import Workspace


def schedule_inspections(work: Workspace, delays: dict[int, Delay]) -> None:
    """Fill `inspection_schedule`."""
    series = work.arrays(query("faults/pf_rule_inputs"))
    least_weight = min([1.0, *work.settings.site.criticality_weights.values()])
    hours = pf_rule_interval(
        series["pf_interval_hours"], series["response_hours"], series["criticality_weight"] / least_weight
    )
    work.store("pf_rules", {"series_id": series["series_id"], "pf_rule_hours": hours})
    _find_cheapest(work, delays)
    work.make("faults/inspection_schedule")


def _find_cheapest(work: Workspace, delays: dict[int, Delay]) -> None:
    """The delay-time model of each route, with defects arising at a constant rate."""
    routes = work.arrays(query("faults/delay_time_inputs"))
    gaps = {
        "The cheapest interval needs inspection_cost.": np.isnan(routes["inspection_cost"]),
        "The cheapest interval needs planned_cost and failure_cost.": np.isnan(
            routes["planned_cost"] + routes["failure_cost"]
        ),
        "The cheapest interval needs a time from detection to failure.": np.isnan(routes["pf_interval_hours"]),
        "No defect has arisen yet, so the cheapest interval is unknown.": ~(routes["hours_between_defects"] > 0),
    }
    ready = ~np.any([*gaps.values()], axis=0)
    hours, rate = np.full((2, len(ready)), np.nan)
    if ready.any():
        inspection, planned, failure = (
            routes[name][ready] for name in ("inspection_cost", "planned_cost", "failure_cost")
        )
        shape, scale = np.array([(delays[route].shape, delays[route].scale) for route in routes["route_id"][ready]]).T
        best = DelayTime(
            1, routes["hours_between_defects"][ready], shape, scale, inspection, planned + inspection, failure
        ).optimum()
        hours[ready], rate[ready] = best.interval, best.cost_rate
    gaps["At these costs, inspecting costs more than it saves."] = np.isnan(hours)
    story = [str(text) or None for text in np.select([*gaps.values()], [*gaps], "")]
    columns = {"route_id": routes["route_id"], "cheapest_hours": hours, "cost_per_hour": rate, "cheapest_story": story}
    work.store("cheapest_intervals", columns, cheapest_story="VARCHAR")
