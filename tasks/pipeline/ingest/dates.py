"""Reading one date or time of day, however it is spelt."""

import re
import unicodedata
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cache, lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from wearout.tasks.pipeline.ingest.words import is_blank, key, reference

FIRST_YEAR, LAST_YEAR = 1901, 2199
_CENTURY_PIVOT = 50
_SERIAL_ZERO = datetime(1899, 12, 30)
_SERIALS = (10_000, 80_000)  # 1927 to 2119
_UNIX_ZERO = datetime(1970, 1, 1)

_ZONE = r"\s*(?P<zone>[a-z]{1,4})?\s*(?P<offset>[+-]\d\d?(?::?\d\d)?)?(?:\s*[\[(][\w/ ]+[\])])?"
_CLOCK = (
    r"(?P<hour>\d\d?)(?:[:.h](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,:](?P<fraction>\d+))?)?)?"
    r"\s*(?:(?P<half>[ap])\.? ?m\b\.?|uhr|hrs|h\b)?" + _ZONE
)
_WHOLE_CLOCK = re.compile(r"[\st,]*" + _CLOCK)
_CLOCK_IN_TEXT = re.compile(
    r"(?:^|(?<=[\st,_]))(?=\d\d?(?::\d\d|h\d\d| ?[ap]m\b)|(?<=\d\s)\d\d?\.\d\d(?:\.\d\d)?(?:$|[\s.]))" + _CLOCK
)
_DB2 = re.compile(r"(\d{4}-\d\d-\d\d)-(\d\d)\.(\d\d)\.(\d\d)")
_SAS = re.compile(r"^(\d\d[a-z]{3}\d{2,4}):")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:[t _]?(\d\d)(\d\d)(\d\d)?(z|[+-]\d\d:?\d\d)?)?")
_NO_DATE = re.compile(
    r"[0\s./:-]+|(?:0001|1753|1899|1900|9999)[./-]?(?:0?1[./-]?0?[01]|12[./-]?3[01])"
    r"|(?:0?[01][./-]0?[01]|3[01][./-]12|12[./-]3[01])[./-](?:0001|1753|1899|1900|9999)"
)
_FILLERS = frozenset(["st", "nd", "rd", "th", "of", "de", "at", "um", "t", "er", "年", "月", "日", "년", "월", "일"])
_WEEKDAY = re.compile(
    r"^(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|mo|di|mi|do|fr|sa|so|[a-z]+tag|mittwoch)\b"
)


class Clock(NamedTuple):
    """A time of day, and the seconds by which it is ahead of UTC if it says so."""

    since_midnight: timedelta
    offset: int | None = None


class Moment(NamedTuple):
    """A date under each order of its numbers; None where that order gives no date."""

    day_first: datetime | None
    month_first: datetime | None
    offset: int | None = None
    year_first: datetime | None = None
    """For three numbers of two digits each."""
    numeric: bool = False
    """Whether the order had to be supposed."""


NO_DATE = Moment(None, None)


def read_moment(text: str, zone: str = "UTC") -> Moment | None:
    """A date with any time of day; `NO_DATE` for a placeholder such as 00.00.0000; None if it is neither."""
    text = unicodedata.normalize("NFKC", text).strip().lower().removeprefix("'")
    if is_blank(text) or _NO_DATE.fullmatch(text):
        return NO_DATE
    if counted := _read_count(text):
        return counted
    text = _SAS.sub(r"\1 ", _DB2.sub(r"\1 \2:\3:\4", text))
    if compact := _COMPACT.fullmatch(text):
        year, month, day, hour, minute, second, offset = compact.groups("")
        text = f"{year}-{month}-{day} {hour or '00'}:{minute or '00'}:{second or '00'}{offset}"
    clock: Clock | None = Clock(timedelta())
    if found := _CLOCK_IN_TEXT.search(text):
        # In "10:00 jan 5" the word after the time is no zone.
        named_month = found["zone"] and _month(found["zone"])
        end = found.start("zone") if named_month else found.end()
        clock = read_clock(text[found.start() : end], zone)
        text = f"{text[: found.start()]} {text[end:]}"
    text = text.strip(" ,_").removesuffix("t") if re.search(r"\dt\s*$", text) else text.strip(" ,_")
    if _NO_DATE.fullmatch(text):
        return NO_DATE
    moment = _read_day(text)
    if moment is None or clock is None:
        return None
    day_first, month_first, year_first = (
        day and day + clock.since_midnight for day in (moment.day_first, moment.month_first, moment.year_first)
    )
    return Moment(day_first, month_first, clock.offset, year_first, moment.numeric)


