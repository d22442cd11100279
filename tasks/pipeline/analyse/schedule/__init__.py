"""The parts now in service: each one's risk and due date, and a forecast of failures and spares."""

import numpy as np

from reliability_core.arrays import FloatArray, quiet
from reliability_core.life_model.part_models import PartModels
from reliability_core.projection.outlook import failures_ahead, look_ahead, moving_frailties
from reliability_core.thresholds import MODERATE_EVIDENCE
from wearout.sql import query
from wearout.tasks.pipeline.analyse.fits.groups import in_order_of_life
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.schedule.forecast import month_ends, store_forecast
from wearout.tasks.pipeline.analyse.schedule.parts import list_parts
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

LONGEST_DAYS = 36_500.0


@stage(
    "pm_schedule",
    reads="""assets components pm_intervals life_models life_posteriors asset_models parts_in_service
        asset_seasons monitored_parts risk_ranking breakdowns""",
    writes="pm_schedule forecast asset_forecast",
)
@quiet
def schedule_replacements(work: Workspace) -> None:
    """All three tables follow each part's model, its readings, its season and the interval that it is worked to."""
    work.make("schedule/monitored_lives")
    parts, days = in_order_of_life(work.arrays(query("schedule/forecast_parts"))), work.settings.site.horizon_days
    hours = _usual_hours(work, parts, np.append(24.0 * days, month_ends(work)[1]))
    parts |= _store_schedule(work, parts, hours[:, 0])
    store_forecast(work, parts, hours[:, 1:])
    work.make("schedule/asset_forecast", days=days, weight=MODERATE_EVIDENCE)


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


def _store_schedule(work: Workspace, parts: Columns, horizon: FloatArray) -> Columns:
    """Returns each part's moving `frailty`, and the `failures` that it expects within the horizon without that."""
    usage, group = parts["usage_per_hour"], parts["group_id"]
    ahead, families = usage * horizon, list(PartModels.by_family(parts))
    failures, figures = np.full(group.size, np.nan), np.full((4, group.size), np.nan)
    for rows, models in families:
        failures[rows] = failures_ahead(models, group[rows], ahead[rows])
    wanted = parts["daily_failures"] * work.settings.site.horizon_days
    frailty = moving_frailties(failures, parts["wears"], parts["asset_no"], wanted)
    for rows, models in families:
        outlook = look_ahead(models, ahead[rows], frailty[rows])
        figures[:, rows] = (
            outlook.failure_probability,
            *np.minimum(outlook.life_left.T / (24 * usage[rows]), LONGEST_DAYS),
        )
    columns = dict(zip(("chance", "lower_days", "middle_days", "upper_days"), figures, strict=True))
    # Early failures and repeats are not in proportion to the hazard, so the count is never below the chance.
    columns |= {"life_id": parts["life_id"], "frailty": frailty, "failures": np.maximum(frailty * failures, figures[0])}
    work.store("part_chances", columns)
    work.make("schedule/pm_schedule", longest_days=LONGEST_DAYS)
    return {"frailty": frailty, "failures": failures}


STAGES = (list_parts, schedule_replacements)
