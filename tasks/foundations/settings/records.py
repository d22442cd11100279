"""Settings for turning records into lives and costs."""

from datetime import date
from typing import Literal

from pydantic import Field

from wearout.tasks.foundations.settings.section import Section
from wearout.tasks.foundations.units import MeterUnit


class RecordsSite(Section):
    """Keys of `[site]`."""

    records_start: date | None = None
    """Failures are recorded from this date on. Worked out from the records when not set."""
    records_end: date | None = None
    """The last day, inclusive, of a history that has stopped."""


class RecordsGroup(Section):
    """Keys of `[defaults]`, a class or a component."""

    before_records: Literal["unknown", "original"] = "unknown"
    """`original` says that nothing was replaced before `records_start`."""
    duplicate_window_hours: float = Field(default=24, ge=0, le=8760)
    """Orders reported within this time of a failure are part of it."""
    repair: Literal["renews", "minimal"] = "renews"
    """`minimal` says that mending a failure leaves the age as it was."""
    planned_cost: float | None = Field(default=None, gt=0)
    """All-in cost of a planned replacement, lost production included. From the orders when not set."""
    failure_cost: float | None = Field(default=None, gt=0)
    """All-in cost of a failure, lost production included. From the orders when not set."""
    planned_downtime_hours: float | None = Field(default=None, ge=0)
    """Downtime of a planned replacement. From the orders when not set."""
    failure_downtime_hours: float | None = Field(default=None, ge=0)
    """Downtime of a failure. From the orders when not set."""
    downtime_cost_per_hour: float | None = Field(default=None, ge=0)
    """Lost production, for assets whose register gives none."""


class RecordsClass(Section):
    """Keys of a class alone."""

    age_unit: MeterUnit | None = None
    """Which meter measures age, where assets have several. The unit that most of them have when not set."""