def read_clock(text: str, zone: str = "UTC") -> Clock | None:
    """A time of day such as `22:30`, `10:30 PM` or `22:30:00+01:00`."""
    found = _WHOLE_CLOCK.fullmatch(unicodedata.normalize("NFKC", text).strip().lower())
    if not found or not (found["minute"] or found["half"]):
        return None
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"] and hour <= 12:
        hour = hour % 12 + 12 * (found["half"] == "p")
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0) or (found["half"] == "a" and hour > 12):
        return None
    offset = None
    if found["offset"]:
        hours, minutes = re.findall(r"(\d\d?):?(\d\d)?$", found["offset"])[0]
        offset = (int(hours) * 3600 + int(minutes or 0) * 60) * (-1 if found["offset"][0] == "-" else 1)
        if abs(offset) > 14 * 3600:
            return None
    elif found["zone"] and (offset := _zone_offsets(zone).get(found["zone"])) is None:
        return None
    microseconds = int((found["fraction"] or "")[:6].ljust(6, "0"))
    return Clock(timedelta(hours=hour, minutes=minute, seconds=second, microseconds=microseconds), offset)


def read_clock_cell(text: str, zone: str = "UTC") -> Clock | None:
    """A cell of a column of times of day, which may also hold `223000`, `PT22H30M00S` or a fraction of a day."""
    if re.fullmatch(r"0(?:[.,]\d+)?|\d[.,]\d+[eE]-\d+", text):
        return Clock(timedelta(seconds=round(float(text.replace(",", ".")) * 86_400)))
    if odata := re.fullmatch(r"PT(\d\d)H(\d\d)M(\d\d)S", text):
        text = ":".join(odata.groups())
    if re.fullmatch(r"\d{3,6}", text):
        text = ":".join(re.findall("..", text.zfill(4 if len(text) <= 4 else 6)))
    return read_clock(re.sub(r"^(?:1899-12-3[01]|1900-01-01|1970-01-01)[ T]", "", text), zone)


@lru_cache(maxsize=4096)
def is_date(text: str) -> bool:
    """Whether a cell holds a date in some order."""
    return len(text) < 60 and read_moment(text) not in (None, NO_DATE)


def _read_count(text: str) -> Moment | None:
    """A spreadsheet's serial number, or Unix time in seconds or milliseconds."""
    if re.fullmatch(r"\d{5}(?:[.,]\d+)?", text):
        days = float(text.replace(",", "."))
        if _SERIALS[0] <= days < _SERIALS[1]:
            moment = _SERIAL_ZERO + timedelta(seconds=round(days * 86_400))
            return Moment(moment, moment)
    if unix := re.fullmatch(r"([6-9]\d{8}|1\d{9})(?:\.\d+|\d{3})?|/date\((\d{9,10})\d{3}(?:[+-]\d{4})?\)/", text):
        moment = _UNIX_ZERO + timedelta(seconds=int(unix[1] or unix[2]))
        # OData writes a day of the calendar as its midnight in UTC, whatever the plant's zone.
        is_day = unix[2] and int(unix[2]) % 86_400 == 0 and "+" not in text
        return Moment(moment, moment, offset=None if is_day else 0)
    return None


def _read_day(text: str) -> Moment | None:
    if re.search(r"[^\w\s.,/\\'\u2010-\u2015-]", text):
        return None
    parts = [part for part in re.findall(r"[0-9]+|[^\W0-9_]+", _WEEKDAY.sub("", text)) if part not in _FILLERS]
    numbers = [part for part in parts if part.isascii() and part.isdigit()]
    if len(parts) != 3 or len(numbers) < 2 or any(len(number) > 4 for number in numbers):
        return None
    if len(numbers) == 2:
        month = _month(next(part for part in parts if part not in numbers))
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        moment = _day(year, month, day) if month else None
        return Moment(moment, moment) if moment else None
    first, second, third = numbers
    if len(first) == 4:
        moment = _day(first, int(second), third)
        return Moment(moment, moment) if moment else None
    year_first = _day(first, int(second), third) if len(first) == len(third) == 2 else None
    moment_by_order = (_day(third, int(second), first), _day(third, int(first), second))
    return Moment(*moment_by_order, None, year_first, True) if year_first or any(moment_by_order) else None


def _day(year: str, month: int, day: str) -> datetime | None:
    number = int(year)
    if len(year) == 2:
        number += 2000 if number < _CENTURY_PIVOT else 1900
    with suppress(ValueError):
        return datetime(number, month, int(day)) if FIRST_YEAR <= number <= LAST_YEAR else None
    return None


@cache
def _month(word: str) -> int | None:
    months = {
        int(number)
        for number, names in reference("words")["months"].items()
        if len(word) >= 3 and any(name.startswith(key(word)) for name in names)
    }
    return months.pop() if len(months) == 1 else None


@cache
def _zone_offsets(zone: str) -> dict[str, int]:
    offsets = {name: hours * 3600 for name, hours in reference("words")["zones"].items()}
    for month in (1, 7):
        moment = datetime(2020, month, 1, tzinfo=ZoneInfo(zone))
        offsets[str(moment.tzname()).lower()] = int((moment.utcoffset() or timedelta()).total_seconds())
    return offsets
