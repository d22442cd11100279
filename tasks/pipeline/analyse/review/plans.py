"""The CMMS's PM plans, as today's practice."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from wearout.sql import query
from wearout.tasks.foundations.names import UNSPECIFIED, name_key
from wearout.tasks.foundations.tables.review import PM_PLANS
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.review.units import as_age
from wearout.tasks.pipeline.analyse.workspace import Row, Workspace
from wearout.tasks.pipeline.meaning.reading import Reader, Reading

LEAST_SHARE_COVERED = 0.5
"""Plans are a group's practice only where they cover this share of its assets in service."""
RENEWING = ("replaced", "overhauled")
_TYPES = {column.name: str(column.type) for column in PM_PLANS.columns} | {"group_id": "BIGINT"}


@stage("plans", reads="plans assets components", writes="pm_plans plan_intervals")
def read_plans(work: Workspace) -> None:
    """`plan_intervals` has a row for each group whose practice the plans give, in the group's age unit."""
    if not work.has_rows("plans"):
        work.db.execute("create table plan_intervals (group_id BIGINT, plan_interval DOUBLE)")
        return
    rows = list(_plan_rows(work))
    work.store("read_plans", {name: [row.get(name) for row in rows] for name in _TYPES}, **_TYPES)
    work.make("review/plan_intervals", least_share=LEAST_SHARE_COVERED)
    work.make("review/pm_plans")
    for file, unused, total in work.db.execute(query("review/unused_plans")).fetchall():
        message = f"{file}: {unused:,} of {total:,} plans set no replacement interval. The table pm_plans says why."
        work.notice("warning" if unused == total else "info", "plans", message)


def _plan_rows(work: Workspace) -> Iterator[Row]:
    """One row for each plan and group that it renews, or one that says why there is none."""
    read = cache(Reader(work.settings.vocabulary).read)
    classes: dict[str, dict[str, Row]] = defaultdict(dict)
    for group in work.rows("select group_id, asset_class, component, age_unit, usage_per_hour from components"):
        classes[name_key(group["asset_class"])][name_key(group["component"])] = group
    for plan in work.rows(query("review/plans_on_assets")):
        known = classes.get(name_key(plan["asset_class"] or ""), {})
        groups: list[Row] = []
        reason = plan["problem"] or (None if known else "No record has a component of this class.")
        if reason is None:
            named = read(plan["component"]).component if plan["component"] else None
            groups, reason = _renewed(plan, named, read(plan["description"] or ""), known)
        if not groups:
            yield plan | {"component": None, "reason": reason}
        for group in groups:
            usage = plan["usage_per_hour"] if plan["asset_unit"] == group["age_unit"] else group["usage_per_hour"]
            age = as_age(plan["interval"], plan["unit"], group["age_unit"], usage)
            reason = None if age else f"Its interval is in {plan['unit']}, and the part ages in {group['age_unit']}."
            yield plan | group | {"plan_interval": age, "reason": reason}


def _renewed(plan: Row, named: str | None, text: Reading, known: dict[str, Row]) -> tuple[list[Row], str]:
    """The groups that a plan renews, and the reason to give if there are none. Most PM plans only inspect or oil."""
    if text.action not in (None, *RENEWING):
        return [], "Its text tells of no replacement."
    if plan["component"]:
        group = known.get(name_key(plan["component"])) or known.get(name_key(named or ""))
        return [group] if group else [], f"No record of this class has the component {plan['component']}."
    if not plan["description"]:
        return list(known.values()) if len(known) == 1 else [], "It names no component, and the class has several."
    if text.action is None:
        return [], "Its text does not say that anything is replaced. Give it a component."
    keys = dict.fromkeys(name_key(name) for name, _ in text.renewed)
    if groups := [known[key] for key in keys if key in known]:
        return groups, ""
    of_whole_asset = not text.renewed_unknown and set(keys) <= {name_key(plan["asset_class"])}
    if of_whole_asset and (text.action == "overhauled" or keys or list(known) == [UNSPECIFIED]):
        return list(known.values()), ""
    return [], "What it replaces is no component in this class's records. Give it a component."
