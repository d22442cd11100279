"""Detected faults: which will fail next, what to repair first, and how often to inspect."""

from wearout.sql import query
from wearout.tasks.pipeline.analyse.faults.delays import fit_delays
from wearout.tasks.pipeline.analyse.faults.forecast import forecast_open_faults, grade_severity
from wearout.tasks.pipeline.analyse.faults.notices import report_unusable_readings, warn_of_doubts
from wearout.tasks.pipeline.analyse.faults.ranking import rank_faults
from wearout.tasks.pipeline.analyse.faults.routes import list_routes, weigh_criticalities
from wearout.tasks.pipeline.analyse.faults.schedule import schedule_inspections
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace

__all__ = ["find_faults", "rank_faults"]


@stage(
    "faults",
    reads="named_inspections assets components events",
    writes="""detections ttfe_history fault_readings fault_curves inspection_schedule open_faults forecasts faults
        routes watched closings""",
    adds="rule_counts",
)
def find_faults(work: Workspace) -> None:
    """From inspections and events to detections, their forecasts, `open_faults` and the inspection schedule."""
    db = work.db
    db.execute(
        """create or replace table open_faults (
            asset_id VARCHAR, component VARCHAR, detected_at TIMESTAMP, severity_modifier DOUBLE, mttf_hours DOUBLE,
            failure_probability DOUBLE, repair_hours DOUBLE, repair_by TIMESTAMP)"""
    )
    if not work.has_rows("named_inspections"):
        return
    list_routes(work)
    weigh_criticalities(work)
    for step in ("readings", "closings", "detections", "history"):
        db.execute(query(f"faults/{step}"))
    grade_severity(work)
    delays = fit_delays(work)
    forecast_open_faults(work, delays)
    for step in ("published_detections", "fault_readings", "jobs"):
        db.execute(query(f"faults/{step}"))
    schedule_inspections(work, delays)
    report_unusable_readings(work)
    warn_of_doubts(work)
    db.execute("drop table judged_readings; drop table readings")
