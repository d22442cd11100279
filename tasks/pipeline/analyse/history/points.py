"""The history tables: the last run's points, thinned as they age, and today's."""

from wearout.sql import query
from wearout.tasks.foundations.tables.history import AVAILABILITY_HISTORY, INTERVAL_HISTORY, RISK_HISTORY
from wearout.tasks.pipeline.analyse.history.previous import load_latest_readable, site_today
from wearout.tasks.pipeline.analyse.workspace import Workspace


def extend_history(work: Workspace) -> None:
    """Fill the history tables. Running a day again replaces that day's points."""
    today, keep = site_today(work), work.settings.publish
    for table in (INTERVAL_HISTORY, RISK_HISTORY, AVAILABILITY_HISTORY):
        load_latest_readable(work, table.name)
        work.db.execute(
            f"""
            insert into {table.name} by name
            select * from previous_{table.name}
            where recorded_on < $today
            qualify recorded_on > $today - $days::INTEGER
                or (recorded_on > $today - to_months($months::INTEGER)
                    and recorded_on = max(recorded_on) over (partition by last_day(recorded_on)))
            """,
            {"today": today, "days": keep.daily_history_days, "months": keep.history_months},
        )
    work.db.execute("set variable today = ?::DATE", [today])
    work.db.execute(query("history/points"))
