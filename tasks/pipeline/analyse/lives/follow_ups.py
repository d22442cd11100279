"""Finding the orders that only follow up an earlier failure."""

import numpy as np

from reliability_core.records.follow_ups import Gaps, follow_up_windows
from wearout.sql import query
from wearout.tasks.pipeline.analyse.workspace import Workspace


def find_followers(work: Workspace) -> None:
    """Make `followers`, the jobs that are part of an earlier event, and `follow_ups`, those of them days later."""
    work.make("lives/breakdown_jobs", "lives/job_gaps")
    rows = work.arrays(query("lives/gap_counts"))
    groups = len(work.group_settings("known_groups"))
    gaps = Gaps(rows["group_id"], groups, rows["gap_days"], rows["after_failure"], rows["failed"], rows["count"])
    windows = follow_up_windows(gaps)
    work.store("follow_up_windows", {"group_id": np.flatnonzero(windows), "window_days": windows[windows > 0]})
    work.make("lives/follow_ups", "lives/followers")
    work.drop("breakdown_jobs", "job_gaps")

    ((count,),) = work.db.execute("select count(*) from follow_ups").fetchall()
    if count:
        work.notice(
            "info",
            "follow_ups",
            f"Far more failures come within {windows.max():.0f} days of the last on the same part than chance would "
            f"give, so {count:,} of them are taken as follow-up orders and counted with the first. If they are "
            "repairs that did not hold, that rework is worth looking into.",
        )
