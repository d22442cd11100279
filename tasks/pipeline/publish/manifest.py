"""manifest.json: what a run was made from, and what it holds."""

from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from wearout.tasks.foundations.questions import open_questions
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish.durable import read_json, write_json

MANIFEST_FILE = "manifest.json"
SCHEMA_VERSION = 1
"""Rises when a published table or column is removed, renamed or changes its meaning."""


@dataclass
class RunRecord:
    """What a run learns on its way. Times are in UTC."""

    run_id: str
    as_of: datetime
    started_at: datetime
    previous_run_id: str | None = None
    site_id: str | None = None
    """Stays with the site when it is renamed, moved or restored."""
    newest_record_at: datetime | None = None
    inputs: list[tuple[str, str]] = field(default_factory=list)
    validations: list[Any] = field(default_factory=list)
    row_counts: dict[str, int] = field(default_factory=dict)
    stage_seconds: dict[str, float] = field(default_factory=dict)
    findings: list[str] = field(default_factory=list)
    """The summary, which is read before any reader can lock the results."""
    run_for: datetime | None = None
    """The moment that was asked for, where the records had stopped before it."""
    held: str | None = None
    """Why it was not made current."""


def write_manifest(folder: Path, site: Site, record: RunRecord) -> None:
    from importlib.metadata import version

    write_json(
        folder / MANIFEST_FILE,
        {
            "schema_version": SCHEMA_VERSION,
            "package_version": version("wearout"),
            "site": site.name,
            "site_id": record.site_id,
            "run_id": record.run_id,
            "previous_run_id": record.previous_run_id,
            "timezone": site.settings.site.timezone,
            "as_of": zoned_text(site, record.as_of),
            "run_for": zoned_text(site, record.run_for or record.as_of),
            "held": record.held,
            "started_at": zoned_text(site, record.started_at),
            "finished_at": zoned_text(site, utc_now()),
            "newest_record_at": zoned_text(site, record.newest_record_at),
            "inputs": [{"name": name, "sha256": sha256} for name, sha256 in sorted(record.inputs)],
            "open_questions": [{"line": q.line, "setting": q.setting, "why": q.why} for q in open_questions(site)],
            "row_counts": record.row_counts,
            "stage_seconds": {stage: round(seconds, 3) for stage, seconds in record.stage_seconds.items()},
            "settings": site.settings.model_dump(mode="json"),
        },
    )


def read_manifest(folder: Path) -> dict[str, Any]:
    """A run's manifest; empty if it is missing or damaged."""
    return read_json(folder / MANIFEST_FILE)


def run_date(run: Path) -> datetime | None:
    """The moment that a run was for, by which a later one replaces it."""
    manifest = read_manifest(run)
    return utc_moment(manifest.get("run_for") or manifest.get("as_of"))


def is_ahead(moment: datetime | None, now: datetime) -> bool:
    """Whether it lies further in the future than clocks and time zones differ by."""
    return moment is not None and moment > now + timedelta(days=1)


def utc_now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None)


def zoned_text(site: Site, moment: datetime | None) -> str | None:
    """A moment in UTC as ISO text, on the site's clock and with its offset."""
    return moment.replace(tzinfo=UTC).astimezone(site.zone).isoformat(timespec="seconds") if moment else None


def utc_moment(text: object) -> datetime | None:
    """The reverse of `zoned_text`; None for anything else."""
    try:
        return datetime.fromisoformat(str(text)).astimezone(UTC).replace(tzinfo=None)
    except ValueError:
        return None
