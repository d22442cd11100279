"""The parts now in service: each one's risk and due date, and a forecast of failures and spares."""

import numpy as np

from reliability_core.arrays import FloatArray, quiet
from reliability_core.life_model.distributions import LifeModels
from reliability_core.projection.outlook import look_ahead
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.schedule.forecast import month_ends, store_forecast
from wearout.tasks.pipeline.analyse.schedule.risks import assess_parts
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

LONGEST_DAYS = 36_500.0
_PARTS = """
    select life_id, group_id, age, cycle_age, usage_per_hour, own_interval, distribution, shape, scale, threshold
    from parts_in_service order by group_id, life_id"""


@stage(
    "schedule",
    reads="""assets components pm_intervals advice_basis forecast_models parts_in_service asset_seasons monitored_parts
        risk_ranking""",
    writes="pm_schedule forecast",
)
@quiet
def schedule_replacements(work: Workspace) -> None:
    """Both tables follow each part's own life, its readings, its season and the interval that it is worked to."""
    work.make("schedule/monitored_lives")
    parts = work.arrays(_PARTS)
    models = LifeModels.pop_from(parts)
    hours = _usual_hours(work, parts, np.append(24.0 * work.settings.site.horizon_days, month_ends(work)[1]))
    _store_schedule(work, models, parts, hours[:, 0])
    store_forecast(work, models, parts, hours[:, 1:])


def _usual_hours(work: Workspace, parts: Columns, hours: FloatArray) -> FloatArray:
    """For each part (rows), the hours at its mean usage that its season makes of each of these hours ahead."""
    if not work.has_rows("asset_seasons"):
        return np.broadcast_to(hours, (parts["age"].size, hours.size))
    work.make("schedule/seasonal_hours", hours=hours.tolist(), days=int(hours.max() // 24) + 1)
    found = work.arrays("select life_id, place, usual_hours from seasonal_hours join parts_in_service using (asset_id)")
    usual, order = np.tile(hours, (parts["age"].size, 1)), np.argsort(parts["life_id"])
    rows = order[np.searchsorted(parts["life_id"], found["life_id"], sorter=order)]
    usual[rows, found["place"] - 1] = found["usual_hours"]
    return usual


def _store_schedule(work: Workspace, models: LifeModels, parts: Columns, horizon: FloatArray) -> None:
    usage, group = parts["usage_per_hour"], parts["group_id"]
    minimal = np.array([settings.repair == "minimal" for settings in work.group_settings()], dtype=bool)[group]
    # At a constant rate a new part is no better than a mended one, and that count is exact.
    minimal |= models.distribution == "exponential"
    figures = np.full((5, group.size), np.nan)
    for rows, life in models.lives():
        outlook = look_ahead(life, group[rows], parts["age"][rows], (usage * horizon)[rows], minimal[rows])
        days_left = np.minimum(outlook.life_left.T / (24 * usage[rows]), LONGEST_DAYS)
        figures[:, rows] = outlook.failure_probability, outlook.expected_failures, *days_left
    names = "chance", "failures", "lower_days", "middle_days", "upper_days"
    work.store("part_chances", {"life_id": parts["life_id"], **dict(zip(names, figures, strict=True))})
    work.make("schedule/pm_schedule", longest_days=LONGEST_DAYS)


STAGES = (assess_parts, schedule_replacements)
