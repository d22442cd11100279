"""Which corrective orders are the planned repairs of detected faults, and so no failures."""

from reliability_core.thresholds import ALWAYS_ON_SHARE, READINGS_TO_JUDGE_ALARM
from wearout.sql import query
from wearout.tasks.pipeline.analyse.faults.routes import name_routes
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.lives.spellings import position_key
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage("planned_repairs", reads="register corrected_orders inspections", writes="planned_repairs")
def find_planned_repairs(work: Workspace) -> None:
    """From the records alone, because the lives are built from the answer."""
    work.make("faults/orders_on_inspected", view=True)
    if not work.db.execute("from orders_on_inspected where may_be_planned limit 1").fetchall():
        work.store("planned_repairs", {"sheet_id": [], "source_row": []}, sheet_id="BIGINT", source_row="BIGINT")
        return
    work.make("faults/classed_inspections", view=True)
    name_routes(work, "classed_inspections", known_components=[])
    names = work.arrays(query("faults/part_names"))["written"]
    key = position_key(work.settings.vocabulary)
    work.store("part_keys", {"written": names, "key": [key(name) for name in names]})
    work.make("faults/alarm_spans", always_on_share=ALWAYS_ON_SHARE, readings_to_judge_alarm=READINGS_TO_JUDGE_ALARM)
    work.make("faults/planned_repairs")
