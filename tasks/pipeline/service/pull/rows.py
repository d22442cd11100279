"""Saving the rows of a query or a REST service as an export: all of them at first, and then those that changed."""

import hashlib
import json
import re
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from itertools import count, islice
from pathlib import PurePosixPath
from typing import Any

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings.pull import Pull
from wearout.tasks.pipeline.publish.manifest import utc_now
from wearout.tasks.pipeline.service.pull.delivery import Delivery

Row = dict[str, Any]

ROWS_PER_FILE = 50_000
"""A JSON file is read into memory whole."""
ODATA_2_DATE = re.compile(r"/Date\((-?\d+)([+-]\d+)?\)/")


def save_rows(source: Pull, delivery: Delivery) -> None:
    """Nothing reaches the inbox, and the next pull starts no later, unless every row came."""
    stem = str(PurePosixPath(source.into, f"{source.save_as}-pulled-"))
    asked = source.model_dump_json(include={"url", "database_env", "query", "api", "parameters", "changed"})
    origin = hashlib.sha256(asked.encode()).hexdigest()
    came_from, last = delivery.ledger.get(stem, (None, {}))
    lost = {name for name in (*last.get("files", ()), *delivery.missing_from_warehouse) if name.startswith(stem)}
    if came_from != origin or any(map(delivery.is_lost, lost)):
        last = {}
    newest = datetime.fromisoformat(last["newest"]) if last.get("newest") else None
    rows = _fetch(source, newest and newest - timedelta(hours=source.overlap_hours))

    # Names sort in the order of pulling, even if the clock has been put back.
    stamp = max(utc_now(), datetime.fromisoformat(last.get("stamp", "1970-01-01")) + timedelta(seconds=1))
    digest, names = hashlib.sha256(), []
    with delivery.drafts() as drafts:
        for number in count(1):
            if not (batch := list(islice(rows, ROWS_PER_FILE))):
                break
            newest = max(filter(None, [newest, *(_changed_at(row, source) for row in batch)]), default=None)
            text = json.dumps(batch, default=_as_json).encode()
            digest.update(text)
            (drafts / str(number)).write_bytes(text)
            names.append(f"{stem}{stamp:%Y%m%dT%H%M%SZ}-{number:03}.json")
        if not names and not last:
            delivery.warn(f"{source.place} gave no rows for {source.save_as}.")
        if not names or digest.hexdigest() == last.get("digest"):
            return
        for number, name in enumerate(names, start=1):
            delivery.deliver(drafts / str(number), name)
    # A change dated in the future would make every later pull start after tonight.
    tomorrow = utc_now() + timedelta(days=1)
    if newest and newest.replace(tzinfo=None) > tomorrow:
        newest = (tomorrow - timedelta(days=2)).replace(tzinfo=newest.tzinfo)
    files = [*last.get("files", ())[:1], *names]
    state = {"newest": newest and newest.isoformat(), "stamp": stamp.isoformat(), "files": files}
    delivery.remember(stem, origin, state | {"digest": digest.hexdigest()})


def _fetch(source: Pull, since: datetime | None) -> Iterator[Row]:
    if source.query:
        from wearout.tasks.pipeline.service.pull.database import query_rows

        return query_rows(source, since)
    from wearout.tasks.pipeline.service.pull.rest import service_rows

    return service_rows(source, since)


def _changed_at(row: Row, source: Pull) -> datetime | None:
    """On the source's own clock, with a zone only if it gave one."""
    if source.changed is None:
        return None
    names = [name for name in row if name.lower() == source.changed.lower()]
    try:
        if (value := row[names[0]]) is None:
            return None
        if found := ODATA_2_DATE.fullmatch(str(value)):
            return (datetime(1970, 1, 1) + timedelta(milliseconds=int(found[1]))).replace(
                tzinfo=UTC if found[2] else None
            )
        return datetime.fromisoformat(str(value))
    except (IndexError, ValueError):
        raise WearoutError(
            f"A row from {source.place} has no date and time in {source.changed}, so nothing was pulled. "
            "Select that field, or correct `changed` under [[pull]]."
        ) from None


def _as_json(value: object) -> object:
    if isinstance(value, Decimal):
        return int(value) if value.is_finite() and value == value.to_integral_value() else float(value)
    return value.isoformat() if isinstance(value, date) else str(value)
