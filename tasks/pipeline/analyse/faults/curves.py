"""Failure curves as columns: the life left, the hazard, and each open fault's points to plot."""

import numpy as np
import pyarrow as pa

from reliability_core.arrays import FloatArray
from reliability_core.prognosis import FailureCurve
from reliability_core.prognosis.ttfe import ttfe_probability
from wearout.tasks.pipeline.analyse.faults.trends import Trends
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

POINTS_SO_FAR, POINTS_AHEAD = 6, 20
LONGEST_HOURS = 3 * 8760
"""A curve drawn further ahead than this would squeeze the coming weeks out of sight."""


def remaining_life(curve: FailureCurve) -> Columns:
    """The median of each curve, and its 80% range."""
    shares = {"remaining_life_days": 0.5, "remaining_life_lower_days": 0.1, "remaining_life_upper_days": 0.9}
    return {column: curve.hours_until(share) / 24 for column, share in shares.items()}


def hazard_column(curve: FailureCurve) -> pa.Array:
    return pa.FixedSizeListArray.from_arrays(curve.hazard.ravel(), len(curve.hours))


def store_curves(work: Workspace, faults: Columns, curve: FailureCurve, last_hours: FloatArray, trends: Trends) -> None:
    """Fill `fault_curves`, from each detection to the horizon or, if later, to about its `last_hours` from now."""
    horizon = work.settings.site.horizon_days * 24
    age, unread = faults["duration_hours"][:, None], faults["unread_hours"][:, None]
    reach = np.fmax(np.minimum(last_hours, LONGEST_HOURS), horizon)[:, None]
    so_far, to_come = np.linspace(-1, 0, POINTS_SO_FAR), np.linspace(0, 1, POINTS_AHEAD + 1)[1:] ** 1.3
    ahead = np.hstack([age * so_far, -unread, np.full_like(age, horizon), reach * to_come])

    projection = np.full((3, *ahead.shape), np.nan)
    for rows, outlook in trends:
        projection[:, rows] = outlook.projection(np.maximum(ahead[rows], -unread[rows]) * faults["duty"][rows, None])
    projection[:, ahead < -unread] = np.nan
    penrose = ttfe_probability(age + ahead, faults["pf_interval_hours"][:, None], faults["severity_modifier"][:, None])
    columns = {
        "fault_no": np.repeat(faults["fault_no"], ahead.shape[1]),
        "ahead": ahead,
        "ttfe_probability": penrose,
        "failure_probability": np.where(ahead >= 0, curve.probability(ahead), np.nan),
        **dict(zip(("projected_lower", "projected_value", "projected_upper"), projection, strict=True)),
    }
    work.store("curve_points", {name: values.ravel() for name, values in columns.items()})
    work.make("faults/fault_curves")
