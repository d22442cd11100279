"""The nightly flow: inbox, warehouse, lives, fits, decisions, published."""

import contextlib
import re
import threading
from collections.abc import Callable
from datetime import UTC, date
from pathlib import Path
from typing import Any

from prefect import flow, get_run_logger, task
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE
from prefect.context import FlowRunContext
from prefect.runtime import flow_run
from prefect.states import Completed, Failed, State

from wearout.flows.console import complain, log, say, showing
from wearout.flows.head_start import continue_or_open_run
from wearout.flows.orchestration.cluster import on_cluster
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.failures import TransientError
from wearout.tasks.pipeline.service.remote import can_run, probe, run_whole_site, tell
from wearout.tasks.pipeline.service.run import Run, note_refusal, open_site
from wearout.tasks.pipeline.service.status import last_run_at
from wearout.tasks.pipeline.service.steps import Step

RETRY_DELAYS_SECONDS = [1, 5]
BAD_SETTINGS = "BadSettings"
"""The name of the failed state of a run that wearout.toml stopped."""
_ROOM_HERE = threading.BoundedSemaphore(4)
"""With a cluster, this many sites load and publish on this machine while it works for the others."""


@flow(name="wearout", flow_run_name=lambda: Path(flow_run.parameters["site"]).name, persist_result=False, retries=0)
def nightly(
    site: str, as_of: date | None = None, make_current: bool = False, dask: str | None = None, whole_site: bool = False
) -> Any:
    """Load a site's new exports, analyse all its records and publish the results.

    `site` is the site's folder, and `dask` the address of a scheduler to send the mathematics to.
    With `whole_site`, the run itself goes to a worker there, if one reaches the folder.
    """
    try:
        plant = open_site(Path(site), say)
        if _already_made_up_for(plant):
            log(f"{plant.name}: skipped a missed run, which a later one has made up for")
            return Completed(name="Skipped", message="A run has begun since this one was due.")

        if dask and whole_site and (run_id := _run_on_a_worker(plant, as_of, make_current, dask)):
            return Completed(message=f"Published run {run_id}.")
        with _ROOM_HERE, continue_or_open_run(plant, as_of, make_current) as run:
            if dask:
                run.map_batches = run.resources.enter_context(on_cluster(dask)).map_batches
            _as_tasks(run)
            _share_summary(plant, run.record.run_id, run.summary())
    except WearoutError as error:
        complain(str(error) if site in str(error) else f"{Path(site).name}: {error}")
        return Failed(name=BAD_SETTINGS if isinstance(error, UsageError) else "Failed", message=str(error))
    return Completed(message=f"Published run {run.record.run_id}.")


def _run_on_a_worker(site: Site, as_of: date | None, make_current: bool, address: str) -> str | None:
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
                _task_for(Step("whole site", run_there))()
    except WearoutError as error:
        note_refusal(site, error, say)
        raise
    assert outcome is not None
    tell(site, outcome, say)
    if outcome.run_id:
        _share_summary(site, outcome.run_id, outcome.summary)
    if outcome.failure:
        raise outcome.failure
    return outcome.run_id


def _as_tasks(run: Run) -> None:
    """Each step is a task that waits for those whose tables it reads, so Prefect shows the same graph."""
    done: dict[str, State] = {}

    def as_task(step: Step) -> None:
        upstream = [done[name] for name in step.needs if name in done]
        with show(step.name):
            state = _task_for(step)(wait_for=upstream, return_state=True)
            state.result()
        done[step.name] = state

    with showing(run.site.name, run.record.stage_seconds) as show:
        run.do_all(as_task)


def _task_for(step: Step) -> Callable[..., State]:
    """The steps share a database, so the task closes over the run and Prefect has no arguments to hash or copy."""

    @task(
        name=step.name,
        task_run_name=step.name,
        retries=len(RETRY_DELAYS_SECONDS),
        retry_delay_seconds=RETRY_DELAYS_SECONDS,
        retry_condition_fn=_may_pass,
        cache_policy=NO_CACHE,
        persist_result=False,
    )
    def stage() -> None:
        step.work()

    return stage


def _may_pass(_task: Any, _task_run: Any, state: Any) -> bool:
    return isinstance(state.result(raise_on_failure=False), TransientError)


def _already_made_up_for(site: Site) -> bool:
    """After downtime Prefect starts every run that it had scheduled. The first of them does the work of all."""
    this, last = FlowRunContext.get().flow_run, last_run_at(site)
    if "auto-scheduled" not in this.tags or last is None or this.expected_start_time is None:
        return False
    return this.expected_start_time < last.replace(tzinfo=UTC) <= this.start_time


def _share_summary(site: Site, run_id: str, lines: list[str]) -> None:
    """On the screen, in the flow run's log, and as an artifact. The results stand even if the server has gone."""
    summary = "\n".join(lines)
    say(summary)
    get_run_logger().info("%s", summary)
    key = "-".join(["wearout", *re.findall(r"[a-z0-9]+", site.name.lower())])
    # Indented, it is a code block, and so names in it stay text.
    block = "\n".join(f"    {line}" for line in summary.splitlines())
    with contextlib.suppress(Exception):
        create_markdown_artifact(f"## Run {run_id}\n\n{block}\n", key=key, description="The night's summary")
