"""Units of time and of age."""

from typing import Literal, get_args

HOURS_IN = {
    "seconds": 1 / 3600,
    "minutes": 1 / 60,
    "hours": 1.0,
    "days": 24.0,
    "weeks": 168.0,
    "months": 730.0,
    "years": 8760.0,
}

MeterUnit = Literal["hours", "km", "miles", "cycles"]
METER_UNITS: tuple[str, ...] = get_args(MeterUnit)
