"""Detected faults: which will fail next, what to repair first, and how often to inspect."""

from reliability_core.prognosis.curve import hours_ahead
from wearout.tasks.pipeline.analyse.faults.alarms import suggest_alarms
from wearout.tasks.pipeline.analyse.faults.choice import store_learnt_forecasts
from wearout.tasks.pipeline.analyse.faults.delays import fit_delays, in_running_time
from wearout.tasks.pipeline.analyse.faults.forecast import forecast_open_faults, grade_severity
from wearout.tasks.pipeline.analyse.faults.learnt import learn_lives
from wearout.tasks.pipeline.analyse.faults.notices import report_unusable_readings, warn_of_suspect_readings
from wearout.tasks.pipeline.analyse.faults.ranking import rank_faults
from wearout.tasks.pipeline.analyse.faults.repairs import find_planned_repairs
from wearout.tasks.pipeline.analyse.faults.routes import list_routes, weigh_criticalities
from wearout.tasks.pipeline.analyse.faults.running import time_faults
from wearout.tasks.pipeline.analyse.faults.schedule import schedule_inspections
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace

OPEN_FAULT_TYPES = (
    dict.fromkeys(("asset_id", "component", "position"), "VARCHAR")
    | dict.fromkeys(("detected_at", "repair_by"), "TIMESTAMP")
    | dict.fromkeys(("severity_modifier", "mttf_hours", "failure_probability", "repair_hours"), "DOUBLE")
)
MONITORED_PART_TYPES = (
    dict.fromkeys(("asset_id", "component", "position", "basis"), "VARCHAR")
    | {"has_open_fault": "BOOLEAN", "failure_probability": "DOUBLE"}
    | dict.fromkeys(("hours_ahead", "cumulative_hazard"), "DOUBLE[]")
    | dict.fromkeys(("remaining_life_days", "remaining_life_lower_days", "remaining_life_upper_days"), "DOUBLE")
)


@stage(
    "faults",
    reads="named_inspections assets components events corrected_orders asset_clock metered_assets",
    writes="""detections ttfe_history fault_readings fault_curves inspection_schedule open_faults open_detections
        route_history inspected_series fault_ends monitored_parts suggested_alarms""",
    adds="rule_counts",
)
def find_faults(work: Workspace) -> None:
    """From inspections and events to detections, their forecasts and the inspection schedule.

    With no inspections only `open_faults` and `monitored_parts` are made, empty, because others join to them.
    """
    if not work.has_rows("named_inspections"):
        work.store("open_faults", dict.fromkeys(OPEN_FAULT_TYPES, ()), **OPEN_FAULT_TYPES)
        work.store("monitored_parts", dict.fromkeys(MONITORED_PART_TYPES, ()), **MONITORED_PART_TYPES)
        return
    list_routes(work)
    weigh_criticalities(work)
    work.make("faults/routed_inspections", view=True)
    work.make("faults/ending_events")
    work.make("faults/inspected_series", "faults/judged_readings", "faults/fault_ends", "faults/readings")
    work.make("faults/faults", "faults/route_history")
    grade_severity(work)
    delays = fit_delays(work)
    time_faults(work)
    learnt = learn_lives(work)
    store_learnt_forecasts(work, learnt)
    suggest_alarms(work, learnt)
    forecast_open_faults(work, in_running_time(work, delays), learnt)
    work.make("faults/detections", "faults/fault_readings", "faults/open_detections", "faults/open_faults")
    work.make("faults/monitored_parts", hours=hours_ahead(work.settings.site.horizon_days * 24).tolist())
    schedule_inspections(work, delays)
    report_unusable_readings(work)
    warn_of_suspect_readings(work)


STAGES = (find_planned_repairs, find_faults, rank_faults)
