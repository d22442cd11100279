"""What each option adds to the expected cost, to the risk and to the cash.

Moving a replacement from its usual day u to t costs (Cf - Cp) (N(t) - N(u)) - g (t - u), where N counts the part's
expected failures and g is its long-run cost a day. That is never taken below 0, so an interval stands as approved.
"""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import FloatArray, IntArray, floats
from wearout.tasks.pipeline.analyse.year_plan.options import Options
from wearout.tasks.pipeline.analyse.year_plan.year import Year

# Shares of a job's planned cost. They steer the choice, and are in no published sum of money.
MOVING = 0.02
"""What a move from last night's day must save."""
A_WEEK_AWAY = 0.002
"""Breaks ties in favour of the usual day."""
DEFERRING = 0.1
"""What a deferral must save. For a job that has an order, it is the whole cost."""
LEAST_STOP = 0.05
"""What a stop of its own is taken to cost where no lost production is known."""
USUAL_COST_RATIO = 5.0
"""A failure of unknown cost is taken to cost this many planned jobs."""
SAFETY_LATE, SAFETY_DEFERRED = 10, 100
"""Multiples of the dearest other option."""


@dataclass(frozen=True)
class Prices:
    """`cost` and `cash` are for each option, and the rest for each job."""

    cost: FloatArray
    cash: FloatArray
    """The job's own unless it is deferred, and that of the failures which the option adds."""
    planned_cost: FloatArray
    stop_cost: FloatArray


def price(year: Year, options: Options) -> Prices:
    jobs, job, deferred = year.jobs, options.job, options.deferred
    planned, failure = floats(jobs["planned_cost"]), floats(jobs["failure_cost"])
    planned = np.where(planned > 0, planned, np.median(planned[planned > 0]) if (planned > 0).any() else 1.0)
    lost = np.where(floats(jobs["cash"]) >= 0, np.maximum(planned - year.cash, 0), 0.0)
    loss = np.maximum(np.where(failure > 0, failure, USUAL_COST_RATIO * planned) - planned, 0)
    interval = floats(jobs["interval_days"])
    daily = np.nan_to_num(
        (planned + loss * year.curves.expected(jobs["part"], False, np.nan_to_num(interval))) / interval
    )
    # Putting off a repair gains no life that can be counted on.
    daily[jobs["is_repair"]] = 0

    # After jobs that no shutdown suits, a part's next is the first of those, done late.
    passed_on = options.has_no_day & ~year.is_last
    overdue = np.maximum.accumulate(np.where(np.roll(passed_on, 1), 0, np.arange(year.size)))[job]
    day, usual = np.where(deferred, _waits_until(year, options)[job], options.day), jobs["usual"][overdue]
    cost = np.maximum(
        loss[job] * (_failures(year, overdue, day) - _failures(year, overdue, usual)) - daily[overdue] * (day - usual),
        0,
    )
    cost += planned[job] * A_WEEK_AWAY * np.abs(day - usual) / 7
    # Deferring is no cheaper than any delay, even of a part that will have failed by then.
    np.maximum.at(cost, options.last[job], cost * (day > usual))

    _, asset = np.unique(jobs["asset_id"], return_inverse=True)
    stop_cost = np.full(asset.max() + 1, np.inf)
    np.minimum.at(stop_cost, asset, np.maximum(lost, LEAST_STOP * planned))
    stop_cost = stop_cost[asset]
    is_late = day > np.maximum(jobs["latest"][overdue], usual)
    # In a shutdown a job loses no production. That may bring it forward, but never makes it late.
    cost += (options.shutdown >= 0) * np.where(is_late, stop_cost[job], -np.maximum(lost - stop_cost, 0)[job])
    cost += deferred * (stop_cost + planned * np.where(jobs["is_ordered"], 1, DEFERRING))[job]
    cost += (options.day != options.held[job]) * MOVING * planned[job]
    weeks_late = np.maximum(day - usual, 0) / 7
    breach = np.where(deferred, SAFETY_DEFERRED, is_late * SAFETY_LATE * (1 + weeks_late / 26))
    cost += jobs["is_safety"][job] * breach * cost.max()

    until = year.next_usual[job]
    day = np.minimum(day, until)
    added = _failures_until(year, overdue, day, until) - _failures_until(year, overdue, usual, until)
    cash = np.maximum(added, 0) * (day > usual) * ~passed_on[job] * np.nan_to_num(failure * jobs["cash_share"])[job]
    # Safety work is never deferred for money, so deferring it saves none.
    return Prices(cost, cash + (~deferred | jobs["is_safety"][job]) * year.cash[job], planned, stop_cost)


def added_risk(year: Year, days: FloatArray) -> FloatArray:
    """The cost of the further failures within the year, given each job's day. A deferred job's is `year.end`.

    A part's is shared among its deferred jobs, or else among its late ones.
    """
    jobs, part = year.jobs, year.jobs["part"]
    added = year.curves.under(part, days, year.end) - year.curves.under(part, floats(jobs["usual"]), year.end)
    deferred = days >= year.end
    bears = np.where(np.bincount(part, deferred)[part] > 0, deferred, days > jobs["usual"])
    risk = np.where(year.has_curve, np.maximum(added, 0), np.nan)[part] * floats(jobs["failure_cost"])
    return np.where(bears, risk / np.maximum(np.bincount(part, bears), 1)[part], 0.0)


def _waits_until(year: Year, options: Options) -> IntArray:
    """When a deferred job's part is next replaced. With no later shutdown set, the last is taken to recur in a year."""
    waits = year.next_usual.copy()
    starts = [(year.day_of(each.start), each) for each in year.settings.shutdowns]
    for job in np.flatnonzero(year.jobs["needs_shutdown"] & year.is_last):
        own = [start for start, each in starts if each.covers(year.jobs["location"][job])]
        later = [start for start in own if start >= year.end] or [max(own, default=0) + year.end]
        waits[job] = np.clip(min(later), year.end, 2 * year.end)
    for job in np.flatnonzero(np.roll(options.has_no_day, -1) & ~year.is_last)[::-1]:
        waits[job] = waits[job + 1]
    return waits


def _failures(year: Year, job: IntArray, day: IntArray) -> FloatArray:
    """By a day, since today or since the usual day of the part's job before."""
    is_first = year.jobs["turn"][job] == 1
    since = np.where(is_first, 0, year.jobs["usual"][job - 1])
    return year.curves.expected(year.jobs["part"][job], is_first, day - since)


def _failures_until(year: Year, job: IntArray, day: IntArray, until: IntArray) -> FloatArray:
    return _failures(year, job, day) + year.curves.expected(year.jobs["part"][job], False, until - day)
