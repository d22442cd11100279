"""Prefect starts a run when `status` expects one."""

import asyncio
import os
from datetime import UTC, datetime

import pytest

from tests.support.sites import write_site
from wearout.flows.orchestration.environment import NO_TELEMETRY
from wearout.tasks.pipeline.service.status import scheduled_times

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("cron", ["0 2 */2 * 1-5", "0 2 1,15 * 1", "0 2 1-7 * */2", "30 4 * * 7", "0 */6 L * *"])
def test_prefect_and_status_read_a_schedule_alike(tmp_path, monkeypatch, cron):
    monkeypatch.setattr(os, "environ", os.environ | NO_TELEMETRY | {"PREFECT_HOME": str(tmp_path)})
    from prefect.server.schemas.schedules import CronSchedule

    from wearout.flows.orchestration.schedules import prefect_schedule

    start, given = datetime(2025, 1, 1), prefect_schedule(cron, "UTC")
    schedule = CronSchedule(cron=given.cron, timezone=given.timezone, day_or=given.day_or)
    fired = asyncio.run(schedule.get_dates(40, start=start.replace(tzinfo=UTC)))
    expected = scheduled_times(write_site(tmp_path, f'[site]\nschedule = "{cron}"'), start, 40)
    assert [moment.timestamp() for moment in fired] == [moment.replace(tzinfo=UTC).timestamp() for moment in expected]
