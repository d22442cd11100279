"""The stages that look back at the last run: changes, the work list and the history."""

from wearout.tasks.pipeline.analyse.graph import Analysis
from wearout.tasks.pipeline.analyse.history.approved_plans import list_approved_plans
from wearout.tasks.pipeline.analyse.history.changes import list_changes
from wearout.tasks.pipeline.analyse.history.points import extend_history
from wearout.tasks.pipeline.analyse.history.work_list import list_work

__all__ = ["STAGES", "look_back"]

STAGES = (list_changes, list_work, list_approved_plans, extend_history)


def look_back(analysis: Analysis) -> None:
    """Fill every table of `tables.history`, from the tables that are there."""
    for each in STAGES:
        each(analysis)
