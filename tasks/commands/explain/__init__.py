"""`wearout explain`: from work orders to lives to fit to decision, in plain words."""

from wearout.tasks.commands.explain.machine import tell_record
from wearout.tasks.commands.explain.names import Subject, find_subjects
from wearout.tasks.commands.explain.steps import life_left, tell_group
from wearout.tasks.commands.explain.story import Story
from wearout.tasks.foundations.figures import amount, counted, number, probability, uptime
from wearout.tasks.foundations.names import UNCLASSIFIED
from wearout.tasks.pipeline.report.listings.intervals import GROUPS
from wearout.tasks.pipeline.report.listings.systems import SYSTEMS
from wearout.tasks.pipeline.report.results import Results, Row
from wearout.tasks.pipeline.report.wording import day, part_name

__all__ = ["explanation"]

_CLOCKS = {"meter": "its meter", "operating_hours": "its running hours a year", "calendar": "the calendar"}
_GROUPS_TOLD = 30


def explanation(results: Results, name: str, *, everything: bool = False) -> list[str]:
    """The lines that explain an asset, class, component or system. Long lists are cut short, unless `everything`."""
    results.fill_in()
    story = Story(everything)
    story.say(f"{results.manifest['site']}, as of {results.moment('as_of'):%Y-%m-%d %H:%M}.")
    story.say(*results.notices("no_failures"))
    for subject in find_subjects(results, name):
        {"asset": _tell_asset, "groups": _tell_groups, "system": _tell_system}[subject.kind](results, subject, story)
    return story.lines


def _tell_groups(results: Results, subject: Subject, story: Story) -> None:
    _tell_components(results, subject.first, subject.second, None, story)


def _tell_components(
    results: Results, asset_class: str | None, component: str | None, asset_id: str | None, story: Story
) -> None:
    """The most valuable advice first, as in the report."""
    groups = results.rows(
        f"from ({GROUPS.sql}) where ($asset_class is null or asset_class = $asset_class) "
        "and ($component is null or component = $component)",
        asset_class=asset_class,
        component=component,
    )
    if asset_id:
        own = " union ".join(
            f"select component from {table} where asset_id = $id" for table in ("events", "pm_schedule")
        )
        fitted = {row["component"] for row in results.rows(own, id=asset_id)}
        groups = [group for group in groups if group["component"] in fitted] or groups
    if not groups:
        story.say(f"The class {asset_class} has no lives to fit.")
    told = groups if story.everything else groups[:_GROUPS_TOLD]
    for group in told:
        story.title(part_name(asset_id or group["asset_class"], group["component"]))
        tell_group(results, group, asset_id, story)
    if rest := [part_name(group["asset_class"], group["component"]) for group in groups[len(told) :]]:
        story.title(counted(len(rest), "more component"))
        story.say(f"Add --all, or name one of: {', '.join(rest)}.")


def _tell_asset(results: Results, subject: Subject, story: Story) -> None:
    story.title(subject.name)
    assets = results.rows("from assets where asset_id = $name", name=subject.name)
    if not assets:
        story.say("It has inspection readings, but is in no register and has no work orders.")
    for asset in assets:
        kind = "no class" if asset["asset_class"] == UNCLASSIFIED else f"class {asset['asset_class']}"
        about = filter(None, [asset["description"], kind, asset["location"]])
        observed = f"Observed from {day(asset['observed_from'])} to {day(asset['observed_until'])}."
        clock = f"Ages are in {asset['age_unit']}, by {_CLOCKS.get(asset['clock'], asset['clock'])}."
        story.say("; ".join(about) + ".", asset["observed_from"] and observed, clock, asset["reason"])
    for row in results.rows("select reason from bad_actors where asset_id = $name", name=subject.name):
        story.say("It is a bad actor.", row["reason"])
    member_of = "select distinct system_id from system_components where asset_id = $name order by all"
    if systems := results.rows(member_of, name=subject.name):
        story.say(f"It serves in: {', '.join(row['system_id'] for row in systems)}.")
    for fault in results.rows(
        "from risk_ranking where asset_id = $name order by risk_rank, place_in_job", name=subject.name
    ):
        _tell_fault(results, fault, story)
    tell_record(results, subject.name, story)
    for asset in assets:
        _tell_components(results, asset["asset_class"], None, subject.name, story)


def _tell_fault(results: Results, fault: Row, story: Story) -> None:
    part = part_name(fault["component"], None, fault["position"])
    story.step(f"Open fault: {part}, by {fault['parameter']} (rank {fault['risk_rank']:,})")
    unit = results.reading_unit(fault["asset_class"], fault["parameter"])
    limits = f"the alarm is at {number(fault['alarm_limit'], 4)}"
    reading = f"The latest reading is {amount(fault['latest_value'], unit, 4)} ({day(fault['latest_at'])}); {limits}."
    chance = f"The chance of failing within {results.horizon} is {probability(fault['failure_probability'])}."
    start = "Start the repair now." if fault["late"] else f"Start the repair by {day(fault['repair_by'])}."
    story.say(
        f"Detected on {day(fault['detected_at'])}.",
        fault["latest_value"] is not None and fault["alarm_limit"] is not None and reading,
        chance,
        fault["expected_loss"] is not None
        and f"The expected loss is {amount(fault['expected_loss'], results.currency)}.",
        fault["remaining_life_days"] is not None and f"The life left is {life_left(fault)}.",
        fault["repair_by"] and start,
    )
    story.say(fault["reason"])
    earlier = results.rows(
        "select asset_id, detected_at, duration_hours, detections.work_order_id, merged_orders "
        "from detections left join (select event_id, merged_orders from events) using (event_id) "
        "where asset_class = $asset_class and component = $component and parameter = $parameter "
        "and ended_by = 'failure' order by detected_at desc, asset_id",
        **{key: fault[key] for key in ("asset_class", "component", "parameter")},
    )
    if earlier:
        story.say("Like faults in this class that went on to fail:")
        story.table(
            ("asset", "detected", "failed after", "orders"),
            earlier,
            lambda row: (
                row["asset_id"],
                day(row["detected_at"]),
                amount(row["duration_hours"] / 24, "days"),
                row["merged_orders"] or "",
            ),
        )


def _tell_system(results: Results, subject: Subject, story: Story) -> None:
    (system,) = results.rows(f"from ({SYSTEMS.sql}) where system_id = $name", name=subject.name)
    story.title(subject.name)
    members = results.rows("from system_members where system_id = $name order by member_order", name=subject.name)
    if members:
        kind = f"{'An' if system['structure'] == 'alternating' else 'A'} {system['structure']} system"
        story.say(f"{kind} that needs {system['required']} of {counted(len(members), 'member')}.")
        story.table(
            ("member", "role", "survives with no repair", "share of outages"),
            members,
            lambda row: (
                row["member"],
                row["role"] or "",
                probability(row["member_reliability"]),
                probability(row["failure_share"]),
            ),
        )
    if system["outage_probability"] is not None:
        story.say(
            f"Within {results.mission}, the chance of an outage is "
            f"{probability(system['outage_probability'])}, with {amount(system['expected_downtime_hours'], 'hours')} "
            f"of downtime to expect. Its long-run availability is {uptime(system['availability'])}."
        )
    if system["recorded_availability"] is not None:
        story.say(
            f"By its assets' recorded stops, its availability has been {uptime(system['recorded_availability'])}."
        )
    story.say(system["doubt"], system["reason"])
    if members:
        story.say("Explain a member to see the work orders behind it.")
