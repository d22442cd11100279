"""Failures that put more than money at stake, and the task that stands in for running to failure."""

import re
from typing import Any

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray
from wearout.tasks.pipeline.analyse.workspace import Workspace

# The first pattern that a component's name holds decides. A failure is hidden if nothing shows it until a demand.
PRESUMED = {
    "hidden": r"fire (suppress\w*|alarm|detect\w*|pump|damper|protection|system)|extinguisher|sprinkler|deluge"
    r"|(relief|safety|shutdown|slam shut) valve|psv|prv|(rupture|bursting) dis[ck]|(gas|smoke|flame) detect\w*"
    r"|e stop|emergency (stop|light\w*|generator|shutdown)|interlock|overspeed|light curtain|protection relay",
    "safety": r"(?<!press )brake|steering|seat ?belt|(hoist|wire|lift|crane) rope|sling|(crane|lifting) hook",
    "environment": r"scrubber|bund|baghouse|precipitator|oil separator|containment",
}
# The share of the time for which a protective device may lie failed.
TOLERABLE_UNAVAILABILITY = 0.02
# However reliable it has been, a protective device is tested this often.
LONGEST_TEST_DAYS = 365.0


def presumed_consequence(component: str) -> str:
    words = re.sub(r"[\W_]+", " ", component.casefold())
    return next((kind for kind, pattern in PRESUMED.items() if re.search(rf"\b({pattern})s?\b", words)), "economic")


def failure_finding_days(mean_life_days: FloatArray) -> FloatArray:
    """A device tested every T lies failed for a share T / (2 x mean life) of the time."""
    return np.minimum(2 * TOLERABLE_UNAVAILABILITY * mean_life_days, LONGEST_TEST_DAYS)


def store_inspection_advice(work: Workspace, names: dict[str, Any], needed: BoolArray, test_days: FloatArray) -> None:
    """Fill `inspection_advice`. `test_days` is NaN where no interval can be worked out."""
    rows = np.flatnonzero(needed)
    columns = {name: names[name][rows] for name in ("asset_class", "component", "consequence", "group_id")}
    task = np.where(np.isnan(test_days[rows]), "review", "failure_finding").astype(object)
    work.store("inspection_advice", columns | {"task": task, "interval_days": test_days[rows]})
