"""The folders under published/: which run is current, switching to another, and removing old ones.

Work in progress has a name that starts with a dot and lies outside runs/, so every folder in runs/ is whole.
"""

import contextlib
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish.durable import discard, flush_folder, is_link, rename, write_text
from wearout.tasks.pipeline.publish.manifest import MANIFEST_FILE, is_ahead, read_manifest, run_date, utc_now

RUN_ID_FORMAT = "%Y%m%dT%H%M%SZ"
POINTER_FILE = "current.txt"
"""Names the current run wherever `current` cannot be replaced in one step, and wherever it is not the latest."""
ARRIVING_FILE = ".arriving"
"""Names a run from before it enters runs/ until it is in place. If a kill comes between, nobody has read that run."""
SCRATCH_PREFIX = ".scratch-"
MISDATED = "misdated"


def current_run(site: Site) -> Path | None:
    """The folder of the current run, if there is one."""
    current = site.published / "current"
    if not is_link(current):
        named = read_manifest(current).get("run_id") or _named_in(site, POINTER_FILE)
        current = next((run for run in kept_runs(site) if run.name == named), current)
    elif not current.exists():
        # A junction holds an absolute path, which moving the site breaks.
        current = site.published / "runs" / current.readlink().name
    return current.resolve() if (current / MANIFEST_FILE).is_file() else None


def latest_run(site: Site) -> Path | None:
    """The run that is current unless someone chose another: the last of those with the latest date."""
    whole = [run for run in kept_runs(site) if (manifest := read_manifest(run)) and not manifest.get("held")]
    return max(whole, key=lambda run: (run_date(run) or datetime.min, run), default=None)


def before_wrong_clock(run: Path, now: datetime) -> Path | None:
    """The run itself or, if it is dated in the future, the last before it that is not."""
    while is_ahead(run_date(run), now):
        earlier = read_manifest(run).get("previous_run_id")
        if not earlier or not read_manifest(run.parent / earlier):
            return None
        run = run.parent / earlier
    return run


def kept_runs(site: Site) -> list[Path]:
    """The folders of all runs, oldest first. Folders that Wearout did not name are not its business."""
    return sorted(folder for folder in (site.published / "runs").glob("*") if _started_at(folder.name))


def new_run_id(site: Site, started_at: datetime) -> str:
    """The start time in UTC, moved on if need be so that it sorts after every earlier run with a right clock."""
    starts = filter(None, (_started_at(run.name) for run in kept_runs(site)))
    taken = [moment + timedelta(seconds=1) for moment in starts if not is_ahead(moment, started_at)]
    return max([started_at, *taken]).strftime(RUN_ID_FORMAT)


def scratch_path(site: Site) -> Path:
    """An unused name on the same disk as the runs."""
    return site.published / f"{SCRATCH_PREFIX}{secrets.token_hex(4)}"


@contextlib.contextmanager
def arriving(site: Site, run: Path) -> Iterator[None]:
    """While a run is being put in place."""
    write_text(site.published / ARRIVING_FILE, run.name + "\n")
    try:
        yield
    finally:
        discard(site.published / ARRIVING_FILE)


def make_current(site: Site, run: Path) -> None:
    """Point published/current at a run: by swapping a symbolic link in one step, wherever that is possible."""
    link = scratch_path(site)
    try:
        link.symlink_to(Path("runs") / run.name, target_is_directory=True)
        link.replace(site.published / "current")
    except (OSError, NotImplementedError):
        _switch_by_two_renames(site, run, link)
    else:
        if run == latest_run(site):
            discard(site.published / POINTER_FILE)
        else:
            # A restore may lose the link, and a rollback must outlast that.
            write_text(site.published / POINTER_FILE, run.name + "\n")
    finally:
        discard(link)
    flush_folder(site.published)


def _switch_by_two_renames(site: Site, run: Path, new: Path) -> None:
    """`current` is whole before and after, and missing for an instant between. The pointer file never is."""
    current, old, before = site.published / "current", scratch_path(site), current_run(site)
    if not is_link(new):
        _junction_or_copy(run, new)
    write_text(site.published / POINTER_FILE, run.name + "\n")
    try:
        if os.path.lexists(current):
            rename(current, old)
        rename(new, current)
    except OSError:
        if os.path.lexists(old):
            rename(old, current)
        if before is None:
            discard(site.published / POINTER_FILE)
        else:
            write_text(site.published / POINTER_FILE, before.name + "\n")
        raise
    discard(old)


def _junction_or_copy(run: Path, target: Path) -> None:
    if sys.platform == "win32":
        import _winapi

        # A junction needs no privilege, and can be renamed while a reader holds a file behind it.
        with contextlib.suppress(OSError):
            _winapi.CreateJunction(str(run), str(target))
            return
    shutil.copytree(run, target, dirs_exist_ok=True)


def tidy(site: Site) -> Path | None:
    """Clear away what a killed run left. Where published/current is lost, put it back and return its run.

    The caller holds the site.
    """
    unread = _named_in(site, ARRIVING_FILE)
    if unread not in (getattr(current_run(site), "name", None), _named_in(site, POINTER_FILE)):
        for folder in kept_runs(site):
            if folder.name == unread:
                folder.rename(scratch_path(site))
    discard(site.published / ARRIVING_FILE)
    for leftover in site.published.glob(f"{SCRATCH_PREFIX}*"):
        discard(leftover)
    current = site.published / "current"
    if (current / MANIFEST_FILE).is_file():
        return None
    chosen = (run for run in kept_runs(site) if run.name == _named_in(site, POINTER_FILE))
    if not (run := current_run(site) or next(chosen, None) or latest_run(site)):
        return None
    if not is_link(current):
        discard(current)
    make_current(site, run)
    return run


def prune(site: Site) -> None:
    """Remove the oldest runs beyond `keep_runs`. Each leaves runs/ in one step, or stays whole if a reader holds it."""
    current = current_run(site)
    for run in kept_runs(site)[: -site.settings.publish.keep_runs]:
        if run.resolve() != current:
            with contextlib.suppress(OSError):
                discard(run.rename(scratch_path(site)))


def set_aside_misdated(site: Site) -> None:
    """A run that a wrong clock named would sort after every other for years, and so seem just abandoned."""
    current, now = current_run(site), utc_now()
    for run in kept_runs(site):
        if is_ahead(_started_at(run.name), now) and run.resolve() != current:
            with contextlib.suppress(OSError):
                (site.published / MISDATED).mkdir(exist_ok=True)
                run.rename(site.published / MISDATED / run.name)


def _named_in(site: Site, file: str) -> str | None:
    try:
        return (site.published / file).read_text(encoding="utf-8").strip()
    except (OSError, ValueError):
        return None


def _started_at(run_id: str) -> datetime | None:
    try:
        return datetime.strptime(run_id, RUN_ID_FORMAT)
    except ValueError:
        return None
