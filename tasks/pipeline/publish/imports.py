"""Files of approved work and intervals, for a site to import into Maximo or SAP. Nothing is sent to either."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from wearout.sql import query
from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.formula_guard import guarded
from wearout.tasks.foundations.settings.imports import ImportFiles
from wearout.tasks.foundations.site import Site

Row = dict[str, Any]

KEYS = ("asset_number", "location_number", "location", "site_id", "plan_id", "short_text")
"""Fields that the CMMS must get back as it gave them. Such keys as =G001.MDA10 start like a formula."""
CALLS_SOMETHING = re.compile(r"\w\s*\(|[|!]")
"""Without a function or a link, a formula can do no harm in a spreadsheet."""


@dataclass(frozen=True)
class Cmms:
    """A system's usual layout, which a site's `[imports.NAME]` changes."""

    name: str
    days_unit: str
    usual: dict[str, Any]

    def layout(self, own: ImportFiles) -> ImportFiles:
        changed = own.model_dump(exclude_none=True)
        for key, value in self.usual.items():
            changed[key] = value | changed[key] if isinstance(value, dict) else changed.get(key, value)
        return ImportFiles(**changed)


MAXIMO = Cmms(
    "maximo",
    days_unit="DAYS",
    usual={
        "work_first_line": "EXTSYS1,MXWOInterface,Add,EN",
        "work_fields": {
            "site_id": "SITEID",
            "asset_number": "ASSETNUM",
            "description": "DESCRIPTION",
            "work_type": "WORKTYPE",
            "urgency": "WOPRIORITY",
            "planned_on": "TARGSTARTDATE",
            "latest_on": "TARGCOMPDATE",
            "location_number": "LOCATION",
        },
        "work_types": {"replace": "PM", "repair": "CM", "inspect": "PM", "test": "PM"},
        "interval_first_line": "EXTSYS1,MXPMInterface,AddChange,EN",
        "interval_fields": {
            "plan_id": "PMNUM",
            "site_id": "SITEID",
            "asset_number": "ASSETNUM",
            "short_text": "DESCRIPTION",
            "days": "FREQUENCY",
            "days_unit": "FREQUNIT",
            "location_number": "LOCATION",
        },
        "date_format": "%Y-%m-%dT00:00:00",
    },
)
SAP = Cmms(
    "sap",
    days_unit="DAY",
    usual={
        # Given a priority, SAP would work out the required dates itself.
        "work_fields": {
            "work_type": "NotificationType",
            "short_text": "NotificationText",
            "asset_number": "TechnicalObject",
            "location_number": "TechnicalObject",
            "object_type": "TechObjIsEquipOrFuncnlLoc",
            "planned_on": "RequiredStartDate",
            "latest_on": "RequiredEndDate",
            "long_text": "MaintNotifLongTextForEdit",
        },
        # M1 is a maintenance request. M2 would report a malfunction, and so count as a failure.
        "work_types": {"replace": "M1", "repair": "M1", "inspect": "M1", "test": "M1"},
        "interval_fields": {
            "plan_id": "MaintenancePlan",
            "short_text": "MaintenancePlanDesc",
            "asset_number": "Equipment",
            "days": "MaintPlanCycRcrrcIntervalQty",
            "days_unit": "MaintPlanCycRcrrcIntervalUnit",
            "location_number": "FunctionalLocation",
        },
        "date_format": "%Y-%m-%d",
    },
)


def write_imports(db: Connection, folder: Path, site: Site, today: date) -> None:
    """Write import_SYSTEM_work.csv and import_SYSTEM_intervals.csv, from `work_list` and `approved_plans`."""
    jobs = db.sql(query("history/imported_work"), params={"today": today}).to_arrow_table().to_pylist()
    plans = db.sql(query("history/imported_intervals")).to_arrow_table().to_pylist()
    for cmms in (MAXIMO, SAP):
        layout = cmms.layout(getattr(site.settings.imports, cmms.name))
        work = (job | _object(job) | {"work_type": layout.work_types[job["task"]]} for job in jobs)
        table = _table(work, layout.work_fields.items(), layout.work_constants, layout)
        _write(folder / f"import_{cmms.name}_work.csv", layout.work_first_line, table, layout)
        intervals = (plan | _object(plan) | cycle for plan in plans if (cycle := _cycle(plan, cmms, layout)))
        table = _table(intervals, layout.interval_fields.items(), layout.interval_constants, layout)
        _write(folder / f"import_{cmms.name}_intervals.csv", layout.interval_first_line, table, layout)


def _object(row: Row) -> Row:
    """What the work is on. A CMMS finds no asset by a location's key."""
    if row["is_location"]:
        return {"asset_number": None, "location_number": row["asset_number"], "object_type": "EAMS_FL"}
    return {"object_type": "EAMS_EQUI"}


def _cycle(plan: Row, cmms: Cmms, layout: ImportFiles) -> Row | None:
    """A plan that exists stays on its clock. None for one on a meter, where the layout has no field for that."""
    on_meter = plan["approved_clock"] == "meter" and plan["plan_clock"] != "calendar"
    if on_meter and layout.interval_fields.get("meter_interval"):
        return {"days": None, "meter_interval": plan["approved_interval"], "meter_unit": plan["age_unit"]}
    return None if plan["plan_clock"] == "meter" else {"days_unit": cmms.days_unit}


def _table(
    rows: Iterable[Row], fields: Iterable[tuple[str, str]], constants: Mapping[str, str], layout: ImportFiles
) -> list[list[str]]:
    """The headings, then the rows. A heading has the last of its fields that is filled, or else its constant."""
    sources: dict[str, list[str]] = defaultdict(list)
    for field, heading in fields:
        sources[heading].insert(0, field)
    headings = [heading for heading in {**sources, **constants} if heading]

    def cell(row: Row, heading: str) -> str:
        texts = (_text(row.get(field), field, layout) for field in sources[heading])
        return next(filter(None, texts), constants.get(heading, ""))

    return [headings] + [[cell(row, heading) for heading in headings] for row in rows]


def _text(value: object, field: str, layout: ImportFiles) -> str:
    if value is None:
        return ""
    if isinstance(value, date):
        return value.strftime(layout.date_format or "%Y-%m-%d")
    if isinstance(value, float):
        return f"{value:.2f}".removesuffix(".00")
    text = " ".join(str(value).splitlines())  # Loaders read a row from each line.
    return text if field in KEYS and not CALLS_SOMETHING.search(text) else guarded(text)


def _write(path: Path, first_line: str | None, table: list[list[str]], layout: ImportFiles) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        if first_line:
            if layout.delimiter not in first_line:
                first_line = first_line.replace(",", layout.delimiter)
            file.write(f"{first_line}\r\n")
        csv.writer(file, delimiter=layout.delimiter).writerows(table)
