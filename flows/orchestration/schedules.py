"""A Prefect deployment for each site, and the runner that starts their runs."""

import asyncio
import hashlib
import re
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from typing import Any
from uuid import UUID

from prefect.client.orchestration import get_client
from prefect.client.schemas import filters
from prefect.runner import Runner
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType

from wearout.flows.console import log
from wearout.flows.nightly import nightly
from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish.manifest import utc_now
from wearout.tasks.pipeline.service.status import missed_a_run, note_served, scheduled_times

POLL_SECONDS = 5


async def run_on_schedule(sites: Sequence[Site], should_stop: Callable[[], bool], *, own_server: bool) -> None:
    """Run the sites, one at a time, until told to stop. A run under way is then cancelled."""
    runner = Runner(name="wearout", limit=1, query_seconds=POLL_SECONDS, prefetch_seconds=POLL_SECONDS)
    async with get_client() as client:
        served = [await _register(runner, client, site, _deployment_name(site, sites)) for site in sites]
        if own_server:
            for deployment in await client.read_deployments():
                if deployment.id not in served:
                    await client.delete_deployment(deployment.id)

    async def stop_when_told() -> None:
        while not (should_stop() and runner.started):
            await asyncio.sleep(0.2)
        await runner.astop()

    watcher = asyncio.create_task(stop_when_told())
    try:
        await runner.start()
    finally:
        watcher.cancel()


def prefect_schedule(cron: str, timezone: str) -> Any:
    """As cron itself and `status` read it: where the day or the weekday starts with `*`, a date must fit both."""
    _, _, day, _, weekday = cron.split()
    return Cron(cron, timezone=timezone, day_or=not (day.startswith("*") or weekday.startswith("*")))


async def _register(runner: Runner, client: Any, site: Site, name: str) -> UUID:
    settings = site.settings.site
    try:
        deployment = await nightly.ato_deployment(
            name,
            schedule=prefect_schedule(settings.schedule, settings.timezone),
            parameters={"site": str(site.root)},
            entrypoint_type=EntrypointType.MODULE_PATH,
        )
    except ValueError:
        raise UsageError(
            f"{site.root}: Prefect does not accept the schedule {settings.schedule!r} in {settings.timezone}. "
            "Change it in wearout.toml."
        ) from None
    deployment_id = await runner.aadd_deployment(deployment)
    await _drop_missed_runs(client, deployment_id)
    now = utc_now()
    if missed_a_run(site, now):
        log(f"{site.name}: a scheduled run was missed, so one starts now")
        await client.create_flow_run_from_deployment(deployment_id)
    note_served(site)
    upcoming = site.local(scheduled_times(site, now, 1)[0])
    log(f"{site.name}: serving on {settings.schedule!r} ({settings.timezone}); next at {upcoming:%Y-%m-%d %H:%M}")
    return deployment_id


async def _drop_missed_runs(client: Any, deployment_id: UUID) -> None:
    """Prefect would start every one of them."""
    missed = filters.FlowRunFilter(
        deployment_id={"any_": [deployment_id]},
        state={"type": {"any_": ["SCHEDULED"]}},
        expected_start_time={"before_": datetime.now(UTC)},
    )
    while runs := await client.read_flow_runs(flow_run_filter=missed):
        for run in runs:
            await client.delete_flow_run(run.id)


def _deployment_name(site: Site, sites: Sequence[Site]) -> str:
    """The site's name, less the signs that Prefect forbids. Namesakes are told apart by their paths."""

    def plain(name: str) -> str:
        return re.sub(r"[/%&<>]", "-", name)

    if sum(plain(other.name) == plain(site.name) for other in sites) == 1:
        return plain(site.name)
    return f"{plain(site.name)}-{hashlib.sha256(bytes(site.root)).hexdigest()[:6]}"
