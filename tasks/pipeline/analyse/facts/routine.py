"""What the routine work costs and finds, and the backlog of open orders."""

from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace

REPAIR_DAYS = 7
"""A corrective order this soon after a routine job may be its finding."""
LEAST_REPEATS = 2
"""A text with no plan recurs if it comes back to an asset this often, on a later day."""
LEAST_DAYS_FOR_A_YEAR = 90


@stage("routine_work", reads="booked_work unbooked_orders periods watched", writes="routine_work backlog")
def review_routine_work(work: Workspace) -> None:
    limits = {"repair_days": REPAIR_DAYS, "least_repeats": LEAST_REPEATS, "least_days": LEAST_DAYS_FOR_A_YEAR}
    work.add("routine_work", "facts/routine_work", **limits)
    work.add("backlog", "facts/backlog")
