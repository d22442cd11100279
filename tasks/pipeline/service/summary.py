"""The wording of what a run prints around its findings: its warnings, and where its results are."""

from pathlib import Path

from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish.manifest import RunRecord

MAX_WARNINGS_SHOWN = 10


def first_warnings(warnings: list[str]) -> list[str]:
    lines = [f"Warning: {warning}" for warning in warnings[:MAX_WARNINGS_SHOWN]]
    if rest := warnings[MAX_WARNINGS_SHOWN:]:
        lines.append(f"{len(rest)} more warnings are in the table `notices`.")
    return lines


def ending(site: Site, record: RunRecord, folder: Path, *, is_current: bool) -> list[str]:
    """What became of the run that was published in `folder`."""
    lines = []
    if site.has_stopped_by(record.as_of):
        lines.append(f"As of {site.settings.site.records_end}, when the records end. No work is issued.")
    if is_current:
        lines.append(f"Published run {folder.name}.")
    elif record.held:
        lines.append(f"Run {folder.name} is held.")
    else:
        lines.append(
            f"Run {folder.name} is dated before the current run, which stays current. To replace it, add "
            f"--make-current, or: wearout rollback SITE {folder.name}"
        )
    return [*lines, f"Report: {(site.published / 'current' if is_current else folder) / 'report.html'}"]
