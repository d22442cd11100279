"""Handing each route's readings to the trend model."""

from collections.abc import Iterator

import numpy as np

from reliability_core.arrays import IntArray
from reliability_core.prognosis import Delay, Outlook, Readings
from reliability_core.prognosis.outlook import Question, predict_each
from wearout.tasks.pipeline.analyse.faults.working import runs_of
from wearout.tasks.pipeline.analyse.workspace import Workspace

ROUTES_IN_BATCH = 10

# Hours count from as_of. A band's two sides are two kinds of fault.
READINGS = """
    select reading_no, value, hours_between(as_of(), inspected_at) as hours
    from readings where value is not null order by reading_no"""
FAULTS = """
    select fault_no, route_id, side, stint_start, first_past_alarm_no, last_no,
           ended_by = 'open' as is_open, ended_by = 'failure' as failed,
           hours_between(as_of(), coalesce(ended_at, as_of())) as ended,
           case side when 1 then alarm_high else alarm_low end as alarm,
           case side when 1 then failure_high else failure_low end as failure
    from faults join routes using (route_id)
    where side is not null and ended_by <> 'cleared'
    qualify bool_or(is_open) over (partition by route_id, side)
    order by route_id, side, fault_no"""


def follow_trends(work: Workspace, delays: dict[int, Delay]) -> Iterator[tuple[IntArray, Outlook]]:
    """The open faults' numbers and their outlook, for each route where a trend can be drawn."""
    faults = work.arrays(FAULTS)
    if not len(faults["fault_no"]):
        return
    readings = work.arrays(READINGS)
    start, detected, stop = np.searchsorted(
        readings["reading_no"], [faults["stint_start"], faults["first_past_alarm_no"], faults["last_no"] + 1]
    )
    numbers, questions = [], []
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
        numbers.append(faults["fault_no"][rows][faults["is_open"][rows]])
        questions.append(
            Question(
                own,
                wanted=faults["is_open"][rows],
                alarm=float(faults["alarm"][first]),
                failure=float(faults["failure"][first]),
                horizon=work.settings.site.horizon_days * 24,
                delay=delays.get(faults["route_id"][first]),
                rising=bool(faults["side"][first] > 0),
            )
        )
    batches = [(questions[at : at + ROUTES_IN_BATCH],) for at in range(0, len(questions), ROUTES_IN_BATCH)]
    outlooks = [outlook for batch in work.map_batches(predict_each, batches) for outlook in batch]
    yield from ((own, outlook) for own, outlook in zip(numbers, outlooks, strict=True) if outlook is not None)
