"""Failures and planned replacements to expect from the parts now in service."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import FloatArray, IntArray, quiet
from reliability_core.decisions.expected_costs import Practice
from reliability_core.distributions import Lifetime
from reliability_core.life_model.part_models import PartLife, Repairs
from reliability_core.projection.successors import Successors
from reliability_core.renewal.equation import RenewalFunction
from reliability_core.segments import Segments

# Parts of a group whose usage is within this ratio share one usage, once they have failed.
USAGE_BAND = 1.25
# Further looks at the first period, as shares of it, for parts that last only days.
EARLY_LOOKS = np.array([1, 2, 4, 8, 12, 16, 24, 32, 48]) / 128


@dataclass(frozen=True)
class Fleet:
    """One row for each part in service, or for `count` like parts, in order of `group`."""

    group: IntArray
    age: FloatArray
    """For block replacement, the age gained since the last planned replacement."""
    usage: FloatArray
    """Age gained in a unit of time."""
    count: FloatArray
    present: PartLife | None = None
    """Under the `age` practice, each part's own life where that is not simply its group's at its `age`."""


@dataclass(frozen=True)
class Forecast:
    """Expected totals from now to the end of each period, with one row for each group."""

    failures: FloatArray
    replacements: FloatArray


@quiet
def forecast(
    life: Lifetime,
    interval: FloatArray,
    fleet: Fleet,
    ends: FloatArray,
    practice: Practice = "age",
    other_work: Lifetime | None = None,
    repairs: Repairs | None = None,
) -> Forecast:
    """Follow each part and its successors. `interval` is NaN for running to failure, and overdue parts go at once.

    `life` and `interval` are flat, with one value for each group. `ends` are the times from now at which periods end.
    Under the `age` practice, `other_work` is the age at which a part gets planned work that follows no interval.
    """
    groups = Segments.of(fleet.group, interval.size)
    if practice == "age":
        interval, reach = np.nan_to_num(interval, nan=np.inf), np.maximum(groups.max(fleet.usage), 1e-12) * ends[-1]
        return _by_age(life, interval, fleet, ends, other_work, Successors(life, interval, reach, other_work, repairs))

    life = life if repairs is None else repairs.as_renewal(life, interval)
    # Failures do not move the planned dates here, so each part runs through whole cycles.
    cycle = interval[fleet.group, None]
    start = np.fmin(fleet.age[:, None], cycle)
    reached = start + fleet.usage[:, None] * ends
    cycles = np.nan_to_num(np.floor(reached / cycle))
    ages = np.column_stack([start, np.nan_to_num(cycle), reached - np.nan_to_num(cycles * cycle)])
    if practice == "block":
        counts = RenewalFunction(life, interval).of_groups(fleet.group)(ages)
    else:
        counts = life[fleet.group, None].cumulative_hazard(ages)
    failures = cycles * counts[:, 1:2] + counts[:, 2:] - counts[:, :1]
    return Forecast(*(groups.sum(fleet.count[:, None] * values) for values in (failures, cycles)))


def _by_age(
    life: Lifetime,
    interval: FloatArray,
    fleet: Fleet,
    ends: FloatArray,
    other_work: Lifetime | None,
    successors: Successors,
) -> Forecast:
    """How and when each present life ends, followed by what a new part does in the time that is left."""
    band = np.floor(np.log(np.maximum(fleet.usage, 1e-12)) / np.log(USAGE_BAND))
    order = np.lexsort((band, fleet.group))
    group = fleet.group[order]
    age, usage, count, band = (values[order] for values in (fleet.age, fleet.usage, fleet.count, band))
    opens = np.flatnonzero(np.append(True, (np.diff(group) != 0) | (np.diff(band) != 0)))
    cohorts = Segments(np.diff(opens, append=group.size))

    halves = (ends + np.append(0.0, ends[:-1])) / 2
    looks = np.unique(np.concatenate([[0.0], ends[0] * EARLY_LOOKS, halves, ends]))
    age_left = np.maximum(interval[group] - age, 0.0)
    gained = np.minimum(usage[:, None] * looks, age_left[:, None])
    present = PartLife.plain(life[group], age) if fleet.present is None else fleet.present[order]
    hazard = present[:, None].hazard_ahead(gained)
    of_other_work = 0.0 if other_work is None else other_work[group, None].cumulative_hazard(age[:, None] + gained)
    hazard += of_other_work
    lasting = np.exp(np.nan_to_num(hazard[:, :1] - hazard, nan=-np.inf))
    lasting[:, 0] = 1.0
    ended = cohorts.sum(count[:, None] * (1 - lasting))
    planned = np.zeros(ended.shape)
    if other_work is not None:
        share = np.nan_to_num(np.diff(of_other_work) / np.diff(hazard))
        planned[:, 1:] = cohorts.sum(count[:, None] * share * -np.diff(lasting)).cumsum(axis=1)
    # Among parts that fail at a steady rate within a step, the mean failure comes before its middle.
    pace = np.clip(-np.diff(np.log(np.maximum(cohorts.sum(count)[:, None] - ended, 1e-300))), 1e-4, 50)
    ended_at = looks[:-1] + np.diff(looks) * (1 / pace - 1 / np.expm1(pace))

    cohort_usage = cohorts.sum(count * usage) / cohorts.sum(count)
    by_cohort = np.zeros((2, opens.size, ends.size))
    for period, look in enumerate(np.searchsorted(looks, ends)):
        age_after = cohort_usage[:, None] * (ends[period] - ended_at[:, :look])
        later = successors.after_failure(group[opens], age_after) * np.diff((ended - planned)[:, : look + 1])
        if other_work is not None:
            later += successors.after_replacement(group[opens], age_after) * np.diff(planned[:, : look + 1])
        by_cohort[..., period] = later.sum(axis=-1)
        by_cohort[..., period] += ended[:, look] - planned[:, look], planned[:, look]
    totals = np.array([Segments.of(group[opens], interval.size).sum(values) for values in by_cohort])

    due = np.flatnonzero(age_left <= usage * ends[-1])
    age_after = usage[due, None] * ends - age_left[due, None]
    later = successors.after_replacement(group[due], np.maximum(age_after, 0.0))
    later[1] += 1
    later *= (age_after >= 0) * (count * lasting[:, -1])[due, None]
    totals += [Segments.of(group[due], interval.size).sum(values) for values in later]
    return Forecast(*totals)
