"""Following an asset to its new number, which `[renamed_assets]` gives or its orders show.

Records are stored under the newest number, so that exports from before and after the change hold each record once.
"""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from wearout.sql import query
from wearout.tasks.foundations.database import Connection
from wearout.tasks.foundations.kinds import KINDS, Kind
from wearout.tasks.pipeline.ingest.sheet import Sheet
from wearout.tasks.pipeline.warehouse.asset_ids import spelling_key


def renumber(db: Connection, sheet: Sheet, newest: datetime | None, renamed: Mapping[str, str]) -> Sheet:
    """The sheet with its assets' newest numbers. `newest` is the time of its latest record."""
    if not (column := _asset_column(sheet.kind)):
        return sheet
    if renamed:
        _note_those_set(db, sheet.table, column, renamed)
    if db.execute("select 1 from warehouse.renumberings limit 1").fetchall():
        # A transaction that writes to the warehouse may write to no other table but a temporary one.
        db.execute(f"create or replace temp table renumbered_{sheet.table} as from {sheet.table}")
        sheet = replace(sheet, table=f"renumbered_{sheet.table}")
        if sheet.kind == "assets":
            _settle_those_listed_twice(db, sheet.table)
        _apply(db, sheet.table, sheet.kind)
    if sheet.kind == "work_orders" and _brings_another_asset(db, sheet.table):
        moved = query("warehouse/moved_histories").format(orders=sheet.table)
        spoken_for = {spelling_key(old) for old in renamed}
        for site_id, old, new in db.execute(moved, {"file": sheet.source_file, "newest": newest}).fetchall():
            if spelling_key(old) not in {*spoken_for, spelling_key(new)}:
                _follow(db, site_id, old, new, sheet.source_file)
    return sheet


def drop_renumbered(db: Connection, sheet: Sheet) -> None:
    db.execute(f"drop table if exists renumbered_{sheet.table}")


def _brings_another_asset(db: Connection, orders: str) -> bool:
    if not db.execute("select 1 from warehouse.work_orders limit 1").fetchall():
        return False
    return bool(db.execute(f"from {orders} anti join warehouse.work_orders using (asset_id) limit 1").fetchall())


def _asset_column(kind: Kind) -> str | None:
    return next((name for name in ("asset_id", "member") if name in KINDS[kind].columns), None)


def _note_those_set(db: Connection, table: str, column: str, renamed: Mapping[str, str]) -> None:
    newer = {spelling_key(old): new for old, new in renamed.items()}
    unnoted = (
        f"select {column} from {table} where {column} is not null except select old_id from warehouse.renumberings"
    )
    for (written,) in db.execute(unnoted).fetchall():
        number, passed = written, set()
        while (key := spelling_key(number)) in newer and key not in passed:
            passed.add(key)
            number = newer[key]
        if number != written:
            db.execute("insert into warehouse.renumberings values (null, ?, ?, null)", [written, number])


def _settle_those_listed_twice(db: Connection, register: str) -> None:
    """A register that lists both numbers means two assets, unless the settings say one. Then the new row speaks."""
    listed = f"(select asset_id from {register})"
    db.execute(f"""
        delete from warehouse.renumberings where noticed_in is not null and old_id in {listed} and new_id in {listed};
        update {register} as new set installed_at = least(new.installed_at, old.installed_at)
        from warehouse.renumberings, {register} as old where new.asset_id = new_id and old.asset_id = old_id;
        delete from {register} where asset_id in (
            select old_id from warehouse.renumberings where new_id in {listed})""")


def _apply(db: Connection, table: str, kind: Kind) -> None:
    column = _asset_column(kind)
    same_site = "(records.site_id != renumberings.site_id) is not true" if "site_id" in KINDS[kind].columns else "true"
    db.execute(
        f"update {table} as records set {column} = new_id from warehouse.renumberings "
        f"where {column} = old_id and {same_site}"
    )


def _follow(db: Connection, site_id: str | None, old: str, new: str, source_file: str) -> None:
    """Move what is stored under the old number."""
    names = {"site": site_id, "old": old, "new": new}
    here = "(site_id != $site) is not true"
    db.execute(f"update warehouse.renumberings set new_id = $new where new_id = $old and {here}", names)
    db.execute("insert into warehouse.renumberings values (?, ?, ?, ?)", [site_id, old, new, source_file])
    db.execute(
        f"delete from warehouse.assets where asset_id = $old and {here} "
        f"and exists (from warehouse.assets where asset_id = $new and {here})",
        names,
    )
    for kind in filter(_asset_column, KINDS):
        _apply(db, f"warehouse.{kind}", kind)
