"""How and when the present lives of parts with an open fault will end, for the forecast."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import FloatArray, IntArray, floats
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace


@dataclass(frozen=True)
class Monitored:
    """One row for each part that follows its readings."""

    life_id: FloatArray
    group: IntArray
    new_names: list[tuple[str, str]]
    """The classes and components that only readings name. They are numbered on from the last group."""
    endings: FloatArray
    """The chance that it has failed, and that it has been replaced, by the end of each month."""


def monitored_endings(work: Workspace, groups: Columns, ends: FloatArray) -> Monitored:
    """A part fails along its readings' curve. With an open fault it does so for the horizon at least, so that the
    chance is the ranking's, and is otherwise repaired by its date."""
    rows = work.arrays("from monitored_lives where failure_probability is not null")
    names = list(zip(rows["asset_class"], rows["component"], strict=True))
    known = floats(rows["group_id"])
    new_names = sorted({name for name, number in zip(names, known, strict=True) if np.isnan(number)})
    numbers = {name: groups["component"].size + place for place, name in enumerate(new_names)}
    group = np.array([numbers.get(name, number) for name, number in zip(names, known, strict=True)], dtype=np.int64)
    repair = np.nan_to_num(floats(rows["repair_hours"]), nan=np.inf)
    left_until = np.maximum(repair, 24 * work.settings.site.horizon_days)
    endings = np.zeros((2, group.size, ends.size))
    for row, (hours, hazard) in enumerate(zip(rows["hours_ahead"], rows["cumulative_hazard"], strict=True)):
        # The cumulative hazard is a power law between its points.
        logs = np.log(np.clip(np.array([hours, hazard], dtype=np.float64), 1e-12, 1e12))
        looks = np.log(np.minimum(np.append(ends, left_until[row]), min(left_until[row], 1e12)))
        failed = -np.expm1(-np.exp(np.interp(looks, logs[0], logs[1])))
        endings[:, row] = failed[:-1], (1 - failed[-1]) * (repair[row] <= ends)
    return Monitored(floats(rows["life_id"]), group, new_names, np.nan_to_num(endings))
