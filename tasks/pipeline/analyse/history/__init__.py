"""The tables that look back at the last run: changes, the work list and the history."""

from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.history.changes import list_changes
from wearout.tasks.pipeline.analyse.history.points import extend_history
from wearout.tasks.pipeline.analyse.history.work_list import list_work
from wearout.tasks.pipeline.analyse.workspace import Workspace

__all__ = ["look_back"]


@stage(
    "changes",
    reads="lives components fits pm_intervals pm_schedule risk_ranking system_availability",
    writes="changes work_list interval_history risk_history availability_history",
)
def look_back(work: Workspace) -> None:
    """Fill every table of `tables.history`."""
    list_changes(work)
    list_work(work)
    extend_history(work)
