"""Holding back a night that would issue or withdraw an unusual share of the work."""

from pathlib import Path

from wearout.sql import query
from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.settings.planning import WorkList
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.failures import RunHeldError


def reason_to_hold(db: Connection, settings: WorkList) -> str | None:
    """What is unusual about `work_list`, if anything. A site's first jobs have nothing to be compared with."""
    if settings.hold_above_share is None:
        return None
    ((has_past, standing, issued, withdrawn),) = db.execute(query("history/turnover")).fetchall()
    moved = max(issued, withdrawn)
    if not has_past or moved < settings.hold_least_jobs or moved <= settings.hold_above_share * standing:
        return None
    return f"it would issue {issued:,} jobs and withdraw {withdrawn:,}, where the list had {standing:,}"


def held_error(site: Site, folder: Path, reason: str) -> RunHeldError:
    return RunHeldError(
        f"Run {folder.name} is held, because {reason}. The earlier results and import files stay "
        f"current. Check the work list in {folder}. If it is wrong, mend the export or the settings and run again. "
        f'If it is right, release it: wearout run "{site.root}" --make-current'
    )
