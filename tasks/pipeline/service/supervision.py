"""Watching a served site from outside its runs, which cannot report their own death."""

import contextlib
from collections.abc import Callable
from datetime import timedelta

import psutil

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish.manifest import utc_moment, utc_now
from wearout.tasks.pipeline.service.alerts import send_alerts
from wearout.tasks.pipeline.service.lock import has_ended, site_lock
from wearout.tasks.pipeline.service.status import KILLED, note_end, over_the_limit, run_under_way

GRACE = timedelta(seconds=20)
"""Time for a run that is over its limit to stop by itself, and to say at which step."""


def supervise(site: Site, warn: Callable[[str], None]) -> None:
    """Kill a run of this process's own that hangs, and count one that has died as failed, with an alert."""
    process = run_under_way(site)
    if process is None:
        return
    began, message = utc_moment(process.get("since")) or utc_now(), KILLED
    if not has_ended(site, process):
        if utc_now() - began < timedelta(hours=site.settings.site.run_limit_hours) + GRACE:
            return
        message = over_the_limit(site)
        own = [child for child in psutil.Process().children(recursive=True) if child.pid == process.get("pid")]
        for child in own:
            with contextlib.suppress(psutil.Error):
                child.kill()
    # Where the site is held, the run lives on or a new one has begun.
    with contextlib.suppress(WearoutError), site_lock(site, "serve"):
        if run_under_way(site) == process:
            note_end(site, began, message, renewed=False)
            for text in (f"{site.name}: {message}", *send_alerts(site, message, None, None)):
                warn(text)
