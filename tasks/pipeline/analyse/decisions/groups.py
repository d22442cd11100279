"""What the decisions start from, as one array for each fact, indexed by `group_id`."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliability_core.arrays import BoolArray, FloatArray, IntArray, TextArray
from reliability_core.distributions import Weibull
from reliability_core.life_model.distributions import LifeModels
from reliability_core.life_model.part_models import Repairs
from reliability_core.life_model.spread import Spread
from reliability_core.thresholds import ABSURD_SAVING, DEVIATIONS, FIRM_EVIDENCE
from wearout.sql import query
from wearout.tasks.foundations.settings import GroupSettings
from wearout.tasks.pipeline.analyse.decisions.consequences import presumed_consequence
from wearout.tasks.pipeline.analyse.fits.wording import MANY_UNPLACED
from wearout.tasks.pipeline.analyse.workspace import Workspace

HOURS_PER_YEAR = 8760
GROUP_TABLES = "components plan_intervals life_models life_model_checks current_practice"


@dataclass(frozen=True)
class Groups:
    """The columns of sql/decisions/groups.sql, and each group's settings."""

    settings: list[GroupSettings]
    model: LifeModels
    repairs: Repairs
    spread: Spread
    textbook: LifeModels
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
    mean_life_at_least: FloatArray
    trend: TextArray
    mixed_modes: BoolArray
    planned_replacements: IntArray
    observed_interval: FloatArray
    aged_replacements: IntArray
    irregular: BoolArray
    plan_interval: FloatArray
    seen_age: FloatArray
    last_event_at: NDArray[np.datetime64]
    operating_time: FloatArray
    is_remainder: BoolArray
    given_consequence: TextArray
    planned_cost_orders: FloatArray
    failure_cost_orders: FloatArray
    planned_cost_error: FloatArray
    failure_cost_error: FloatArray
    irregular_shape: FloatArray
    irregular_scale: FloatArray
    evidence: TextArray
    basis: TextArray
    wear_out_failures: FloatArray
    own_failures: FloatArray
    unaged_failures: FloatArray
    shared_failures: FloatArray
    early_failures: FloatArray
    recent_failures: FloatArray
    weibayes_scale: FloatArray
    failed_checks: TextArray
    at_odds: BoolArray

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
    def other_work(self) -> Weibull:
        """The age at which a part gets planned work that follows no interval; NaN where there is none."""
        goes_on = np.isnan(self.current_interval) & (self.practice == "age") & (self.irregular_scale > 0)
        return Weibull(*np.where(goes_on, [self.irregular_shape, self.irregular_scale], np.nan))

    @cached_property
    def policies_life(self) -> LifeModels:
        """The life that `pm_policies` is at: the textbook fit, or an assumed life where there is none."""
        return self.textbook.where(self.textbook.known | (self.evidence != "assumed"), self.model)

    @cached_property
    def spend_per_year(self) -> FloatArray:
        """The failures and planned replacements at today's costs: over all the records, or the last two years."""
        failures = self.observed_failures + np.maximum(self.shared_failures, 0)
        spend = failures * self.failure_cost + self.planned_replacements * self.planned_cost
        overall = spend / np.where(self.operating_time > 0, self.operating_time, np.nan) * self.age_per_year
        recent = np.where(self.recent_failures >= FIRM_EVIDENCE, self.recent_failures * self.failure_cost / 2, np.nan)
        return np.where(overall > 0, np.fmax(overall, recent), np.nan)

    @cached_property
    def spend_margin(self) -> FloatArray:
        """How many times that spend the true one may be, given how few the recent failures are."""
        return np.minimum(1 + DEVIATIONS / np.sqrt(self.recent_failures), ABSURD_SAVING)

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
    textbook = LifeModels(*(columns.pop(f"textbook_{part.name}") for part in fields(LifeModels)))
    models = LifeModels.pop_from(columns), Repairs.from_columns(columns), Spread.from_columns(columns), textbook
    rest: dict[str, Any] = {part.name: columns[part.name] for part in fields(Groups)[5:]}
    return Groups(work.group_settings(), *models, **rest)
