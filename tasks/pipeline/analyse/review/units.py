"""An interval as people give it, and what it comes to as an age in a group's own unit."""

import math
from dataclasses import dataclass

from wearout.tasks.foundations.figures import amount
from wearout.tasks.foundations.units import HOURS_IN

CALENDAR_HOURS = {unit: HOURS_IN[unit] for unit in ("minutes", "days", "weeks", "months", "years")}
"""`hours` is left out: they may be on either clock."""
KM = {"km": 1.0, "miles": 1.609344}


@dataclass(frozen=True)
class Interval:
    """So much time on the `calendar`, or so much use on a `meter`."""

    amount: float
    unit: str
    clock: str

    @classmethod
    def of(cls, amount: float, unit: str, hours_clock: str = "meter") -> "Interval":
        """The unit tells the clock, unless it is hours."""
        return cls(amount, unit, hours_clock if unit == "hours" else "calendar" if unit in CALENDAR_HOURS else "meter")

    @property
    def days(self) -> float | None:
        return self.amount * CALENDAR_HOURS.get(self.unit, 1) / 24 if self.clock == "calendar" else None

    def as_age(self, age_unit: str, usage_per_hour: float | None) -> float | None:
        """Calendar time becomes age at the usage given. None where the units cannot be converted."""
        if self.unit == age_unit and (self.clock == "meter" or age_unit in CALENDAR_HOURS):
            return self.amount
        if self.clock == "calendar" and usage_per_hour and math.isfinite(usage_per_hour):
            return self.amount * CALENDAR_HOURS.get(self.unit, 1) * usage_per_hour
        if self.unit in KM and age_unit in KM:
            return self.amount * KM[self.unit] / KM[age_unit]
        return None

    def __str__(self) -> str:
        return amount(self.amount, self.unit, digits=4)


def as_age(interval: float, unit: str | None, age_unit: str, usage_per_hour: float | None) -> float | None:
    """For an interval that is not kept, as a plan's is not. Hours are running hours, and no unit is the group's own."""
    return Interval.of(interval, unit or age_unit).as_age(age_unit, usage_per_hour)
