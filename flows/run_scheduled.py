"""Running sites on their schedules until a signal says to stop."""

import asyncio
import contextlib
import os
import signal
import tempfile
import threading
from collections.abc import Sequence
from pathlib import Path

import psutil

from wearout.flows.console import complain, log, say
from wearout.flows.orchestration.environment import check_users_server, configure, users_server
from wearout.flows.orchestration.local_server import local_server
from wearout.flows.run_now import check_distinct
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.process import collect_garbage_rarely
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.admission import open_site
from wearout.tasks.pipeline.service.credentials import without_credentials
from wearout.tasks.pipeline.service.failures import first_line
from wearout.tasks.pipeline.service.lock import serving_lock
from wearout.tasks.pipeline.service.supervision import supervise

SUPERVISE_SECONDS = 1
STOP_SECONDS = 20
"""How long Prefect gets to cancel a run and pause the schedules."""


def serve_sites(roots: Sequence[Path], port: int | None) -> int:
    """Serve the sites that can be served, name those that cannot, and return the exit code."""
    collect_garbage_rarely()
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, signal.default_int_handler)
    sites: list[Site] = []
    exit_code = 0
    with contextlib.suppress(KeyboardInterrupt), contextlib.ExitStack() as held:
        for root in {root.resolve(): root for root in roots}.values():
            try:
                site = open_site(root, say)
                check_distinct(site, sites)
                held.enter_context(serving_lock(site))
                sites.append(site)
            except WearoutError as error:
                complain(str(error))
                exit_code = max(exit_code, error.exit_code)
        if not sites:
            return exit_code
        _serve(sites, port)
    log("Stopped.")
    return exit_code


def _serve(sites: list[Site], port: int | None) -> None:
    home = sites[0].state / "prefect"
    configure(home)
    # Each run is `python -m prefect.engine`, which would otherwise import from the current folder.
    os.environ["PYTHONSAFEPATH"] = "1"
    with contextlib.ExitStack() as running:
        # Prefect's runner uses one folder name in the temporary folder, whoever owns it.
        tempfile.tempdir = running.enter_context(tempfile.TemporaryDirectory(prefix="wearout-"))
        os.environ["TMPDIR"] = tempfile.tempdir
        running.callback(_end_descendants)
        if users_server():
            check_users_server()
        server = None if users_server() else running.enter_context(local_server(home, port))
        from wearout.flows.orchestration.schedules import run_on_schedule

        stop, failures = threading.Event(), []

        def schedule() -> None:
            try:
                asyncio.run(run_on_schedule(sites, stop.is_set, own_server=server is not None))
            except Exception as error:
                failures.append(error)

        # Off the main thread, Prefect leaves the signals to us, and a stop that hangs can be abandoned.
        scheduler = threading.Thread(target=schedule, daemon=True)
        scheduler.start()
        try:
            while scheduler.is_alive() and (server is None or server.process.is_alive()):
                for site in sites:
                    supervise(site, log)
                stop.wait(SUPERVISE_SECONDS)
        except KeyboardInterrupt:
            stop.set()
            scheduler.join(STOP_SECONDS)
            return
    if failures and isinstance(failures[0], WearoutError):
        raise failures[0]
    cause = without_credentials(first_line(failures[0]), sites[0].settings) if failures else "its process ended"
    what = "runner failed" if failures else "server was lost"
    raise WearoutError(f"Serving stopped because Prefect's {what} ({cause}). Start `wearout serve` again.")


def _end_descendants() -> None:
    """Whatever is still running. A run that is killed loses nothing."""
    descendants = psutil.Process().children(recursive=True)
    for process in descendants:
        with contextlib.suppress(psutil.Error):
            process.kill()
    psutil.wait_procs(descendants, timeout=5)
