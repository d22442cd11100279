"""The schedulers' file: work that is due or has changed, under keys that last."""

from datetime import timedelta

import pyarrow as pa

from wearout.sql import query
from wearout.tasks.foundations.names import name_key
from wearout.tasks.pipeline.analyse.history.previous import load_latest_readable, site_today
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.publish.manifest import read_manifest, utc_moment

WITHDRAWN_KEPT = timedelta(days=30)


def list_work(work: Workspace) -> None:
    """Fill `work_list`."""
    today = site_today(work)
    load_latest_readable(work, "work_list")
    _register_spellings(work)
    groups = work.group_settings()
    work.db.execute(
        f"insert into work_list by name {query('history/work_list')}",
        {
            "today": today,
            "horizon_end": today + timedelta(days=work.settings.site.horizon_days),
            "forget_before": today - WITHDRAWN_KEPT,
            "previous_as_of": work.previous and utc_moment(read_manifest(work.previous).get("as_of")),
            "minimally_repaired": [group_id for group_id, group in enumerate(groups) if group.repair == "minimal"],
        },
    )


def _register_spellings(work: Workspace) -> None:
    """The published spelling of a name may change with the records. A job's key must not."""
    rows = work.db.execute(
        "select component from pm_schedule union select position from pm_schedule "
        "union select component from risk_ranking union select component from previous_work_list"
    ).fetchall()
    names = [name for (name,) in rows if name is not None]
    keys = [name_key(name) for name in names]
    work.db.register("spellings", pa.table({"name": pa.array(names, pa.string()), "key": pa.array(keys, pa.string())}))
