"""From what was asked to a changed copy of the analysis. A trial enters as a decision or an order would."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from wearout.tasks.commands.what_if.request import Trial, hint
from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.figures import amount
from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.settings import GroupSettings, Settings
from wearout.tasks.foundations.settings.model import ClassSettings
from wearout.tasks.foundations.site import Site
from wearout.tasks.foundations.text import first_few
from wearout.tasks.pipeline.analyse.graph import Analysis, Graph
from wearout.tasks.pipeline.analyse.records import read_records
from wearout.tasks.pipeline.analyse.review.units import CALENDAR_HOURS, as_age
from wearout.tasks.pipeline.analyse.stages import GRAPH
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.publish import current_run
from wearout.tasks.pipeline.report.results import Results, Row
from wearout.tasks.pipeline.report.wording import part_name, printable

_AGE = re.compile(r"\s*(\d+(?:\.\d+)?)\s*([^\W\d]*)\s*")
_LAST_SHEET = 2**62
"""Sorts a trial's rows after all that were loaded."""


@dataclass(frozen=True)
class Changes:
    """A trial in the run's own names and units. `group` is a row of `components`."""

    group: Row | None
    interval: float | None
    costs: dict[str, float]
    repairs: list[Row]

    def in_words(self, currency: str) -> Iterator[str]:
        if self.group:
            name = part_name(self.group["asset_class"], self.group["component"])
            if self.interval:
                yield f"each {name} is replaced at {amount(self.interval, self.group['age_unit'], 4)}"
            for key, cost in self.costs.items():
                yield f"the {key.replace('_', ' ')} of a {name} is {amount(cost, currency, 6)}"
        for part in self.repairs:
            yield f"{part_name(part['asset_id'], part['component'], part['position'])} is repaired today"


def find_changes(results: Results, trial: Trial, system: str | None) -> Changes:
    """Check a trial against the published run, before anything slow is started."""
    given = {"planned_cost": trial.planned_cost, "failure_cost": trial.failure_cost}
    costs = {key: cost for key, cost in given.items() if cost is not None}
    for key, cost in costs.items():
        if not 0 < cost < 1e15:
            raise UsageError(f"--{key.replace('_', '-')} is {cost:g}. Give a cost above 0.")
    is_about_group = bool(costs) or trial.interval is not None
    if not is_about_group and (trial.asset_class or not trial.repair):
        raise UsageError("Name what to try for it: --interval, --planned-cost or --failure-cost.")
    systems = [row["system_id"] for row in results.rows("select system_id from system_availability")]
    if system is not None and system not in systems:
        raise UsageError(printable(f"There is no system {system}. {hint(system, systems) if systems else ''}".strip()))
    group = _group(results, trial) if is_about_group else None
    interval = _age(trial.interval, group) if group and trial.interval is not None else None
    component = None if group else trial.component
    repairs = [part for asset in dict.fromkeys(trial.repair) for part in _faulty_parts(results, asset, component)]
    return Changes(group, interval, costs, repairs)


def _group(results: Results, trial: Trial) -> Row:
    groups = results.rows("select asset_class, component, age_unit, usage_per_hour from components")
    groups = _named(groups, "asset_class", trial.asset_class, "class")
    groups = _named(groups, "component", trial.component, "component")
    if len(groups) != 1:
        names = first_few([f"{group['asset_class']} {group['component']}" for group in groups], 10)
        raise UsageError(printable(f"Give --class and --component to name one of: {names}."))
    return groups[0]


def _named(rows: list[Row], column: str, name: str | None, what: str) -> list[Row]:
    """The rows with this name, or all if none is given."""
    found = [row for row in rows if name is None or row[column] == name]
    found = found or [row for row in rows if name_key(row[column]) == name_key(name or "")]
    if not found:
        known = {row[column] for row in rows}
        raise UsageError(printable(f"There is no {what} {name}. {hint(name or '', known) if known else ''}".strip()))
    return found


