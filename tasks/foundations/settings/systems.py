"""Settings for redundant systems."""

from typing import Literal

from pydantic import Field

from wearout.tasks.foundations.settings.section import Section


class SystemsSite(Section):
    """Keys of `[site]`."""

    mission_hours: float = Field(default=8760, gt=0, le=10_000_000)
    """The time ahead that a system's reliability covers."""
    system_replacements: Literal["current", "recommended", "none"] = "current"
    """The planned replacements that systems assume: each `current_interval`, the intervals advised, or none."""
    probability_tolerance: float = Field(default=0.01, gt=0, lt=1)
    """A simulation runs until the 95% interval of its reliability is within this either way; twice with repairs."""
    downtime_tolerance: float = Field(default=0.1, gt=0, lt=1)
    """A simulation runs until the 95% interval of its downtime is within this share of the downtime either way."""
    availability_tolerance: float = Field(default=2e-5, gt=0, lt=1)
    """A simulation's downtime is also tight enough once the 95% interval of its availability is within this."""
    max_simulated_events: int = Field(default=250_000, ge=1000, le=10_000_000_000)
    """A simulation stops after about this many failures, repairs and missions, and says if it fell short."""


class SystemsGroup(Section):
    """Keys of `[defaults]`, a class or a component."""

    idle_failure_rate: float = Field(default=0, ge=0, le=1)
    """Failures per hour spent waiting as a spare: of the whole asset, or of one component when set on that."""
    idle_ageing: float = Field(default=0, ge=0, le=1)
    """How fast a waiting spare wears, as a share of a running one: 0 is cold standby and 1 is hot."""
    start_failure_probability: float = Field(default=0, ge=0, lt=1)
    """The chance that a sound spare does not start when it is called on."""
    spare_test_interval_days: float | None = Field(default=None, gt=0)
    """How often idle spares are tested today. When not set, a spare's failure is taken to be noticed at once."""
    spare_unavailability_target: float = Field(default=0.01, gt=0, lt=1)
    """The share of time that a spare may spend failed without anyone knowing, for the advised test interval."""
    common_cause_share: float = Field(default=0, ge=0, le=1)
    """The share of failures that strike the same component of every redundant partner at once (the beta factor)."""
    repair_distribution: Literal["auto", "exponential", "lognormal", "fixed"] = "auto"
    """How repair times spread. `auto` is exponential, unless `repair_sigma` is set or ten or more recorded downtimes
    fit a lognormal better."""
    repair_sigma: float | None = Field(default=None, gt=0, le=3)
    """Standard deviation of the logarithm of lognormal repair times. From the recorded downtimes when not set."""
