"""The curves of each open fault, as a table to plot."""

from typing import Any

import numpy as np

from reliability_core.arrays import FloatArray, IntArray
from reliability_core.prognosis import FailureCurve, Outlook
from reliability_core.ttfe import ttfe_probability
from wearout.tasks.pipeline.analyse.faults.working import put
from wearout.tasks.pipeline.analyse.workspace import Workspace

POINTS_SO_FAR, POINTS_AHEAD = 6, 20
LONGEST_HOURS = 3 * 8760

PUBLISHED = """
    insert into fault_curves by name
    select distinct on (fault_no, point_at) asset_id, asset_class, component, parameter,
           as_of() + to_seconds(round(ahead * 3600)) as point_at,
           hours_between(detected_at, point_at) as hours_since_detection, curve_points.* exclude (fault_no, ahead)
    from curve_points join faults using (fault_no)
    where coalesce(ttfe_probability, failure_probability, projected_value) is not null
    order by fault_no, point_at, ahead desc;
    drop table curve_points"""


def store_curves(
    work: Workspace,
    faults: dict[str, Any],
    curve: FailureCurve,
    last_hours: FloatArray,
    trends: list[tuple[IntArray, Outlook]],
) -> None:
    """Fill `fault_curves`, from each detection to the horizon or, if later, to about its `last_hours` from now."""
    horizon = work.settings.site.horizon_days * 24
    age, unread = faults["duration_hours"][:, None], faults["unread_hours"][:, None]
    reach = np.fmax(np.minimum(last_hours, LONGEST_HOURS), horizon)[:, None]
    so_far, to_come = np.linspace(-1, 0, POINTS_SO_FAR), np.linspace(0, 1, POINTS_AHEAD + 1)[1:] ** 1.3
    ahead = np.hstack([age * so_far, -unread, np.full_like(age, horizon), reach * to_come])

    projection = np.full((3, *ahead.shape), np.nan)
    for rows, outlook in trends:
        projection[:, rows] = outlook.projection(np.maximum(ahead[rows], -unread[rows]))
    projection[:, ahead < -unread] = np.nan
    penrose = ttfe_probability(age + ahead, faults["pf_interval_hours"][:, None], faults["severity_modifier"][:, None])
    columns = {
        "fault_no": np.repeat(faults["fault_no"], ahead.shape[1]),
        "ahead": ahead,
        "ttfe_probability": penrose,
        "failure_probability": np.where(ahead >= 0, curve.probability(ahead), np.nan),
        **dict(zip(("projected_lower", "projected_value", "projected_upper"), projection, strict=True)),
    }
    put(work.db, "curve_points", {name: values.ravel() for name, values in columns.items()})
    work.db.execute(PUBLISHED)
