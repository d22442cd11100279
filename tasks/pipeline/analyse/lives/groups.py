"""Listing each class's components, and putting their settings where SQL can read them."""

from typing import Any

import pyarrow as pa

from wearout.sql import query
from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.names import name_key, nearest_names
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.analyse.workspace import Workspace

NUMBER, TEXT, FLAG = pa.float64(), pa.string(), pa.bool_()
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
    configured = [
        (name, spelling[component])
        for name in classes
        if (table := settings.for_class(name))
        for component in table.components
    ]
    _create(db, "configured_groups", {"asset_class": TEXT, "component": TEXT}, configured)
    db.execute(query("lives/groups"))
    _warn_of_unused_settings(work, classes)

    by_class = [(name, settings.for_group(name)) for name in classes]
    _create(
        db,
        "class_rules",
        {"asset_class": TEXT, "age_unit": TEXT, "downtime_cost_per_hour": NUMBER},
        [(name, _meter_unit(settings, name), rules.downtime_cost_per_hour) for name, rules in by_class],
    )
    groups = db.execute("select group_id, asset_class, component from known_groups").fetchall()
    columns = {"group_id": pa.int64(), "original": FLAG, "minimal_repair": FLAG, "own_downtime_cost_per_hour": NUMBER}
    _create(db, "group_rules", columns | dict.fromkeys(GROUP_NUMBERS, NUMBER), [_rules(settings, *g) for g in groups])


def _meter_unit(settings: Settings, asset_class: str) -> str | None:
    table = settings.for_class(asset_class)
    return table.age_unit if table else None


def _rules(settings: Settings, group_id: int, asset_class: str, component: str) -> tuple[Any, ...]:
    rules = settings.for_group(asset_class, component)
    # The register overrides a class's cost of lost production, but not one that was set for the component.
    is_own = rules.downtime_cost_per_hour != settings.for_group(asset_class).downtime_cost_per_hour
    flags = (rules.before_records == "original", rules.repair == "minimal")
    return (
        group_id,
        *flags,
        rules.downtime_cost_per_hour if is_own else None,
        *(getattr(rules, key) for key in GROUP_NUMBERS),
    )


def _warn_of_unused_settings(work: Workspace, classes: list[str]) -> None:
    """A mistyped name in the settings would otherwise leave the real class or component on the defaults, unnoticed."""
    keys = {name_key(name) for name in classes}
    for name in work.settings.classes:
        if name_key(name) not in keys:
            hint = "".join(f" Did you mean {near}?" for near in nearest_names(name, classes))
            work.notice("warning", "settings", f"wearout.toml has the class {name}, but no record does.{hint}")
    unrecorded = work.db.execute("""
        select asset_class, quiet.component, list(other.component order by other.component)
        from known_groups as quiet join known_groups as other using (asset_class)
        where not (quiet.has_orders or quiet.has_lifetimes) and (other.has_orders or other.has_lifetimes)
        group by all order by all
    """).fetchall()
    for asset_class, component, recorded in unrecorded:
        for near in nearest_names(component, recorded, cutoff=0.85):
            message = f"wearout.toml gives {asset_class} the component {component}, but no record does."
            work.notice("warning", "settings", f"{message} Did you mean {near}?")


def _create(db: Connection, table: str, columns: dict[str, Any], rows: list[tuple[Any, ...]]) -> None:
    arrays = {name: pa.array([row[i] for row in rows], kind) for i, (name, kind) in enumerate(columns.items())}
    db.from_arrow(pa.table(arrays)).create(table)
