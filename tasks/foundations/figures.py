"""Numbers as a planner would say them. Nothing short of certain is rounded to 100%.

The report's page/format.js mirrors `number`, `amount`, `total`, `probability` and `uptime` in the browser.
"""

import math
import re

from wearout.tasks.foundations.units import HOURS_IN

UNKNOWN = "unknown"

# How many of each unit there must be for it to be used.
_CALENDAR = {"years": 1.9, "months": 2.7, "weeks": 1.8, "days": 2}
# A cost curve is so flat at its best age that this much either way costs well under 1%.
_SLACK, _SLACK_OF_A_CALENDAR_UNIT = 0.05, 0.11


def number(value: float | None, digits: int = 3) -> str:
    """To a few significant digits, with thousands marked. Halves go away from zero, as a browser rounds them."""
    if value is None:
        return UNKNOWN
    if not 1e-6 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    value = math.nextafter(value, 2 * value)
    decimals = digits - 1 - math.floor(math.log10(abs(value)))
    text = f"{round(value, decimals):,.{max(0, decimals)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def precise(value: float | None) -> str:
    """For checking against a textbook or another program: five significant digits, or whole units."""
    if value is None or math.isnan(value):
        return "-"
    return "infinite" if math.isinf(value) else f"{value:.0f}" if 1e4 <= abs(value) < 1e10 else f"{value:.5g}"


def amount(value: float | None, unit: str | None, digits: int = 3) -> str:
    """A rounded number with its unit or currency."""
    if value is None:
        return UNKNOWN
    text = number(value, digits)
    return f"{text} {singular(unit) if text == '1' else unit or ''}".strip()


def total(value: float | None, unit: str | None = None) -> str:
    """A recorded sum, to the unit, so that it can be checked against the export."""
    digits = 3 if value is None or not 1000 <= abs(value) < 1e15 else math.floor(math.log10(abs(value))) + 1
    return amount(value, unit, digits)


def about_age(
    age: float, unit: str, lower: float | None = None, upper: float | None = None, by_calendar: bool = False
) -> str:
    """An advised age as a planner would set it: the roundest figure that is near it, and within its likely range."""
    spans = [(1.0, unit, digits) for digits in (1, 2, 3)]
    if by_calendar and unit == "hours":
        spans = [
            (HOURS_IN[name], name, 2) for name, least in _CALENDAR.items() if age >= least * HOURS_IN[name]
        ] + spans
    slack = _SLACK_OF_A_CALENDAR_UNIT if len(spans) > 3 else _SLACK
    low, high = max(age * (1 - slack), lower or 0), min(age * (1 + slack), upper or math.inf)
    for size, name, digits in spans:
        count = float(f"{age if size == 1 else round(age / size):.{digits}g}")
        if low <= count * size <= high:
            return ("" if math.isclose(count * size, age) else "about ") + amount(count, name)
    return amount(age, unit, 4)


def about_days(days: float) -> str:
    """A span of the calendar, in the largest unit that suits it."""
    return about_age(24 * days, "hours", by_calendar=True)


def singular(unit: str | None) -> str:
    return re.sub(r"^(hour|day|week|month|year|cycle|mile)s$", r"\1", unit or "")


def counted(how_many: float, noun: str, plural: str | None = None) -> str:
    plural = plural or noun + ("es" if noun.endswith("s") else "s")
    return f"{how_many:,.0f} {noun if how_many == 1 else plural}"


def percent(share: float) -> str:
    """A share or a setting, in whole percents, with a decimal only near the ends of the scale."""
    text = f"{share:.0%}" if 0.02 <= abs(share) <= 0.98 or abs(share) > 1 else f"{round(100 * share, 1):g}%"
    return ">99.9%" if text == "100%" and share < 1 else text


def probability(chance: float | None) -> str:
    """An estimated chance, to two digits. No estimate is good enough to read as certain or impossible."""
    if chance is None:
        return UNKNOWN
    if chance < 0.001:
        return "<0.1%"
    return ">99%" if chance > 0.99 else f"{number(100 * chance, 2)}%"


def fine_percent(share: float) -> str:
    """With more decimals near the ends, so that a small chance is not rounded away."""
    nearest_end = min(share, 1 - share)
    if nearest_end < 1e-8:
        return "under 0.000001%" if share < 0.5 else "over 99.999999%"
    return f"{100 * share:.{max(2, -math.floor(math.log10(100 * nearest_end)) + 1)}f}%"


def uptime(share: float | None) -> str:
    """An availability, with as many nines as matter."""
    if share is None:
        return UNKNOWN
    return ">99.999%" if share > 0.99999 else f"{100 * share:.{3 if share > 0.999 else 2}f}%"
