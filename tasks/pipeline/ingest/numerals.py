"""Reading one number, however it is spelt."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from wearout.tasks.foundations.units import HOURS_IN
from wearout.tasks.pipeline.ingest.words import key, standard_word, word_set

STOP_UNITS = {unit: hours for unit, hours in HOURS_IN.items() if hours <= HOURS_IN["weeks"]}
"""The hours in each unit that a stop or a job is timed in. "Downtime/month" is a total, and not in months."""

_LABELLED = re.compile(
    r"(?P<sign>[+-]?) ?(?P<before>[^\d\s.,+()-]{1,4}\.?(?<![^A-Za-z]\.))? ?(?P<inner>[+-]?) ?"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?(?:[.,]-?)??)(?P<exponent>[eE][+-]?\d{1,3})? ?(?P<trailing>-?)"
    r" ?(?P<after>[^\d\s.,+()-][^+()-]{0,14}?)? ?(?P<last>-?)"
)
_DURATION = re.compile(
    r"(?:(\d{1,6})(?: ?d(?:ays?)?,? |\.))?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h(?:rs)?)?"
)
_DURATION_PART = re.compile(r"(\d{1,6}) ?([a-z]+) ?")
_SYMBOLS = {"€": "eur", "£": "gbp", "¥": "¥", "₹": "inr", "usd": "$", "us$": "$"}


class Numeral(NamedTuple):
    """A number under each decimal mark; None where that mark gives no number."""

    with_point: float | None
    with_comma: float | None
    label: str = ""
    """The currency or unit written beside it."""


@lru_cache(maxsize=4096)
def read_numeral(text: str) -> Numeral | None:
    """A number with any thousands marks, currency, unit, brackets or trailing minus. None if it is no number."""
    if len(text) > 60 or re.search(r"\d[\u00b2\u00b3\u00b9\u00bc-\u00be\u2070-\u215f]", text):
        return None
    text = unicodedata.normalize("NFKC", text).translate({0x2212: "-", 0x2013: "-", 0x2019: "'"}).strip()
    text, brackets = re.subn(r"^([^\d()]*)\((.*)\)([^\d()]*)$", r"\1\2\3", text.removeprefix("'"))
    found = _LABELLED.fullmatch(text.strip())
    if not found or (found["before"] and found["after"]):
        return None
    signs = found["sign"] + found["inner"] + found["trailing"] + found["last"] + "-" * brackets
    digits = found["digits"]
    if digits[-1] in ".," and found["trailing"]:  # 200,- is a round sum.
        signs = signs[:-1]
    if len(signs) > 1 or (found["before"] and currency(found["before"]) is None):
        return None
    if (after := found["after"]) and not (currency(after) or standard_word("units", after) or is_measure(after)):
        return None
    exponent = found["exponent"] or ""
    values = [_value(digits.rstrip(".,-"), mark, other, exponent) for mark, other in (".,", ",.")]
    point, comma = (None if value is None else -value + 0.0 if signs == "-" else value for value in values)
    return None if values == [None, None] else Numeral(point, comma, found["before"] or found["after"] or "")


def read_duration(text: str) -> float | None:
    """The hours in `3:00`, `40:00:00`, `1 day 02:30:00`, `2h 30m` or `PT2H30M`."""
    text = text.strip().lower()
    if found := _DURATION.fullmatch(text):
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups())
        return 24 * days + hours + minutes / 60 + seconds / 3600
    if re.fullmatch(r"p(?:\d+d)?t?(?:\d+[hms])*", text):
        text = text[1:].replace("t", "")
    parts = _DURATION_PART.findall(text)
    units = [standard_word("units", "min" if unit == "m" else unit) or "" for _, unit in parts]
    if not parts or _DURATION_PART.sub("", text) or not set(units) <= STOP_UNITS.keys():
        return None
    return sum(int(amount) * STOP_UNITS[unit] for (amount, _), unit in zip(parts, units, strict=True))


def currency(label: str) -> str | None:
    """One name for the ways of writing a currency, or None if the label is no currency."""
    label = label.strip().lower().rstrip(".")
    if key(label) in word_set("currencies") or (label and unicodedata.category(label[-1]) == "Sc"):
        return _SYMBOLS.get(label, label)
    return None


def is_measure(label: str) -> bool:
    """Whether a label is the unit of an inspection reading."""
    return label == "%" or key(label) in word_set("measures")


def _value(digits: str, mark: str, other: str, exponent: str) -> float | None:
    whole, _, fraction = digits.partition(mark)
    if not re.fullmatch(r"[0-9]*", fraction):
        return None
    # Groups of three, or India's groups of two before the last three.
    grouped = rf"[1-9][0-9]{{0,2}}([{other}' ])(?:(?:[0-9]{{3}}\1)*|(?:[0-9]{{2}}\1)+)[0-9]{{3}}"
    if not re.fullmatch(r"[0-9]*", whole) and (exponent or not re.fullmatch(grouped, whole)):
        return None
    value = float(f"{re.sub('[^0-9]', '', whole) or 0}.{fraction or 0}{exponent}")
    return value if math.isfinite(value) else None
