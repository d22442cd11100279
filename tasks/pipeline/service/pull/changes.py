"""When a pulled row last changed, in the ways that sources write it."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings.pull import Pull
from wearout.tasks.pipeline.service.failures import TransientError

Row = dict[str, Any]

ODATA_2_DATE = re.compile(r"/Date\((-?\d+)([+-]\d+)?\)/")
NO_DATE = re.compile(r"[0\s:.-]*")
"""SAP's empty date is 00000000, and MySQL's 0000-00-00."""
PATTERNS = {r"\d{8}": "%Y%m%d", r"\d{14}": "%Y%m%d%H%M%S", r"\d{4}-\d\d-\d\d": "%Y-%m-%d"}


class RowsMoved(TransientError):
    """The source's rows changed places while they were read, so the reading must start over."""


@dataclass(frozen=True)
class DateForm:
    """How a column holds dates where they have no type of their own, as in SAP's tables."""

    pattern: str
    is_number: bool

    def write(self, moment: datetime) -> str | int:
        text = moment.strftime(self.pattern)
        return int(text) if self.is_number else text


@dataclass(frozen=True)
class Change:
    at: datetime
    """On the source's own clock, with a zone only if it gave one."""
    form: DateForm | None = None


def change_of(row: Row, source: Pull) -> Change | None:
    """None for a row that has never changed, or does not say."""
    value = next((row[name] for name in row if name.lower() == str(source.changed).lower()), None)
    if source.changed is None or value is None or NO_DATE.fullmatch(text := str(value).strip()):
        return None
    try:
        if isinstance(value, datetime):
            return Change(value)
        if found := ODATA_2_DATE.fullmatch(text):
            moment = datetime(1970, 1, 1) + timedelta(milliseconds=int(found[1]))
            return Change(moment.replace(tzinfo=UTC if found[2] else None))
        for shape, pattern in PATTERNS.items():
            if found := re.fullmatch(rf"({shape})(\.\d+)?", text):
                is_typed = hasattr(value, "isoformat")
                form = None if is_typed else DateForm(pattern, is_number=not isinstance(value, str))
                return Change(datetime.strptime(found[1], pattern), form)
        return Change(datetime.fromisoformat(text))
    except (OverflowError, ValueError):
        raise no_date_of_change(source) from None


def no_date_of_change(source: Pull) -> WearoutError:
    return WearoutError(
        f"A row from {source.place} has no date and time in {source.changed}, so nothing was pulled. "
        "Select that field, or correct `changed` under [[pull]]."
    )
