"""A site's night, here or on a cluster. Whoever calls it says how a step is tried: as a Prefect task, or plainly."""

import threading
from collections.abc import Callable
from datetime import date
from pathlib import Path

from wearout.flows.console import complain, say, showing
from wearout.flows.orchestration.cluster import on_cluster
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.admission import note_refusal
from wearout.tasks.pipeline.service.remote import can_run, probe, run_whole_site, tell
from wearout.tasks.pipeline.service.run import Wrapper, open_run
from wearout.tasks.pipeline.service.steps import Step

ShareSummary = Callable[[str, list[str]], None]
"""Is given a published run's id and the lines of its summary."""

_ROOM_HERE = threading.BoundedSemaphore(4)
"""With a cluster, this many sites load and publish on this machine while it works for the others."""


def run_night(
    site: Site,
    as_of: date | None,
    make_current: bool,
    dask: str | None,
    whole_site: bool,
    *,
    attempt: Wrapper,
    share: ShareSummary,
) -> str:
    """Load, analyse and publish a site, and return the run's id. The arguments are those of the flow `nightly`."""
    if dask and whole_site and (run_id := _run_on_a_worker(site, as_of, make_current, dask, attempt, share)):
        return run_id
    with _ROOM_HERE, open_run(site, as_of, make_current=make_current, warn=say) as run:
        if dask:
            run.map_batches = run.resources.enter_context(on_cluster(dask)).map_batches
        with showing(site.name) as show:

            def attempt_in_view(step: Step) -> None:
                with show(step.name):
                    attempt(step)

            run.do_all(attempt_in_view)
        share(run.record.run_id, run.summary())
    return run.record.run_id


def report_failure(root: str, error: WearoutError) -> None:
    """Print it, with the site's name unless it already says which."""
    complain(str(error) if root in str(error) else f"{Path(root).name}: {error}")


def _run_on_a_worker(
    site: Site, as_of: date | None, make_current: bool, address: str, attempt: Wrapper, share: ShareSummary
) -> str | None:
    """The id of the run that a worker published, or None if no worker can run the site."""
    outcome = None

    def find_workers() -> list[str]:
        with probe(site) as arguments:
            return cluster.workers_that(can_run, *arguments)

    def run_there() -> None:
        nonlocal outcome
        outcome = cluster.call(find_workers, run_whole_site, str(site.root), as_of, make_current)

    try:
        with on_cluster(address) as cluster:
            if not find_workers():
                return None
            with showing(site.name) as show, show("on a worker"):
                attempt(Step("whole site", run_there))
    except WearoutError as error:
        note_refusal(site, error, say)
        raise
    assert outcome is not None
    tell(site, outcome, say)
    if outcome.run_id:
        share(outcome.run_id, outcome.summary)
    if outcome.failure:
        raise outcome.failure
    return outcome.run_id
