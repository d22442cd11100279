"""Running the nightly flow once on each of some sites. Prefect is imported only when a site is fit to run."""

import gc
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from functools import partial
from importlib import import_module
from pathlib import Path

from wearout.flows.console import complain, say
from wearout.flows.head_start import begin_analysis, begin_run, fail_run
from wearout.flows.orchestration.cluster import check_scheduler
from wearout.flows.orchestration.one_off import prefect_for_one_command
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.credentials import without_credentials
from wearout.tasks.pipeline.service.failures import first_line
from wearout.tasks.pipeline.service.run import admit, note_refusal, open_site

NEEDED_BY_EVERY_RUN = (
    "pandas",
    "wearout.flows.nightly",
    "wearout.tasks.pipeline.analyse.stages",
    "wearout.tasks.pipeline.publish.results",
    "wearout.tasks.pipeline.report",
)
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
        spread = dask is not None and len(sites) > 1
        run_site = partial(_run_site, as_of=as_of, make_current=make_current, dask=dask, whole_site=spread)
        if not spread:
            begin_run(sites[0], as_of, make_current)
        with prefect_for_one_command(sites[0].state / "prefect", meanwhile=partial(_prepare, sites[0], dask)):
            if spread:
                with ThreadPoolExecutor(SITES_AT_ONCE) as pool:
                    exit_code = max(exit_code, *pool.map(run_site, sites))
            else:
                exit_code = max(exit_code, *map(run_site, sites))
    except WearoutError as error:
        for site in sites:
            _count_as_failed(site, error)
        exit_code = max(exit_code, _report(error))
    return exit_code


def collect_garbage_rarely() -> None:
    """At Python's default of every 700 objects, collecting takes nearly half the time of importing Prefect."""
    gc.set_threshold(200_000)


def check_distinct(site: Site, others: Sequence[Site]) -> None:
    """In PostgreSQL a site's rows are known by its name, so the second of two namesakes would be refused there."""
    for other in others:
        if other.name == site.name and site.settings.postgres and other.settings.postgres == site.settings.postgres:
            raise UsageError(
                f"{site.root} and {other.root} have one name and one PostgreSQL schema. "
                "Give one of them another name under [site]."
            )


def _prepare(first: Site, dask: str | None) -> None:
    """While the server starts. Where the mathematics goes to a cluster, it must wait for the flow to connect."""
    for module in NEEDED_BY_EVERY_RUN:
        import_module(module)
    if not dask:
        begin_analysis(first)


def _count_as_failed(site: Site, error: WearoutError) -> None:
    if not fail_run(site, error):
        note_refusal(site, error, say)


def _run_site(site: Site, as_of: date | None, make_current: bool, dask: str | None, whole_site: bool) -> int:
    from wearout.flows.nightly import BAD_SETTINGS, nightly

    try:
        state = nightly(str(site.root), as_of, make_current, dask, whole_site, return_state=True)
        if state.is_crashed() or not state.is_final():
            raise RuntimeError(state.message)
    except Exception as error:  # The flow explains its own failures, so this one is Prefect's.
        cause = without_credentials(first_line(error), site.settings)
        failure = WearoutError(f"{site.root}: Prefect failed ({cause}). Check its server, and run again.")
        _count_as_failed(site, failure)
        return _report(failure)
    if state.name == BAD_SETTINGS:
        return UsageError.exit_code
    return 0 if state.is_completed() else WearoutError.exit_code


def _report(error: WearoutError) -> int:
    complain(str(error))
    return error.exit_code
