"""Holding back a night that would issue or withdraw an unusual share of the work."""

from wearout.sql import query
from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.settings.planning import WorkList


def reason_to_hold(db: Connection, settings: WorkList) -> str | None:
    """What is unusual about `work_list`, if anything. A site's first jobs have nothing to be compared with."""
    if settings.hold_above_share is None:
        return None
    ((has_past, standing, issued, withdrawn),) = db.execute(query("history/turnover")).fetchall()
    moved = max(issued, withdrawn)
    if not has_past or moved < settings.hold_least_jobs or moved <= settings.hold_above_share * standing:
        return None
    return f"it would issue {issued:,} jobs and withdraw {withdrawn:,}, where the list had {standing:,}"
