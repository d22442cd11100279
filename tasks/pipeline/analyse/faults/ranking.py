"""The order of repair, once the systems stage has said how far each fault is covered by a partner."""

import numpy as np

from reliability_core.prognosis import FailureCurve
from reliability_core.prognosis.curve import hours_ahead
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage("ranking", reads="assets route_history open_detections open_faults fault_redundancy", writes="risk_ranking")
def rank_faults(work: Workspace) -> None:
    """Fill `risk_ranking`."""
    if not work.has_rows("open_detections"):
        return
    work.make("faults/consequences")
    faults = work.arrays("from open_detections join consequences using (fault_no)")
    hours = hours_ahead(work.settings.site.horizon_days * 24)
    curve = FailureCurve(hours, np.array([*faults["hazard"]]).reshape(-1, len(hours)))
    until = np.where(faults["past_failure_limit"], 0.0, curve.hours_until(faults["probability_limit"]))
    work.store("limit_times", {"fault_no": faults["fault_no"], "hours_to_limit_now": until})
    work.make("faults/risk_ranking")
