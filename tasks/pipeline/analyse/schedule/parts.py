"""`parts_in_service`: each part's model, with the interval that it is worked to."""

import numpy as np

from reliability_core.arrays import floats, quiet
from reliability_core.life_model.part_models import PartModels
from reliability_core.projection.own_interval import interval_factor
from wearout.sql import query
from wearout.tasks.pipeline.analyse.fits.groups import in_order_of_life
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage(
    "parts_in_service", reads="assets lives components life_models part_models pm_intervals", writes="parts_in_service"
)
@quiet
def list_parts(work: Workspace) -> None:
    """A part that fails far more or less often than its group may have an interval of its own."""
    work.make("schedule/serving_parts")
    parts, settings = in_order_of_life(work.arrays(query("schedule/unlike_parts"))), work.group_settings()
    # An interval that was rounded to the site's calendar, or held down for reliability, is not for cost to move.
    on_grid = np.array([bool(each.interval_step or each.planning_grid) for each in settings], dtype=bool)
    unlimited = np.array([each.minimum_reliability is None for each in settings], dtype=bool)
    may_lengthen, factor = parts["may_lengthen"] & unlimited[parts["group_id"]], np.ones(parts["life_id"].size)
    for rows, models in PartModels.by_family(parts, np.flatnonzero(~on_grid[parts["group_id"]])):
        ratio, interval, costs = (
            floats(parts[name][rows]) for name in ("rate_ratio", "working_interval", "cost_ratio")
        )
        factor[rows] = interval_factor(models.wear, ratio, interval, costs, parts["minimal"][rows], may_lengthen[rows])
    work.store("interval_factors", {"life_id": parts["life_id"], "interval_factor": factor})
    work.make("schedule/parts_in_service")
