"""Handing each component's readings, over all its lives, to the model that learns life left from them."""

from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray
from reliability_core.prognosis.curve import hours_ahead
from reliability_core.prognosis.histories import Histories, gather_visits
from reliability_core.prognosis.life_left import LEAST_FAILURES, LearntLives, learn_life_left
from reliability_core.thresholds import UNREAD_VISITS
from wearout.tasks.pipeline.analyse.faults.delays import runs_of
from wearout.tasks.pipeline.analyse.faults.running import running_sql
from wearout.tasks.pipeline.analyse.workspace import Columns, Workspace


@dataclass(frozen=True)
class WatchedKind:
    """The lives of one class and component."""

    histories: Histories
    routes: IntArray
    """Of each column of the histories' values."""
    life_no: IntArray
    open_lives: IntArray
    waited: FloatArray
    """Running hours since the last visit of each open life."""
    duty: FloatArray
    last_readings: IntArray
    """The row of each visit's last reading."""


Learnt = list[tuple[WatchedKind, LearntLives]]


def learn_lives(work: Workspace) -> Learnt:
    """Make `watched_lives`, and `landmarks`: the past visits at which the forecasts are scored."""
    work.make("faults/watched_parts", "faults/part_ends", "faults/watched_lives", least_failures=LEAST_FAILURES)
    work.make("faults/life_readings", view=True)
    lives = work.arrays(f"{running_sql('watched_lives', ended='ended_at')} order by life_no")
    timed = running_sql("life_readings", hours="inspected_at")
    readings = work.arrays(f"select * exclude (asset_id) {timed} order by life_no, inspected_at, route_id, value")
    kind_no = lives["kind_no"][readings["life_no"] - 1]
    kinds = [kind for rows in runs_of(kind_no) if (kind := _watched_kind(readings, rows, lives))]
    hours = hours_ahead(work.settings.site.horizon_days * 24)
    questions = [(kind.histories, kind.open_lives, kind.waited, kind.duty[:, None] * hours) for kind in kinds]
    learnt = list(zip(kinds, work.map_batches(learn_life_left, questions), strict=True))

    rows = np.concatenate([np.zeros(0, int), *(kind.last_readings[model.landmarks] for kind, model in learnt)])
    landmarks = {name: readings[name][rows] for name in ("life_no", "inspected_at", "hours")}
    work.store("landmarks", {"landmark_no": np.arange(len(rows)), **landmarks})
    return learnt


def _watched_kind(readings: Columns, rows: IntArray, lives: Columns) -> WatchedKind | None:
    """None where too few lives have failed. The lives are put in order of their ends."""
    numbers, first, life = np.unique(readings["life_no"][rows], return_index=True, return_inverse=True)
    failed: BoolArray = lives["failed"][numbers - 1]
    if failed.sum() < LEAST_FAILURES:
        return None
    hours = readings["hours"][rows]
    age, lasted = hours - hours[first][life], lives["ended"][numbers - 1] - hours[first]
    last_age, gaps = age[np.append(first[1:], len(rows)) - 1], np.diff(age)
    gap = np.quantile(gaps[gaps > 0], 0.9) if (gaps > 0).any() else np.inf
    end = np.maximum(np.where(failed, lasted, np.minimum(lasted, last_age + UNREAD_VISITS * gap)), last_age + 1e-3)

    by_end = np.argsort(lives["ended_at"][numbers - 1], kind="stable")
    life = np.argsort(by_end)[life]
    order = np.argsort(life, kind="stable")
    rows, numbers = rows[order], numbers[by_end]
    routes, parameter = np.unique(readings["route_id"][rows], return_inverse=True)
    histories, last_readings = gather_visits(
        life[order], age[order], parameter, readings["value"][rows], end[by_end], failed[by_end]
    )
    open_lives = np.flatnonzero(lives["is_open"][numbers - 1])
    waited = np.maximum(lasted - last_age, 0)[by_end][open_lives]
    duty = lives["duty"][numbers - 1][open_lives]
    return WatchedKind(histories, routes, numbers, open_lives, waited, duty, rows[last_readings])
