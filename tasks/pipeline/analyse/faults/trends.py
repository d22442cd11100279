"""Handing each route's readings to the trend model."""

import numpy as np

from reliability_core.arrays import FloatArray, IntArray
from reliability_core.prognosis import Delay, Outlook, Readings
from reliability_core.prognosis.curve import hours_ahead
from reliability_core.prognosis.outlook import Question, predict_each
from wearout.sql import query
from wearout.tasks.pipeline.analyse.faults.delays import runs_of
from wearout.tasks.pipeline.analyse.faults.running import running_sql
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace

ROUTES_IN_BATCH = 10
"""One route is too little work to be worth sending to a worker."""

Trends = list[tuple[IntArray, Outlook]]
"""For each kind of fault where a trend can be drawn: its rows among the open faults, and their outlook."""


def follow_trends(
    work: Workspace, open_numbers: IntArray, delays: dict[int, Delay], replays: Columns
) -> tuple[Trends, FloatArray]:
    """The open faults' trends, and the hazard that the trend gave at each of `replays`, or NaN, in running time.

    `open_numbers` is the `fault_no` of each open fault, in order.
    """
    replayed = np.full((len(replays["fault_no"]), len(hours_ahead(work.settings.site.horizon_days * 24))), np.nan)
    faults = work.arrays(query("faults/trend_inputs"))
    if not len(faults["fault_no"]):
        return [], replayed
    work.make("faults/trend_readings", view=True)
    timed = running_sql("trend_readings", hours="inspected_at")
    readings = work.arrays(f"select reading_no, value, hours {timed} order by reading_no")
    replay_stop = np.searchsorted(readings["reading_no"], replays["last_no"] + 1)
    start, detected, stop = np.searchsorted(
        readings["reading_no"], [faults["stint_start"], faults["first_past_alarm_no"], faults["last_no"] + 1]
    )
    open_rows, replay_rows, questions = [], [], []
    for rows in runs_of(faults["route_id"] * 3 + faults["side"]):
        first, low, high = rows[0], start[rows].min(), stop[rows].max()
        own = Readings(
            readings["hours"][low:high],
            readings["value"][low:high],
            start=start[rows] - low,
            detected=detected[rows] - low,
            stop=stop[rows] - low,
            ended=faults["ended"][rows],
            failed=faults["failed"][rows],
        )
        cuts = np.flatnonzero(np.isin(replays["fault_no"], faults["fault_no"][rows]))
        cuts = cuts[replays["last_no"][cuts] >= replays["first_past_alarm_no"][cuts]]
        of = np.searchsorted(faults["fault_no"][rows], replays["fault_no"][cuts])
        ends = replay_stop[cuts] - low, replays["hours"][cuts], np.zeros(len(cuts), bool)
        replay_rows.append(cuts)
        open_rows.append(np.searchsorted(open_numbers, faults["fault_no"][rows][faults["is_open"][rows]]))
        questions.append(
            Question(
                own,
                wanted=faults["is_open"][rows],
                alarm=float(faults["alarm_limit"][first]),
                failure=float(faults["failure_limit"][first]),
                horizon=work.settings.site.horizon_days * 24,
                delay=delays.get(faults["route_id"][first]),
                rising=bool(faults["side"][first] > 0),
                replay=Readings(own.hours, own.value, own.start[of], own.detected[of], *ends) if len(cuts) else None,
            )
        )
    batches = [(questions[at : at + ROUTES_IN_BATCH],) for at in range(0, len(questions), ROUTES_IN_BATCH)]
    outlooks = [outlook for batch in work.map_batches(predict_each, batches) for outlook in batch]
    for cuts, outlook in zip(replay_rows, outlooks, strict=True):
        if outlook is not None and outlook.replayed is not None:
            replayed[cuts] = outlook.replayed.hazard
    trends = [(rows, outlook) for rows, outlook in zip(open_rows, outlooks, strict=True) if outlook is not None]
    return trends, replayed
