"""The nightly flow: inbox, warehouse, lives, fits, decisions, published."""

import contextlib
import re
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
from wearout.flows.orchestration.cluster import on_cluster
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.failures import TransientError
from wearout.tasks.pipeline.service.run import Run, open_run, open_site
from wearout.tasks.pipeline.service.status import last_run_at

RETRY_DELAYS_SECONDS = [1, 5]
BAD_SETTINGS = "BadSettings"
"""The name of the failed state of a run that wearout.toml stopped."""


@flow(name="wearout", flow_run_name=lambda: Path(flow_run.parameters["site"]).name, persist_result=False, retries=0)
def nightly(site: str, as_of: date | None = None, make_current: bool = False, dask: str | None = None) -> Any:
    """Load a site's new exports, analyse all its records and publish the results.

    `site` is the site's folder, and `dask` the address of a scheduler to send the mathematics to.
    """
    try:
        plant = open_site(Path(site), say)
        if _already_made_up_for(plant):
            log(f"{plant.name}: skipped a missed run, which a later one has made up for")
            return Completed(name="Skipped", message="A run has begun since this one was due.")

        with open_run(plant, as_of, make_current=make_current, warn=say) as run:
            if dask:
                run.map_batches = run.resources.enter_context(on_cluster(dask))
            _as_tasks(run)
            _share_summary(run)
    except WearoutError as error:
        complain(str(error) if site in str(error) else f"{Path(site).name}: {error}")
        return Failed(name=BAD_SETTINGS if isinstance(error, UsageError) else "Failed", message=str(error))
    return Completed(message=f"Published run {run.record.run_id}.")


def _as_tasks(run: Run) -> None:
    """Each step is a task that waits for those whose tables it reads, so Prefect shows the same graph."""
    done: dict[str, State] = {}
    for step in run.steps():
        upstream = [done[name] for name in step.needs if name in done]
        with run.tolerating(step.name), showing(run.site.name, step.name):
            state = _task_for(run, step.name, step.work)(wait_for=upstream, return_state=True)
            state.result()
            done[step.name] = state


def _task_for(run: Run, name: str, step: Callable[[], None]) -> Callable[..., State]:
    """The steps share a database, so the task closes over the run and Prefect has no arguments to hash or copy."""

    @task(
        name=name,
        task_run_name=name,
        retries=len(RETRY_DELAYS_SECONDS),
        retry_delay_seconds=RETRY_DELAYS_SECONDS,
        retry_condition_fn=_may_pass,
        cache_policy=NO_CACHE,
        persist_result=False,
    )
    def stage() -> None:
        run.do(name, step)

    return stage


def _may_pass(_task: Any, _task_run: Any, state: Any) -> bool:
    return isinstance(state.result(raise_on_failure=False), TransientError)


def _already_made_up_for(site: Site) -> bool:
    """After downtime Prefect starts every run that it had scheduled. The first of them does the work of all."""
    this, last = FlowRunContext.get().flow_run, last_run_at(site)
    if "auto-scheduled" not in this.tags or last is None or this.expected_start_time is None:
        return False
    return this.expected_start_time < last.replace(tzinfo=UTC) <= this.start_time


def _share_summary(run: Run) -> None:
    """On the screen, in the flow run's log, and as an artifact. The results stand even if the server has gone."""
    summary = "\n".join(run.summary())
    say(summary)
    get_run_logger().info("%s", summary)
    key = "-".join(["wearout", *re.findall(r"[a-z0-9]+", run.site.name.lower())])
    # Indented, it is a code block, and so names in it stay text.
    block = "\n".join(f"    {line}" for line in summary.splitlines())
    with contextlib.suppress(Exception):
        create_markdown_artifact(f"## Run {run.record.run_id}\n\n{block}\n", key=key, description="The night's summary")
