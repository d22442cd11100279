"""Running the night once on each of some sites.

It goes through Prefect's flow where there is a server to keep the record. Without one, nobody could ever read what
Prefect notes, and starting it takes longer than a small plant's night.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from functools import partial
from pathlib import Path

from wearout.flows.console import complain, say
from wearout.flows.orchestration.cluster import check_scheduler
from wearout.flows.orchestration.environment import check_users_server, configure, users_server
from wearout.flows.run_one_site import report_failure, run_night
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.process import collect_garbage_rarely
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.admission import admit, note_refusal, open_site
from wearout.tasks.pipeline.service.credentials import without_credentials
from wearout.tasks.pipeline.service.failures import first_line
from wearout.tasks.pipeline.service.steps import with_retries

SITES_AT_ONCE = 64
"""With a cluster, this many sites are handed out at a time. Each holds a connection to the scheduler."""


def run_sites(
    roots: Sequence[Path], as_of: date | None = None, make_current: bool = False, dask: str | None = None
) -> int:
    """Run each site, print what came of it, and return the exit code. One failing does not stop the rest."""
    collect_garbage_rarely()
    sites: list[Site] = []
    exit_code = 0
    for root in {root.resolve(): root for root in roots}.values():
        try:
            site = open_site(root, say)
            check_distinct(site, sites)
            admit(site, say)
            sites.append(site)
        except WearoutError as error:
            exit_code = max(exit_code, _report(error))
    if not sites:
        return exit_code
    try:
        if dask:
            check_scheduler(dask)
        configure(sites[0].state / "prefect")
        if users_server():
            check_users_server()
        spread = dask is not None and len(sites) > 1
        run_site = _run_as_flow if users_server() else _run_plainly
        run = partial(run_site, as_of=as_of, make_current=make_current, dask=dask, whole_site=spread)
        with ThreadPoolExecutor(SITES_AT_ONCE) as pool:
            exit_code = max(exit_code, *(pool.map if spread else map)(run, sites))
    except WearoutError as error:
        for site in sites:
            note_refusal(site, error, say)
        exit_code = max(exit_code, _report(error))
    return exit_code


def check_distinct(site: Site, others: Sequence[Site]) -> None:
    """In PostgreSQL a site's rows are known by its name, so the second of two namesakes would be refused there."""
    for other in others:
        if other.name == site.name and site.settings.postgres and other.settings.postgres == site.settings.postgres:
            raise UsageError(
                f"{site.root} and {other.root} have one name and one PostgreSQL schema. "
                "Give one of them another name under [site]."
            )


def _run_plainly(site: Site, as_of: date | None, make_current: bool, dask: str | None, whole_site: bool) -> int:
    def share(_run_id: str, summary: list[str]) -> None:
        say("\n".join(summary))

    try:
        run_night(site, as_of, make_current, dask, whole_site, attempt=with_retries, share=share)
    except WearoutError as error:
        report_failure(str(site.root), error)
        return error.exit_code
    return 0


def _run_as_flow(site: Site, as_of: date | None, make_current: bool, dask: str | None, whole_site: bool) -> int:
    from wearout.flows.nightly import BAD_SETTINGS, nightly

    try:
        state = nightly(str(site.root), as_of, make_current, dask, whole_site, return_state=True)
        if state.is_crashed() or not state.is_final():
            raise RuntimeError(state.message)
    except Exception as error:  # The flow explains its own failures, so this one is Prefect's.
        cause = without_credentials(first_line(error), site.settings)
        failure = WearoutError(f"{site.root}: Prefect failed ({cause}). Check its server, and run again.")
        note_refusal(site, failure, say)
        return _report(failure)
    if state.name == BAD_SETTINGS:
        return UsageError.exit_code
    return 0 if state.is_completed() else WearoutError.exit_code


def _report(error: WearoutError) -> int:
    complain(str(error))
    return error.exit_code
