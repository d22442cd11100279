"""Nights whose tables are filled by hand."""

import json
from datetime import datetime

from tests.support.sites import write_site
from wearout.tasks.foundations.database import literal
from wearout.tasks.foundations.tables import TABLES, history
from wearout.tasks.pipeline.analyse.graph import Analysis, Graph, stage
from wearout.tasks.pipeline.analyse.history import STAGES
from wearout.tasks.pipeline.analyse.history.changes import COMPARED

SEAL = {"asset_class": "pump", "component": "seal"}
MADE = [table.name for table in history.TABLES]
ORDER = "work_order_id VARCHAR, work_key VARCHAR, asset_id VARCHAR, reported_at TIMESTAMP"
WORKING_TABLES = {
    "open_orders": f"{ORDER}, component VARCHAR, position VARCHAR, work_type VARCHAR, description VARCHAR, "
    "has_started BOOLEAN, missing_from VARCHAR",
    "former_ids": "former_id VARCHAR, asset_id VARCHAR",
    "work_orders": f"{ORDER}, completed_at TIMESTAMP, is_open BOOLEAN, scope VARCHAR",
    "inspections": "asset_id VARCHAR, inspected_at TIMESTAMP, parameter VARCHAR",
    "asset_numbers": "asset_id VARCHAR, asset_number VARCHAR, site_id VARCHAR, is_location BOOLEAN",
    "plans": 'source_file VARCHAR, source_row BIGINT, "interval" DOUBLE, unit VARCHAR',
}


class Nights:
    """Call it with a date and rows by table. It returns a function that reads that night's tables."""

    def __init__(self, root, *made):
        self.root, self.folders, self.current, self.made = root, [], None, made or MADE
        self.set("[publish]\ndaily_history_days = 3\nhistory_months = 2")

    def set(self, settings):
        self.site = write_site(self.root, settings)

    def __call__(self, day, *, becomes_current=True, **tables):
        inputs = {table for each in STAGES for table in each.reads}
        given = stage("given", writes=" ".join(inputs))(lambda work: fill(work.db, tables))
        previous = self.current if becomes_current else None
        self.db = db = (
            Analysis(Graph(given, *STAGES), self.site, datetime.fromisoformat(day), previous).make(*self.made).db
        )
        folder = self.site.published / "runs" / f"{len(self.folders):02}"
        folder.mkdir(parents=True)
        manifest = {"as_of": f"{day}T00:00:00+00:00", "settings": self.site.settings.model_dump(mode="json")}
        manifest["previous_run_id"] = self.current and self.current.name
        (folder / "manifest.json").write_text(json.dumps(manifest))
        for name in [*self.made, *((*COMPARED, "decision_log") if "changes" in self.made else ())]:
            db.execute(f"copy {name} to {literal(folder / f'{name}.parquet')}")
        self.folders.append(folder)
        self.current = folder if becomes_current else self.current
        return lambda sql: db.execute(sql).fetchall()


def fill(db, tables):
    for name in ("lives", "components", "pm_intervals"):
        db.execute(f"alter table {name} add group_id BIGINT default 0")
    for name in WORKING_TABLES.keys() - TABLES.keys():
        db.execute(f"create table {name} ({WORKING_TABLES[name]})")
    for name, rows in tables.items():
        selects = [
            ", ".join(f'{literal(str(value))} as "{column}"' for column, value in row.items() if value is not None)
            for row in rows
        ]
        if selects:
            db.execute(f"insert into {name} by name select {' union all by name select '.join(selects)}")
    db.execute("create table job_needs as select *, consequence = 'safety' as is_safety from pm_intervals")


def interval(held, recommended=1000, **more):
    advice = {"action": "replace", "held_interval": held, "recommended_interval": recommended, "age_unit": "hours"}
    return SEAL | advice | {"working_interval": held, "approval": "proposed", "policy": "cost"} | more


def fault(asset_id, rank, repair_by, detected_at="2023-12-20", parameter="vibration"):
    names = {"asset_id": asset_id, "parameter": parameter}
    return SEAL | names | {"risk_rank": rank, "repair_by": repair_by, "detected_at": detected_at}
