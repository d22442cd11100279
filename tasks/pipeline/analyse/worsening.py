"""`asset_trends`: which machines break down more often than they did, beyond chance."""

import numpy as np

from reliability_core.arrays import floats, quiet
from reliability_core.thresholds import FIRM_EVIDENCE
from reliability_core.trends.trend import discoveries
from reliability_core.trends.worsening import rise_p_values
from wearout.sql import query
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace

LEAST_HOURS = 60 * 24
"""Of observation in each window."""
IDLE_SHARE = 0.1
"""Of its recent rate of planned and routine work, at or under which a machine was idle before."""


@stage("asset_trends", reads="assets asset_gaps booked_work breakdowns group_kpis", writes="asset_trends")
@quiet
def find_worsening(work: Workspace) -> None:
    limits = {"least_hours": LEAST_HOURS, "least_jobs": FIRM_EVIDENCE, "idle_share": IDLE_SHARE}
    rows = work.arrays(query("worsening/window_counts"), limits)
    earlier, recent, earlier_hours, recent_hours = (
        floats(rows[name]) for name in ("earlier_breakdowns", "recent_breakdowns", "earlier_hours", "recent_hours")
    )
    share = recent_hours / (earlier_hours + recent_hours)
    p_values = rise_p_values(earlier, recent, share, floats(rows.pop("scatter")), floats(rows.pop("freedom")))
    worsening = discoveries(np.where(earlier + recent > 0, p_values, np.nan))
    found = {"extra_breakdowns": recent - earlier * recent_hours / earlier_hours, "p_value": p_values}
    work.store("asset_trends", rows | found | {"worsening": worsening}, asset_id="VARCHAR", asset_class="VARCHAR")


STAGES = (find_worsening,)
