"""The whole of wearout.toml, put together from each stage's keys."""

from collections.abc import Iterator
from functools import cached_property
from typing import Self

from pydantic import Field, field_validator, model_validator

from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.settings.faults import FaultsClass, FaultsGroup, FaultsSite, FaultsTables
from wearout.tasks.foundations.settings.fitting import FittingGroup
from wearout.tasks.foundations.settings.loading import LoadingTables
from wearout.tasks.foundations.settings.meaning import MeaningTables
from wearout.tasks.foundations.settings.planning import PlanningTables
from wearout.tasks.foundations.settings.records import RecordsClass, RecordsGroup, RecordsSite
from wearout.tasks.foundations.settings.replacement import ReplacementGroup
from wearout.tasks.foundations.settings.risk import RiskGroup
from wearout.tasks.foundations.settings.section import one_table_per_name
from wearout.tasks.foundations.settings.service import ServiceSite, ServiceTables
from wearout.tasks.foundations.settings.sources import ReadingSite, ReadingTables, ZoneName
from wearout.tasks.foundations.settings.systems import SystemsGroup, SystemsSite
from wearout.tasks.foundations.settings.year_plan import YearPlanGroup, YearPlanSite, YearPlanTables, check_crews


class SiteSettings(YearPlanSite, ServiceSite, SystemsSite, FaultsSite, RecordsSite, ReadingSite):
    """`[site]`."""

    timezone: ZoneName = "UTC"
    """The zone of times that name none, of `--as-of`, of the schedule and of published timestamps."""
    currency: str | None = None
    """A label for money in summaries and the report, such as `EUR`. Nothing is converted."""


class GroupSettings(YearPlanGroup, RiskGroup, SystemsGroup, FaultsGroup, ReplacementGroup, FittingGroup, RecordsGroup):
    """`[defaults]`, `[classes.X]` and `[classes.X.components.Y]`. The narrowest wins."""


class ClassSettings(FaultsClass, RecordsClass, GroupSettings):
    """`[classes.X]`."""

    components: dict[str, GroupSettings] = Field(default_factory=dict)

    _distinct = field_validator("components")(one_table_per_name)


class Settings(
    ServiceTables,
    YearPlanTables,
    PlanningTables,
    FaultsTables,
    LoadingTables,
    MeaningTables,
    ReadingTables,
):
    """Everything in wearout.toml. `Settings()` is a site without that file."""

    site: SiteSettings = Field(default_factory=SiteSettings)
    defaults: GroupSettings = Field(default_factory=GroupSettings)
    classes: dict[str, ClassSettings] = Field(default_factory=dict)

    _distinct = field_validator("classes", "crews")(one_table_per_name)

    @model_validator(mode="after")
    def _known_crews(self) -> Self:
        check_crews(self.crews, self.group_tables())
        return self

    def group_tables(self) -> Iterator[tuple[str, GroupSettings]]:
        """`[defaults]` and each table of a class or a component, with its name."""
        yield "defaults", self.defaults
        for name, table in self.classes.items():
            yield f"classes.{name}", table
            yield from ((f"classes.{name}.components.{part}", each) for part, each in table.components.items())

    @property
    def limits_the_plan(self) -> bool:
        return (
            self.site.budget is not None
            or bool(self.shutdowns)
            or any(crew.hours_per_week is not None for crew in self.crews.values())
            or any(table.needs_shutdown for _, table in self.group_tables())
        )

    def for_class(self, asset_class: str) -> ClassSettings | None:
        """The `[classes.X]` table of a class, however either is spelt."""
        return self._classes_by_key.get(name_key(asset_class))

    def for_group(self, asset_class: str, component: str | None = None) -> GroupSettings:
        """What applies to one class and component, or to the class as a whole."""
        class_settings = self.for_class(asset_class)
        if class_settings is None:
            return self.defaults
        levels: list[GroupSettings] = [class_settings]
        if component is not None:
            key = name_key(component)
            levels += [table for name, table in class_settings.components.items() if name_key(name) == key]
        keys = GroupSettings.model_fields.keys()
        return self.defaults.model_copy(
            update={key: getattr(level, key) for level in levels for key in level.model_fields_set & keys}
        )

    @cached_property
    def _classes_by_key(self) -> dict[str, ClassSettings]:
        return {name_key(name): table for name, table in self.classes.items()}
