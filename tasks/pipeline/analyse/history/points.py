"""The history tables: today's points, and the last run's, thinned as they age."""

from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.history.previous import read_previous
from wearout.tasks.pipeline.analyse.workspace import Workspace

HISTORIES = ("interval_history", "risk_history", "availability_history")


@stage("history", reads="pm_intervals risk_ranking system_availability", writes=" ".join(HISTORIES))
def extend_history(work: Workspace) -> None:
    """Fill the history tables. Running a day again replaces that day's points."""
    days, months = work.settings.publish.daily_history_days, work.settings.publish.history_months
    for table in HISTORIES:
        work.make(f"history/{table}")
        if work.previous and read_previous(work, table, or_older=True):
            work.add(table, "history/kept_points", previous=f"previous_{table}", days=days, months=months)
