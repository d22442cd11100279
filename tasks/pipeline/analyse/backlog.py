"""Telling a list of open orders from a history."""

from reliability_core.thresholds import FIRM_EVIDENCE
from wearout.tasks.pipeline.analyse.workspace import Workspace


def is_backlog(work: Workspace) -> bool:
    """A list of open orders holds more of the recent ones, which would pass for a rising rate of failures."""
    ((events, done),) = work.db.execute("select count(*), count(*) filter (status = 'done') from events").fetchall()
    return bool(events >= FIRM_EVIDENCE and not done)
