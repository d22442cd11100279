"""Saving the rows of a query or a REST service as an export: all of them at first, and then those that changed."""

import contextlib
import hashlib
import json
from collections.abc import Iterator
from dataclasses import astuple
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import count, islice
from pathlib import Path, PurePosixPath

from wearout.tasks.foundations.settings.pull import Pull
from wearout.tasks.pipeline.publish.manifest import utc_now
from wearout.tasks.pipeline.service.pull.changes import DateForm, Row, RowsMoved, change_of, no_date_of_change
from wearout.tasks.pipeline.service.pull.delivery import Delivery

ROWS_PER_FILE = 50_000
"""A JSON file is read into memory whole."""
READINGS = 3
"""Of a source whose rows move while they are read."""


def save_rows(source: Pull, delivery: Delivery) -> None:
    """Nothing reaches the inbox, and the next pull starts no later, unless every row came."""
    for _ in range(READINGS - 1):
        with contextlib.suppress(RowsMoved):
            return _read_and_save(source, delivery)
    return _read_and_save(source, delivery)


def _read_and_save(source: Pull, delivery: Delivery) -> None:
    stem = str(PurePosixPath(source.into, f"{source.save_as}-pulled-"))
    asked = source.model_dump_json(include={"url", "database_env", "query", "api", "parameters", "changed"})
    origin = hashlib.sha256(asked.encode()).hexdigest()
    came_from, last = delivery.ledger.get(stem, (None, {}))
    lost = {name for name in (*last.get("files", ()), *delivery.missing_from_warehouse) if name.startswith(stem)}
    if came_from != origin or any(map(delivery.is_lost, lost)):
        last = {}
    newest = datetime.fromisoformat(last["newest"]) if last.get("newest") else None
    form = DateForm(*last["form"]) if last.get("form") else None
    # Maximo leaves out empty fields, and a quiet night's file must still have the columns of the others.
    blank = dict.fromkeys(last.get("fields", ()))
    rows = _fetch(source, newest and newest - timedelta(hours=source.overlap_hours), form, delivery.site.root)

    # Names sort in the order of pulling, even if the clock has been put back.
    stamp = max(utc_now(), datetime.fromisoformat(last.get("stamp", "1970-01-01")) + timedelta(seconds=1))
    digest, names = hashlib.sha256(), []
    with delivery.drafts() as drafts:
        for number in count(1):
            if not (batch := list(islice(rows, ROWS_PER_FILE))):
                break
            if source.api == "maximo":
                blank |= {name: None for row in batch for name in row if not isinstance(row[name], dict | list)}
                batch = [blank | row for row in batch]
            if source.changed and source.changed.lower() not in {name.lower() for row in batch for name in row}:
                raise no_date_of_change(source)
            for change in filter(None, (change_of(row, source) for row in batch)):
                newest, form = max(newest or change.at, change.at), change.form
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
    learnt = {"digest": digest.hexdigest(), "fields": list(blank), "form": form and astuple(form)}
    delivery.remember(stem, origin, state | learnt)


def _fetch(source: Pull, since: datetime | None, form: DateForm | None, folder: Path) -> Iterator[Row]:
    if source.query:
        from wearout.tasks.pipeline.service.pull.database import query_rows

        return query_rows(source, since, form)
    from wearout.tasks.pipeline.service.pull.rest import service_rows

    return service_rows(source, since, folder)


def _as_json(value: object) -> object:
    if isinstance(value, Decimal):
        return int(value) if value.is_finite() and value == value.to_integral_value() else float(value)
    return value.isoformat() if isinstance(value, date) else str(value)
