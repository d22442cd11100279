"""Detected faults: which will fail next, what to repair first, and how often to inspect."""

from wearout.sql import query
from wearout.tasks.pipeline.analyse.context import Analysis
from wearout.tasks.pipeline.analyse.faults.delays import fit_delays
from wearout.tasks.pipeline.analyse.faults.forecast import forecast_open_faults, grade_severity
from wearout.tasks.pipeline.analyse.faults.notices import report_unusable_readings, warn_of_doubts
from wearout.tasks.pipeline.analyse.faults.ranking import rank_faults
from wearout.tasks.pipeline.analyse.faults.routes import list_routes, weigh_criticalities
from wearout.tasks.pipeline.analyse.faults.schedule import schedule_inspections

__all__ = ["find_faults", "rank_faults"]


def find_faults(analysis: Analysis) -> None:
    """From inspections and events to detections, their forecasts, `open_faults` and the inspection schedule."""
    db = analysis.db
    db.execute(
        """create or replace table open_faults (
            asset_id VARCHAR, component VARCHAR, detected_at TIMESTAMP, severity_modifier DOUBLE, mttf_hours DOUBLE,
            failure_probability DOUBLE, repair_hours DOUBLE, repair_by TIMESTAMP)"""
    )
    if not db.execute("from inspections limit 1").fetchall():
        return
    list_routes(analysis)
    weigh_criticalities(analysis)
    for step in ("readings", "closings", "detections", "history"):
        db.execute(query(f"faults/{step}"))
    grade_severity(analysis)
    delays = fit_delays(analysis)
    forecast_open_faults(analysis, delays)
    for step in ("published_detections", "fault_readings", "jobs"):
        db.execute(query(f"faults/{step}"))
    schedule_inspections(analysis, delays)
    report_unusable_readings(analysis)
    warn_of_doubts(analysis)
    db.execute("drop table judged_readings; drop table readings")
