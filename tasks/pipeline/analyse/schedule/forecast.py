"""`forecast`: each group's failures, planned replacements, spares and cost, month by month."""

from datetime import date

import numpy as np

from reliability_core.arrays import FloatArray, IntArray, floats, numbered, quiet
from reliability_core.distributions import Lifetime, Weibull
from reliability_core.life_model.distributions import LifeModels, equivalent_shape
from reliability_core.life_model.part_models import PartModels
from reliability_core.projection.forecast import Fleet, forecast
from reliability_core.projection.spares_needed import spares_needed
from reliability_core.segments import Segments
from wearout.sql import query
from wearout.tasks.foundations.names import UNSPECIFIED
from wearout.tasks.pipeline.analyse.life_model.posteriors import read_posteriors
from wearout.tasks.pipeline.analyse.schedule.monitored import Monitored, monitored_endings
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

MONTHS = 12
# A batch holds about this many parts, with a cohort's own overhead counted as parts.
BATCH_PARTS, COHORT_OVERHEAD = 20_000, 40
MOST_DOUBT = 10.0
HAZARD_BAND = 1.5
"""A group's parts whose hazards are within this ratio are forecast together, at their mean hazard."""


def month_ends(work: Workspace) -> tuple[list[date], FloatArray]:
    """The first day of each month of the forecast, and the hours from `as_of` to its end."""
    today = work.site.local(work.as_of)
    months = range(today.month - 1, today.month + MONTHS)
    firsts = [date(today.year + month // 12, month % 12 + 1, 1) for month in months]
    return firsts[:-1], np.array([(work.site.start_of(day) - work.as_of).total_seconds() / 3600 for day in firsts[1:]])


def store_forecast(work: Workspace, parts: Columns, usual_hours: FloatArray) -> None:
    """`parts` has a row for each part in service, and `usual_hours` its running by each month's end."""
    groups = work.arrays(query("schedule/groups"), {"require_approval": work.settings.work_list.require_approval})
    firsts, ends = month_ends(work)
    followed, today = (groups[name][parts["group_id"]] for name in ("followed", "current_interval"))
    parts = parts | {"own_interval": np.where(followed, parts["own_interval"], today)}
    monitored = monitored_endings(work, groups, ends)
    totals, gained = _by_age_and_season(work, groups, parts, monitored, usual_hours)
    advised = _change_under_advice(work, groups, parts, monitored, usual_hours, totals)

    # Components that only readings name come after the groups.
    extra = len(monitored.new_names)
    totals = np.pad(totals, ((0, 0), (0, extra), (0, 0)), constant_values=np.nan)
    seen = np.zeros(totals.shape)
    np.add.at(seen.swapaxes(0, 1), monitored.group, monitored.endings.swapaxes(0, 1))
    totals[:, monitored.group] = np.nan_to_num(totals[:, monitored.group])
    settings = work.group_settings() + [work.settings.for_group(*name) for name in monitored.new_names]
    level = floats([each.spares_service_level for each in settings])[:, None]

    def column(name: str, fill: float) -> FloatArray:
        return np.append(floats(groups[name]), np.full(extra, fill))[:, None]

    # A monitored part needs one spare at most, however it ends, so it counts like a planned replacement.
    demand = np.array([totals[0], totals[1] + seen.sum(axis=0)])
    monthly, spread = np.maximum(np.diff(demand, prepend=0.0), 0.0), (column("known_from", 1.0), level)
    spread[0][monitored.group] = np.maximum(spread[0][monitored.group], 1.0)
    failures, replacements = np.maximum(np.diff(totals + seen, prepend=0.0), 0.0)
    minor = np.pad(groups["minor_cost_rate"][:, None] * np.diff(gained, prepend=0.0), ((0, extra), (0, 0)))
    planned = np.where(replacements > 0, replacements * column("planned_cost", np.nan), 0.0)
    advised = np.pad(np.diff(advised, prepend=0.0), ((0, 0), (0, extra), (0, 0)))
    values = {
        "expected_failures": failures,
        "expected_replacements": replacements,
        "spares_needed": spares_needed(monthly[0], monthly[1], *spread),
        "cumulative_spares_needed": np.maximum.accumulate(spares_needed(demand[0], demand[1], *spread), axis=1),
        "expected_cost": failures * column("failure_cost", np.nan) + planned + minor,
        # The budget and the stock levels read these, which are not published.
        "minor_cost": minor,
        "advised_failures": advised[0],
        "advised_replacements": advised[1],
        "known_from": np.broadcast_to(spread[0], failures.shape),
        "followed": np.broadcast_to(column("followed", 0.0) > 0, failures.shape),
    }
    listed = np.union1d(parts["group_id"], monitored.group)
    names = [*zip(groups["asset_class"], groups["component"], strict=True), *monitored.new_names]
    reasons = np.append(groups["reason"], ["No order names this component."] * extra).astype(object)
    unnamed = np.array([component == UNSPECIFIED for _, component in names], dtype=bool)
    values["spares_needed"][unnamed] = values["cumulative_spares_needed"][unnamed] = np.nan
    reasons[unnamed] += " No part is named, so no spares are counted."
    reasons[np.unique(monitored.group)] += " Parts whose readings say something follow those."
    columns = {
        "asset_class": [names[row][0] for row in listed.repeat(MONTHS)],
        "component": [names[row][1] for row in listed.repeat(MONTHS)],
        "reason": reasons[listed].repeat(MONTHS),
        "month": np.tile(np.array(firsts, dtype="datetime64[D]"), listed.size),
        "days": np.tile(np.diff(ends, prepend=0.0) / 24, listed.size),
    }
    work.store("forecast", columns | {name: each[listed].ravel() for name, each in values.items()})


def _change_under_advice(
    work: Workspace, groups: Columns, parts: Columns, monitored: Monitored, usual_hours: FloatArray, totals: FloatArray
) -> FloatArray:
    """What approving each group's waiting advice would add to its running `totals`."""
    advice = work.arrays(query("schedule/waiting_advice"))
    interval = floats(advice["held_interval"])
    same = np.isclose(interval, floats(groups["current_interval"]), equal_nan=True)
    waits = advice["is_proposed"] & ~groups["followed"] & ~same
    if not (rows := np.flatnonzero(waits[parts["group_id"]])).size:
        return np.zeros(totals.shape)
    practice = np.where((advice["practice"] == "block") & np.isnan(interval), "age", advice["practice"])
    groups = groups | {"worked_interval": np.where(waits, interval, np.nan), "practice": practice}
    parts = {name: values[rows] for name, values in parts.items()}
    parts["own_interval"] = interval[parts["group_id"]]
    advised, _ = _by_age_and_season(work, groups, parts, monitored, usual_hours[rows])
    return np.nan_to_num(advised - totals) * waits[:, None]


def _by_age_and_season(
    work: Workspace, groups: Columns, parts: Columns, monitored: Monitored, usual_hours: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Each group's running totals but for the monitored parts' present lives, and the age that all its parts gain."""
    ends = month_ends(work)[1]
    group, count = parts["group_id"], groups["component"].size
    usage = np.nan_to_num(
        np.where(np.isnan(parts["usage_per_hour"]), groups["usage_per_hour"][group], parts["usage_per_hour"])
    )
    by_group = Segments.of(group, count)
    follows_readings = np.isin(parts["life_id"], monitored.life_id)
    known = ~np.isnan(parts["scale"])
    by_age = known & ~follows_readings
    age = np.where((groups["practice"] == "block")[group], parts["cycle_age"], parts["age"])
    totals = _totals(work, groups, parts | {"age": age, "usage_per_hour": usage}, np.flatnonzero(by_age), ends)
    if (after := np.flatnonzero(known & follows_readings)).size:
        new = parts | dict.fromkeys(("age", "model_age", "virtual_age", "early_hazard"), np.zeros(age.size))
        new |= {"usage_per_hour": usage, "present_scale": parts["scale"]}
        totals += _successors(_totals(work, groups, new, after, ends), monitored, ends)

    # A group's season moves its failures from the quiet months to the busy ones.
    gained = by_group.sum(usage[:, None] * usual_hours) if group.size else np.zeros((count, MONTHS))
    usual = gained / by_group.sum(usage)[:, None]
    for row in np.flatnonzero(np.abs(usual - ends).max(axis=1, initial=0.0) > 1e-3):
        totals[:, row] = [_at_hours(usual[row], ends, each[row]) for each in totals]
    totals[0] *= _over_the_posterior(work, groups)[:, None]
    # The moving frailty lasts for the horizon.
    expected = np.nan_to_num(parts["failures"]) * by_age
    frailty = np.nan_to_num(by_group.sum(expected * parts["frailty"]) / by_group.sum(expected), nan=1.0)
    within = np.minimum(ends, 24.0 * work.settings.site.horizon_days)
    for row in np.flatnonzero(frailty != 1):
        totals[0, row] += (frailty[row] - 1) * _at_hours(within, ends, totals[0, row])
    totals[0] += groups["unplaced_rate"][:, None] * gained
    has_model = by_group.sum(known) > 0
    totals[:, ~has_model] = np.nan
    return totals, gained


@quiet
def _over_the_posterior(work: Workspace, groups: Columns) -> FloatArray:
    """Failures at each group's interval, averaged over its posterior as the advice's cost is, against the centre's."""
    interval = np.where(groups["practice"] == "age", floats(groups["worked_interval"]), np.nan)

    def failure_rate(life: Lifetime, age: FloatArray) -> FloatArray:
        return life.failure_probability(age) / life.integrated_survival(age)

    averaged = np.full(interval.size, np.nan)
    for rows, posterior in read_posteriors(work) if np.isfinite(interval).any() else ():
        averaged[rows] = posterior.average(failure_rate(posterior.nodes, interval[rows, None]))
    at_centre = LifeModels.pop_from(dict(groups)).evaluate(lambda life, rows: failure_rate(life, interval[rows]))
    return np.clip(np.nan_to_num(averaged / at_centre, nan=1.0), 1 / MOST_DOUBT, MOST_DOUBT)


def _successors(from_new: FloatArray, monitored: Monitored, ends: FloatArray) -> FloatArray:
    """What follows the monitored parts' present lives, given the totals had they all been new today."""
    later = np.zeros(from_new.shape)
    since = np.maximum(ends[:, None] - (ends + np.append(0.0, ends[:-1])) / 2, 0.0)
    in_service = ~np.isnan(monitored.life_id)
    for group in np.unique(monitored.group[in_service]):
        ended = monitored.endings[:, in_service & (monitored.group == group)].sum(axis=0).mean(axis=0)
        later[:, group] = [_at_hours(since, ends, each[group]) @ np.diff(ended, prepend=0.0) for each in from_new]
    return later


def _at_hours(hours: FloatArray, ends: FloatArray, total: FloatArray) -> FloatArray:
    """A running total between the months' ends, and on at the last month's pace."""
    pace = (total[-1] - total[-2]) / (ends[-1] - ends[-2])
    return np.interp(hours, np.append(0.0, ends), np.append(0.0, total)) + pace * np.maximum(hours - ends[-1], 0.0)


def _totals(work: Workspace, groups: Columns, parts: Columns, chosen: IntArray, ends: FloatArray) -> FloatArray:
    """Expected failures, and expected replacements, of each group's `chosen` parts by the end of each month.

    A cohort is the parts of a group that share a distribution, an interval and a band of hazard.
    """
    totals = np.zeros((2, groups["practice"].size, MONTHS))
    targets, jobs = [], []
    for rows, models in PartModels.by_family(parts, chosen):
        life, power = models.wear, equivalent_shape(models.wear)
        group, interval = parts["group_id"][rows], floats(parts["own_interval"][rows])
        band = np.floor(power * np.log(life.scale) / np.log(HAZARD_BAND))
        keys = np.array([band, np.nan_to_num(interval), life.shape, group])
        order = np.lexsort(keys)
        opens = np.flatnonzero(np.append(True, np.diff(keys[:, order]).any(axis=0)))
        cohorts, first = Segments(np.diff(opens, append=order.size)), order[opens]
        hazard = cohorts.sum((cohorts.spread(life.scale[first]) / life.scale[order]) ** power[order]) / cohorts.sizes
        scale = life.scale[first] * hazard ** (-1 / power[first])
        shared, repairs = life[first].with_scale(scale), models.repairs[first]
        practices = groups["practice"][group[first]]
        other_work = Weibull(groups["other_work_shape"], groups["other_work_scale"])[group[first]]
        kinds = numbered(zip(practices, np.isfinite(other_work.scale), repairs.matter, strict=True))
        for alike in (np.flatnonzero(kinds == kind) for kind in np.unique(kinds)):
            for batch in Segments(cohorts.sizes[alike] + COHORT_OVERHEAD).batches(BATCH_PARTS):
                some = alike[batch]
                own = order[cohorts.rows(some)]
                ages, usage = (parts[name][rows[own]] for name in ("age", "usage_per_hour"))
                fleet = Fleet(Segments(cohorts.sizes[some]).group, ages, usage, np.ones(own.size), models.present[own])
                other = other_work[some] if np.isfinite(other_work.scale[some[0]]) else None
                effects = repairs[some] if repairs.matter[some[0]] else None
                targets.append(group[first[some]])
                jobs.append((shared[some], interval[first[some]], fleet, ends, practices[some[0]], other, effects))
    for target, result in zip(targets, work.map_batches(forecast, jobs), strict=True):
        np.add.at(totals[0], target, result.failures)
        np.add.at(totals[1], target, result.replacements)
    return totals
