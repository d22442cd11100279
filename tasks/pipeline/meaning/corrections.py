"""A site's corrections to single orders."""

import re
from collections.abc import Iterable
from datetime import timedelta
from zoneinfo import ZoneInfo

from wearout.sql import query
from wearout.tasks.foundations.database import Connection, identifier
from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.meaning import Correction
from wearout.tasks.foundations.site import start_of_day
from wearout.tasks.pipeline.ingest.sheet import Sheet
from wearout.tasks.pipeline.meaning.lookups import create_lookup

_MATCH = {"number": "INTEGER", "work_order_id": "VARCHAR", "asset_id": "VARCHAR", "text": "VARCHAR"}
_DAY = {"day_start": "TIMESTAMP", "day_end": "TIMESTAMP"}
_CHANGES = {
    "work_type": "VARCHAR",
    "status": "VARCHAR",
    "component": "VARCHAR",
    "position": "VARCHAR",
    "cost": "DOUBLE",
    "downtime_hours": "DOUBLE",
}
_NUMBER_IN_NOTE = re.compile(r"Correction (\d+): ")


def match_corrections(db: Connection, sheet: Sheet, settings: Settings) -> list[str]:
    """Create `meaning_corrected`, one row for each corrected row of the sheet. Returns notes on what matched.

    Where two corrections change the same thing, the later one wins.
    """
    if not settings.corrections:
        create_lookup(db, "meaning_corrected", {"source_row": "BIGINT"} | _CHANGES | {"note": "VARCHAR"}, [])
        return []
    zone = ZoneInfo(settings.site.timezone)
    rows = [_row(number, correction, zone) for number, correction in enumerate(settings.corrections, 1)]
    create_lookup(db, "meaning_corrections", _MATCH | _DAY | _CHANGES | {"note": "VARCHAR"}, rows)
    matches = query("meaning/corrections").format(orders=identifier(sheet.table))
    db.execute(f"create or replace temp table meaning_matches as {matches}")
    _refuse_ambiguous(db, sheet)
    changes = ", ".join(f"arg_max({column}, number) as {column}" for column in _CHANGES)
    db.execute(
        f"""create or replace temp table meaning_corrected as
        select source_row, {changes}, string_agg(note, ' ' order by number) as note
        from meaning_matches group by source_row;
        drop table meaning_corrections; drop table meaning_matches"""
    )
    (count,) = db.execute("select count(*) from meaning_corrected").fetchall()[0]
    return [f"Rows changed or excluded by [[corrections]]: {count:,}."] if count else []


def unused_corrections(notes: Iterable[str | None], settings: Settings) -> list[str]:
    """A warning for each correction that is in no order's `meaning_note`, given those of all the site's orders."""
    used = {int(number) for note in notes for number in _NUMBER_IN_NOTE.findall(note or "")}
    return [
        f"wearout.toml, corrections[{number}]: no order matches {_order_named(correction)}, so nothing was changed. "
        "Copy the values as `wearout preview` shows them."
        for number, correction in enumerate(settings.corrections, 1)
        if number not in used
    ]


def _order_named(correction: Correction) -> str:
    given = correction.model_dump(include={"work_order_id", "asset_id", "date", "text"}, exclude_none=True)
    return ", ".join(f"{key} {value}" for key, value in given.items())


def _row(number: int, correction: Correction, zone: ZoneInfo) -> list[object]:
    changes = correction.model_dump() | ({"status": "cancelled"} if correction.exclude else {})
    day = correction.date
    return [
        number,
        correction.work_order_id,
        correction.asset_id,
        correction.text and " ".join(correction.text.split()),
        day and start_of_day(day, zone),
        day and start_of_day(day + timedelta(days=1), zone),
        *(changes[column] for column in _CHANGES),
        f"Correction {number}: {correction.note}",
    ]


def _refuse_ambiguous(db: Connection, sheet: Sheet) -> None:
    ambiguous = db.execute(
        """select number, list(source_row order by source_row)[:5] from meaning_matches
        where work_order_id is null and text is null
        group by number having count(distinct coalesce(description, '')) > 1 order by number limit 1"""
    ).fetchall()
    for number, rows in ambiguous:
        raise UsageError(
            f"wearout.toml, corrections[{number}]: it fits different orders of {sheet.source_file} "
            f'(rows {", ".join(map(str, rows))}). Add text = "..." with words of the one that you mean.'
        )
