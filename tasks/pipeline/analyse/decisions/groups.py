"""What the decisions start from, as one array for each fact, indexed by `group_id`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray, TextArray
from reliability_core.life_model.distributions import LifeModels
from wearout.sql import query
from wearout.tasks.foundations.settings import GroupSettings
from wearout.tasks.pipeline.analyse.decisions.consequences import presumed_consequence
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
    aged_replacements: IntArray
    irregular: BoolArray
    plan_interval: FloatArray
    seen_age: FloatArray
    oldest_age: FloatArray
    fitted_failures: FloatArray
    weibull_shape_lower: FloatArray
    fit_p_value: FloatArray
    ks_distance: FloatArray
    operating_time: FloatArray
    is_remainder: BoolArray
    given_consequence: TextArray
    follow_up_orders: IntArray
    follow_up_cost: FloatArray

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
    def set_interval(self) -> FloatArray:
        """Today's interval in the settings, or else in the PM plans."""
        in_settings = self.numbers(lambda settings: settings.current_interval)
        return np.where(np.isnan(in_settings), self.plan_interval, in_settings)

    @cached_property
    def current_interval(self) -> FloatArray:
        return np.where(np.isnan(self.set_interval), self.observed_interval, self.set_interval)

    @cached_property
    def consequence(self) -> TextArray:
        facts = zip(self.given_consequence, self.settings, self.component, strict=True)
        return np.array([given or own.consequence or presumed_consequence(name) for given, own, name in facts], object)

    @cached_property
    def may_lengthen(self) -> BoolArray:
        """Whether the costs hold all that a failure puts at stake."""
        return self.has_costs & ~self.booked_only & (self.consequence == "economic")

    @cached_property
    def age_per_year(self) -> FloatArray:
        """Of all the parts in service together."""
        total = self.usage_per_hour * HOURS_PER_YEAR * self.units_in_service
        return np.where(self.units_in_service > 0, total, np.nan)

    @cached_property
    def years(self) -> FloatArray:
        """The years in which today's parts would gather as much service as the records hold."""
        return self.operating_time / self.age_per_year

    @cached_property
    def spend_per_year(self) -> FloatArray:
        """The recorded failures and planned replacements, at today's costs."""
        spend = self.observed_failures * self.failure_cost + self.planned_replacements * self.planned_cost
        return spend / np.where(self.operating_time > 0, self.operating_time, np.nan) * self.age_per_year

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
    work.make("decisions/practice")
    columns = work.arrays(query("decisions/groups"))
    plain = LifeModels.pop_from(columns)
    return Groups(work.group_settings(), plain, **columns)
