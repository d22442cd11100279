"""The order of repair, once the systems stage has said how far each fault is covered by a partner."""

import numpy as np

from reliability_core.prognosis import FailureCurve
from reliability_core.prognosis.curve import hours_ahead
from wearout.sql import query
from wearout.tasks.pipeline.analyse.faults.working import put
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage(
    "ranking",
    reads="assets detections ttfe_history open_faults forecasts faults routes watched fault_redundancy",
    writes="risk_ranking",
)
def rank_faults(work: Workspace) -> None:
    """Fill `risk_ranking`."""
    db = work.db
    if not db.execute("from open_faults limit 1").fetchall():
        return
    db.execute(query("faults/consequences"))
    faults = work.arrays(
        """select fault_no, hazard, probability_limit, past_failure_limit
           from forecasts join consequences using (fault_no) order by fault_no"""
    )
    hours = hours_ahead(work.settings.site.horizon_days * 24)
    curve = FailureCurve(hours, np.array([*faults["hazard"]]).reshape(-1, len(hours)))
    until = np.where(faults["past_failure_limit"], 0.0, curve.hours_until(faults["probability_limit"]))
    put(db, "limit_times", {"fault_no": faults["fault_no"], "hours_to_limit_now": until})
    db.execute(query("faults/ranking"))
