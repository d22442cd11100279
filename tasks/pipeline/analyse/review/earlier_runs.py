"""What the published runs remember of answers, advice and assets. Their files are read only when needed."""

from collections import defaultdict
from datetime import date
from functools import cache, cached_property
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.analyse.workspace import Row
from wearout.tasks.pipeline.publish.advice_shown import AdviceShown, SiteShown
from wearout.tasks.pipeline.publish.manifest import read_manifest
from wearout.tasks.pipeline.publish.runs import current_run, kept_runs

GroupKey = tuple[str, str]

_ADVICE = ("asset_class", "component", "action", "held_interval", "age_unit")
FIXED_ONCE = (
    *("approved_interval", "approved_amount", "approved_unit", "approved_clock"),
    *("advised_action", "advised_interval", "age_unit", "stale", "queried"),
)
"""The columns of `decision_log` that are worked out when an interval is first read."""


class EarlierRuns:
    """Every kept run counts, so that a rollback, a run for an earlier date or one damaged file forgets nothing."""

    def __init__(self, site: Site, log: str = "decision_log") -> None:
        self._site, self._log = site, log
        self._runs = {run.name: run for run in kept_runs(site)}
        self._current = current_run(site)
        self._advice = cache(self._advice_by_group)
        self._assets = cache(self._assets_by_class)

    @cached_property
    def log(self) -> dict[str, Row]:
        """Each answer by its ID: as it was first settled, in the run `first_run`, but under its latest class."""
        log: dict[str, Row] = {}
        columns = ("decision_id", "decided_on", "asset_class", "other_site", *FIXED_ONCE)
        for name, run in self._runs.items():
            for row in _rows(run, self._log, *columns):
                known = log.setdefault(row["decision_id"], row | {"first_run": name})
                if known["advised_action"] is None and row["advised_action"] is not None:
                    known |= row | {"first_run": name}
                known |= {"asset_class": row["asset_class"], "other_site": known["other_site"] and row["other_site"]}
        return log

    @cached_property
    def current_day(self) -> date:
        as_of = read_manifest(self._current).get("as_of") if self._current else None
        return date.fromisoformat(as_of[:10]) if as_of else date.min

    def made(self, run_id: str | None, site: SiteShown) -> bool:
        """Whether this site made a workbook. It may since have been renamed, or be starting again from its inbox."""
        if run_id in self._sites and self._sites[run_id] == site:
            return True
        has_name = SiteShown.of(None, self._site.name).name == site.name
        if not self._sites:
            return has_name
        # A site that began as a copy of another has its ID, but neither its name nor its later runs.
        is_pruned = (run_id or "") < min(self._sites)
        return (has_name or is_pruned) and site.site_id in {each.site_id for each in self._sites.values()}

    def advice_of_run(self, run_id: str | None, group: GroupKey) -> AdviceShown | None:
        return self._advice(run_id).get(group) if run_id in self._runs else None

    def advice_on(self, day: date, group: GroupKey) -> AdviceShown | None:
        """The last advice published by that day or, where none was, the first after it."""
        points = self._history.get(group, [])
        by_then = [point for point in points if point["recorded_on"] <= day]
        return advice_in(by_then[-1] if by_then else points[0]) if points else None

    def clock_of(self, class_key: str, run_id: str | None = None) -> str | None:
        """What a class's ages were measured by in a run, or else in the latest run that had the class."""
        assets = self._assets(run_id).get(class_key) if run_id in self._runs else None
        clocks = [each["clock"] for each in assets or self.last_with(class_key).get(class_key, [])]
        return usual_clock(clocks) if clocks else None

    def last_with(self, class_key: str) -> dict[str, list[Row]]:
        """The assets of each class, in the latest run that had this one."""
        return next((assets for run in reversed(self._runs) if class_key in (assets := self._assets(run))), {})

    def _assets_by_class(self, run_id: str) -> dict[str, list[Row]]:
        assets = defaultdict(list)
        for row in _rows(self._runs[run_id], "assets", "asset_id", "asset_class", "clock", "in_service"):
            if row["in_service"]:
                assets[name_key(row["asset_class"])].append(row)
        return dict(assets)

    def _advice_by_group(self, run_id: str) -> dict[GroupKey, AdviceShown]:
        return {group_key(row): advice_in(row) for row in _rows(self._runs[run_id], "pm_intervals", *_ADVICE)}

    @cached_property
    def _sites(self) -> dict[str, SiteShown]:
        manifests = {name: read_manifest(run) for name, run in self._runs.items()}
        return {name: SiteShown.of_run(manifest) for name, manifest in manifests.items() if manifest}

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
    return AdviceShown(row["action"], row["held_interval"], row["age_unit"], row.get("age_clock"))


def usual_clock(clocks: list[str]) -> str:
    """Of a class, from those of its assets. Running hours worked out from the register count as a meter's."""
    return "calendar" if clocks.count("calendar") > len(clocks) / 2 else "meter"


def _rows(run: Path, table: str, *columns: str) -> list[Row]:
    """A column that the run's release lacked is NULL."""
    try:
        with (run / f"{table}.parquet").open("rb") as file:
            stored = pq.ParquetFile(file)
            rows = stored.read([name for name in columns if name in stored.schema_arrow.names]).to_pylist()
    except (OSError, pa.ArrowException):
        return []
    return [dict.fromkeys(columns) | row for row in rows]
