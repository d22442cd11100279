"""A whole run on another machine that reaches the site's folder. Its alerts go out from the machine that asked."""

import contextlib
import os
import secrets
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.alerts import send_alerts
from wearout.tasks.pipeline.service.credentials import variables_needed
from wearout.tasks.pipeline.service.lock import site_lock
from wearout.tasks.pipeline.service.run import open_run


@dataclass(frozen=True)
class Outcome:
    """What came of a run. A run may publish and still fail, as when PostgreSQL is down."""

    run_id: str | None
    summary: list[str]
    failure: WearoutError | None
    stale: str | None = None
    renewed: Path | None = None


@contextlib.contextmanager
def probe(site: Site) -> Iterator[tuple[str, list[str]]]:
    """The arguments of `can_run`. A folder of the same name on another disk lacks the file that this makes."""
    marker = site.state / f"probe-{secrets.token_hex(8)}"
    marker.touch()
    try:
        yield str(marker), variables_needed(site.settings)
    finally:
        marker.unlink(missing_ok=True)


def can_run(marker: str, variables: list[str]) -> bool:
    """Called on the other machine: whether it may write to the very same folder, and has the site's credentials."""
    return os.access(marker, os.W_OK) and all(map(os.environ.get, variables))


def run_whole_site(root: str, day: date | None, make_current: bool) -> Outcome:
    """Called on the other machine, which holds the site's lock meanwhile. A killed run is safe to call again."""
    run, failure = None, None
    try:
        with open_run(Site.open(root), day, make_current=make_current, warn=None) as run:
            run.do_all()
    except WearoutError as error:
        failure = error
    if run is None or run.folder is None:
        return Outcome(None, [], failure)
    return Outcome(run.folder.name, run.summary(), failure, run.stale, run.folder if run.becomes_current else None)


def tell(site: Site, outcome: Outcome, warn: Callable[[str], None]) -> None:
    """Send the run's alerts, unless another command has the site."""
    with contextlib.suppress(WearoutError), site_lock(site, "run"):
        for warning in send_alerts(site, outcome.failure, outcome.stale, outcome.renewed):
            warn(f"Warning: {warning}")
