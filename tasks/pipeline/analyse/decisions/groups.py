"""What the decisions start from, as one array for each fact, indexed by `group_id`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, TextArray
from reliability_core.life_models import LifeModels
from wearout.sql import query
from wearout.tasks.foundations.settings import GroupSettings
from wearout.tasks.pipeline.analyse.fits.wording import MANY_UNPLACED
from wearout.tasks.pipeline.analyse.workspace import Workspace

HOURS_PER_YEAR = 8760


@dataclass(frozen=True)
class Groups:
    """The columns of sql/decisions/groups.sql, and each group's settings."""

    settings: list[GroupSettings]
    plain: LifeModels
    group_id: IntArray
    asset_class: TextArray
    component: TextArray
    age_unit: TextArray
    units_in_service: IntArray
    usage_per_hour: FloatArray
    hours_per_unit: FloatArray
    observed_failures: IntArray
    unplaced_failures: IntArray
    planned_cost: FloatArray
    failure_cost: FloatArray
    booked_only: BoolArray
    planned_downtime_hours: FloatArray
    failure_downtime_hours: FloatArray
    mtbf: FloatArray
    weibull_shape: FloatArray
    weibull_scale: FloatArray
    mean_life_at_least: FloatArray
    trend: TextArray
    mixed_modes: BoolArray
    planned_replacements: IntArray
    observed_interval: FloatArray

    def __len__(self) -> int:
        return len(self.settings)

    def numbers(self, setting: Callable[[GroupSettings], object]) -> FloatArray:
        """A setting of every group; NaN where it is not set."""
        return np.array([setting(settings) for settings in self.settings], dtype=float)

    def flags(self, holds: Callable[[GroupSettings], object]) -> BoolArray:
        return np.array([bool(holds(settings)) for settings in self.settings], dtype=bool)

    def names(self, groups: IntArray | slice = slice(None)) -> dict[str, Any]:
        """The columns that name the rows of a table."""
        return {name: getattr(self, name)[groups] for name in ("asset_class", "component", "age_unit")}

    @cached_property
    def has_costs(self) -> BoolArray:
        return (self.planned_cost > 0) & (self.failure_cost > 0)

    @cached_property
    def many_unplaced(self) -> BoolArray:
        """Whether so many failures name no position that the life model overstates life."""
        return self.unplaced_failures >= np.maximum(MANY_UNPLACED * self.observed_failures, 1)

    @cached_property
    def follows_policy(self) -> BoolArray:
        """Whether the settings name a policy to follow in place of the least expected cost."""
        return self.flags(lambda settings: settings.policy not in (None, "cost"))

    @cached_property
    def policy(self) -> TextArray:
        """The policy asked for, or `reliability` where that one lacks the costs or downtimes that it needs."""
        asked = np.array([settings.policy or "cost" for settings in self.settings], dtype=object)
        asked[(asked == "cost") & self.flags(lambda settings: settings.repair == "minimal")] = "minimal_repair"
        has_downtimes = ~np.isnan(self.planned_downtime_hours + self.failure_downtime_hours)
        return np.where(np.where(asked == "availability", has_downtimes, self.has_costs), asked, "reliability")

    @cached_property
    def practice(self) -> TextArray:
        """How each group's interval works out in service: a `Practice`."""
        minimal = (self.policy == "minimal_repair") | self.flags(lambda settings: settings.repair == "minimal")
        return np.where(minimal, "minimal_repair", np.where(self.policy == "block", "block", "age")).astype(object)


def read_groups(work: Workspace) -> Groups:
    columns = work.arrays(query("decisions/groups"))
    plain = LifeModels.pop_from(columns)
    return Groups(work.group_settings(), plain, **columns)
