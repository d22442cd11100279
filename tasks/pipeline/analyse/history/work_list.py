"""The schedulers' file: work that is due or has changed, under keys that last."""

from datetime import timedelta

from wearout.sql import query
from wearout.tasks.foundations.names import name_key
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.history.previous import read_previous
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.publish.manifest import read_manifest, utc_moment

WITHDRAWN_KEPT = timedelta(days=30)
"""So that a scheduler which misses some nights still hears of a withdrawal."""


@stage("work_list", reads="lives components pm_schedule risk_ranking", writes="work_list")
def list_work(work: Workspace) -> None:
    """Fill `work_list`."""
    read_previous(work, "work_list", or_older=True)
    # The published spelling of a name may change with the records. A job's key must not.
    names = work.arrays(query("history/job_names"))["name"]
    work.store("name_keys", {"name": names, "key": [name_key(name) for name in names]}, name="VARCHAR", key="VARCHAR")
    today = work.site.local(work.as_of).date()
    work.make(
        "history/work_list",
        horizon_end=today + timedelta(days=work.settings.site.horizon_days),
        forget_before=today - WITHDRAWN_KEPT,
        previous_as_of=work.previous and utc_moment(read_manifest(work.previous).get("as_of")),
        minimally_repaired=[number for number, group in enumerate(work.group_settings()) if group.repair == "minimal"],
    )
