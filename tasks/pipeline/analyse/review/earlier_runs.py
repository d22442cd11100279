"""What the published runs remember of decisions and of advice. Their Parquet files are read, and only when needed."""

from collections import defaultdict
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish.advice_shown import AdviceShown
from wearout.tasks.pipeline.publish.manifest import read_manifest
from wearout.tasks.pipeline.publish.runs import current_run, kept_runs

Row = dict[str, Any]
GroupKey = tuple[str, str]

_ADVICE = ("asset_class", "component", "action", "held_interval", "age_unit")
_REMEMBERED = ("decided_on", "approved_interval", "advised_action", "advised_interval", "age_unit", "stale")


class EarlierRuns:
    """Every kept run counts, so that a rollback, a run for an earlier date or one damaged file forgets nothing."""

    def __init__(self, site: Site) -> None:
        self._runs = {run.name: run for run in kept_runs(site)}
        self._current = current_run(site)
        self._advice_of_runs: dict[str, dict[GroupKey, AdviceShown]] = {}

    @cached_property
    def log(self) -> dict[str, Row]:
        """Each decision as it was first settled, by its ID. Each run carries that forward."""
        log: dict[str, Row] = {}
        for run in self._runs.values():
            for row in _rows(run, "decision_log", "decision_id", *_REMEMBERED):
                known = log.setdefault(row["decision_id"], row)
                if known["advised_action"] is None and row["advised_action"] is not None:
                    log[row["decision_id"]] = row
        return log

    @cached_property
    def current_day(self) -> date:
        as_of = read_manifest(self._current).get("as_of") if self._current else None
        return date.fromisoformat(as_of[:10]) if as_of else date.min

    def advice_of_run(self, run_id: str | None, group: GroupKey) -> AdviceShown | None:
        if run_id not in self._runs:
            return None
        if run_id not in self._advice_of_runs:
            rows = _rows(self._runs[run_id], "pm_intervals", *_ADVICE)
            self._advice_of_runs[run_id] = {group_key(row): advice_in(row) for row in rows}
        return self._advice_of_runs[run_id].get(group)

    def advice_on(self, day: date, group: GroupKey) -> AdviceShown | None:
        """The last advice published by that day or, where none was, the first after it."""
        points = self._history.get(group, [])
        by_then = [point for point in points if point["recorded_on"] <= day]
        return advice_in(by_then[-1] if by_then else points[0]) if points else None

    @cached_property
    def _history(self) -> dict[GroupKey, list[Row]]:
        points = defaultdict(list)
        rows = _rows(self._current, "interval_history", "recorded_on", *_ADVICE) if self._current else []
        for row in sorted(rows, key=lambda row: row["recorded_on"]):
            points[group_key(row)].append(row)
        return points


def group_key(row: Row) -> GroupKey:
    return name_key(row["asset_class"]), name_key(row["component"])


def advice_in(row: Row) -> AdviceShown:
    return AdviceShown(row["action"], row["held_interval"], row["age_unit"])


def _rows(run: Path, table: str, *columns: str) -> list[Row]:
    try:
        with (run / f"{table}.parquet").open("rb") as file:
            return pq.ParquetFile(file).read(list(columns)).to_pylist()
    except (OSError, pa.ArrowException):
        return []
