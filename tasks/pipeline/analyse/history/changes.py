"""Which decisions moved since the last run."""

from typing import Any

from wearout.sql import query
from wearout.tasks.foundations.settings.service import ServiceSite, ServiceTables
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.history.names import store_name_keys
from wearout.tasks.pipeline.analyse.history.previous import read_previous
from wearout.tasks.pipeline.analyse.workspace import Workspace
from wearout.tasks.pipeline.publish import read_manifest

COMPARED = ("assets", "pm_intervals", "fits", "components", "risk_ranking", "system_availability")

# A fault that is new or more urgent, an engineer's word, advice that is acted on, a system's figures, a fault that has
# closed or eased, and the rest.
BY_IMPORTANCE = ("fault", "approval", "advice", "system", "closed", "aside")

# Smaller movements are left out, since a list that is long every night is not read.
LEAST_MOVES: dict[str, Any] = {
    # A cost, as a share of itself.
    "cost_share": 0.01,
    # The interval of a renamed class, which is held afresh, as a share of itself.
    "renamed_share": 0.2,
    # A repair date, as a share of the time until it.
    "wait_share": 0.1,
    # The fault that was first must fall to this share of the new first's risk.
    "level_risk": 0.98,
    # A system's downtime, as a share of itself and by more than rounding; and its reliability, in points.
    "downtime_share": 0.2,
    "availability_step": 1e-7,
    "reliability_step": 0.05,
    # A simulated figure, in the sum of both runs' sampling margins. Two like simulations differ by 1.5 of those, which
    # is four standard errors, about once in 30,000 times.
    "margins": 1.5,
}


@stage("changes", reads=f"{' '.join(COMPARED)} decision_log former_ids", writes="changes")
def list_changes(work: Workspace) -> None:
    """Fill `changes`. It stays empty on a site's first run."""
    if work.previous is None:
        return
    if not all(read_previous(work, table) for table in COMPARED):
        work.notice("warning", "changes", f"Run {work.previous.name} could not be read, so changes is empty.")
        return
    before = _deciding(read_manifest(work.previous).get("settings", {}))
    settings_changed = before != _deciding(work.settings.model_dump(mode="json"))
    read_previous(work, "decision_log")
    work.db.execute(query("history/macros"))
    store_name_keys(work, "pm_intervals previous_pm_intervals risk_ranking previous_risk_ranking")
    work.make("history/class_origins")
    kinds = "history/interval_changes", "history/fault_changes", "history/system_changes"
    work.make(*kinds, settings_changed=settings_changed, **LEAST_MOVES)
    work.add("changes", "history/changes", kinds=list(BY_IMPORTANCE))


def _deciding(settings: dict[str, Any]) -> dict[str, Any]:
    """The settings that can move a result."""
    site = {key: value for key, value in settings.get("site", {}).items() if key not in ServiceSite.model_fields}
    return {key: value for key, value in settings.items() if key not in ServiceTables.model_fields} | {"site": site}
