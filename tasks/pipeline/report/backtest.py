"""Whether the forecast of the assets' breakdowns foretold the site's own past."""

from typing import NamedTuple

import numpy as np

from reliability_core.life_model.checks import far_apart
from reliability_core.thresholds import WORST_DEVIANCE
from wearout.sql import query
from wearout.tasks.foundations.figures import number
from wearout.tasks.pipeline.report.results import Results


class Verdict(NamedTuple):
    passed: bool
    reason: str


def forecast_backtest(results: Results) -> Verdict:
    """It passes if its total was near the true one, and it did about as well as a count of recent breakdowns."""
    scores = results.rows(query("report/backtest"))
    if len(scores) < 2 or not scores[0]["actual"] or not scores[0]["expected"]:
        return Verdict(False, "The records are too few to test the forecast on.")
    ours, rival = scores[0], scores[-1]
    record = f"Tried on past periods, it expected {number(ours['expected'])} breakdowns where {ours['actual']:,} came"
    if far_apart(np.array(ours["expected"]), np.array(float(ours["actual"]))):
        return Verdict(False, f"{record}, which is too far out.")
    if (ours["deviance"] or 0) > WORST_DEVIANCE * (rival["deviance"] or np.inf):
        return Verdict(False, f"{record}, but did worse than a count of recent breakdowns.")
    return Verdict(True, f"{record}.")
