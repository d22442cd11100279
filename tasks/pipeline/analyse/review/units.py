"""An interval as people write it, as an age in a group's own unit."""

import math

CALENDAR_HOURS = {"minutes": 1 / 60, "days": 24, "weeks": 168, "months": 730, "years": 8760}
"""`hours` is left out: a plan or a decision in hours means running hours."""
KM = {"km": 1.0, "miles": 1.609344}


def as_age(interval: float, unit: str | None, age_unit: str, usage_per_hour: float | None) -> float | None:
    """Calendar time becomes age at the usage given. None where the units cannot be converted."""
    if unit in (None, age_unit):
        return interval
    if unit in CALENDAR_HOURS and usage_per_hour and math.isfinite(usage_per_hour):
        return interval * CALENDAR_HOURS[unit] * usage_per_hour
    if unit in KM and age_unit in KM:
        return interval * KM[unit] / KM[age_unit]
    return None