def _age(text: str, group: Row) -> float:
    typed, own_unit, age = _AGE.fullmatch(text), group["age_unit"], None
    if typed:
        word = typed[2].lower()
        unit = next((unit for unit in (own_unit, *CALENDAR_HOURS) if word and unit.startswith(word)), word or None)
        if word != "m":  # Months, minutes or miles.
            age = as_age(float(typed[1]), unit, own_unit, group["usage_per_hour"])
    if not age or not math.isfinite(age):
        message = f'--interval is "{text}". Give a number above 0, in {own_unit}, or a time such as "6 months".'
        raise UsageError(printable(message))
    return age


def _faulty_parts(results: Results, asset: str, component: str | None) -> list[Row]:
    faults = _named(results.rows("from risk_ranking"), "asset_id", asset, "open fault on")
    faults = _named(faults, "component", component, f"open fault on {asset}'s")
    parts = dict.fromkeys((fault["asset_id"], fault["component"], fault.get("position")) for fault in faults)
    return [dict(zip(("asset_id", "component", "position"), part, strict=True)) for part in parts]


def todays_analysis(root: Path, results: Results) -> Analysis:
    """Of the loaded records and the settings as they are, on the current run's date. The caller closes it."""
    as_of = datetime.fromisoformat(results.manifest["as_of"]).astimezone(UTC).replace(tzinfo=None)
    site = Site.open(root)
    return Analysis(GRAPH, site, as_of, current_run(site))


def changed_analysis(today: Analysis, changes: Changes) -> Analysis:
    """The same analysis, with the trial added to its copy of the records."""

    def read_changed_records(work: Workspace) -> None:
        read_records.function(work)
        _add_rows(work, changes)

    changed_stage = replace(read_records, function=read_changed_records)
    graph = Graph(*(changed_stage if each is read_records else each for each in today.graph.stages))
    site = today.site
    if changes.group and changes.interval:
        site = replace(site, settings=_with_practice(site.settings, changes.group, changes.interval))
    return Analysis(graph, site, today.as_of, today.previous)


def _add_rows(work: Workspace, changes: Changes) -> None:
    if group := changes.group:
        decision = {"decision": "approve", "interval": changes.interval} if changes.interval else {}
        names = {"asset_class": group["asset_class"], "component": group["component"]}
        place = {"sheet_id": _LAST_SHEET, "source_row": 1, "source_file": "what-if", "loaded_at": work.as_of}
        _insert(work, "decisions", names | place | decision | changes.costs)
    # An order must belong to a loaded sheet, so it takes a row number that no sheet has.
    ((sheet_id,),) = work.db.execute("select min(sheet_id) from sheet_accounts").fetchall()
    done = {"work_type": "replacement", "scope": "renewed", "is_open": False, "broke_down": False}
    times = {"reported_at": work.as_of, "completed_at": work.as_of}
    for number, part in enumerate(changes.repairs, 1):
        _insert(work, "work_orders", part | done | times | {"sheet_id": sheet_id, "source_row": -number})


def _insert(work: Workspace, table: str, row: Row) -> None:
    values = ", ".join(f'? as "{name}"' for name in row)
    work.db.execute(f"insert into {table} by name select {values}", list(row.values()))


def _with_practice(settings: Settings, group: Row, interval: float) -> Settings:
    """With the interval as today's practice, the analysis prices it as it prices the advice."""
    table = settings.for_class(group["asset_class"]) or ClassSettings()
    others = {name: each for name, each in table.components.items() if name_key(name) != name_key(group["component"])}
    own = next((each for name, each in table.components.items() if name not in others), GroupSettings())
    components = others | {group["component"]: own.model_copy(update={"current_interval": interval})}
    classes = {name: each for name, each in settings.classes.items() if each is not table}
    classes[group["asset_class"]] = table.model_copy(update={"components": components})
    changed: dict[str, Any] = {"classes": classes}
    # Built anew, since a copy would keep the cached look-up of classes.
    return Settings.model_construct(**({key: getattr(settings, key) for key in Settings.model_fields} | changed))
