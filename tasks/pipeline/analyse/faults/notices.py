"""What the user should know about the inspections: readings that cannot be judged, and doubtful links."""

from wearout.tasks.pipeline.analyse.workspace import Workspace

MOST_NAMES = 5


def report_unusable_readings(work: Workspace) -> None:
    """One warning for each parameter that has no alarm, and the count by file in `data_quality`."""
    db = work.db
    unjudged = db.execute(
        """select parameter, count(*), list(distinct asset_class order by asset_class),
                  parameter in (select parameter from routes where has_alarm)
           from routed_inspections join routes using (route_id)
           where finding is null and not has_alarm group by parameter order by parameter"""
    ).fetchall()
    for parameter, count, classes, set_elsewhere in unjudged:
        where = f" for {_some(classes)}" if set_elsewhere else ""
        work.notice(
            "warning",
            "parameter_without_settings",
            f'The parameter "{parameter}" has no alarm in the settings{where}, so its {count} '
            f"{'reading is' if count == 1 else 'readings are'} not used. Add its direction and alarm to wearout.toml, "
            "under [parameters].",
        )
    db.execute(
        """create table rule_counts as
           select source_file, 'inspections' as kind, 'parameter_without_settings' as rule, count(*) as rows_checked,
                  count(*) filter (finding is null and not has_alarm) as rows_failed
           from routed_inspections join routes using (route_id) group by source_file"""
    )


DOUBTS = {
    "unknown_assets": (
        "warning",
        "select distinct asset_id from watched where not is_known and exists (from assets where registered) order by 1",
        "Inspected assets that are in no register and on no order ({count}): {names}. They are ranked as "
        "`unclassified`. Check the spelling, or add them to the register.",
    ),
    "criticality": (
        "warning",
        "select criticality from criticalities where weight is null order by 1",
        "The criticalities {names} have no weight, and count as 1. Sites number them in both directions, so set "
        "criticality_weights under [site], such as {{ 1 = 4, 2 = 2, 3 = 1 }} where 1 matters most.",
    ),
    "inspected_component": (
        "warning",
        """select distinct format('{} on {}', component, asset_class)
           from faults join routes using (route_id, asset_class, component)
           where not named_in_orders and component <> 'unspecified' and ended_by <> 'open'
             and route_id not in (select route_id from faults where event_id is not null)
             and asset_class in (select asset_class from events where component <> 'unspecified') order by 1""",
        "No work order names {names}, so its detections were never linked to a failure or repair. If the orders "
        "use another name, use that one for the inspections too.",
    ),
    "repeated_readings": (
        "info",
        "select distinct asset_id from judged_readings join watched using (series_id) where repeats_differ order by 1",
        "Some readings of {names} share a parameter and a time but differ. Each time counts once, with its worst.",
    ),
    "overdue_inspections": (
        "info",
        "select distinct asset_id from inspection_schedule where overdue order by 1",
        "Assets overdue for an inspection ({count}): {names}. See the table inspection_schedule.",
    ),
}


def warn_of_doubts(work: Workspace) -> None:
    for topic, (level, sql, message) in DOUBTS.items():
        names = [name for (name,) in work.db.execute(sql).fetchall()]
        if names:
            text = message.format(count=len(names), names=_some(names))
            work.notice("warning" if level == "warning" else "info", topic, text)


def _some(names: list[str]) -> str:
    more = f" and {len(names) - MOST_NAMES} more" if len(names) > MOST_NAMES else ""
    return ", ".join(names[:MOST_NAMES]) + more
