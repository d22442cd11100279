"""Settings for preventive replacement."""

from typing import Literal

from pydantic import Field

from wearout.tasks.foundations.kinds import Consequence
from wearout.tasks.foundations.settings.section import Section

Policy = Literal["cost", "simple_cost", "reliability", "availability", "block", "minimal_repair"]


class ReplacementGroup(Section):
    """Keys of `[defaults]`, a class or a component."""

    policy: Policy | None = None
    """The rule that sets the interval: `cost` when not set, or `minimal_repair` where `repair` is `minimal`."""
    consequence: Consequence | None = None
    """What a failure puts at stake. Presumed from the component's name when not set."""
    current_interval: float | None = Field(default=None, gt=0)
    """Today's replacement interval, in the group's age unit, for the saving."""
    reliability_target: float = Field(default=0.9, gt=0, lt=1)
    """The chance of lasting the interval under the `reliability` policy, which also serves where costs are unknown."""
    minimum_reliability: float | None = Field(default=None, gt=0, lt=1)
    """Shortens the interval of a part that wears out, under any policy, until it has this chance of lasting it."""
    planning_grid: Literal["day", "week", "month", "quarter", "year"] | None = None
    """Makes the interval a whole number of these at the group's mean usage."""
    interval_step: float | None = Field(default=None, gt=0)
    """Makes the interval a multiple of this age, such as 500 hours. It goes before `planning_grid`."""
    minimum_saving: float = Field(default=0.01, ge=0, lt=1)
    """Replacement is advised only where it is expected to save this share of the cost of running to failure."""
    hold_tolerance: float = Field(default=0.01, ge=0, lt=1)
    """`held_interval` stays as it was while it costs no more than this share above the best."""
    spares_service_level: float = Field(default=0.95, gt=0, lt=1)
    """The share of failures that `stock_levels` serves from the shelf, and the chance that the spares in `forecast`
    cover the demand."""
    spares_holding_rate: float = Field(default=0.2, gt=0, le=10)
    """What it costs to hold a spare for a year, as a share of its price: capital, storage and obsolescence."""
    pool_shapes: bool = True
    """Whether the group shares what it knows of the shape with the same component in other classes."""
