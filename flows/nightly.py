"""The nightly flow: inbox, warehouse, lives, fits, decisions, published."""

import contextlib
import re
from datetime import UTC, date
from functools import partial
from pathlib import Path
from typing import Any

from prefect import flow, get_run_logger, task
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE
from prefect.context import FlowRunContext
from prefect.runtime import flow_run
from prefect.states import Completed, Failed, State

from wearout.flows.console import log, say
from wearout.flows.run_one_site import report_failure, run_night
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.admission import open_site
from wearout.tasks.pipeline.service.failures import TransientError
from wearout.tasks.pipeline.service.status import last_run_at
from wearout.tasks.pipeline.service.steps import RETRY_DELAYS_SECONDS, Step

BAD_SETTINGS = "BadSettings"
"""The name of the failed state of a run that wearout.toml stopped."""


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
        as_task, share = partial(_as_task, {}, {}), partial(_share_summary, plant)
        run_id = run_night(plant, as_of, make_current, dask, whole_site, attempt=as_task, share=share)
    except WearoutError as error:
        report_failure(site, error)
        return Failed(name=BAD_SETTINGS if isinstance(error, UsageError) else "Failed", message=str(error))
    return Completed(message=f"Published run {run_id}.")


def _as_task(done: dict[str, State], upstream: dict[str, set[str]], step: Step) -> None:
    """Do a step as a task that waits for those whose tables it reads, so that Prefect shows the same graph.

    Prefect draws no arrows in a graph of over 500, so one that a longer path implies is left out.
    The steps share a database, so the task closes over the run and Prefect has no arguments to hash or copy.
    """

    @task(
        name=step.name,
        task_run_name=step.name,
        retries=len(RETRY_DELAYS_SECONDS),
        retry_delay_seconds=list(RETRY_DELAYS_SECONDS),
        retry_condition_fn=_may_pass,
        cache_policy=NO_CACHE,
        persist_result=False,
    )
    def stage() -> None:
        step.work()

    needs = [name for name in step.needs if name in done]
    implied = {earlier for name in needs for earlier in upstream[name]}
    upstream[step.name] = implied.union(needs)
    state = stage(wait_for=[done[name] for name in needs if name not in implied], return_state=True)
    state.result()
    done[step.name] = state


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
