"""What the last run advised, which holds tonight's advice still."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from reliability_core.arrays import FloatArray, TextArray, floats
from reliability_core.thresholds import OWN_EVIDENCE
from wearout.tasks.foundations.names import name_key
from wearout.tasks.pipeline.analyse.decisions.groups import Groups
from wearout.tasks.pipeline.analyse.workspace import Workspace

_KEY = "asset_class", "component", "age_unit", "policy"


@dataclass(frozen=True)
class LastNight:
    """One value for each group, where its unit and its policy are still the same."""

    held_interval: FloatArray
    action: TextArray
    """None where the group has had an event since, or its failures, its costs or its practice are not as they were."""


def read_last_night(work: Workspace, groups: Groups) -> LastNight:
    earlier = {(name_key(row[_KEY[0]]), name_key(row[_KEY[1]]), row[_KEY[2]], row[_KEY[3]]): row for row in _rows(work)}
    keys = zip(
        map(name_key, groups.asset_class), map(name_key, groups.component), groups.age_unit, groups.policy, strict=True
    )
    rows = [earlier.get(key, {}) for key in keys]

    def column(name: str) -> list[Any]:
        return [row.get(name) for row in rows]

    # It was published on the site's clock.
    as_of = np.array(column("as_of"), dtype="datetime64[us]") - np.timedelta64(work.site.local(work.as_of) - work.as_of)
    quiet = (as_of < np.datetime64(work.as_of)) & ~(groups.last_event_at > as_of)
    quiet &= groups.flags(lambda s: s.hold_tolerance > 0)
    quiet &= (groups.own_failures <= floats(column("failures"))) & np.isin(groups.evidence, OWN_EVIDENCE)
    for name in "planned_cost", "failure_cost", "current_interval":
        quiet &= np.isclose(floats(column(name)), getattr(groups, name), rtol=0.02, equal_nan=True)
    return LastNight(
        floats(column("held_interval")), np.where(quiet, np.array(column("action"), object), np.array(None))
    )


def _rows(work: Workspace) -> list[dict[str, Any]]:
    if work.previous is None:
        return []
    try:
        with (work.previous / "pm_intervals.parquet").open("rb") as file:
            table = pq.read_table(file)
        table.select([*_KEY, "held_interval"])
    except (OSError, KeyError, pa.ArrowException):
        message = "The last run's pm_intervals.parquet could not be read, so each held_interval starts afresh."
        work.notice("warning", "held_interval", message)
        return []
    wanted = *_KEY, "held_interval", "as_of", "action", "failures", "planned_cost", "failure_cost"
    return table.select([name for name in (*wanted, "current_interval") if name in table.column_names]).to_pylist()
