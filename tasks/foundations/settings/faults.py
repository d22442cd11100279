"""Settings for inspections and detected faults."""

from dataclasses import dataclass
from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.settings.section import Section, one_table_per_name
from wearout.tasks.foundations.units import HOURS_IN

SLOPE_UNIT_HOURS = {unit.removesuffix("s"): hours for unit, hours in HOURS_IN.items()}
LETTER_AND_WORD_WEIGHTS = {"A": 4.0, "B": 2.0, "C": 1.0, "high": 4.0, "medium": 2.0, "low": 1.0}


@dataclass(frozen=True)
class Limits:
    """A parameter's limits on each side. None where it has no such limit."""

    alarm_low: float | None = None
    alarm_high: float | None = None
    failure_low: float | None = None
    failure_high: float | None = None


class Parameter(Section):
    """`[parameters.X]`, and `[classes.Y.parameters.X]` for the keys that differ in one class."""

    component: str | None = Field(default=None, min_length=1)
    """The component that the parameter watches, for readings that name none."""
    unit: str | None = Field(default=None, min_length=1)
    """The unit of the readings and limits, such as `mm/s`. It labels the report's charts, and converts nothing."""
    direction: Literal["rising", "falling", "outside"] | None = None
    """Which way is worse. `outside` is a band. Needed with `alarm`, unless `failure` shows it."""
    alarm: float | tuple[float, float] | None = None
    """A reading at or past this is a detection; `[low, high]` for a band. Pass/fail findings need none.
    Without it, the parameter is learnt from past failures, and an alarm is suggested."""
    failure: float | tuple[float, float] | None = None
    """The reading at functional failure; `[low, high]` for a band. With it, the trend of the readings is used."""
    slope_unit: Literal["hour", "day", "week", "month", "year"] = "week"
    """The severity slope is per this unit of time. A month is 730 hours."""
    slope_scale: float = Field(default=1.0, gt=0)
    """The severity slope is divided by this."""
    assumed_mttf_hours: float | None = Field(default=None, gt=0)
    """Mean time from detection to failure, until the class has a history of its own."""
    inspection_cost: float | None = Field(default=None, gt=0)
    """Cost of one reading on one asset, in place of the component's `inspection_cost`."""

    @field_validator("alarm", "failure", mode="wrap")
    @classmethod
    def _number_or_band(cls, value: Any, validate: Any) -> Any:
        try:
            return validate(value)
        except ValueError:
            raise ValueError("it should be a number, or [low, high] for a band") from None

    def overridden_by(self, narrower: "Parameter") -> "Parameter":
        return self.model_copy(update={key: getattr(narrower, key) for key in narrower.model_fields_set})

    def limits(self) -> Limits:
        """The limits by side. Raises ValueError where the keys contradict each other."""
        alarm, failure = self.alarm, self.failure
        if alarm is None:
            return Limits()
        if isinstance(alarm, tuple):
            return self._band(*alarm)
        if self.direction == "outside" or isinstance(failure, tuple):
            raise ValueError("a band has two alarms. Write alarm = [low, high]")
        if self.direction is None and failure is None:
            raise ValueError('it does not say which way is worse. Add direction = "rising" or "falling"')
        rising = self.direction == "rising" or (self.direction is None and failure is not None and failure > alarm)
        if failure is not None and (failure <= alarm if rising else failure >= alarm):
            raise ValueError(f"failure should be {'above' if rising else 'below'} alarm. Check both, and direction")
        return Limits(alarm_high=alarm, failure_high=failure) if rising else Limits(alarm, failure_low=failure)

    def _band(self, low: float, high: float) -> Limits:
        if self.direction not in (None, "outside"):
            raise ValueError('two alarms make a band. Write direction = "outside", or give one alarm')
        if low >= high:
            raise ValueError("the band is empty. Write alarm = [low, high], with the lower number first")
        if self.failure is None:
            return Limits(low, high)
        if not isinstance(self.failure, tuple) or self.failure[0] >= low or self.failure[1] <= high:
            raise ValueError("failure should be [low, high], and wider than alarm on both sides")
        return Limits(low, high, *self.failure)


def criticality_key(criticality: str) -> str:
    """One key for `a` and `A`, and for `1`, `01` and a spreadsheet's `1.0`."""
    try:
        return repr(float(criticality.replace(",", ".")))
    except ValueError:
        return name_key(criticality)


def _named(tables: dict[str, Parameter], parameter: str) -> Parameter | None:
    return next((table for name, table in tables.items() if name_key(name) == name_key(parameter)), None)


class FaultsSite(Section):
    """Keys of `[site]`."""

    horizon_days: float = Field(default=30, gt=0, le=36_500)
    """The time ahead that failure probabilities and the risk ranking cover."""
    criticality_weights: dict[str, float] = Field(default_factory=LETTER_AND_WORD_WEIGHTS.copy)
    """What each criticality in the register multiplies a consequence by, such as `{ 1 = 4, 2 = 2, 3 = 1 }`. Numbers
    have no default, since sites count in both directions. A criticality that is not listed weighs 1."""

    @field_validator("criticality_weights")
    @classmethod
    def _usable_weights(cls, weights: dict[str, float]) -> dict[str, float]:
        if any(weight <= 0 for weight in weights.values()):
            raise ValueError("every weight should be greater than 0")
        if len({criticality_key(name) for name in weights}) < len(weights):
            raise ValueError("one criticality is listed twice, in different spellings. Keep one")
        return weights


class FaultsGroup(Section):
    """Keys of `[defaults]`, a class or a component."""

    failure_probability_limit: float = Field(default=0.1, gt=0, lt=1)
    """`repair_by` keeps the chance that a detected fault fails before its repair under this."""
    risk_limit: float | None = Field(default=None, gt=0)
    """`repair_by` keeps that chance times the consequence under this sum instead, where the consequence is known."""
    lead_time_days: float = Field(default=0, ge=0, le=3650)
    """Time to get the parts for a repair. It brings `repair_by` forward and shortens inspection intervals."""
    inspection_cost: float | None = Field(default=None, gt=0)
    """Cost of one reading on one asset, for the cost-optimal inspection interval."""


class FaultsClass(Section):
    """Keys of a class alone."""

    parameters: dict[str, Parameter] = Field(default_factory=dict)
    """The keys of `[parameters.X]` that differ in this class, such as its limits."""

    _distinct_parameters = field_validator("parameters")(one_table_per_name)


class FaultsTables(Section):
    """Top-level tables."""

    parameters: dict[str, Parameter] = Field(default_factory=dict)
    """What each inspected parameter means."""

    _distinct_parameters = field_validator("parameters")(one_table_per_name)

    def for_parameter(self, parameter: str, asset_class: FaultsClass | None = None) -> Parameter | None:
        """What applies to a parameter, however it is spelt, given the class's table. None if it has no settings."""
        general = _named(self.parameters, parameter)
        narrower = _named(asset_class.parameters, parameter) if asset_class else None
        return general.overridden_by(narrower) if general and narrower else general or narrower

    @model_validator(mode="after")
    def _consistent_limits(self) -> Self:
        classes: dict[str, FaultsClass] = getattr(self, "classes", {})
        places: list[tuple[str, str, FaultsClass | None]] = [("parameters", name, None) for name in self.parameters]
        places += [
            (f"classes.{owner}.parameters", name, table)
            for owner, table in classes.items()
            for name in table.parameters
        ]
        for place, name, table in places:
            try:
                (self.for_parameter(name, table) or Parameter()).limits()
            except ValueError as error:
                raise ValueError(f"in [{place}.{name}], {error}") from None
        return self
