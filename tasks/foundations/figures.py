"""Numbers as a planner would say them."""

import math


def figure(value: float, digits: int = 3) -> str:
    """To a few significant digits, with thousands marked."""
    if value == 0 or not 1e-4 <= abs(value) < 1e15:
        return f"{value:.3g}"
    decimals = digits - 1 - math.floor(math.log10(abs(value)))
    text = f"{round(value, decimals):,.{max(0, decimals)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def percent(share: float) -> str:
    """Whole percents, with decimals only near the ends of the scale."""
    return f"{share:.0%}" if 0.02 <= abs(share) <= 0.98 or abs(share) > 1 else f"{round(100 * share, 1):g}%"


def counted(number: float, noun: str) -> str:
    return f"{number:,.0f} {noun}" + ("" if number == 1 else "es" if noun.endswith("s") else "s")
