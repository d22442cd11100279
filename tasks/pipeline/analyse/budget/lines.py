"""`budget_lines`: what the year needs, from the booked work and the life model, and its score on past years."""

from typing import Any

import numpy as np

from reliability_core.projection.spending import spending_level
from wearout.sql import query
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace

LEAST_DAYS = 28
MOST_YEARS, MOST_SCORED = 5, 10
_WEIGHTS = {"origin": "BIGINT", "years_back": "BIGINT", "weight": "DOUBLE", "growth": "DOUBLE", "variance": "DOUBLE"}


@stage(
    "budget_lines",
    reads="booked_jobs assets asset_gaps components pm_intervals forecast",
    writes="budget_lines budget_months budget_basis budget_scores",
)
def list_budget_lines(work: Workspace) -> None:
    """Each past year is budgeted by the same queries as the coming one, from the records before it."""
    limits: dict[str, Any] = {"least_days": LEAST_DAYS, "most_years": MOST_YEARS, "most_scored": MOST_SCORED}
    work.make("budget/costed_period", "budget/past_work", "budget/origins", "budget/past_fleets", **limits)
    _store_year_weights(work)
    work.make("budget/asset_scales", "budget/run_rates", "budget/budget_months", "budget/seasons")
    work.add("budget_scores", "budget/budget_scores")
    work.make("budget/projected_work", "budget/job_prices", "budget/budget_lines", "budget/budget_basis")


def _store_year_weights(work: Workspace) -> None:
    months, rows = work.arrays(query("budget/past_months")), []
    for origin in np.unique(months["origin"]).tolist():
        own = months["origin"] == origin
        level = spending_level(months["cost"][own].reshape(months["years"][own][0], -1))
        for back, weight in enumerate(level.weights[::-1], origin):
            rows.append((origin, back, weight, level.growth, level.variance))
    work.store("year_weights", {name: [row[at] for row in rows] for at, name in enumerate(_WEIGHTS)}, **_WEIGHTS)
