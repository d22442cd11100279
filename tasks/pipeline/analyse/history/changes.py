"""Which decisions moved since the last run."""

from typing import Any

from wearout.sql import query
from wearout.tasks.foundations.settings.service import ServiceSite, ServiceTables
from wearout.tasks.pipeline.analyse.history.previous import load_previous, site_today
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.publish import read_manifest

COMPARED = {
    "pm_intervals": ("asset_class", "component", "action", "held_interval", "age_unit"),
    "fits": ("asset_class", "component", "failures"),
    "components": ("asset_class", "component", "planned_cost", "failure_cost"),
    "risk_ranking": ("asset_id", "component", "parameter", "risk_rank", "repair_by"),
    "system_availability": ("system_id", "availability", "reliability"),
}


def list_changes(work: Workspace) -> None:
    """Fill `changes`. It stays empty on a site's first run."""
    if work.previous is None:
        return
    if not all(load_previous(work, table, columns) for table, columns in COMPARED.items()):
        work.notice("warning", "changes", f"Run {work.previous.name} could not be read, so changes is empty.")
        return
    before = _deciding(read_manifest(work.previous).get("settings", {}))
    settings_changed = before != _deciding(work.settings.model_dump(mode="json"))
    work.db.execute(
        "create or replace temp macro costs_differ(a, b) as coalesce(abs(a - b) > 0.01 * b, a is distinct from b)"
    )
    work.db.execute(
        f"insert into changes by name {query('history/changes')}",
        {"today": site_today(work), "settings_changed": settings_changed},
    )


def _deciding(settings: dict[str, Any]) -> dict[str, Any]:
    """The settings that can move a result."""
    site = {key: value for key, value in settings.get("site", {}).items() if key not in ServiceSite.model_fields}
    return {key: value for key, value in settings.items() if key not in ServiceTables.model_fields} | {"site": site}
