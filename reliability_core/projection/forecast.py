"""Failures and planned replacements to expect from the parts now in service, and the spares to cover them."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.arrays import FloatArray, IntArray, quiet
from reliability_core.decisions.expected_costs import Practice
from reliability_core.distributions import Lifetime
from reliability_core.renewal.equation import RenewalFunction, solve_renewal
from reliability_core.renewal.other_work import cycle_beside_other_work
from reliability_core.segments import Segments

# Steps of the renewal equation over the whole forecast: about a dozen to each month of a year.
RENEWAL_STEPS = 160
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
) -> Forecast:
    """Follow each part and its successors. `interval` is NaN for running to failure, and overdue parts go at once.

    `life` and `interval` are flat, with one value for each group. `ends` are the times from now at which periods end.
    Under the `age` practice, `other_work` is the age at which a part gets planned work that follows no interval.
    """
    groups = Segments.of(fleet.group, interval.size)
    if practice == "age":
        return _by_age(life, np.nan_to_num(interval, nan=np.inf), fleet, groups, ends, other_work)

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
    life: Lifetime, interval: FloatArray, fleet: Fleet, groups: Segments, ends: FloatArray, other_work: Lifetime | None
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
    ages = age[:, None] + np.minimum(usage[:, None] * looks, age_left[:, None])
    hazard = life[group, None].cumulative_hazard(ages)
    of_other_work = 0.0 if other_work is None else other_work[group, None].cumulative_hazard(ages)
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

    successors = _Successors(life, interval, np.maximum(groups.max(usage), 1e-12) * ends[-1], other_work)
    cohort_usage = cohorts.sum(count * usage) / cohorts.sum(count)
    by_cohort = np.zeros((2, opens.size, ends.size))
    for period, look in enumerate(np.searchsorted(looks, ends)):
        later = successors(group[opens], cohort_usage[:, None] * (ends[period] - ended_at[:, :look]))
        by_cohort[..., period] = (later * np.diff(ended[:, : look + 1])).sum(axis=-1)
        by_cohort[..., period] += ended[:, look] - planned[:, look], planned[:, look]
    totals = np.array([Segments.of(group[opens], interval.size).sum(values) for values in by_cohort])

    due = np.flatnonzero(age_left <= usage * ends[-1])
    age_after = usage[due, None] * ends - age_left[due, None]
    later = successors(group[due], np.maximum(age_after, 0.0))
    later[1] += 1
    later *= (age_after >= 0) * (count * lasting[:, -1])[due, None]
    totals += [Segments.of(group[due], interval.size).sum(values) for values in later]
    return Forecast(*totals)


class _Successors:
    """Expected failures and planned replacements by the time that a new part and those after it have gained an age."""

    def __init__(self, life: Lifetime, interval: FloatArray, reach: FloatArray, other_work: Lifetime | None) -> None:
        self.step = reach / RENEWAL_STEPS
        life, step, interval = life[:, None], self.step[:, None], interval[:, None]
        ages = step * np.arange(RENEWAL_STEPS + 2)
        served = np.minimum(ages, interval)
        if other_work is None:
            failed, lived = life.failure_probability(served), life.integrated_survival(served)
            planned, reaches_interval = np.zeros(served.shape), life.survival(interval)
        else:
            other_work = other_work[:, None]
            failed, lived = cycle_beside_other_work(life, served, other_work)
            planned = np.maximum(1 - failed - life.survival(served) * other_work.survival(served), 0.0)
            reaches_interval = life.survival(interval) * other_work.survival(interval)
        # The jump at the interval is spread over one step, centred on it.
        planned += np.nan_to_num(reaches_interval * np.clip((ages - interval) / step + 0.5, 0, 1))
        self.counts = solve_renewal(np.array([failed, planned])[..., :-1], lived / step).reshape(2, -1)

    def __call__(self, group: IntArray, age: FloatArray) -> FloatArray:
        position = age / self.step[group, None]
        below = np.minimum(position, RENEWAL_STEPS - 1).astype(np.int64)
        cell = below + (RENEWAL_STEPS + 1) * group[:, None]
        low, high = self.counts.take(cell, axis=1), self.counts.take(cell + 1, axis=1)
        return low + (position - below) * (high - low)


@quiet
def spares_needed(
    failures: FloatArray, replacements: FloatArray, known_from: FloatArray, level: FloatArray
) -> FloatArray:
    """The least stock that covers the demand with this chance.

    Whole planned replacements are taken as certain, and a fraction of one as its chance. Failures are a Poisson count,
    widened to a negative binomial because their rate is itself known from only `known_from` failures.
    """
    certain = np.floor(replacements + 1e-9)
    size = np.minimum(known_from, 1e7 * (1 + failures))
    columns = np.broadcast_arrays(failures, np.maximum(replacements - certain, 0.0), size, level)
    mean, one_more, size, level = (values.ravel() for values in columns)

    def failures_within(count: FloatArray, rows: IntArray) -> FloatArray:
        return np.where(count < 0, 0.0, special.betainc(size[rows], count + 1, size[rows] / (size[rows] + mean[rows])))

    # Cantelli's inequality puts the answer within this many deviations of the mean.
    deviation = np.sqrt(mean + mean**2 / size + one_more * (1 - one_more))
    too_few = np.maximum(np.floor(mean + one_more - deviation * np.sqrt((1 - level) / level)), 0) - 1
    enough = np.ceil(mean + one_more + deviation * np.sqrt(level / (1 - level)))
    enough[~(enough < 2.0**52)] = np.nan
    while (rows := np.flatnonzero(enough - too_few > 1)).size:
        trial = np.floor((too_few[rows] + enough[rows]) / 2)
        chance = (1 - one_more[rows]) * failures_within(trial, rows) + one_more[rows] * failures_within(trial - 1, rows)
        covers = chance >= level[rows]
        enough[rows[covers]], too_few[rows[~covers]] = trial[covers], trial[~covers]
    return certain + enough.reshape(certain.shape)
