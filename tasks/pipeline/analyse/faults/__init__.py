"""Detected faults: which will fail next, what to repair first, and how often to inspect."""

from wearout.tasks.pipeline.analyse.faults.delays import fit_delays
from wearout.tasks.pipeline.analyse.faults.forecast import forecast_open_faults, grade_severity
from wearout.tasks.pipeline.analyse.faults.notices import report_unusable_readings, warn_of_doubts
from wearout.tasks.pipeline.analyse.faults.ranking import rank_faults
from wearout.tasks.pipeline.analyse.faults.routes import list_routes, weigh_criticalities
from wearout.tasks.pipeline.analyse.faults.schedule import schedule_inspections
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace

OPEN_FAULT_TYPES = (
    dict.fromkeys(("asset_id", "component"), "VARCHAR")
    | dict.fromkeys(("detected_at", "repair_by"), "TIMESTAMP")
    | dict.fromkeys(("severity_modifier", "mttf_hours", "failure_probability", "repair_hours"), "DOUBLE")
)


@stage(
    "faults",
    reads="named_inspections assets components events",
    writes="""detections ttfe_history fault_readings fault_curves inspection_schedule open_faults open_detections
        route_history inspected_series closings""",
    adds="rule_counts",
)
def find_faults(work: Workspace) -> None:
    """From inspections and events to detections, their forecasts and the inspection schedule.

    With no inspections the only working table made is `open_faults`, empty, because the systems join to it.
    """
    if not work.has_rows("named_inspections"):
        work.store("open_faults", dict.fromkeys(OPEN_FAULT_TYPES, ()), **OPEN_FAULT_TYPES)
        return
    list_routes(work)
    weigh_criticalities(work)
    work.make("faults/routed_inspections", view=True)
    work.make("faults/inspected_series", "faults/judged_readings", "faults/closings", "faults/readings")
    work.make("faults/faults", "faults/route_history")
    grade_severity(work)
    delays = fit_delays(work)
    forecast_open_faults(work, delays)
    work.make("faults/detections", "faults/fault_readings", "faults/open_detections", "faults/open_faults")
    schedule_inspections(work, delays)
    report_unusable_readings(work)
    warn_of_doubts(work)


STAGES = (find_faults, rank_faults)
