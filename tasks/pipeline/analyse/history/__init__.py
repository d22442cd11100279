"""The tables that look back at the last run: changes, the work list and the history."""

from wearout.tasks.pipeline.analyse.context import Analysis
from wearout.tasks.pipeline.analyse.history.changes import list_changes
from wearout.tasks.pipeline.analyse.history.points import extend_history
from wearout.tasks.pipeline.analyse.history.work_list import list_work

__all__ = ["look_back"]


def look_back(analysis: Analysis) -> None:
    """Fill every table of `tables.history`."""
    list_changes(analysis)
    list_work(analysis)
    extend_history(analysis)
