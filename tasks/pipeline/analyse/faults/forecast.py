"""Each open fault's chance of failing: Penrose's figure, and the best estimate from history and trend."""

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray
from reliability_core.prognosis import Delay, FailureCurve
from reliability_core.prognosis.curve import LEAST_HAZARD, MOST_HAZARD, hours_ahead
from reliability_core.prognosis.paths import MOST_POINTS
from reliability_core.prognosis.ttfe import severity_modifier, ttfe_probability
from wearout.sql import query
from wearout.tasks.pipeline.analyse.faults.choice import judge_routes, list_replays
from wearout.tasks.pipeline.analyse.faults.curves import hazard_column, remaining_life, store_curves
from wearout.tasks.pipeline.analyse.faults.delays import runs_of
from wearout.tasks.pipeline.analyse.faults.learnt import Learnt
from wearout.tasks.pipeline.analyse.faults.trends import Trends, follow_trends
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace


def grade_severity(work: Workspace) -> None:
    """Make `severities`: Penrose's D for every detection."""
    faults = work.arrays(query("faults/severity_inputs"))
    severity = severity_modifier(faults["worsening"], faults["elapsed"], faults["slope_scale"])
    work.store("severities", {"fault_no": faults["fault_no"], "severity_modifier": severity})


def forecast_open_faults(work: Workspace, delays: dict[int, Delay], learnt: Learnt) -> None:
    """Make `fault_forecasts`, with a row for each open detection, and fill `fault_curves`."""
    faults = work.arrays(query("faults/forecast_inputs"))
    horizon = work.settings.site.horizon_days * 24
    hours, replays = hours_ahead(horizon), list_replays(work)
    trends, replayed = follow_trends(work, faults["fault_no"], delays, replays)
    if_real = _curve_if_real(faults, hours, delays, trends).at_duty(faults["duty"])
    curve = if_real.of_a_share(1 - faults["false_alarm_chance"])
    verdicts = judge_routes(learnt, replays, replayed, hours, delays)
    is_learnt, by_learning = _learnt_faults(work, faults, curve, verdicts)
    if_real.hazard[is_learnt] = curve.hazard[is_learnt] = by_learning[is_learnt]
    faults["false_alarm_chance"] = np.where(is_learnt, 0, faults["false_alarm_chance"])
    life_left = remaining_life(if_real)

    points, learnt_limit = np.zeros(len(is_learnt), int), np.full(len(is_learnt), np.nan)
    for rows, outlook in trends:
        points[rows] = outlook.points
        learnt_limit[rows] = np.where(np.isnan(faults["failure_limit"][rows]), outlook.failure, np.nan)
    past_limit = faults["past_failure_limit"]
    points[is_learnt] = MOST_POINTS
    ttfe_hours = faults["duration_hours"] + horizon
    forecasts = {
        **{
            name: faults[name] for name in ("fault_no", "severity_modifier", "past_failure_limit", "false_alarm_chance")
        },
        "ttfe_probability": ttfe_probability(ttfe_hours, faults["pf_interval_hours"], faults["severity_modifier"]),
        "failure_probability": curve.probability(horizon),
        "basis": [_basis(*fault) for fault in zip(faults["mttf_basis"], points, past_limit, strict=True)],
        "learnt": is_learnt,
        "uses_level": points > 0,
        "learnt_limit": learnt_limit,
        **life_left,
        "hours_to_limit": np.where(past_limit, 0.0, curve.hours_until(faults["failure_probability_limit"])),
        "hazard": hazard_column(curve),
    }
    work.store("fault_forecasts", forecasts, basis="VARCHAR")
    store_curves(work, faults, curve, 24 * life_left["remaining_life_upper_days"], trends)


def _curve_if_real(faults: Columns, hours: FloatArray, delays: dict[int, Delay], trends: Trends) -> FailureCurve:
    """By the trend where there is one, and else by past times. With neither, only a reading past the limit tells."""
    hazard = np.full((len(faults["fault_no"]), len(hours)), np.nan)
    for rows, outlook in trends:
        hazard[rows] = outlook.curve.hazard
    for rows in runs_of(faults["route_id"]):
        left, delay = rows[np.isnan(hazard[rows, 0])], delays.get(faults["route_id"][rows[0]])
        if delay is not None:
            survival = delay.survival(faults["running_hours"][left, None], hours)
            hazard[left] = -np.log(np.maximum(survival, LEAST_HAZARD))
    hazard[np.isnan(hazard[:, 0]) & faults["past_failure_limit"]] = MOST_HAZARD
    return FailureCurve(hours, hazard)


def _learnt_faults(
    work: Workspace, faults: Columns, simpler: FailureCurve, verdicts: dict[int, bool | None]
) -> tuple[BoolArray, FloatArray]:
    """Which faults take the learnt forecast, and its hazard. Where the past cannot tell, the more urgent counts."""
    found = work.arrays(query("faults/learnt_faults"))
    hazard = np.full(simpler.hazard.shape, np.nan)
    hazard[np.searchsorted(faults["fault_no"], found["fault_no"])] = np.reshape(
        [*found["hazard"]], (-1, len(simpler.hours))
    )
    verdict = [verdicts.get(route, False) for route in faults["route_id"].tolist()]
    won, untried = (np.array([each is value for each in verdict], bool) for value in (True, None))
    sooner = ~(simpler.hours_until(0.5) <= FailureCurve(simpler.hours, hazard).hours_until(0.5))
    return ~np.isnan(hazard[:, 0]) & (won | (untried & sooner)), hazard


def _basis(mttf_basis: str, points: int, past_limit: bool) -> str:
    if mttf_basis != "none":
        return f"trend+{mttf_basis}" if points > 1 else mttf_basis
    return "trend" if points else "limit" if past_limit else "none"
