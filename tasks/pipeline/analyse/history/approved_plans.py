"""The approved intervals asset by asset, as a CMMS keeps its PM plans."""

from collections import defaultdict
from functools import cache

from wearout.sql import query
from wearout.tasks.foundations.names import UNSPECIFIED, name_key
from wearout.tasks.foundations.text import first_few
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.review.units import CALENDAR_HOURS
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.meaning.reading import Reader

EXAMPLES = 5
OTHER_WORK = ("inspected", "repaired", "fluid")
"""Kinds of term in a plan's text."""
PLANS = """
    select plan_id, pm_plans.asset_id, pm_plans.asset_class, pm_plans.component, pm_plans.description, "interval",
           coalesce(unit, age_unit) as unit, age_unit, source_file, source_row
    from pm_plans join (select source_file, source_row, "interval", unit from plans) using (source_file, source_row)"""
CONTENTS = dict.fromkeys(("plan_id", "asset_id", "asset_class", "component", "description", "plan_clock"), "VARCHAR")
CONTENTS |= {"plan_days": "DOUBLE", "plan_age": "DOUBLE", "only_replaces": "BOOLEAN"}


@stage("approved_plans", reads="assets asset_numbers plans pm_plans pm_intervals pm_schedule", writes="approved_plans")
def list_approved_plans(work: Workspace) -> None:
    """Fill `approved_plans`, and say which plans a person must change."""
    if not work.db.execute("select 1 from pm_intervals where approved_interval is not null limit 1").fetchall():
        return
    work.db.execute(query("history/macros"))
    _read_contents(work)
    work.make("history/approved_plans")
    takes_meters = any(files.interval_fields.get("meter_interval") for _, files in work.settings.imports)
    _warn(work, "import_note is not null", "do other work too, or cannot be changed by import. See approved_plans")
    if not takes_meters:
        fix = "Change them by hand, or give meter_interval a heading under [imports]"
        _warn(work, "import_action = 'change' and plan_clock = 'meter'", f"are on a meter. {fix}")


def _warn(work: Workspace, condition: str, cause: str) -> None:
    listed = f"select distinct coalesce(plan_id, asset_id) from approved_plans where {condition} order by 1"
    if plans := [name for (name,) in work.db.execute(listed).fetchall()]:
        names = first_few(plans, EXAMPLES)
        work.notice("warning", "plans", f"The import files leave some PM plans as they are ({names}): they {cause}.")


def _read_contents(work: Workspace) -> None:
    """Make `plan_contents`: `pm_plans`, with each plan's own interval and whether it does more than replace."""
    plans = work.rows(PLANS)
    reader = cache(lambda: Reader(work.settings.vocabulary))
    parts: dict[tuple[str, int], set[str]] = defaultdict(set)
    for plan in plans:
        parts[plan["source_file"], plan["source_row"]].add(name_key(plan["component"] or ""))
    for plan in plans:
        hours, own = CALENDAR_HOURS.get(plan["unit"]), parts[plan["source_file"], plan["source_row"]]
        plan["plan_clock"] = "calendar" if hours else "meter"
        plan["plan_days"] = plan["interval"] * hours / 24 if hours else None
        plan["plan_age"] = plan["interval"] if plan["unit"] == plan["age_unit"] else None
        plan["only_replaces"] = not plan["description"] or _only_replaces(reader(), plan["description"], own)
    work.store("plan_contents", {name: [plan[name] for plan in plans] for name in CONTENTS}, **CONTENTS)


def _only_replaces(reader: Reader, text: str, parts: set[str]) -> bool:
    """An overhaul of the whole asset does more than its known parts tell, unless the asset is itself the part."""
    if parts == {UNSPECIFIED}:
        return True
    reading, terms = reader.read(text), reader.terms(text)
    named = {name_key(name) for name, _ in reading.renewed} | {name_key(t.name) for t in terms if t.kind == "part"}
    if reading.renewed_unknown or any(term.kind in OTHER_WORK for term in terms):
        return False
    known_as = parts | {name_key(reader.read(part).component or "") for part in parts}
    return named <= known_as and (bool(named) or (reading.action != "overhauled" and len(parts) == 1))
