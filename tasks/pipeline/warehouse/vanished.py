"""Records that a later export lacks. They are gone if that export is the whole list, as declared or evidently."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta

from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.kinds import KINDS, Kind
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.loading import Loading
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.ingest.sheet import Sheet
from wearout.tasks.pipeline.validate.gates import how_to_accept
from wearout.tasks.pipeline.warehouse.ledger import remove
from wearout.tasks.pipeline.warehouse.merge import DATED_BY, IDENTITY

# An export of orders is evidently whole when it spans a year, and repeats nearly all of many closed orders.
WHOLE_SPAN = timedelta(days=365)
WHOLE_SHARE_OF_ORDERS = 0.95
LEAST_ORDERS = 20
WHOLE_SHARE_OF_ASSETS = 0.75


@dataclass(frozen=True)
class Export:
    """The sheets of one kind in a file, which are one list. `complete_as` is the pattern that declares it whole."""

    name: str
    kind: Kind
    sheets: Sequence[Sheet]
    oldest: datetime | None
    newest: datetime | None
    complete_as: str | None
    is_partial: bool
    """It is known to hold only some records, however many it repeats."""

    @property
    def rows(self) -> str:
        """Rows that are set aside count: their records are still in the CMMS."""
        return f"({' union all by name '.join(f'from {sheet.table}' for sheet in self.sheets)})"


def complete_as(sheet: Sheet, name: str, settings: Settings) -> str | None:
    """The pattern of the `[[sources]]` entry that calls a sheet complete. The files that fit it succeed each other."""
    if not (sheet.source and sheet.source.complete):
        return None
    declaring = [each.model_copy(update={"sheet": None}) for each in settings.sources if each.complete]
    return (Options.of(settings.model_copy(update={"sources": declaring}), (name,)).matched or sheet.source).files


def is_partial(sheet: Sheet, name: str, settings: Settings) -> bool:
    if sheet.source and "complete" in sheet.source.model_fields_set:
        return not sheet.source.complete
    return any(pull.changed and f"{pull.save_as}-pulled-" in name for pull in settings.pull)


@contextmanager
def settling_vanished(db: Connection, export: Export, limits: Loading) -> Iterator[list[str]]:
    """Remove or mark the stored records that an export lacks. Merge it within the context, which gives its notes."""
    kind = export.kind
    matters = export.complete_as or kind in ("work_orders", "assets")
    at_stake = "status = 'open'" if kind == "work_orders" and not export.complete_as else "true"
    if not matters or not db.execute(f"select 1 from warehouse.{kind} where {at_stake} limit 1").fetchall():
        yield []
        return
    if kind not in IDENTITY:
        earlier = "select sheet_id from warehouse.sheets where complete_as = ?"
        db.execute(f"delete from warehouse.{kind} where sheet_id in ({earlier})", [export.complete_as])
        yield []
        return
    _compare(db, export)
    if not _lags(db, export):
        yield _remove_vanished(db, export, limits)
    elif export.complete_as:
        # What only the older list has was gone by the later one.
        ((last_sheet,),) = db.execute("select max(sheet_id) from warehouse.sheets").fetchall()
        yield ["Warning: a later complete export is loaded already, so this one adds and removes no record."]
        unknown = f"sheet_id > {last_sheet} and hash({IDENTITY[kind]}) not in (select key from compared)"
        dropped = remove(db, kind, "vanished", unknown)
        _check_share(export, dropped, dropped + _count(db, "is_listed"), limits)
    else:
        yield []
    db.execute("drop table compared")


def _compare(db: Connection, export: Export) -> None:
    """Make `compared`: the stored records of the export's sites, and whether it lists each.

    A record `is_kin` if it came from the same source, or, where none is declared, under the same name but for digits.
    """
    kind, key = export.kind, f"hash({IDENTITY[export.kind]})"
    own = {
        "work_orders": "asset_id, reported_at, status, greatest(reported_at, completed_at) as dated_at",
        "assets": f"missing_from, asset_class in (select asset_class from {export.rows}) as is_of_its_classes",
    }.get(kind, "")
    same_site = f"coalesce(site_id, '') in (select coalesce(site_id, '') from {export.rows})"
    db.execute(
        f"""create or replace temp table compared as
        select records.rowid as row_id, sheet_id, name, newest_record_at, complete_as, {key} as key,
               key in (select {key} from {export.rows}) as is_listed,
               coalesce(complete_as = $source, regexp_replace(name, '\\d+', '', 'g') = $series and $source is null)
                   as is_kin, {own}
        from warehouse.{kind} as records
        join (select sheet_id, name, newest_record_at, complete_as
              from warehouse.sheets join warehouse.files using (file_id)) using (sheet_id)
        where {same_site if "site_id" in KINDS[kind].columns else "true"}""",
        {"source": export.complete_as, "series": re.sub(r"\d+", "", export.name)},
    )


def _lags(db: Connection, export: Export) -> bool:
    """Whether it was exported before one of its kin that is loaded already.

    Its newest record cannot tell alone, since the newest order may be the one that was deleted.
    """
    kin = db.execute("select name, max(newest_record_at) from compared where is_kin group by name").fetchall()
    newest = max((moment for _, moment in kin if moment), default=None)
    if export.kind not in DATED_BY or not newest or (export.newest and export.newest > newest):
        return False
    if any(_naturally(name) > _naturally(export.name) for name, _ in kin):
        return True
    if export.kind != "work_orders":
        return False
    still_open = (
        f"select hash({IDENTITY['work_orders']}) from {export.rows} group by all having bool_and(status = 'open')"
    )
    later_done = _count(db, "is_kin and not is_listed and status = 'done' and dated_at > ?", export.newest)
    return later_done > 1 or _count(db, f"is_kin and status != 'open' and key in ({still_open})") > 0


def _naturally(name: str) -> list[str]:
    """Sorts "export 9" before "export 10"."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


