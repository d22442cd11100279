"""Refusing a run before it begins. A refusal counts as a failed run, and is alerted like one."""

import contextlib
from collections.abc import Callable
from pathlib import Path

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.lock import site_lock
from wearout.tasks.pipeline.service.recovery import open_or_recall
from wearout.tasks.pipeline.service.run import open_run


def admit(site: Site, warn: Callable[[str], None] = print) -> None:
    """Refuse a busy site or an empty inbox at once, before anything slow is started for it."""
    from wearout.tasks.pipeline.warehouse.inbox import list_inbox

    try:
        if not site.settings.pull:
            list_inbox(site)
    except WearoutError as error:
        note_refusal(site, error, warn)
        raise
    with site_lock(site, "run"):
        pass


def note_refusal(site: Site, error: WearoutError, warn: Callable[[str], None] = print) -> None:
    """Count a run that could not begin as failed. A folder that was never a site is left alone."""
    if site.inbox.is_dir() or site.state.is_dir() or site.published.is_dir():
        with contextlib.suppress(WearoutError), open_run(site, warn=warn) as run:
            run.refused = True
            raise error


def open_site(root: Path, warn: Callable[[str], None] = print) -> Site:
    """Open a site for a run. Bad settings fail the run, and an alert goes out by those of the last run."""
    site, problem = open_or_recall(root)
    if problem:
        note_refusal(site, problem, warn)
        raise problem
    return site
