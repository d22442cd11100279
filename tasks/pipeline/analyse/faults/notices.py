"""What the user should know about the inspections: readings that cannot be judged, and doubtful links."""

from typing import Literal

from reliability_core.prognosis.life_left import LEAST_FAILURES
from wearout.sql import query
from wearout.tasks.foundations.figures import counted
from wearout.tasks.foundations.text import first_few
from wearout.tasks.pipeline.analyse.workspace import Workspace

MOST_NAMES = 5


def report_unusable_readings(work: Workspace) -> None:
    """One warning for each parameter that has no alarm, and the count by file in `data_quality`."""
    unjudged = work.db.execute(query("faults/unjudged_parameters")).fetchall()
    for parameter, count, classes, set_elsewhere in unjudged:
        where = f" for {first_few(classes, MOST_NAMES)}" if set_elsewhere else ""
        work.notice(
            "warning",
            "parameter_without_settings",
            f'The parameter "{parameter}" has no alarm in the settings{where}, so its '
            f"{counted(count, 'reading is', 'readings are')} not used. Add its direction and alarm to wearout.toml, "
            f"under [parameters]. Without one, it is learnt from once {LEAST_FAILURES} watched parts have failed.",
        )
    work.make("faults/rule_counts")


SUSPECT_READINGS: dict[str, tuple[Literal["warning", "info"], str]] = {
    "unknown_assets": (
        "warning",
        "Inspected assets that are in no register and on no order ({count}): {names}. They are ranked as "
        "`unclassified`. Check the spelling, or add them to the register.",
    ),
    "criticality": (
        "warning",
        "The criticalities {names} have no weight, and count as 1. Sites number them in both directions, so set "
        "criticality_weights under [site], such as {{ 1 = 4, 2 = 2, 3 = 1 }} where 1 matters most.",
    ),
    "inspected_component": (
        "warning",
        "No work order names {names}, so its detections were never linked to a failure or repair. If the orders "
        "use another name, use that one for the inspections too.",
    ),
    "alarm_suggested": (
        "info",
        "Past failures suggest an alarm for {names}. See the table suggested_alarms, and set them under [parameters].",
    ),
    "alarm_badly_set": (
        "warning",
        "Some alarms are on in sound parts, or still off at failure. Past failures suggest {names}. See the table "
        "suggested_alarms, and correct them under [parameters].",
    ),
    "repeated_readings": (
        "info",
        "Some readings of {names} share a parameter and a time but differ. Each time counts once, with its worst.",
    ),
    "overdue_inspections": (
        "info",
        "Assets overdue for an inspection ({count}): {names}. See the table inspection_schedule.",
    ),
}


def warn_of_suspect_readings(work: Workspace) -> None:
    found = dict(work.db.execute(query("faults/suspect_readings")).fetchall())
    for topic, (level, message) in SUSPECT_READINGS.items():
        if names := found.get(topic):
            work.notice(level, topic, message.format(count=len(names), names=first_few(names, MOST_NAMES)))
