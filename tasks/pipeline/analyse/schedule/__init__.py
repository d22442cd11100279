"""What the advice means for the parts now in service: due dates, and a forecast of failures and spares."""

import numpy as np

from reliability_core.arrays import quiet
from reliability_core.life_models import LifeModels
from wearout.sql import query
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.schedule.forecast import store_forecast
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace


@stage(
    "schedule",
    reads="assets lives components life_models pm_intervals advice_basis",
    writes="pm_schedule forecast forecast_models parts_in_service",
)
@quiet
def schedule_replacements(work: Workspace) -> None:
    """The schedule follows the held interval. The forecast follows the recommended one, so it needs no earlier run."""
    with work.room_for_arrays():
        work.make("schedule/forecast_models", "schedule/parts_in_service")
        groups = work.arrays(query("schedule/groups"))
        models = LifeModels.pop_from(groups)
        parts = work.arrays(
            "select life_id, group_id, age, cycle_age, usage_per_hour from parts_in_service order by 2, 1"
        )
        _store_schedule(work, models, parts)
        store_forecast(work, groups, models, parts)


def _store_schedule(work: Workspace, models: LifeModels, parts: Columns) -> None:
    later = parts["age"] + parts["usage_per_hour"] * 24 * work.settings.site.horizon_days
    chance = np.full(later.size, np.nan)
    for rows, life in models.lives(parts["group_id"]):
        chance[rows] = life.failure_probability(later[rows], given_age=parts["age"][rows])
    work.store("part_chances", {"life_id": parts["life_id"], "failure_probability": chance})
    work.make("schedule/pm_schedule")


STAGES = (schedule_replacements,)
