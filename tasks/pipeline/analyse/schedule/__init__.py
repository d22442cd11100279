"""What the advice means for the parts now in service: due dates, and a forecast of failures and spares."""

import numpy as np

from reliability_core.arrays import quiet
from reliability_core.hazards.outlook import look_ahead
from reliability_core.life_models import LifeModels
from wearout.sql import query
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.schedule.forecast import store_forecast
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace


@stage(
    "schedule",
    reads="assets lives components life_models pm_intervals advice_basis",
    writes="pm_schedule forecast forecast_models parts_in_service model_scores attribute_effects",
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
    daily = parts["usage_per_hour"] * 24
    ahead, group = daily * work.settings.site.horizon_days, parts["group_id"]
    minimal = np.array([settings.repair == "minimal" for settings in work.group_settings()], dtype=bool)
    minimal |= models.distribution == "exponential"
    figures = np.full((5, group.size), np.nan)
    for rows, life in models.lives(group):
        outlook = look_ahead(life, group[rows], parts["age"][rows], ahead[rows], minimal[group[rows]])
        days_left = np.minimum(outlook.life_left.T / daily[rows], 36_500)
        figures[:, rows] = outlook.failure_probability, outlook.expected_failures, *days_left
    names = "failure_probability", "expected_failures", "lower_days", "middle_days", "upper_days"
    work.store("part_chances", {"life_id": parts["life_id"], **dict(zip(names, figures, strict=True))})
    work.make("schedule/pm_schedule")


STAGES = (schedule_replacements,)
