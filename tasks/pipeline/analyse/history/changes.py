"""Which decisions moved since the last run."""

from typing import Any

from wearout.tasks.foundations.settings.service import ServiceSite, ServiceTables
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.history.previous import read_previous
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.publish import read_manifest

COMPARED = ("pm_intervals", "fits", "components", "risk_ranking", "system_availability")

# Smaller movements are left out, since a list that is long every night is not read. A cost must move by a share of
# itself, a system's downtime by a share of itself and by more than rounding, and its reliability by so many points.
LEAST_MOVES = {"cost_share": 0.01, "downtime_share": 0.2, "availability_step": 1e-7, "reliability_step": 0.05}


@stage("changes", reads=" ".join(COMPARED), writes="changes")
def list_changes(work: Workspace) -> None:
    """Fill `changes`. It stays empty on a site's first run."""
    if work.previous is None:
        return
    if not all(read_previous(work, table) for table in COMPARED):
        work.notice("warning", "changes", f"Run {work.previous.name} could not be read, so changes is empty.")
        return
    before = _deciding(read_manifest(work.previous).get("settings", {}))
    settings_changed = before != _deciding(work.settings.model_dump(mode="json"))
    work.make("history/changes", view=False, settings_changed=settings_changed, **LEAST_MOVES)


def _deciding(settings: dict[str, Any]) -> dict[str, Any]:
    """The settings that can move a result."""
    site = {key: value for key, value in settings.get("site", {}).items() if key not in ServiceSite.model_fields}
    return {key: value for key, value in settings.items() if key not in ServiceTables.model_fields} | {"site": site}
