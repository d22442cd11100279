"""Listing each class's components, and putting their settings where SQL can read them."""

from collections.abc import Iterable
from typing import Any

from wearout.tasks.foundations.names import name_key, nearest_names
from wearout.tasks.pipeline.analyse.workspace import Workspace

NEAR_COMPONENT = 0.85
"""How alike two names must be to suggest a slip. Components of one class often share a word, so this is strict."""
GROUP_NUMBERS = (
    "duplicate_window_hours",
    "planned_cost",
    "failure_cost",
    "planned_downtime_hours",
    "failure_downtime_hours",
    "downtime_cost_per_hour",
)


def list_groups(work: Workspace) -> None:
    """Make the tables `known_groups`, `group_rules` and `class_rules`."""
    db, settings = work.db, work.settings
    found = db.execute(
        "select asset_class from fleet union select asset_class from named_lifetimes order by all"
    ).fetchall()
    classes = [name for (name,) in found]
    spelling = dict(db.execute("select written, name from component_names").fetchall())
    tables = {name: table for name in classes if (table := settings.for_class(name))}
    configured = {
        "asset_class": [name for name, table in tables.items() for _ in table.components],
        "component": [spelling[component] for table in tables.values() for component in table.components],
    }
    work.store("configured_groups", configured, asset_class="VARCHAR", component="VARCHAR")
    work.make("lives/known_groups", "lives/unrecorded_components")
    _warn_of_unused_settings(work, classes)

    class_rules = {
        "asset_class": classes,
        "age_unit": [tables[name].age_unit if name in tables else None for name in classes],
        "downtime_cost_per_hour": [settings.for_group(name).downtime_cost_per_hour for name in classes],
    }
    work.store("class_rules", class_rules, asset_class="VARCHAR", age_unit="VARCHAR", downtime_cost_per_hour="DOUBLE")
    _store_group_rules(work)


def _store_group_rules(work: Workspace) -> None:
    groups = work.group_settings("known_groups")
    names = work.arrays("select asset_class, component from known_groups order by group_id")
    classes = names["asset_class"]
    numbers = {key: [getattr(group, key) for group in groups] for key in GROUP_NUMBERS}
    # The register overrides a class's cost of lost production, but not one that was set for the component.
    numbers["own_downtime_cost_per_hour"] = [
        cost if cost != work.settings.for_group(name).downtime_cost_per_hour else None
        for name, cost in zip(classes, numbers["downtime_cost_per_hour"], strict=True)
    ]
    flags = {
        "original": [group.before_records == "original" for group in groups],
        "minimal_repair": [group.repair == "minimal" for group in groups],
    }
    # An engineer's word is the latest, so it goes before the settings.
    answers = _engineers_answers(work, classes, names["component"])
    texts = {"consequence": [answer.get("consequence") for answer in answers]}
    for kind in ("planned", "failure"):
        given = [answer.get(f"{kind}_cost") for answer in answers]
        settled = zip(given, numbers[f"{kind}_cost"], strict=True)
        numbers[f"{kind}_cost"] = [setting if cost is None else cost for cost, setting in settled]
        texts[f"{kind}_set_by"] = ["the settings" if cost is None else "an engineer" for cost in given]
    types = dict.fromkeys(numbers, "DOUBLE") | dict.fromkeys(flags, "BOOLEAN") | dict.fromkeys(texts, "VARCHAR")
    rules = {"group_id": range(len(groups)), **numbers, **flags, **texts}
    work.store("group_rules", rules, group_id="BIGINT", **types)


def _engineers_answers(work: Workspace, classes: Iterable[str], components: Iterable[str]) -> list[dict[str, Any]]:
    """Each group's row of `engineer_costs`, or an empty one."""
    rows = work.db.sql("from engineer_costs").to_arrow_table().to_pylist()
    by_key = {(row["class_key"], row["component_key"]): row for row in rows}
    return [by_key.get((name_key(name), name_key(part)), {}) for name, part in zip(classes, components, strict=True)]


def _warn_of_unused_settings(work: Workspace, classes: list[str]) -> None:
    """A mistyped name in the settings would otherwise leave the real class or component on the defaults, unnoticed."""
    keys = {name_key(name) for name in classes}
    for name in work.settings.classes:
        if name_key(name) not in keys:
            hint = "".join(f" Did you mean {near}?" for near in nearest_names(name, classes))
            work.notice("warning", "settings", f"wearout.toml has the class {name}, but no record does.{hint}")
    for asset_class, component, recorded in work.db.execute("from unrecorded_components").fetchall():
        for near in nearest_names(component, recorded, cutoff=NEAR_COMPONENT):
            message = f"wearout.toml gives {asset_class} the component {component}, but no record does."
            work.notice("warning", "settings", f"{message} Did you mean {near}?")
