"""Settings for running unattended. They name the environment variables that hold credentials, never the values."""

from datetime import datetime
from typing import Literal

from pydantic import Field, field_validator

from wearout.tasks.foundations.settings.pull import Pull, VariableName
from wearout.tasks.foundations.settings.section import Section

AlertTopic = Literal["failed_run", "stale_exports", "new_top_risk"]


class ServiceSite(Section):
    """Keys of `[site]`."""

    name: str | None = Field(default=None, pattern=r"^[^\x00-\x1f]*[^\x00-\x20][^\x00-\x1f]*$", max_length=200)
    """The `site` column of every table. The folder's name when not set."""
    schedule: str = "0 2 * * *"
    """When `wearout serve` runs the site, as a cron expression in its time zone. `status` judges lateness by it."""
    overdue_after_hours: float = Field(default=2, gt=0, le=8760)
    """`wearout status` reports a run as overdue this long after its scheduled time."""
    run_limit_hours: float = Field(default=6, gt=0, le=8760)
    """A run that takes longer is given up as failed, so that the other sites get their turn."""
    stale_after_days: float = Field(default=7, gt=0, le=36500)
    """Exports are stale when their newest record is this old. Does not apply where `records_end` is set."""

    @field_validator("schedule")
    @classmethod
    def _cron_that_fires(cls, schedule: str) -> str:
        from cronsim import CronSim, CronSimError

        try:
            fires = len(schedule.split()) == 5 and next(CronSim(schedule, datetime(2000, 1, 1)), None)
        except CronSimError:
            fires = False
        if not fires:
            raise ValueError('it is not a cron expression. Give minute, hour, day, month and weekday: "0 2 * * *"')
        return schedule


class Publishing(Section):
    """`[publish]`: what a run writes, and how much of the past is kept."""

    formats: tuple[Literal["duckdb", "parquet", "csv"], ...] = Field(default=("duckdb", "parquet", "csv"), min_length=1)
    """The files that hold each run's tables. Leaving out `csv` saves the most time and disk. The Parquet files are
    written even if not listed, because the next run reads them."""
    keep_runs: int = Field(default=14, ge=1)
    """How many runs stay in published/runs. The current run is never removed."""
    daily_history_days: int = Field(default=60, ge=1, le=36500)
    """The history tables keep every day for this long, and before that the last run of each month."""
    history_months: int = Field(default=60, ge=0, le=1200)
    """How far back the history tables keep those monthly points."""


class Postgres(Section):
    """`[postgres]`: with this table, the current run is also copied to PostgreSQL."""

    url_env: VariableName = "WEAROUT_POSTGRES_URL"
    """The environment variable that holds the connection string."""
    schema_name: str = Field(default="wearout", pattern=r"^[^\x00]{1,63}$")
    """The schema that holds the tables. Sites with different names can share one."""


class Alerts(Section):
    """`[alerts]`: sent when the variable named by `urls_env` is set."""

    urls_env: VariableName = "WEAROUT_ALERT_URLS"
    """The environment variable that holds Apprise URLs, separated by spaces."""
    on: tuple[AlertTopic, ...] = ("failed_run", "stale_exports", "new_top_risk")
    """What to send alerts about."""
    top_risks: int = Field(default=1, ge=1)
    """A fault is a new top risk when it enters this many first places of the ranking."""


class ServiceTables(Section):
    """Top-level tables."""

    publish: Publishing = Field(default_factory=Publishing)
    """What a run writes, and how much of the past is kept."""
    pull: list[Pull] = Field(default_factory=list)
    """Places that exports are copied from."""
    postgres: Postgres | None = None
    """A PostgreSQL database to publish to as well."""
    alerts: Alerts = Field(default_factory=Alerts)
    """Who is told when something needs attention."""

    @field_validator("pull")
    @classmethod
    def _saved_under_different_names(cls, sources: list[Pull]) -> list[Pull]:
        names = [(source.into, source.save_as) for source in sources if source.query or source.api]
        if len(set(names)) < len(names):
            raise ValueError("two entries would save their rows under one name. Give each its own save_as")
        return sources
