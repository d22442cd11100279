"""How a site's last run went, and whether the next one is late."""

import contextlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import islice
from typing import Any, Literal

from cronsim import CronSim

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish import current_run, read_manifest
from wearout.tasks.pipeline.publish.durable import read_json, write_json
from wearout.tasks.pipeline.publish.manifest import is_ahead, utc_moment, utc_now, zoned_text
from wearout.tasks.pipeline.publish.runs import kept_runs
from wearout.tasks.pipeline.service.lock import has_ended, this_process

STATUS_FILE = "status.json"
KILLED = "The last run did not finish: it was killed, or the machine stopped. Run it again."
DATED_AHEAD = (
    "The current run is dated in the future. If this machine's clock is right, replace it: "
    "wearout run SITE --make-current"
)
State = Literal["ok", "failed", "overdue", "never_run"]


@dataclass(frozen=True)
class Status:
    """What `wearout status --json` prints. Times are ISO text on the site's clock."""

    site: str
    state: State
    message: str | None
    running: bool
    last_run_at: str | None
    last_run_age_hours: float | None
    next_run_at: str | None
    run_id: str | None
    as_of: str | None
    newest_record_at: str | None
    newest_record_age_days: float | None
    exports_stale: bool


def note_start(site: Site) -> None:
    """The caller holds the site. If the note outlives its process, the run was killed."""
    write_json(site.state / STATUS_FILE, _notes(site) | {"running": this_process(site)})


def note_end(site: Site, started_at: datetime, failure: str | None, *, renewed: bool) -> None:
    """`renewed` says that the run's results became current."""
    notes = _notes(site) | {"running": None, "last_run_at": zoned_text(site, started_at), "failure": failure}
    if renewed:
        notes["renewed_at"] = notes["last_run_at"]
    try:
        write_json(site.state / STATUS_FILE, notes)
    except OSError:
        # A full disk has no room for a second copy, but may have for the old one's replacement.
        with contextlib.suppress(OSError):
            (site.state / STATUS_FILE).write_text(json.dumps(notes), encoding="utf-8")


def note_served(site: Site) -> None:
    """Remember when the site was first served, so that a night missed before its first run is noticed."""
    if not (marker := site.state / "served.json").exists():
        site.state.mkdir(exist_ok=True)
        write_json(marker, {"since": zoned_text(site, utc_now())})


def missed_a_run(site: Site, now: datetime) -> bool:
    """Whether a scheduled time has passed since the last run that came to an end, however it went."""
    since = last_run_at(site) or utc_moment(read_json(site.state / "served.json").get("since"))
    return since is not None and scheduled_times(site, since, 1)[0] <= now


def last_run_at(site: Site) -> datetime | None:
    """When the last run that came to an end began."""
    return utc_moment(_notes(site).get("last_run_at") or _manifest(site).get("started_at"))


def scheduled_times(site: Site, after: datetime, count: int) -> list[datetime]:
    """The site's next scheduled times, in UTC."""
    times = CronSim(site.settings.site.schedule, after.replace(tzinfo=UTC).astimezone(site.zone))
    return [moment.astimezone(UTC).replace(tzinfo=None) for moment in islice(times, count)]


def exports_are_stale(site: Site, newest_record_at: datetime | None, moment: datetime) -> bool:
    limits = site.settings.site
    if newest_record_at is None or limits.records_end is not None:
        return False
    return moment - newest_record_at > timedelta(days=limits.stale_after_days)


def has_published(site: Site) -> bool:
    return bool(_notes(site).get("renewed_at"))


def run_under_way(site: Site) -> dict[str, Any] | None:
    """The process of a run that began and has not said that it ended."""
    process = _notes(site).get("running")
    return process if isinstance(process, dict) else None


def over_the_limit(site: Site, steps: Sequence[str] = ()) -> str:
    at = f" at `{'`, `'.join(steps)}`" if steps else ""
    return (
        f"The run did not end within {site.settings.site.run_limit_hours:g} hours, and was given up{at}. Check the "
        "disks and servers that it uses, or raise run_limit_hours under [site]."
    )


def site_status(site: Site, now: datetime, settings_problem: WearoutError | None = None) -> Status:
    notes, manifest = _notes(site), _manifest(site)
    process = run_under_way(site)
    killed = process is not None and has_ended(site, process) and process == run_under_way(site)
    running = process is not None and not killed
    began = utc_moment(process.get("since")) if process else None
    last = began if killed else last_run_at(site)
    renewed = utc_moment(notes.get("renewed_at"))
    if renewed is None or is_ahead(renewed, now):
        renewed = utc_moment(manifest.get("started_at"))
    newest = utc_moment(manifest.get("newest_record_at"))

    state: State = "ok"
    message = None
    if settings_problem:
        state, message = "failed", str(settings_problem)
    elif killed:
        state, message = "failed", KILLED
    elif running and now - (began or now) > timedelta(hours=site.settings.site.run_limit_hours):
        state, message = "failed", over_the_limit(site)
    elif notes.get("failure"):
        state, message = "failed", str(notes["failure"])
    elif kept_runs(site) and not read_manifest(site.published / "current"):
        state, message = "failed", "published/current is missing. The next run puts it back: wearout run SITE"
    elif not manifest or renewed is None:
        state, message = "never_run", "Nothing is published yet. Run the site: wearout run SITE"
    elif is_ahead(utc_moment(manifest.get("run_for") or manifest.get("as_of")), now):
        state, message = "failed", DATED_AHEAD
    elif due := _overdue_since(site, renewed, now, running):
        state = "overdue"
        message = (
            f"No run has become current since the one due at {site.local(due):%Y-%m-%d %H:%M}. "
            "Check that `wearout serve`, or whatever starts the run, is running."
        )
    return Status(
        site=site.name,
        state=state,
        message=message,
        running=running,
        last_run_at=zoned_text(site, last),
        last_run_age_hours=round((now - last) / timedelta(hours=1), 2) if last else None,
        next_run_at=zoned_text(site, scheduled_times(site, now, 1)[0]),
        run_id=manifest.get("run_id"),
        as_of=manifest.get("as_of"),
        newest_record_at=zoned_text(site, newest),
        newest_record_age_days=round((now - newest) / timedelta(days=1), 1) if newest else None,
        exports_stale=exports_are_stale(site, newest, now),
    )


def _overdue_since(site: Site, renewed_at: datetime, now: datetime, running: bool) -> datetime | None:
    """The scheduled time that was missed: by more than the allowance, or along with the one after it."""
    first, second = scheduled_times(site, renewed_at, 2)
    allowed = first + timedelta(hours=site.settings.site.overdue_after_hours)
    return first if now > allowed or (now > second and not running) else None


def _notes(site: Site) -> dict[str, Any]:
    path = site.state / STATUS_FILE
    notes = read_json(path)
    if not notes and path.exists():
        return {"failure": f"{path} is damaged, perhaps by a full disk, so the last run's end is unknown. Run again."}
    return notes


def _manifest(site: Site) -> dict[str, Any]:
    run = current_run(site)
    return read_manifest(run) if run else {}
