"""The approved intervals asset by asset, as a CMMS keeps its PM plans."""

from wearout.sql import query
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage("approved_plans", reads="assets asset_numbers pm_plans pm_intervals pm_schedule", writes="approved_plans")
def list_approved_plans(work: Workspace) -> None:
    """Fill `approved_plans`."""
    work.db.execute(query("history/macros"))
    work.make("history/approved_plans")