def _remove_vanished(db: Connection, export: Export, limits: Loading) -> list[str]:
    if export.kind == "assets":
        return _retire_unlisted_assets(db, export, limits)
    gone = 0
    if export.complete_as:
        # A list of open orders may turn over entirely.
        lasting = "is_kin and status != 'open'" if export.kind == "work_orders" else "is_kin"
        _check_share(export, _count(db, f"{lasting} and not is_listed"), _count(db, lasting), limits)
        gone = _remove(db, export.kind, "is_kin")
    if export.kind == "work_orders" and not export.is_partial:
        gone += _settle_open_orders(db, export)
    return [f"It is the whole list, so earlier records that it lacks are gone ({gone:,})."] if gone else []


def _settle_open_orders(db: Connection, export: Export) -> int:
    """Remove those that are gone and count them. One that may be gone stays, and is named while it covers a job."""
    marked = "rowid in (select row_id from compared where is_listed) and missing_from is not null"
    db.execute(f"update warehouse.work_orders set missing_from = null where {marked}")
    if not _count(db, "status = 'open' and not is_listed"):
        return 0
    gone = 0
    if export.complete_as:
        on_its_assets = f"asset_id in (select asset_id from {export.rows})"
        from_changes = f"status = 'open' and complete_as is null and {on_its_assets} and reported_at <= ?"
        gone = _remove(db, "work_orders", from_changes, export.newest)
    elif export.oldest and export.newest and export.newest - export.oldest >= WHOLE_SPAN:
        closed = "is_kin and status != 'open'"
        if _count(db, closed) >= LEAST_ORDERS and _share_listed(db, closed) >= WHOLE_SHARE_OF_ORDERS:
            # A file of changes may be kin too, and newer than this export.
            was_in_whole = f"sheet_id in (select sheet_id from compared group by all having count(*) >= {LEAST_ORDERS})"
            in_span = f"reported_at >= $1 and (reported_at <= $2 or {was_in_whole})"
            gone = _remove(db, "work_orders", f"is_kin and status = 'open' and {in_span}", export.oldest, export.newest)
    if max(_share_listed(db, "is_kin"), _share_listed(db, "true")) >= 0.5:
        mark = "update warehouse.work_orders set missing_from = ?"
        _change(db, mark, "status = 'open' and reported_at >= ?", export.name, export.oldest)
    return gone


def _retire_unlisted_assets(db: Connection, export: Export, limits: Loading) -> list[str]:
    """They keep their rows, and with those their class and history."""
    db.execute("delete from compared where missing_from is not null")
    repeated = (
        "sheet_id in (select sheet_id from compared group by all "
        f"having avg(is_listed::INTEGER) >= {WHOLE_SHARE_OF_ASSETS})"
    )
    mark = "update warehouse.assets set missing_from = ?"
    if export.complete_as:
        _check_share(export, _count(db, "is_kin and not is_listed"), _count(db, "is_kin"), limits)
        _change(db, mark, f"(is_kin or (complete_as is null and {repeated}))", export.name)
    elif export.is_partial:
        pass
    elif min(_share_listed(db, "is_kin"), _share_listed(db, "is_kin or is_of_its_classes")) >= WHOLE_SHARE_OF_ASSETS:
        _change(db, mark, "is_kin", export.name)
    elif lacked := _count(db, f"not is_listed and not is_kin and {repeated}"):
        return [
            f"Warning: it repeats most of an earlier register, but lacks {lacked:,} of its assets, which stay in "
            "service. In its [[sources]] entry, set complete = true if they are gone, and else complete = false."
        ]
    return []


def _check_share(export: Export, lacked: int, stored: int, limits: Loading) -> None:
    too_many = lacked >= limits.min_rows_to_stop and stored - lacked < limits.min_share_of_previous * stored
    if too_many and not limits.accepts(export.name):
        raise WearoutError(
            f'{export.name} is the whole list by the [[sources]] entry for "{export.complete_as}", but shares only '
            f"{stored - lacked:,} of {stored:,} records with another file of that entry. If it holds only some, "
            f"take complete = true out of the entry. If the rest are gone, {how_to_accept(export.name)}."
        )


def _count(db: Connection, condition: str, *values: object) -> int:
    return db.execute(f"select count(*) from compared where {condition}", values).fetchall()[0][0]


def _share_listed(db: Connection, condition: str) -> float:
    return db.execute(f"select coalesce(avg(is_listed::INTEGER), 0) from compared where {condition}").fetchall()[0][0]


def _unlisted(condition: str) -> str:
    return f"rowid in (select row_id from compared where not is_listed and {condition})"


def _change(db: Connection, update: str, condition: str, *values: object) -> None:
    db.execute(f"{update} where {_unlisted(condition)}", values)


def _remove(db: Connection, kind: Kind, condition: str, *values: object) -> int:
    return remove(db, kind, "vanished", _unlisted(condition), values)
