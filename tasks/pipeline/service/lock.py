"""One writer for each site. The system releases the lock when its holder ends, however that happens."""

import contextlib
import getpass
import os
import socket
from collections.abc import Iterator
from typing import Any

import psutil
from filelock import FileLock, Timeout

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish.durable import discard, read_json, write_json
from wearout.tasks.pipeline.publish.manifest import utc_now, zoned_text

HOLDER_FILE = "holder.json"
WAIT_SECONDS = 0.5
"""`status` may take the lock for an instant, to see whether it is free."""


@contextlib.contextmanager
def site_lock(site: Site, command: str) -> Iterator[None]:
    """Hold the site for `wearout <command>`, or say at once who does."""
    with _locked(site, "site.lock", f"{site.root} is busy: {_describe_holder(site)}. Try again when it has finished."):
        try:
            with contextlib.suppress(OSError):
                write_json(site.state / HOLDER_FILE, this_process(site) | {"command": command})
            yield
        finally:
            discard(site.state / HOLDER_FILE)


@contextlib.contextmanager
def serving_lock(site: Site) -> Iterator[None]:
    """Held for as long as the site is served, so that it is not scheduled twice. Runs do not need it."""
    with _locked(site, "serve.lock", f"{site.root} is already served by another `wearout serve`. Stop that one first."):
        yield


@contextlib.contextmanager
def _locked(site: Site, name: str, refusal: str) -> Iterator[None]:
    lock = FileLock(site.state / name, timeout=WAIT_SECONDS)
    try:
        site.state.mkdir(exist_ok=True)
        lock.acquire()
    except Timeout:
        raise WearoutError(refusal) from None
    except OSError as error:
        raise WearoutError(
            f"{site.state} cannot be written ({error.strerror}). Check the disk's free space and your permissions."
        ) from None
    try:
        yield
    finally:
        lock.release()


def this_process(site: Site) -> dict[str, Any]:
    """Enough to name this process to a person, and to tell later whether it still runs."""
    try:
        user = getpass.getuser()
    except (KeyError, OSError, ImportError):
        user = "an unnamed user"
    return {
        "pid": os.getpid(),
        "process_started": psutil.Process().create_time(),
        "host": socket.gethostname(),
        "user": user,
        "since": zoned_text(site, utc_now()),
    }


def has_ended(site: Site, process: dict[str, Any]) -> bool:
    """Whether a holder of the site, described by `this_process`, is known to be gone."""
    if process.get("host") != socket.gethostname():
        # A container gets a new host name at each start. Only the lock can tell.
        try:
            with FileLock(site.state / "site.lock", blocking=False):
                return True
        except OSError:
            return False
    try:
        found = psutil.Process(process["pid"])
        return found.status() == psutil.STATUS_ZOMBIE or abs(found.create_time() - process["process_started"]) > 2
    except psutil.AccessDenied:
        return False
    except (psutil.Error, KeyError, TypeError, ValueError):
        return True


def _describe_holder(site: Site) -> str:
    holder = read_json(site.state / HOLDER_FILE)
    try:
        return "`wearout {command}` (process {pid} of {user} on {host}) has held it since {since}".format(**holder)
    except KeyError:
        return "another wearout command holds it"
